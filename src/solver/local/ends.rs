//! The two positions that are to meet, and how unlike they are.

use super::arrangement::Arrangement;
use super::occupancy::Occupancy;
use super::zones::Zones;
use crate::puzzle::Direction;
use crate::solver::board::{ByMotion, Grid, Motion, Sides, Sq, SquareMap, Squares};
use crate::solver::runtime::{Halt, Meter};

/// The most boxes that are looked at to tell whether one is frozen.
const MOST_FROZEN: usize = 24;

/// The position that pushes have led to from the start, and the one that pulls have led to from
/// the goals. Each has the other's boxes as its targets.
pub struct Ends {
    pub positions: ByMotion<Arrangement>,
    pub zones: Zones,
    /// How many boxes of one position the other lacks.
    pub misplaced: i32,
    /// Whether a region that both positions have counts as shut off, like any other.
    pub opens_shared: bool,
    /// How many regions the two have in common.
    shared_regions: i32,
}

impl Ends {
    /// The start and the goals, whose `boxes` are given, on the `empty` board. `live` has the live
    /// sides for each motion.
    pub fn new(
        empty: Occupancy,
        floor: &[u64],
        live: ByMotion<&SquareMap<Sides>>,
        boxes: ByMotion<&[u64]>,
        player: Sq,
    ) -> Ends {
        let zones = Zones::new(&empty, player, live, boxes);
        let mut positions =
            boxes.map(|boxes| Arrangement::new(empty.clone(), floor, boxes, player));
        let solved = &mut positions[Motion::Pull];
        solved.player =
            Squares::new(floor).find(|&sq| solved.squares.is_free(sq)).unwrap_or(player);
        let mut ends =
            Ends { positions, zones, misplaced: 0, opens_shared: false, shared_regions: 0 };
        let [forward, backward] = &ends.positions;
        let squares = (0..forward.squares.grid.len).map(|index| Sq(index as u16));
        let is_misplaced = |&sq: &Sq| forward.squares.has_box(sq) && !backward.squares.has_box(sq);
        ends.misplaced = squares.clone().filter(is_misplaced).count() as i32;
        let shared = squares.filter(|&sq| ends.is_shared(sq)).map(|sq| forward.region_hash(sq));
        let mut shared = Vec::from_iter(shared);
        shared.dedup();
        shared.sort_unstable();
        shared.dedup();
        ends.shared_regions = shared.len() as i32;
        ends
    }

    pub fn bytes(&self) -> usize {
        self.positions.iter().map(Arrangement::bytes).sum::<usize>() + self.zones.bytes()
    }

    #[inline(always)]
    pub fn grid(&self) -> Grid {
        self.positions[Motion::Push].squares.grid
    }

    pub fn have_met(&self) -> bool {
        let [forward, backward] = &self.positions;
        self.misplaced == 0 && forward.reaches(backward.player)
    }

    #[inline(always)]
    pub fn has_box(&self, motion: Motion, sq: Sq) -> bool {
        self.positions[motion].squares.has_box(sq)
    }

    #[inline(always)]
    pub fn is_target(&self, motion: Motion, sq: Sq) -> bool {
        self.has_box(motion.reversed(), sq)
    }

    /// Whether `sq` is in a region that is the same in both positions.
    #[inline(always)]
    fn is_shared(&self, sq: Sq) -> bool {
        let [forward, backward] = &self.positions;
        forward.squares.is_free(sq) && forward.region_hash(sq) == backward.region_hash(sq)
    }

    /// Whether the free `sq` is in a region that the player is kept from, and may need.
    #[inline(always)]
    pub fn is_shut_off(&self, motion: Motion, sq: Sq) -> bool {
        !self.positions[motion].reaches(sq)
            && (self.opens_shared
                || !self.is_shared(sq)
                || self.positions[motion.reversed()].reaches(sq))
    }

    /// Whether a box on `sq` stands beside a region that is shut off.
    #[inline(always)]
    pub fn is_fence(&self, motion: Motion, sq: Sq) -> bool {
        let mut sides = self.positions[motion].squares.ring(sq).arcs().open;
        self.has_box(motion, sq)
            && sides.any(|side| self.is_shut_off(motion, self.grid().step(sq, side)))
    }

    /// Whether the positions differ on `sq`, or a box there shuts off a region.
    pub fn is_amiss(&self, sq: Sq) -> bool {
        self.has_box(Motion::Push, sq) != self.has_box(Motion::Pull, sq)
            || self.is_fence(Motion::Push, sq)
            || self.is_fence(Motion::Pull, sq)
    }

    /// Whether nothing is amiss in `zone`, but for regions that the positions share.
    pub fn is_finished(&mut self, zone: usize) -> bool {
        let opens_shared = std::mem::take(&mut self.opens_shared);
        let is_finished = !self.zones.squares[zone].iter().any(|&sq| self.is_amiss(sq));
        self.opens_shared = opens_shared;
        is_finished
    }

    /// A square in each region of the backward position that has a box to pull, the largest last.
    pub fn finishes(&self) -> Vec<Sq> {
        let (grid, backward) = (self.grid(), &self.positions[Motion::Pull]);
        let can_pull = |&sq: &Sq| {
            let mut sides =
                Sides(backward.squares.ring(sq).arcs().open.0 & self.zones.allowed[sq].0);
            backward.squares.is_free(sq)
                && sides.any(|side| backward.squares.has_box(grid.step(sq, side.opposite())))
        };
        let mut squares =
            Vec::from_iter(self.zones.squares.iter().flatten().copied().filter(can_pull));
        squares.sort_by_key(|&sq| (backward.region_size(sq), backward.region_hash(sq)));
        squares.dedup_by_key(|sq| backward.region_hash(*sq));
        squares
    }

    /// The number of regions that are shut off.
    pub fn shut_off(&self, motion: Motion) -> i32 {
        let (own, other) = (&self.positions[motion], &self.positions[motion.reversed()]);
        if self.opens_shared {
            return own.region_count() - 1;
        }
        let has_own = self.is_shared(own.player);
        let has_other = self.is_shared(other.player) && !own.reaches(other.player);
        own.region_count() - 1 - self.shared_regions + i32::from(has_own) + i32::from(has_other)
    }

    /// Takes a box from one square to another, whatever lies between, and the player to `player`.
    pub fn shift(&mut self, motion: Motion, from: Sq, to: Sq, player: Sq) {
        self.shared_regions -= self.shared_beside(motion, from);
        self.positions[motion].take(from);
        self.shared_regions += i32::from(self.is_shared(from)) - i32::from(self.is_shared(to));
        self.positions[motion].put(to);
        self.shared_regions += self.shared_beside(motion, to);
        self.misplaced +=
            i32::from(self.is_target(motion, from)) - i32::from(self.is_target(motion, to));
        self.positions[motion].player = player;
        self.positions[motion].squares.work += 40;
        debug_assert!(self.positions[motion].squares.is_free(player));
    }

    #[inline(always)]
    fn shared_beside(&self, motion: Motion, sq: Sq) -> i32 {
        self.positions[motion].regions_beside(sq).filter(|&sq| self.is_shared(sq)).count() as i32
    }

    /// Whether the box on `sq` is frozen among boxes of which one is off its targets.
    pub fn is_frozen_astray(&mut self, motion: Motion, sq: Sq) -> bool {
        let (squares, grid) = (&self.positions[motion].squares, self.grid());
        // The two squares that a step of the box on `at` needs, unless it can never be made.
        let needs = |at: Sq, side: Direction| {
            let to = grid.step(at, motion.heading(side));
            let other = grid.step(if motion == Motion::Push { at } else { to }, side);
            (self.zones.allowed[to].contains(side) && !squares.is_wall(other))
                .then_some([to, other])
        };
        let steps = |at: Sq| Direction::ALL.into_iter().filter_map(move |side| needs(at, side));
        let is_loose =
            |at: Sq| steps(at).any(|needed| needed.iter().all(|&sq| squares.is_free(sq)));
        if is_loose(sq) {
            return false;
        }
        let mut held = Vec::with_capacity(MOST_FROZEN);
        held.push(sq);
        let mut done = 0;
        while let Some(&at) = held.get(done) {
            done += 1;
            for other in steps(at).flatten() {
                if held.len() < MOST_FROZEN
                    && squares.has_box(other)
                    && !held.contains(&other)
                    && !is_loose(other)
                {
                    held.push(other);
                }
            }
        }
        let can_move = |at: Sq, held: &[Sq]| {
            steps(at).any(|needed| !needed.iter().any(|sq| held.contains(sq)))
        };
        while let Some(index) = held.iter().rposition(|&at| can_move(at, &held)) {
            held.swap_remove(index);
        }
        let is_astray = held.iter().any(|&at| !self.is_target(motion, at));
        self.positions[motion].squares.work += 80 * done;
        is_astray
    }

    /// Spends the work that the positions have done, and `more`.
    #[inline(always)]
    pub fn spend(&mut self, more: usize, meter: &mut Meter) -> Result<(), Halt> {
        let [forward, backward] = &mut self.positions;
        let work =
            std::mem::take(&mut forward.squares.work) + std::mem::take(&mut backward.squares.work);
        meter.spend(work + more)
    }
}
