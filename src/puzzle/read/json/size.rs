//! What an object says about the size of a flat map.

/// A key that gives a size.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::puzzle::read) enum SizeKey {
    Width,
    Height,
    /// One or both, in an order that each program chooses for itself.
    Sides,
}

const KEYS: [(SizeKey, &[&str]); 3] = [
    (
        SizeKey::Width,
        &["width", "w", "cols", "columns", "ncols", "num_cols", "sizex", "size_x", "dim_x"],
    ),
    (SizeKey::Height, &["height", "h", "rows", "nrows", "num_rows", "sizey", "size_y", "dim_y"]),
    (SizeKey::Sides, &["size", "shape", "dim", "dims", "dimensions", "dim_room"]),
];

impl SizeKey {
    pub fn of(key: &str) -> Option<SizeKey> {
        // As in `mapWidth` or `level_height`.
        let after_prefix = |prefix: &str| {
            key.get(..prefix.len()).filter(|start| start.eq_ignore_ascii_case(prefix))?;
            Some(key[prefix.len()..].trim_start_matches('_'))
        };
        let key =
            ["map", "level", "board", "grid"].into_iter().find_map(after_prefix).unwrap_or(key);
        let has_key = |keys: &[&str]| keys.iter().any(|known| key.eq_ignore_ascii_case(known));
        KEYS.into_iter().find(|(_, keys)| has_key(keys)).map(|(kind, _)| kind)
    }

    /// A key that means the same.
    pub fn name(self) -> &'static str {
        KEYS[self as usize].1[0]
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Size {
    pub width: Option<usize>,
    pub height: Option<usize>,
    /// Whether the two may as well be the other way round.
    pub is_unordered: bool,
}

impl Size {
    pub fn sides(first: usize, second: Option<usize>) -> Size {
        Size { width: Some(first), height: second, is_unordered: true }
    }

    pub fn is_given(&self) -> bool {
        self.width.or(self.height).is_some()
    }

    /// Takes in a value such as `7` or, for both sides, `7x5`. Returns whether it is one.
    pub fn set(&mut self, key: SizeKey, value: &str) -> bool {
        let number = |text: &str| text.trim().parse().ok();
        let (first, second) = match value.split_once(['x', 'X', '×', ',']) {
            Some((first, second)) if key == SizeKey::Sides => (first, number(second)),
            _ => (value, None),
        };
        let Some(first) = number(first) else { return false };
        self.merge(match key {
            SizeKey::Width => Size { width: Some(first), ..Size::default() },
            SizeKey::Height => Size { height: Some(first), ..Size::default() },
            SizeKey::Sides => Size::sides(first, second),
        });
        true
    }

    /// A side that is named counts for more than one that is not.
    pub fn merge(&mut self, other: Size) {
        if !self.is_given() || self.is_unordered {
            *self = other;
        } else if !other.is_unordered {
            (self.width, self.height) = (other.width.or(self.width), other.height.or(self.height));
        }
    }
}
