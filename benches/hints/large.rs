//! The library on halls of growing size, whose solutions it is given.

use std::time::{Duration, Instant};

use sokod::{HintOptions, Hinter, Level, Solution, verify};

use crate::hall::hall;

pub fn run() {
    let mut options = HintOptions::default();
    options.time = Duration::from_secs(10);
    for (columns, rows) in [(1, 100), (2, 150), (4, 250)] {
        let (text, lurd) = hall(columns, rows);
        let (level, hinter): (Level, _) = (text.parse().unwrap(), Hinter::new());
        let solution = Solution::check(&level, &lurd).unwrap();
        print!("{} boxes, {} pushes:", columns * rows, solution.pushes);
        timed("verify", || assert!(verify(&level, &lurd).unwrap().solved));
        timed("add the solution", || hinter.add_solution(&level, &lurd).unwrap());
        // Up to the first box of the last column, which stands next to the top row.
        let steps = &solution.steps[..=(columns - 1) * rows];
        let moves = String::from_iter(steps.iter().map(|step| &*step.lurd));
        for more in ["", "R", "drU"] {
            let (moves, began) = (moves.clone() + more, Instant::now());
            let verdict = hinter.hint(&level, &moves, &options).unwrap().verdict;
            let kind = if more.is_empty() { "on it" } else { "after a stray push" };
            print!(" {kind} ({verdict:?}) {:.1} ms;", began.elapsed().as_secs_f64() * 1e3);
        }
        println!();
    }
}

fn timed(name: &str, work: impl FnOnce()) {
    let began = Instant::now();
    work();
    print!(" {name} {:.1} ms;", began.elapsed().as_secs_f64() * 1e3);
}
