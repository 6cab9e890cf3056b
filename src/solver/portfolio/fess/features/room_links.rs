//! Room connectivity: the links between neighbouring rooms that boxes have broken.
//!
//! A link is broken when some free square of one room has no walk to the other that stays in the
//! room and its corridors.

use crate::solver::board::{Bitboard, Board, MAX_ROOMS, Ring, Rooms, Sq};

/// The broken links that each room reports, one bit each.
#[derive(Clone, Copy)]
pub struct RoomLinks {
    broken: [u64; MAX_ROOMS],
    all: u64,
}

impl RoomLinks {
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn of<const N: usize>(
        board: &Board<N>,
        boxes: &Bitboard<N>,
        work: &mut usize,
    ) -> RoomLinks {
        let mut links = RoomLinks { broken: [0; MAX_ROOMS], all: 0 };
        for room in 0..board.rooms().rooms.len() {
            links.broken[room] = broken(board, room, boxes, work);
            links.all |= links.broken[room];
        }
        links
    }

    #[inline(always)]
    pub fn value(&self) -> u16 {
        self.all.count_ones() as u16
    }

    /// The links for `boxes`, which differ from these by the box on `sq`. `ring` is around it.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn changed<const N: usize>(
        &self,
        board: &Board<N>,
        boxes: impl FnOnce() -> Bitboard<N>,
        sq: Sq,
        ring: Ring,
        work: &mut usize,
    ) -> Option<RoomLinks> {
        let rooms = board.rooms();
        if ring.arcs().count == 1 && !rooms.near_doors.contains(sq) {
            return None;
        }
        let (mut links, boxes) = (*self, boxes());
        for room in Rooms::<N>::indices(rooms.zones_at[sq]) {
            links.broken[room] = broken(board, room, &boxes, work);
        }
        links.all = links.broken[..rooms.rooms.len()].iter().fold(0, |all, broken| all | broken);
        Some(links)
    }
}

#[cfg_attr(not(target_family = "wasm"), inline(always))]
fn broken<const N: usize>(
    board: &Board<N>,
    room: usize,
    boxes: &Bitboard<N>,
    work: &mut usize,
) -> u64 {
    let room = &board.rooms().rooms[room];
    let open = room.zone - *boxes;
    let mut unseen = room.squares - *boxes;
    let all = room.doors.iter().fold(0, |all, door| all | door.0);
    let mut broken = if unseen.is_empty() { all } else { 0 };
    while let Some(sq) = unseen.first().filter(|_| broken != all) {
        *work += 20 + 15 * N;
        let part = board.grid.flood(Bitboard::single(sq), &open);
        unseen -= part;
        for (link, door) in &room.doors {
            broken |= if part.meets(door) { 0 } else { *link };
        }
    }
    broken
}
