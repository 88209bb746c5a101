//! A forest of splay trees with subtree minimums, sizes and reversal.
//!
//! A root may point to a parent that does not point back, which link-cut trees use to join paths.

use crate::change::Cost;

/// Node 0 stands for no node, and is never changed.
pub(super) const NIL: u32 = 0;

/// The two children of a node, in the order of the sequence.
pub(super) const BEFORE: usize = 0;
pub(super) const AFTER: usize = 1;

/// The lowest bit of a node's `size`, and what one node adds to it.
const REVERSED: u32 = 1;
const ONE_NODE: u32 = 2;

/// The most pairs of nodes to [`warm`](Splay::warm) at once, and the most steps up from each.
pub(super) const TOGETHER: usize = 16;
const WARMED_DEPTH: usize = 64;
/// So many nodes stay in the cache by themselves.
const CACHED: usize = 1 << 14;

#[derive(Clone, Copy)]
struct Node {
    children: [u32; 2],
    parent: u32,
    /// [`ONE_NODE`] for each node of the subtree, plus [`REVERSED`] if it is still to be reversed.
    size: u32,
    value: Cost,
    /// The least value in the subtree.
    least: Cost,
}

pub(super) struct Splay(Vec<Node>);

impl Splay {
    /// The nodes 1 to `count`, each alone and with the value `Cost::MAX`.
    pub(super) fn new(count: usize) -> Self {
        let alone = Node {
            children: [NIL; 2],
            parent: NIL,
            size: ONE_NODE,
            value: Cost::MAX,
            least: Cost::MAX,
        };
        let mut nodes = vec![alone; count + 1];
        nodes[0].size = 0;
        Self(nodes)
    }

    #[inline]
    fn at(&mut self, node: u32) -> &mut Node {
        &mut self.0[node as usize]
    }

    pub(super) fn parent(&self, node: u32) -> u32 {
        self.0[node as usize].parent
    }

    pub(super) fn size(&self, node: u32) -> u32 {
        self.0[node as usize].size / ONE_NODE
    }

    pub(super) fn least(&self, node: u32) -> Cost {
        self.0[node as usize].least
    }

    /// Reads the ways up from some pairs of nodes, side by side. In a large forest each step of a
    /// splay waits for memory, and here those waits overlap.
    /// Two random graphs of a million edges take 1.2 times as long without.
    pub(super) fn warm(&self, pairs: impl Iterator<Item = [u32; 2]>) {
        if self.0.len() <= CACHED {
            return;
        }
        let mut nodes = [[NIL; 2]; TOGETHER];
        nodes.iter_mut().zip(pairs).for_each(|(slot, pair)| *slot = pair);
        let (nodes, mut read) = (nodes.as_flattened_mut(), 0);
        for _ in 0..WARMED_DEPTH {
            for node in nodes.iter_mut() {
                let Node { children: [left, right], parent, .. } = self.0[*node as usize];
                // A rotation reads the sums of both children.
                read ^= self.size(left) ^ self.size(right);
                *node = parent;
            }
            if nodes.iter().all(|&node| node == NIL) {
                break;
            }
        }
        std::hint::black_box(read);
    }

    /// Hangs a root below a node without becoming its child.
    pub(super) fn hang(&mut self, root: u32, parent: u32) {
        self.at(root).parent = parent;
    }

    pub(super) fn reverse(&mut self, root: u32) {
        self.at(root).size ^= u32::from(root != NIL);
    }

    pub(super) fn set_value(&mut self, root: u32, value: Cost) {
        self.at(root).value = value;
        self.update(root);
    }

    /// Gives a splayed node a new child. The old one is returned, and still hangs below it.
    pub(super) fn swap_child(&mut self, root: u32, side: usize, child: u32) -> u32 {
        debug_assert!(root != NIL && self.up(root).is_none(), "no sums above it go stale");
        let old = std::mem::replace(&mut self.at(root).children[side], child);
        if child != NIL {
            self.hang(child, root);
        }
        self.update(root);
        old
    }

    /// Takes a child off a splayed node, as a tree of its own.
    pub(super) fn detach(&mut self, root: u32, side: usize) -> u32 {
        let child = self.swap_child(root, side, NIL);
        self.hang(child, NIL);
        child
    }

    #[inline]
    fn update(&mut self, node: u32) {
        let [left, right] = self.at(node).children.map(|child| self.0[child as usize]);
        let node = self.at(node);
        node.least = node.value.min(left.least).min(right.least);
        node.size =
            (left.size & !REVERSED) + (right.size & !REVERSED) + ONE_NODE + (node.size & REVERSED);
    }

    /// Hands a pending reversal down. Until then a node's two children may be the wrong way round.
    #[inline]
    fn settle(&mut self, node: u32) {
        let Node { children: [left, right], size, .. } = *self.at(node);
        if size & REVERSED != 0 {
            (self.at(node).children, self.at(node).size) = ([right, left], size ^ REVERSED);
            self.reverse(left);
            self.reverse(right);
        }
    }

    /// The parent within the same splay tree.
    #[inline]
    fn up(&self, node: u32) -> Option<u32> {
        let parent = self.parent(node);
        let [left, right] = self.0[parent as usize].children;
        ((left == node) | (right == node)).then_some(parent)
    }

    #[inline]
    fn side(&self, parent: u32, child: u32) -> usize {
        usize::from(self.0[parent as usize].children[AFTER] == child)
    }

    /// Moves a node above its parent, and leaves the link from above to the caller.
    #[inline]
    fn rotate(&mut self, node: u32, parent: u32, side: usize) {
        let inner = std::mem::replace(&mut self.at(node).children[1 - side], parent);
        self.at(parent).children[side] = inner;
        self.at(inner).parent = if inner == NIL { NIL } else { parent };
        self.at(parent).parent = node;
        self.update(parent);
    }

    /// Makes the node the root of its splay tree.
    pub(super) fn splay(&mut self, node: u32) {
        while let Some(parent) = self.up(node) {
            let grandparent = self.up(parent);
            let top = grandparent.unwrap_or(parent);
            let (above, is_child) = (self.parent(top), self.up(top).is_some());
            // From the top down, so that the sides read below are the true ones.
            self.settle(top);
            self.settle(parent);
            self.settle(node);
            let side = self.side(parent, node);
            match grandparent.map(|grandparent| self.side(grandparent, parent)) {
                None => self.rotate(node, parent, side),
                Some(upper) if upper == side => {
                    self.rotate(parent, top, side);
                    self.rotate(node, parent, side);
                }
                Some(upper) => {
                    self.rotate(node, parent, side);
                    self.rotate(node, top, upper);
                }
            }
            self.at(node).parent = above;
            if is_child {
                let side = self.side(above, top);
                self.at(above).children[side] = node;
            }
        }
        self.settle(node);
        self.update(node);
    }

    /// Splays the node with the least value in a tree, and returns it.
    pub(super) fn splay_least(&mut self, mut node: u32) -> u32 {
        loop {
            let Node { children: [left, right], value, least, .. } = *self.at(node);
            if value == least {
                self.splay(node);
                return node;
            }
            node = if self.least(left) == least { left } else { right };
        }
    }

    /// One sequence after another. Takes roots, and returns the new root.
    pub(super) fn join(&mut self, first: u32, second: u32) -> u32 {
        if first == NIL || second == NIL {
            return first | second;
        }
        let mut last = first;
        loop {
            self.settle(last);
            match self.at(last).children[AFTER] {
                NIL => break,
                next => last = next,
            }
        }
        self.splay(last);
        self.swap_child(last, AFTER, second);
        last
    }

    /// Makes a balanced tree of nodes that are alone, and returns its root.
    pub(super) fn balance(&mut self, sequence: &[u32]) -> u32 {
        let Some(&root) = sequence.get(sequence.len() / 2) else { return NIL };
        for (side, half) in [&sequence[..sequence.len() / 2], &sequence[sequence.len() / 2 + 1..]]
            .into_iter()
            .enumerate()
        {
            let child = self.balance(half);
            self.swap_child(root, side, child);
        }
        root
    }
}
