//! Draws boards from their rows, and settles their layout and what their tabs stand for.

use super::board::{Board, MAX_PADDED_SIDE};
use super::canvas::Canvas;
use super::evidence::{self, Candidate};
use super::{cells, layout, line};
use crate::puzzle::limits::MAX_SQUARES;
use crate::puzzle::{Legend, LevelError, Square, counted};

/// A board is drawn more than once where its extent, its layout or the width of its tabs is in doubt.
const MAX_WORK: usize = 8 * MAX_SQUARES;

/// Draws the boards of one file, and bounds the work that they take together.
pub(super) struct Drafter<'a> {
    pub legend: Option<&'a Legend>,
    work: usize,
}

impl<'a> Drafter<'a> {
    pub fn new(legend: Option<&'a Legend>) -> Drafter<'a> {
        Drafter { legend, work: 0 }
    }

    pub fn draw(&mut self, rows: &[&str]) -> Result<Board, LevelError> {
        if rows.len() > MAX_PADDED_SIDE {
            return Ok(Board::refused(LevelError::TooLarge));
        }
        let Some(readings) = layout::readings(rows, self.legend) else {
            return self.draw_squares(rows);
        };
        let mut candidates = Vec::new();
        for reading in readings {
            let mut board =
                self.draw_squares(&Vec::from_iter(reading.rows.iter().map(|row| &**row)))?;
            board.warnings.extend(reading.warnings(self.legend));
            candidates.push(Candidate {
                board,
                name: reading.name(),
                is_unlikely: reading.is_unlikely,
            });
        }
        Ok(evidence::choose(candidates))
    }

    /// Draws rows that hold nothing but squares.
    fn draw_squares(&mut self, rows: &[&str]) -> Result<Board, LevelError> {
        let has_tab =
            |row: &&str| !line::is_plain(row) && row.contains('\t') && !self.is_number_list(row);
        if !rows.iter().any(has_tab) {
            return self.draw_with_tabs(rows, 1);
        }
        let mut rows = rows.to_vec();
        let tabs = |row: &&str| row.len() - row.trim_start_matches('\t').len();
        let shared = rows.iter().filter(|row| !row.is_empty()).map(tabs).min().unwrap_or(0);
        rows.iter_mut().for_each(|row| *row = row.get(shared..).unwrap_or(""));
        match rows.iter().enumerate().find_map(|(row, text)| Some((row, text.find('\t')?))) {
            Some((row, col)) => self.guess_tabs(&rows, Square { row, col }),
            None => self.draw_with_tabs(&rows, 1),
        }
    }

    /// Takes the width of a tab at which the wall is closed, if only one board comes of it.
    fn guess_tabs(&mut self, rows: &[&str], tab: Square) -> Result<Board, LevelError> {
        let mut closed: Vec<(usize, Board)> = Vec::new();
        for width in [8, 4, 2, 1] {
            let board = self.draw_with_tabs(rows, width)?;
            let is_new = closed.iter().all(|(_, other)| other.rows != board.rows);
            if is_new && board.gaps().is_some_and(|gaps| gaps.is_empty()) {
                closed.push((width, board));
            }
        }
        if let Ok([(width, mut board)]) = <[_; 1]>::try_from(closed) {
            let columns = counted(width, "column", "columns");
            board.warnings.push(format!("tabs were read with a stop every {columns}"));
            return Ok(board);
        }
        let mut board = self.draw_with_tabs(rows, 8)?;
        let row = tab.row.saturating_sub(board.corner.row);
        let col = tab.col.saturating_sub(board.corner.col);
        board.fault.get_or_insert(LevelError::Tab(Square { row, col }));
        Ok(board)
    }

    fn is_number_list(&self, row: &str) -> bool {
        self.legend.is_some_and(|legend| cells::is_number_list(row, legend))
    }

    fn draw_with_tabs(&mut self, rows: &[&str], tab: usize) -> Result<Board, LevelError> {
        let mut canvas = Canvas::new(tab, rows);
        let drawn = rows.iter().try_for_each(|row| canvas.write(row, self.legend));
        self.work += canvas.written();
        let board = drawn.and_then(|()| canvas.crop(rows)).unwrap_or_else(Board::refused);
        self.work += board.width * board.height;
        if self.work > MAX_WORK { Err(LevelError::TooManySquares) } else { Ok(board) }
    }
}
