//! The classic searches, one file each, over the state graph.

mod astar;
mod bae_star;
mod idastar;
mod mcts;
mod packing_order;

use self::astar::AStar;
use self::bae_star::BaeStar;
use self::idastar::IdaStar;
use self::mcts::Mcts;
use self::packing_order::PackingOrder;
use super::api::{Algorithm, Heuristic, Objective, Options};
use super::board::Motion;
use super::graph::{BoxedSearch, CostModel, GraphOptions, Problem, Stride};
use super::runtime::Halt;

const DEFAULT_EXPLORATION: f64 = 0.3;

/// The searches of one of the classic algorithms.
pub fn searches<'a>(
    problem: &'a Problem<'a>,
    options: &Options,
) -> Result<Vec<BoxedSearch<'a>>, Halt> {
    let objective = options.objective;
    let motions = [Motion::Pull, Motion::Push];
    let (graph, costs) = terms(objective, false);
    Ok(match options.algorithm {
        Algorithm::Bfs => {
            let graph = GraphOptions { stride: Stride::Single, ..graph };
            vec![Box::new(AStar::new("bfs", problem, graph, costs, None)?)]
        }
        Algorithm::IdaStar => {
            let heuristic = options.heuristic.unwrap_or_default();
            let increment = options.increment.unwrap_or_default();
            vec![Box::new(IdaStar::new(problem, graph, costs, heuristic, increment)?)]
        }
        Algorithm::Mcts => {
            let exploration = options.exploration.unwrap_or(DEFAULT_EXPLORATION);
            vec![Box::new(Mcts::new(problem, exploration, options.seed.unwrap_or(0))?)]
        }
        Algorithm::PackingOrder => {
            let [backward, forward] = motions.map(|motion| PackingOrder::new(problem, motion));
            vec![Box::new(backward?), Box::new(forward?)]
        }
        // `auto` and `fess` come here only to prove a solution that the portfolio found.
        Algorithm::AStar | Algorithm::Auto | Algorithm::Fess => {
            optimal_searches(problem, objective, false)?
        }
    })
}

/// The kinds of A* that prove the objective soonest. With `breaks_ties`, the search for the fewest
/// pushes counts the moves too.
pub fn optimal_searches<'a>(
    problem: &'a Problem<'a>,
    objective: Objective,
    breaks_ties: bool,
) -> Result<Vec<BoxedSearch<'a>>, Halt> {
    let (graph, costs) = terms(objective, breaks_ties);
    let bae_star = BaeStar::new(problem, graph, costs)?;
    let mut optimal_searches = Vec::<BoxedSearch>::new();
    // The estimate counts only pushes. One way pays where it can be close, so not for moves.
    if objective != Objective::Moves || bae_star.is_none() {
        let heuristic = Some(Heuristic::Matching);
        optimal_searches.push(Box::new(AStar::new("astar", problem, graph, costs, heuristic)?));
    }
    optimal_searches.extend(bae_star.map(|search| Box::new(search) as BoxedSearch));
    Ok(optimal_searches)
}

/// The most pruning that keeps the optimum of a forward search, and the costs to search by.
fn terms(objective: Objective, breaks_ties: bool) -> (GraphOptions, CostModel) {
    let (walks, costs) =
        (breaks_ties || objective == Objective::Moves, CostModel::of_objective(objective));
    let options =
        GraphOptions { motion: Motion::Push, stride: Stride::Tunnels, walks, corrals: !walks };
    (options, if walks { costs } else { costs.without_tie_break() })
}
