//! Random levels, printed as programs print them, give the same board and the same squares.

mod ways;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sokod::{Collection, Legend, Level, Square};

use self::ways::{Cells, IN_CODE, LAID_OUT, Way};

/// Plain XSB, in a rectangle.
type Board = Vec<Vec<char>>;

/// A legend, and its symbols for `#`, floor, `.`, `$`, `*`, `@` and `+`.
const ALPHABETS: [(&str, [&str; 7]); 8] = [
    ("", ["#", " ", ".", "$", "*", "@", "+"]),
    ("", ["#", "-", ".", "$", "*", "@", "+"]),
    ("gym-sokoban", ["0", "1", "2", "4", "3", "5", "6"]),
    (
        "wall=1,floor=0,goal=2,box=3,box_on_goal=4,player=5,player_on_goal=6",
        ["1", "0", "2", "3", "4", "5", "6"],
    ),
    ("reasoning-gym", ["+", "-", "X", "@", "$", "*", "%"]),
    ("ragen", ["#", "_", "O", "X", "√", "P", "S"]),
    ("puzzlescript", ["#", ".", "O", "*", "@", "P", "P"]),
    (
        "wall=🧱,floor=⬜,goal=⭕,box=📦,box_on_goal=✅,player=🙂",
        ["🧱", "⬜\u{fe0f}", "⭕\u{fe0f}", "📦", "✅", "🙂", "🙂"],
    ),
];

/// A room with a wall one or two squares thick, perhaps in a margin, and perhaps with a gap.
fn board() -> impl Strategy<Value = (Board, bool)> {
    let inside = (3..11_usize, 1..11_usize).prop_flat_map(|(width, height)| {
        let square = prop::sample::select(vec![' ', ' ', ' ', '#', '*']);
        (
            prop::collection::vec(prop::collection::vec(square, width), height),
            0..height,
            0..width - 2,
        )
    });
    (inside, 1..3_usize, 0..3_usize, prop::bool::weighted(0.2)).prop_map(
        |((mut board, row, col), wall, margin, is_open)| {
            board[row][col..col + 3].copy_from_slice(&['@', '$', '.']);
            for symbol in [vec!['#'; wall], vec![' '; margin]].concat() {
                board.iter_mut().for_each(|row| *row = [&[symbol], &row[..], &[symbol]].concat());
                let edge = vec![vec![symbol; board[0].len()]];
                board = [&edge[..], &board, &edge].concat();
            }
            if is_open {
                board[row + wall + margin][col + 3 + wall + margin..].fill(' ');
            }
            (board, is_open)
        },
    )
}

fn cells(board: &Board, symbols: [&'static str; 7]) -> Cells {
    let cell = |square: &char| symbols["# .$*@+".find(*square).unwrap()];
    board.iter().map(|row| row.iter().map(cell).collect()).collect()
}

/// The walls, boxes, goals and player, each with its square.
fn squares(level: &Level) -> [Vec<Square>; 4] {
    [
        level.walls().collect(),
        level.boxes().collect(),
        level.goals().collect(),
        vec![level.player()],
    ]
}

/// The same, counted from the first wall.
fn shape(level: &Level) -> [Vec<Square>; 4] {
    let corner = level.walls().next().unwrap();
    let shifted = |at: Square| Square {
        row: at.row.wrapping_sub(corner.row),
        col: at.col.wrapping_sub(corner.col),
    };
    squares(level).map(|squares| squares.into_iter().map(shifted).collect())
}

fn encoded(text: &str, encoding: usize) -> Vec<u8> {
    match encoding {
        0 => text.into(),
        1 => format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        2 => text.replace('\n', "\r").into(),
        _ => format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
    }
}

fn check(board: &Board, is_open: bool, alphabet: usize, way: &Way, encoding: usize) {
    let (legend, symbols) = ALPHABETS[alphabet];
    let has_written_floor = symbols[1] != " ";
    // Spaces at the end of a line cannot be seen, so they cannot be told from none.
    if is_open && !has_written_floor {
        return;
    }
    let Some(text) = way(&cells(board, symbols)) else { return };
    let rows = cells(board, ALPHABETS[1].1).iter().map(|row| row.concat()).collect::<Vec<_>>();
    let sent = Collection::from_rows(&rows, None).unwrap().entries[0].level().unwrap();
    let legend = legend.parse::<Legend>().ok();
    let read = Collection::read(&encoded(&text, encoding), legend.as_ref());
    match read.and_then(|it| Ok((it.select(None)?.level()?, it.entries[0].title.clone()))) {
        Ok((level, title)) => {
            let facts = if has_written_floor { squares } else { shape };
            assert!(facts(&level) == facts(&sent), "another board:\n{text}\n{level}");
            assert_eq!(title, None, "\n{text}");
        }
        // Only an open wall leaves room for doubt.
        Err(error) => assert!(is_open, "{error}:\n{text}"),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, max_shrink_iters: 0, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_printed_level_is_never_another_board((board, is_open) in board(), encoding in 0..4_usize) {
        for way in LAID_OUT.iter().chain(&IN_CODE) {
            (0..ALPHABETS.len()).for_each(|alphabet| check(&board, is_open, alphabet, way, encoding));
        }
    }
}
