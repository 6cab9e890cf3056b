//! Copying a store while the service runs.
//!
//! The file is copied twice. The first pass holds up nothing, and may get pages of several
//! moments. The second keeps commits out, and writes only the blocks that have changed since.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::Path;

use redb::{ReadableDatabase, ReadableTableMetadata};

use super::open::{COMMIT_LOCK, FILE_NAME, OpenError, open_file};
use super::tables::{JOBS, StoreError};

const BLOCK_BYTES: u64 = 64 << 10;

/// Writes the store of `data_dir` to the new file `target`, and returns how many jobs that holds.
/// The copy gets its name only once every page of it has been checked.
pub fn back_up(data_dir: &Path, target: &Path) -> Result<u64, StoreError> {
    let store = data_dir.join(FILE_NAME);
    let source = File::open(&store).map_err(|cause| format!("{}: {cause}", store.display()))?;
    if target.exists() {
        return Err(format!("{} exists already: name a new file", target.display()).into());
    }
    let mut draft = target.as_os_str().to_owned();
    draft.push(".partial");
    let draft = Path::new(&draft);
    let copy = File::options().read(true).write(true).create_new(true).open(draft);
    let copy = copy.map_err(|cause| format!("{}: {cause}", draft.display()))?;
    let write = || -> Result<u64, StoreError> {
        copy.set_permissions(source.metadata()?.permissions())?;
        copy_changes(&source, &copy)?;
        let no_commits = hold_off_commits(data_dir)?;
        copy_changes(&source, &copy)?;
        drop(no_commits);
        copy.sync_all()?;
        let jobs = count_jobs(draft)?;
        fs::rename(draft, target)?;
        Ok(jobs)
    };
    write().inspect_err(|_| _ = fs::remove_file(draft))
}

/// `None` for a store that only version 0.1.0 has opened, which takes no such lock.
fn hold_off_commits(data_dir: &Path) -> io::Result<Option<File>> {
    match File::open(data_dir.join(COMMIT_LOCK)) {
        Ok(lock) => lock.lock_shared().map(|()| Some(lock)),
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(None),
        Err(cause) => Err(cause),
    }
}

/// Blocks of zeros are never written, so the copy is as sparse as the store.
fn copy_changes(source: &File, mut copy: &File) -> io::Result<()> {
    let length = source.metadata()?.len();
    copy.set_len(length)?;
    let (mut new, mut old) = (Vec::new(), Vec::new());
    for offset in (0..length).step_by(BLOCK_BYTES as usize) {
        for (mut file, block) in [(source, &mut new), (copy, &mut old)] {
            block.clear();
            file.seek(SeekFrom::Start(offset))?;
            file.take(BLOCK_BYTES).read_to_end(block)?;
        }
        if new != old {
            copy.seek(SeekFrom::Start(offset))?;
            copy.write_all(&new)?;
        }
    }
    Ok(())
}

fn count_jobs(copy: &Path) -> Result<u64, StoreError> {
    let opened = open_file(copy).map_err(|error| match error {
        OpenError::Damaged(_, cause) => format!("the store is damaged ({cause})"),
        OpenError::Newer(..) => "the store is from a newer version of sokod".to_owned(),
        other => other.to_string(),
    })?;
    Ok(opened.database.begin_read()?.open_table(JOBS)?.len()?)
}
