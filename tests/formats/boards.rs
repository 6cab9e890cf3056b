//! The squares of XSB and SOK, and where a board begins and ends.

use sokod::{Collection, Level, Solution};

use crate::{TINY, at, only, read};

#[test]
fn letters_and_visible_floors_are_squares() {
    assert_eq!(
        only("-####_\n##Pb-#\n#_B--#\n######").rows(),
        [" ####", "##+$ #", "# *  #", "######"]
    );
    assert_eq!(only("#####\n#pb.#\n#####").rows().join("\n"), TINY);
}

#[test]
fn run_lengths_nest_and_rows_share_a_line() {
    let rows = ["##############", "#@$.         #", "# # # ## # # #", "##############"];
    assert_eq!(only("14#|#@$.9-#|2(3(#-)#)|14#").rows(), rows);
    assert_eq!(only("14#|\n#@$.9 #|\n2(3(#-)#)\n14#|").rows(), rows);
}

#[test]
fn a_digit_among_plain_rows_is_not_read_silently() {
    assert!(only("#######\n#@$.2 #\n#######").warnings[0].contains("run lengths"));
}

#[test]
fn dashes_are_an_empty_row_only_inside_a_board() {
    assert_eq!(only(&format!("----\n  #\n-_ -\n{TINY}\n----")).rows()[..3], ["  #", "", "#####"]);
    assert_eq!(read(&format!("{TINY}\n-----\n{TINY}\n-----\n{TINY}")).len(), 3);
}

#[test]
fn boxes_on_goals_may_be_a_row_of_wall() {
    assert_eq!(only("*****\n#@$.#\n BBB").rows(), ["*****", "#@$.#", " ***"]);
    assert_eq!(only(&format!("************\n{TINY}\n************")).rows().join("\n"), TINY);
}

#[test]
fn banners_are_not_levels() {
    for banner in ["########", "########\n# My levels #\n########", "######\n# v. 2 #\n######"] {
        let entry = only(&format!("{banner}\n\n# First\n#\n{TINY}\n\n########\n"));
        assert_eq!((entry.title.as_deref(), &*entry.rows().join("\n")), (Some("First"), TINY));
    }
}

#[test]
fn boards_need_no_blank_line_between_them() {
    for title in ["; 2", "Level 2", "#2", "## Level 2 ##", "#50 (3)", "12-4-31", ";"] {
        let entries = read(&format!("{TINY}\n{title}\n{TINY}"));
        let boards: Vec<_> = entries.iter().map(|entry| entry.rows().join("\n")).collect();
        assert_eq!(boards, [TINY, TINY], "{title}");
    }
}

#[test]
fn one_bad_level_does_not_sink_the_rest() {
    let entries = read(&format!("{TINY}\n\nBad\n#####\n#x$.#\n#####\n\n{TINY}"));
    let codes: Vec<_> = entries.iter().map(|entry| entry.error().map(|e| e.code())).collect();
    assert_eq!(codes, [None, Some("unknown_character"), None]);
    assert_eq!((entries[1].index, entries[1].title.as_deref()), (2, Some("Bad")));
}

#[test]
fn a_nul_separates_levels() {
    for separator in ["\0", "\n\0", "\0\n", "\n\0\n", "\r\n\0\0\0\r\n"] {
        let text = [TINY; 3].join(separator) + separator;
        let entries = Collection::read(text.as_bytes(), None).unwrap().entries;
        let boards = Vec::from_iter(entries.iter().map(|entry| entry.rows().join("\n")));
        assert_eq!(boards, [TINY; 3], "{separator:?}");
    }
    let misdecoded = String::from_iter(TINY.chars().flat_map(|symbol| [symbol, '\0']));
    assert_eq!(only(&misdecoded).rows().join("\n"), TINY);
}

#[test]
fn a_level_is_chosen_by_index() {
    let collection = Collection::from_text(&format!("A\n{TINY}\n\nZ\n{TINY}"), None).unwrap();
    assert_eq!(collection.select(Some(2)).unwrap().title.as_deref(), Some("Z"));
    assert_eq!(collection.select(None).unwrap_err().code(), "index_required");
    for index in [0, 3] {
        assert_eq!(collection.select(Some(index)).unwrap_err().code(), "no_such_level");
    }
}

#[test]
fn squares_count_in_a_bare_board_as_it_was_sent() {
    let first_box = |level: Level| Some(Solution::check(&level, "R").unwrap().steps[0].from);
    let padded = Collection::from_rows(&["", "  #####", "  #@$.#", "  #####", ""], None).unwrap();
    assert_eq!(padded.entries[0].rows().join("\n"), TINY);
    assert_eq!(padded.entries[0].level().unwrap().rows()[2], "  #@$.#");
    assert_eq!(first_box(padded.entries[0].level().unwrap()), at(2, 4));
    assert_eq!(first_box("  #####\n  #@$.#\n  #####".parse().unwrap()), at(1, 4));
    assert_eq!(first_box("Title\n  #####\n  #@$.#\n  #####".parse().unwrap()), at(1, 2));
}

#[test]
fn a_board_keeps_the_margin_that_is_its_own() {
    let entries = read("  #####\n  #@$.#\n  #####\n\n   #####\n   #@$.#\n   #####");
    assert_eq!([&entries[0].rows()[1], &entries[1].rows()[1]], ["#@$.#", " #@$.#"]);
    assert_eq!(entries[1].level().unwrap().rows(), entries[1].rows());
}

#[test]
fn pieces_out_of_reach_are_decoration() {
    let entry = only("########\n#@$.#$*#\n########");
    assert!(entry.warnings[0].contains("row 1, column 5"));
    assert!(Solution::check(&entry.level().unwrap(), "R").is_ok());
    assert!(only("#######\n#@$.#*#\n#######").warnings.is_empty());
}

#[test]
fn an_open_wall_is_closed_with_a_warning() {
    let level = only("#####\n#@$.\n#####").level().unwrap();
    assert!(level.warnings()[0].contains("open at row 1, column 3"));
    assert_eq!(level.after("RR").unwrap_err().index(), Some(2));
    assert_eq!(only("@$.").rows(), ["@$."]);
}

#[test]
fn an_open_board_does_not_take_in_its_title() {
    assert_eq!(only("Level #3\n#@$.#\n#####").title.as_deref(), Some("Level #3"));
    assert_eq!(only("#####\n#@$.#\nTitle: ## 3").title.as_deref(), Some("## 3"));
}

#[test]
fn a_level_that_starts_solved_needs_a_push() {
    let level: Level = "#######\n#     #\n# @*  #\n#######".parse().unwrap();
    assert_eq!(Solution::check(&level, "").unwrap_err().code(), "unfinished_solution");
    assert_eq!(Solution::check(&level, "RurrdL").unwrap().pushes, 2);
}
