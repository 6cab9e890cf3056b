use std::collections::BTreeMap;

use super::arena::Arena;

const END: u32 = u32::MAX;

/// A priority queue for keys that repeat a lot. Among equals, the newest comes first.
pub struct BucketQueue<T: Send + 'static> {
    heads: BTreeMap<i64, u32>,
    /// Each item with the next of its key, or the next that is free.
    links: Arena<(T, u32)>,
    free: u32,
    len: usize,
}

impl<T: Send + 'static> Default for BucketQueue<T> {
    fn default() -> Self {
        BucketQueue { heads: BTreeMap::new(), links: Arena::default(), free: END, len: 0 }
    }
}

impl<T: Copy + Send + 'static> BucketQueue<T> {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn push(&mut self, key: i64, item: T) {
        self.len += 1;
        let head = self.heads.entry(key).or_insert(END);
        if self.free == END {
            self.links.push((item, *head));
            *head = self.links.len() as u32 - 1;
        } else {
            let link = std::mem::replace(&mut self.links[self.free as usize], (item, *head));
            *head = std::mem::replace(&mut self.free, link.1);
        }
    }

    /// An item with the least key.
    pub fn pop(&mut self) -> Option<(i64, T)> {
        let mut first = self.heads.first_entry()?;
        self.len -= 1;
        let (key, at) = (*first.key(), *first.get());
        let (item, next) = self.links[at as usize];
        self.links[at as usize].1 = std::mem::replace(&mut self.free, at);
        if next == END {
            first.remove();
        } else {
            first.insert(next);
        }
        Some((key, item))
    }

    pub fn bytes(&self) -> usize {
        self.links.bytes() + 32 * self.heads.len()
    }
}
