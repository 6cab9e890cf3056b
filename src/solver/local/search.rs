//! Attempts at one zone after another, each kept only if it leaves the two ends no less alike.

use super::arrangement::Arrangement;
use super::box_moves::BoxMoves;
use super::ends::Ends;
use super::history::{History, Played};
use super::occupancy::Occupancy;
use super::phase::Phase;
use super::repair::{Backup, Neighbourhood};
use super::task::{Subgoal, Task};
use super::zone_record::ZoneRecord;
use crate::solver::board::{BoardContext, ByMotion, Motion, Push, Sq};
use crate::solver::runtime::{Halt, Meter, Random};

/// The attempts that a zone gets before the next has its turn.
const ATTEMPTS_IN_A_ROW: u32 = 30;
/// One attempt in this many is kept though it widens the gap by one.
const UPHILL_ODDS: usize = 8;
/// One attempt in this many lets the player end the level somewhere else.
const NEW_FINISH_ODDS: usize = 24;
/// An attempt goes on after this many phases without a gain, and a fresh one after one more.
const MOST_IDLE_PHASES: u32 = 1;
/// The distance around a move that was taken back within which lookaheads are tried again.
const WAKE_DISTANCE: i16 = 2;

/// With each restart, a zone may take in another that is this much farther away.
const MERGE_DISTANCE: u32 = 2;
/// The most squares of a zone that is searched thoroughly when it is begun afresh.
const SMALL_ZONE: usize = 48;
/// With more zones than this, the player is taken to end in the largest region.
const FEW_ZONES: usize = 8;
/// The moves that a repair near one square may lose, unless chance doubles it.
const MOST_DROPPED: usize = 32;
/// The work without a gain that ends a phase, for each position of its lookaheads: over the whole
/// zone, and near one square.
const IDLE_WORK_PER_NODE: [u64; 2] = [1_000_000, 100_000];

/// Moves taken back, and the phases that follow.
struct Attempt {
    task: Task,
    /// The gap before it. None if it is kept whatever comes of it.
    gap_before: Option<i32>,
    backups: ByMotion<Backup>,
    /// The least gap so far, and the lengths of the histories then.
    least_gap: i32,
    best_lengths: ByMotion<usize>,
    phases: u32,
    /// Phases since the gap was last the least.
    idle_phases: u32,
    /// Its work, and what that was when this phase began or last gained.
    work: u64,
    work_at_gain: u64,
}

/// The search behind the strategy `local`.
pub struct LocalSearch {
    ends: Ends,
    histories: ByMotion<History>,
    /// A square in each region where the player may end the level, the largest last.
    finishes: Vec<Sq>,
    phase: Phase,
    moves: BoxMoves,
    attempt: Option<Attempt>,
    records: Vec<ZoneRecord>,
    /// The zone at work, and the attempts that it has left in a row.
    zone: usize,
    attempts_left: u32,
    random: Random,
}

impl LocalSearch {
    /// Each `seed` leads another way.
    pub fn new<const N: usize>(context: &mut BoardContext<N>, seed: u64) -> Result<Self, Halt> {
        let board = context.board;
        context.meter.spend(2000 + 80 * board.floor.len())?;
        let empty = Occupancy::new(board.grid, &board.floor.0, &context.box_search.obstacles);
        let live = [Motion::Push, Motion::Pull].map(|motion| &board.end(motion).live.sides);
        let boxes = [&board.start.boxes.0[..], &board.goals().0];
        Ok(LocalSearch::between(
            Ends::new(empty, &board.floor.0, live, boxes, board.start.player),
            seed,
        ))
    }

    fn between(mut ends: Ends, seed: u64) -> LocalSearch {
        let (grid, zones) = (ends.grid(), ends.zones.squares.len());
        let finishes = ends.finishes();
        if let Some(&roomiest) = finishes.last() {
            ends.positions[Motion::Pull].player = roomiest;
        }
        LocalSearch {
            ends,
            histories: [Motion::Push, Motion::Pull].map(|motion| History::new(motion, zones)),
            finishes,
            phase: Phase::new(&grid),
            moves: BoxMoves::new(&grid),
            attempt: None,
            records: vec![ZoneRecord::default(); zones],
            zone: 0,
            attempts_left: ATTEMPTS_IN_A_ROW,
            random: Random(seed),
        }
    }

    pub fn bytes(&self) -> usize {
        let legs: usize = self.histories.iter().map(|history| history.played.capacity()).sum();
        self.ends.bytes() + self.phase.bytes() + self.moves.bytes() + 2 * legs * size_of::<Played>()
    }

    /// The position that pushes have led to.
    pub fn forward(&self) -> &Arrangement {
        &self.ends.positions[Motion::Push]
    }

    pub fn motion(&self) -> Motion {
        self.attempt.as_ref().map_or(Motion::Push, |attempt| attempt.task.motion)
    }

    /// Works until the meter reads `until`, or the ends meet. Then it gives the solution's pushes.
    pub fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Option<Vec<Push>>, Halt> {
        // With no pull made, it does not matter where the player ends.
        while !self.ends.have_met()
            && (self.ends.misplaced > 0 || self.histories[Motion::Pull].len() > 0)
        {
            if meter.work() >= until {
                return Ok(None);
            }
            self.attempt = match self.attempt.take() {
                Some(attempt) => self.advance(attempt, meter)?,
                None => self.begin_attempt(meter)?,
            };
        }
        let grid = self.ends.grid();
        Ok(Some(self.histories.iter().flat_map(|history| history.pushes(&grid)).collect()))
    }

    /// How unlike the two ends are.
    fn gap(&self) -> i32 {
        let shut_off = self.ends.shut_off(Motion::Push) + self.ends.shut_off(Motion::Pull);
        self.records[self.zone].region_weight * shut_off + self.ends.misplaced
    }

    fn lengths(&self) -> ByMotion<usize> {
        self.histories.each_ref().map(History::len)
    }

    /// None if it is another zone's turn instead.
    fn begin_attempt(&mut self, meter: &mut Meter) -> Result<Option<Attempt>, Halt> {
        let zone = self.zone;
        meter.spend(20 + 20 * self.ends.zones.squares[zone].len())?;
        if self.attempts_left == 0 || self.ends.is_finished(zone) {
            self.zone = (zone + 1) % self.records.len();
            self.attempts_left = ATTEMPTS_IN_A_ROW;
            return Ok(None);
        }
        self.attempts_left -= 1;
        let (record, random) = (&mut self.records[zone], &mut self.random);
        let (is_first, restarts) = (record.attempts == 0, record.should_restart());
        if is_first {
            record.begin(&self.ends, zone);
        } else if restarts {
            record.restart(random);
            // What keeps a zone from being solved may be the boxes of another.
            let Ends { zones, positions: [forward, _], .. } = &mut self.ends;
            if let Some(other) =
                zones.absorb_nearest(&forward.squares, zone, MERGE_DISTANCE * record.restarts)
            {
                self.histories.iter_mut().for_each(|history| history.merge_zones(zone, other));
            }
        }
        let is_early = record.is_early();
        let mut task = record.next_task(zone, restarts, random);
        if restarts && self.ends.zones.squares[zone].len() <= SMALL_ZONE {
            task = task.thorough(record.restarts);
        }
        task.stays_near &= !restarts;
        self.ends.opens_shared = record.opens_shared;
        let gap_before = (!is_first && !restarts).then(|| self.gap());
        let backups = self.take_back(&mut task, is_early || restarts, meter)?;
        self.phase.begin(&mut self.ends, task.for_phase(), &mut self.random, meter)?;
        Ok(Some(Attempt {
            task,
            gap_before,
            backups,
            least_gap: self.gap(),
            best_lengths: self.lengths(),
            phases: 1,
            idle_phases: 0,
            work: 0,
            work_at_gain: 0,
        }))
    }

    /// Takes back the moves around a square where something is amiss, or `all` in the zone.
    fn take_back(
        &mut self,
        task: &mut Task,
        all: bool,
        meter: &mut Meter,
    ) -> Result<ByMotion<Backup>, Halt> {
        let (ends, random, zone) = (&mut self.ends, &mut self.random, self.zone);
        let amiss =
            Vec::from_iter(ends.zones.squares[zone].iter().filter(|&&sq| ends.is_amiss(sq)));
        let centre = *amiss[random.below(amiss.len())];
        let whole = Neighbourhood::all(zone, centre);
        let mut chosen = [if all { whole } else { Neighbourhood::random(zone, centre, random) }; 2];
        let has_choice = self.finishes.len() > 1
            && self.records.len() <= FEW_ZONES
            && self.records[zone].stalled + u32::from(all) > 0;
        let moves_finish = has_choice && random.below(if all { 2 } else { NEW_FINISH_ODDS }) == 0;
        if moves_finish {
            chosen[Motion::Pull] = whole;
            task.stays_near = false;
        }
        // A move that opened the way to much else takes all that with it, and is seldom worth it.
        let mut most_dropped = MOST_DROPPED;
        while random.below(3) == 0 {
            most_dropped = most_dropped.saturating_mul(2);
        }
        self.phase.wake_only(
            ends,
            centre,
            if all { whole.radius } else { chosen[Motion::Push].radius },
        );
        let backups = self.histories.each_mut().map(|history| {
            let chosen = &mut chosen[history.motion];
            loop {
                let backup = chosen.take_back(ends, history, &mut self.moves);
                if backup.dropped.len() <= most_dropped
                    || chosen.radius >= whole.radius
                    || !task.stays_near
                {
                    break backup;
                }
                chosen.most = chosen.most.min(most_dropped) / 2;
                backup.restore(ends, history);
            }
        });
        if moves_finish && self.histories[Motion::Pull].len() == 0 {
            let index = random.below(2 * self.finishes.len()).min(self.finishes.len() - 1);
            ends.positions[Motion::Pull].player = self.finishes[index];
        }
        for &sq in backups.iter().flat_map(|backup| backup.dropped.as_flattened()) {
            self.phase.wake(&ends.grid(), sq, WAKE_DISTANCE);
        }
        ends.spend(
            200 + 60 * backups.iter().map(|backup| backup.dropped.len()).sum::<usize>(),
            meter,
        )?;
        Ok(backups)
    }

    /// Makes one step of an attempt. None once it is over.
    fn advance(
        &mut self,
        mut attempt: Attempt,
        meter: &mut Meter,
    ) -> Result<Option<Attempt>, Halt> {
        let before = meter.work();
        let goes_on =
            self.phase.step(&mut self.ends, &mut self.histories, &mut self.random, meter)?;
        attempt.work += meter.work() - before;
        if self.gap() < attempt.least_gap {
            attempt.least_gap = self.gap();
            attempt.best_lengths = self.lengths();
            attempt.idle_phases = 0;
            attempt.work_at_gain = attempt.work;
        }

        let task = &mut attempt.task;
        let idle_work = task.effort.nodes as u64 * IDLE_WORK_PER_NODE[usize::from(task.stays_near)];
        if self.ends.have_met() || goes_on && attempt.work - attempt.work_at_gain < idle_work {
            return Ok(Some(attempt));
        }
        attempt.idle_phases += u32::from(task.goal == Subgoal::Everything);
        if attempt.idle_phases > MOST_IDLE_PHASES + u32::from(attempt.gap_before.is_none())
            || self.ends.is_finished(self.zone)
        {
            return self.conclude(attempt, meter).map(|()| None);
        }
        // Each end has one phase for a narrower subgoal.
        if attempt.phases == 2 {
            task.goal = Subgoal::Everything;
        }
        task.motion = task.motion.reversed();
        self.phase.begin(&mut self.ends, task.for_phase(), &mut self.random, meter)?;
        attempt.phases += 1;
        attempt.work_at_gain = attempt.work;
        Ok(Some(attempt))
    }

    /// Goes back to the attempt's best point, or to where the ends stood before it.
    fn conclude(&mut self, attempt: Attempt, meter: &mut Meter) -> Result<(), Halt> {
        let gain = attempt.gap_before.map_or(1, |before| before - attempt.least_gap);
        let is_kept = gain >= 0 || gain == -1 && self.random.below(UPHILL_ODDS) == 0;
        self.records[self.zone].note(attempt.work, gain > 0);
        for (history, backup) in self.histories.iter_mut().zip(attempt.backups) {
            if is_kept {
                history.rewind(&mut self.ends, attempt.best_lengths[history.motion]);
            } else {
                backup.restore(&mut self.ends, history);
            }
        }
        self.phase.note_neglect(&self.ends, self.zone, attempt.gap_before.is_none());
        self.ends.spend(100 + 3 * self.ends.zones.squares[self.zone].len(), meter)
    }
}
