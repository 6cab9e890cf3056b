//! Rooms, and the links between them.

use super::bitboard::Bitboard;
use super::grid::{Grid, SquareMap};

/// Rooms past this many, in reading order, count as corridors.
pub const MAX_ROOMS: usize = 32;
/// Links past this many are not tracked.
const MAX_LINKS: usize = 64;

/// A connected area of 2 × 3 blocks of floor.
pub struct Room<const N: usize> {
    pub squares: Bitboard<N>,
    /// The room with the corridors that leave it, up to the next rooms.
    pub zone: Bitboard<N>,
    /// For each neighbouring room: the link's bit, and the squares of the zone that touch it.
    pub doors: Vec<(u64, Bitboard<N>)>,
}

/// The rooms of a level.
pub struct Rooms<const N: usize> {
    pub rooms: Vec<Room<N>>,
    /// The rooms whose zone holds each square, one bit each.
    pub zones_at: SquareMap<u32>,
    /// The squares at or next to a door.
    pub near_doors: Bitboard<N>,
}

impl<const N: usize> Rooms<N> {
    pub fn new(grid: &Grid, floor: &Bitboard<N>) -> Rooms<N> {
        let pairs = *floor & floor.shr(1);
        let blocks = pairs & pairs.shr(grid.stride);
        let across = blocks.shl(1) | blocks.shr(1);
        let joined = blocks & (across | blocks.shl(grid.stride) | blocks.shr(grid.stride));

        let mut covered = Bitboard::EMPTY;
        let mut shared = Bitboard::EMPTY;
        let mut areas = Vec::new();
        for corners in grid.components(joined).take(MAX_ROOMS) {
            let tops = corners | corners.shl(1);
            let area = tops | tops.shl(grid.stride);
            shared |= covered & area;
            covered |= area;
            areas.push(area);
        }
        let corridors = *floor - (covered - shared);
        let mut rooms: Vec<Room<N>> = Vec::new();
        let mut zones_at = grid.map(0);
        let mut doors = Bitboard::EMPTY;
        let mut links = 0;
        for area in areas {
            let squares = area - shared;
            let zone = grid.flood(squares, &(squares | corridors));
            zone.iter().for_each(|sq| zones_at[sq] |= 1 << rooms.len());
            let mut room = Room { squares, zone, doors: Vec::new() };
            for other in &mut rooms {
                let out = zone & grid.beside(&other.squares);
                if !out.is_empty() && links < MAX_LINKS {
                    let back = other.zone & grid.beside(&squares);
                    room.doors.push((1 << links, out));
                    other.doors.push((1 << links, back));
                    doors |= out | back;
                    links += 1;
                }
            }
            rooms.push(room);
        }
        Rooms { rooms, zones_at, near_doors: grid.around(&doors) }
    }

    pub fn bytes(&self) -> usize {
        let boards: usize = self.rooms.iter().map(|room| 2 + room.doors.len()).sum();
        boards * size_of::<Bitboard<N>>() + self.zones_at.bytes()
    }

    /// The indices of the rooms in a set such as [`Rooms::zones_at`] holds.
    #[inline(always)]
    pub fn indices(mut set: u32) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let index = (set != 0).then(|| set.trailing_zeros() as usize);
            set &= set.wrapping_sub(1);
            index
        })
    }
}
