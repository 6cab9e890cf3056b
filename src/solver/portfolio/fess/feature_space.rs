//! What steers a feature space search.

use crate::solver::api::Features;
use crate::solver::board::{Bitboard, MacroMove, Move, Sq, State};
use crate::solver::deadlock::MoveGenerator;
use crate::solver::portfolio::core::NodeId;
use crate::solver::runtime::Halt;

/// A position's feature values. A feature space fills those that it uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FeatureValues {
    pub packed: u16,
    pub connectivity: u16,
    pub rooms: u16,
    pub out_of_plan: u16,
    pub hotspots: u16,
    pub mobility: u16,
    pub loops: u16,
    /// Boxes that can no longer be taken to a target of their own.
    pub lost: u16,
    /// Boxes that must move and have no room to.
    pub stuck: u16,
    /// Boxes that the planner has taken off the board.
    pub removed: u16,
    pub on_goals: u16,
    pub distance: u32,
}

impl FeatureValues {
    pub fn features(&self) -> Features {
        Features {
            packed: self.packed.into(),
            connectivity: self.connectivity.into(),
            room_connectivity: self.rooms.into(),
            out_of_plan: self.out_of_plan.into(),
        }
    }
}

/// Feature values in their order of importance. Lower is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    /// The coordinates in the feature space, in at most 48 bits.
    pub cell: u64,
    /// The other features, in at most 32 bits.
    pub tie: u32,
}

/// Builds one half of a [`Score`], the most important value first. Values saturate.
#[derive(Clone, Copy, Default)]
pub struct Rank(pub u64);

impl Rank {
    #[inline(always)]
    pub fn least(self, value: impl Into<u64>, bits: u32) -> Rank {
        Rank(self.0 << bits | value.into().min((1 << bits) - 1))
    }

    #[inline(always)]
    pub fn most(self, value: impl Into<u64>, bits: u32) -> Rank {
        Rank(self.least(value, bits).0 ^ ((1 << bits) - 1))
    }
}

/// A position's feature values, and the score that they make.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rating {
    pub values: FeatureValues,
    pub score: Score,
}

/// A move, and the rating of the position that it leads to.
#[derive(Clone, Copy, Debug)]
pub struct Child {
    pub found: MacroMove,
    pub rating: Rating,
    pub is_advised: bool,
}

impl Child {
    /// The best first, with no ties.
    #[inline(always)]
    pub fn order(&self) -> (Score, Sq, Sq, Option<u8>) {
        let Move { from, to, side } = self.found.mv;
        (self.rating.score, from, to, side.map(|side| side as u8))
    }
}

/// The node being expanded.
pub struct Parent<const N: usize> {
    pub id: NodeId,
    pub state: State<N>,
    pub regions: u16,
}

impl<const N: usize> Parent<N> {
    #[inline(always)]
    pub fn regions_after(&self, found: &MacroMove) -> u16 {
        self.regions.wrapping_add_signed(found.new_regions.into())
    }
}

/// A rule that picks one of a position's moves to be tried first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advisor {
    /// Packs another box.
    Packing,
    /// Takes a box off the board, or else parks one away from the goals.
    Unpacking,
    /// Joins regions.
    Connectivity,
    /// Opens a link between rooms.
    Rooms,
    /// Makes a loop.
    Loops,
    /// Moves a box that keeps another from a goal.
    Hotspots,
    /// Lets the player at a new push or pull.
    Explorer,
    /// Clears the way to the worst hotspot or the plan's next square.
    Opener,
    /// Moves a box that the plan would strand.
    OutOfPlan,
}

/// The features and the advisors of one feature space.
pub trait FeatureSpace<const N: usize>: Send {
    /// Hears of each new node, in the order of their ids, before it is rated.
    fn added(&mut self, _via: Option<(NodeId, Move)>) {}

    /// Rates `parent` and its `children`, which come box by box. It may drop or change moves.
    fn rate(
        &mut self,
        generator: &mut MoveGenerator<N>,
        parent: &Parent<N>,
        children: &mut Vec<Child>,
    ) -> Result<Rating, Halt>;

    /// The squares that are worth a long move.
    fn landmarks(&self) -> Bitboard<N>;

    fn bytes(&self) -> usize;

    /// Its advisors, in the order in which they are asked. A space for the policy has none.
    fn advisors(&self) -> &'static [Advisor] {
        &[]
    }

    /// The child that this advisor proposes, if any. It is asked again if that child proves dead.
    fn advise(
        &mut self,
        _generator: &mut MoveGenerator<N>,
        _advisor: Advisor,
        _parent: &Parent<N>,
        _own: &Rating,
        _children: &[Child],
    ) -> Result<Option<usize>, Halt> {
        Ok(None)
    }
}

/// The child with the least `key`, among those that have one.
#[inline(always)]
pub fn least_by<K: Ord>(children: &[Child], key: impl Fn(&Child) -> Option<K>) -> Option<usize> {
    let keyed = children.iter().enumerate().filter_map(|(index, child)| Some((key(child)?, index)));
    keyed.min().map(|(_, index)| index)
}

/// The best child that `accepts` takes.
#[inline(always)]
pub fn best(children: &[Child], accepts: impl Fn(&FeatureValues) -> bool) -> Option<usize> {
    least_by(children, |child| accepts(&child.rating.values).then_some(child.rating.score))
}
