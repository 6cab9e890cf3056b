//! Swaps neighbouring stretches of a solution where that saves walking.

use super::solution::EditableSolution;
use super::tidy_budget::TidyBudget;
use crate::solver::runtime::{Halt, Meter};

/// The steps that a swap may have lost so far, and still be followed in the hope of a gain.
const TOLERATED_LOSS: i64 = 4;

/// Goes once through the solution, or as far as `allowance` goes. A stretch holds up to `span` runs.
pub fn reorder(
    solution: &mut EditableSolution,
    span: usize,
    allowance: TidyBudget,
    meter: &mut Meter,
) -> Result<(), Halt> {
    let mut start = 0;
    while start < solution.pushes().len() && allowance.is_left(solution, meter) {
        let mut middle = start;
        for _ in 0..span {
            middle = solution.run(middle).end;
            if middle >= solution.pushes().len() {
                break;
            }
            if let Some(end) = best_end(solution, start, middle, span, meter)? {
                let swapped =
                    [&solution.pushes()[middle..end], &solution.pushes()[start..middle]].concat();
                solution.replace(start..end, &swapped, 1, meter)?;
                middle = start;
            }
        }
        start = solution.run(start).end;
    }
    Ok(())
}

/// Where a stretch from `middle` on should end, to be made before the one from `start`.
fn best_end(
    solution: &mut EditableSolution,
    start: usize,
    middle: usize,
    span: usize,
    meter: &mut Meter,
) -> Result<Option<usize>, Halt> {
    solution.seek(start);
    let mut made = middle;
    let found = play_ahead(solution, start, middle, span, &mut made, meter);
    (middle..made).for_each(|index| solution.board.flip(&[solution.pushes()[index]]));
    meter.spend(25 + 16 * (made - middle))?;
    found
}

/// Makes the pushes from `middle` up to `made` on the board, trying the postponed ones after each
/// run.
fn play_ahead(
    solution: &mut EditableSolution,
    start: usize,
    middle: usize,
    span: usize,
    made: &mut usize,
    meter: &mut Meter,
) -> Result<Option<usize>, Halt> {
    let grid = solution.board.grid;
    let mut player = solution.player(start);
    let mut runs = 0;
    let mut gain = solution.walk_before(start);
    let resume = solution.pushes()[start].behind(&grid);
    let rejoin = solution.player(middle);
    let mut postponed = Vec::new();
    while let Some(&push) =
        solution.pushes().get(*made).filter(|&&push| solution.board.allows(push))
    {
        gain += solution.walk_before(*made);
        let Some(walk) =
            solution.board.walk(player, push.behind(&grid), gain + TOLERATED_LOSS, meter)?
        else {
            break;
        };
        solution.board.flip(&[push]);
        gain -= walk;
        player = push.from;
        *made += 1;
        if !solution.changes_box(*made) {
            continue;
        }
        let next = solution.pushes().get(*made).copied();
        let onward = next.map_or(0, |next| grid.manhattan(rejoin, next.behind(&grid)));
        let spare = gain + solution.walk_before(*made) - 1;
        if let Some(back) = solution.board.walk(player, resume, spare - onward, meter)? {
            if postponed.is_empty() {
                postponed.extend_from_slice(&solution.pushes()[start..middle]);
            }
            let within: i64 = (start + 1..middle).map(|index| solution.walk_before(index)).sum();
            if solution
                .try_pushes(resume, &postponed, next, spare - back + within, meter)?
                .is_some()
            {
                return Ok(Some(*made));
            }
        }
        runs += 1;
        if runs >= span {
            break;
        }
    }
    Ok(None)
}
