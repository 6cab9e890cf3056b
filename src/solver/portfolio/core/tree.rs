use std::ops;

use crate::solver::board::{Bitboard, BoardContext, Motion, NARROW, Position, Sq, State};
use crate::solver::collections::{Arena, HashIndex};
use crate::solver::runtime::{Halt, Meter};

/// A node's place in its tree. A parent comes before its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId(pub u32);

/// What a search may keep with each node.
pub trait NodeData: Copy + Send + 'static {}

impl<T: Copy + Send + 'static> NodeData for T {}

#[derive(Clone, Copy)]
struct Node<const N: usize, T> {
    boxes: Bitboard<N>,
    player: Sq,
    /// A root is its own parent.
    parent: NodeId,
    data: T,
}

/// A search tree with its transposition table. Each node carries a `T`.
pub struct Tree<const N: usize, T: NodeData> {
    nodes: Arena<Node<N, T>>,
    index: HashIndex,
}

impl<const N: usize, T: NodeData> Default for Tree<N, T> {
    fn default() -> Self {
        Tree { nodes: Arena::default(), index: HashIndex::default() }
    }
}

impl<const N: usize, T: NodeData> Tree<N, T> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn bytes(&self) -> usize {
        self.nodes.bytes() + self.index.bytes()
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn find(&self, state: &State<N>) -> Option<NodeId> {
        let found = self.index.find(
            state.boxes.quick_hash(0),
            #[inline(always)]
            |index| {
                let node = &self.nodes[index as usize];
                node.boxes == state.boxes && state.reach.contains(node.player)
            },
        );
        found.map(NodeId)
    }

    /// Prepares for [`Tree::find`].
    #[inline(always)]
    pub fn prefetch(&self, boxes: &Bitboard<N>) {
        self.index.prefetch(boxes.quick_hash(0));
    }

    /// Adds a position that [`Tree::find`] did not find.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub fn add(
        &mut self,
        position: &Position<N>,
        parent: Option<NodeId>,
        data: T,
        meter: &mut Meter,
    ) -> Result<NodeId, Halt> {
        let id = NodeId(self.nodes.len() as u32);
        debug_assert!(parent.is_none_or(|parent| parent < id));
        self.index.insert(position.boxes.quick_hash(0), id.0, meter)?;
        let Position { boxes, player } = *position;
        self.nodes.push(Node { boxes, player, parent: parent.unwrap_or(id), data });
        Ok(id)
    }

    #[inline(always)]
    pub fn position(&self, id: NodeId) -> Position<N> {
        let node = &self.nodes[id.0 as usize];
        Position { boxes: node.boxes, player: node.player }
    }

    #[inline(always)]
    pub fn parent(&self, id: NodeId) -> Option<NodeId> {
        Some(self.nodes[id.0 as usize].parent).filter(|&parent| parent != id)
    }

    /// The positions from a root to `id`.
    pub fn path(&self, id: NodeId) -> Vec<Position<N>> {
        let ancestors = std::iter::successors(Some(id), |&id| self.parent(id));
        let mut path: Vec<_> = ancestors.map(|id| self.position(id)).collect();
        path.reverse();
        path
    }

    /// Drops every node but the `wanted` and their ancestors. Returns the new id of each of those.
    pub fn retain(
        &mut self,
        wanted: &mut dyn Iterator<Item = NodeId>,
        meter: &mut Meter,
    ) -> Result<Vec<NodeId>, Halt> {
        const DROPPED: NodeId = NodeId(u32::MAX);
        self.index = HashIndex::default();
        let mut new_ids = vec![DROPPED; self.len()];
        for mut id in wanted {
            while std::mem::replace(&mut new_ids[id.0 as usize], id) == DROPPED {
                meter.spend(100)?;
                id = self.nodes[id.0 as usize].parent;
            }
        }
        let mut kept = 0;
        for old in 0..new_ids.len() {
            meter.spend(1)?;
            if new_ids[old] != DROPPED {
                meter.spend(50 + 4 * N)?;
                new_ids[old] = NodeId(kept);
                let node = self.nodes[old];
                self.nodes[kept as usize] =
                    Node { parent: new_ids[node.parent.0 as usize], ..node };
                self.index.insert(node.boxes.quick_hash(0), kept, meter)?;
                kept += 1;
            }
        }
        self.nodes.truncate(kept as usize);
        Ok(new_ids)
    }
}

impl<const N: usize, T: NodeData> ops::Index<NodeId> for Tree<N, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: NodeId) -> &T {
        &self.nodes[id.0 as usize].data
    }
}

impl<const N: usize, T: NodeData> ops::IndexMut<NodeId> for Tree<N, T> {
    #[inline(always)]
    fn index_mut(&mut self, id: NodeId) -> &mut T {
        &mut self.nodes[id.0 as usize].data
    }
}

impl<const N: usize, T: NodeData> Tree<N, T> {
    /// The path to a position that is in the tree, or one macro move in `motion` beyond it.
    pub fn path_to(
        &self,
        context: &mut BoardContext<N>,
        motion: Motion,
        position: &Position<N>,
    ) -> Result<Option<Vec<Position<N>>>, Halt> {
        let board = context.board;
        let state = board.state(position);
        // A level that starts solved ends where it starts, and needs the long way round.
        let is_long_enough =
            |&id: &NodeId| self.parent(id).is_some() || !board.is_end(motion, position);
        if let Some(id) = self.find(&state).filter(is_long_enough) {
            return Ok(Some(self.path(id)));
        }
        let (back, mut moves) = (motion.reversed(), Vec::new());
        let mut movers = board.loose(back, &state, &board.floor);
        let mut landing = board.floor;
        // A wide board has more moves than its tree has nodes, so the nodes say which to try.
        if N > NARROW {
            landing = Bitboard::EMPTY;
            for id in 0..self.len() {
                context.meter.spend(2 * N)?;
                let change = self.position(NodeId(id as u32)).boxes ^ state.boxes;
                match change.len() {
                    0 => landing |= state.boxes,
                    2 => landing |= change,
                    _ => {}
                }
            }
            movers &= landing;
        }
        context.box_search.macro_moves(
            back,
            &state,
            &movers,
            |_| u16::MAX,
            &board.anywhere,
            &mut moves,
            &mut context.meter,
        )?;
        for found in moves.iter().filter(|found| landing.contains(found.mv.to)) {
            context.meter.spend(50 * N)?;
            if let Some(id) = self.find(&board.state(&board.play(&state.boxes, found.mv))) {
                return Ok(Some([self.path(id), vec![*position]].concat()));
            }
        }
        Ok(None)
    }
}
