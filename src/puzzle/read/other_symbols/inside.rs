//! Whether what a wall or a frame holds is a level, or lettering.

use super::lettering::{has_name, has_pieces, has_word, is_drawing};
use super::shape::{KINDS, are_moves, squares};
use super::tally::Tally;

/// More different symbols than this are not even numbered boxes and goals.
const MOST_PIECES: usize = 24;

/// What a run of lines is, the least like a board first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::puzzle::read) enum Verdict {
    Text,
    /// It reads as lettering or a drawing, but its symbols could make a level.
    Doubtful,
    Board,
}

/// What stands around an [`Inside`].
#[derive(Clone, Copy)]
pub(super) struct Surround {
    /// Whether it is drawn with strokes or comment marks, as text is often framed.
    pub is_frame: bool,
    /// Whether it has spaces between its cells, so that they are no padding.
    pub is_spaced: bool,
    /// The rows of the whole.
    pub height: usize,
}

/// What the insides of `rows` are, within a `wall` of those symbols.
pub(super) fn judge<'a>(
    rows: impl Iterator<Item = &'a str>,
    is_piece: impl Fn(&char) -> bool,
    wall: &[char],
    around: Surround,
) -> Verdict {
    let texts = Vec::from_iter(rows.filter(|row| squares(row).any(|it| is_piece(&it))));
    let mut pieces = Tally::new(MOST_PIECES);
    if pieces.add_all(texts.iter().flat_map(|text| squares(text)).filter(&is_piece)).is_none()
        || (are_moves(wall) && are_moves(&pieces.kinds))
    {
        return Verdict::Text;
    }
    Inside { texts, counts: pieces.counts(), pieces: pieces.kinds }.verdict(around)
}

struct Inside<'a> {
    /// What stands between the sides of each row that is not empty.
    texts: Vec<&'a str>,
    pieces: Vec<char>,
    /// How often each piece occurs, the rarest first.
    counts: Vec<usize>,
}

fn is_padded(text: &str) -> bool {
    text.starts_with(' ') && text.ends_with(' ')
}

impl Inside<'_> {
    fn verdict(&self, around: Surround) -> Verdict {
        // The player occurs once, though a larger board is told without one.
        let singles = self.counts.iter().filter(|&&count| count == 1).count();
        let kinds = self.pieces.len();
        let is_lettering = self.any(has_name)
            || (!around.is_spaced && self.is_banner())
            // Besides the player, a board may have just one box, one goal and one box on a goal.
            || (around.is_frame && (singles > 4 || self.is_text_in_frame()));
        let could_be_level = match kinds {
            0 | 1 => false,
            2 if singles == 0 => !is_lettering || self.has_only_boxes_and_goals(),
            _ if kinds > KINDS + usize::from(!around.is_frame) => {
                let is_prose = self.any(has_name)
                    || (self.any(has_word) && !self.any(|it| !it.starts_with(' ')));
                !around.is_frame && self.texts.len() > 1 && !is_prose
            }
            _ if is_lettering => self.has_counts_of_level(around) && !self.is_caption(),
            _ if singles > 0 || around.height > 3 => return Verdict::Board,
            _ => true,
        };
        if could_be_level { Verdict::Doubtful } else { Verdict::Text }
    }

    fn any(&self, test: fn(&str) -> bool) -> bool {
        self.texts.iter().any(|text| test(text))
    }

    /// Words that are set off from the wall by spaces.
    fn is_banner(&self) -> bool {
        let is_word = |word: &str| word.chars().filter(|it| it.is_alphabetic()).count() >= 4;
        // One row of three pieces, unless it spells something as `E N D` does.
        let is_row = |text: &str| {
            let is_apart = text.split_whitespace().all(|word| squares(word).nth(1).is_none());
            self.pieces.len() >= 3
                && (!text.contains(char::is_alphanumeric)
                    || (is_apart && !text.contains(['A', 'E', 'I', 'U', 'a', 'e', 'i', 'u'])))
        };
        self.texts.iter().all(|text| is_padded(text) && !text.contains('@'))
            && match self.texts[..] {
                [text] => !is_row(text),
                _ => self.texts.iter().any(|text| text.split(' ').any(is_word)),
            }
    }

    /// Words, numbers or a drawing.
    fn is_text_in_frame(&self) -> bool {
        let is_numbers = |text: &&str| {
            is_padded(text)
                && !text.contains(char::is_alphabetic)
                && text.split(' ').any(|word| word.bytes().filter(u8::is_ascii_digit).count() > 1)
                && text.split_whitespace().count() > 1
        };
        let is_prose = |text: &&str| has_word(text) || is_padded(text);
        !has_pieces(&self.pieces)
            || self.texts.iter().all(is_numbers)
            || (self.texts.iter().all(is_prose) && self.any(has_word))
    }

    /// Text beyond doubt: `Easy` among spaces, `No 12`, or a short number.
    fn is_caption(&self) -> bool {
        let is_numbered = |text: &str| {
            let text = text.trim();
            text.starts_with(char::is_alphabetic) && text.ends_with(|it: char| it.is_ascii_digit())
        };
        self.any(|text| has_name(text) && text.contains(' '))
            || matches!(self.texts[..], [text] if is_padded(text) && is_numbered(text))
            || (self.pieces.len() == 2 && self.pieces.iter().any(|it| it.is_alphanumeric()))
    }

    /// As many of one piece as of the other, and they are no number and no ornament.
    fn has_only_boxes_and_goals(&self) -> bool {
        self.counts[0] == self.counts[1]
            && self.pieces.iter().any(|&it| !it.is_ascii_digit() && !is_drawing(it))
    }

    /// One player, as many boxes as goals, and no symbol that is left without a meaning.
    fn has_counts_of_level(&self, around: Surround) -> bool {
        let [1, others @ ..] = &self.counts[..] else { return false };
        let has_floor_symbol = around.is_spaced || !self.any(|text| text.contains(' '));
        // Boxes, goals and boxes on goals. A frame may have walls in it too.
        let most = 3 + usize::from(has_floor_symbol) + usize::from(around.is_frame);
        // The player may stand on a goal.
        let are_paired = others.len() == 1 || others.windows(2).any(|it| it[1] - it[0] <= 1);
        others.len() <= most && are_paired
    }
}
