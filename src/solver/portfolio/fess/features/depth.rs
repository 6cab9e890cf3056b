//! Depth: how far a backward search has dug toward a deep goal. That is a goal which starts empty,
//! and whose box can be pulled off only after many layers of other boxes.

use crate::solver::board::{Bitboard, Board, BoardContext, Motion, Sq, State};
use crate::solver::runtime::{Halt, Meter};

const LEAST_LAYERS: usize = 10;
/// Past this many boxes, finding the chain costs more than a search's first turns.
const MOST_BOXES: usize = 150;

/// The chain of goals that lies over the deepest.
#[derive(Clone)]
pub struct Depth {
    /// Each goal with its layer, counted from one. The deepest comes first.
    chain: Vec<(Sq, u16)>,
}

impl Depth {
    /// None if the level has no deep goal.
    pub fn new<const N: usize>(context: &mut BoardContext<N>) -> Result<Option<Depth>, Halt> {
        Self::of_at_least(context, LEAST_LAYERS)
    }

    /// None if no empty goal lies under so many layers.
    pub fn of_at_least<const N: usize>(
        context: &mut BoardContext<N>,
        least_layers: usize,
    ) -> Result<Option<Depth>, Halt> {
        let BoardContext { board, meter, .. } = context;
        let (mut chain, empty) = (*board.goals(), *board.goals() - board.start.boxes);
        if chain.len() > MOST_BOXES {
            return Ok(None);
        }
        let layers = peel(board, &chain, &empty, meter)?;
        let Some(last) = layers.last().filter(|_| layers.len() >= least_layers) else {
            return Ok(None);
        };
        // A box is no part of the chain if a deepest goal is freed as soon without it.
        let deepest = *last & empty;
        for layer in layers.iter().rev() {
            for sq in (*layer - deepest).iter() {
                let fewer = peel(board, &chain.without(sq), &deepest, meter)?;
                if fewer.len() <= layers.len() && fewer.iter().any(|it| it.meets(&deepest)) {
                    chain.remove(sq);
                }
            }
        }
        let mut depth = Depth { chain: Vec::new() };
        for (layer, number) in peel(board, &chain, &deepest, meter)?.iter().zip(1..) {
            depth.chain.extend(layer.iter().map(|sq| (sq, number)));
        }
        depth.chain.reverse();
        Ok(Some(depth))
    }

    /// The deepest layer that has a goal without one of `boxes`.
    pub fn value<const N: usize>(&self, boxes: &Bitboard<N>) -> u16 {
        self.chain.iter().find(|&&(sq, _)| !boxes.contains(sq)).map_or(0, |&(_, layer)| layer)
    }

    /// The work of [`Depth::value`].
    pub fn work(&self) -> usize {
        self.chain.len()
    }
}

/// Takes off the solved board the `movers` that can be pulled, layer by layer, until none of
/// `wanted` is left.
fn peel<const N: usize>(
    board: &Board<N>,
    movers: &Bitboard<N>,
    wanted: &Bitboard<N>,
    meter: &mut Meter,
) -> Result<Vec<Bitboard<N>>, Halt> {
    let mut state = State { boxes: *board.goals(), reach: board.floor - *board.goals() };
    let mut layers = Vec::new();
    while state.boxes.meets(wanted) {
        meter.spend(15 * N)?;
        let live = &board.end(Motion::Pull).live.squares;
        let loose = board.loose(Motion::Pull, &state, live) & *movers;
        if loose.is_empty() {
            break;
        }
        layers.push(loose);
        state.boxes -= loose;
        state.reach |= loose;
    }
    Ok(layers)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::testing::{deep_goal_level, with_generator};

    #[test]
    fn depth_counts_the_layers_toward_the_empty_goal_alone() {
        with_generator::<4, _>(&deep_goal_level(12), |generator| {
            let depth = Depth::new(&mut generator.context).unwrap().unwrap();
            let board = generator.context.board;
            let without = |squares| depth.value(&(*board.goals() - board.set(squares)));
            assert_eq!(without(&[]), 0);
            assert_eq!(without(&[(1, 12)]), 1);
            assert_eq!(without(&[(1, 12), (1, 9)]), 4);
            assert_eq!(without(&[(1, 1)]), 12);
        });
    }

    #[test]
    fn a_goal_under_few_layers_is_not_deep() {
        with_generator::<4, _>(&deep_goal_level(LEAST_LAYERS - 1), |generator| {
            assert!(Depth::new(&mut generator.context).unwrap().is_none());
        });
    }
}
