//! Boards in source code, and in what programs print of their data.

pub(super) mod comment_marks;
mod escapes;
pub(super) mod leftovers;
pub(super) mod literals;
mod quoted;
pub(super) mod salvage;
mod tokens;

pub(super) use self::quoted::quoted_rows;
