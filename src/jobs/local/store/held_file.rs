//! A file whose writes are held in memory until they are released.
//!
//! redb writes to a file as it opens it, and more if it has to repair it. Holding those writes
//! lets a store be checked and refused without a byte of it changing, and lets one be reopened
//! for reading on a full disk.

use std::collections::VecDeque;
use std::fs::File;
use std::io;
use std::sync::Arc;

use parking_lot::RwLock;
use redb::backends::FileBackend;
use redb::{BackendError, StorageBackend};

#[derive(Clone, Debug)]
pub struct HeldFile(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    file: FileBackend,
    /// `None` once released.
    held: RwLock<Option<VecDeque<Operation>>>,
}

#[derive(Debug)]
enum Operation {
    Write(u64, Vec<u8>),
    SetLen(u64),
    Sync,
}

impl HeldFile {
    pub fn new(file: File) -> HeldFile {
        let held = RwLock::new(Some(VecDeque::new()));
        HeldFile(Arc::new(Shared { file: FileBackend::new(file), held }))
    }

    /// Carries out what was held, in order, and lets later writes through. It can be retried.
    pub fn release(&self) -> Result<(), BackendError> {
        let mut held = self.0.held.write();
        while let Some(operations) = held.as_mut() {
            match operations.front() {
                Some(Operation::Write(offset, bytes)) => self.0.file.write(*offset, bytes)?,
                Some(Operation::SetLen(len)) => self.0.file.set_len(*len)?,
                Some(Operation::Sync) => self.0.file.sync_data()?,
                None => break,
            }
            operations.pop_front();
        }
        *held = None;
        Ok(())
    }

    /// Whether the operation was held.
    fn hold(&self, operation: impl FnOnce() -> Operation) -> bool {
        let mut held = self.0.held.write();
        held.as_mut().map(|held| held.push_back(operation())).is_some()
    }

    fn len_after(&self, held: Option<&VecDeque<Operation>>) -> Result<u64, BackendError> {
        let last_set = held.into_iter().flatten().rev().find_map(|operation| match operation {
            Operation::SetLen(len) => Some(*len),
            _ => None,
        });
        last_set.map_or_else(|| self.0.file.len(), Ok)
    }
}

impl StorageBackend for HeldFile {
    fn len(&self) -> Result<u64, BackendError> {
        self.len_after(self.0.held.read().as_ref())
    }

    fn read(&self, offset: u64, out: &mut [u8]) -> Result<(), BackendError> {
        let held = self.0.held.read();
        let from_file = self.0.file.read(offset, out);
        let Some(operations) = held.as_ref() else { return from_file };
        let end = offset.saturating_add(out.len() as u64);
        let within = |at: u64| (at.clamp(offset, end) - offset) as usize;
        if from_file.is_err() {
            // Part of the range may lie where the file has only been promised to grow.
            if end > self.len_after(Some(operations))? {
                return Err(io::Error::from(io::ErrorKind::UnexpectedEof).into());
            }
            let (real, promised) = out.split_at_mut(within(self.0.file.len()?));
            self.0.file.read(offset, real)?;
            promised.fill(0);
        }
        for operation in operations {
            match operation {
                Operation::Write(at, bytes) => {
                    let part = &mut out[within(*at)..within(at + bytes.len() as u64)];
                    if !part.is_empty() {
                        let skipped = offset.saturating_sub(*at) as usize;
                        part.copy_from_slice(&bytes[skipped..][..part.len()]);
                    }
                }
                Operation::SetLen(len) => out[within(*len)..].fill(0),
                Operation::Sync => {}
            }
        }
        Ok(())
    }

    fn set_len(&self, len: u64) -> Result<(), BackendError> {
        if self.hold(|| Operation::SetLen(len)) { Ok(()) } else { self.0.file.set_len(len) }
    }

    fn sync_data(&self) -> Result<(), BackendError> {
        if self.hold(|| Operation::Sync) { Ok(()) } else { self.0.file.sync_data() }
    }

    fn write(&self, offset: u64, bytes: &[u8]) -> Result<(), BackendError> {
        let is_held = self.hold(|| Operation::Write(offset, bytes.to_vec()));
        if is_held { Ok(()) } else { self.0.file.write(offset, bytes) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn held_writes_are_read_back_and_reach_the_file_only_on_release() {
        let path = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&path, b"abcdef").unwrap();
        let file = HeldFile::new(path.reopen().unwrap());
        file.set_len(4).unwrap();
        file.set_len(9).unwrap();
        file.write(1, b"XY").unwrap();
        file.write(7, b"Z").unwrap();
        let mut part = [1; 7];
        file.read(2, &mut part).unwrap();
        assert_eq!(&part, b"Yd\0\0\0Z\0");
        assert!(file.read(3, &mut part).is_err());
        assert_eq!(std::fs::read(&path).unwrap(), b"abcdef");
        file.release().unwrap();
        assert_eq!(std::fs::read(&path).unwrap(), b"aXYd\0\0\0Z\0");
    }
}
