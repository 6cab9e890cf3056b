use encoding_rs::{EUC_JP, ISO_2022_JP, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use sokod::{Collection, Entry, Legend};

use crate::{ROOMY, TINY};

fn file(title: &str) -> String {
    format!("{title}\r\n{}\r\n", ROOMY.join("\r\n"))
}

fn check(bytes: &[u8], title: &str) -> Entry {
    let entry = Collection::read(bytes, None).unwrap().select(None).unwrap().clone();
    assert_eq!((entry.title.as_deref(), entry.error()), (Some(title), None));
    assert_eq!(entry.rows(), ROOMY);
    entry
}

/// UTF-16 and UTF-32, each in both byte orders.
fn wide(text: &str) -> [Vec<u8>; 4] {
    let (short, long) = (|| text.encode_utf16(), || text.chars().map(u32::from));
    [
        short().flat_map(u16::to_le_bytes).collect(),
        short().flat_map(u16::to_be_bytes).collect(),
        long().flat_map(u32::to_le_bytes).collect(),
        long().flat_map(u32::to_be_bytes).collect(),
    ]
}

#[test]
fn unicode_is_read_with_and_without_a_mark() {
    for mark in ["", "\u{feff}"] {
        let text = format!("{mark}{}", file("Café 倉庫"));
        assert!(check(text.as_bytes(), "Café 倉庫").warnings.is_empty());
        for bytes in wide(&text) {
            check(&bytes, "Café 倉庫");
        }
    }
}

#[test]
fn a_board_without_ascii_needs_no_mark() {
    // Some of these hold a zero byte or that of a line break, or look like ASCII when turned round.
    for symbols in [
        ["🧱", "🟦", "🙂", "🎁", "🎯", "✅"],
        ["⬛\u{fe0f}", "▫\u{fe0f}", "☺\u{fe0f}", "✉\u{fe0f}", "⭕", "✔\u{fe0f}"],
        ["─", "\u{3000}", "╋", "□", "○", "■"],
        ["╬", "═", "╦", "╠", "╣", "╩"],
        ["＃", "－", "＠", "＄", "．", "＊"],
        ["墙", "一", "人", "箱", "上", "不"],
    ] {
        let names = ["wall", "floor", "player", "box", "goal", "box_on_goal"];
        let pairs = names.iter().zip(symbols).filter(|(_, symbol)| !symbol.trim().is_empty());
        let pairs = Vec::from_iter(pairs.map(|(name, symbol)| format!("{name}={symbol}")));
        let legend: Legend = pairs.join(",").parse().unwrap();
        let draw = |square| symbols["# @$.*".find(square).unwrap()];
        let rows = ROOMY.map(|row| String::from_iter(row.chars().map(draw)));
        let json = serde_json::to_string(&rows).unwrap();
        for text in [rows.join("\n"), rows.join("\r\n") + "\r\n", rows.join("\r"), json] {
            let read = |bytes: &[u8]| [Some(&legend), None].map(|it| Collection::read(bytes, it));
            let expected = read(text.as_bytes());
            assert_eq!(expected[0].as_ref().unwrap().entries[0].error(), None, "{text}");
            for bytes in wide(&text) {
                assert_eq!(read(&bytes)[0], expected[0], "{text}");
                let has_board = expected[1] != Err(sokod::LevelError::NoBoard);
                assert!(!has_board || read(&bytes)[1] == expected[1], "{text}");
            }
        }
    }
}

#[test]
fn long_text_in_another_script_needs_no_mark() {
    for word in ["Головоломка", "そうこばん", "一个仓库上不了", "창고지기", "ਗੋਦਾਮ", "∀∃"]
    {
        let title = word.repeat(20);
        for preface in [String::new(), word.repeat(2000) + "\n\n"] {
            for bytes in wide(&(preface + &file(&title))) {
                assert!(check(&bytes, &title).warnings.is_empty());
            }
        }
    }
}

#[test]
fn a_nul_after_a_line_break_does_not_make_utf16() {
    for level in ["5#|#@$.#|5#\n\0", "5#|#@$.#|5#\r\n\0", "5#\n#@$.#\n5#\n\0"] {
        for title in [&b""[..], b"Caf\xe9\n", "Café\n".as_bytes()] {
            let bytes = [title, level.repeat(3).as_bytes()].concat();
            let entries = Collection::read(&bytes, None).unwrap().entries;
            assert_eq!(Vec::from_iter(entries.iter().map(|it| it.rows().join("\n"))), [TINY; 3]);
        }
    }
}

#[test]
fn binary_data_is_not_taken_for_wide_text() {
    let mut random = fastrand::Rng::with_seed(1);
    for length in 1..300 {
        let mut bytes = b"\x01\x02\n\0\n\0\0\n\0\n".to_vec();
        bytes.extend(std::iter::repeat_with(|| random.u8(..)).take(length * 4));
        assert_eq!(Collection::read(&bytes, None).unwrap_err().code(), "not_text");
    }
    let archive = [&b"PK\x03\x04"[..], &wide(&file("Stored"))[0]].concat();
    assert_eq!(Collection::read(&archive, None).unwrap_err().code(), "not_text");
}

#[test]
fn code_pages_are_detected() {
    // In Shift-JIS the first of these characters ends in 0xA0.
    let japanese = "あの倉庫の荷物を全部かたづけてください";
    for (encoding, title) in [
        (WINDOWS_1252, "Le défi de l’été"),
        (WINDOWS_1251, "Очень трудная головоломка"),
        (SHIFT_JIS, japanese),
        (EUC_JP, japanese),
        (ISO_2022_JP, japanese),
    ] {
        check(&encoding.encode(&file(title)).0, title);
    }
}

#[test]
fn a_guess_is_named_where_it_matters() {
    let entry = check(&WINDOWS_1252.encode(&file("Le défi")).0, "Le défi");
    assert!(entry.warnings[0].contains("windows-1252"));
    let hard_spaces = file("Plain").replace(' ', "\u{a0}");
    assert!(check(&WINDOWS_1252.encode(&hard_spaces).0, "Plain").warnings.is_empty());
}

#[test]
fn a_stray_byte_does_not_turn_utf8_into_a_code_page() {
    let bytes = [b"; \xe9\n", file("Défi d’été").as_bytes()].concat();
    assert!(check(&bytes, "Défi d’été").warnings[0].contains("stray bytes"));
}

#[test]
fn other_kinds_of_file_are_named() {
    for (bytes, name) in
        [(&b"PK\x03\x04#####"[..], "ZIP"), (b"{\\rtf1 #", "RTF"), (b"\x01\0\0\x02##", "binary")]
    {
        let error = Collection::read(bytes, None).unwrap_err();
        assert_eq!(error.code(), "not_text");
        assert!(error.to_string().contains(name));
    }
}
