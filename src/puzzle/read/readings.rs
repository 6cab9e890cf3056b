//! Chooses among the readings of a whole text: as it stands, as the data of a program, and with
//! the code or markup around its rows taken off.

use super::builder::CollectionBuilder;
use super::source::{literals, salvage};
use super::{json, paste, slc, text};
use crate::puzzle::{Collection, Legend, LevelError};

pub(super) const SALVAGED: &str = "the board was taken out of the quoting or markup around it";

/// A larger text gets a second reading only on a clear sign, as each takes as long as the first.
const SMALL_BYTES: usize = 1 << 20;

/// What a reading accounts for. Of two, the greater is better.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    /// Playable boards with a closed wall.
    closed: usize,
    playable: usize,
    /// Boards in which every character has a meaning.
    explained: usize,
}

struct Reading {
    outcome: Result<Collection, LevelError>,
    score: Score,
    boards: usize,
    rows: usize,
    /// Boards of which not even the walls are known.
    unknown: usize,
    /// Blocks that could be such boards, and are named in warnings.
    doubts: usize,
    /// Whether code beside the boards seems to hold more rows.
    has_leftovers: bool,
    /// Whether the text is JSON or SLC.
    is_structured: bool,
}

impl Reading {
    fn new(builder: CollectionBuilder, added: Result<(), LevelError>) -> Reading {
        let (has_leftovers, doubts) = (builder.has_leftovers, builder.doubts);
        let drawn = || builder.boards.iter().map(|(board, _)| board);
        let explained = drawn().filter(|board| board.fault.is_none()).count();
        let rows = drawn().map(|board| board.corner.row + board.height).sum();
        let unknown = drawn().filter(|board| board.is_in_other_symbols).count();
        let outcome = added.and_then(|()| builder.finish());
        let entries = outcome.as_ref().map_or(&[][..], |collection| &collection.entries);
        let playable = || entries.iter().filter(|entry| entry.error.is_none());
        let score = Score {
            closed: playable().filter(|entry| !entry.is_open).count(),
            playable: playable().count(),
            explained: explained.min(entries.len()),
        };
        let boards = entries.len();
        Reading {
            boards,
            outcome,
            score,
            rows,
            unknown,
            doubts,
            has_leftovers,
            is_structured: false,
        }
    }

    fn doubtful(&self) -> usize {
        self.boards - self.score.closed
    }

    /// Whether to take `self` in place of `other`, which needs less guessing.
    fn beats(&self, other: &Reading) -> bool {
        let misread = |it: &Reading| it.doubtful().saturating_sub(it.unknown);
        let adds_doubt = other.score.playable > 0
            && self.doubtful() > other.doubtful()
            && misread(self) > misread(other);
        let drops_less =
            other.score.playable > 0 && self.boards + self.doubts > other.boards + other.doubts;
        let has_more_rows = other.has_leftovers && self.rows > other.rows;
        // Walls drawn with `%` are no comment marks.
        let open = |it: &Reading| it.score.playable - it.score.closed;
        let loses_walls =
            other.score.closed > 0 && self.unknown < other.unknown && open(self) > open(other);
        !adds_doubt
            && !loses_walls
            && (self.score > other.score
                || (self.score == other.score && (has_more_rows || drops_less)))
    }

    fn salvaged(mut self) -> Reading {
        let entries = self.outcome.iter_mut().flat_map(|collection| &mut collection.entries);
        for entry in entries.filter(|entry| !entry.warnings.iter().any(|it| it == SALVAGED)) {
            entry.warnings.push(SALVAGED.into());
        }
        self
    }
}

pub(super) fn best(text: &str, legend: Option<&Legend>) -> Result<Collection, LevelError> {
    let mut builder = CollectionBuilder::new(legend);
    builder.has_file_lines = true;
    let mut best = as_it_stands(text, builder);
    if !needs_second_reading(&best, text, legend) {
        return best.outcome;
    }
    let with_comments = best.score.playable == 0;
    // JSON with a slip in it is taken only if nothing about its boards is in doubt.
    let is_broken_json =
        matches!(best.outcome, Err(LevelError::Malformed { .. })) && text.contains('"');
    match as_literals(text, legend) {
        Err(error) if best.score.closed == 0 && !is_broken_json && best.has_leftovers => {
            return Err(error);
        }
        Ok(Some(data))
            if data.boards > 0 && !(is_broken_json && data.score.playable < data.boards) =>
        {
            let explains_more =
                (best.has_leftovers && data.doubtful() <= best.doubtful()) || best.outcome.is_err();
            if data.beats(&best) || (data.score == best.score && explains_more) {
                best = data.salvaged();
                best.has_leftovers = false;
            }
        }
        _ => {}
    }
    let is_settled = best.boards > 0 && best.doubtful() == 0 && !best.has_leftovers;
    if !is_broken_json
        && (!is_settled || text.len() <= SMALL_BYTES)
        && let Some(plain) = salvage::undress(text, legend, with_comments)
    {
        let mut builder = CollectionBuilder::new(legend);
        builder.is_document = plain.is_indented;
        let undressed = as_it_stands(&plain.text, builder);
        // Cutting a row at a stray character must not make an open board of a damaged one.
        let is_sound =
            undressed.score.closed > 0 || (best.has_leftovers && best.score.playable > 0);
        if is_sound && undressed.beats(&best) {
            best = undressed.salvaged();
        }
    }
    best.outcome
}

fn needs_second_reading(first: &Reading, text: &str, legend: Option<&Legend>) -> bool {
    let is_in_doubt = match &first.outcome {
        Ok(_) if first.is_structured => first.score.playable == 0,
        Ok(_) => first.doubtful() > 0,
        Err(LevelError::NoBoard | LevelError::OtherSymbols | LevelError::OneLine) => true,
        Err(LevelError::Malformed { format, .. }) => *format == "JSON",
        Err(_) => return false,
    };
    let could_hold_rows = || legend.is_some() || ["###", "'#'"].iter().any(|it| text.contains(it));
    let is_worth_it = || first.score.closed == 0 && !first.is_structured && could_hold_rows();
    // Another reading could only make a level of a title or a comment.
    let is_explained = || first.boards > 0 && legend.is_none() && text::is_plain_sok(text);
    first.has_leftovers
        || (is_in_doubt && (text.len() <= SMALL_BYTES || is_worth_it()) && !is_explained())
}

fn as_literals(text: &str, legend: Option<&Legend>) -> Result<Option<Reading>, LevelError> {
    let Some(json) = literals::to_json(&paste::tidy(text))? else { return Ok(None) };
    let mut builder = CollectionBuilder::new(legend);
    builder.is_code = true;
    match json::read(&json, &mut builder) {
        Err(error) if error.is_too_large() => Err(error),
        added => Ok(Some(Reading::new(builder, added))),
    }
}

fn as_it_stands(text: &str, mut builder: CollectionBuilder) -> Reading {
    let structured = |builder, added| Reading {
        is_structured: true,
        has_leftovers: false,
        ..Reading::new(builder, added)
    };
    let start = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    if start.is_empty() {
        return Reading::new(builder, Err(LevelError::Empty));
    }
    let start = paste::document(start);
    if start.starts_with('<') && slc::is_slc(start) {
        let added = slc::read(start, &mut builder);
        return structured(builder, added);
    }
    let mut not_json = None;
    if start.starts_with(['{', '[', '"']) {
        let mut json = CollectionBuilder::new(builder.drafter.legend);
        match json::read(start, &mut json) {
            Err(error) if error.is_too_large() => return structured(json, Err(error)),
            Ok(()) if !json.boards.is_empty() => return structured(json, Ok(())),
            // A text may begin with a bracket too, as in `[Level 1]`.
            outcome => not_json = outcome.err().filter(|_| !start.starts_with('"')),
        }
    }
    // What was skipped as a `# ` comment may be rows.
    let has_rows = || text.trim().contains('\n') && text::is_plain_sok(text);
    if not_json.is_none() && paste::has_lost_line_breaks(start) && !has_rows() {
        return Reading::new(builder, Err(LevelError::OneLine));
    }
    let added = text::read(text, &mut builder).and_then(|header| {
        builder.header = header;
        let has_player = builder.boards.iter().any(|(board, _)| board.players() > 0);
        match not_json {
            Some(error) if !has_player => Err(error),
            None if builder.boards.is_empty() && start.starts_with("<?xml") => {
                Err(LevelError::NotText("XML of another kind than SLC"))
            }
            _ => Ok(()),
        }
    });
    Reading::new(builder, added)
}
