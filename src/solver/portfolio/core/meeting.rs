//! The table in which forward and backward searches find each other.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use parking_lot::{RwLock, RwLockReadGuard};

use crate::solver::board::{Motion, Sq};
use crate::solver::runtime::{Halt, Meter, prefetch};

const LEAST_SLOTS: usize = 1 << 11;
const MOST_SLOTS: usize = 1 << 23;
/// How far from its home an entry may lie.
const PROBES: usize = 6;
/// An entry is the top of the boxes' key, then the motion, the search and the player's square.
const KEY_SHIFT: u32 = 21;
const MOTION_SHIFT: u32 = 20;
const SEARCH_SHIFT: u32 = 16;
/// An entry tells only so many searches apart. The search that it names is asked first for a path.
const SEARCH_TAGS: usize = 16;

/// The positions that the searches have seen, by hash alone.
///
/// The table is lossy and may be wrong. A meeting counts only once both searches have produced
/// their paths to it.
pub struct MeetingTable {
    slots: RwLock<Vec<AtomicU64>>,
    filled: AtomicUsize,
    most_slots: usize,
}

/// One search's access to the table, for one turn.
pub struct MeetingHandle<'a> {
    meetings: &'a MeetingTable,
    slots: RwLockReadGuard<'a, Vec<AtomicU64>>,
    search: u64,
    filled: usize,
}

impl MeetingTable {
    /// A table that never holds more than `bytes`. With none, nothing is kept.
    pub fn new(bytes: usize) -> MeetingTable {
        let most_slots = (bytes / size_of::<u64>()).min(MOST_SLOTS);
        let slots = (0..LEAST_SLOTS.min(most_slots)).map(|_| AtomicU64::new(0)).collect();
        MeetingTable { slots: RwLock::new(slots), filled: AtomicUsize::new(0), most_slots }
    }

    pub fn handle(&self, search: usize) -> MeetingHandle<'_> {
        let slots = self.slots.read();
        MeetingHandle { meetings: self, slots, search: (search % SEARCH_TAGS) as u64, filled: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.handle(0).slots.len() * size_of::<u64>()
    }

    /// Grows the table if it is filling up and `spare` bytes allow it. Call it between turns.
    pub fn make_room(&self, spare: usize, meter: &mut Meter) -> Result<(), Halt> {
        let grown_len = |len: usize| {
            let grown = (len * if len < 1 << 18 { 4 } else { 2 }).min(self.most_slots);
            let is_due = self.filled.load(Relaxed) * 2 > len && grown > len;
            (is_due && grown * size_of::<u64>() < spare).then_some(grown)
        };
        if grown_len(self.handle(0).slots.len()).is_none() {
            return Ok(());
        }
        let mut slots = self.slots.write();
        let Some(len) = grown_len(slots.len()) else { return Ok(()) };
        let mut grown = Vec::with_capacity(len);
        while grown.len() < len {
            meter.spend(4096)?;
            grown.resize_with(len.min(grown.len() + 1024), AtomicU64::default);
        }
        for chunk in slots.chunks(1024) {
            meter.spend(4096)?;
            for entry in chunk.iter().map(|slot| slot.load(Relaxed)).filter(|&entry| entry != 0) {
                if let Some(free) =
                    probes(&grown, entry).iter().find(|slot| slot.load(Relaxed) == 0)
                {
                    free.store(entry, Relaxed);
                }
            }
        }
        *slots = grown;
        Ok(())
    }
}

impl MeetingHandle<'_> {
    #[inline(always)]
    pub fn is_open(&self) -> bool {
        !self.slots.is_empty()
    }

    /// Starts fetching the entries for `key`, so that they are at hand when it is stored.
    #[inline(always)]
    pub fn prefetch(&self, key: u64) {
        if let [first, .., last] = probes(&self.slots, key) {
            prefetch(first);
            prefetch(last);
        }
    }

    /// Stores a position. Returns a search in the other motion that has seen the same boxes, with
    /// the player on a square that `is_reachable` accepts.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn insert(
        &mut self,
        motion: Motion,
        key: u64,
        player: Sq,
        is_reachable: impl Fn(Sq) -> bool,
    ) -> Option<usize> {
        let owner = (motion as u64) << MOTION_SHIFT | self.search << SEARCH_SHIFT;
        let entry = key >> KEY_SHIFT << KEY_SHIFT | owner | u64::from(player.0);
        let (slots, mut copies) = (probes(&self.slots, key), 0);
        let mut place = slots.get(((key >> KEY_SHIFT) % PROBES as u64) as usize)?;
        for slot in slots {
            let other = slot.load(Relaxed);
            if other == 0 {
                self.filled += usize::from(copies < 2);
                place = slot;
                break;
            } else if (other ^ entry) >> MOTION_SHIFT == 0 {
                // A second copy may be another region. More would crowd the table.
                copies += if other as u16 == player.0 { 2 } else { 1 };
            } else if (other ^ entry) >> KEY_SHIFT == 0 && is_reachable(Sq(other as u16)) {
                return Some((other >> SEARCH_SHIFT) as usize % SEARCH_TAGS);
            }
        }
        if copies < 2 {
            place.store(entry, Relaxed);
        }
        None
    }
}

impl Drop for MeetingHandle<'_> {
    fn drop(&mut self) {
        self.meetings.filled.fetch_add(self.filled, Relaxed);
    }
}

#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn probes(slots: &[AtomicU64], key: u64) -> &[AtomicU64] {
    let homes = slots.len().saturating_sub(PROBES) as u64;
    let home = (((key >> 32) * homes) >> 32) as usize;
    slots.get(home..home + PROBES).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::runtime::Budget;

    #[test]
    fn a_meeting_needs_the_other_motion_and_the_same_region_and_outlasts_growth() {
        let meetings = MeetingTable::new(1 << 20);
        let keys = || (0..1100).map(|sq| Sq(sq).key());
        let insert = |search, motion, is_reachable: bool| {
            let mut handle = meetings.handle(search);
            Vec::from_iter(
                keys().filter_map(|key| handle.insert(motion, key, Sq(7), |_| is_reachable)),
            )
        };
        assert_eq!(insert(3, Motion::Push, true), [0; 0]);
        let before = meetings.bytes();
        meetings.make_room(1 << 20, &mut Budget::unlimited().meter()).unwrap();
        assert!(meetings.bytes() > before);
        let met = insert(5, Motion::Pull, true);
        assert!(met.len() > 1000 && met.iter().all(|&search| search == 3));
        assert_eq!(insert(5, Motion::Pull, false), [0; 0]);
    }
}
