//! Separators, labels, rulers and margins. `printed.rs` has them on random levels.

use sokod::{Collection, LevelError};

use crate::{TINY, at, error, first_box, only, read, read_with};

const NUMBERS: &str = "wall=1,floor=0,goal=2,box=3,player=4";

#[test]
fn separators_are_no_columns() {
    let entry = only("# # # # # #\n# @ $   . #\n# # # # # #");
    assert_eq!((&*entry.rows()[1], first_box(&entry)), ("#@$ .#", at(1, 2)));
    assert!(entry.warnings[0].contains("separators"));
    let rows = Collection::from_rows(&["#, #, #, #, #", "#, @, $, ., #", "#, #, #, #, #"], None);
    assert_eq!(rows.unwrap().entries[0].rows().join("\n"), TINY);
}

#[test]
fn other_marks_separate_cells_too() {
    for mark in [":", " : ", "/", " & ", "║", "┃", "¦"] {
        let rows = TINY.lines().map(|row| Vec::from_iter(row.chars().map(String::from)).join(mark));
        let entry = only(&format!(":: #\n// #\n{}\n::", Vec::from_iter(rows).join("\n")));
        assert_eq!((entry.rows().join("\n"), first_box(&entry)), (TINY.into(), at(1, 2)), "{mark}");
    }
    let entry = only("::#:#:#\n#:#:#::#\n#:@:$:.:#\n#:#:#:#:#");
    assert_eq!(entry.rows(), ["  ###", "### #", "#@$.#", "#####"]);
}

#[test]
fn a_square_beside_a_row_number_can_be_part_of_the_label() {
    for text in ["#1 #####\n#2 #@$.#\n#3 #####", "1 - #####\n2 - #@$.#\n3 - #####"] {
        let entry = only(text);
        assert_eq!((entry.rows().join("\n"), first_box(&entry)), (TINY.into(), at(1, 2)), "{text}");
    }
}

#[test]
fn a_nul_ends_a_board_on_one_line() {
    assert_eq!(read("5#|#@$.#|5#\x005#|#.$@#|5#").len(), 2);
}

#[test]
fn a_first_row_without_its_padding_keeps_its_columns() {
    let entries = read_with("#  #  #  #  # \n #  P  X  O  # \n #  #  #  #  # ", "ragen");
    assert_eq!((entries[0].rows().join("\n"), first_box(&entries[0])), (TINY.into(), at(1, 2)));
}

#[test]
fn two_plausible_readings_are_refused_by_name() {
    let error = error("# # # # #\n# @ $   .\n# # # # #");
    assert_eq!(error.code(), "ambiguous_board");
    let LevelError::Ambiguous { first, second, .. } = error else { panic!("{error}") };
    assert_eq!(
        [first, second],
        ["with separators between its cells", "with each character a square"]
    );
}

#[test]
fn run_lengths_that_count_up_are_not_row_numbers() {
    assert_eq!(only("5#\n#@$.#\n5#").rows().join("\n"), TINY);
    assert_eq!(only("3#\n4#\n5#\n#@$.#\n5#").rows()[..2], ["###", "####"]);
}

#[test]
fn a_number_out_of_sequence_never_moves_its_row() {
    assert_eq!(only("#####\n3|#@$.#\n#####").rows().join("\n"), TINY);
    assert_eq!(error("10 #####\n20 #@$.#\n30 #####").code(), "ambiguous_board");
}

#[test]
fn a_numbered_listing_keeps_its_titles() {
    let file = format!("; A\n{TINY}\n\n; Z\n{TINY}");
    let listing = (1..).zip(file.lines()).map(|(number, line)| format!("{number:>6}\t{line}\n"));
    let entries = read(&String::from_iter(listing));
    let facts = entries.iter().map(|entry| (entry.title.as_deref(), entry.rows().join("\n")));
    assert_eq!(Vec::from_iter(facts), [(Some("A"), TINY.into()), (Some("Z"), TINY.into())]);
}

#[test]
fn a_number_is_a_title_unless_it_spans_the_board() {
    assert_eq!(only(&format!("123\n{TINY}")).title.as_deref(), Some("123"));
    assert_eq!(only(&format!("01234\n{TINY}")).title, None);
}

#[test]
fn written_margins_count_in_a_collection_too() {
    let board = "0000000\n0111110\n0143210\n0111110\n0000000";
    let entries = read_with(&format!("A\n{board}\n\n{board}"), NUMBERS);
    assert_eq!([entries[0].title.as_deref(), entries[1].title.as_deref()], [Some("A"), None]);
    for entry in entries {
        assert_eq!((first_box(&entry), &*entry.rows()[2]), (at(2, 3), " #@$.#"));
    }
}

#[test]
fn dashes_under_a_title_are_no_margin() {
    assert_eq!(first_box(&only(&format!("Title\n-----\n{TINY}"))), at(1, 2));
}

#[test]
fn written_floor_at_an_open_edge_can_be_walked_on() {
    for text in [
        "#####\n#.$--\n#@---\n#####",
        r######"["#####", "#.$  ", "#@   ", "#####"]"######,
        "['#####', '#.$__', '#@___', '#####']",
    ] {
        let level = only(text).level().unwrap();
        assert_eq!(level.rows(), ["#####", "#.$--", "#@---", "#####"], "{text}");
        assert!(sokod::Solution::check(&level, "rruL").is_ok());
    }
    let wall_less = only("-----\n-$@.-\n-----").level().unwrap();
    assert!(sokod::Solution::check(&wall_less, "ulldRR").is_ok());
    assert_eq!(only("#####--\n#@$.#--\n#####--").rows().join("\n"), TINY);
}

#[test]
fn marks_around_a_row_are_no_squares() {
    for text in [
        "##### # 0\n#@$.# # 1\n##### # 2",
        "##### (1)\n#@$.# (2)\n##### (3)",
        "┏━━━━━┓\n┃#####┃\n┃#@$.#┃\n┃#####┃\n┗━━━━━┛",
        "# # # # # 0\n# @ $ . # 1\n# # # # # 2",
    ] {
        assert_eq!(crate::only(text).rows().join("\n"), crate::TINY, "{text}");
    }
}
