//! Giving the jobs of a key to its new name.

use redb::ReadableTable;

use super::changes::Tables;
use super::index::Index;
use super::tables::StoreError;
use super::writer::Writer;
use crate::jobs::Transfer;

impl Writer {
    /// If the store cannot be written, the next start tries again.
    pub fn transfer(&mut self, transfers: &[Transfer]) {
        for &transfer in transfers {
            let reindex = || {
                let index = self.shared.read(|tables| Index::build(&tables.0))?;
                self.shared.with(|opened| {
                    *opened.index.lock() = index;
                    Ok(())
                })
            };
            let done = self.change(|tables| tables.transfer(transfer));
            if let Err(cause) =
                done.and_then(|has_changed| if has_changed { reindex() } else { Ok(()) })
            {
                tracing::warn!(%cause, "the jobs that a key had cannot be given to its name");
                return self.fail(&cause);
            }
        }
    }
}

impl Tables<'_> {
    /// Says whether there was anything to give.
    fn transfer(&mut self, Transfer { from, to }: Transfer) -> Result<bool, StoreError> {
        let (own, mut has_changed) = ((from.0, 0)..=(from.0, u128::MAX), false);
        loop {
            let first = self.statuses.range(own.clone())?.next().transpose()?;
            let Some((id, status)) = first.map(|(key, status)| (key.value().1, status.value()))
            else {
                break;
            };
            self.statuses.remove((from.0, id))?;
            self.statuses.insert((to.0, id), status)?;
            let lost_runs = self.unfinished.get(id)?.map(|entry| entry.value().1);
            if let Some(lost_runs) = lost_runs {
                self.unfinished.insert(id, (to.0, lost_runs))?;
            }
            has_changed = true;
        }
        loop {
            let first = self.batches.range(own.clone())?.next().transpose()?;
            let Some((id, record)) =
                first.map(|(key, record)| (key.value().1, record.value().to_vec()))
            else {
                break;
            };
            self.batches.remove((from.0, id))?;
            self.batches.insert((to.0, id), &*record)?;
            has_changed = true;
        }
        if !has_changed {
            return Ok(false);
        }
        let mut kept = Vec::new();
        for entry in self.expiry.iter()? {
            let (key, value) = entry?;
            kept.extend((value.value().0 == from.0).then(|| (key.value(), value.value())));
        }
        for (key, (_, jobs, bytes)) in kept {
            self.expiry.insert(key, (to.0, jobs, bytes))?;
        }
        Ok(true)
    }
}
