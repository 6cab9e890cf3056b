//! Reads the text around boards: titles, authors, comments and saved games.

mod bare;
mod gap;
mod note;
mod side;
mod style;
mod titles;

use std::ops::Range;

pub(super) use self::gap::{Gap, leading_keys};
use self::note::{Key, Note, unmarked, unquoted};
pub(in crate::puzzle) use self::note::{announces_game, is_minor_key, is_prose};
pub(super) use self::note::{heading, is_comment, is_moves, is_plain_note, is_sok_note};
use self::style::{Guess, Style};
use super::builder::{Notes, name, other_game};
use super::line::Line;
use crate::puzzle::SavedGame;
use crate::puzzle::limits::MAX_SAVED_GAMES;

/// The notes of the file, and those of each board. There is one more gap than there are boards.
pub(super) fn read(gaps: &[Gap]) -> (Notes, Vec<Notes>) {
    let last = gaps.len() - 1;
    let style = Style::of(gaps);
    // The file's own notes come first, then each board's.
    let mut all: Vec<Notes> = gaps.iter().map(|_| Notes::default()).collect();
    for (at, gap) in gaps.iter().enumerate() {
        let end = gap.notes.len();
        let own = if at == last { end } else { style.start_of_heading(gap, at == 0) };
        let title = |line: Option<usize>| name(unquoted(gap.plain(line?)?));
        let under = (at > 0).then(|| style.title_under(gap, at)).flatten();
        let is_close = gap.touches_next && gap.last_paragraph.is_some() && at > 0;
        let above = (at < last && (!style.titles_follow || is_close))
            .then(|| titles::above(gap, own, style.other_keys_lead()))
            .flatten()
            .filter(|&line| Some(line) != under);

        all[at].title = all[at].title.take().or(title(under));
        // A footer does not replace the author that stands above the last board.
        let has_footer = at == last && gap.last_key(Key::Author) >= Some(gap.under);
        let author = all[at].author.take_if(|_| has_footer);
        apply_keys(&gap.notes[..own], &mut all[at], at == 0);
        all[at].author = author.or(all[at].author.take());
        if at > 0 {
            all[at].saved_games.extend(saved_games(&gap.notes[..own], gap.lines));
        }
        // A comment goes with the title in whose paragraph it stands.
        let paragraph =
            above.filter(|&line| at > 0 && line >= gap.under).map(|line| gap.paragraph_of(line));
        let split = paragraph.map_or(own, |start| start.min(own));
        add_comment(gap, 0..split, [under, above], &mut all[at].comment);
        if at < last {
            let next = &mut all[at + 1];
            next.title = title(above);
            apply_keys(&gap.notes[own..], next, false);
            add_comment(gap, split..end, [under, above], &mut next.comment);
            if above == Some(own) {
                next.saved_games = saved_games(&gap.notes[own..], &gap.lines[own..]);
            }
        }
    }
    if let Some(Guess { key, leads }) = style.guess {
        let has_title = |gap: &Gap| key.map_or(titles::after(gap).is_some(), |key| gap.has(key));
        let side = if leads { "under" } else { "above" };
        for at in (1..last).filter(|&at| has_title(&gaps[at])) {
            all[at..=at + 1].iter_mut().for_each(|notes| notes.guessed_side = Some(side));
        }
    }
    let boards = all.split_off(1);
    (all.pop().unwrap_or_default(), boards)
}

/// Adds the lines that say something and are kept in no other way.
fn add_comment(gap: &Gap, lines: Range<usize>, titles: [Option<usize>; 2], comment: &mut String) {
    for at in lines.filter(|&at| !titles.contains(&Some(at))) {
        let line = &gap.lines[at];
        let text = match gap.notes[at] {
            // It is the title of a saved game.
            Note::Plain(_) if matches!(gap.notes.get(at + 1), Some(Note::Moves(_))) => continue,
            Note::Key(Key::Game, game) if other_game(game).is_some() => continue,
            Note::Plain(text) | Note::Key(Key::Comment, text) => text,
            Note::Key(Key::Other | Key::Game, _) => unmarked(line.text),
            Note::Remark => match note::note(line) {
                Note::Key(Key::Comment | Key::CommentEnd, text) => text,
                _ => line.text,
            },
            Note::Nothing
                if line.text.starts_with("::") && line.text.contains(char::is_alphanumeric) =>
            {
                line.text
            }
            _ => continue,
        };
        if !text.is_empty() {
            comment.extend([text, "\n"]);
        }
    }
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
