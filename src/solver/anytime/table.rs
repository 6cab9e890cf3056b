//! Which searches improve a solution and raise its bound, and their shares of the work.

use super::occupant::Occupant;
use crate::solver::api::Objective;
use crate::solver::board::count;
use crate::solver::classic::optimal_searches;
use crate::solver::graph::{BoxedSearch, Problem};
use crate::solver::optimize::{EditableSolution, Improver, Measure, Restarts};
use crate::solver::runtime::Halt;

/// With more ways to place the boxes than two to this power, A* seldom ends.
const PROVABLE_BITS: f64 = 50.0;

/// The shares of the improver, and of each optimal search where it is likely to end and where not.
pub const IMPROVER_SHARE: u64 = 16;
const LIKELY_PROOF_SHARE: u64 = 32;
const UNLIKELY_PROOF_SHARE: u64 = 1;
/// By pushes: the shares of the relaxed games, the restarts, and the improver that counts moves.
const WASTE_SHARE: u64 = 12;
const RESTARTS_SHARE: u64 = 32;
const TIE_BREAK_SHARE: u64 = 4;
/// The work that the improver gets before the restarts begin.
const RESTARTS_DELAY: u64 = 100_000_000;
/// By moves, what it is kept waiting where a proof is likely: many come sooner than that.
const IMPROVER_DELAY: u64 = 1_000_000;

/// Makes the searches that are compiled for each width of bitboard, where the level allows them.
pub struct Makers<'a, 'm> {
    pub waste: &'m dyn Fn() -> Option<BoxedSearch<'a>>,
    pub fresh: &'m dyn Fn() -> Option<BoxedSearch<'a>>,
}

/// A row of the table.
pub struct Row<'a> {
    pub search: Occupant<'a>,
    /// Its part of the work, against the other shares.
    pub share: u64,
    /// The work that the others get before it begins, for each improver's share that they have.
    pub delay: u64,
}

impl<'a> Row<'a> {
    pub fn of(search: BoxedSearch<'a>, share: u64) -> Self {
        Row { search: Occupant::Other(search), share, delay: 0 }
    }
}

/// The share of each optimal search.
pub fn proof_share(problem: &Problem) -> u64 {
    let (squares, boxes) = (count(problem.floor), count(problem.boxes()));
    let bits: f64 = (0..boxes).map(|k| ((squares - k) as f64 / (k + 1) as f64).log2()).sum();
    if bits < PROVABLE_BITS { LIKELY_PROOF_SHARE } else { UNLIKELY_PROOF_SHARE }
}

/// The searches that go on from a first `solution`.
pub fn improving_searches<'a>(
    problem: &'a Problem<'a>,
    objective: Objective,
    solution: EditableSolution,
    makers: Makers<'a, '_>,
) -> Result<Vec<Row<'a>>, Halt> {
    let improver = |measure, share| -> Result<Row<'a>, Halt> {
        let improver = Improver::new(problem, solution.clone(), measure)?;
        Ok(Row { search: Occupant::Improver(Box::new(improver)), share, delay: 0 })
    };
    let (share, mut rows) = (proof_share(problem), Vec::new());
    if objective == Objective::Pushes
        && let Some(fresh) = (makers.fresh)()
    {
        rows.push(improver(Measure::Pushes, IMPROVER_SHARE)?);
        rows.push(improver(Measure::Moves, TIE_BREAK_SHARE)?);
        let restarts = Box::new(Restarts::new(problem, solution.costs, fresh));
        rows.push(Row { delay: RESTARTS_DELAY, ..Row::of(restarts, RESTARTS_SHARE) });
        rows.extend((makers.waste)().map(|search| Row::of(search, WASTE_SHARE)));
    } else {
        let delay = if share == LIKELY_PROOF_SHARE { IMPROVER_DELAY } else { 0 };
        rows.push(Row { delay, ..improver(Measure::Moves, IMPROVER_SHARE)? });
        // On a small level the optimal searches soon prove more.
        let waste = (share == UNLIKELY_PROOF_SHARE).then(makers.waste).flatten();
        rows.extend(waste.map(|search| Row::of(search, share)));
    }
    let optimal = optimal_searches(problem, objective, false)?;
    rows.extend(optimal.into_iter().map(|search| Row::of(search, share)));
    Ok(rows)
}
