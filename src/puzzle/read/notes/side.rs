//! Whether `Title:` lines name the board under them or the board above. Where a level at either
//! end of a file has no title, the order of the lines alone does not tell.

use std::cmp::Ordering;

use super::gap::Gap;
use super::note::{Key, Note, is_about_file};
use super::titles;

#[derive(Clone, Copy)]
pub(super) struct Side {
    pub leads: bool,
    /// Whether the other side is as likely.
    pub is_guess: bool,
}

impl Side {
    pub fn known(leads: bool) -> Side {
        Side { leads, is_guess: false }
    }
}

/// `None` if the file has no such key between two boards, or has one after the last.
pub(super) fn of(key: Key, first: &Gap, middle: &[Gap], last: &Gap) -> Option<Side> {
    // Each comes with the index of the board above.
    let found = || (1..).zip(middle).filter_map(|(n, gap)| Some((n, gap, gap.last_key(key)?)));
    found().next().filter(|_| !last.has(key))?;
    let places = Vec::from_iter(found().map(|(_, gap, at)| (gap, at)));
    let by_place = by_places(places.iter().copied());
    let numbers = || found().filter_map(|(index, gap, at)| Some((index, number(gap, at)?)));
    let by_number = || by_numbers(numbers());
    let known = Side::known;
    let Some(head) = first.last_key(key) else {
        let leads = by_place.or_else(by_number);
        return Some(leads.map_or(Side { leads: false, is_guess: true }, known));
    };
    // The one before the first board names either that board or the file.
    let counts_on = |start| numbers().any(|(index, it)| it.checked_sub(index) == Some(start));
    let touches = first.touches_next && first.last_paragraph <= Some(head);
    Some(match by_place {
        _ if number(first, head).is_some_and(counts_on) => known(true),
        Some(true) => known(true),
        None if touches => known(true),
        _ if by_number() == Some(false) => known(false),
        None => {
            let is_guess = by_number().is_none() && is_unlike_rest(first, head, &places);
            Side { leads: true, is_guess }
        }
        Some(false) => Side { leads: false, is_guess: found().count() == middle.len() },
    })
}

/// Whether the title on line `head` of the first gap has signs of naming the file, which the `rest`
/// lack: a word such as `Collection`, more space under it, prose, or other keys.
fn is_unlike_rest(first: &Gap, head: usize, rest: &[(&Gap, usize)]) -> bool {
    let signs = |gap: &Gap, at: usize| {
        let has_word =
            matches!(gap.notes[at], Note::Key(_, it) if titles::could_name_collection(it));
        let has_keys = gap.lines[at..].iter().any(|line| is_about_file(line.text));
        let has_prose = gap.notes[at..].iter().any(|note| matches!(note, Note::Plain(_)));
        let (_, has_ruler, blanks) = distance_to_next(gap, at);
        // One other title shows no habit of having an author.
        let has_author = gap.has(Key::Author) && rest.len() > 1;
        ([has_word, has_keys, has_prose, has_ruler, has_author, !has_author], blanks)
    };
    // A file does not name itself twice.
    let is_named = |note: &Note| matches!(note, Note::Key(Key::Collection | Key::Title, _));
    let (own, blanks) = signs(first, head);
    let others = Vec::from_iter(rest.iter().map(|&(gap, at)| signs(gap, at)));
    !first.notes[..head].iter().any(is_named)
        && (others.iter().all(|other| other.1 < blanks)
            || (0..own.len()).any(|sign| own[sign] && others.iter().all(|other| !other.0[sign])))
}

/// Whether titles lead, as their places in their gaps have it.
pub(super) fn by_places<'a>(titles: impl Iterator<Item = (&'a Gap<'a>, usize)>) -> Option<bool> {
    majority(titles.map(|(gap, at)| is_closer_to_next(gap, at)))
}

/// Whether titles lead, given the index of the board above each and the number in it.
pub(super) fn by_numbers(titles: impl Iterator<Item = (usize, usize)>) -> Option<bool> {
    let ahead = titles.map(|(index, number)| number.checked_sub(index));
    majority(ahead.map(|by| by.filter(|&by| by < 2).map(|by| by == 1)))
}

fn majority(votes: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let lead: isize = votes.flatten().map(|leads| if leads { 1 } else { -1 }).sum();
    (lead != 0).then_some(lead > 0)
}

fn number(gap: &Gap, at: usize) -> Option<usize> {
    let Note::Key(_, title) = gap.notes[at] else { return None };
    titles::number(title)
}

/// Whether less parts line `at` from the next board than from the one above. `None` if neither.
fn is_closer_to_next(gap: &Gap, at: usize) -> Option<bool> {
    let touches_next = gap.touches_next && gap.last_paragraph <= Some(at);
    if touches_next != (at < gap.under) {
        return Some(touches_next);
    }
    let blanks_before = gap.lines[..=at].iter().map(|line| line.gap).max().unwrap_or(0);
    match distance_to_next(gap, at).cmp(&distance(&gap.notes[..at], blanks_before)) {
        Ordering::Equal => None,
        order => Some(order.is_lt()),
    }
}

/// A saved game ends a level's notes, and so does a ruler. Blank lines count for less.
fn distance(notes: &[Note], blanks: u8) -> (bool, bool, u8) {
    let has_moves = notes.iter().any(|note| matches!(note, Note::Moves(_)));
    (has_moves, notes.contains(&Note::Nothing), blanks)
}

fn distance_to_next(gap: &Gap, at: usize) -> (bool, bool, u8) {
    let blanks = gap.lines[at + 1..].iter().map(|line| line.gap).fold(gap.blanks_after, u8::max);
    distance(&gap.notes[at..], blanks)
}

/// Whether authors stand in the paragraphs of the titles.
pub(super) fn is_with_author(key: Key, middle: &[Gap]) -> bool {
    let paragraph = |gap: &Gap, key| gap.last_key(key).map(|at| gap.paragraph_of(at));
    let votes = middle.iter().map(|gap| Some(paragraph(gap, key)? == paragraph(gap, Key::Author)?));
    majority(votes) == Some(true)
}
