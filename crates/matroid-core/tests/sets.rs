//! Sets against the standard library's.

use std::collections::BTreeSet;

use matroid_core::arbitrary::Choices;
use matroid_core::{Circuit, Element, ElementSet};

#[test]
fn operators_and_loops_agree_with_a_standard_set() {
    let mut choices = Choices::new(1);
    for _ in 0..300 {
        let [a, b] = [(); 2].map(|()| {
            let (count, bound) = (choices.below(40), 1 + choices.below(400));
            BTreeSet::from_iter((0..count).map(|_| Element::new(choices.below(bound))))
        });
        let [x, y] = [&a, &b].map(ElementSet::from_iter);
        let mut changed = [(); 4].map(|()| x.clone());
        changed[0] |= &y;
        changed[1] &= &y;
        changed[2] -= &y;
        changed[3] ^= &y;
        assert_eq!(changed, [&x | &y, &x & &y, &x - &y, &x ^ &y]);
        for (set, expected) in changed.into_iter().zip([&a | &b, &a & &b, &a - &b, &a ^ &b]) {
            let expected = Vec::from_iter(expected);
            assert_eq!(set.iter().len(), expected.len());
            assert_eq!(Vec::from_iter(&set), expected);
            assert_eq!(Vec::from_iter(Circuit::from_iter(&set)), expected);
            assert_eq!(Vec::from_iter(set), expected);
        }
    }
}
