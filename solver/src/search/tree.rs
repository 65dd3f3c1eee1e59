//! The nodes of a best-first search: each state once, with the cheapest way to it found so far.

use sokoban_board::search::{Bits, Push, work};

use super::index::Index;
use super::queue::{Priority, Queue};
use crate::run::budget::{Budget, Reservation, Stop};
use crate::search::arena::Arena;
use crate::search::cost::Pose;

/// States are compared in full, so that no proof rests on a hash.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct State<const N: usize> {
    pub boxes: Bits<N>,
    pub pose: Pose,
    /// How far a search along a given plan has come.
    pub stage: u16,
}

impl<const N: usize> State<N> {
    pub fn new(boxes: Bits<N>, pose: Pose) -> Self {
        Self { boxes, pose, stage: 0 }
    }

    #[inline]
    fn hash(&self) -> u64 {
        let Pose { square, heading, .. } = self.pose;
        let rest = square.index() << 18 | heading.index() << 16 | usize::from(self.stage);
        self.boxes.hash() ^ (rest as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Node<const N: usize> {
    pub state: State<N>,
    pub cost: u64,
    /// The node before, and the push from it.
    pub origin: Option<(u32, Push)>,
    is_open: bool,
}

pub(crate) struct Tree<'a, const N: usize> {
    nodes: Arena<Node<N>>,
    index: Index,
    queue: Queue,
    memory: Reservation<'a>,
    most_bytes: usize,
}

impl<'a, const N: usize> Tree<'a, N> {
    pub const ROOT: u32 = 0;

    /// A tree that may take `most_bytes` of the budget's memory. Its root is not yet queued.
    pub fn new(budget: &'a Budget, most_bytes: usize, root: State<N>) -> Self {
        let (mut nodes, mut index) = (Arena::new(), Index::new());
        index.insert(root.hash(), nodes.push(Node { state: root, cost: 0, origin: None, is_open: false }));
        Self { nodes, index, queue: Queue::new(), memory: budget.reservation(), most_bytes }
    }

    pub fn len(&self) -> u32 {
        self.nodes.len()
    }

    #[inline(always)]
    pub fn node(&self, number: u32) -> &Node<N> {
        &self.nodes[number]
    }

    pub fn contains(&self, state: &State<N>) -> bool {
        self.cost(state).is_some()
    }

    /// Of the cheapest way to a state so far.
    pub fn cost(&self, state: &State<N>) -> Option<u64> {
        work::charge(40 + 4 * N);
        let number = self.index.find(state.hash(), |number| self.nodes[number].state == *state)?;
        Some(self.nodes[number].cost)
    }

    /// Notes a way to a state. Gives its node, and whether that way is the first or the cheapest.
    pub fn offer(&mut self, state: State<N>, cost: u64, origin: (u32, Push)) -> Result<(u32, bool), Stop> {
        work::charge(60 + 4 * N);
        let (hash, node) = (state.hash(), Node { state, cost, origin: Some(origin), is_open: false });
        if let Some(number) = self.index.find(hash, |number| self.nodes[number].state == state) {
            let cheaper = cost < self.nodes[number].cost;
            if cheaper {
                self.nodes[number] = node;
            }
            return Ok((number, cheaper));
        }
        if self.nodes.len().is_multiple_of(32) {
            self.reserve()?;
        }
        let number = self.nodes.push(node);
        self.index.insert(hash, number);
        Ok((number, true))
    }

    fn reserve(&mut self) -> Result<(), Stop> {
        let bytes = self.nodes.bytes() + self.index.bytes() + self.queue.bytes();
        if bytes > self.most_bytes || self.nodes.len() > i32::MAX as u32 {
            return Err(Stop::Memory);
        }
        if bytes == self.memory.bytes() { Ok(()) } else { self.memory.resize(bytes) }
    }

    #[inline]
    pub fn open(&mut self, number: u32, priority: Priority) {
        self.nodes[number].is_open = true;
        self.queue.push(priority, number);
    }

    /// Closes the open node of the lowest priority, the newest among equals.
    pub fn pop(&mut self) -> Option<(Priority, u32)> {
        work::charge(80 + 2 * N);
        std::iter::from_fn(|| self.queue.pop())
            .find(|&(_, number)| std::mem::take(&mut self.nodes[number].is_open))
    }

    /// The steps from the root to a node: each push, with the node that it leads to.
    pub fn trail(&self, mut number: u32) -> Vec<(Push, u32)> {
        let mut trail = Vec::new();
        while let Some((parent, push)) = self.nodes[number].origin {
            trail.push((push, std::mem::replace(&mut number, parent)));
        }
        trail.reverse();
        trail
    }

    pub fn path(&self, number: u32) -> Vec<Push> {
        self.trail(number).into_iter().map(|(push, _)| push).collect()
    }
}
