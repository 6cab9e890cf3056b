//! Where a file puts its titles and keys: above its boards or under them. The whole file decides,
//! so that a level without a title does not take its neighbour's.

use super::gap::Gap;
use super::note::{Key, Note, is_comment};
use super::{bare, side, titles};

#[derive(Clone, Copy)]
pub(super) struct Guess {
    /// The key of the titles, unless they are bare.
    pub key: Option<Key>,
    pub leads: bool,
}

pub(super) struct Style {
    /// The keys that stand before their board. Most files put them after it.
    leading: Vec<Key>,
    /// Where titles were taken to stand, if they may as well stand on the other side.
    pub guess: Option<Guess>,
    /// Whether a bare title stands under its board.
    pub titles_follow: bool,
    /// How many gaps, from the first on, may hold such a title after a blank line.
    gaps_with_titles_apart: usize,
    /// Whether a paragraph of a title and keys belongs to the board below, despite a blank line.
    has_headings: bool,
    /// The same for the first board, where that paragraph could be about the whole file.
    first_has_heading: bool,
}

impl Style {
    /// There is one more gap than there are boards.
    pub fn of(gaps: &[Gap]) -> Style {
        let mut style = Style {
            leading: Vec::new(),
            guess: None,
            gaps_with_titles_apart: 0,
            titles_follow: false,
            has_headings: false,
            first_has_heading: false,
        };
        let [first, middle @ .., last] = gaps else { return style };
        let keys = [Key::Title, Key::Name, Key::Author, Key::Other];
        style.leading.extend(keys.into_iter().filter(|&key| leads(key, first, middle, last)));
        let key =
            if gaps[1..].iter().any(|gap| gap.has(Key::Title)) { Key::Title } else { Key::Name };
        let side = side::of(key, first, middle, last);
        if let Some(side) = side {
            let has_author = side::is_with_author(key, middle);
            let moved = if has_author { &[key, Key::Author][..] } else { &[key] };
            style.leading.retain(|key| !moved.contains(key));
            style.leading.extend(moved.iter().filter(|_| side.leads));
        }
        style.titles_follow = !middle.is_empty() && titles_follow(first, middle, last);
        let bare = if style.titles_follow { None } else { bare::side(first, middle, last) };
        if let Some((_, ends_with_title)) = bare.filter(|(side, _)| !side.leads) {
            style.titles_follow = true;
            style.gaps_with_titles_apart = gaps.len() - usize::from(!ends_with_title);
            style.leading.clear();
        }

        let has_keys = |gap: &Gap| {
            let is_key = |note: &Note| matches!(note, Note::Key(..) | Note::Remark);
            gap.titled_paragraph().is_some_and(|notes| notes.iter().any(is_key))
        };
        let titled = middle.iter().filter(|gap| gap.titled_paragraph().is_some()).count();
        let is_first_titled = first.titled_paragraph().is_some();
        style.has_headings = !style.titles_follow
            && !last.has(Key::Title)
            && (is_first_titled || 2 * titled > middle.len())
            && (has_keys(first) || !has_keys(last));
        style.first_has_heading = titled == middle.len() || middle.iter().any(has_keys);
        let keyed =
            side.filter(|_| !style.has_headings || titled == 0).map(|side| (side, Some(key)));
        let guessed = keyed.or(bare.map(|(side, _)| (side, None))).filter(|(it, _)| it.is_guess);
        style.guess = guessed.map(|(side, key)| Guess { key, leads: side.leads });
        style
    }

    /// Whether keys such as `Difficulty:` stand between a title and its board.
    pub fn other_keys_lead(&self) -> bool {
        self.leading.contains(&Key::Other)
    }

    /// The line with the bare title of the board above, whose index is `index`.
    pub fn title_under(&self, gap: &Gap, index: usize) -> Option<usize> {
        let is_numbered = || gap.plain(0).and_then(titles::number) == Some(index);
        match self.titles_follow {
            true if index < self.gaps_with_titles_apart => titles::after(gap),
            true => titles::under(gap).or_else(|| is_numbered().then_some(0)),
            false => None,
        }
    }

    /// Where the lines that introduce the next board begin.
    pub fn start_of_heading(&self, gap: &Gap, is_first: bool) -> usize {
        let keys = self.leading.iter().filter(|&&key| key != Key::Other);
        let keys = keys.filter_map(|&key| gap.last_key(key));
        let keys =
            keys.map(|at| if is_first || at < gap.under { at } else { gap.paragraph_of(at) });
        let is_heading = self.has_headings
            && (!is_first || self.first_has_heading)
            && gap.titled_paragraph().is_some();
        let paragraph = gap.last_paragraph.filter(|_| gap.touches_next || is_heading);
        let start = keys.chain(paragraph).min().unwrap_or(gap.notes.len());
        let moves = gap.notes.iter().rposition(|note| matches!(note, Note::Moves(_)));
        moves.map_or(start, |moves| start.max(moves + 1))
    }
}

/// A key that leads stands before the first board, and not after the last.
fn leads(key: Key, first: &Gap, middle: &[Gap], last: &Gap) -> bool {
    if !first.has(key) || last.has(key) {
        return false;
    }
    let found = || middle.iter().filter_map(|gap| Some((gap, gap.last_key(key)?)));
    let is_under = |(gap, at): (&Gap, usize)| at < gap.under && !gap.touches_next;
    if key == Key::Author && found().any(is_under) {
        return false;
    } else if key != Key::Other && found().count() == middle.len() {
        return true;
    }
    // Some boards lack it, so each of the others must be clear of the board above.
    let is_clear = |(gap, at): (&Gap, usize)| {
        let later = gap.last_paragraph.filter(|&start| start > at && key != Key::Title);
        at >= gap.under
            && !gap.notes[at..].iter().any(|note| matches!(note, Note::Moves(_)))
            && later.is_none_or(|start| gap.plain(start).is_none())
    };
    !last.has(Key::Title) && found().next().is_some() && found().all(is_clear)
}

fn titles_follow(first: &Gap, middle: &[Gap], last: &Gap) -> bool {
    let header = titles::last_above(first);
    let (mut unders, mut aboves) = (0, 0);
    for gap in middle {
        let (under, above) = (titles::under(gap), titles::last_above(gap));
        let is_key = under.and_then(|at| gap.plain(at)).is_some_and(titles::is_unknown_key);
        if gap.touches_next && under == above {
            // The line is as close to one board as to the other.
        } else if above.is_some_and(|at| at >= gap.under || gap.touches_next) {
            aboves += 1;
        } else if under.is_some() && !(is_key && header.is_some()) {
            unders += 1;
        }
    }
    let ends_with_title = titles::under(last).is_some();
    if header.is_none() && unders >= aboves && (ends_with_title || unders > 0) {
        return true;
    }
    // Where the lines could go either way, numbers in them tell.
    let number = |gap: &Gap, at: Option<usize>| titles::number(gap.plain(at?)?);
    if header.is_none()
        && number(&middle[0], Some(0)) == Some(1)
        && number(last, Some(0)) == Some(middle.len() + 1)
    {
        return true;
    }
    let Some((index, gap, at)) =
        (1..).zip(middle).find_map(|(index, gap)| Some((index, gap, titles::under(gap)?)))
    else {
        return false;
    };
    let is_numbered_above =
        number(first, header) == Some(1) && number(gap, Some(at)) == Some(index + 1);
    let is_header_apart = header
        .is_none_or(|line| is_comment(first.lines[line].text) != is_comment(gap.lines[at].text));
    unders > aboves
        && !is_numbered_above
        && (ends_with_title || is_header_apart || number(gap, Some(at)) == Some(index))
}
