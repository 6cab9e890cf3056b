//! The order of names in which `screen.2` comes before `screen.10`.

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    /// Digits without leading zeros, after how many they are, so that they may be any number.
    Number(usize, String),
    Text(String),
}

/// Case and leading zeros count only between names that are otherwise the same.
pub(super) fn key(name: &str) -> (Vec<Part>, String) {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let parts = runs.map(String::from_utf8_lossy).map(|run| {
        if run.starts_with(|symbol: char| symbol.is_ascii_digit()) {
            let digits = run.trim_start_matches('0');
            Part::Number(digits.len(), digits.into())
        } else {
            Part::Text(run.to_lowercase())
        }
    });
    (parts.collect(), name.into())
}
