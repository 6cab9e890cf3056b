//! The containers that searches are built from. Each counts its bytes.

mod arena;
mod bloom;
mod bucket_queue;
mod hash_index;
mod lazy_table;
mod novelty;

pub use arena::Arena;
pub use bloom::BloomFilter;
pub use bucket_queue::BucketQueue;
pub use hash_index::HashIndex;
pub use lazy_table::LazyTable;
pub use novelty::{Novelty, NoveltyKey};
