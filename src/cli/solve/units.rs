//! Limits as people type them: `10s`, `2G`, `1e6`.

use std::time::Duration;

/// About thirty years. Much more would overflow the clock.
const MAX_SECONDS: f64 = 1e9;

pub fn duration(text: &str) -> Result<Duration, String> {
    let with_unit = || humantime::parse_duration(text).ok().map(|time| time.as_secs_f64());
    // To humantime a capital M is a month.
    let seconds = text.parse().ok().or_else(with_unit).filter(|_| !text.contains('M'));
    seconds.filter(|it| (0.0..=MAX_SECONDS).contains(it)).map(Duration::from_secs_f64).ok_or_else(
        || format!("give up to {MAX_SECONDS} seconds, as in 10, 0.5, 250ms, 10s, 2m or 1h30m"),
    )
}

/// Mebibytes, rounded up. Every unit is a power of 1,024.
pub fn mebibytes(text: &str) -> Result<usize, String> {
    let text = text.to_ascii_lowercase();
    let short = text.strip_suffix("ib").or(text.strip_suffix('b'));
    let units = [('k', 1.0 / 1024.0), ('m', 1.0), ('g', 1024.0), ('t', 1024.0 * 1024.0)];
    let has_unit = |text: &&str| text.ends_with(units.map(|(letter, _)| letter));
    let size = scaled(short.filter(has_unit).unwrap_or(&text), &units);
    size.map(|size| size.ceil() as usize)
        .ok_or_else(|| "give a size, as in 512 (MiB), 512M or 2G".into())
}

pub fn count(text: &str) -> Result<u64, String> {
    let text = text.to_ascii_lowercase().replace('_', "");
    let number = || scaled(&text, &[('k', 1e3), ('m', 1e6), ('g', 1e9)]);
    // 1.1k is a whole number, though not quite as a float.
    let whole = || number().filter(|it| (it - it.round()).abs() < 1e-6).map(|it| it.round() as u64);
    text.parse()
        .ok()
        .or_else(whole)
        .ok_or_else(|| "give a whole number, as in 5000, 1e6 or 20M".into())
}

/// A number that is not negative, times the unit whose letter ends it.
fn scaled(text: &str, units: &[(char, f64)]) -> Option<f64> {
    let unit = units.iter().find_map(|&(letter, unit)| Some((text.strip_suffix(letter)?, unit)));
    let (number, unit) = unit.unwrap_or((text, 1.0));
    number.trim().parse::<f64>().ok().filter(|it| it.is_finite() && *it >= 0.0).map(|it| it * unit)
}
