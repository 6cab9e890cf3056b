//! Lower bounds on the pushes that a position still needs. None of them ever overestimates.

mod assignment;
mod conflicts;

use self::assignment::AssignmentBound;
use super::distances::FAR;
use super::problem::Problem;
use super::state_graph::{Action, View};
use crate::puzzle::Direction;
use crate::solver::api::Heuristic;
use crate::solver::board::{Motion, Sq, SquareMap, Squares};
use crate::solver::runtime::{Halt, Meter};

/// Distances to the nearest target are kept in these parts of a push.
const PARTS: i64 = 256;
const UNKNOWN: i32 = -1;
/// The potential of a box that can get to no target.
pub const UNREACHABLE_POTENTIAL: i32 = 1 << 20;

enum Method<'a> {
    Blind,
    /// The sum of each box's distance to its nearest target, worked out on first use.
    Nearest(Heuristic, SquareMap<i32>),
    Assignment(AssignmentBound<'a>, Vec<Sq>),
}

/// Assesses a position, and then each step from it.
pub struct Estimator<'a> {
    problem: &'a Problem<'a>,
    motion: Motion,
    method: Method<'a>,
    /// The method's sum for the position last assessed.
    sum: i64,
}

impl<'a> Estimator<'a> {
    /// With no heuristic, every bound is 0. Where a level is too large for a matching, each box is
    /// pushed to its nearest target instead.
    pub fn new(
        problem: &'a Problem<'a>,
        motion: Motion,
        heuristic: Option<Heuristic>,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let nearest = |heuristic| Method::Nearest(heuristic, problem.grid.map(UNKNOWN));
        let method = match heuristic {
            None => Method::Blind,
            Some(Heuristic::Matching) => match problem.distances(motion, meter)? {
                Some(distances) => Method::Assignment(AssignmentBound::new(distances), Vec::new()),
                None => nearest(Heuristic::Matching),
            },
            Some(heuristic) => nearest(heuristic),
        };
        Ok(Estimator { problem, motion, method, sum: 0 })
    }

    /// The pushes that the position needs at least. None if it is dead.
    pub fn assess(&mut self, View { boxes, player, meter }: View) -> Result<Option<i64>, Halt> {
        let plain = self.assess_plainly(View { boxes, player, meter })?;
        let (Some(sum), Method::Assignment(assignment, paired), Motion::Push) =
            (plain, &mut self.method, self.motion)
        else {
            return Ok(plain);
        };
        meter.spend(15 * assignment.distances.targets)?;
        let waste =
            conflicts::conflicts(assignment, boxes, self.problem.targets[Motion::Push], paired);
        Ok((waste < FAR / 2).then_some(sum + i64::from(waste)))
    }

    /// The same without linear conflicts.
    pub fn assess_plainly(&mut self, view: View) -> Result<Option<i64>, Halt> {
        match &mut self.method {
            Method::Blind => Ok(Some(0)),
            Method::Nearest(..) => {
                self.sum = 0;
                for sq in Squares::new(view.boxes) {
                    self.sum += self.nearest(sq, view.meter)?;
                }
                Ok(Some((self.sum + PARTS - 1) / PARTS))
            }
            Method::Assignment(assignment, _) => {
                let sum = assignment.solve(view.boxes, view.player, view.meter)?.map(i64::from);
                self.sum = sum.unwrap_or(0);
                Ok(sum)
            }
        }
    }

    /// A quicker and weaker bound for the end of `action`, from the position last assessed.
    #[inline]
    pub fn after(&mut self, action: Action, meter: &mut Meter) -> Result<Option<i64>, Halt> {
        let (from, to) = (action.mv.from, action.mv.to);
        match &self.method {
            Method::Blind => Ok(Some(0)),
            Method::Nearest(..) => {
                let sum = self.sum + self.nearest(to, meter)? - self.nearest(from, meter)?;
                Ok(Some((sum + PARTS - 1) / PARTS))
            }
            Method::Assignment(assignment, _) => {
                meter.spend(10 + assignment.distances.targets)?;
                let rise = assignment.rise(from, to, action.mv.side.unwrap_or(Direction::Up));
                // Each push changes the sum by an odd number.
                let rise = rise + ((rise ^ i32::from(action.pushes)) & 1);
                Ok((rise < FAR / 2).then_some((self.sum + i64::from(rise)).max(0)))
            }
        }
    }

    /// What a box on each square adds to the bound, by the side on which the player is, for
    /// positions like the one last assessed.
    pub fn potentials(&self, meter: &mut Meter) -> Result<SquareMap<[i32; 4]>, Halt> {
        let mut potentials = self.problem.grid.map([0; 4]);
        for sq in Squares::new(self.problem.floor) {
            potentials[sq] = [self.problem.nearest[self.motion][sq].into(); 4];
            if let Method::Assignment(assignment, _) = &self.method {
                meter.spend(20 + 2 * assignment.distances.targets)?;
                let of_side = |side| assignment.potential(assignment.distances.row(sq, side));
                potentials[sq] =
                    Direction::ALL.map(of_side).map(|value| value.min(UNREACHABLE_POTENTIAL));
            }
        }
        Ok(potentials)
    }

    fn nearest(&mut self, sq: Sq, meter: &mut Meter) -> Result<i64, Halt> {
        let Method::Nearest(heuristic, known) = &mut self.method else { return Ok(0) };
        let Problem { grid, targets, nearest, .. } = self.problem;
        meter.spend(4)?;
        if known[sq] == UNKNOWN {
            let mut least = f64::from(nearest[self.motion][sq]);
            let targets = Squares::new(targets[self.motion]);
            for target in targets.take_while(|_| *heuristic != Heuristic::Matching) {
                meter.spend(10)?;
                let [rows, cols] = grid.offset(sq, target).map(f64::from);
                least = least.min(match heuristic {
                    Heuristic::Euclidean => (rows * rows + cols * cols).sqrt(),
                    _ => rows.abs() + cols.abs(),
                });
            }
            known[sq] = (least * PARTS as f64) as i32;
        }
        Ok(known[sq].into())
    }
}
