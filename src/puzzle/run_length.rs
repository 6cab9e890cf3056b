//! Run lengths, which boards and moves share: `2(3(#-)#)` stands for `#-#-#-##-#-#-#`.

use super::limits::MAX_NESTING;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RunError {
    /// A count of zero, a count with nothing after it, or an unmatched bracket.
    Malformed,
    TooLong,
    TooDeep,
}

/// Appends `text` to `out` with its counts and groups written out, unless `out` would grow past
/// `limit`. The work is linear in `text` and in what is written.
pub(super) fn expand(text: &[u8], limit: usize, out: &mut Vec<u8>) -> Result<(), RunError> {
    let mut groups: Vec<(usize, usize)> = Vec::new();
    let mut count: Option<usize> = None;
    for &byte in text {
        if byte.is_ascii_digit() {
            let tens = count.unwrap_or(0).saturating_mul(10);
            count = Some(tens.saturating_add(usize::from(byte - b'0')));
            continue;
        }
        let (start, times) = match (byte, count.take()) {
            (_, Some(0)) | (b')', Some(_)) => return Err(RunError::Malformed),
            (b'(', _) if groups.len() == MAX_NESTING => return Err(RunError::TooDeep),
            (b'(', times) => {
                groups.push((out.len(), times.unwrap_or(1)));
                continue;
            }
            (b')', None) => groups.pop().ok_or(RunError::Malformed)?,
            (_, times) => {
                out.push(byte);
                (out.len() - 1, times.unwrap_or(1))
            }
        };
        let end = (out.len() - start).saturating_mul(times).saturating_add(start);
        if end > limit {
            return Err(RunError::TooLong);
        }
        while out.len() < end {
            let more = (out.len() - start).min(end - out.len());
            out.extend_from_within(start..start + more);
        }
    }
    if count.is_some() || !groups.is_empty() { Err(RunError::Malformed) } else { Ok(()) }
}

/// Whether [`expand`] would find `text` well formed.
pub(super) fn is_well_formed(text: &[u8]) -> bool {
    let (mut depth, mut in_count) = (0_usize, false);
    for &byte in text {
        match byte {
            b'0' if !in_count => return false,
            b')' if in_count || depth == 0 => return false,
            b')' => depth -= 1,
            b'(' => depth += 1,
            _ => {}
        }
        in_count = byte.is_ascii_digit();
    }
    depth == 0 && !in_count
}
