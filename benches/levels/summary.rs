//! The tables that a run is summed up in.

use super::runs::{Run, Solved};

/// The limits, in milliseconds, within which solved levels are counted.
const MARKS: [f64; 6] = [1.0, 10.0, 100.0, 1e3, 1e4, 1e5];
/// The most boxes in each class of levels.
const BOX_CLASSES: [u64; 6] = [10, 20, 40, 100, 300, u64::MAX];

pub fn totals(run: &Run) {
    let times = run.times();
    // An empty sum is minus zero.
    let total = times.iter().sum::<f64>().abs() / 1e3;
    println!("{}: {} of {} solved, in {total:.2} s", run.name, times.len(), run.levels.len());
    let within = |mark: f64| format!("{} ms: {}", mark, times.partition_point(|&ms| ms <= mark));
    println!("  within {}", MARKS.map(within).join(", "));
    let sum =
        |measure: fn(&Solved) -> f64| run.levels.values().flatten().map(measure).sum::<f64>().abs();
    let work = sum(|solved| solved.work_ms) / 1e3;
    println!(
        "  {} moves, {} pushes, {work:.2} s of work",
        sum(|solved| solved.moves),
        sum(|solved| solved.pushes)
    );
    if sum(|solved| solved.lower_bound) > 0.0 {
        let proved = sum(|solved| solved.is_optimal.into());
        println!(
            "  {proved} proved optimal, and the bounds add up to {}",
            sum(|solved| solved.lower_bound)
        );
    }
    if let Some(cost) = run.microseconds_per_node {
        println!("  {cost:.1} µs for each position expanded");
    }
}

pub fn by_boxes(run: &Run) {
    let mut least = 1;
    for most in BOX_CLASSES {
        let class = run.boxes.iter().filter(|(_, boxes)| (least..=most).contains(boxes));
        let solved = class.clone().filter(|(index, _)| run.levels[index].is_some()).count();
        println!("  from {least:>3} boxes: {solved} of {}", class.count());
        least = most.saturating_add(1);
    }
}

/// Shares and budgets are in counted work, so each ratio should be near the others.
pub fn by_strategy(run: &Run) {
    println!(
        "  {:<14} {:>6} {:>10} {:>10} {:>12}",
        "strategy", "wins", "work, s", "clock, s", "clock / work"
    );
    for (name, spent) in &run.strategies {
        let (work, clock) = (spent.work_ms / 1e3, spent.ms / 1e3);
        println!(
            "  {name:<14} {:>6} {work:>10.2} {clock:>10.2} {:>12.2}",
            spent.wins,
            clock / work
        );
    }
}

pub fn compare(ours: &Run, theirs: &Run) {
    let both = ours.levels.iter().filter_map(|(index, ours)| ours.zip(*theirs.levels.get(index)?));
    let both: Vec<(Solved, Solved)> = both.collect();
    println!("on the {} levels that both solved:", both.len());
    let line = |name: &str, measure: fn(&Solved) -> f64| {
        let ours: f64 = both.iter().map(|pair| measure(&pair.0)).sum();
        let theirs: f64 = both.iter().map(|pair| measure(&pair.1)).sum();
        println!("  {name}: {ours:.0} against {theirs:.0}, a ratio of {:.2}", theirs / ours);
    };
    line("milliseconds", |solved| solved.ms);
    if both.iter().any(|(_, theirs)| theirs.longest_thread_ms > 0.0) {
        line("work on the longest thread", |solved| solved.longest_thread_ms);
    }
    line("moves", |solved| solved.moves);
    line("pushes", |solved| solved.pushes);
}
