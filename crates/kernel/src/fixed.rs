//! Fixed pairs, as a contraction.

use matroid_core::{Element, ElementSet, Error, Matroid, OrderedMatroid};

/// One side once the fixed elements are taken, and how many of them each agent has.
///
/// Every agent keeps its id, and has what its fixed elements leave room for. Each fixed element
/// moves to a new agent of its own, so the ground set stays the same.
pub(crate) fn contract(
    side: &OrderedMatroid,
    fixed: &ElementSet,
) -> Result<(OrderedMatroid, Vec<usize>), Error> {
    let mut builder = OrderedMatroid::builder(side.size());
    for agent in side.agents() {
        let is_fixed = |position: &Element| fixed.contains(agent.list()[position.index()]);
        let (taken, kept): (Vec<_>, Vec<_>) = Element::all(agent.list().len()).partition(is_fixed);
        let list = kept.iter().map(|position| agent.list()[position.index()]);
        match agent.plain_capacity() {
            Some(capacity) => builder.add_capacity(list, capacity - taken.len())?,
            None if taken.is_empty() => builder.add_matroid(list, agent.shared_matroid())?,
            None => builder.add_minor(list, agent, &taken, &kept, usize::MAX)?,
        };
    }
    for element in fixed.iter() {
        builder.add_capacity([element], 1)?;
    }
    let mut contracted = builder.build()?;
    if side.is_interleaved() {
        contracted = contracted.with_order(side.order())?;
    }
    Ok((contracted, side.counts(fixed)))
}
