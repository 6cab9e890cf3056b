//! The rules of one relaxed game: what each step wastes, and where a box leaves the board.

use crate::puzzle::Direction;
use crate::solver::board::{Bitboard, Board, BoardContext, Motion, Sides, SquareMap, State};
use crate::solver::graph::UNREACHABLE_POTENTIAL;
use crate::solver::runtime::Halt;

/// Stands for a step that no solution makes.
pub const FORBIDDEN: u8 = u8::MAX;

/// The pushes of a solution are shared out between two games, so their values add up. The forward
/// game counts a box's pushes until it enters the goal area, and the backward game those within it.
#[derive(Clone)]
pub struct Rules<const N: usize> {
    pub motion: Motion,
    /// A box that comes to one of these leaves the board.
    exits: Bitboard<N>,
    /// What a step to each square wastes, by the side on which the player is.
    pub waste: SquareMap<[u8; 4]>,
    /// The steps that waste nothing.
    free: SquareMap<Sides>,
}

impl<const N: usize> Rules<N> {
    /// `goal_area` holds the goals. A box that is pulled may leave at `starts`.
    pub fn new(
        board: &Board<N>,
        potentials: &SquareMap<[i32; 4]>,
        motion: Motion,
        goal_area: &Bitboard<N>,
        starts: Bitboard<N>,
    ) -> Self {
        let exits = match motion {
            Motion::Push => *goal_area,
            Motion::Pull => starts | (board.floor - *goal_area),
        };
        let (waste, free) = (board.grid.map([FORBIDDEN; 4]), board.grid.map(Sides::NONE));
        let mut rules = Rules { motion, exits, waste, free };
        for to in board.floor.iter() {
            for side in board.end(motion).live.sides[to] {
                let from = board.grid.step(to, motion.reversed().heading(side));
                let pushed = if motion == Motion::Push { [from, to] } else { [to, from] };
                let [before, after] = pushed.map(|sq| potentials[sq][side as usize]);
                if !(board.floor - exits).contains(from)
                    || before.max(after) >= UNREACHABLE_POTENTIAL
                {
                    continue;
                }
                debug_assert!(1 + after >= before);
                let is_counted = motion == Motion::Push || goal_area.contains(to);
                let waste = if is_counted { 1 + after - before } else { 0 };
                rules.waste[to][side as usize] = waste.min(i32::from(FORBIDDEN) - 1) as u8;
                rules.free[to].0 |= u8::from(waste == 0) << side as u8;
            }
        }
        rules
    }

    pub fn bytes(&self) -> usize {
        self.waste.bytes() + self.free.bytes()
    }

    /// Takes away every box that can leave with no waste, but for the `fixed` ones. That does not
    /// change the game's value.
    pub fn reduce(
        &self,
        context: &mut BoardContext<N>,
        mut state: State<N>,
        fixed: &Bitboard<N>,
    ) -> Result<State<N>, Halt> {
        let BoardContext { board, box_search, meter } = context;
        let mut gone = (state.boxes - *fixed) & self.exits;
        loop {
            meter.spend(30 + 15 * N)?;
            if !gone.is_empty() {
                state.boxes -= std::mem::replace(&mut gone, Bitboard::EMPTY);
                state.reach = board.grid.flood(state.reach, &(board.floor - state.boxes));
            }
            box_search.obstacles.set_boxes(&state.boxes.0);
            for from in (state.boxes - *fixed).iter() {
                let sides =
                    Sides::such_that(|side| state.reach.contains(board.grid.step(from, side)));
                let can_step = |side: Direction| {
                    let to = board.grid.step(from, self.motion.heading(side));
                    self.free[to].contains(side) && !state.boxes.contains(to)
                };
                meter.spend(10)?;
                if !{ sides }.any(can_step) {
                    continue;
                }
                box_search.clear();
                box_search.obstacles.lift(from);
                box_search.seed(from, sides);
                let finished = box_search.run(self.motion, &self.free, u16::MAX, meter);
                box_search.obstacles.put_back(from);
                finished?;
                if box_search.visits().iter().rev().any(|visit| self.exits.contains(visit.square)) {
                    gone.insert(from);
                }
            }
            if gone.is_empty() {
                return Ok(state);
            }
        }
    }
}
