//! Walls and boxes, a byte for each square.

use crate::puzzle::Direction;
use crate::solver::board::{Arcs, Classes, Grid, Obstacles, Ring, Sq, SquareMap, Squares};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    Wall,
    Free,
    Box,
}

/// Which squares are free, and what that means for walking around a box.
#[derive(Clone)]
pub struct Occupancy {
    pub grid: Grid,
    contents: SquareMap<Content>,
    rings: SquareMap<Ring>,
    /// Walls that touch have the same number. Floor has none.
    wall_groups: SquareMap<Option<Sq>>,
    /// Work done since it was last taken.
    pub work: usize,
}

/// For a ring and a heading, the way on that keeps the obstacles on the right.
static ALONG_WALL: [[Direction; 4]; 256] = {
    let mut table = [Direction::ALL; 256];
    let mut entry = 0;
    while entry < 256 * 4 {
        let (ring, heading) = (entry / 4, entry % 4);
        let mut turn = 5;
        while turn > 2 && ring >> ((heading + turn) % 4 * 2) & 1 != 0 {
            turn -= 1;
        }
        table[ring][heading] = Direction::ALL[(heading + turn) % 4];
        entry += 1;
    }
    table
};

impl Occupancy {
    /// The empty `floor`, whose walls are those of `obstacles`.
    pub fn new(grid: Grid, floor: &[u64], obstacles: &Obstacles) -> Occupancy {
        let mut contents = grid.map(Content::Wall);
        let mut rings = grid.map(Ring(u8::MAX));
        let mut wall_groups = obstacles.wall_groups();
        for sq in Squares::new(floor) {
            contents[sq] = Content::Free;
            rings[sq] = obstacles.wall_ring(sq);
            wall_groups[sq] = None;
        }
        Occupancy { grid, contents, rings, wall_groups, work: grid.len }
    }

    pub fn bytes(&self) -> usize {
        self.contents.bytes() + self.rings.bytes() + self.wall_groups.bytes()
    }

    #[inline(always)]
    pub fn is_free(&self, sq: Sq) -> bool {
        self.contents[sq] == Content::Free
    }

    #[inline(always)]
    pub fn has_box(&self, sq: Sq) -> bool {
        self.contents[sq] == Content::Box
    }

    #[inline(always)]
    pub fn is_wall(&self, sq: Sq) -> bool {
        self.contents[sq] == Content::Wall
    }

    #[inline(always)]
    pub fn ring(&self, sq: Sq) -> Ring {
        self.rings[sq]
    }

    /// Puts a box on a square of the floor, or takes it off.
    #[inline]
    pub fn toggle(&mut self, sq: Sq) {
        debug_assert!(!self.is_wall(sq));
        self.contents[sq] = if self.has_box(sq) { Content::Free } else { Content::Box };
        for place in 0..8 {
            self.rings[self.grid.neighbour(sq, place + 4)].0 ^= 1 << place;
        }
    }

    /// The classes of sides around a box on the free square `sq`.
    #[inline(always)]
    pub fn classes(&mut self, sq: Sq) -> Classes {
        self.classes_within(sq, usize::MAX).0
    }

    /// The same with walks of at most `steps`, and whether those settled it. If not, the classes are
    /// too small.
    #[inline(always)]
    pub fn classes_within(&mut self, sq: Sq, steps: usize) -> (Classes, bool) {
        let arcs = self.rings[sq].arcs();
        if arcs.count <= 1 {
            (Classes::one(arcs.open), true)
        } else {
            self.trace_classes(sq, arcs, steps)
        }
    }

    /// A walk that leaves by one arc and follows the obstacles comes back by an arc of the same
    /// class. The walks go side by side and the last is not needed, so the longest is never made.
    fn trace_classes(&mut self, sq: Sq, arcs: &Arcs, mut steps: usize) -> (Classes, bool) {
        let count = usize::from(arcs.count);
        let mut classes = Classes::of_arcs(arcs);
        let group = |arc: usize| self.wall_groups[self.grid.neighbour(sq, arcs.gaps[arc].into())];
        self.work += 20;
        if count == 2 && group(0).is_some() && group(0) == group(1) {
            return (classes, true);
        }
        let mut walks = [(sq, Direction::Up, Direction::Up); 4];
        for (walk, &gap) in walks.iter_mut().zip(&arcs.gaps).take(count) {
            let exit = Direction::ALL[usize::from(gap + 7) % 8 / 2];
            *walk = (self.grid.step(sq, exit), exit, exit);
        }
        let mut left = count;
        while left > 1 && steps > 0 {
            steps -= 1;
            self.work += 3 * left;
            let mut index = 0;
            while index < left {
                let (at, heading, exit) = &mut walks[index];
                *heading = ALONG_WALL[usize::from(self.rings[*at].0)][*heading as usize];
                *at = self.grid.step(*at, *heading);
                if *at == sq {
                    classes.join(*exit, heading.opposite());
                    left -= 1;
                    walks[index] = walks[left];
                } else {
                    index += 1;
                }
            }
        }
        (classes, left <= 1)
    }
}
