//! Whether titles without a key name the board under them or the board above, where they do not
//! simply stand directly under it. Most files put them above.

use super::gap::Gap;
use super::note::{Key, Note, is_comment};
use super::side::{Side, by_numbers, by_places};
use super::titles;

/// The title that a gap would hold for the board above it.
#[derive(Clone, Copy)]
struct Title<'a> {
    /// The index of that board.
    index: usize,
    gap: &'a Gap<'a>,
    at: usize,
    text: &'a str,
}

impl<'a> Title<'a> {
    fn new(index: usize, gap: &'a Gap<'a>, at: Option<usize>) -> Option<Title<'a>> {
        let text = gap.plain(at?).filter(|text| !titles::is_unknown_key(text))?;
        // Prose introduces a board with a colon.
        (!text.ends_with(':')).then_some(Title { index, gap, at: at?, text })
    }

    fn number(&self) -> Option<usize> {
        titles::number(self.text)
    }

    /// Whether it is a comment, and whether it has a number. The titles of a file agree in both.
    fn form(&self) -> (bool, bool) {
        (is_comment(self.gap.lines[self.at].text), self.number().is_some())
    }

    fn has_notes(&self) -> bool {
        let is_own = |note: &Note| matches!(note, Note::Moves(_) | Note::Key(Key::Author, _));
        self.gap.notes[self.at..].iter().any(is_own)
    }

    fn first_word(&self) -> Option<&str> {
        self.text.split_once(' ').map(|(word, _)| word)
    }
}

/// The side, and whether the text after the last board is a title. `None` if the gaps do not hold
/// one title each.
pub(super) fn side(first: &Gap, middle: &[Gap], last: &Gap) -> Option<(Side, bool)> {
    let has_key = |gap: &Gap| gap.has(Key::Title) || gap.has(Key::Name);
    if has_key(last) || middle.iter().any(has_key) {
        return None;
    }
    let (mut found, mut others) = (Vec::new(), 0);
    for (index, gap) in (1..).zip(middle) {
        let at = titles::after(gap);
        let is_only = titles::last_above(gap).is_none_or(|above| Some(above) == at);
        match Title::new(index, gap, at).filter(|_| is_only) {
            Some(title) => found.push(title),
            None => others += usize::from(gap.notes.iter().any(|it| matches!(it, Note::Plain(_)))),
        }
    }
    if found.len() <= others {
        return None;
    }
    let has_form = |form| found.iter().any(|title| title.form() == form);
    let header = Title::new(0, first, titles::last_above(first));
    // A first title may have a number that the others lack, but a footer has one more often.
    let head = header.filter(|it| has_form(it.form()) || has_form((it.form().0, false)));
    let head = head.filter(|it| !titles::could_name_collection(it.text));
    let tail = Title::new(middle.len() + 1, last, titles::after(last));
    let tail = tail.filter(|it| has_form(it.form()) && !titles::could_be_footer(it.text));

    let numbers = || found.iter().filter_map(|title| Some((title.index, title.number()?)));
    let start = header.and_then(|header| header.number());
    if start.is_some() && numbers().any(|(index, number)| number.checked_sub(index) == start) {
        return None;
    }
    let by_place = by_places(found.iter().map(|title| (title.gap, title.at)));
    let by_number = by_numbers(numbers());
    // The last text is a title if it begins as the others do, or has notes as they have.
    let by_tail = tail.filter(|tail| {
        let is_alike = |title: &Title| title.first_word() == tail.first_word();
        (tail.first_word().is_some() && found.iter().all(is_alike) && !head.iter().any(is_alike))
            || (tail.has_notes()
                && found.iter().any(Title::has_notes)
                && !head.iter().any(Title::has_notes))
    });
    let above = |is_guess| Side { leads: true, is_guess };
    let side = match (head, tail) {
        (Some(_), _) if by_number == Some(true) => above(false),
        (Some(_), None) => above(by_place == Some(false)),
        (_, Some(_)) => {
            by_number.or(by_place).or(by_tail.map(|_| false)).map_or(above(true), Side::known)
        }
        (None, None) => match (by_place.or(by_number), header) {
            // A first level may be called `Intro`, and the next `1`. One gap shows no habit.
            (Some(false), Some(_)) if by_place.is_none() || found.len() == 1 => above(true),
            (Some(leads), _) => Side::known(leads),
            (None, _) => {
                above(found.len() == middle.len() && (header.is_none() || found.len() > 1))
            }
        },
    };
    Some((side, tail.is_some()))
}
