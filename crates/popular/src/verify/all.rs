//! Every matching of a small market that meets a notion.

use matroid_core::{Budget, Element, ElementSet};

use super::{Notion, Verdict, decide};
use crate::{Error, Market};

/// All the matchings for which the notion holds, in sorted order.
///
/// It visits every matching and decides each maximal one, so it suits markets of a few dozen
/// elements. An item is an error only if an oracle breaks the axioms.
///
/// ```
/// use popular::matroid_core::{OrderedMatroid, families::Uniform};
/// use popular::verify::{Notion, all};
///
/// // Two agents who disagree: each of the three options draws with the others.
/// let [left, right] = [[0, 1, 2], [2, 1, 0]].map(|order| OrderedMatroid::new(Uniform::new(3, 1), order));
/// let market = popular::Market::new(left?, right?)?;
/// assert_eq!(all(&market, Notion::Popular).collect::<Result<Vec<_>, _>>()?.len(), 3);
/// # Ok::<(), popular::Error>(())
/// ```
pub fn all(market: &Market, notion: Notion) -> impl Iterator<Item = Result<ElementSet, Error>> {
    // Each entry is a matching, with every element that could be added to it.
    let extensions = move |set: &ElementSet, among: &[Element]| -> Vec<Element> {
        among
            .iter()
            .copied()
            .filter(|&e| !set.contains(e) && market.check_matching(&set.with(e)).is_ok())
            .collect()
    };
    let mut stack = vec![(
        ElementSet::new(),
        extensions(&ElementSet::new(), &Vec::from_iter(Element::all(market.size()))),
    )];
    let maximal = std::iter::from_fn(move || {
        loop {
            let (set, addable) = stack.pop()?;
            if addable.is_empty() {
                return Some(set);
            }
            for larger in
                addable.iter().rev().take_while(|&&e| Some(e) > set.last()).map(|&e| set.with(e))
            {
                let addable = extensions(&larger, &addable);
                stack.push((larger, addable));
            }
        }
    });
    maximal.filter_map(move |set| {
        let verdict = decide(market, &set, notion, &mut Budget::unlimited());
        verdict.map(|verdict| matches!(verdict, Verdict::Holds(_)).then_some(set)).transpose()
    })
}
