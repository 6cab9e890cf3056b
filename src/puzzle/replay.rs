//! The rules of the game, written plainly: the check on everything that the solver finds.

use super::moves::{spell_out, until_mark};
use super::{Direction, Level, MoveError, Obstacle, Position, Square};

/// What is on a square during a game.
#[derive(Clone, Copy, PartialEq)]
enum Content {
    Nothing,
    Box,
    Wall,
}

impl Level {
    /// Plays `lurd`, telling `seen` each move's direction, whether it pushed, and where it left the
    /// player. The moves may be written as people paste them. A `*` among them is passed over.
    pub(crate) fn replay(
        &self,
        lurd: &str,
        mut seen: impl FnMut(Direction, bool, Square),
    ) -> Result<Position, MoveError> {
        let numbering = self.numbering();
        let content = |is_floor| if is_floor { Content::Nothing } else { Content::Wall };
        let mut board = Vec::from_iter(self.floor_mask().map(content));
        let Position { mut player, ref boxes, mut pushed } = *self.start();
        boxes.iter().for_each(|&at| board[numbering.index(at)] = Content::Box);

        for (index, letter) in (1..).zip(spell_out(lurd)?.chars()) {
            let direction =
                Direction::from_letter(letter).ok_or(MoveError::UnknownLetter { index, letter })?;
            let blocked = |obstacle| MoveError::Blocked { index, letter, player, obstacle };
            let next = numbering.neighbour(numbering.index(player), direction);
            let pushes = match board[next] {
                Content::Nothing => false,
                Content::Box => true,
                Content::Wall => return Err(blocked(Obstacle::Wall)),
            };
            if pushes {
                let beyond = numbering.neighbour(next, direction);
                match board[beyond] {
                    Content::Nothing => board.swap(next, beyond),
                    Content::Box => return Err(blocked(Obstacle::BoxAgainstBox)),
                    Content::Wall => return Err(blocked(Obstacle::BoxAgainstWall)),
                }
            }
            player = player.step(direction).ok_or(blocked(Obstacle::Wall))?;
            pushed |= pushes;
            seen(direction, pushes, player);
        }
        let boxes = (0..board.len()).filter(|&index| board[index] == Content::Box);
        let boxes = boxes.map(|index| numbering.square(index)).collect();
        Ok(Position { player, boxes, pushed })
    }

    /// The level as it stands once `lurd` has been played, up to the `*` if one marks the current
    /// position. Case does not matter, and counts, groups, spaces and line breaks may occur.
    ///
    /// ```
    /// let level: sokod::Level = "######\n#@ $.#\n######".parse()?;
    /// assert_eq!(level.after("rR")?.rows()[1], "#  @*#");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn after(&self, lurd: &str) -> Result<Level, MoveError> {
        Ok(self.starting_at(self.replay(until_mark(lurd), |_, _, _| {})?))
    }
}
