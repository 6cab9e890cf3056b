//! What feature space search sees in a level, in the level's own terms.

use serde::Serialize;

use crate::puzzle::Square;

/// What holds for a level whatever has been played.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub struct Survey {
    /// Floor from which a box can reach no goal.
    pub dead_squares: Vec<Square>,
    /// The open areas. Floor in none of them is corridor.
    pub rooms: Vec<Room>,
    /// Squares on which a box is in the way of others.
    pub hotspots: Vec<Hotspot>,
    pub packing_plan: PackingPlan,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub struct Room {
    pub squares: Vec<Square>,
    /// The indices of the rooms that this one leads to.
    pub links: Vec<usize>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub struct Hotspot {
    pub square: Square,
    /// A box on `square` keeps a box on any of these from some goal. The nearest 100 are given.
    pub blocks: Vec<Square>,
}

/// The order in which boxes are put down.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub struct PackingPlan {
    /// False when planning gave up, and found no order for the first steps.
    pub complete: bool,
    /// This many steps at the start may come in any order.
    pub unordered: usize,
    pub steps: Vec<PackingStep>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub struct PackingStep {
    /// Where the box was parked. Null when any box will do.
    #[cfg_attr(feature = "server", schema(required))]
    pub from: Option<Square>,
    pub to: Square,
    /// Whether the box moves on in a later step.
    pub parking: bool,
}

impl Survey {
    pub fn bytes(&self) -> usize {
        let rooms: usize = self.rooms.iter().map(|room| 8 + room.squares.len()).sum();
        let hotspots: usize = self.hotspots.iter().map(|spot| 4 + spot.blocks.len()).sum();
        let squares = self.dead_squares.len() + rooms + hotspots;
        squares * size_of::<Square>() + size_of_val(&*self.packing_plan.steps)
    }
}
