//! Levels for the tests.

pub const ONE_PUSH: &str = "#####\n#@$.#\n#####";
pub const TWO_BOXES: &str = "#######\n#     #\n# $ $ #\n#. @ .#\n#######";
pub const CORNERED: &str = "#####\n#$ .#\n# @ #\n#####";
pub const NO_PLAYER: &str = "#####\n# $.#\n#####";

/// Large enough to have many solutions, and to take a search some milliseconds.
pub const DEPOT: &str = "\
################
#....#    #    #
#....  $  $ $  #
#....  $ ## $  #
### ##  $      #
# $  # $ # $   #
# $$   #   # $ #
#    #   @     #
################";

/// Where to send [`DEPOT`] to keep a worker busy in 2 MB.
pub const SMALL_ENDLESS_SEARCH: &str =
    "/v1/jobs?algorithm=idastar&heuristic=manhattan&objective=moves&memory_mb=2&time_ms=600000";

/// A level that keeps a worker busy until it is stopped: too large and crowded for any search to
/// finish, with no deadlock to prove.
pub fn endless() -> String {
    const SIDE: usize = 41;
    let is_inside = |at: usize| (2..SIDE - 2).contains(&at);
    let mut rows = vec![vec![b' '; SIDE]; SIDE];
    let mut boxes = 0;
    for (row, squares) in rows.iter_mut().enumerate() {
        for (col, square) in squares.iter_mut().enumerate() {
            if row % (SIDE - 1) == 0 || col % (SIDE - 1) == 0 || (row % 4 == 0 && col % 4 == 0) {
                *square = b'#';
            } else if is_inside(row)
                && is_inside(col)
                && row > SIDE / 3
                && (row + col) % 2 == 1
                && row % 2 == 1
            {
                *square = b'$';
                boxes += 1;
            }
        }
    }
    let floor = rows.iter_mut().flatten().filter(|square| **square == b' ');
    floor.take(boxes).for_each(|square| *square = b'.');
    rows[SIDE - 2][1] = b'@';
    String::from_utf8(rows.join(&b'\n')).unwrap()
}

/// A file of `levels`, titled `Level 1` and so on.
pub fn collection<T: AsRef<str>>(levels: impl IntoIterator<Item = T>) -> String {
    let titled =
        |(index, level): (usize, T)| format!("{}\nTitle: Level {index}\n\n", level.as_ref());
    (1..).zip(levels).map(titled).collect()
}

/// The same level further right, which no cache takes for the same.
pub fn indented(level: &str, by: usize) -> String {
    Vec::from_iter(level.lines().map(|row| " ".repeat(by) + row)).join("\n")
}
