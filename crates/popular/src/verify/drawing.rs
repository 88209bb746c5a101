//! The exchange graph of a matching, drawn from its definition.

use std::fmt::Write;

use matroid_core::{Element, ElementSet};

use crate::vote::{Ballot, Tie};
use crate::{Error, Market, Side};

/// The exchange graph of a matching in the Graphviz language.
///
/// Its nodes are the elements, and the members are bold boxes. A solid arc u → v says that a left agent
/// may swap its member u for v, and a dashed arc v → u the same of a right agent. An arc has that
/// agent's vote for the matching, and is red if it is against. An outsider says on which sides it fits
/// without a swap. Fixed pairs have no arcs.
///
/// # Errors
/// If the set is not a matching.
pub fn exchange_graph_dot(market: &Market, matching: &ElementSet) -> Result<String, Error> {
    market.check_matching(matching)?;
    let (mut arcs, mut fits) = (String::new(), vec![String::new(); market.size()]);
    let contracted = market.contracted();
    for side in Side::BOTH {
        let ballot = Ballot::of(&contracted, side, Tie::Abstains);
        for agent in contracted.side(side).agents() {
            let (matroid, share) = (agent.matroid(), ElementSet::from_iter(agent.share(matching)));
            for position in matroid.ground_set().difference(&matroid.span(&share)).iter() {
                let _ = write!(fits[agent.list()[position.index()].index()], "\\nfits {side}");
            }
            for (leaving, entering) in matroid.exchanges(&share, &matroid.ground_set())? {
                let [u, v] = [leaving, entering].map(|position| agent.list()[position.index()]);
                let (from, to, style) =
                    if side == Side::Left { (u, v, "solid") } else { (v, u, "dashed") };
                let vote = ballot.vote(u, v);
                let colour = if vote < 0 { "red3" } else { "gray40" };
                let _ = writeln!(
                    arcs,
                    "  {from} -> {to} [label=\"{vote:+}\", style={style}, color={colour}];"
                );
            }
        }
    }
    let mut dot = "digraph {\n  edge [fontsize=10];\n".to_owned();
    for (element, fits) in Element::all(market.size()).zip(fits) {
        let style = if matching.contains(element) { ", shape=box, penwidth=3" } else { "" };
        let _ = writeln!(dot, "  {element} [label=\"{}{fits}\"{style}];", market.label(element));
    }
    Ok(dot + &arcs + "}\n")
}
