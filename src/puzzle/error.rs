use super::Square;
use super::limits::{MAX_FILE_BYTES, MAX_LEVELS, MAX_LINES, MAX_NESTING, MAX_SIDE, MAX_SQUARES};

const LEGEND_HELP: &str = "for other symbols or numbers give a legend, such as \
    wall=1,floor=0,goal=2,box=3,player=4,box_on_goal=5,player_on_goal=6 \
    (`legend` in a request, --legend on the command line)";

/// Why a file cannot be read, or a board is not a playable level.
///
/// ```
/// let error = "#####\n#@$x#\n#####".parse::<sokod::Level>().unwrap_err();
/// assert_eq!(error.square(), Some(sokod::Square { row: 1, col: 3 }));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LevelError {
    /// The board has no player.
    #[error("the board has no player: mark its square with @, or + on a goal")]
    NoPlayer,
    /// The board has more than one player.
    #[error(
        "there is a second player at {0}: multi-player boards (Multiban) are not supported, so \
         keep one player, or put an empty line between two boards"
    )]
    SecondPlayer(Square),
    /// The player's area has no box.
    #[error("the area around the player at {0} has no boxes: mark them with $, or * on a goal")]
    NoBoxes(Square),
    /// The player's area has unequal numbers of boxes and goals.
    #[error(
        "the player's area has {} and {}: make them equal (the last spare {} is at {spare})",
        counted(*.boxes, "box", "boxes"),
        counted(*.goals, "goal", "goals"),
        if .boxes > .goals { "box" } else { "goal" }
    )]
    Unequal {
        /// Boxes in the player's area.
        boxes: usize,
        /// Goals in the player's area.
        goals: usize,
        /// The last box off a goal, or the last empty goal, whichever there are too many of.
        spare: Square,
    },
    /// A character is not one of the board's symbols.
    #[error("unknown character {0:?} at {1}: use # @ + $ * . and spaces; {LEGEND_HELP}")]
    UnknownCharacter(char, Square),
    /// A number in a grid has no meaning.
    #[error("unknown number {0} at {1}: {LEGEND_HELP}")]
    UnknownNumber(String, Square),
    /// No one width of a tab makes sense of the board.
    #[error("there is a tab at {0}, and its width is unclear: replace the tabs with spaces")]
    Tab(Square),
    /// The wall is open in a way that changes the level, and moving the first row would close it.
    #[error(
        "the outer wall is open at {0}: the first row has probably lost its leading spaces, so \
         put them back, or write them as -"
    )]
    FirstRowShifted(Square),
    /// Two readings of the board are equally plausible, and give different levels.
    #[error(
        "the board can be read in two ways, {first} or {second}, and they give different levels: \
         send only its squares, one character each, with - for floor"
    )]
    #[non_exhaustive]
    Ambiguous {
        /// One reading, in words.
        first: String,
        /// The other.
        second: String,
    },
    /// Nothing in the file is playable, but it would be with a built-in legend. The code and the
    /// square are those of `cause`.
    #[error(
        "the symbols look like those of {name}: give that legend by name (--legend {name} on the \
         command line, legend={name} in a request); without it, {}",
        without_legend_help(.cause)
    )]
    #[non_exhaustive]
    NeedsLegend {
        /// The legend's name.
        name: &'static str,
        /// What is wrong without it.
        cause: Box<LevelError>,
    },
    /// A whole board stands on one line.
    #[error(
        "the board is all on one line: its line breaks have been lost, as when curl is given -d in \
         place of --data-binary; put them back, or write | between the rows"
    )]
    OneLine,
    /// The board belongs to the named relative of Sokoban, such as Hexoban.
    #[error("this is a {0} board: only Sokoban on a square grid is supported")]
    OtherGame(&'static str),
    /// The board is too large.
    #[error("the board is larger than {MAX_SIDE} × {MAX_SIDE} with its outer wall")]
    TooLarge,
    /// The groups of a run-length board nest too deeply.
    #[error("the board's run-length groups nest more than {MAX_NESTING} deep")]
    TooDeep,
    /// The file is too large.
    #[error("the file is larger than {} MiB: split it", MAX_FILE_BYTES >> 20)]
    FileTooLarge,
    /// The file holds too many levels.
    #[error("the file holds more than {MAX_LEVELS} levels: split it")]
    TooManyLevels,
    /// The file has too many lines.
    #[error("the file has more than {MAX_LINES} lines: split it")]
    TooManyLines,
    /// The file's boards together are too large.
    #[error("the file's boards expand to more than {MAX_SQUARES} squares: split it")]
    TooManySquares,
    /// The file holds nothing but white space.
    #[error("the input is empty: give a level, such as #####|#@$.#|#####")]
    Empty,
    /// Nothing in the file looks like a board.
    #[error(
        "no board was found: draw walls as #, the player @, boxes $ and goals .; {LEGEND_HELP}"
    )]
    NoBoard,
    /// The file has a board, but only in symbols without a meaning. The code is that of `NoBoard`.
    #[error(
        "no board in known symbols was found: draw walls as #, the player @, boxes $ and goals .; \
         {LEGEND_HELP}"
    )]
    OtherSymbols,
    /// The file is of the named kind, such as a ZIP archive.
    #[error("the file is {0}: give the levels as plain text, SLC or JSON")]
    NotText(&'static str),
    /// The file breaks the rules of its format.
    #[error("the file is not valid {format}: {cause}")]
    Malformed {
        /// Its name, such as `XML` or `JSON`.
        format: &'static str,
        /// What is wrong, and where.
        cause: String,
    },
    /// The legend makes no sense. The text says why.
    #[error("the legend is not valid: {0}")]
    BadLegend(String),
    /// One level was wanted of a file that holds this many.
    #[error("the file holds {0} levels: choose one with `index`, from 1 to {0}")]
    IndexRequired(usize),
    /// The file has no level of that index.
    #[error("there is no level {index}: `index` counts from 1, and the file holds {levels}")]
    NoSuchLevel {
        /// The index asked for.
        index: usize,
        /// How many levels the file holds.
        levels: usize,
    },
}

fn without_legend_help(error: &LevelError) -> String {
    error.to_string().trim_end_matches(LEGEND_HELP).trim_end_matches([';', ':', ' ']).into()
}

/// The game that the message of a [`LevelError::OtherGame`] names. A stored job has only that.
#[cfg(feature = "server")]
pub(crate) fn other_game_in(message: &str) -> Option<&str> {
    Some(message.strip_prefix("this is a ")?.split_once(" board: only Sokoban")?.0)
}

/// A number with its noun.
pub(crate) fn counted(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

impl LevelError {
    /// A name for the kind of fault that stays the same in every release.
    pub fn code(&self) -> &'static str {
        match self {
            Self::NoPlayer => "no_player",
            Self::SecondPlayer(_) => "multiple_players",
            Self::NoBoxes(_) => "no_boxes",
            Self::Unequal { .. } => "unequal_boxes_and_goals",
            Self::UnknownCharacter(..) | Self::UnknownNumber(..) => "unknown_character",
            Self::Tab(_) => "ambiguous_tab",
            Self::FirstRowShifted(_) => "first_row_shifted",
            Self::Ambiguous { .. } => "ambiguous_board",
            Self::NeedsLegend { cause, .. } => cause.code(),
            Self::OneLine => "line_breaks_lost",
            Self::OtherGame(_) => "unsupported_game",
            Self::TooLarge | Self::TooDeep => "board_too_large",
            Self::FileTooLarge | Self::TooManyLines | Self::TooManySquares => "file_too_large",
            Self::TooManyLevels => "too_many_levels",
            Self::Empty | Self::NoBoard | Self::OtherSymbols => "no_board",
            Self::NotText(_) => "not_text",
            Self::Malformed { .. } => "malformed_file",
            Self::BadLegend(_) => "bad_legend",
            Self::IndexRequired(_) => "index_required",
            Self::NoSuchLevel { .. } => "no_such_level",
        }
    }

    /// The square at fault, if there is one.
    pub fn square(&self) -> Option<Square> {
        self.clone().square_mut().copied()
    }

    /// Whether the input passes a limit on size, as opposed to making no sense.
    pub fn is_too_large(&self) -> bool {
        matches!(self.code(), "board_too_large" | "file_too_large" | "too_many_levels")
    }

    pub(super) fn square_mut(&mut self) -> Option<&mut Square> {
        match self {
            Self::SecondPlayer(at)
            | Self::NoBoxes(at)
            | Self::Unequal { spare: at, .. }
            | Self::UnknownCharacter(_, at)
            | Self::UnknownNumber(_, at)
            | Self::Tab(at)
            | Self::FirstRowShifted(at) => Some(at),
            Self::NeedsLegend { cause, .. } => cause.square_mut(),
            _ => None,
        }
    }
}
