//! The fewest pushes or pulls that take a lone box to each target.
//!
//! Where a box cuts the floor in two, that depends on which side of it the player is. So the table
//! has a row for each square and class of sides.

use crate::puzzle::Direction;
use crate::solver::board::{
    BoxSearch, Grid, Motion, Sides, Sq, SquareMap, Squares, contains, count,
};
use crate::solver::runtime::{Halt, Meter};

/// Stands for a target that cannot be reached.
pub const FAR: i32 = 1 << 29;
/// A square's place in a spanning tree of the floor, numbered so that a branch is a range.
#[derive(Clone, Copy, Default)]
struct TreeNode {
    number: u16,
    branch: u16,
    /// The sides that lead to its children.
    children: Sides,
    /// The side that leads to its parent.
    parent: u8,
}

/// The table for one motion.
pub struct Distances {
    pub grid: Grid,
    pub targets: usize,
    entries: Vec<i32>,
    /// For each square, the row for each side on which the player may stand.
    rows: SquareMap<[u32; 4]>,
    tree: SquareMap<TreeNode>,
}

impl Distances {
    pub fn new(
        mut box_search: BoxSearch,
        floor: &[u64],
        targets: &[u64],
        player: Sq,
        motion: Motion,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let grid = *box_search.grid();
        let anywhere = grid.map(Sides::ALL);
        box_search.obstacles.set_boxes(&vec![0; floor.len()]);
        // Row 0 is for the sides on which no player can stand.
        let (mut rows, mut row) = (grid.map([0; 4]), 0);
        for sq in Squares::new(floor) {
            meter.spend(70)?;
            for class in box_search.obstacles.classes(sq).iter() {
                row += 1;
                class.for_each(|side| rows[sq][side as usize] = row);
            }
        }
        let squares = Squares::new(targets);
        let targets = count(targets);
        let entries = vec![FAR; (row as usize + 1) * targets];
        let mut table =
            Distances { grid, targets, entries, rows, tree: spanning_tree(&grid, floor, player) };
        for (column, target) in squares.enumerate() {
            // Backward, the player has to end where the level begins.
            let sides = match motion {
                Motion::Push => Sides::ALL,
                Motion::Pull => Sides(1 << table.side(target, player) as u8),
            };
            box_search.clear();
            box_search.seed(target, sides);
            box_search.run(motion.reversed(), &anywhere, u16::MAX, meter)?;
            for visit in box_search.visits() {
                for side in visit.sides {
                    let row = table.row(visit.square, side) as usize;
                    table.entries[row * targets + column] = visit.distance.into();
                }
            }
        }
        Ok(table)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.entries) + self.rows.bytes() + self.tree.bytes()
    }

    #[inline]
    pub fn row(&self, sq: Sq, side: Direction) -> u32 {
        self.rows[sq][side as usize]
    }

    /// The distance to each target.
    #[inline]
    pub fn of(&self, row: u32) -> &[i32] {
        &self.entries[row as usize * self.targets..][..self.targets]
    }

    /// A side of a lone box on `sq` that the player can walk to.
    #[inline]
    pub fn side(&self, sq: Sq, player: Sq) -> Direction {
        let mut node = self.tree[sq];
        let number = self.tree[player].number;
        let holds = |node: TreeNode| number.wrapping_sub(node.number) < node.branch;
        let child = match holds(node) {
            true => node.children.find(|&side| holds(self.tree[self.grid.step(sq, side)])),
            false => None,
        };
        child.unwrap_or(Direction::ALL[usize::from(node.parent)])
    }
}

fn spanning_tree(grid: &Grid, floor: &[u64], player: Sq) -> SquareMap<TreeNode> {
    let mut tree = grid.map(TreeNode::default());
    let mut stack = vec![(player, Sides::ALL)];
    let mut numbered = 1;
    tree[player].number = numbered;
    while let Some((sq, sides)) = stack.last_mut() {
        let sq = *sq;
        let Some(side) = sides.next() else {
            tree[sq].branch = numbered + 1 - tree[sq].number;
            stack.pop();
            continue;
        };
        let next = grid.step(sq, side);
        if contains(floor, next) && tree[next].number == 0 {
            numbered += 1;
            tree[sq].children.0 |= 1 << side as u8;
            tree[next].number = numbered;
            tree[next].parent = side.opposite() as u8;
            stack.push((next, Sides::ALL));
        }
    }
    tree
}
