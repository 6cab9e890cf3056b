//! From bytes to text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::puzzle::LevelError;

/// The detector is slow, and this much text outside ASCII is plenty.
const SAMPLE_BYTES: usize = 16 << 10;

const SIGNATURES: [(&[u8], &str); 8] = [
    (b"PK\x03\x04", "a ZIP archive or an office document"),
    (b"\x1f\x8b", "compressed with gzip"),
    (b"7z\xbc\xaf", "a 7z archive"),
    (b"Rar!\x1a", "a RAR archive"),
    (b"%PDF-", "a PDF document"),
    (b"{\\rtf", "an RTF document"),
    (b"\x89PNG", "an image"),
    (b"\xff\xd8\xff", "an image"),
];

pub(super) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// The encoding, if the file did not mark it and another could fit as well.
    pub guessed: Option<&'static str>,
}

pub(super) fn decode(bytes: &[u8]) -> Result<Decoded<'_>, LevelError> {
    if let Some(kind) = signature(bytes) {
        return Err(LevelError::NotText(kind));
    }
    let sure = |text| Ok(Decoded { text, guessed: None });
    if let Some(rest) = bytes.strip_prefix(b"\xff\xfe\0\0") {
        return sure(from_utf32(rest, u32::from_le_bytes));
    } else if let Some(rest) = bytes.strip_prefix(b"\0\0\xfe\xff") {
        return sure(from_utf32(rest, u32::from_be_bytes));
    }
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    if let Some(encoding) = marked.or_else(|| unmarked_utf16(bytes)) {
        return sure(encoding.decode_with_bom_removal(bytes).0);
    }
    // Old editors pad the end of a file with zeros.
    let end = bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    let bytes = &bytes[..end];
    if memchr::memchr(0, bytes).is_some() && is_binary(bytes) {
        return Err(LevelError::NotText("binary data"));
    }
    if memchr::memmem::find(bytes, b"\x1b$B").is_some() && bytes.is_ascii() {
        return sure(ISO_2022_JP.decode_without_bom_handling(bytes).0);
    }
    // Editors save as UTF-8 without changing what the XML declaration says.
    if let Ok(text) = str::from_utf8(bytes) {
        return sure(text.into());
    }
    if is_damaged_utf8(bytes) {
        let guessed = Some("UTF-8 with stray bytes");
        return Ok(Decoded { text: String::from_utf8_lossy(bytes), guessed });
    }
    if let Some(encoding) = declared(bytes) {
        return sure(encoding.decode_without_bom_handling(bytes).0);
    }
    let encoding = guess(bytes);
    let text = encoding.decode_without_bom_handling(bytes).0;
    let is_sure =
        !encoding.is_single_byte() && text.chars().filter(|c| !c.is_ascii()).nth(100).is_some();
    Ok(Decoded { text, guessed: (!is_sure).then(|| encoding.name()) })
}

fn signature(bytes: &[u8]) -> Option<&'static str> {
    SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)).map(|&(_, kind)| kind)
}

/// The text as UTF-16 or UTF-32, if that could fit and [`decode`] cannot tell. With little ASCII,
/// only what stands between the rows shows the byte order.
pub(super) fn as_wide_text(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let is_marked = Encoding::for_bom(bytes).is_some() || bytes.starts_with(b"\0\0\xfe\xff");
    // This spares most files the search.
    let is_narrow = || memchr::memmem::find(bytes, b"###").is_some() || !bytes.contains(&0);
    if is_marked || signature(bytes).is_some() || is_narrow() {
        return None;
    }
    // Line breaks are the surer sign: with its bytes swapped, `∀` is a quote.
    let (order, width) = wide_form(bytes, "\n\r").or_else(|| wide_form(bytes, "\"'|"))?;
    (width == 4 || unmarked_utf16(bytes) != Some(order)).then(|| from_wide(bytes, order, width))
}

/// The byte order and width that show the most `row_ends`, and the least that is not text.
fn wide_form(bytes: &[u8], row_ends: &str) -> Option<(&'static Encoding, usize)> {
    let is_row_end = |unit: &[u8]| match *unit {
        [it, 0] | [0, it] | [it, 0, 0, 0] | [0, 0, 0, it] => row_ends.as_bytes().contains(&it),
        _ => false,
    };
    let weight = |symbol| match symbol {
        '\u{1}'..='\u{8}' | '\u{e}'..='\u{1f}' | '\u{fffd}' => -1,
        _ if row_ends.contains(symbol) => 2,
        _ => 0,
    };
    let (mut best, mut most) = (None, 0);
    // UTF-32 wins a tie, as its ASCII is sound UTF-16 too.
    for width in [4, 2] {
        // A long first line says nothing, so the sample begins at its end.
        let Some(first) = bytes.chunks(width).position(is_row_end) else { continue };
        let sample = &bytes[first * width..bytes.len().min(first * width + SAMPLE_BYTES)];
        for order in [UTF_16LE, UTF_16BE] {
            let score: i32 = from_wide(sample, order, width).chars().map(weight).sum();
            if score > most {
                (best, most) = (Some((order, width)), score);
            }
        }
    }
    best
}

fn from_wide<'a>(bytes: &'a [u8], order: &'static Encoding, width: usize) -> Cow<'a, str> {
    match width {
        2 => order.decode_without_bom_handling(bytes).0,
        _ if order == UTF_16LE => from_utf32(bytes, u32::from_le_bytes),
        _ => from_utf32(bytes, u32::from_be_bytes),
    }
}

/// Some games end each level with a NUL. Binary data has other control characters too, and UTF-32
/// has NULs after every character.
fn is_binary(bytes: &[u8]) -> bool {
    let runs = bytes.windows(2).filter(|pair| pair[0] == 0 && pair[1] != 0).count();
    runs > bytes.len() / 5
        || bytes.iter().any(|byte| matches!(byte, 1..=8 | 0x0e..=0x19 | 0x1c..=0x1f))
}

fn from_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'static, str> {
    let (units, _) = bytes.as_chunks();
    units.iter().map(|&bytes| char::from_u32(unit(bytes)).unwrap_or('\u{fffd}')).collect()
}

/// Text in a code page seldom forms UTF-8 by chance, let alone for most of its characters.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let (mut whole, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks().take(SAMPLE_BYTES) {
        whole += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        stray += chunk.invalid().len();
    }
    whole >= 3 * stray
}

/// Most boards are ASCII, so in UTF-16 every other byte of them is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>();
    let little = units.iter().filter(|&&[low, high]| low != 0 && high == 0).count();
    let big = units.iter().filter(|&&[high, low]| low != 0 && high == 0).count();
    let is_clear = little.max(big) > units.len() / 4 + 8 * little.min(big);
    is_clear.then_some(if little > big { UTF_16LE } else { UTF_16BE })
}

/// The encoding that an XML declaration names, unless the bytes have already ruled it out.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = &declaration[..memchr::memchr(b'>', declaration)?];
    let value = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let label = value.split(|byte| b"\"'".contains(byte)).nth(1)?;
    Encoding::for_label(label).filter(|&found| found != UTF_8 && found.is_ascii_compatible())
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let (mut room, mut has_hard_spaces) = (SAMPLE_BYTES, false);
    for line in bytes.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_ascii()) {
        // Only in a board row is 0xA0 surely a space. In Shift-JIS text it is half a character.
        if line.iter().all(|&byte| byte == 0xa0 || byte.is_ascii()) {
            has_hard_spaces |= line.contains(&b'#');
        } else if room > 0 {
            let sample = &line[..line.len().min(room)];
            room -= sample.len();
            detector.feed(sample, false);
            if room > 0 {
                detector.feed(b"\n", false);
            }
        }
    }
    let guessed = detector.guess(None, Utf8Detection::Deny);
    let keeps_spaces = guessed.decode_without_bom_handling(b"\xa0").0 == "\u{a0}";
    if has_hard_spaces && !keeps_spaces { WINDOWS_1252 } else { guessed }
}
