//! Goal rooms that can never be filled, shown by a game that is played backward.
//!
//! Boxes are pulled off the goals, and one that can be pulled to a start square that is no goal is
//! taken away. Taking a box away never hurts, so if this game cannot be won, neither can the level.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::solver::board::{Bitboard, BoardContext, MacroMove, Motion, Position, State};
use crate::solver::collections::{Arena, HashIndex};
use crate::solver::runtime::{Halt, Meter};

/// The work after which a game is given up. One that is lost is nearly always lost soon.
pub const GOAL_ROOM_WORK: u64 = 20_000_000;
const MAX_BYTES: usize = 4 << 20;

/// How far the game has come.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum GameStatus {
    Open,
    Won,
    Lost,
    /// Its positions did not fit in memory.
    Abandoned,
}

/// A search of the game, fewest boxes first.
pub struct GoalRoomGame<const N: usize> {
    /// The squares on which the boxes start, and those of them at which a box is taken away.
    starts: Bitboard<N>,
    exits: Bitboard<N>,
    positions: Arena<Position<N>>,
    seen: HashIndex,
    open: BinaryHeap<(Reverse<u32>, Reverse<u32>)>,
    moves: Vec<MacroMove>,
}

impl<const N: usize> GoalRoomGame<N> {
    /// The game with boxes on `goals` alone. If that is lost, those goals cannot all be filled.
    pub fn new(
        context: &mut BoardContext<N>,
        starts: Bitboard<N>,
        goals: &Bitboard<N>,
    ) -> Result<Self, Halt> {
        let board = context.board;
        let mut game = GoalRoomGame {
            starts,
            exits: starts - *board.goals(),
            positions: Arena::default(),
            seen: HashIndex::default(),
            open: BinaryHeap::new(),
            moves: Vec::new(),
        };
        for reach in board.grid.components(board.floor - *goals) {
            game.add(&State { boxes: *goals, reach }, &mut context.meter)?;
            if game.is_full() {
                break;
            }
        }
        Ok(game)
    }

    pub fn bytes(&self) -> usize {
        self.positions.bytes()
            + self.seen.bytes()
            + 8 * self.open.capacity()
            + self.moves.capacity() * size_of::<MacroMove>()
    }

    /// Expands one position.
    pub fn step(&mut self, context: &mut BoardContext<N>) -> Result<GameStatus, Halt> {
        if self.is_full() {
            return Ok(GameStatus::Abandoned);
        }
        let Some((_, Reverse(id))) = self.open.pop() else { return Ok(GameStatus::Lost) };
        let BoardContext { board, box_search, meter } = context;
        let state = board.state(&self.positions[id as usize]);
        if state.boxes.is_subset(&self.starts) {
            return Ok(GameStatus::Won);
        }
        let movers = board.loose(Motion::Pull, &state, &board.floor);
        box_search.macro_moves(
            Motion::Pull,
            &state,
            &movers,
            |_| u16::MAX,
            &board.anywhere,
            &mut self.moves,
            meter,
        )?;
        let leaving = self.moves.iter().filter(|found| self.exits.contains(found.mv.to));
        let leaving = Bitboard::from_iter(leaving.map(|found| found.mv.from));
        if !leaving.is_empty() {
            let position = Position { boxes: state.boxes - leaving, ..state.position() };
            return self.add(&board.state(&position), meter).map(|()| GameStatus::Open);
        }
        for index in 0..self.moves.len() {
            if self.moves[index].distance == 1 {
                self.add(&board.step(&state, self.moves[index].mv), meter)?;
            }
        }
        Ok(GameStatus::Open)
    }

    fn is_full(&self) -> bool {
        self.positions.bytes() > MAX_BYTES
    }

    fn add(&mut self, state: &State<N>, meter: &mut Meter) -> Result<(), Halt> {
        meter.spend(100 + 40 * N)?;
        if self.is_full() {
            return Ok(());
        }
        let position = state.position();
        let hash = position.boxes.quick_hash(position.player.0.into());
        if self.seen.find(hash, |id| self.positions[id as usize] == position).is_none() {
            let id = self.positions.len() as u32;
            self.seen.insert(hash, id, meter)?;
            self.positions.push(position);
            self.open.push((Reverse(position.boxes.len() as u32), Reverse(id)));
        }
        Ok(())
    }
}
