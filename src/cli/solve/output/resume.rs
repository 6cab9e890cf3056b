//! `--resume`: matches what the output files hold with the levels of this run.

use std::collections::{HashMap, HashSet};

use super::earlier::Record;
use super::file::{Format, OutputFile};
use crate::cli::inputs::{Inputs, Place, Task};
use crate::cli::solve::report::{Report, level_hash};
use crate::puzzle::{SavedGame, Solution};
use crate::solver::{Options, Stats};

/// Where levels that are not among the inputs go: after all that are.
const LAST: Place = (usize::MAX, 0);

/// A replayed solution, with what its record says about it.
struct Kept {
    solution: Solution,
    algorithm: Option<String>,
    objective: Option<String>,
    stats: Stats,
}

/// The solutions to keep, by the hash of their level.
#[derive(Default)]
pub(super) struct Resumption(HashMap<String, Kept>);

/// The levels of the inputs, as records name them.
struct Index<'a> {
    by_hash: HashMap<String, Vec<Task<'a>>>,
    /// Those of the first file, for records from before there were hashes or several inputs.
    by_index: HashMap<usize, Task<'a>>,
    /// The places of the levels that a record of the current file has been matched with.
    taken: HashSet<Place>,
}

impl<'a> Index<'a> {
    fn new(inputs: &'a Inputs) -> Index<'a> {
        let mut index =
            Index { by_hash: HashMap::new(), by_index: HashMap::new(), taken: HashSet::new() };
        for (task, entry) in inputs.tasks().filter_map(|task| Some((task, task.entry.ok()?))) {
            index.by_hash.entry(level_hash(entry)).or_default().push(task);
            index.by_index.entry(entry.index).or_insert(task);
        }
        index
    }

    /// Where a board occurs more than once, its name and index decide, or else its turn.
    fn find(&mut self, record: &Record) -> Option<Task<'a>> {
        let Some(hash) = &record.level_hash else {
            return self.by_index.get(&record.index?).copied();
        };
        let tasks = self.by_hash.get(hash)?;
        let is_named = |task: &&Task| {
            record.index == Some(task.place.1) && record.file.as_ref() == Some(&task.source.name)
        };
        let in_turn = || tasks.get(tasks.partition_point(|task| self.taken.contains(&task.place)));
        let named = record.index.and_then(|_| tasks.iter().find(is_named));
        let task = *named.or_else(in_turn).or(tasks.first())?;
        self.taken.insert(task.place);
        Some(task)
    }
}

impl Resumption {
    /// Sorts each file's records into those that are kept, those of other levels, which stay in the
    /// file, and those that will be lost. With `improves`, a solution that the input itself holds is
    /// where a search starts, and no sign that it has run.
    pub fn take_over(
        &mut self,
        files: &mut [OutputFile],
        inputs: &Inputs,
        tasks: &[Task],
        improves: bool,
    ) {
        let chosen = HashSet::<_>::from_iter(tasks.iter().map(|task| task.place));
        let mut index = Index::new(inputs);
        for file in files {
            index.taken.clear();
            for mut record in std::mem::take(&mut file.earlier) {
                match index.find(&record) {
                    Some(task) if chosen.contains(&task.place) => {
                        let more = self.take_games(&mut record, &task, improves);
                        if file.format == Format::Sok {
                            file.more_games.entry(task.place).or_default().extend(more);
                        } else {
                            record.games.extend(more);
                        }
                        file.earlier.push(record);
                    }
                    // A file that could not be read is tried, and reported, again.
                    None if record.level_hash.is_none() && record.index.is_none() => {}
                    task if file.format.holds(&record.written) => {
                        file.carried.push((task.map_or(LAST, |task| task.place), record.written));
                    }
                    _ => file.earlier.push(record),
                }
            }
        }
    }

    /// Keeps the record's best solution. Takes out, and returns, the right ones that the input lacks.
    fn take_games(&mut self, record: &mut Record, task: &Task, improves: bool) -> Vec<SavedGame> {
        let Some((entry, level)) = task.entry.ok().and_then(|it| Some((it, it.level().ok()?)))
        else {
            return Vec::new();
        };
        let mut more = Vec::new();
        for game in std::mem::take(&mut record.games) {
            let is_in_input = entry.saved_games.iter().any(|saved| saved.moves == game.moves);
            let solution = Solution::check(&level, &game.moves).ok();
            (if solution.is_some() && !is_in_input { &mut more } else { &mut record.games })
                .push(game);
            if let Some(solution) =
                solution.filter(|_| !(improves && is_in_input && record.index.is_none()))
            {
                self.offer(level_hash(entry), solution, record);
            }
        }
        more
    }

    /// The first solution of a level stays, unless a later record tells more about it.
    fn offer(&mut self, hash: String, mut solution: Solution, record: &Record) {
        let Record { algorithm, objective, stats, .. } = record;
        if self.0.get(&hash).is_some_and(|kept| kept.objective.is_some() || objective.is_none()) {
            return;
        }
        // A proof holds only for the board that it was made for, and for a solution that meets it.
        let cost =
            if objective.as_deref() == Some("moves") { solution.moves } else { solution.pushes };
        if record.level_hash.is_some() {
            solution.lower_bound = record.lower_bound.filter(|&bound| bound <= cost);
            solution.optimal = record.is_optimal && solution.lower_bound == Some(cost);
        }
        let (algorithm, objective, stats) = (algorithm.clone(), objective.clone(), stats.clone());
        self.0.insert(hash, Kept { solution, algorithm, objective, stats });
    }

    pub fn report<'a>(&self, task: &Task<'a>, options: &Options) -> Option<Report<'a>> {
        let entry = task.entry.ok().filter(|_| !self.0.is_empty())?;
        let Kept { solution: old, algorithm, objective, stats } = self.0.get(&level_hash(entry))?;
        // The same board may stand elsewhere with another margin, and so with other squares.
        let mut solution = Solution::check(&entry.level().ok()?, &old.lurd).ok()?;
        (solution.optimal, solution.lower_bound) = (old.optimal, old.lower_bound);
        let (algorithm, objective, stats) = (algorithm.clone(), objective.clone(), stats.clone());
        Some(Report {
            algorithm,
            objective,
            stats,
            kept: true,
            ..Report::cancelled(task, options).solved(solution)
        })
    }
}
