//! Takes back the moves that were made around one square, and keeps the others.

use super::box_moves::{Arrival, BoxMoves};
use super::ends::Ends;
use super::history::{History, Played};
use crate::solver::board::Sq;
use crate::solver::runtime::Random;

/// The squares that are searched for another way to make a move that has become illegal.
const REROUTE_SQUARES: usize = 500;

/// Which moves to take back.
#[derive(Clone, Copy)]
pub struct Neighbourhood {
    pub zone: usize,
    pub centre: Sq,
    /// A move is chosen if it began or ended within this distance of the centre.
    pub radius: i16,
    /// Only so many are, the last ones.
    pub most: usize,
    /// Whether the zone's later moves go too, though they could stay.
    pub drops_later: bool,
}

/// What a history was before a repair.
pub struct Backup {
    /// The legs that are untouched, where the player stood after them, and the legs that followed.
    kept: usize,
    player: Sq,
    followed: Vec<Played>,
    /// The two ends of each move that was lost.
    pub dropped: Vec<[Sq; 2]>,
}

impl Neighbourhood {
    /// The whole of a zone.
    pub fn all(zone: usize, centre: Sq) -> Neighbourhood {
        Neighbourhood { zone, centre, radius: 256, most: usize::MAX, drops_later: true }
    }

    /// Mostly a small one.
    pub fn random(zone: usize, centre: Sq, random: &mut Random) -> Neighbourhood {
        let mut radius = 2;
        while radius < 256 && random.below(5) < 2 {
            radius += radius / 2 + 1;
        }
        let most = if random.below(2) == 0 { usize::MAX } else { random.below(8) };
        Neighbourhood { zone, centre, radius, most, drops_later: random.below(8) == 0 }
    }

    fn holds(&self, ends: &Ends, legs: &[Played]) -> bool {
        let is_near =
            |sq| ends.grid().offset(sq, self.centre).iter().all(|gap| gap.abs() <= self.radius);
        let [from, to] = ends_of(legs);
        ends.zones.of(from) == self.zone && (is_near(from) || is_near(to))
    }

    /// Takes back its moves, and those that cannot be made without them.
    pub fn take_back(
        &self,
        ends: &mut Ends,
        history: &mut History,
        moves: &mut BoxMoves,
    ) -> Backup {
        let motion = history.motion;
        let (mut kept, mut at, mut count) = (history.len(), history.len(), 0);
        let mut unseen = history.moves_in(self.zone);
        for legs in macro_moves(&history.played).rev() {
            if unseen == 0 || count == self.most {
                break;
            }
            at -= legs.len();
            unseen -= usize::from(ends.zones.of(legs[0].leg.from) == self.zone);
            ends.positions[motion].squares.work += 12;
            if self.holds(ends, legs) {
                kept = at;
                count += 1;
            }
        }
        let followed = history.played[kept..].to_vec();
        history.rewind(ends, kept);
        let player = ends.positions[motion].player;
        let mut dropped = Vec::new();
        for legs in macro_moves(&followed) {
            let is_later = self.drops_later && ends.zones.of(legs[0].leg.from) == self.zone;
            if is_later || self.holds(ends, legs) || !replay(ends, history, moves, legs) {
                dropped.push(ends_of(legs));
            }
        }
        Backup { kept, player, followed, dropped }
    }
}

impl Backup {
    /// Makes `history` what it was.
    pub fn restore(self, ends: &mut Ends, history: &mut History) {
        history.rewind(ends, self.kept);
        ends.positions[history.motion].player = self.player;
        self.followed
            .into_iter()
            .for_each(|played| history.play(ends, played.leg, played.is_first));
    }
}

fn macro_moves(played: &[Played]) -> impl DoubleEndedIterator<Item = &[Played]> {
    played.chunk_by(|_, next| !next.is_first)
}

fn ends_of(legs: &[Played]) -> [Sq; 2] {
    [legs[0].leg.from, legs[legs.len() - 1].leg.to]
}

/// Makes a macro move again, by its old way or another.
fn replay(ends: &mut Ends, history: &mut History, moves: &mut BoxMoves, legs: &[Played]) -> bool {
    let ([from, to], side) = (ends_of(legs), legs[legs.len() - 1].leg.side);
    let squares = &ends.positions[history.motion].squares;
    if !squares.has_box(from) || from != to && !squares.is_free(to) {
        return false;
    }
    if history.try_play(ends, legs.iter().map(|played| played.leg)) {
        return true;
    }
    let is_end = |arrival: &Arrival| arrival.square == to && arrival.sides.contains(side);
    let found = moves.search(ends, history.motion, from, (REROUTE_SQUARES, usize::MAX), is_end);
    found.is_some_and(|index| history.try_play(ends, moves.legs(index)))
}
