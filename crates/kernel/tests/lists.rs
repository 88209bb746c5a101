//! Markets from plain lists, against stability as it is defined on the lists themselves.

use kernel::{Error, Market, Preferences, Side};
use matroid_core::arbitrary::Choices;
use matroid_core::families::Uniform;
use matroid_core::{AgentId, Element};

#[test]
fn the_kernel_of_plain_lists_is_stable_in_those_lists() {
    let mut choices = Choices::new(4);
    for _ in 0..500 {
        let counts = [1 + choices.below(6), 1 + choices.below(6)];
        let mut lists: [Vec<Vec<usize>>; 2] = Default::default();
        let mut seats: [Vec<usize>; 2] = Default::default();
        let mut agents: [Vec<Preferences>; 2] = Default::default();
        for side in Side::BOTH {
            for _ in 0..counts[side] {
                let order = choices.order(counts[side.other()]).into_iter().map(Element::index);
                let list = Vec::from_iter(order.take(choices.below(7)));
                let (plain, most) = (Preferences::new(list.clone()), choices.below(3));
                agents[side].push(match choices.below(3) {
                    0 => plain.with_capacity(most),
                    1 => plain.with_matroid(Uniform::new(list.len(), most)),
                    _ => plain.with_matroid(Uniform::new(list.len(), 2)).with_capacity(most),
                });
                lists[side].push(list);
                seats[side].push(most);
            }
        }
        let [left, right] = agents;
        let market = Market::from_lists(left, right).unwrap();
        let pairs = market.pairs(&kernel::find(&market, Side::Left));
        let pairs = Vec::from_iter(pairs.into_iter().map(<[usize; 2]>::from));

        let position = |side: Side, pair: [usize; 2]| {
            lists[side][pair[side]].iter().position(|&partner| partner == pair[side.other()])
        };
        for pair in (0..counts[0]).flat_map(|left| (0..counts[1]).map(move |right| [left, right])) {
            let Some(element) = market.element(pair[0], pair[1]) else {
                assert!(Side::BOTH.iter().any(|&side| position(side, pair).is_none()));
                continue;
            };
            let wants = Side::BOTH.map(|side| {
                assert_eq!(position(side, pair), Some(market.rank(side, element) - 1));
                let held = pairs.iter().filter(|held| held[side] == pair[side]);
                assert!(held.clone().count() <= seats[side][pair[side]]);
                let better = held.filter(|&&held| position(side, held) < position(side, pair));
                better.count() < seats[side][pair[side]]
            });
            assert_eq!(pairs.contains(&pair), wants == [true; 2]);
        }
    }
}

#[test]
fn a_faulty_list_is_refused() {
    let refusal = |list: Preferences| Market::from_lists([[0]], [list]).unwrap_err();
    assert_eq!(refusal([0, 0].into()), Error::Partner(Side::Right, AgentId::new(0), 0));
    assert_eq!(refusal([3].into()), Error::Partner(Side::Right, AgentId::new(0), 3));
    let too_large = Preferences::new([0]).with_matroid(Uniform::new(2, 1));
    assert!(matches!(refusal(too_large), Error::MatroidSize { .. }));
}
