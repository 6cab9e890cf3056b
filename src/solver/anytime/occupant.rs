//! A search of the anytime scheduler. An improver is told apart, since it is given each new solution.

use std::ops::{Deref, DerefMut};

use crate::solver::graph::{AnytimeSearch, BoxedSearch};
use crate::solver::optimize::{Improver, Measure};

pub enum Occupant<'a> {
    Improver(Box<Improver<'a>>),
    Other(BoxedSearch<'a>),
}

impl<'a> Occupant<'a> {
    pub fn is_improver(&self) -> bool {
        matches!(self, Occupant::Improver(_))
    }

    pub fn counts_moves(&self) -> bool {
        matches!(self, Occupant::Improver(improver) if improver.measure() == Measure::Moves)
    }
}

impl<'a> Deref for Occupant<'a> {
    type Target = dyn AnytimeSearch<'a> + 'a;

    fn deref(&self) -> &Self::Target {
        match self {
            Occupant::Improver(improver) => &**improver,
            Occupant::Other(search) => &**search,
        }
    }
}

impl DerefMut for Occupant<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        match self {
            Occupant::Improver(improver) => &mut **improver,
            Occupant::Other(search) => &mut **search,
        }
    }
}
