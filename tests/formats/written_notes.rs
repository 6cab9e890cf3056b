//! No title, author, comment or saved game changes what a written `.sok` reads back as.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use sokod::{Collection, Entry, SokWriter};

use crate::{TINY, only};

/// Closed, open and unplayable ones: the reader looks for a better reading of the last two kinds.
const BOARDS: [&str; 8] = [
    TINY,
    "####\n#@$.######",
    "#+*$\n########",
    "@$.",
    "###@$.###",
    "# @$.\n # ##",
    "#####\n#@$$#\n#####",
    "#####\n#@?.#\n#####",
];

/// Text that is a board, or a part of a level file, in some reading.
const TEXTS: [&str; 36] = [
    TINY,
    "5#|#@$.#|5#",
    r#"{"map":"5#|#@$.#|5#"}"#,
    "['#####', '#@$.#', '#####']",
    r"a #####\n#@$.#\n#####",
    "a;＃＃＃＃＃\na;＃＠＄．＃\na;＃＃＃＃＃",
    "<SokobanLevels><Level><L>#####</L><L>#@$.#</L><L>#####</L></Level></SokobanLevels>",
    "1,1,1,1,1\n1,4,3,2,1\n1,1,1,1,1",
    "a = [[1, 1, 1, 1, 1], [1, 4, 3, 2, 1], [1, 1, 1, 1, 1]]",
    "a = [[1, 1, ...]]",
    "XXXXX\nX&B.X\nXXXXX",
    "::#:#:#:#:#\n::#:@:$:.:#\n::#:#:#:#:#",
    "::#:# 1\n::#:# 2\n::#:# 3",
    ":: 0123",
    "::0123",
    "Copyright: (c) aaaaaaaaaaaa",
    "Game: Hexoban",
    "Title: a",
    "Author: a",
    "Name: a",
    "Collection: a",
    "Comment:",
    "Comment-End:",
    "C\u{200b}omment-End:",
    "Solution 1",
    "Solution 2",
    "Solution: R",
    "save = (",
    "a=\"",
    "###@###",
    "01234",
    "1",
    "R",
    "/*",
    "```",
    "\0",
];

/// What is written of one level.
#[derive(Clone, Debug)]
struct Written {
    board: &'static str,
    title: Option<String>,
    author: Option<String>,
    comment: String,
    /// A heading and moves.
    game: Option<(Option<String>, String)>,
}

fn assert_reads_back(header: &str, levels: &[Written]) {
    let mut sok = SokWriter::new(header.lines().next().filter(|line| line.len() % 2 == 0));
    sok.comment(header);
    let mut expected = Vec::new();
    for Written { board, title, author, comment, game } in levels {
        let rows = Vec::from_iter(board.lines());
        sok.level(title.as_deref(), author.as_deref(), &rows);
        sok.comment(comment);
        if let Some((heading, moves)) = game.clone() {
            let mut game = only(&format!("{TINY}\nR")).saved_games.remove(0);
            (game.title, game.moves) = (heading, moves);
            sok.saved_game(&game);
        }
        let entry = Collection::from_rows(&rows, None).unwrap().entries.remove(0);
        expected.push((board_of(&entry), on_one_line(title), on_one_line(author)));
    }
    let text = sok.finish();
    let entries = Collection::read(text.as_bytes(), None).expect(&text).entries;
    let found = entries.into_iter().map(|entry| (board_of(&entry), entry.title, entry.author));
    assert_eq!(Vec::from_iter(found), expected, "{text}");
}

fn board_of(entry: &Entry) -> (Vec<String>, bool) {
    (entry.rows(), entry.error().is_none())
}

fn on_one_line(name: &Option<String>) -> Option<String> {
    let line = name.as_ref()?.replace('\u{200b}', "").replace('\n', " ");
    Some(line.trim().to_owned()).filter(|line| !line.is_empty())
}

fn bare(board: &'static str) -> Written {
    Written { board, title: None, author: None, comment: String::new(), game: None }
}

#[test]
fn no_text_changes_a_board_from_any_place() {
    for board in BOARDS {
        for text in TEXTS {
            let name = Some(text.replace('\0', ""));
            assert_reads_back(text, &[bare(board)]);
            for level in [
                Written { title: name.clone(), ..bare(board) },
                Written { author: name.clone(), ..bare(board) },
                Written { comment: text.into(), ..bare(board) },
                Written { game: Some((name, "l".into())), ..bare(board) },
            ] {
                assert_reads_back("", std::slice::from_ref(&level));
                assert_reads_back("", &[level, bare(board), bare(board)]);
            }
        }
    }
}

#[test]
fn moves_in_the_shape_of_a_board_are_none() {
    let moves = format!("{}*3u{}", "l".repeat(80), "l".repeat(80));
    assert_reads_back("", &[Written { game: Some((None, moves)), ..bare(TINY) }]);
}

fn text() -> impl Strategy<Value = String> {
    let part = prop_oneof![
        select(&TEXTS[..TEXTS.len() - 1]).prop_map(String::from),
        "[-aR01#@$.*|:;,=/\"'(\\[ \né]{0,6}",
    ];
    prop::collection::vec(part, 0..4).prop_map(|parts| parts.concat())
}

fn level() -> impl Strategy<Value = Written> {
    let name = || prop::option::of(text().prop_filter("not cut", |name| name.len() <= 256));
    let game = prop::option::of((name(), "[lR2*(\\[]{0,4}"));
    (select(&BOARDS[..]), name(), name(), text(), game).prop_map(
        |(board, title, author, comment, game)| Written { board, title, author, comment, game },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_notes_read_back_as_the_same_levels(header in text(), levels in prop::collection::vec(level(), 1..4)) {
        assert_reads_back(&header, &levels);
    }
}
