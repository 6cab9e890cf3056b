use crate::solver::runtime::Halt;

/// A table starts over rather than hold more than this.
const MAX_BYTES: usize = 4 << 20;

/// A value for each index, such as a square's, worked out on first use.
pub struct LazyTable<T> {
    /// One more than the value's index in `values`, or zero.
    slots: Vec<u16>,
    values: Vec<(usize, T)>,
    value_bytes: usize,
}

impl<T> LazyTable<T> {
    /// For the indices below `len`. `heap_bytes` is what each value holds outside itself.
    pub fn new(len: usize, heap_bytes: usize) -> Self {
        let value_bytes = size_of::<T>() + heap_bytes;
        LazyTable { slots: vec![0; len], values: Vec::new(), value_bytes }
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn get(
        &mut self,
        index: usize,
        compute: impl FnOnce() -> Result<T, Halt>,
    ) -> Result<&T, Halt> {
        if self.slots[index] == 0 {
            self.fill(index, compute)?;
        }
        Ok(&self.values[usize::from(self.slots[index]) - 1].1)
    }

    #[cold]
    fn fill(
        &mut self,
        index: usize,
        compute: impl FnOnce() -> Result<T, Halt>,
    ) -> Result<(), Halt> {
        if self.values.len() * self.value_bytes > MAX_BYTES {
            self.values.drain(..).for_each(|(index, _)| self.slots[index] = 0);
        }
        self.values.push((index, compute()?));
        self.slots[index] = self.values.len() as u16;
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.slots) + self.values.capacity() * self.value_bytes
    }
}
