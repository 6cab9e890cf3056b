//! The learned policy, and the examples from which it learns.

use sokod::unstable::{Network, POLICY, Policy, training_examples};

use crate::generated::pulled;

/// Finds every move as likely as any other.
static BLANK: Policy = {
    let blank = Network { name: "blank", weights: &[0; _] };
    [blank; 4]
};

/// How many of some crowded levels `policy` solves with little work.
fn solved(policy: &'static Policy) -> usize {
    let solves = |seed| training_examples(&pulled(seed, 11, 12, 30), policy, seed, 5_000_000);
    (0..40).filter_map(solves).count()
}

/// This fails if the inputs change and the networks are not trained again.
#[test]
fn the_weights_solve_more_levels_than_blank_ones() {
    let (learned, blank) = (solved(&POLICY), solved(&BLANK));
    assert!(learned >= blank + 8, "{learned} against {blank}");
}

#[test]
fn each_network_gets_examples_whose_choice_is_one_of_the_moves() {
    let mut counts = [0; 4];
    for seed in 0..8 {
        for example in training_examples(&pulled(seed, 9, 10, 12), &POLICY, seed, u64::MAX).unwrap()
        {
            let inputs = &example.inputs;
            assert!(example.choice < inputs.moves.len() + usize::from(inputs.rest.is_some()));
            assert_eq!(
                inputs.boxes.iter().map(|(_, moves)| moves).sum::<usize>(),
                inputs.moves.len()
            );
            counts[example.network] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 0), "{counts:?}");
}
