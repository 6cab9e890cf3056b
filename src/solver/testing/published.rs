//! Published solutions, for the tests that are run by hand or by CI where there is a copy.

use std::path::Path;

use crate::puzzle::{Collection, Level};

/// `LEVELS` is a folder of `NAME.xsb` files, and `SOLUTIONS` one of `NAME.tsv` files with the
/// columns `index` and `lurd`. `ONE_IN` thins them out.
pub fn published_solutions() -> Vec<(Level, String)> {
    let [levels, solutions] = ["LEVELS", "SOLUTIONS"].map(|name| std::env::var(name).expect(name));
    let one_in = std::env::var("ONE_IN").map_or(1, |number| number.parse().unwrap());
    let mut all = Vec::new();
    for file in std::fs::read_dir(solutions).unwrap().map(|entry| entry.unwrap().path()) {
        let path = Path::new(&levels).join(file.file_name().unwrap()).with_extension("xsb");
        let collection = Collection::read(&std::fs::read(path).unwrap(), None).unwrap();
        for line in std::fs::read_to_string(file).unwrap().lines().skip(1).step_by(one_in) {
            let (index, lurd) = line.split_once('\t').unwrap();
            let entry = &collection.entries[index.parse::<usize>().unwrap() - 1];
            all.push((entry.level().unwrap().clone(), lurd.to_owned()));
        }
    }
    assert!(!all.is_empty());
    all
}
