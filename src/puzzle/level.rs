use std::collections::BTreeSet;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::Arc;

use super::floor_marks::{mark_floor, with_margin};
use super::grid::{Grid, Numbering};
use super::validate::ValidBoard;
use super::{Collection, LevelError, Square};

/// A playable level: one player, and as many goals as boxes in the player's area.
///
/// Two levels are equal when their boards and starting positions are. Warnings do not count.
///
/// ```
/// use sokod::{Level, Square};
///
/// let level: Level = "#####\n#@$.#\n#####".parse()?;
/// assert_eq!((level.width(), level.height()), (5, 3));
/// assert_eq!(level.player(), Square { row: 1, col: 1 });
/// assert!(level.boxes().eq([Square { row: 1, col: 2 }]));
/// assert!(level.goals().eq([Square { row: 1, col: 3 }]));
/// assert_eq!(level.walls().count(), 12);
/// assert_eq!(level.to_string(), "#####\n#@$.#\n#####");
/// # Ok::<(), sokod::LevelError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Level {
    terrain: Arc<Terrain>,
    start: Position,
    warnings: Arc<[String]>,
}

/// What never moves.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Terrain {
    grid: Grid,
    /// Where the grid's top left square lies in the board as it was sent.
    corner: Square,
    /// Whether the board's edge stands in for a part of the wall.
    is_open: bool,
}

/// What stays fixed on a square.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tile {
    Floor,
    Goal,
    /// A wall, or anything outside the player's area, with the XSB character that draws it.
    Solid(char),
}

/// What moves.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Position {
    pub player: Square,
    pub boxes: BTreeSet<Square>,
    /// A level that starts with every box on a goal is not solved until a box has been pushed.
    pub pushed: bool,
}

impl Level {
    pub(super) fn new(board: ValidBoard, corner: Square, warnings: &[String]) -> Level {
        let ValidBoard { mut grid, player, is_open } = board;
        let boxes = grid.reached().filter(|(_, symbol)| matches!(symbol, b'$' | b'*'));
        let boxes = boxes.map(|(at, _)| at.offset_by(corner)).collect();
        grid.clear_pieces();
        Level {
            terrain: Arc::new(Terrain { grid, corner, is_open }),
            start: Position { player: player.offset_by(corner), boxes, pushed: false },
            warnings: warnings.into(),
        }
    }

    /// What was odd about the board, in words for its author.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The board in plain XSB. Every [`Square`] counts in these rows. Where the wall is open,
    /// floor at the edge is written `-`.
    pub fn rows(&self) -> Vec<String> {
        self.draw(&self.start)
    }

    /// The length of the longest of [`Level::rows`], with any margin on the left.
    pub fn width(&self) -> usize {
        self.terrain.corner.col + self.terrain.grid.width()
    }

    /// The number of [`Level::rows`], with any margin above.
    pub fn height(&self) -> usize {
        self.terrain.corner.row + self.terrain.grid.height()
    }

    /// The walls, in reading order.
    pub fn walls(&self) -> impl Iterator<Item = Square> {
        let Terrain { grid, corner, .. } = &*self.terrain;
        grid.find(|symbol| symbol == b'#').map(|at| at.offset_by(*corner))
    }

    /// The boxes, in reading order. Those outside the player's area are decoration, and left out.
    pub fn boxes(&self) -> impl Iterator<Item = Square> {
        self.start.boxes.iter().copied()
    }

    /// The goals in the player's area, in reading order.
    pub fn goals(&self) -> impl Iterator<Item = Square> {
        self.floor().filter(|&(_, tile)| tile == Tile::Goal).map(|(at, _)| at)
    }

    /// Where the player stands.
    pub fn player(&self) -> Square {
        self.start.player
    }

    pub(crate) fn start(&self) -> &Position {
        &self.start
    }

    /// About what it holds in memory.
    #[cfg(feature = "server")]
    pub(crate) fn bytes(&self) -> usize {
        let grid = &self.terrain.grid;
        grid.width() * grid.height() + 2 * size_of::<Square>() * self.start.boxes.len()
    }

    pub(crate) fn numbering(&self) -> Numbering {
        self.terrain.grid.numbering(self.terrain.corner)
    }

    /// For each index of [`Level::numbering`], whether it is in the player's area.
    pub(crate) fn floor_mask(&self) -> impl Iterator<Item = bool> {
        self.terrain.grid.reach()
    }

    /// The same board, starting from `position`.
    pub(crate) fn starting_at(&self, position: Position) -> Level {
        Level { terrain: self.terrain.clone(), start: position, warnings: self.warnings.clone() }
    }

    pub(crate) fn tile(&self, at: Square) -> Tile {
        let Terrain { grid, corner, .. } = &*self.terrain;
        let row = at.row.wrapping_sub(corner.row);
        match grid.get(Square { row, col: at.col.wrapping_sub(corner.col) }) {
            Some((b'.', true)) => Tile::Goal,
            Some((_, true)) => Tile::Floor,
            Some((symbol, false)) => Tile::Solid(symbol.into()),
            None => Tile::Solid('#'),
        }
    }

    /// The squares of the player's area, in reading order.
    pub(crate) fn floor(&self) -> impl Iterator<Item = (Square, Tile)> + '_ {
        self.terrain.grid.reached().map(|(at, symbol)| {
            let tile = if symbol == b'.' { Tile::Goal } else { Tile::Floor };
            (at.offset_by(self.terrain.corner), tile)
        })
    }

    pub(crate) fn is_solved(&self, position: &Position) -> bool {
        position.pushed && position.boxes.iter().all(|&at| self.tile(at) == Tile::Goal)
    }

    /// `position` on this board, in plain XSB.
    pub(crate) fn draw(&self, position: &Position) -> Vec<String> {
        let Terrain { grid, corner, is_open } = &*self.terrain;
        let symbols = |row| (0..).map_while(move |col| grid.get(Square { row, col }));
        let row = |row| Vec::from_iter(symbols(row).map(|(symbol, _)| symbol));
        let mut rows = Vec::from_iter((0..grid.height()).map(row));
        let boxes = position.boxes.iter().map(|at| (at, b"$*"));
        for (at, [off_goal, on_goal]) in boxes.chain([(&position.player, b"@+")]) {
            let row = rows.get_mut(at.row.wrapping_sub(corner.row));
            if let Some(symbol) = row.and_then(|row| row.get_mut(at.col.wrapping_sub(corner.col))) {
                *symbol = if *symbol == b'.' { *on_goal } else { *off_goal };
            }
        }
        if *is_open {
            mark_floor(&mut rows);
        }
        with_margin(&rows, *corner)
    }
}

/// [`Level::rows`], with a line feed between them.
impl fmt::Display for Level {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.rows().join("\n"))
    }
}

impl PartialEq for Level {
    fn eq(&self, other: &Level) -> bool {
        self.terrain == other.terrain && self.start == other.start
    }
}

impl Eq for Level {}

impl Hash for Level {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.terrain, &self.start).hash(state);
    }
}

impl FromStr for Level {
    type Err = LevelError;

    /// Reads a text that holds one level, in any format that [`Collection`] reads.
    fn from_str(text: &str) -> Result<Level, LevelError> {
        Collection::from_text(text, None)?.select(None)?.level()
    }
}
