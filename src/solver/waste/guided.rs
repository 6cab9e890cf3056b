//! A search for a solution that wastes little, guided by the relaxed games.
//!
//! The backward game gives the order of packing, and the forward game an estimate and advice. There
//! is a queue for each degree of progress, and the queues take turns: cyclic best-first search, after
//! Kao, Sewell and Jacobson. It skips moves, so it proves nothing.

use std::collections::{BinaryHeap, HashMap};

use super::cores::Cores;
use super::game::Game;
use super::nodes::{Candidate, Kind, Node};
use super::stages::Stages;
use crate::puzzle::Direction;
use crate::solver::board::{Bitboard, MacroMove, Motion, Move, Position, SquareMap, State};
use crate::solver::collections::Arena;
use crate::solver::deadlock::{Corrals, MoveGenerator};

use crate::solver::runtime::{Halt, Random};

/// What a push of waste adds to a key. Each search picks what a move that nothing advised adds, and
/// what a region does.
const WASTE_COST: u32 = 8;
const DETOUR_COSTS: [u32; 3] = [3, 3, 6];
const REGION_COSTS: [u32; 4] = [2, 4, 5, 8];
const NOISE: usize = 4;
/// The moves of a position that are queued, beside those that are advised.
const MOST_DETOURS: usize = 24;
/// The work for the estimate of one position.
const ESTIMATE_WORK: u64 = 20_000;

/// What the search is given for a turn.
pub struct Guide<'g, 'a, const N: usize> {
    pub generator: &'g mut MoveGenerator<'a, N>,
    pub potentials: &'g SquareMap<[i32; 4]>,
    pub game: &'g mut Game<N>,
    pub cores: &'g Cores<N>,
    /// Only a solution that wastes less is wanted.
    pub to_beat: u16,
}

pub struct GuidedSearch<const N: usize> {
    stages: Stages<N>,
    nodes: Arena<Node<N>>,
    queues: Vec<BinaryHeap<Candidate>>,
    /// The queue whose turn it is.
    turn: usize,
    /// The least waste with which each position was reached, by its hash.
    least_waste: HashMap<u64, u16>,
    detour_cost: u32,
    region_cost: u32,
    random: Random,
}

impl<const N: usize> GuidedSearch<N> {
    pub fn new(guide: &mut Guide<N>, stages: Stages<N>, seed: u64) -> Result<Self, Halt> {
        let (nodes, queues, least_waste) = Default::default();
        let mut random = Random(seed);
        let (detour_cost, region_cost) = (random.pick(DETOUR_COSTS), random.pick(REGION_COSTS));
        let mut search = GuidedSearch {
            stages,
            nodes,
            queues,
            turn: 0,
            least_waste,
            detour_cost,
            region_cost,
            random,
        };
        let board = guide.generator.context.board;
        let root = Node {
            position: board.start,
            placed: Bitboard::EMPTY,
            squares: guide.cores.squares,
            parent: None,
            stage: 0,
            steps: 0,
            waste: 0,
            expected: guide.cores.bound() as u16,
            detours: 0,
        };
        search.expand(guide, root, &board.state(&board.start))?;
        Ok(search)
    }

    pub fn bytes(&self) -> usize {
        let queued: usize = self.queues.iter().map(BinaryHeap::capacity).sum();
        let tables = self.stages.bytes() + 20 * self.least_waste.capacity();
        tables + self.nodes.bytes() + queued * size_of::<Candidate>()
    }

    pub fn is_exhausted(&self) -> bool {
        self.queues.iter().all(BinaryHeap::is_empty)
    }

    /// Gives one queue its turn. Returns the positions of a solution, if that finds one.
    pub fn step(&mut self, guide: &mut Guide<N>) -> Result<Option<Vec<Position<N>>>, Halt> {
        let board = guide.generator.context.board;
        let turn = self.turn;
        self.turn = (turn + 1) % self.queues.len().max(1);

        while let Some(candidate) = self.queues.get_mut(turn).and_then(BinaryHeap::pop) {
            guide.generator.context.meter.spend(100 + 40 * N)?;
            if candidate.expected >= guide.to_beat {
                continue;
            }
            let node = self.child(guide, candidate);
            if node.position.boxes == *board.goals() {
                return Ok(Some(self.path(&node)));
            }
            let state = board.state(&node.position);
            if self.accepts(guide, (candidate, turn), &node, &state)? {
                self.expand(guide, node, &state)?;
                self.turn = (turn + 1) % self.queues.len();
                // A line of advice is followed to its end in one turn.
                if self.queues[turn].peek().is_none_or(|next| next.kind != Kind::Advised) {
                    break;
                }
            }
        }
        guide.generator.context.meter.spend(10).map(|()| None)
    }

    fn child(&self, guide: &Guide<N>, candidate: Candidate) -> Node<N> {
        let Candidate { parent, mv, kind, waste, expected, .. } = candidate;
        let mut node =
            Node { parent: Some(parent), waste, expected, ..self.nodes[parent as usize] };
        if mv.side.is_some() {
            node.position = guide.generator.context.board.play(&node.position.boxes, mv);
            node.squares
                .iter_mut()
                .find(|sq| **sq == mv.from)
                .into_iter()
                .for_each(|sq| *sq = mv.to);
        }
        if matches!(kind, Kind::Fill | Kind::Planned) {
            node.placed = node.placed.without(mv.from).with(mv.to);
            node.steps += 1;
        }
        node.stage += usize::from(kind == Kind::Planned);
        node.detours = node.detours.saturating_add((kind == Kind::Detour).into());
        node
    }

    /// Whether `node` is to be expanded now. If it looks worse than it did, it is queued again.
    fn accepts(
        &mut self,
        guide: &mut Guide<N>,
        (mut candidate, queue): (Candidate, usize),
        node: &Node<N>,
        state: &State<N>,
    ) -> Result<bool, Halt> {
        let context = &mut guide.generator.context;
        let hash = state.boxes.quick_hash(
            node.placed
                .quick_hash((node.steps as u64) << 16 | u64::from(state.position().player.0)),
        );
        if self.least_waste.get(&hash).is_some_and(|&least| least <= node.waste)
            || candidate.kind == Kind::Fill
                && !self.stages.can_go_on(context, node.stage, &node.placed)?
        {
            return Ok(false);
        }
        let loose = Position { boxes: state.boxes - node.placed, player: node.position.player };
        let limit = node.expected - node.waste;
        let ahead = guide.cores.estimate(
            guide.game,
            context,
            &node.squares,
            &loose,
            limit,
            ESTIMATE_WORK,
        )?;
        if ahead > limit {
            candidate.expected = node.waste.saturating_add(ahead);
            candidate.key += WASTE_COST * u32::from(ahead - limit);
            if candidate.expected < guide.to_beat {
                self.queues[queue].push(candidate);
            }
            return Ok(false);
        }
        self.least_waste.insert(hash, node.waste);
        Ok(!guide.generator.is_plainly_dead(
            Motion::Push,
            state,
            Some(candidate.mv.to),
            Corrals::All,
        )?)
    }

    fn expand(
        &mut self,
        guide: &mut Guide<N>,
        node: Node<N>,
        state: &State<N>,
    ) -> Result<(), Halt> {
        let Guide { generator, potentials, game, cores, to_beat } = guide;
        let board = generator.context.board;
        generator.context.meter.count_node()?;
        let parent = self.nodes.len() as u32;
        self.nodes.push(node);

        let loose = Position { boxes: state.boxes - node.placed, player: node.position.player };
        let (advice, entangled) =
            cores.advice(game, &mut generator.context, &node.squares, &loose)?;
        let on_goals = (loose.boxes & *board.goals()).len();
        let progress = node.steps + node.placed.len() + on_goals + (state.boxes - entangled).len();
        self.queues.resize_with(self.queues.len().max(progress + 2), BinaryHeap::new);
        let regions = board.regions(&state.boxes, &mut generator.context.meter)?;
        let stage = &self.stages.list[node.stage];
        let holes = stage.filled.boxes - node.placed;
        generator.generate(Motion::Push, state, None)?;
        generator.context.meter.spend(40 * generator.moves.len())?;

        let mut candidate = |mv: Move, kind: Kind, wasted: i32, new_regions: i8| {
            let waste = node.waste.saturating_add(wasted.clamp(0, u16::MAX.into()) as u16);
            // What a box wastes may be what the estimate foresaw.
            let expected = match entangled.contains(mv.from) {
                true => node.expected.max(waste),
                false => node.expected.saturating_add(waste - node.waste),
            };
            let detours = u32::from(node.detours) + u32::from(kind == Kind::Detour);
            let regions = u32::from(regions.wrapping_add_signed(new_regions.into()));
            let key = WASTE_COST * u32::from(expected) + self.detour_cost * detours;
            let doubt = self.region_cost * regions + self.random.below(NOISE) as u32;
            let key = if kind == Kind::Advised { key } else { key + doubt };
            Candidate { key, parent, mv, kind, waste, expected }
        };
        let standing = holes & loose.boxes;
        let stays = |sq| candidate(Move { from: sq, to: sq, side: None }, Kind::Fill, 0, 0);
        let mut candidates = Vec::from_iter(standing.iter().map(stays));
        let mut detours = Vec::new();
        for &MacroMove { mv, new_regions, distance, .. } in &generator.moves {
            let is_reached =
                |&side: &Direction| state.reach.contains(board.grid.step(mv.from, side));
            let (Some(before), Some(after)) =
                (Direction::ALL.into_iter().find(is_reached), mv.side)
            else {
                continue;
            };
            let rise = potentials[mv.to][after as usize] - potentials[mv.from][before as usize];
            let wasted = i32::from(distance) + rise;
            let kind = match stage.push {
                Some(push) if holes.is_empty() && push == mv => Kind::Planned,
                _ if node.placed.contains(mv.from) => continue,
                _ if advice.contains(&mv) => Kind::Advised,
                _ => Kind::Detour,
            };
            if holes.contains(mv.to) {
                candidates.push(candidate(mv, Kind::Fill, wasted, new_regions));
            }
            let found = candidate(mv, kind, wasted, new_regions);
            if kind == Kind::Detour { &mut detours } else { &mut candidates }.push(found);
        }
        if detours.len() > MOST_DETOURS {
            detours.select_nth_unstable_by_key(MOST_DETOURS, |detour| detour.key);
            detours.truncate(MOST_DETOURS);
        }
        for found in candidates.into_iter().chain(detours).filter(|found| found.expected < *to_beat)
        {
            let is_step = matches!(found.kind, Kind::Fill | Kind::Planned);
            self.queues[progress + usize::from(is_step)].push(found);
        }
        Ok(())
    }

    fn path(&self, last: &Node<N>) -> Vec<Position<N>> {
        let nodes =
            std::iter::successors(Some(last), |node| Some(&self.nodes[node.parent? as usize]));
        let mut path = Vec::from_iter(nodes.map(|node| node.position));
        path.dedup();
        path.reverse();
        path
    }
}
