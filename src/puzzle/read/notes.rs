//! Reads the text around boards: titles, authors, comments and saved games.

use super::builder::{Notes, name, other_game};
use super::line::Line;
use super::note::{Key, Note, is_moves, note, unquoted};
use crate::puzzle::SavedGame;
use crate::puzzle::limits::MAX_SAVED_GAMES;

/// The lines between two boards, or between a board and an end of the file.
#[derive(Clone, Copy)]
pub(super) struct Gap<'a> {
    pub lines: &'a [Line<'a>],
    /// Whether its last line stands directly above a board.
    pub touches_next: bool,
}

/// What each line of a gap is.
fn notes_in<'a>(gap: Gap<'a>, is_last: bool) -> Vec<Note<'a>> {
    let mut notes: Vec<Note> = gap.lines.iter().map(note).collect();
    let mut opened = None;
    for at in 0..notes.len() {
        match notes[at] {
            Note::Key(Key::Comment, _) => opened = opened.or(Some(at)),
            Note::Key(Key::CommentEnd, _) => {
                notes[opened.take().unwrap_or(at)..=at].fill(Note::Remark);
            }
            _ => {}
        }
    }
    // A short title such as `R2D2` reads as moves, but nothing announces it as a game.
    if let Some((last, before)) = notes.split_last_mut()
        && let Note::Moves(text) = *last
        && !is_last
        && text.len() <= 12
        && !before.last().is_some_and(|above| match above {
            Note::Moves(_) => gap.lines[before.len()].gap == 0,
            Note::Key(key, value) => *key == Key::Solution && value.is_empty(),
            Note::Plain(text) => announces_game(text),
            _ => false,
        })
    {
        *last = Note::Plain(text);
    }
    notes
}

fn announces_game(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    ["solution", "save", "snapshot", "moves"].iter().any(|word| text.contains(word))
}

/// The notes of the file, and those of each board. There is one more gap than there are boards.
pub(super) fn read(gaps: &[Gap]) -> (Notes, Vec<Notes>) {
    let last = gaps.len() - 1;
    let notes: Vec<_> = gaps.iter().enumerate().map(|(at, &g)| notes_in(g, at == last)).collect();
    let has =
        |gap: &[Note], key| gap.iter().any(|note| matches!(note, Note::Key(k, _) if *k == key));
    // Most files put `Title:` after the board. Some put it before: then none follows the last.
    let leads = |key| !has(&notes[last], key) && notes[..last].iter().all(|gap| has(gap, key));
    let leading: Vec<Key> =
        [Key::Title, Key::Name, Key::Author].into_iter().filter(|&k| leads(k)).collect();
    let titles_follow = last > 1 && titles_follow(gaps, &notes);

    // The file's own notes come first, then each board's.
    let mut all: Vec<Notes> = gaps.iter().map(|_| Notes::default()).collect();
    for (at, (gap, notes)) in gaps.iter().zip(&notes).enumerate() {
        let own = if at == last { notes.len() } else { start_of_heading(gap, notes, &leading, at) };
        let (after, heading) = notes.split_at(own);
        apply_keys(after, &mut all[at], at == 0);
        if at > 0 {
            all[at].saved_games = saved_games(after, gap.lines);
        }
        if let Some(Note::Plain(title)) = after.first().filter(|_| titles_follow && at > 0) {
            all[at].title = all[at].title.take().or(name(unquoted(title)));
        }
        if at < last {
            let title = title_line(notes, own).filter(|_| !titles_follow);
            all[at + 1].title = title.and_then(|title| name(unquoted(title)));
            apply_keys(heading, &mut all[at + 1], false);
        }
    }
    let boards = all.split_off(1);
    (all.pop().unwrap_or_default(), boards)
}

/// Whether every board has one paragraph directly beneath it, and no title above.
fn titles_follow(gaps: &[Gap], notes: &[Vec<Note>]) -> bool {
    !gaps[0].touches_next
        && gaps.iter().zip(notes).skip(1).all(|(gap, notes)| {
            matches!(notes.first(), Some(Note::Plain(text)) if !announces_game(text))
                && !gap.touches_next
                && gap.lines.iter().all(|line| line.gap == 0)
        })
}

/// Where the lines that introduce the next board begin.
fn start_of_heading(gap: &Gap, notes: &[Note], leading: &[Key], boards_before: usize) -> usize {
    let last_of = |key: &Key| notes.iter().rposition(|n| matches!(n, Note::Key(k, _) if k == key));
    let paragraph = gap.lines.iter().rposition(|line| line.gap > 0);
    let paragraph = paragraph.or((boards_before == 0).then_some(0)).filter(|_| gap.touches_next);
    let start = leading.iter().filter_map(last_of).chain(paragraph).min().unwrap_or(notes.len());
    let moves = notes.iter().rposition(|note| matches!(note, Note::Moves(_)));
    moves.map_or(start, |moves| start.max(moves + 1))
}

/// The last line of plain text, unless the notes of the board before come after it.
fn title_line<'a>(notes: &[Note<'a>], heading: usize) -> Option<&'a str> {
    for (at, note) in notes.iter().enumerate().rev() {
        match note {
            Note::Plain(text) => return Some(text),
            Note::Nothing => {}
            _ if at >= heading => {}
            _ => break,
        }
    }
    None
}

fn apply_keys(lines: &[Note], notes: &mut Notes, is_header: bool) {
    let has_moves = lines.iter().any(|line| matches!(line, Note::Moves(_)));
    // Backward, so that the first of two wins: a later one belongs to a saved game.
    for line in lines.iter().rev() {
        let Note::Key(key, value) = *line else { continue };
        let field = match key {
            Key::Title => &mut notes.title,
            Key::Name if !has_moves => &mut notes.title,
            Key::Collection if is_header => &mut notes.title,
            Key::Author => &mut notes.author,
            Key::Game => {
                notes.other_game = other_game(value);
                continue;
            }
            _ => continue,
        };
        *field = name(value).or(field.take());
    }
}

fn saved_games(notes: &[Note], lines: &[Line]) -> Vec<SavedGame> {
    let mut games: Vec<SavedGame> = Vec::new();
    let (mut title, mut is_open) = (None, false);
    for (note, line) in notes.iter().zip(lines) {
        let (heading, moves) = match *note {
            Note::Moves(moves) => (title.take(), moves),
            Note::Key(Key::Solution, moves) if is_moves(moves) => (Some("Solution"), moves),
            other => {
                is_open = false;
                title = match other {
                    Note::Plain(text) => Some(text.trim_end_matches(':')),
                    Note::Key(Key::Solution, _) => Some("Solution"),
                    _ => None,
                };
                continue;
            }
        };
        if !is_open || line.gap > 0 || heading.is_some() {
            if games.len() == MAX_SAVED_GAMES {
                break;
            }
            games.push(SavedGame { title: heading.and_then(name), moves: String::new() });
        }
        is_open = true;
        games.last_mut().into_iter().for_each(|game| game.moves.extend(moves.split(' ')));
    }
    games
}
