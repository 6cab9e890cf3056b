//! Zip archives. They are unpacked in memory, so a member's name is never a path on the disk.

use std::io::{self, Cursor};

use zip::ZipArchive;

use super::loader::{if_level_file, is_hidden, read_level_file};
use super::{Source, natural_order, printable};
use crate::puzzle::{Collection, Legend, LevelError};

/// Bytes in an archive, and in its files together. A board counts with its run lengths written out.
pub(super) const MAX_BYTES: u64 = 256 << 20;
const MAX_MEMBERS: usize = 100_000;
const MAX_LEVELS: usize = 2_000_000;

pub(super) fn is_zip(bytes: &[u8]) -> bool {
    // The second begins an archive without members.
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

/// The level files of the archive called `name`, in natural order.
pub(super) fn read(
    name: &str,
    bytes: Cursor<Vec<u8>>,
    legend: Option<&Legend>,
) -> io::Result<Vec<Source>> {
    let too_much = |what: String| {
        io::Error::other(format!("the archive {what}: unpack it, and give the folder"))
    };
    if bytes.get_ref().len() as u64 > MAX_BYTES {
        return Err(too_much(format!("is larger than {} MiB", MAX_BYTES >> 20)));
    }
    let mut archive = ZipArchive::new(bytes)?;
    if archive.len() > MAX_MEMBERS {
        return Err(too_much(format!("has more than {MAX_MEMBERS} members")));
    } else if archive.has_duplicate_names() {
        return Err(too_much("has two members of one name".into()));
    }
    let mut members = Vec::new();
    for (number, member) in archive.file_names().enumerate() {
        let member = member?.replace('\\', "/");
        if !member.ends_with('/') && !member.split('/').any(is_hidden) {
            members.push((member, number));
        }
    }
    members.sort_by_cached_key(|(member, _)| {
        Vec::from_iter(member.split('/').map(natural_order::key))
    });

    let (mut sources, mut unpacked, mut levels) = (Vec::new(), 0, 0);
    for (member, number) in members {
        // The sizes that an archive declares are not trusted.
        let bytes = archive.by_index(number).map_err(io::Error::from).and_then(read_level_file);
        let bytes =
            bytes.map_err(|error| io::Error::other(format!("{}: {error}", printable(&member))))?;
        let source = if_level_file(format!("{name}/{member}"), &bytes, legend);
        let collection = source.as_ref().map(|source| &source.collection);
        unpacked += bytes.len().max(collection.map_or(0, squares)) as u64;
        levels += collection.and_then(|it| it.as_ref().ok()).map_or(0, |it| it.entries.len());
        if unpacked > MAX_BYTES {
            return Err(too_much(format!("unpacks to more than {} MiB", MAX_BYTES >> 20)));
        } else if levels > MAX_LEVELS {
            return Err(too_much(format!("holds more than {MAX_LEVELS} levels")));
        }
        sources.extend(source);
    }
    Ok(sources)
}

fn squares(collection: &Result<Collection, LevelError>) -> usize {
    match collection {
        Ok(collection) => {
            collection.entries.iter().flat_map(|it| it.rows()).map(|row| row.len()).sum()
        }
        Err(error) if error.is_too_large() => Collection::MAX_BYTES,
        Err(_) => 0,
    }
}
