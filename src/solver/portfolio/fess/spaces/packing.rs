//! The forward feature space, which follows a plan: packed, connectivity, rooms and out of plan.

use crate::solver::board::{Bitboard, BoardContext, Motion, Sq, SquareMap, State};
use crate::solver::collections::LazyTable;
use crate::solver::deadlock::MoveGenerator;
use crate::solver::portfolio::fess::advisors::{Explorer, clear_away};
use crate::solver::portfolio::fess::feature_space::{
    Advisor, Child, FeatureSpace, FeatureValues, Parent, Rank, Rating, Score, best,
};
use crate::solver::portfolio::fess::features::{
    Hotspots, Loops, Mobility, OutOfPlan, Packed, RoomLinks,
};
use crate::solver::portfolio::fess::plan::Plan;
use crate::solver::runtime::Halt;

/// The features that come after packed and connectivity.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PackingFeatures {
    /// Rooms, out of plan, hotspots and mobility, as in the paper.
    Paper,
    /// Loops and out of plan, which cost less and suit a search that dives.
    Loops,
}

/// A box that is out of plan is as bad as this many loops fewer.
const OUT_OF_PLAN_LOOPS: u32 = 2;

/// The space, for one plan.
pub struct Packing<const N: usize> {
    pub plan: Plan<N>,
    plan_squares: Bitboard<N>,
    packed: Packed,
    /// The square that the plan wants filled next in the position being rated.
    next_square: Option<Sq>,
    out_of_plan: OutOfPlan<N>,
    /// None with [`PackingFeatures::Loops`].
    hotspots: Option<Hotspots<N>>,
    explorer: Explorer<N>,
    /// Steps on foot from each square.
    walks: LazyTable<SquareMap<u16>>,
    /// Pushes from the out-of-plan squares, for each value of packed.
    escapes: LazyTable<SquareMap<u16>>,
}

impl<const N: usize> Packing<N> {
    pub fn new(
        context: &mut BoardContext<N>,
        plan: Plan<N>,
        features: PackingFeatures,
    ) -> Result<Self, Halt> {
        let grid = &context.board.grid;
        let map_bytes = grid.map(0_u16).bytes();
        Ok(Packing {
            out_of_plan: OutOfPlan::new(context, &plan)?,
            escapes: LazyTable::new(plan.opened() + plan.steps.len() + 1, map_bytes),
            plan_squares: plan.opening | plan.steps.iter().map(|step| step.to).collect(),
            plan,
            packed: Packed::default(),
            next_square: None,
            hotspots: (features == PackingFeatures::Paper)
                .then(|| Hotspots::new(context))
                .transpose()?,
            explorer: Explorer::new(grid, Motion::Push),
            walks: LazyTable::new(grid.len, map_bytes),
        })
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn rate_all(
        &mut self,
        context: &mut BoardContext<N>,
        parent: &Parent<N>,
        children: &mut [Child],
    ) -> Result<Rating, Halt> {
        let board = context.board;
        let State { boxes, reach } = parent.state;
        let distances = &board.end(Motion::Push).distance;
        let mut work = 0;
        let (links, loops) = (RoomLinks::of(board, &boxes, &mut work), Loops::of(board, &boxes));
        let packed = self.packed.set(&self.plan, &boxes);
        self.next_square = self.packed.next_square();
        let mut own = FeatureValues {
            packed,
            connectivity: parent.regions,
            rooms: links.value(),
            loops: loops.value(parent.regions),
            out_of_plan: self.out_of_plan.count(packed, &boxes),
            distance: boxes.iter().map(|sq| u32::from(distances[sq])).sum(),
            ..FeatureValues::default()
        };
        if let Some(hotspots) = &mut self.hotspots {
            own.hotspots = hotspots.set(context, &boxes)?;
            own.mobility = Mobility::of(board, &parent.state).value();
        }
        for moves in children.chunk_by_mut(|a, b| a.found.mv.from == b.found.mv.from) {
            let from = moves[0].found.mv.from;
            let others = boxes.without(from);
            let open = (board.floor - boxes).with(from);
            let ring = board.grid.ring(&open, from);
            let unmoved = self.packed.set(&self.plan, &others);
            let stranded = self.out_of_plan.count(unmoved, &others);
            work += 40 + 6 * N + 3 * self.plan.steps.len() + 30 * moves.len();
            for Child { found, rating, .. } in &mut *moves {
                let (to, connectivity) = (found.mv.to, parent.regions_after(found));
                let packed = self.packed.with(to);
                let stranded = if packed == unmoved {
                    stranded
                } else {
                    self.out_of_plan.count(packed, &others)
                };
                *rating = by_loops(FeatureValues {
                    packed,
                    connectivity,
                    loops: loops.without(ring).with(found.ring).value(connectivity),
                    out_of_plan: stranded + u16::from(self.out_of_plan.zone(packed).contains(to)),
                    distance: own.distance - u32::from(distances[from]) + u32::from(distances[to]),
                    ..own
                });
            }
            context.meter.spend(std::mem::take(&mut work))?;
            let Some(hotspots) = &mut self.hotspots else { continue };
            let links = links.changed(board, || others, from, ring, &mut work).unwrap_or(links);
            let reach = board.grid.flood(reach, &open);
            let mobility = Mobility::of(board, &State { boxes: others, reach });
            hotspots.lift(&others);
            work += 20 + 24 * N;
            for Child { found, rating, .. } in moves {
                let to = found.mv.to;
                let changed = links.changed(board, || others.with(to), to, found.ring, &mut work);
                *rating = by_rooms(FeatureValues {
                    rooms: changed.as_ref().unwrap_or(&links).value(),
                    hotspots: hotspots.with(context, &others, to)?,
                    mobility: mobility.with(found, context.box_search.obstacles.wall_ring(to)),
                    ..rating.values
                });
                context.meter.spend(10 + std::mem::take(&mut work))?;
            }
        }
        Ok(if self.hotspots.is_some() { by_rooms(own) } else { by_loops(own) })
    }

    /// When no move packs a box, clears the way to the worst hotspot or else the plan's next square.
    fn open(
        &mut self,
        context: &mut BoardContext<N>,
        boxes: &Bitboard<N>,
        own: &FeatureValues,
        children: &[Child],
    ) -> Result<Option<usize>, Halt> {
        let hottest = self.hotspots.as_ref().and_then(|hotspots| hotspots.hottest(boxes));
        let spot = hottest.or(self.next_square);
        let Some(spot) =
            spot.filter(|_| best(children, |values| values.packed > own.packed).is_none())
        else {
            return Ok(None);
        };
        let walk = || context.board.walking_distances(&Bitboard::single(spot), &mut context.meter);
        Ok(clear_away(self.walks.get(spot.index(), walk)?, own, children, |_| true))
    }

    /// Takes a box out of the squares that the plan will strand, or makes room for one.
    fn rescue(
        &mut self,
        context: &mut BoardContext<N>,
        own: &FeatureValues,
        children: &[Child],
    ) -> Result<Option<usize>, Halt> {
        if own.out_of_plan == 0 {
            return Ok(None);
        }
        let zone = self.out_of_plan.zone(own.packed);
        let distances = self.escapes.get(own.packed.into(), || {
            let mut walls = self.plan.opening;
            for step in self
                .plan
                .steps
                .iter()
                .take(usize::from(own.packed).saturating_sub(self.plan.opened()))
            {
                step.from.inspect(|&from| walls.remove(from));
                walls.insert(step.to);
            }
            let allowed = &context.board.end(Motion::Push).live.sides;
            context.box_search.spread(
                Motion::Push,
                &(*zone - walls),
                &walls,
                allowed,
                &mut context.meter,
            )?;
            Ok(context.box_search.distances())
        })?;
        Ok(clear_away(distances, own, children, |child| {
            child.rating.values.out_of_plan <= own.out_of_plan
        }))
    }
}

#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn by_loops(values: FeatureValues) -> Rating {
    let cell = Rank::default().most(values.packed, 16).least(values.connectivity, 12);
    let cramped = OUT_OF_PLAN_LOOPS * u32::from(values.out_of_plan) + u32::from(!values.loops);
    Rating { values, score: Score { cell: cell.least(cramped, 20).0, tie: values.distance } }
}

#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn by_rooms(values: FeatureValues) -> Rating {
    let cell = Rank::default().most(values.packed, 16).least(values.connectivity, 12);
    let cell = cell.least(values.rooms, 8).least(values.out_of_plan, 12);
    let tie = Rank::default().least(values.hotspots, 6).most(values.distance, 18);
    let tie = tie.most(values.mobility, 8);
    Rating { values, score: Score { cell: cell.0, tie: tie.0 as u32 } }
}

impl<const N: usize> FeatureSpace<N> for Packing<N> {
    fn rate(
        &mut self,
        generator: &mut MoveGenerator<N>,
        parent: &Parent<N>,
        children: &mut Vec<Child>,
    ) -> Result<Rating, Halt> {
        accelerated!(N, || self.rate_all(&mut generator.context, parent, children))
    }

    fn landmarks(&self) -> Bitboard<N> {
        self.plan_squares
    }

    fn bytes(&self) -> usize {
        let tables = self.out_of_plan.bytes()
            + self.hotspots.as_ref().map_or(0, Hotspots::bytes)
            + self.explorer.bytes();
        tables + self.walks.bytes() + self.escapes.bytes()
    }

    fn advisors(&self) -> &'static [Advisor] {
        use Advisor::*;
        match self.hotspots {
            Some(_) => &[Packing, Connectivity, Rooms, Hotspots, Explorer, Opener, OutOfPlan],
            None => &[Packing, Connectivity, Loops, Explorer, Opener, OutOfPlan],
        }
    }

    fn advise(
        &mut self,
        generator: &mut MoveGenerator<N>,
        advisor: Advisor,
        parent: &Parent<N>,
        own: &Rating,
        children: &[Child],
    ) -> Result<Option<usize>, Halt> {
        let context = &mut generator.context;
        let own = &own.values;
        let lowers = |feature: fn(&FeatureValues) -> u16| {
            best(children, |values| values.packed >= own.packed && feature(values) < feature(own))
        };
        match advisor {
            Advisor::Packing => Ok(best(children, |values| values.packed > own.packed)),
            Advisor::Connectivity => Ok(lowers(|values| values.connectivity)),
            Advisor::Rooms => Ok(lowers(|values| values.rooms)),
            Advisor::Loops => Ok(lowers(|values| !values.loops)),
            Advisor::Hotspots => Ok(lowers(|values| values.hotspots)),
            Advisor::Explorer => self.explorer.advise(context, &parent.state, own, children),
            Advisor::Opener => self.open(context, &parent.state.boxes, own, children),
            Advisor::OutOfPlan => self.rescue(context, own, children),
            Advisor::Unpacking => Ok(None),
        }
    }
}
