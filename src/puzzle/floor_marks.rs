//! Writes floor as `-` where a reader would take spaces for a margin or for separators.

/// Keeps the level the same when its rows are read again. `rows` have no margin. Only a board with
/// an open wall needs it: there, floor at the edge is part of the level.
pub(super) fn mark_floor(rows: &mut [Vec<u8>]) {
    let looks_spaced = looks_spaced(rows);
    for row in rows.iter_mut() {
        let start = if looks_spaced { 0 } else { row.trim_ascii_end().len() };
        row[start..].iter_mut().filter(|symbol| **symbol == b' ').for_each(|floor| *floor = b'-');
    }
    if rows.iter().all(|row| row.first().is_none_or(|&symbol| symbol == b' ')) {
        rows.iter_mut().filter_map(|row| row.first_mut()).for_each(|floor| *floor = b'-');
    }
}

/// Whether no two symbols stand side by side, so that floor could pass for separators.
pub(super) fn looks_spaced(rows: &[impl AsRef<[u8]>]) -> bool {
    rows.iter().all(|row| row.as_ref().windows(2).all(|pair| pair.contains(&b' ')))
}

/// Rows as text, below and to the right of a margin.
pub(super) fn with_margin(rows: &[Vec<u8>], margin: super::Square) -> Vec<String> {
    let indented = rows.iter().map(|row| {
        let indent = if row.is_empty() { 0 } else { margin.col };
        " ".repeat(indent) + &String::from_utf8_lossy(row)
    });
    std::iter::repeat_n(String::new(), margin.row).chain(indented).collect()
}
