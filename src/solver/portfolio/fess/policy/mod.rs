//! The policy: small learned networks that say how likely each move is to lie on the way to a
//! solution.
//!
//! A search that serves the likeliest paths first is the Levin tree search of Laurent Orseau, Levi
//! Lelis, Tor Lattimore and Théophane Weber. The networks see only what is around a move, and
//! nothing that tells one level from another. `benches/train` makes their weights.

mod costs;
mod inputs;
mod network;
mod trail;

pub use costs::{BIT, log2, to_costs};
pub use inputs::Situation;
pub use network::{Aim, Guidance, Inputs, Network, POLICY, Policy};
pub use trail::Trail;
