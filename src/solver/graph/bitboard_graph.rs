//! A [`StateGraph`] on bitboards: the only part of the searches here that is compiled for each width.

use super::state_graph::{Action, Edge, GraphOptions, StateGraph, Stride, View, straight_pushes};
use crate::puzzle::{self, Direction};
use crate::solver::board::{Bitboard, Board, Motion, Move, Position, Push, Router, Sq, State};
use crate::solver::collections::{Arena, HashIndex};
use crate::solver::deadlock::{Corrals, MoveGenerator, SharedPatterns, pi_corral};
use crate::solver::runtime::{Halt, Meter};

/// The work within which the costliest deadlock rules would not repay what they cost.
const SHORT_SEARCH: u64 = 20_000_000;

/// The positions that one search has entered.
pub struct BitboardGraph<'a, const N: usize> {
    generator: MoveGenerator<'a, N>,
    options: GraphOptions,
    positions: Arena<Position<N>>,
    index: HashIndex,
    /// The current position. Its region is worked out only where walks are not measured.
    state: State<N>,
    player: Sq,
    best: (usize, Position<N>),
}

impl<'a, const N: usize> BitboardGraph<'a, N> {
    pub fn new(
        board: &'a Board<N>,
        patterns: &'a SharedPatterns<N>,
        mut options: GraphOptions,
        meter: Meter<'a>,
    ) -> Self {
        // A level that starts solved needs a push and its undoing, which may be in a tunnel.
        if options.stride == Stride::Tunnels && board.start.boxes == *board.goals() {
            options.stride = Stride::Single;
        }
        BitboardGraph {
            generator: MoveGenerator::new(board, patterns, meter),
            options,
            positions: Arena::default(),
            index: HashIndex::default(),
            state: State { boxes: board.start.boxes, reach: Bitboard::EMPTY },
            player: board.start.player,
            best: ((board.start.boxes & *board.goals()).len(), board.start),
        }
    }

    fn set(&mut self, position: &Position<N>) -> Result<(), Halt> {
        self.state.boxes = position.boxes;
        self.player = position.player;
        if self.options.walks { Ok(()) } else { self.find_region() }
    }

    fn find_region(&mut self) -> Result<(), Halt> {
        let position = Position { boxes: self.state.boxes, player: self.player };
        self.state = self.generator.context.board.state(&position);
        self.generator.context.meter.spend(15 + 20 * N)
    }

    /// The hash of `position`, and its number if it has one.
    fn look_up(&mut self, position: &Position<N>) -> Result<(u64, Option<u32>), Halt> {
        let hash = position.boxes.quick_hash(position.player.0.into());
        // A large table misses the cache.
        let work = if self.positions.len() < 1 << 15 { 25 } else { 150 } + 8 * N;
        self.generator.context.meter.spend(work)?;
        Ok((hash, self.index.find(hash, |id| self.positions[id as usize] == *position)))
    }

    fn number(&mut self, position: &Position<N>) -> Result<u32, Halt> {
        let (hash, known) = self.look_up(position)?;
        if let Some(id) = known {
            return Ok(id);
        }
        let id = self.positions.len() as u32;
        let context = &mut self.generator.context;
        self.index.insert(hash, id, &mut context.meter)?;
        self.positions.push(*position);
        if self.options.motion == Motion::Push {
            let packed = (position.boxes & *context.board.goals()).len();
            if packed > self.best.0 {
                self.best = (packed, *position);
            }
        }
        Ok(id)
    }
}

impl<'a, const N: usize> StateGraph<'a> for BitboardGraph<'a, N> {
    fn meter(&mut self) -> &mut Meter<'a> {
        &mut self.generator.context.meter
    }

    fn view(&mut self) -> View<'_, 'a> {
        View {
            boxes: &self.state.boxes.0,
            player: self.player,
            meter: &mut self.generator.context.meter,
        }
    }

    fn restart(&mut self) -> Result<u32, Halt> {
        self.positions = Arena::default();
        self.index = HashIndex::default();
        let (board, GraphOptions { motion, walks, .. }) =
            (self.generator.context.board, self.options);
        if walks {
            self.number(&board.start)?;
        } else {
            for root in &board.roots(motion, self.meter())? {
                self.number(root)?;
            }
        }
        Ok(self.positions.len() as u32)
    }

    fn focus(&mut self, id: u32) -> Result<(), Halt> {
        let position = self.positions[id as usize];
        self.set(&position)
    }

    fn enter(&mut self, Edge { parent, action }: Edge) -> Result<Option<u32>, Halt> {
        let board = self.generator.context.board;
        let motion = self.options.motion;
        let mut position = board.play(&self.positions[parent as usize].boxes, action.mv);
        let end = board.end(motion);
        let (live, meter) = (&end.live.squares, self.meter());
        let frozen = board.grid.immovable(motion, &board.floor, live, position.boxes, meter)?;
        if !frozen.is_subset(&end.targets) {
            return Ok(None);
        }
        self.set(&position)?;
        if !self.options.walks {
            position = self.state.position();
        }
        self.number(&position).map(Some)
    }

    fn actions(&mut self, actions: &mut Vec<Action>) -> Result<(), Halt> {
        actions.clear();
        let board = self.generator.context.board;
        let GraphOptions { motion, stride, walks, corrals } = self.options;
        if walks {
            return self.walked_actions(actions);
        }
        let end = board.end(motion);
        let MoveGenerator { context, moves, .. } = &mut self.generator;
        let (state, live) = (&self.state, &end.live.squares);
        let mut movers = state.boxes;
        if corrals && motion == Motion::Push {
            movers =
                pi_corral(board, state, live, &(state.boxes ^ end.targets), &mut context.meter)?;
        }
        if stride == Stride::Macro {
            movers &= board.loose(motion, state, live);
            let allowed = &end.live.sides;
            context.box_search.macro_moves(
                motion,
                state,
                &movers,
                |_| u16::MAX,
                allowed,
                moves,
                &mut context.meter,
            )?;
            actions.extend(moves.iter().map(|found| Action {
                mv: found.mv,
                pushes: found.distance,
                walk: 0,
                new_regions: found.new_regions,
            }));
            return Ok(());
        }
        for heading in Direction::ALL {
            for from in (board.movable(motion, &self.state, live, heading) & movers).iter() {
                let mv = board.single_step(motion, from, heading);
                actions.extend(straight_action(board, motion, stride, &self.state.boxes, mv, 0));
            }
        }
        self.meter().spend(30 + 12 * N + 10 * actions.len())
    }

    fn actions_from(&mut self, player: Sq, actions: &mut Vec<Action>) -> Result<(), Halt> {
        actions.clear();
        self.player = player;
        self.walked_actions(actions)
    }

    fn walk(&mut self, to: Sq) -> Result<Option<u16>, Halt> {
        let mut length = None;
        let position = Position { boxes: self.state.boxes, player: self.player };
        let context = &mut self.generator.context;
        context.board.walks_to(
            &position,
            Bitboard::single(to),
            &mut context.meter,
            &mut |_, walk| length = Some(walk),
        )?;
        Ok(length)
    }

    fn find(&mut self, boxes: &[u64], player: Sq) -> Result<Option<u32>, Halt> {
        let boxes = Bitboard(std::array::from_fn(|index| boxes[index]));
        self.set(&Position { boxes, player })?;
        Ok(self.look_up(&self.state.position())?.1)
    }

    fn has_arrived(&self) -> bool {
        let board = self.generator.context.board;
        let motion = self.options.motion;
        self.state.boxes == board.end(motion).targets
            && (motion == Motion::Push || self.state.reach.contains(board.start.player))
    }

    fn is_dead(&mut self, moved: Option<Sq>) -> Result<bool, Halt> {
        if self.options.walks {
            self.find_region()?;
        }
        let (motion, state) = (self.options.motion, &self.state);
        if moved.is_some() && self.generator.context.meter.work() < SHORT_SEARCH {
            return self.generator.is_plainly_dead(motion, state, moved, Corrals::Nearby);
        }
        Ok(self.generator.deadlock(motion, state, moved)?.is_some())
    }

    fn pushes(&self, path: &[Edge], meter: &mut Meter) -> Result<Option<Vec<Push>>, Halt> {
        let board = self.generator.context.board;
        let motion = self.options.motion;
        let Some(last) = path.last().filter(|_| self.options.stride == Stride::Macro) else {
            return Ok(Some(straight_pushes(&board.grid, motion, path)));
        };
        let before = |edge: &Edge| self.positions[edge.parent as usize];
        let mut positions: Vec<_> = path.iter().map(before).collect();
        positions.push(board.play(&before(last).boxes, last.action.mv));
        if motion == Motion::Pull {
            positions.reverse();
        }
        Router::new(board).pushes(&positions, meter)
    }

    fn best(&self) -> puzzle::Position {
        self.generator.context.board.describe(&self.best.1)
    }

    fn bytes(&self) -> usize {
        self.generator.bytes() + self.positions.bytes() + self.index.bytes()
    }
}

impl<const N: usize> BitboardGraph<'_, N> {
    /// Lists the steps from the current position, each with the shortest walk to it.
    fn walked_actions(&mut self, actions: &mut Vec<Action>) -> Result<(), Halt> {
        let board = self.generator.context.board;
        let motion = self.options.motion;
        let reach =
            if self.options.walks { board.floor - self.state.boxes } else { self.state.reach };
        let open = State { boxes: self.state.boxes, reach };
        let movable = board.steps(motion, &open, &board.end(motion).live.squares);
        let mut stands = Bitboard::EMPTY;
        for heading in Direction::ALL {
            stands |= board.grid.shift(&movable[heading as usize], motion.heading(heading));
        }
        let position = Position { boxes: self.state.boxes, player: self.player };
        let stride = self.options.stride;
        board.walks_to(
            &position,
            stands,
            &mut self.generator.context.meter,
            &mut |stand, walk| {
                for heading in Direction::ALL {
                    let from = board.grid.step(stand, motion.heading(heading).opposite());
                    if movable[heading as usize].contains(from) {
                        let mv = board.single_step(motion, from, heading);
                        actions.extend(straight_action(
                            board,
                            motion,
                            stride,
                            &position.boxes,
                            mv,
                            walk,
                        ));
                    }
                }
            },
        )?;
        self.generator.context.meter.spend(30 + 12 * N + 20 * actions.len())
    }
}

/// The action that begins with the single step `mv`, unless it is of no use.
///
/// With the player in a tunnel, and the box off the goals and beside a wall, the push has opened
/// nothing up. It can wait until the box is next pushed on, so the two are one action.
fn straight_action<const N: usize>(
    board: &Board<N>,
    motion: Motion,
    stride: Stride,
    boxes: &Bitboard<N>,
    mut mv: Move,
    walk: u16,
) -> Option<Action> {
    let heading = motion.heading(mv.side?);
    let (grid, end) = (&board.grid, board.end(motion));
    let walls_beside = |sq: Sq| {
        let is_wall = |turn| !board.floor.contains(grid.neighbour(sq, heading as usize * 2 + turn));
        u8::from(is_wall(2)) + u8::from(is_wall(6))
    };
    let (mut pushes, mut player) = (1, mv.from);
    while stride == Stride::Tunnels
        && walls_beside(player) == 2
        && walls_beside(mv.to) > 0
        && !end.targets.contains(mv.to)
    {
        player = mv.to;
        mv.to = grid.step(mv.to, heading);
        pushes += 1;
        if !end.live.squares.contains(mv.to) || boxes.contains(mv.to) {
            return None;
        }
    }
    let is_live = end.live.sides[mv.to].contains(motion.heading(heading));
    is_live.then_some(Action { mv, pushes, walk, new_regions: 0 })
}
