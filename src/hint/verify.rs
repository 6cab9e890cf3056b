//! Checking a player's moves.

use serde::Serialize;

use crate::puzzle::{Level, MoveError};

/// What a replay of some moves showed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Verification {
    /// Whether every move can be played.
    pub legal: bool,
    /// Whether they are legal, and leave every box on a goal.
    pub solved: bool,
    /// The moves played, pushes included, up to the first illegal one.
    pub moves: usize,
    /// The pushes among them.
    pub pushes: usize,
    /// The first illegal move.
    #[cfg_attr(feature = "server", schema(required))]
    pub error: Option<IllegalMove>,
    /// What was odd about the level.
    pub warnings: Vec<String>,
}

/// A move that cannot be played.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct IllegalMove {
    /// Always `illegal_move`.
    pub code: &'static str,
    /// Its place among the moves, from 1.
    pub r#move: usize,
    /// Where the player stands before it.
    pub row: usize,
    /// The column of that square.
    pub col: usize,
    /// `wall`, `box_against_wall` or `box_against_box`.
    pub obstacle: &'static str,
    /// The same in words.
    pub detail: String,
}

/// Replays `moves` on `level`. An illegal move is an answer, and text that is not moves an error.
///
/// ```
/// let level: sokod::Level = "#####\n#@$.#\n#####".parse()?;
/// assert!(sokod::verify(&level, "R")?.solved);
/// assert_eq!(sokod::verify(&level, "RR")?.error.unwrap().obstacle, "box_against_wall");
/// # Ok::<(), sokod::Fault>(())
/// ```
pub fn verify(level: &Level, moves: &str) -> Result<Verification, MoveError> {
    let (lurd, mut moves, mut pushes) = (moves, 0, 0);
    let end = level.replay(lurd, |_, pushed, _| {
        moves += 1;
        pushes += usize::from(pushed);
    });
    let (solved, error) = match end {
        Ok(end) => (level.is_solved(&end), None),
        Err(error @ MoveError::Blocked { index, player, obstacle, .. }) => {
            let (code, detail, obstacle) = (error.code(), error.to_string(), obstacle.code());
            let (row, col) = (player.row, player.col);
            (false, Some(IllegalMove { code, r#move: index, row, col, obstacle, detail }))
        }
        Err(unreadable) => return Err(unreadable),
    };
    let warnings = level.warnings().to_vec();
    Ok(Verification { legal: error.is_none(), solved, moves, pushes, error, warnings })
}
