//! Giving the jobs of a key to its new name.

use super::Shared;
use super::upkeep::MOST_TIDIED;
use crate::jobs::cluster::ClusterError;
use crate::jobs::cluster::record::{Accepted, EntryKind, Header, JobRef};
use crate::jobs::{Id, Transfer};

impl Shared {
    /// Writes the entry that accepted each submission again, with its new owner.
    pub(super) async fn transfer(&self) -> Result<(), ClusterError> {
        for &Transfer { from, to } in &self.transfers {
            let submissions = self.read(|index| {
                let own =
                    index.owned.range((from, Id::from_bits(0))..=(from, Id::from_bits(u128::MAX)));
                let given = own.filter_map(|&(_, id)| {
                    Some((id, Accepted { owner: to.0, ..*index.groups[&id].live()? }))
                });
                Ok(Vec::from_iter(given.take(MOST_TIDIED)))
            })?;
            self.each(submissions, |(id, accepted)| self.accept_again(id, accepted)).await?;
        }
        Ok(())
    }

    async fn accept_again(&self, id: Id, accepted: Accepted) -> Result<(), ClusterError> {
        let key = accepted.key(id);
        let Some(title) = self.connection.value::<Option<String>>(&key).await? else {
            return Ok(());
        };
        let header = Header { job_ref: JobRef::whole(id), kind: EntryKind::Accepted(accepted) };
        self.connection.put(&key, header, &title).await
    }
}
