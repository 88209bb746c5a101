//! The network of two sides' agents.

use super::{Arc, ByNode, Network, Phase, TreeArc};
use crate::families::{Laminar, Slots};
use crate::grouping::group_by_key;
use crate::weighted::paths::{HUB, Node};
use crate::weighted::valuation::{Part, Valuation};
use crate::{Element, ElementSet, Error};

struct Builder<'a> {
    /// The side whose agents are being added.
    side: usize,
    /// The start and the end of each element's arc, and then of those between elements and slots.
    ends: Vec<[Node; 2]>,
    tree_arcs: Vec<TreeArc<'a>>,
}

impl<'a> Network<'a> {
    /// The network without flow, or `None` if an agent has more than laminar quotas or slots.
    pub(in crate::weighted) fn new(
        sides: [&'a Valuation; 2],
        weights: &[i64],
    ) -> Result<Option<Self>, Error> {
        let ends = vec![[HUB; 2]; weights.len()];
        let (mut builder, mut second_side) = (Builder { side: 0, ends, tree_arcs: Vec::new() }, 0);
        builder.tree_arcs.reserve(1 + sides[0].count() + sides[1].count());
        builder.add_node(HUB, 0);
        for (side, valuation) in sides.into_iter().enumerate() {
            (builder.side, second_side) = (side, builder.tree_arcs.len() as Node);
            for part in valuation.parts() {
                if !builder.add_agent(part) {
                    return Ok(None);
                }
            }
        }

        let Builder { ends, tree_arcs, .. } = builder;
        if tree_arcs.iter().any(|tree_arc| tree_arc.least > tree_arc.most) {
            return Err(Error::Unmet);
        }
        let (size, limit) = (ends.len() + tree_arcs.len(), i32::MAX as usize);
        if size > limit {
            return Err(Error::TooLarge { size, limit });
        }
        let by_start = ends.iter().map(|ends| ends[0]).zip(Element::all(ends.len()));
        let (starts, names) = group_by_key(tree_arcs.len(), by_start);
        let arc = |name: &Element| {
            let [from, to] = ends[name.index()];
            Arc { from, to, weight: weights.get(name.index()).copied().unwrap_or(0) }
        };
        Ok(Some(Self {
            shift: 0,
            arcs: ByNode { starts, items: names.iter().map(arc).collect() },
            names,
            elements: weights.len(),
            used: ElementSet::new(),
            tree_arcs,
            second_side,
            turns: ByNode::default(),
            phases: 0,
            next_phase: Phase::Full,
        }))
    }
}

impl<'a> Builder<'a> {
    fn add_node(&mut self, around: Node, most: usize) -> Node {
        self.tree_arcs.push(TreeArc { around, most: most as i32, ..TreeArc::default() });
        self.tree_arcs.len() as Node - 1
    }

    /// The node of the agent as a whole.
    fn add_root(&mut self, part: Part<'a>, quota: usize) -> Node {
        let root = self.add_node(HUB, quota.min(part.most));
        let tree_arc = &mut self.tree_arcs[root as usize];
        (tree_arc.least, tree_arc.gains) = (part.least.min(part.most + 1) as i32, part.gains);
        root
    }

    fn attach(&mut self, element: Element, node: Node) {
        self.ends[element.index()][self.side] = node;
    }

    /// False if its matroid is not known to be a flow.
    fn add_agent(&mut self, part: Part<'a>) -> bool {
        if part.is_plain {
            let root = self.add_root(part, usize::MAX);
            self.tree_arcs[root as usize].is_bidder = self.side == 0 && part.most == 1;
            part.positions().for_each(|position| self.attach(part.element(position), root));
        } else if let Some(laminar) = part.matroid.as_laminar() {
            self.add_classes(part, &laminar);
        } else if let Some(slots) = part.matroid.as_slots() {
            self.add_slots(part, &slots);
        } else {
            return false;
        }
        true
    }

    fn add_classes(&mut self, part: Part<'a>, laminar: &Laminar) {
        let root = self.tree_arcs.len() as Node;
        for (around, quota) in laminar.tree() {
            match around {
                None => self.add_root(part, quota),
                Some(around) => self.add_node(root + around, quota.min(part.most)),
            };
        }
        for position in part.positions() {
            self.attach(part.element(position), root + laminar.smallest_class(position));
        }
    }

    /// A slot is a class. Each element has a node of its own, with an arc for each slot that it fits.
    fn add_slots(&mut self, part: Part<'a>, slots: &Slots) {
        let root = self.add_root(part, slots.capacity);
        let occupants = slots.fits.len() + slots.seated.len();
        for &seats in &slots.seats {
            self.add_node(root, seats.min(occupants));
        }
        for (position, fits) in part.positions().zip(&slots.fits) {
            let node = self.add_occupant(root, fits);
            self.attach(part.element(position), node);
        }
        for fits in &slots.seated {
            // Its unit comes from the root and returns there through a slot, so the agent does not count it.
            let node = self.add_occupant(root, fits);
            self.tree_arcs[node as usize] =
                TreeArc { around: root, flow: -1, least: -1, most: -1, ..TreeArc::default() };
        }
    }

    fn add_occupant(&mut self, root: Node, fits: &[u32]) -> Node {
        let (node, side) = (self.add_node(root, 0), self.side);
        let slots = fits.iter().map(|slot| root + 1 + slot);
        self.ends.extend(slots.map(|slot| if side == 0 { [slot, node] } else { [node, slot] }));
        node
    }
}
