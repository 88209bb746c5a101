pub mod literal;
#[allow(dead_code, reason = "the campaigns use its list of all theorems")]
pub mod proofs;
#[allow(dead_code, reason = "the campaigns use its list of all theorems")]
pub mod theorems;

use matroid_core::arbitrary::{AnyPair, Choices};
use matroid_core::{Element, ElementSet, OrderedMatroid};
use popular::best::Aims;
use popular::verify::Notion;
use popular::verify::Rivals;
use popular::{Certificate, Market, Rule, Side};

pub fn market(pair: AnyPair) -> Market {
    let (left, right) = pair.into_parts();
    Market::new(left, right).unwrap()
}

/// A path with `n` agents a side. Its one perfect matching is the even elements, and everyone
/// prefers the odd ones.
pub fn path(n: usize) -> Market {
    let size = 2 * n - 1;
    let (mut left, mut right) = (OrderedMatroid::builder(size), OrderedMatroid::builder(size));
    let list = |pairs: [usize; 2]| pairs.into_iter().filter(|&e| e < size).map(Element::new);
    for i in 0..n {
        left.add_capacity(list([2 * i + 1, 2 * i]), 1).unwrap();
        right.add_capacity(list([(2 * i).wrapping_sub(1), 2 * i]), 1).unwrap();
    }
    Market::new(left.build().unwrap(), right.build().unwrap()).unwrap()
}

/// The market with some pairs of some matching fixed.
pub fn with_fixed(market: Market, choices: &mut Choices) -> Market {
    let matching = choices.independent(&[market.side(Side::Left), market.side(Side::Right)]);
    let fixed = matching.intersection(&choices.subset(market.size()));
    market.with_fixed(fixed).unwrap()
}

/// Each rule that promises popularity, with the market that it runs on and its rivals.
pub fn promises(market: &Market, aims: Aims) -> [(Market, Rule, Rivals); 3] {
    [
        (market.clone(), Rule::Popular, Rivals::LeastShortfall),
        (market.without_minimums(), Rule::Largest, Rivals::Largest),
        (market.clone(), Rule::Best(aims), Rivals::Best(aims)),
    ]
}

/// The answer is among the rivals, and a largest one that is popular among them by these lists.
#[track_caller]
pub fn assert_largest_popular(lists: &Market, answer: &Certificate, rivals: &[ElementSet]) {
    let (matching, rule) = (answer.matching(), answer.rule());
    let is_popular = |set| literal::holds(lists, set, Notion::Popular, rivals);
    assert!(rivals.contains(matching) && is_popular(matching), "{rule}");
    assert!(!rivals.iter().any(|set| set.len() > matching.len() && is_popular(set)), "{rule}");
}
