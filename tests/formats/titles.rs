//! Titles and authors stay with their level when entries differ.

use crate::{TINY, read};

/// Ways to write an entry, with its title as T and its author as A. A line that has either is left
/// out for an entry without it.
const STYLES: [&str; 14] = [
    "; T\n\nBOARD\n",
    "; T\nBOARD\n",
    "BOARD\n; T\n",
    "BOARD\nT\nAuthor: A\n",
    "BOARD\nTitle: T\nAuthor: A\n",
    "Title: T\n\nBOARD\n",
    "Title: T\nAuthor: A\n\nBOARD\n",
    "Title: T\nAuthor: A\nBOARD\n",
    "; T\n; Author: A\n\nBOARD\n",
    "; T\n\nBOARD\nAuthor: A\n",
    "; T\n; Difficulty: easy\n\nBOARD\n",
    "; T\n; Rating: 5\n\nBOARD\n",
    "; T\n\nBOARD\nRating: 5\n",
    "BOARD\n; T\n\nSolution\nR\n",
];

fn file(style: &str, names: &[(Option<&str>, Option<&str>)]) -> String {
    let entry = |(title, author): &(Option<&str>, Option<&str>)| {
        let lines = style.split('\n').filter_map(|line| match line {
            "BOARD" => Some(TINY.to_owned()),
            _ if line.ends_with('T') => Some(format!("{}{}", &line[..line.len() - 1], (*title)?)),
            _ if line.ends_with('A') => Some(format!("{}{}", &line[..line.len() - 1], (*author)?)),
            _ => Some(line.to_owned()),
        });
        Vec::from_iter(lines).join("\n") + "\n"
    };
    names.iter().map(entry).collect()
}

fn check(style: &str, names: &[(Option<&str>, Option<&str>)], footer: &str) {
    let text = file(style, names) + footer;
    let entries = read(&text);
    let found = entries.iter().map(|entry| (entry.title.as_deref(), entry.author.as_deref()));
    let expected =
        names.iter().map(|&(title, author)| (title, author.filter(|_| style.contains(": A"))));
    assert_eq!(Vec::from_iter(found), Vec::from_iter(expected), "{text}");
}

const NAMES: [(Option<&str>, Option<&str>); 4] = [
    (Some("North"), Some("first")),
    (Some("East"), Some("second")),
    (Some("South"), Some("third")),
    (Some("West"), Some("fourth")),
];

#[test]
fn one_entry_may_lack_its_title_or_its_author() {
    for (style, footer) in STYLES.iter().flat_map(|style| [(style, ""), (style, "; The end\n")]) {
        check(style, &NAMES, footer);
        for place in 0..NAMES.len() {
            // Only the spacing shows that these files do not put the key after the board.
            let is_even = place == 0 && style.starts_with("Title: T") && style.contains("\n\nB");
            let style = &format!("{style}{}", if is_even { "\n" } else { "" });
            let (mut untitled, mut anonymous) = (NAMES, NAMES);
            (untitled[place], anonymous[place].1) = ((None, None), None);
            check(style, &anonymous, footer);
            // A lone key above a board is all that there is to call it by.
            if !style.contains("; Rating") {
                check(style, &untitled, footer);
            }
        }
    }
}

#[test]
fn a_key_that_names_the_level_is_its_title() {
    let text = format!("Maze: 1\nSize: 15\n\n{TINY}\n\nSize: 15\nMaze: 2\n\n{TINY}");
    assert_eq!(crate::titles(&text), ["Maze: 1", "Maze: 2"]);
}

#[test]
fn numbers_tell_on_which_side_titles_stand() {
    for text in
        [format!("; 1\n\n{TINY}\n; 2\n\n{TINY}\n; end"), format!("{TINY}\n\n; 1\n\n{TINY}\n\n; 2")]
    {
        assert_eq!(crate::titles(&text), ["1", "2"], "{text}");
    }
}

/// The titles of a file in which `B` is a board, and whether any comes with a warning.
fn titles_and_doubt(layout: &str) -> (String, bool) {
    let text = layout.replace('B', TINY);
    (crate::titles(&text).join(","), read(&text).iter().any(|entry| !entry.warnings.is_empty()))
}

#[test]
fn the_rest_of_the_file_tells_whose_title_stands_between_two_boards() {
    for (layout, titles) in [
        ("B\n\nTitle: No 2\n\nB\n\nTitle: No 3\n\nB", ",No 2,No 3"),
        ("B\n\nTitle: No 1\n\nB\n\nTitle: No 2\n\nB", "No 1,No 2,"),
        ("Title: Set\n\nB\n\nName: No 2\n\nB\n\nName: No 3\n\nB", ",No 2,No 3"),
        ("B\nTitle: No 2\nB\nTitle: No 3\nB", ",No 2,No 3"),
        ("B\n\n\nName: x\n\nB\n\n\nName: y\n\nB", ",x,y"),
        ("B\n\nTitle: x\n\n\nB\n\nTitle: y\n\n\nB", "x,y,"),
        ("B\n\n=====\n\nTitle: x\n\nB\n\n=====\n\nTitle: y\n\nB", ",x,y"),
        ("B\n\nSolution\nR\n\nTitle: x\n\nB\n\nTitle: y\n\nB", ",x,y"),
        ("B\n\nTitle: x\n\nSolution\nR\n\nB\n\nTitle: y\n\nB", "x,y,"),
        ("Title: Set\n\nB\nTitle: No 1\n\nB\nTitle: No 2\n\nB", "No 1,No 2,"),
        ("Title: Set\n\nB\n\nTitle: No 1\n\nB\n\nTitle: No 2\n\nB", "No 1,No 2,"),
        ("Title: No 7\n\nB\nTitle: No 8\n\nB\nTitle: No 9\n\nB", "No 7,No 8,No 9"),
        ("Title: x\nB\nTitle: y\nB\n\nB", "x,y,"),
        ("Collection: All\nTitle: First set\n\nB\n\nTitle: y\n\nB", "First set,y"),
        ("B\n\nx\n\n\nB\n\ny\n\n\nB\n\nz", "x,y,z"),
        ("B\n\nx\n\n\nB\n\ny\n\n\nB\n\nThe end", "x,y,"),
        ("Mine\n\n\nB\n\nx\n\n\nB\n\n\nB\n\nz", "x,,z"),
        ("Mine\n\nB\n\nNo 1\n\nB\n\nNo 2\n\nB\n\nNo 3", "No 1,No 2,No 3"),
        ("B\n\nNo 1\n\nB\n\nNo 2\n\nB", "No 1,No 2,"),
        ("B\n\nNo 2\n\nB\n\nNo 3\n\nB", ",No 2,No 3"),
        ("B\n\nRoom x\n\nB\n\nRoom y", "Room x,Room y"),
        ("B\n\nx\nAuthor: me\n\nB\n\ny\nAuthor: you", "x,y"),
        ("B\n\nx\n\nSolution\nR\n\nB\n\ny\n\nSolution\nR", "x,y"),
        ("x\n\nB\n\ny\n\nB\n\nThe end", "x,y"),
        ("; 0\n\n\nB\n\n; 1\n\n\nB\n\n; 2\n\n\nB", "0,1,2"),
        ("Room 101\n\nB\n\nx\n\nB\n\ny\n\nB", "Room 101,x,y"),
        ("Intro\n\nB\n\nx\n\nB\n\ny\n\nB", "Intro,x,y"),
        ("Title: x\n\nB\n\nTitle: y\n\nB\n\nB", "x,y,"),
    ] {
        assert_eq!(titles_and_doubt(layout), (titles.into(), false), "{layout}");
    }
}

#[test]
fn a_title_that_could_belong_to_either_board_gets_a_warning() {
    for layout in [
        "B\n\nTitle: x\n\nB\n\nTitle: y\n\nB",
        "B\nTitle: x\nB\nTitle: y\nB",
        "Title: Set\n\nB\nTitle: x\n\nB\nTitle: y\n\nB",
    ] {
        assert_eq!(titles_and_doubt(layout), ("x,y,".into(), true), "{layout}");
    }
}

#[test]
fn titles_stay_above_their_boards_with_a_warning_where_the_ends_of_the_file_raise_doubt() {
    for (layout, titles) in [
        ("Title: My levels\n\nB\n\nTitle: x\n\nB\n\nTitle: y\n\nB", "My levels,x,y"),
        ("Title: w\n\n\nB\n\nTitle: x\n\nB\n\nTitle: y\n\nB", "w,x,y"),
        ("Title: w\nCopyright: me\n\nB\n\nTitle: x\n\nB\n\nTitle: y\n\nB", "w,x,y"),
        ("Title: w\nAuthor: me\n\nB\n\nTitle: x\n\nB\n\nTitle: y\n\nB", "w,x,y"),
        ("Title: w\nMade for fun.\n\nB\n\nTitle: x\n\nB\n\nTitle: y\n\nB", "w,x,y"),
        ("B\n\nx\n\nB\n\ny\n\nB\n\nz", ",x,y"),
        ("B\n\nx\n\nB\n\ny\n\nB", ",x,y"),
        ("w\n\nB\n\nx\n\nB\n\ny\n\nB\n\nz", "w,x,y"),
        ("w\n\nB\nx\n\nB\ny\n\nB", "w,x,y"),
        ("Intro\n\nB\n\n1\n\nB\n\n2\n\nB", "Intro,1,2"),
    ] {
        assert_eq!(titles_and_doubt(layout), (titles.into(), true), "{layout}");
    }
}

#[test]
fn an_author_directly_under_a_board_stays_there_though_the_file_has_one_too() {
    let entries = read(&format!("Author: all\n\n{TINY}\nAuthor: x\n\n{TINY}\nAuthor: y\n\n{TINY}"));
    assert_eq!(Vec::from_iter(entries.into_iter().filter_map(|it| it.author)), ["x", "y", "all"]);
}
