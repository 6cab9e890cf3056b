//! A board's symbols in a rectangle, and the part of it that the player can reach.

use super::{Direction, Square};

/// Most boards have no more rows than this.
pub(super) const USUAL_ROWS: usize = 32;

/// Stands beyond the end of a row, and all around the board.
const OUTSIDE: u8 = 0;
/// Set on the symbols of the player's area.
const REACHED: u8 = 0x80;

/// What the flood sets on a cell when it gets there.
const MARKS: [u8; 256] = {
    let mut marks = [0; 256];
    let mut cell = OUTSIDE + 1;
    while cell < REACHED {
        marks[cell as usize] = if cell == b'#' { 0 } else { REACHED };
        cell += 1;
    }
    marks
};

/// Plain XSB symbols, with a border so that every square has four neighbours.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Grid {
    cells: Vec<u8>,
    stride: usize,
}

/// What the player could reach if no box were in the way.
#[derive(Debug)]
pub(super) struct Area {
    pub squares: usize,
    pub boxes: usize,
    pub goals: usize,
    /// Its squares that lack a neighbour, in reading order. Empty if the wall is closed.
    pub gaps: Vec<Square>,
}

impl Grid {
    /// `board` is ASCII, with a line feed after each row.
    pub fn new(board: &str) -> Grid {
        let mut lines = Vec::with_capacity(USUAL_ROWS);
        lines.extend(rows(board.as_bytes()));
        let stride = lines.iter().map(|row| row.len()).max().unwrap_or(0) + 2;
        let mut cells = vec![OUTSIDE; stride * (lines.len() + 2)];
        for (cells, row) in cells.chunks_mut(stride).skip(1).zip(lines) {
            cells[1..=row.len()].copy_from_slice(row);
        }
        Grid { cells, stride }
    }

    pub fn width(&self) -> usize {
        self.stride - 2
    }

    pub fn height(&self) -> usize {
        self.cells.len() / self.stride - 2
    }

    /// The symbol on a square, and whether the square is in the player's area.
    pub fn get(&self, at: Square) -> Option<(u8, bool)> {
        let is_inside = at.row < self.height() && at.col < self.width();
        let cell = if is_inside { self.cells[self.index(at)] } else { OUTSIDE };
        (cell != OUTSIDE).then_some((cell & !REACHED, cell & REACHED != 0))
    }

    /// The squares whose symbol passes `test`, in reading order.
    pub fn find(&self, test: impl Fn(u8) -> bool) -> impl Iterator<Item = Square> {
        let cells = self.cells.iter().enumerate();
        let found = cells.filter(move |&(_, &cell)| test(cell & !REACHED) && cell != OUTSIDE);
        found.map(|(index, _)| self.square(index))
    }

    pub fn players(&self) -> impl Iterator<Item = Square> {
        memchr::memchr2_iter(b'@', b'+', &self.cells).map(|index| self.square(index))
    }

    /// The squares of the player's area with their symbols, in reading order.
    pub fn reached(&self) -> impl Iterator<Item = (Square, u8)> {
        let cells = self.cells.iter().enumerate().filter(|&(_, cell)| cell & REACHED != 0);
        cells.map(|(index, cell)| (self.square(index), cell & !REACHED))
    }

    /// Marks the area around `player`.
    pub fn flood(&mut self, player: Square) -> Area {
        let (start, stride) = (self.index(player), self.stride);
        let mut queue = vec![0_u32; self.cells.len()];
        let cells = self.cells.as_mut_slice();
        queue[0] = start as u32;
        cells[start] |= REACHED;
        let (mut squares, mut queued, mut gaps) = (0, 1, Vec::new());
        while squares < queued {
            let index = queue[squares] as usize;
            squares += 1;
            let mut least = u8::MAX;
            // No branch depends on a neighbour: walls follow no pattern that a CPU could learn.
            for next in [index - stride, index + stride, index - 1, index + 1] {
                let cell = cells[next];
                let mark = MARKS[usize::from(cell)];
                cells[next] = cell | mark;
                queue[queued] = next as u32;
                queued += usize::from(mark / REACHED);
                least = least.min(cell);
            }
            if least == OUTSIDE {
                gaps.push(index);
            }
        }
        gaps.sort_unstable();
        let count = |symbol| memchr::memchr_iter(symbol | REACHED, &self.cells).count();
        let packed = count(b'*');
        Area {
            squares,
            boxes: packed + count(b'$'),
            goals: packed + count(b'.') + count(b'+'),
            gaps: gaps.into_iter().map(|index| self.square(index)).collect(),
        }
    }

    /// The first box off a goal, or empty goal, outside the marked area.
    pub fn stranded(&self) -> Option<Square> {
        memchr::memchr2(b'$', b'.', &self.cells).map(|index| self.square(index))
    }

    /// Takes the player and the boxes out of the player's area, leaving floors and goals.
    pub fn clear_pieces(&mut self) {
        for cell in self.cells.iter_mut().filter(|cell| **cell & REACHED != 0) {
            let is_goal = matches!(*cell & !REACHED, b'.' | b'*' | b'+');
            *cell = REACHED | if is_goal { b'.' } else { b' ' };
        }
    }

    /// Whether each index is in the player's area.
    pub fn reach(&self) -> impl Iterator<Item = bool> {
        self.cells.iter().map(|cell| cell & REACHED != 0)
    }

    /// Its numbering, for a board on which its top left square is at `corner`.
    pub fn numbering(&self, corner: Square) -> Numbering {
        Numbering { stride: self.stride, corner }
    }

    fn index(&self, at: Square) -> usize {
        self.numbering(Square::ORIGIN).index(at)
    }

    fn square(&self, index: usize) -> Square {
        self.numbering(Square::ORIGIN).square(index)
    }
}

/// Numbers the squares of a grid and of its border, in reading order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Numbering {
    stride: usize,
    corner: Square,
}

impl Numbering {
    pub fn index(self, at: Square) -> usize {
        let Square { row, col } = at.counted_from(self.corner);
        (row + 1) * self.stride + col + 1
    }

    pub fn square(self, index: usize) -> Square {
        Square { row: index / self.stride - 1, col: index % self.stride - 1 }.offset_by(self.corner)
    }

    /// The neighbour of an index that is not on the border.
    pub fn neighbour(self, index: usize, direction: Direction) -> usize {
        let stride = self.stride;
        [index - stride, index + 1, index + stride, index - 1][direction as usize]
    }
}

/// The rows of a board that has a line feed after each.
pub(super) fn rows(board: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut start = 0;
    memchr::memchr_iter(b'\n', board)
        .map(move |end| &board[std::mem::replace(&mut start, end + 1)..end])
}

/// A board's width and height.
pub(super) fn measure(board: &str) -> (usize, usize) {
    rows(board.as_bytes()).fold((0, 0), |(width, height), row| (row.len().max(width), height + 1))
}
