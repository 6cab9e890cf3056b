//! A board in unknown symbols keeps its place, and text that has a frame is no board.

use crate::{TINY, read};

const BOARDS: [&str; 25] = [
    "  %%%%\n%%%  %%\n%@$ . %\n%%%%%%%",
    "#####\n#@Xo#\n#####",
    "#####\n#Axo#\n#####",
    "#######\n#     #\n# axo #\n# x o #\n#######",
    "XXXXX\nX&B.X\nXXXXX",
    "XXXXXX\nX&BB.X\nX& . X\nXXXXXX",
    "0111110\n0143210\n0111110",
    "1,1,1,1,1\n1,4,3,2,1\n1,1,1,1,1",
    "0|1|1|1|1|1\n1|1|4|3|2|1\n0|1|1|1|1|1",
    "+ + + + +\n+ * @ X +\n+ + + + +",
    "🧱🧱🧱🧱🧱\n🧱🙂📦⭕🧱\n🧱🧱🧱🧱🧱",
    "🧱🧱🧱🧱🧱\n🧱🧑🏽‍🌾📦⭕️🧱\n🧱🏳️‍🌈❤️‍🔥⬜️🧱\n🧱🧱🧱🧱🧱",
    "  ┌───┐\n┌─┘ o │\n│ @ ■ │\n└─────┘",
    "  +---+\n+-+ o |\n| A x |\n+-----+",
    "------ ---\n|.@..---^|\n|.0.0...^|\n----------",
    "+---+---+---+\n| P | X | O |\n+---+---+---+\n|   | W |   |\n+---+---+---+",
    "┌─┬─┬─┐\n│☺│■│○│\n├─┼─┼─┤\n│ │█│ │\n└─┴─┴─┘",
    "| X | X | X | X | X |\n|---|---|---|---|---|\n| X | & | o | g | X |\n| X | X | X | X | X |",
    "0 XXXXX\n1 X&o.X\n2 XXXXX",
    "  A B C D E\n3 W W W W W\n2 W P X O W\n1 W W W W W",
    "  +-----+\n1 |A x o|\n2 | x o |\n3 |     |\n  +-----+",
    "01234\nXXXXX\nX&o.X\nXXXXX",
    "..P..\n.X.W.\n...O.",
    "0 0 4 0\n0 3 0 0\n0 0 2 1",
    "=======\n=& o x=\n=======",
];

/// The corners, the top and bottom, and the sides, in reading order.
const FRAMES: [&str; 13] = [
    "+-+||+-+",
    "+=+||+=+",
    "---||---",
    "*-*||*-*",
    ".-.||'-'",
    "/-\\||\\-/",
    " _ |||_|",
    "+-+::+-+",
    "┌─┐││└─┘",
    "╔═╗║║╚═╝",
    "╭─╮││╰─╯",
    "┏━┓┃┃┗━┛",
    "▛▀▜▌▐▙▄▟",
];

fn framed(frame: &str, inside: &str) -> String {
    let frame = Vec::from_iter(frame.chars());
    let width = inside.lines().map(|row| row.chars().count()).max().unwrap();
    let rule = |it: &[char]| format!("{}{}{}", it[0], it[1].to_string().repeat(width), it[2]);
    let rows = inside.lines().map(|row| format!("{}{row:width$}{}\n", frame[3], frame[4]));
    format!("{}\n{}{}", rule(&frame), String::from_iter(rows), rule(&frame[5..]))
}

fn in_frames(insides: &[&str]) -> Vec<String> {
    FRAMES.iter().flat_map(|frame| insides.iter().map(|it| framed(frame, it))).collect()
}

fn boards() -> Vec<String> {
    let insides = [
        "@ox",
        " P B G ",
        " ☺■○ ",
        "432",
        "     \n A o \n x   ",
        "0040\n0300\n1020",
        "4 3 2\n0 0 1",
        "P.X.O\n..XWO",
        "XXXXX\nX&o.X\nXXXXX",
        "#####\n#Axo#\n#####",
        "🙂📦⭕\n⬜⬜🧱",
    ];
    BOARDS.map(String::from).into_iter().chain(in_frames(&insides)).collect()
}

/// Each entry's title, with `!` after it if the entry has an error.
pub fn outline(text: &str) -> Vec<String> {
    let entries = read(text).into_iter().map(|entry| {
        let mark = if entry.error().is_some() { "!" } else { "" };
        entry.title.unwrap_or_default() + mark
    });
    entries.collect()
}

#[test]
fn a_board_keeps_its_index_and_its_title_anywhere_in_a_text() {
    let styles =
        ["; {T}\n{B}\n\n", "{T}\n\n{B}\n\n", "{B}\nTitle: {T}\n\n", "; {T}\n{B}\n", "{B}\n\n"];
    let listed = [
        "XXXXX|X&o.X|XXXXX",
        "XXXXX/X&o.X/XXXXX",
        "int map[3][5] = {{1,1,1,1,1},\n{1,4,3,2,1},\n{1,1,1,1,1}};",
        "['ＷＷＷＷＷ', 'Ｗ人箱点Ｗ', 'ＷＷＷＷＷ']",
        "XXXXX<br>\nX&amp;o.X<br>\nXXXXX<br>",
        ">> >>\n>&ox>\n>>>>>",
        "['XXXXX', 'X&o.X', 'XXXXX']",
        "[[1 1 1 1 1]\n [1 4 3 2 1]\n [1 1 1 1 1]]",
        "\"WWWWW\",\n\"WPXOW\",\n\"WWWWW\",",
        "XXXXX 1\nX&o.X 2\nXXXXX 3",
        "XXXXX\n\nX&o.X\n\nXXXXX",
        "+---+\n\n|Aox|\n\n+---+",
        "  ;\n ; ;\n;&ox;\n ;;;",
    ];
    for (case, board) in boards().into_iter().chain(listed.map(String::from)).enumerate() {
        for (turn, style) in styles.into_iter().enumerate() {
            let (mut text, mut expected) = (String::new(), Vec::new());
            for (at, title) in ["North", "East", "West"].into_iter().enumerate() {
                let (board, mark) =
                    if at == (case + turn) % 3 { (&*board, "!") } else { (TINY, "") };
                text += &style.replace("{T}", title).replace("{B}", board);
                expected.push(format!("{}{mark}", if style.contains("{T}") { title } else { "" }));
            }
            assert_eq!(outline(&text), expected, "{text}");
        }
    }
}

#[test]
fn a_board_keeps_its_index_in_json() {
    let rows = |board: &str| Vec::from_iter(board.lines().map(String::from));
    for board in boards() {
        for json in [
            serde_json::json!({"A": rows(TINY), "Odd": rows(&board), "Z": rows(TINY)}),
            serde_json::json!({"A": TINY, "Odd": board, "Z": TINY}),
        ] {
            assert_eq!(outline(&json.to_string()), ["A", "Odd!", "Z"], "{json}");
        }
    }
}

#[test]
fn banners_tables_and_drawings_are_no_boards() {
    let others = [
        "+----+----+\n| id | n  |\n+----+----+\n| 1  | 33 |\n| 2  | 13 |\n+----+----+",
        "+---+---+---+\n| a | b | c |\n+---+---+---+\n| 0 | 1 | 1 |\n| 1 | 1 | 0 |\n+---+---+---+",
        "+---+---+\n| 1 | 9 |\n| 2 | 9 |\n+---+---+",
        "┌───┬─────┐\n│ x │ box │\n│ o │ bob │\n└───┴─────┘",
        "|---|----|\n| 1 | 12 |\n| 2 | 11 |\n|---|----|",
        "# +---+----+\n# | 1 | 12 |\n# | 2 | 11 |\n# +---+----+",
        "; +---+\n; |Aox|\n; +---+",
        "+---+   +---+\n| A |-->| B |\n+---+   +---+",
        " ___      _\n/ __| ___| |_____\n\\__ \\/ _ \\ / / _ \\\n|___/\\___/_\\_\\___/",
        " _        _\n| |_  ___| |__\n| '_ \\/ (_) <  |\n|_.__/\\__/_\\_|",
        "┌───┐   ┌─┐\n│ 0 │───▶ │\n├───┤   ├─┼─┐\n│ 1 │───▶ │ │\n└───┘   └─┴─┘",
        "-----\nlevel\n-----",
        "=======\n[Set 1]\n=======",
        "=======\n- 1.2 -\n=======",
        "1. aaa\n2. bbb\n3. abc",
        "1 100\n2 100\n3 110",
        "0001\n0002\n0003",
        "a|b|c",
        "[1, 2], [3, 4], [5, 6]",
        "10:00\n10:20\n10:30",
        "v1.0.0\nv1.0.1\nv1.1.0",
    ];
    let insides = [
        " Easy ",
        "Level 1",
        "EASY",
        " E N D ",
        " v1.2 ",
        " 2024 ",
        " Set 1\n by Al ",
        " 1 33 \n 2 16 ",
    ];
    for text in others.map(String::from).into_iter().chain(in_frames(&insides)) {
        let text = format!("{text}\n\n; A\n{TINY}\n\n{text}\n\n; Z\n{TINY}\n\n{text}");
        assert_eq!(outline(&text), ["A", "Z"], "{text}");
    }
}

#[test]
fn a_board_keeps_its_index_among_lists_of_rows() {
    let list = format!("{:?}", Vec::from_iter(TINY.lines()));
    let text = format!("a = {list}\nb = \"\"\"\nXXXXX\nX&o.X\nXXXXX\n\"\"\"\nc = {list}");
    let errors = Vec::from_iter(read(&text).iter().map(|entry| entry.error().is_some()));
    assert_eq!(errors, [false, true, false]);
}

#[test]
fn a_flat_map_without_a_size_keeps_its_index() {
    for map in [TINY.replace('\n', ""), "111111432111111".into()] {
        let flat = serde_json::json!({"name": "Odd", "map": map});
        let json =
            serde_json::json!([{"name": "A", "map": TINY}, flat, {"name": "Z", "map": TINY}]);
        assert_eq!(outline(&json.to_string()), ["A", "Odd!", "Z"]);
    }
}

#[test]
fn a_block_that_could_be_lettering_or_a_board_is_named_in_a_warning() {
    for block in [
        "XXXXXXX\nX Abo X\nXXXXXXX",
        ";;;;;;\n;PABG;\n;;;;;;",
        "+----+\n|PABG|\n+----+",
        "=====\n=v^.=\n=====",
        ";;;;;\n;&ox\n;;;;;",
        ";; ;;\n;&ox;\n;;;;;",
        ":::::::\n::@$.::\n:::::::",
    ] {
        let entries = read(&format!("{TINY}\n\n{block}\n\n{TINY}\r\n\r\n\r\n{block}"));
        let places = Vec::from_iter(entries.iter().flat_map(|entry| {
            let places = entry.warnings.iter().filter_map(|it| it.split_once(" could be a board"));
            places.map(|(place, _)| (entry.index, place))
        }));
        assert_eq!(places, [(2, "lines 5 to 7"), (2, "lines 14 to 16")], "{block}");
    }
}

#[test]
fn ordinary_banners_and_comments_get_no_warning() {
    for text in [
        ";;;;;;;;;;;\n; Level 1 ;\n;;;;;;;;;;;",
        ";;;;;;;;;\n;Level 1;\n;;;;;;;;;",
        "//////////\n// Easy //\n//////////",
        "::::::::::::::::::\n:: MY LEVELS v2 ::\n::::::::::::::::::",
        ";;;;;;;\n; Set 1\n;;;;;;;",
        "******\n* 12 *\n******",
        "~~~~~~~~~\n~ No 12 ~\n~~~~~~~~~",
        ";;;;;;;;;\n; ##### ;\n; #@$.# ;\n; ##### ;\n;;;;;;;;;",
        "; XXXXX\n; X&o.X\n; XXXXX",
        "Note: XXXXX\nNote: X&o.X\nNote: XXXXX",
        "=======\n\nPart two\n\n=======",
        "UF_FIRST = 0x00000000 # the first of these flags\n\
         UF_OTHER = 0x00124000 # the second of these flags\n\
         UF_THIRD = 0x00000000 # the third of these flags",
    ] {
        let entries = read(&format!("; A\n{TINY}\n\n{text}\n\n; Z\n{TINY}"));
        let is_clean = |entry: &sokod::Entry| entry.error().is_none() && entry.warnings.is_empty();
        assert!(entries.len() == 2 && entries.iter().all(is_clean), "{text}: {entries:#?}");
    }
}
