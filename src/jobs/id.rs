use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use uuid::Uuid;

/// The id of a job or a batch: a UUID that sorts by age.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    Deserialize,
    utoipa::ToSchema,
)]
#[schema(value_type = String, format = "uuid")]
pub struct Id(Uuid);

/// The ids of a batch's jobs follow the batch's own, so that they are one range in any index.
const MOST_MEMBERS: usize = 65_535;

impl Id {
    pub fn new() -> Id {
        // The low 32 bits are random. With their top bit clear, members never reach the next id.
        Id::from_bits(Uuid::now_v7().as_u128() & !(1 << 31))
    }

    pub fn from_bits(bits: u128) -> Id {
        Id(Uuid::from_u128(bits))
    }

    pub fn bits(self) -> u128 {
        self.0.as_u128()
    }

    /// The id of this batch's job with `index`, which counts from 1.
    pub fn member(self, index: usize) -> Id {
        Id::from_bits(self.bits().saturating_add(index as u128))
    }

    pub fn members(self) -> RangeInclusive<Id> {
        self.member(1)..=self.member(MOST_MEMBERS)
    }

    /// The ids that a batch with this job may have.
    pub fn batches(self) -> RangeInclusive<Id> {
        Id::from_bits(self.bits().saturating_sub(MOST_MEMBERS as u128))..=self
    }

    /// The inverse of [`Id::member`].
    pub fn index_in(self, batch: Id) -> usize {
        (self.bits() - batch.bits()) as usize
    }
}

impl fmt::Display for Id {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl FromStr for Id {
    type Err = uuid::Error;

    fn from_str(text: &str) -> Result<Id, uuid::Error> {
        text.parse().map(Id)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_members_of_a_batch_come_before_the_next_id() {
        let ids = Vec::from_iter((0..100_000).map(|_| Id::new()));
        assert!(ids.windows(2).all(|pair| *pair[0].members().end() < pair[1]));
    }
}
