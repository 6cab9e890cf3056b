//! What a square's eight neighbours say about walking around a box on it.

use crate::puzzle::Direction;

/// A set of a square's four sides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sides(pub u8);

impl Sides {
    pub const NONE: Sides = Sides(0);
    pub const ALL: Sides = Sides(15);

    #[inline(always)]
    pub fn such_that(is_in: impl Fn(Direction) -> bool) -> Sides {
        let [up, right, down, left] = Direction::ALL.map(|side| u8::from(is_in(side)));
        Sides(up | right << 1 | down << 2 | left << 3)
    }

    #[inline(always)]
    pub fn contains(self, side: Direction) -> bool {
        self.0 >> side as u8 & 1 != 0
    }

    #[inline(always)]
    pub fn opposite(self) -> Sides {
        Sides((self.0 << 2 | self.0 >> 2) & 15)
    }

    #[inline(always)]
    pub fn len(self) -> u16 {
        (0x4332_3221_3221_2110_u64 >> (self.0 * 4) & 7) as u16
    }
}

impl Iterator for Sides {
    type Item = Direction;

    #[inline(always)]
    fn next(&mut self) -> Option<Direction> {
        let side = (self.0 != 0).then(|| Direction::ALL[self.0.trailing_zeros() as usize & 3]);
        self.0 &= self.0.wrapping_sub(1);
        side
    }
}

/// Which of a square's eight neighbours are blocked, clockwise from the one above.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ring(pub u8);

/// A ring as the player sees it: arcs of open sides, with a gap of obstacles after each.
#[derive(Clone, Copy, Debug)]
pub struct Arcs {
    pub count: u8,
    pub open: Sides,
    /// One blocked neighbour from each group of blocked neighbours that touch.
    pub groups: u8,
    /// The sides of each arc, clockwise.
    pub sides: [Sides; 4],
    /// A blocked neighbour in the gap after each arc.
    pub gaps: [u8; 4],
}

impl Ring {
    /// From the 3 × 3 open squares, as nine bits in reading order.
    #[inline(always)]
    pub fn from_open_rows(rows: usize) -> Ring {
        Ring(RING_OF_ROWS[rows & 511])
    }

    #[inline(always)]
    pub fn arcs(self) -> &'static Arcs {
        &ARCS[usize::from(self.0)]
    }

    /// Whether a box here could part its neighbours. If not, it changes no other connection.
    #[inline(always)]
    pub fn may_cut(self) -> bool {
        self.arcs().count > 1
    }

    #[inline(always)]
    pub fn is_open(self, side: Direction) -> bool {
        self.0 >> (side as u8 * 2) & 1 == 0
    }
}

static RING_OF_ROWS: [u8; 512] = {
    let reading_order = [1, 2, 5, 8, 7, 6, 3, 0];
    let (mut table, mut entry) = ([0; 512], 0);
    while entry < 512 * 8 {
        let (rows, place) = (entry / 8, entry % 8);
        table[rows] |= (!(rows >> reading_order[place]) as u8 & 1) << place;
        entry += 1;
    }
    table
};

static ARCS: [Arcs; 256] = {
    let (mut table, mut ring) = ([find_arcs(0); 256], 1);
    while ring < 256 {
        table[ring] = find_arcs(ring as u8);
        ring += 1;
    }
    table
};

const fn find_arcs(ring: u8) -> Arcs {
    const fn blocked(ring: u8, place: usize) -> bool {
        ring >> (place % 8) & 1 != 0
    }
    let mut arcs =
        Arcs { count: 0, open: Sides::NONE, groups: 0, sides: [Sides::NONE; 4], gaps: [0; 4] };
    if ring == 0 {
        arcs.count = 1;
        arcs.open = Sides::ALL;
        arcs.sides[0] = Sides::ALL;
        return arcs;
    }
    let mut first = 0;
    while first < 8 {
        // An arc begins at an open side that cannot be walked to from the side before it.
        if !blocked(ring, first) && (blocked(ring, first + 7) || blocked(ring, first + 6)) {
            let (arc, mut last) = (arcs.count as usize, first);
            arcs.sides[arc].0 = 1 << (first / 2);
            while !blocked(ring, last + 1) && !blocked(ring, last + 2) {
                last += 2;
                arcs.sides[arc].0 |= 1 << (last % 8 / 2);
            }
            arcs.gaps[arc] = (if blocked(ring, last + 1) { last + 1 } else { last + 2 } % 8) as u8;
            arcs.groups |= 1 << arcs.gaps[arc];
            arcs.open.0 |= arcs.sides[arc].0;
            arcs.count += 1;
        }
        first += 2;
    }
    if arcs.count == 0 {
        arcs.groups = 1;
    }
    arcs
}
