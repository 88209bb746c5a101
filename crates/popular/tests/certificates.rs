//! The algorithm and its checker against the literal doubled instance.

use matroid_core::arbitrary::{AnyPair, Choices, check};
use matroid_core::{Element, ElementSet, Matroid, OrderedMatroid, from_fn};
use popular::{Certificate, Doubled, Flaw, Level, Levels, Market, Rule, Side, solve};

use crate::common::market;

#[test]
fn the_engine_equals_fleiners_rounds_on_the_doubled_instance() {
    fn property(pair: AnyPair) {
        let market = market(pair);
        for side in Side::BOTH {
            let doubled = Doubled::new(&market, side).unwrap();
            let copies = kernel::rounds(doubled.market(), side);
            let mut expected: Vec<_> = copies.iter().map(|copy| doubled.original(copy)).collect();
            expected.sort();
            let certificate = solve(&market, Rule::Popular, side).unwrap();
            assert_eq!(certificate.chosen(), expected);
            assert_eq!(certificate.matching(), &doubled.project(&copies));
            assert_eq!(certificate.check(&market), Ok(()));
        }
    }
    check(1000, 10, property as fn(_));
    check(100, 30, property as fn(_));
}

#[test]
fn a_changed_certificate_is_rejected_unless_it_is_a_kernel_too() {
    fn property(pair: AnyPair, right: bool) {
        let (market, side) = (market(pair), Side::BOTH[usize::from(right)]);
        let doubled = Doubled::new(&market, side).unwrap();
        let chosen = solve(&market, Rule::Popular, side).unwrap().chosen().to_vec();
        let copies = Element::all(market.size()).flat_map(|e| [Some((e, 0)), Some((e, 1))]);
        for added in copies.chain([None]) {
            for dropped in 0..=chosen.len() {
                let kept = chosen
                    .iter()
                    .enumerate()
                    .filter(|(at, _)| *at != dropped)
                    .map(|(_, &copy)| copy);
                let changed: Vec<(Element, Level)> = kept.chain(added).collect();
                let copies: ElementSet = changed
                    .iter()
                    .map(|&(e, l)| if l == 0 { doubled.x(e) } else { doubled.y(e) })
                    .collect();
                let is_kernel = copies.len() == changed.len()
                    && kernel::check(doubled.market(), &copies).is_ok();
                let certificate =
                    Certificate::new(Rule::Popular, side, Levels::new(2).unwrap(), changed);
                assert_eq!(certificate.check(&market).is_ok(), is_kernel, "{certificate:?}");
            }
        }
    }
    check(500, 9, property as fn(_, _));
}

#[test]
fn a_certificate_of_one_level_passes_exactly_for_kernels() {
    fn property(pair: AnyPair, mut choices: Choices) {
        let market = market(pair);
        for _ in 0..10 {
            let set = choices.independent(&[market.side(Side::Left), market.side(Side::Right)]);
            let certificate = Certificate::new(
                Rule::Stable,
                Side::Left,
                Levels::ONE,
                set.iter().map(|e| (e, 0)).collect(),
            );
            assert_eq!(certificate.check(&market).is_ok(), kernel::check(&market, &set).is_ok());
        }
    }
    check(500, 8, property as fn(_, _));
}

#[test]
fn a_certificate_cannot_claim_more_than_its_levels_prove() {
    let market = crate::common::path(3);
    let relabel = |from: Rule, to: Rule| {
        let honest = solve(&market, from, Side::Left).unwrap();
        Certificate::new(to, Side::Left, honest.levels(), honest.chosen().to_vec())
    };
    assert_eq!(relabel(Rule::Stable, Rule::Popular).check(&market), Err(Flaw::Rule));
    assert_eq!(relabel(Rule::Popular, Rule::Stable).check(&market), Err(Flaw::Rule));
    assert_eq!(relabel(Rule::Popular, Rule::Levels(3)).check(&market), Err(Flaw::Rule));
    for witness in matroid_core::families::Uniform::new(5, 5).independent_sets() {
        assert_eq!(
            relabel(Rule::Popular, Rule::Largest).with_size_witness(witness).check(&market),
            Err(Flaw::Size)
        );
    }
    let stray =
        |copy| Certificate::new(Rule::Stable, Side::Left, Levels::ONE, vec![copy]).check(&market);
    assert_eq!(stray((Element::new(9), 0)), Err(Flaw::Element(Element::new(9))));
    assert_eq!(stray((Element::new(0), Level::MIN)), Err(Flaw::Element(Element::new(0))));
}

#[test]
fn an_oracle_that_is_no_matroid_ends_in_an_error_a_flaw_or_a_matching() {
    let mut choices = Choices::new(1);
    let mut caught = 0;
    for seed in 0..400 {
        let [left, right] = [seed, seed + 1000].map(|seed| {
            let noise = move |set: &ElementSet| {
                Choices::new(set.iter().fold(seed, |h, e| h * 31 + e.index() as u64)).below(3) > 0
            };
            OrderedMatroid::new(from_fn(7, noise), choices.order(7)).unwrap()
        });
        let plain = Market::new(left, right).unwrap();
        let needy = plain.clone().with_minimums(Side::Right, [5]).unwrap();
        for (market, rule) in
            [(&plain, Rule::Popular), (&plain, Rule::Largest), (&needy, Rule::Popular)]
        {
            match solve(market, rule, Side::Left).ok().filter(|answer| answer.check(market).is_ok())
            {
                Some(answer) => assert!(
                    answer.matching().is_empty()
                        || market.side(Side::Left).is_independent(answer.matching())
                ),
                None => caught += 1,
            }
        }
    }
    assert!(caught > 300, "{caught}");
}
