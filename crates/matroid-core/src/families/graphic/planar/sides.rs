//! Choosing for each edge the side of its tree path on which it returns.
//!
//! The walk takes the outermost edge from each vertex first. A back edge is *open* until the walk is
//! back at the vertex that it returns to. The open ones lie on a stack of [`Conflict`]s, with the latest
//! returns on top. A side is at first known only relative to another edge, its *guide*.

use super::search::{Outgoing, Search, Step};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

/// Back edges that must share a side. From the one that returns latest, each has the next as its guide.
#[derive(Clone, Copy)]
struct Chain {
    latest: u32,
    earliest: u32,
}

/// Two chains that must lie on opposite sides. At least one of them exists.
#[derive(Clone, Copy, Default)]
struct Conflict {
    left: Option<Chain>,
    right: Option<Chain>,
}

impl Conflict {
    fn swapped(self) -> Self {
        Self { left: self.right, right: self.left }
    }
}

#[derive(Clone, Copy, Default)]
struct Choice {
    guide: Option<u32>,
    /// Whether it lies opposite its guide, or without one on the left.
    is_flipped: bool,
    /// The back edge of its subtree that returns earliest.
    outermost: u32,
    /// The conflicts from this height of the stack on hold the open edges of its subtree.
    bottom: u32,
}

struct Chooser<'a> {
    search: &'a Search,
    outgoing: &'a Outgoing,
    choices: Vec<Choice>,
    open: Vec<Conflict>,
}

/// The side of each edge, unless the graph is not planar.
pub(super) fn choose(search: &Search) -> Option<Vec<Side>> {
    let outgoing = &search.outgoing(|edge| search.edges[edge].nesting());
    let choices = vec![Choice::default(); search.edges.len()];
    let mut chooser = Chooser { search, outgoing, choices, open: Vec::new() };
    for step in search.walk(outgoing) {
        match step {
            Step::Down(edge) => chooser.start(edge),
            Step::Back { edge, before } => {
                chooser.start(edge);
                let right = Some(Chain { latest: edge, earliest: edge });
                chooser.open.push(Conflict { left: None, right });
                chooser.fit(edge, before)?;
            }
            Step::Up { edge, before } => {
                chooser.close(search.edges[edge as usize].from);
                if let Some(before) = before.filter(|_| search.edges[edge as usize].returns()) {
                    chooser.follow_latest_return(edge);
                    chooser.fit(edge, before)?;
                }
            }
        }
    }
    Some(chooser.into_sides())
}

impl Chooser<'_> {
    fn lowest(&self, edge: u32) -> u32 {
        self.search.edges[edge as usize].lowest
    }

    fn choice(&mut self, edge: u32) -> &mut Choice {
        &mut self.choices[edge as usize]
    }

    fn start(&mut self, edge: u32) {
        let bottom = self.open.len() as u32;
        *self.choice(edge) = Choice { outermost: edge, bottom, ..Choice::default() };
    }

    /// Puts a chain of earlier returns at the end of another.
    fn extend(&mut self, chain: &mut Option<Chain>, more: Option<Chain>) {
        match (chain.as_mut(), more) {
            (Some(chain), Some(more)) => {
                self.choice(chain.earliest).guide = Some(more.latest);
                chain.earliest = more.earliest;
            }
            _ => *chain = chain.or(more),
        }
    }

    /// Reconciles the open edges of a walked edge with those of the edges before it from the same
    /// vertex. It fails if some must cross.
    fn fit(&mut self, edge: u32, before: u32) -> Option<()> {
        if self.outgoing.of(self.search.edges[edge as usize].from)[0] == edge {
            self.choice(before).outermost = self.choice(edge).outermost;
            return Some(());
        }
        let mut joined = Conflict::default();
        // Its returns that are later than the first edge's earliest must share a side.
        let bottom = self.choice(edge).bottom as usize;
        while self.open.len() > bottom {
            let (Conflict { left: Some(chain), right: None }
            | Conflict { left: None, right: Some(chain) }) = self.open.pop()?
            else {
                return None;
            };
            if self.lowest(chain.earliest) > self.lowest(before) {
                self.extend(&mut joined.right, Some(chain));
            } else {
                // It returns as early as the outermost edge, which from now on stands for it on the stack.
                self.choice(chain.earliest).guide = Some(self.choice(before).outermost);
            }
        }
        // The returns of the edges before it that are later than its earliest take the other side.
        while let Some(&top) = self.open.last()
            && (self.crosses(top.left, edge) || self.crosses(top.right, edge))
        {
            self.open.pop();
            let top = if self.crosses(top.right, edge) { top.swapped() } else { top };
            if self.crosses(top.right, edge) {
                return None;
            }
            self.extend(&mut joined.right, top.right);
            self.extend(&mut joined.left, top.left);
        }
        if joined.left.or(joined.right).is_some() {
            self.open.push(joined);
        }
        Some(())
    }

    fn crosses(&self, chain: Option<Chain>, edge: u32) -> bool {
        chain.is_some_and(|chain| self.lowest(chain.latest) > self.lowest(edge))
    }

    /// Takes the edges that return to this vertex off the stack.
    fn close(&mut self, vertex: u32) {
        while let Some(top) = self.open.pop() {
            let goes_on = |chain: Chain| self.lowest(chain.earliest) < vertex;
            if top.left.is_some_and(goes_on) || top.right.is_some_and(goes_on) {
                let left = self.shorten(top.left, top.right, vertex);
                let right = self.shorten(top.right, left, vertex);
                // The conflicts below return earlier still.
                return self.open.push(Conflict { left, right });
            }
            // Nothing else can bear on this conflict, so its two sides stand as they are.
            if let Some(left) = top.left {
                self.choice(left.earliest).is_flipped = true;
            }
        }
    }

    /// The chain without its returns to this vertex. If none is left, it is tied to the opposite one.
    fn shorten(
        &mut self,
        chain: Option<Chain>,
        opposite: Option<Chain>,
        vertex: u32,
    ) -> Option<Chain> {
        let Chain { latest, earliest } = chain?;
        let mut edges =
            std::iter::successors(Some(latest), |&edge| self.choices[edge as usize].guide);
        if let Some(latest) = edges.find(|&edge| self.lowest(edge) < vertex) {
            return Some(Chain { latest, earliest });
        }
        let last = self.choice(earliest);
        (last.guide, last.is_flipped) = (opposite.map(|chain| chain.earliest), true);
        None
    }

    /// A tree edge takes the side of the open edge of its subtree that returns latest.
    fn follow_latest_return(&mut self, edge: u32) {
        let chains = self.open.last().into_iter().flat_map(|top| [top.left, top.right]).flatten();
        let guide = chains.map(|chain| chain.latest).max_by_key(|&latest| self.lowest(latest));
        self.choice(edge).guide = guide;
    }

    /// Follows the guides. Each is dropped once it has been used, so this takes linear time.
    fn into_sides(mut self) -> Vec<Side> {
        let mut waiting = Vec::new();
        for mut edge in 0..self.choices.len() as u32 {
            while let Some(guide) = self.choice(edge).guide.take() {
                waiting.push(edge);
                edge = guide;
            }
            while let Some(follower) = waiting.pop() {
                let is_flipped = self.choice(edge).is_flipped;
                self.choice(follower).is_flipped ^= is_flipped;
                edge = follower;
            }
        }
        let side = |choice: &Choice| if choice.is_flipped { Side::Left } else { Side::Right };
        self.choices.iter().map(side).collect()
    }
}
