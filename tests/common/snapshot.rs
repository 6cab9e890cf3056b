//! Compares output with a file that is kept in the repository.

use std::path::Path;
use std::{env, fs};

/// `name` is a path under `tests/`. With `UPDATE_SNAPSHOTS` set, the file is written instead.
pub fn assert_snapshot(name: &str, actual: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(name);
    if env::var_os("UPDATE_SNAPSHOTS").is_some() {
        fs::write(&path, actual).unwrap();
    }
    let expected = fs::read_to_string(&path).unwrap_or_default();
    let same = expected.lines().zip(actual.lines()).take_while(|(old, new)| old == new).count();
    assert!(
        expected.lines().eq(actual.lines()),
        "tests/{name} differs at line {}:\n  expected {:?}\n  found    {:?}\n\
         If the change is meant, run this test with UPDATE_SNAPSHOTS=1 and commit the file.",
        same + 1,
        expected.lines().nth(same),
        actual.lines().nth(same),
    );
}
