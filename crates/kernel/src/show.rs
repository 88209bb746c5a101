//! A market as text, and as a drawing. Agents are called `l0`, `r0` and so on, and elements `#0`.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use matroid_core::form::Family;
use matroid_core::{Agent, AgentId, Circuit, Element, ElementSet};

use crate::{Market, Side};

/// The circuits of a longer list may be too many to read.
const SHORT_LIST: usize = 12;

impl Side {
    /// What an agent of this side is called in text, in drawings and under serde: `l0`, `r0` and so on.
    pub fn name(self, agent: AgentId) -> String {
        format!("{}{agent}", ["l", "r"][self])
    }
}

impl Market {
    /// An element with its two agents, such as `#3 l0–r2`.
    ///
    /// # Panics
    /// If the element is out of range.
    pub fn label(&self, element: Element) -> String {
        let [left, right] = Side::BOTH.map(|side| self.owner(side, element));
        format!("#{element} {left}–{right}")
    }

    fn owner(&self, side: Side, element: Element) -> String {
        side.name(self.side(side).locate(element).0)
    }

    /// The market in the Graphviz language, with the matching in bold. Left agents are boxes. An edge
    /// labelled `#3 (1:2)` is element 3, which its left agent ranks first and its right agent second.
    pub fn to_dot(&self, matching: &ElementSet) -> String {
        let mut dot = "graph {\n  rankdir=LR;\n  edge [fontsize=10, color=gray60];\n".to_owned();
        for (side, shape) in Side::BOTH.into_iter().zip(["box", "ellipse"]) {
            for agent in self.side(side).agents() {
                let (name, limit) = (side.name(agent.id()), limit(agent));
                let _ = writeln!(dot, "  {name} [label=\"{name}\\n{limit}\", shape={shape}];");
            }
        }
        for pair in Element::all(self.size()) {
            let [left, right] = Side::BOTH.map(|side| self.owner(side, pair));
            let [own, other] = Side::BOTH.map(|side| self.rank(side, pair));
            let style = if matching.contains(pair) { ", color=black, penwidth=3" } else { "" };
            let fixed = if self.fixed().contains(pair) { " fixed" } else { "" };
            let _ = writeln!(
                dot,
                "  {left} -- {right} [label=\"#{pair} ({own}:{other}){fixed}\"{style}];"
            );
        }
        dot + "}\n"
    }

    fn line(&self, side: Side, agent: Agent) -> String {
        let mut line = format!("{} ({}", side.name(agent.id()), limit(agent));
        if let minimum @ 1.. = self.minimum(side, agent.id()) {
            let _ = write!(line, ", minimum {minimum}");
        }
        let entry = |&pair: &Element| format!("{} #{pair}", self.owner(side.other(), pair));
        let tier = |tier: &[Element]| Vec::from_iter(tier.iter().map(entry)).join(" = ");
        let _ = write!(
            line,
            "): {}",
            Vec::from_iter(self.tiers(side, agent.id()).map(tier)).join(" > ")
        );
        if capacity(agent).is_none() && agent.list().len() <= SHORT_LIST {
            line += &circuits(agent);
        }
        line.trim_end().to_owned()
    }
}

/// The capacity of an agent whose matroid is known to say no more.
fn capacity(agent: Agent) -> Option<usize> {
    let is_uniform =
        || agent.matroid().form().is_some_and(|it| it.family == Family::Laminar(Vec::new()));
    agent.plain_capacity().or_else(|| is_uniform().then(|| agent.matroid().rank()))
}

fn limit(agent: Agent) -> String {
    if let Some(capacity) = capacity(agent) {
        return format!("capacity {capacity}");
    }
    let family = match agent.matroid().form().map(|form| form.family) {
        Some(Family::Laminar(_)) => "laminar ",
        Some(Family::Transversal(_)) => "transversal ",
        Some(Family::Graphic(_)) => "graphic ",
        Some(Family::Linear(..)) => "linear ",
        Some(Family::Bases(_)) | None => "",
    };
    format!("{family}matroid of rank {}", agent.matroid().rank())
}

/// The circuits that the rank does not imply, which with it give the whole matroid.
fn circuits(agent: Agent) -> String {
    let (matroid, rank) = (agent.matroid(), agent.matroid().rank());
    let named = |circuit: Circuit| circuit.iter().map(|at| agent.list()[at.index()]).collect();
    let short: BTreeSet<ElementSet> =
        matroid.circuits().filter(|it| it.len() <= rank).map(named).collect();
    match short.is_empty() {
        true => "; uniform".to_owned(),
        false => format!(
            "; never {}",
            Vec::from_iter(short.iter().map(ElementSet::to_string)).join(" or ")
        ),
    }
}

/// A line for each agent, such as `l0 (capacity 1): r1 #0 > r0 #1`, with the sets that a small matroid rules out.
/// Further lines have what else the market holds.
impl fmt::Display for Market {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = Vec::new();
        for side in Side::BOTH {
            lines.extend(self.side(side).agents().map(|agent| self.line(side, agent)));
            if self.side(side).is_interleaved() {
                let order = self.side(side).order().iter().map(|pair| format!("#{pair}"));
                lines.push(format!("{side} order: {}", Vec::from_iter(order).join(" > ")));
            }
        }
        let weights = Vec::from_iter(Element::all(self.size()).map(|pair| self.weight(pair)));
        if weights.iter().any(|&weight| weight != 0) {
            lines.push(format!("weights: {weights:?}"));
        }
        for (what, set) in [("fixed", self.fixed()), ("previous", self.previous())] {
            lines.extend((!set.is_empty()).then(|| format!("{what}: {set}")));
        }
        f.write_str(&lines.join("\n"))
    }
}
