//! The escapes of HTML, Markdown and string literals, and full-width characters.

#[rustfmt::skip]
const ESCAPES: [(&str, &str); 17] = [
    ("&nbsp;", " "), ("&#160;", " "), ("&#32;", " "), ("&gt;", ">"), ("&quot;", "\""),
    ("<pre>", "\n"), ("</pre>", "\n"), ("<br>", "\n"), ("\\r", ""), ("\\n", "\n"),
    ("\\#", "#"), ("\\$", "$"), ("\\*", "*"), ("\\+", "+"), ("\\-", "-"), ("\\.", "."), ("\\_", "_"),
];

pub(super) fn unescaped(mut line: &str) -> String {
    let mut plain = String::with_capacity(line.len());
    while let Some(symbol) = line.chars().next() {
        let escapes = if matches!(symbol, '&' | '<' | '\\') { &ESCAPES[..] } else { &[] };
        let (written, meant) = escapes.iter().copied().find(|(it, _)| line.starts_with(it)).unzip();
        match meant {
            Some(meant) => plain.push_str(meant),
            None => plain.push(narrow(symbol)),
        }
        line = &line[written.map_or(symbol.len_utf8(), str::len)..];
    }
    plain
}

/// Japanese forums draw boards in full-width characters, which line up in any font.
fn narrow(symbol: char) -> char {
    match symbol {
        '！'..='～' => char::from((symbol as u32 - 0xfee0) as u8),
        _ => symbol,
    }
}
