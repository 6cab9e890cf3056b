//! Counts the few different things that a board is made of.

pub(super) struct Tally<T> {
    /// In the order in which they first occur.
    pub kinds: Vec<T>,
    counts: Vec<usize>,
    most: usize,
}

impl<T: PartialEq> Tally<T> {
    /// It has room for `most` kinds.
    pub fn new(most: usize) -> Tally<T> {
        Tally { kinds: Vec::new(), counts: Vec::new(), most }
    }

    /// Returns the number of the item's kind, unless that is one kind too many.
    pub fn add(&mut self, item: T) -> Option<usize> {
        let kind = match self.kinds.iter().position(|seen| *seen == item) {
            Some(kind) => kind,
            None if self.kinds.len() == self.most => return None,
            None => {
                self.kinds.push(item);
                self.counts.push(0);
                self.kinds.len() - 1
            }
        };
        self.counts[kind] += 1;
        Some(kind)
    }

    /// Returns how many items there were, unless they are of too many kinds.
    pub fn add_all(&mut self, mut items: impl Iterator<Item = T>) -> Option<usize> {
        items.try_fold(0, |added, item| self.add(item).map(|_| added + 1))
    }

    /// How often each kind occurs, the rarest first.
    pub fn counts(&self) -> Vec<usize> {
        let mut counts = self.counts.clone();
        counts.sort_unstable();
        counts
    }
}
