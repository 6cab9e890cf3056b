//! Room that is set aside on the volume, so that a full store can still delete.
//!
//! redb copies each page that it changes, so a deletion needs room before it frees any.

use std::fs::{self, File};
use std::io::{self, Write};

use super::open::Folder;

const FILE_NAME: &str = "reserve";
const LEAST_FILE_BYTES: u64 = 512 << 10;
/// A deletion records each page that it frees, so the file grows with the store.
const STORE_PER_FILE_BYTE: u64 = 128;

impl Folder {
    pub fn fill_reserve(&self) -> io::Result<()> {
        let wanted = LEAST_FILE_BYTES + fs::metadata(&self.file)?.len() / STORE_PER_FILE_BYTE;
        let path = self.file.with_file_name(FILE_NAME);
        let missing = wanted.saturating_sub(fs::metadata(&path).map_or(0, |file| file.len()));
        if missing == 0 {
            return Ok(());
        }
        let mut file = File::options().create(true).append(true).open(path)?;
        file.write_all(&noise(missing as usize))?;
        file.sync_data()
    }

    pub fn release_reserve(&self) {
        let _ = fs::remove_file(self.file.with_file_name(FILE_NAME));
    }
}

/// Bytes that take their whole size on a file system that compresses.
pub fn noise(bytes: usize) -> Vec<u8> {
    let mut state = bytes as u64;
    let next = |_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 56) as u8
    };
    (0..bytes).map(next).collect()
}
