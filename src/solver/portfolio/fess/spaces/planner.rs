//! The backward feature space, in which the packing plan is found.
//!
//! Boxes are pulled off the goals, and one that gets to a sink leaves the board. Each start square
//! serves as a sink once. The path to the emptiest position, reversed, is the plan.

use std::cmp::Reverse;

use crate::solver::board::{Bitboard, BoardContext, Motion, Move, Sq};
use crate::solver::collections::Arena;
use crate::solver::deadlock::MoveGenerator;
use crate::solver::portfolio::core::NodeId;
use crate::solver::portfolio::fess::advisors::Explorer;
use crate::solver::portfolio::fess::feature_space::{
    Advisor, Child, FeatureSpace, FeatureValues, Parent, Rank, Rating, Score, best, least_by,
};
use crate::solver::portfolio::fess::features::RoomLinks;
use crate::solver::portfolio::fess::plan::Plan;
use crate::solver::portfolio::fess::sinks::{dead_ends, largest_basin};
use crate::solver::runtime::Halt;

/// A box pulled this far has left the goals behind, even within one room.
const FAR: u16 = 4;

#[derive(Clone, Copy)]
struct Trace<const N: usize> {
    via: Option<(NodeId, Move)>,
    /// The start squares that have not served as sinks.
    supply: Bitboard<N>,
}

/// The space, with the best plan so far.
pub struct Planner<const N: usize> {
    start: Bitboard<N>,
    traces: Arena<Trace<N>>,
    dead_ends: Bitboard<N>,
    explorer: Explorer<N>,
    /// The best node: its score, and its boxes.
    best: Option<(Score, NodeId, Bitboard<N>)>,
    is_done: bool,
}

impl<const N: usize> Planner<N> {
    pub fn new(context: &mut BoardContext<N>) -> Result<Self, Halt> {
        let board = context.board;
        Ok(Planner {
            start: board.start.boxes,
            traces: Arena::default(),
            dead_ends: dead_ends(context)?,
            explorer: Explorer::new(&board.grid, Motion::Pull),
            best: None,
            is_done: false,
        })
    }

    /// Whether every box has left the board or stands on a start square.
    pub fn is_done(&self) -> bool {
        self.is_done
    }

    /// How many boxes the best plan so far leaves on the board.
    pub fn boxes_left(&self) -> usize {
        if self.is_done {
            0
        } else {
            self.best.map_or(self.start.len(), |(_, _, boxes)| boxes.len())
        }
    }

    /// The best plan so far.
    pub fn plan(&self, goals: &Bitboard<N>) -> Plan<N> {
        let Some((_, id, boxes)) = self.best else { return Plan::from_pulls(*goals, &[]) };
        let via = |id: NodeId| self.traces[id.0 as usize].via;
        let path = std::iter::successors(via(id), |&(parent, _)| via(parent));
        let mut pulls: Vec<_> = path.map(|(_, mv)| (mv.from, mv.side.map(|_| mv.to))).collect();
        pulls.reverse();
        let plan = Plan::from_pulls(boxes, &pulls);
        // With no box taken off, the parking squares are only where the search happened to stop.
        if boxes.len() == self.start.len() && !self.is_done { plan.without_parking() } else { plan }
    }

    /// If any box can be pulled to a sink, leaves only such moves, one for each box.
    fn keep_removals(
        &mut self,
        generator: &mut MoveGenerator<N>,
        parent: &Parent<N>,
        children: &mut Vec<Child>,
    ) -> Result<(), Halt> {
        let context = &mut generator.context;
        let state = &parent.state;
        let supply = self.traces[parent.id.0 as usize].supply;
        let sinks = largest_basin(context, &supply, &state.boxes)?;
        if !sinks.is_subset(&state.reach) {
            return Ok(());
        }
        let mut removals = 0;
        let mut last: Option<Sq> = None;
        for index in 0..children.len() {
            let mut child = children[index];
            let Move { from, to, .. } = child.found.mv;
            let rooms = &context.board.rooms().zones_at;
            let is_far = child.found.distance >= FAR || rooms[from] & rooms[to] == 0;
            if last == Some(from) || !sinks.contains(to) || !is_far {
                continue;
            }
            let detector = &mut generator.detectors[Motion::Pull];
            if detector.can_match(context, &supply.without(to), &state.boxes.without(from))? {
                context.box_search.obstacles.set_boxes(&state.boxes.without(from).0);
                child.found.new_regions =
                    1 - context.box_search.obstacles.classes(from).count() as i8;
                child.found.mv.side = None;
                children[removals] = child;
                removals += 1;
                last = Some(from);
            }
        }
        if removals > 0 {
            children.truncate(removals);
        }
        Ok(())
    }

    /// Parked boxes leave first, and those in dead ends last.
    fn advise_removal(&self, goals: &Bitboard<N>, children: &[Child]) -> Option<usize> {
        least_by(children, |Child { found, rating, .. }| {
            let from = found.mv.from;
            let urgency = (goals.contains(from), self.dead_ends.contains(from));
            Some((urgency, rating.values.connectivity, Reverse(found.distance)))
        })
    }

    /// Pulls a box off its goal and as far away as can be, at no cost in connectivity.
    fn advise_parking(
        &self,
        goals: &Bitboard<N>,
        own: &FeatureValues,
        children: &[Child],
    ) -> Option<usize> {
        least_by(children, |Child { found, rating, .. }| {
            let (from, values) = (found.mv.from, &rating.values);
            let is_gain = values.connectivity <= own.connectivity
                && values.rooms <= own.rooms
                && values.distance > own.distance;
            let order = (self.dead_ends.contains(from), values.connectivity, values.rooms);
            (is_gain && goals.contains(from)).then_some((order, Reverse(found.distance)))
        })
    }
}

fn rating_of(values: FeatureValues) -> Rating {
    let cell = Rank::default().most(values.removed, 14).least(values.connectivity, 12);
    let cell = cell.least(values.on_goals, 14).least(values.rooms, 8);
    let tie = Rank::default().most(values.distance, 32);
    Rating { values, score: Score { cell: cell.0, tie: tie.0 as u32 } }
}

impl<const N: usize> FeatureSpace<N> for Planner<N> {
    fn added(&mut self, via: Option<(NodeId, Move)>) {
        let supply = via.map_or(self.start, |(parent, mv)| {
            let supply = self.traces[parent.0 as usize].supply;
            if mv.leaves_board() { supply.without(mv.to) } else { supply }
        });
        self.traces.push(Trace { via, supply });
    }

    fn rate(
        &mut self,
        generator: &mut MoveGenerator<N>,
        parent: &Parent<N>,
        children: &mut Vec<Child>,
    ) -> Result<Rating, Halt> {
        self.keep_removals(generator, parent, children)?;
        let board = generator.context.board;
        let boxes = parent.state.boxes;
        let remoteness = |sq: Sq| u32::from(board.end(Motion::Push).distance[sq]);
        let on_goal = |sq: Sq| u16::from(board.goals().contains(sq));
        let mut work = 0;
        let links = RoomLinks::of(board, &boxes, &mut work);
        let own = rating_of(FeatureValues {
            removed: (self.start.len() - boxes.len()) as u16,
            connectivity: parent.regions,
            rooms: links.value(),
            on_goals: (boxes & *board.goals()).len() as u16,
            distance: boxes.iter().map(remoteness).sum(),
            ..FeatureValues::default()
        });
        for moves in children.chunk_by_mut(|a, b| a.found.mv.from == b.found.mv.from) {
            let from = moves[0].found.mv.from;
            let others = boxes.without(from);
            let ring = board.grid.ring(&(board.floor - boxes), from);
            let links = links.changed(board, || others, from, ring, &mut work).unwrap_or(links);
            for Child { found, rating, .. } in moves {
                let (to, mut values) = (found.mv.to, own.values);
                values.connectivity = parent.regions_after(found);
                values.rooms = links.value();
                values.on_goals -= on_goal(from);
                values.distance -= remoteness(from);
                if found.mv.leaves_board() {
                    values.removed += 1;
                } else {
                    let changed =
                        links.changed(board, || others.with(to), to, found.ring, &mut work);
                    values.rooms = changed.map_or(values.rooms, |links| links.value());
                    values.on_goals += on_goal(to);
                    values.distance += remoteness(to);
                }
                *rating = rating_of(values);
                generator.context.meter.spend(25 + N + std::mem::take(&mut work))?;
            }
        }
        let is_done = boxes == self.traces[parent.id.0 as usize].supply;
        if !self.is_done && (is_done || self.best.is_none_or(|(score, ..)| own.score < score)) {
            self.best = Some((own.score, parent.id, boxes));
            self.is_done = is_done;
        }
        Ok(own)
    }

    fn landmarks(&self) -> Bitboard<N> {
        self.start
    }

    fn bytes(&self) -> usize {
        self.traces.bytes() + self.explorer.bytes()
    }

    fn advisors(&self) -> &'static [Advisor] {
        &[Advisor::Unpacking, Advisor::Connectivity, Advisor::Rooms, Advisor::Explorer]
    }

    fn advise(
        &mut self,
        generator: &mut MoveGenerator<N>,
        advisor: Advisor,
        parent: &Parent<N>,
        own: &Rating,
        children: &[Child],
    ) -> Result<Option<usize>, Halt> {
        let goals = generator.context.board.goals();
        let own = &own.values;
        let can_remove = children.first().is_some_and(|child| child.found.mv.leaves_board());
        match (advisor, can_remove) {
            (Advisor::Unpacking, true) => Ok(self.advise_removal(goals, children)),
            (_, true) => Ok(None),
            (Advisor::Unpacking, _) => Ok(self.advise_parking(goals, own, children)),
            (Advisor::Connectivity, _) => {
                Ok(best(children, |values| values.connectivity < own.connectivity))
            }
            (Advisor::Rooms, _) => Ok(best(children, |values| values.rooms < own.rooms)),
            (Advisor::Explorer, _) => {
                self.explorer.advise(&mut generator.context, &parent.state, own, children)
            }
            _ => Ok(None),
        }
    }
}
