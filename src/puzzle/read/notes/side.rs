//! Whether `Title:` lines name the board under them or the board above. Where a level at either
//! end of a file has no title, the order of the lines alone does not tell.

use std::cmp::Ordering;

use super::gap::Gap;
use super::note::{Key, Note};
use super::titles;

#[derive(Clone, Copy)]
pub(super) struct Side {
    pub leads: bool,
    /// Whether the other side is as likely.
    pub is_guess: bool,
}

/// `None` if the file has no such key between two boards, or has one after the last.
pub(super) fn of(key: Key, first: &Gap, middle: &[Gap], last: &Gap) -> Option<Side> {
    // Each comes with the index of the board above.
    let found = || (1..).zip(middle).filter_map(|(n, gap)| Some((n, gap, gap.last_key(key)?)));
    found().next().filter(|_| !last.has(key))?;
    let by_place = majority(found().map(|(_, gap, at)| is_closer_to_next(gap, at)));
    let numbers = || found().filter_map(|(index, gap, at)| Some((index, number(gap, at)?)));
    let by_number = || {
        let is_ahead = |(index, number): (usize, usize)| number.checked_sub(index);
        majority(numbers().map(|it| is_ahead(it).filter(|&by| by < 2).map(|by| by == 1)))
    };
    let known = |leads| Side { leads, is_guess: false };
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
        None => known(true),
        Some(false) => Side { leads: false, is_guess: found().count() == middle.len() },
    })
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
    // A saved game ends a level's notes, and so does a ruler.
    let distance = |notes: &[Note], blanks: u8| {
        let has_moves = notes.iter().any(|note| matches!(note, Note::Moves(_)));
        (has_moves, notes.contains(&Note::Nothing), blanks)
    };
    let (before, after) = gap.notes.split_at(at);
    let blanks_after = gap.lines[at + 1..].iter().map(|line| line.gap).chain([gap.blanks_after]);
    let blanks_before = gap.lines[..=at].iter().map(|line| line.gap).max().unwrap_or(0);
    match distance(after, blanks_after.max().unwrap_or(0)).cmp(&distance(before, blanks_before)) {
        Ordering::Equal => None,
        order => Some(order.is_lt()),
    }
}

/// Whether authors stand in the paragraphs of the titles.
pub(super) fn is_with_author(key: Key, middle: &[Gap]) -> bool {
    let paragraph = |gap: &Gap, key| gap.last_key(key).map(|at| gap.paragraph_of(at));
    let votes = middle.iter().map(|gap| Some(paragraph(gap, key)? == paragraph(gap, Key::Author)?));
    majority(votes) == Some(true)
}
