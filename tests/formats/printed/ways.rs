//! Ways to print a board. One gives `None` for symbols that it does not suit.

pub type Cells = Vec<Vec<&'static str>>;
pub type Way = fn(&Cells) -> Option<String>;

fn is_numbers(cells: &Cells) -> bool {
    cells[0][0].parse::<u8>().is_ok()
}

/// Each row's index and its cells with `separator` between them, through `line`.
fn lines(cells: &Cells, separator: &str, line: impl Fn(usize, String) -> String) -> Option<String> {
    let rows = cells.iter().enumerate().map(|(index, row)| line(index, row.join(separator)));
    Some(Vec::from_iter(rows).join("\n"))
}

/// The rows between `open` and `close`, each cell written as `cell` has it around `{}`.
fn nested(cells: &Cells, [open, cell, separator, between, close]: [&str; 5]) -> Option<String> {
    let row = |row: &Vec<&str>| {
        Vec::from_iter(row.iter().map(|it| cell.replace("{}", it))).join(separator)
    };
    Some(format!("{open}{}{close}", Vec::from_iter(cells.iter().map(row)).join(between)))
}

fn rows(cells: &Cells, open: &str, between: &str, close: &str) -> Option<String> {
    nested(cells, [open, "{}", "", between, close])
}

fn numbers(cells: &Cells, parts: [&str; 5]) -> Option<String> {
    nested(cells, parts).filter(|_| is_numbers(cells))
}

fn ruler(cells: &Cells, label: impl Fn(usize) -> String) -> String {
    (0..cells[0].len()).map(label).collect()
}

fn letter(index: usize) -> char {
    char::from(b'A' + index as u8)
}

#[rustfmt::skip]
pub const LAID_OUT: [Way; 25] = [
    |c| lines(c, "", |_, row| row),
    |c| lines(c, " ", |_, row| row),
    |c| lines(c, "  ", |_, row| format!(" {row} ")),
    |c| lines(c, " \t ", |_, row| format!(" {row} \t")),
    |c| lines(c, "\t", |_, row| row),
    |c| lines(c, ",", |_, row| row),
    |c| lines(c, "; ", |_, row| row),
    |c| lines(c, "|", |_, row| format!("|{row}|")),
    |c| lines(c, "", |_, row| format!("|{row}|")),
    |c| lines(c, ", ", |_, row| format!("[{row}]")),
    |c| lines(c, "", |i, row| format!("{i:>2}|{row}")),
    |c| lines(c, "", |i, row| format!("{}. {row}", i + 1)),
    |c| lines(c, "", |i, row| format!("{i:02} {row}")),
    |c| lines(c, "", |i, row| format!("{i:<3}{row}")),
    |c| lines(c, "", |i, row| format!("{:>2} {row} {0}", c.len() - i)),
    |c| lines(c, "", |i, row| format!("{row}  {i}")),
    |c| lines(c, "", |i, row| format!("{}) {row}", letter(i))),
    |c| lines(c, " ", |i, row| format!("Row {i}: {row}")),
    |c| lines(c, "", |i, row| format!("{i:>2}{row}")).filter(|_| !is_numbers(c)),
    |c| Some(format!("{}\n{}", ruler(c, |i| (i % 10).to_string()), lines(c, "", |_, row| row)?)),
    |c| Some(format!("   {}\n  +{}\n{}", ruler(c, |i| letter(i).into()), ruler(c, |_| "-".into()), lines(c, "", |i, row| format!("{:>2}|{row}", i + 1))?)),
    |c| Some(format!("  {}\n{}", ruler(c, |i| format!("{i:>3}")), lines(c, "  ", |i, row| format!("{i:<4}{row}"))?)),
    |c| Some(format!("{}\n{}", ruler(c, |i| format!(",{i}")), lines(c, ",", |i, row| format!("{i},{row}"))?)),
    |c| Some(format!("| |{}\n|---|{}\n{}", ruler(c, |i| format!(" {i} |")), ruler(c, |_| "---|".into()), lines(c, " | ", |i, row| format!("| {i} | {row} |"))?)),
    |c| { let rule = ruler(c, |_| "+---".into()) + "+"; Some(format!("{rule}\n{}", lines(c, " | ", |_, row| format!("| {row} |\n{rule}"))?)) },
];

#[rustfmt::skip]
pub const IN_CODE: [Way; 31] = [
    |c| rows(c, "['", "', '", "']"),
    |c| rows(c, "LEVEL = (\n    \"", "\",\n    \"", "\",\n)"),
    |c| rows(c, "array(['", "',\n       '", "'], dtype='<U9')"),
    |c| rows(c, "const char *level[] = {\"", "\",\n  \"", "\"};"),
    |c| nested(c, ["[['", "{}", "', '", "'], ['", "']]"]),
    |c| nested(c, ["[['", "{}", "' '", "']\n ['", "']]"]),
    |c| numbers(c, ["[[", "{}", " ", "]\n [", "]]"]),
    |c| numbers(c, ["[[", "{}.", " ", "]\n [", "]]"]),
    |c| numbers(c, ["array([[", "{}", ", ", "],\n       [", "]], dtype=uint8)"]),
    |c| numbers(c, ["tensor([[", "{}.", ", ", "],\n        [", "]], device='cuda:0')"]),
    |c| numbers(c, ["((", "np.int64({})", ", ", "), (", "))"]),
    |c| numbers(c, ["int map[][] = {{", "{}", ",", "},\n{", "}};"]),
    |c| numbers(c, ["", "{}.000000000000000000e+00", " ", "\n", ""]),
    |c| rows(c, &format!("{{\"width\": {}, \"map\": \"", c[0].len()), "", "\"}"),
    |c| rows(c, ";; ", "\n;; ", "\n\n(define (problem p))"),
    |c| rows(c, "/// ", "\n/// ", ""),
    |c| rows(c, "% ", "\n% ", "").filter(|_| !c.concat().contains(&"+")),
    |c| rows(c, "# ", "\n# ", "\nimport os"),
    |c| rows(c, "-- ", "\n-- ", ""),
    |c| rows(c, "REM ", "\nREM ", ""),
    |c| rows(c, "/*\n * ", "\n * ", "\n */"),
    |c| rows(c, "/* ", "\n   ", " */"),
    |c| rows(c, "<!--\n", "\n", " -->"),
    |c| rows(c, "level = \"\"\"", "\n", "\"\"\""),
    |c| rows(c, "level = [[\n", "\n", "]]"),
    |c| rows(c, "let level = r#\"", "\n", "\"#;"),
    |c| rows(c, "auto level = R\"(", "\n", ")\";"),
    |c| rows(c, "const level = `", "\n", "`;"),
    |c| rows(c, "level = \"", "\\n\" +\n  \"", "\";"),
    |c| rows(c, "level = '", "\\n", "'"),
    |c| rows(c, "print(\"", "\")\nprint(\"", "\")"),
];
