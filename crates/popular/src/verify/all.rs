//! Every matching of a small market that meets a notion.

use matroid_core::{Budget, Element, ElementSet};

use super::question::Question;
use super::verdict::{Notion, Rivals, Verdict};
use crate::{Error, Market};

/// All the matchings for which the notion holds, in sorted order.
///
/// It visits every matching and decides each maximal one, so it suits markets of a few dozen
/// elements. A step of the budget is one matching or one node of a search. If it ends, or an oracle
/// breaks the axioms, the last item is the error.
///
/// ```
/// use popular::matroid_core::{Budget, OrderedMatroid, families::Uniform};
/// use popular::verify::{Notion, all};
///
/// // Two agents who disagree: each of the three options draws with the others.
/// let [left, right] = [[0, 1, 2], [2, 1, 0]].map(|order| OrderedMatroid::new(Uniform::new(3, 1), order));
/// let market = popular::Market::new(left?, right?)?;
/// let popular: Result<Vec<_>, _> = all(&market, Notion::Popular, &mut Budget::unlimited()).collect();
/// assert_eq!(popular?.len(), 3);
/// # Ok::<(), popular::Error>(())
/// ```
pub fn all(
    market: &Market,
    notion: Notion,
    budget: &mut Budget,
) -> impl Iterator<Item = Result<ElementSet, Error>> {
    // Each entry is a matching, with every element that could be added to it.
    let extensions = move |set: &ElementSet, among: &[Element]| -> Vec<Element> {
        among
            .iter()
            .copied()
            .filter(|&e| !set.contains(e) && market.check_matching(&set.with(e)).is_ok())
            .collect()
    };
    let mut stack = vec![(
        market.fixed().clone(),
        extensions(market.fixed(), &Vec::from_iter(Element::all(market.size()))),
    )];
    let contracted = market.contracted();
    let mut next = move |stack: &mut Vec<(ElementSet, Vec<Element>)>| {
        while let Some((set, addable)) = stack.pop() {
            budget.spend(1)?;
            let last = set.difference(market.fixed()).last();
            for larger in
                addable.iter().rev().take_while(|&&e| Some(e) > last).map(|&e| set.with(e))
            {
                let addable = extensions(&larger, &addable);
                stack.push((larger, addable));
            }
            let question = Question::new(&contracted, &set, notion, Rivals::All)?;
            if addable.is_empty() && matches!(question.answer(budget)?, Verdict::Holds(_)) {
                return Ok(Some(set));
            }
        }
        Ok(None)
    };
    std::iter::from_fn(move || next(&mut stack).inspect_err(|_| stack.clear()).transpose())
}
