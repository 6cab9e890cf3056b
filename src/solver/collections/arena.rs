use std::ops::{Index, IndexMut};

use crate::solver::runtime::drop_in_background;

const CHUNK_BYTES: usize = 1 << 16;

/// A list that grows by chunks, so it never copies itself or holds much more than it uses. A large
/// one is freed in the background.
pub struct Arena<T: Send + 'static> {
    chunks: Vec<Vec<T>>,
    len: usize,
}

impl<T: Send + 'static> Default for Arena<T> {
    fn default() -> Self {
        Arena { chunks: Vec::new(), len: 0 }
    }
}

impl<T: Send + 'static> Arena<T> {
    const CHUNK: usize = (CHUNK_BYTES / size_of::<T>() / 2 + 1).next_power_of_two();

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn push(&mut self, item: T) {
        if self.len == self.chunks.len() * Self::CHUNK {
            self.chunks.push(Vec::with_capacity(Self::CHUNK));
        }
        self.chunks[self.len / Self::CHUNK].push(item);
        self.len += 1;
    }

    /// Keeps the first `len` items, and frees the chunks behind them.
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
        self.chunks.truncate(self.len.div_ceil(Self::CHUNK));
        if let Some(partial) = self.chunks.get_mut(self.len / Self::CHUNK) {
            partial.truncate(self.len % Self::CHUNK);
        }
    }

    pub fn bytes(&self) -> usize {
        self.chunks.len() * Self::CHUNK * size_of::<T>()
    }
}

impl<T: Send + 'static> Index<usize> for Arena<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        &self.chunks[index / Self::CHUNK][index % Self::CHUNK]
    }
}

impl<T: Send + 'static> IndexMut<usize> for Arena<T> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.chunks[index / Self::CHUNK][index % Self::CHUNK]
    }
}

impl<T: Send + 'static> Drop for Arena<T> {
    fn drop(&mut self) {
        drop_in_background(self.bytes(), std::mem::take(&mut self.chunks));
    }
}
