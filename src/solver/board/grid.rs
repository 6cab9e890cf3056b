//! How squares are numbered.

use std::ops::{Index, IndexMut};

use crate::puzzle::{Direction, Level, Square};

/// A square's number: its bit in a bitboard.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sq(pub u16);

impl Sq {
    #[inline(always)]
    pub fn index(self) -> usize {
        usize::from(self.0)
    }

    /// A random-looking number. A set of boxes hashes to the XOR of its squares' keys.
    #[inline(always)]
    pub fn key(self) -> u64 {
        let spread = (u64::from(self.0) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (spread ^ (spread >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9).rotate_left(21) ^ spread
    }
}

/// The player's area, cropped, and numbered row by row. Each row ends in a guard square that is
/// never floor, so that a shift cannot carry a bit from one row into the next.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    /// Squares in a row, the guard included.
    pub stride: usize,
    /// Squares in all.
    pub len: usize,
    origin: Square,
    /// Offsets to the eight neighbours, clockwise from the one above. They wrap.
    around: [u16; 8],
}

impl Grid {
    pub fn new(level: &Level) -> Grid {
        let mut least = level.start().player;
        let mut most = level.start().player;
        for (at, _) in level.floor() {
            least = Square { row: least.row.min(at.row), col: least.col.min(at.col) };
            most = Square { row: most.row.max(at.row), col: most.col.max(at.col) };
        }
        let stride = most.col - least.col + 2;
        let row = stride as i32;
        Grid {
            stride,
            len: stride * (most.row - least.row + 1) - 1,
            origin: least,
            around: [-row, 1 - row, 1, row + 1, row, row - 1, -1, -row - 1].map(|by| by as u16),
        }
    }

    pub fn number(&self, at: Square) -> Sq {
        Sq(((at.row - self.origin.row) * self.stride + at.col - self.origin.col) as u16)
    }

    pub fn square(&self, sq: Sq) -> Square {
        let row = sq.index() / self.stride;
        let col = sq.index() % self.stride;
        Square { row: self.origin.row + row, col: self.origin.col + col }
    }

    /// The neighbour in `direction`. It may lie off the grid, where only a [`SquareMap`] can follow.
    #[inline(always)]
    pub fn step(&self, sq: Sq, direction: Direction) -> Sq {
        self.neighbour(sq, direction as usize * 2)
    }

    /// The neighbour at `place`, of eight counted clockwise from the one above.
    #[inline(always)]
    pub fn neighbour(&self, sq: Sq, place: usize) -> Sq {
        Sq(sq.0.wrapping_add(self.around[place & 7]))
    }

    pub fn map<T: Clone>(&self, fill: T) -> SquareMap<T> {
        let values = vec![fill; (self.len + 2 * self.stride + 4).next_power_of_two()].into();
        SquareMap {
            values,
            #[cfg(debug_assertions)]
            margin: self.stride as u16 + 1,
        }
    }
}

impl Grid {
    /// The rows down and the columns right that lead from one square to another.
    #[inline]
    pub fn offset(&self, from: Sq, to: Sq) -> [i16; 2] {
        let stride = self.stride as u16;
        let place = |sq: Sq| [(sq.0 / stride) as i16, (sq.0 % stride) as i16];
        let (from, to) = (place(from), place(to));
        [to[0] - from[0], to[1] - from[1]]
    }

    #[inline]
    pub fn manhattan(&self, from: Sq, to: Sq) -> i64 {
        let [rows, cols] = self.offset(from, to);
        i64::from(rows.abs() + cols.abs())
    }
}

/// A value for each square, and for the squares just off the grid. Those before the first have
/// wrapped numbers, and take the last values.
#[derive(Clone, Debug)]
pub struct SquareMap<T> {
    values: Box<[T]>,
    /// How far outside the values a square may lie.
    #[cfg(debug_assertions)]
    margin: u16,
}

impl<T> SquareMap<T> {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.values)
    }

    /// Every square that has a value, on the grid or off it.
    pub fn squares(&self) -> impl Iterator<Item = Sq> + use<T> {
        (0..self.values.len()).map(|index| Sq(index as u16))
    }

    /// The one of [`SquareMap::squares`] that has the value of `sq`.
    pub fn wrap(&self, sq: Sq) -> Sq {
        Sq(self.offset_of(sq) as u16)
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn offset_of(&self, sq: Sq) -> usize {
        #[cfg(debug_assertions)]
        assert!(
            usize::from(sq.0.wrapping_add(self.margin))
                < self.values.len() + 2 * usize::from(self.margin),
            "{sq:?} is far off the grid"
        );
        sq.index() & (self.values.len() - 1)
    }
}

impl<T> Index<Sq> for SquareMap<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, sq: Sq) -> &T {
        &self.values[self.offset_of(sq)]
    }
}

impl<T> IndexMut<Sq> for SquareMap<T> {
    #[inline(always)]
    fn index_mut(&mut self, sq: Sq) -> &mut T {
        &mut self.values[self.offset_of(sq)]
    }
}
