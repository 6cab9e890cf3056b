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
    "40#|#@37-#|18(#-18(.$)-#|#-18($.)-#|)#38-#|40#".parse::<sokod::Level>().unwrap().to_string()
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
