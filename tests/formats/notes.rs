//! Titles, authors and saved games.

use sokod::{Collection, Solution};

use crate::{TINY, only, read, titles};

#[test]
fn a_title_is_the_last_line_of_text_before_a_board() {
    for (line, title) in [
        ("; 0", "0"),
        ("// Corner", "Corner"),
        ("; 7\n'The Dungeon'", "The Dungeon"),
        ("Some notes\n\nCorner\n", "Corner"),
        ("Corner\n======", "Corner"),
        ("## Corner", "Corner"),
        ("Corner\nAuthor: Thinking Rabbit", "Corner"),
        ("Corner\n:: for the editor", "Corner"),
        ("12-4-31", "12-4-31"),
        ("#50 (3)", "#50 (3)"),
        ("#3.", "#3."),
        ("R2D2", "R2D2"),
        ("Level: 3", "Level: 3"),
    ] {
        assert_eq!(titles(&format!("{line}\n{TINY}\n\n{line}\n{TINY}")), [title, title], "{line}");
    }
}

#[test]
fn a_title_key_after_the_board_wins() {
    let text =
        format!("Title: All\n\n; 1\n{TINY}\nID: 9\nTITLE: A\n\n; 2\n{TINY}\n\n{TINY}\n\nTitle: C");
    assert_eq!(titles(&text), ["A", "2", "C"]);
    assert_eq!(Collection::from_text(&text, None).unwrap().title.as_deref(), Some("All"));
}

#[test]
fn titles_are_not_shifted_when_a_file_puts_them_elsewhere() {
    for text in [
        format!("Title: A\n{TINY}\n\nTitle: Z\n{TINY}"),
        format!("Title: A\n\n{TINY}\n\nTitle: Z\n\n{TINY}"),
        format!("Title: A\n{TINY}\nTitle: Z\n{TINY}"),
        format!("{TINY}\nTitle: A\n{TINY}\nTitle: Z"),
        format!("{TINY}\n; A\n\n{TINY}\n; Z"),
    ] {
        assert_eq!(titles(&text), ["A", "Z"], "{text}");
    }
}

#[test]
fn a_level_without_an_author_has_the_collections() {
    let entries = read(&format!("Author: all\n\n{TINY}\nAuthor: own\n\n{TINY}\n\n{TINY}"));
    let authors: Vec<_> = entries.iter().map(|entry| entry.author.as_deref().unwrap()).collect();
    assert_eq!(authors, ["own", "all", "all"]);
}

#[test]
fn a_comment_block_holds_no_title_and_no_moves() {
    let entries =
        read(&format!("{TINY}\nComment:\nTitle: No\ndull\nNor this\nComment-End:\n\n{TINY}"));
    assert!(entries.iter().all(|entry| entry.title.is_none() && entry.saved_games.is_empty()));
}

#[test]
fn saved_games_follow_their_board() {
    let board = "16#|#@$11-.#|16#";
    let entry =
        only(&format!("{board}\n\nSolution 12/12\nR1\n1R\n\nSavegame:\n2R*R\n\nSolution: 12r"));
    let games: Vec<_> = entry.saved_games.iter().map(|g| (g.title.as_deref(), &*g.moves)).collect();
    let expected =
        [(Some("Solution 12/12"), "R11R"), (Some("Savegame"), "2R*R"), (Some("Solution"), "12r")];
    assert_eq!(games, expected);
    assert_eq!(Solution::check(&entry.level().unwrap(), games[0].1).unwrap().pushes, 12);
}

#[test]
fn a_short_solution_is_not_the_next_title() {
    let entries = read(&format!("{TINY}\n\nSolution\nR\n\n{TINY}"));
    assert_eq!((&*entries[0].saved_games[0].moves, &entries[1].title), ("R", &None));
}

#[test]
fn a_few_moves_without_a_heading_are_a_game_if_they_solve_the_board() {
    for (between, games, title) in [
        ("R\n\n", 1, ""),
        ("\nBest\n1r\n\n", 1, ""),
        ("LURD: R\n\n", 1, ""),
        ("\nD\n\n", 0, "D"),
        ("\nR\n", 0, "R"),
    ] {
        let text = format!("{TINY}\n{between}{TINY}");
        assert_eq!(read(&text)[0].saved_games.len(), games, "{text}");
        assert_eq!(titles(&text), ["", title], "{text}");
    }
}

#[test]
fn numbered_solutions_are_no_titles() {
    assert_eq!(titles(&format!("{TINY}\n\nSolution 1\nR\n\n{TINY}\n\nSolution 2\nR")), ["", ""]);
}

#[test]
fn a_footer_keeps_its_author_to_itself() {
    let text = format!("Title: A\nAuthor: x\n{TINY}\n\nTitle: Z\nAuthor: y\n{TINY}\n\nAuthor: z");
    assert_eq!(read(&text)[1].author.as_deref(), Some("y"));
}

#[test]
fn a_drawing_in_a_comment_block_is_no_board() {
    only(&format!("{TINY}\nComment:\nXXXXX\nXabcX\nXXXXX\nComment-End:"));
}

#[test]
fn a_title_is_one_short_line_without_control_characters() {
    assert_eq!(titles(&format!("a\u{1b}[2Jz\n{TINY}")), ["a [2Jz"]);
    assert_eq!(titles(&format!("{}\n{TINY}", "é".repeat(999))), ["é".repeat(256)]);
}
