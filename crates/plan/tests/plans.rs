//! Plans and timetables, against exhaustive search and counting.

mod exhaustive;

use std::ops::ControlFlow;
use std::time::Duration;

use matching_plan::{Demand, Error, Optimality, Share, Timetable, Wish, Wishes};
use matroid_core::arbitrary::Choices;
use popular::kernel::Preferences;
use popular::matroid_core::{AgentId, Budget, Element, ElementSet};
use popular::{Market, Side};

#[test]
fn the_plan_is_the_best_of_all_timetables_for_every_aim() {
    let cases = std::env::var("POPMATCH_ROUNDS").map_or(600, |cases| cases.parse().unwrap());
    let standings = Vec::from_iter((0..cases).map(|seed| {
        let mut choices = Choices::new(seed);
        println!("seed {seed}");
        exhaustive::the_plan_is_the_best_of_all_timetables(&mut |bound| choices.below(bound))
    }));
    for kind in [None, Some(Optimality::Certified), Some(Optimality::Solver)] {
        assert!(standings.iter().filter(|&&standing| standing == kind).count() > 20, "{kind:?}");
    }
}

/// Everyone lists everyone.
fn complete(applicants: usize, places: usize) -> Market {
    let side = |count, partners| vec![Preferences::new(0..partners).with_capacity(partners); count];
    Market::from_lists(side(applicants, places), side(places, applicants)).unwrap()
}

#[test]
fn spreading_gives_every_agent_the_same_number_in_each_period_but_for_one() {
    for seed in 0..300 {
        let mut choices = Choices::new(seed);
        let (applicants, periods) = (1 + choices.below(30), 1 + choices.below(5));
        let market = complete(applicants, 1 + choices.below(8));
        let matching = choices.subset(market.size());
        let timetable =
            Timetable::spread(&market, &matching, periods, (0..applicants).map(AgentId::new));
        assert_eq!(timetable.pairs(), matching);
        for side in Side::BOTH {
            let totals = market.side(side).counts(&matching);
            for period in timetable.periods() {
                for (own, total) in market.side(side).counts(period).into_iter().zip(&totals) {
                    assert!((total / periods..=total.div_ceil(periods)).contains(&own));
                }
            }
        }
    }
}

#[test]
fn wishes_and_plans_that_do_not_fit_the_market_are_refused() {
    let market = complete(2, 2);
    let wish = |side, pairs: &[usize], demand| {
        vec![Wish::new(side, pairs.iter().map(|&it| Element::new(it)), demand)]
    };
    for unfit in [
        wish(Side::Right, &[0, 1], Demand::AllOrNone),
        wish(Side::Left, &[0, 2], Demand::AtMost(1)),
        wish(Side::Right, &[0, 0], Demand::AtMost(1)),
        wish(Side::Right, &[9], Demand::AtMost(1)),
        wish(Side::Left, &[0, 1], Demand::AllOrNone),
    ] {
        assert!(matches!(Wishes::new(&market, &unfit, 1), Err(Error::Wish(_))));
    }
    assert_eq!(Wishes::new(&market, &[], 0).unwrap_err(), Error::Periods(0));
    let wishes = Wishes::new(&market, &[], 1).unwrap();
    let share = |agent, least, cells: &[usize]| {
        Share::new(Side::Left, AgentId::new(agent), least, cells.to_vec())
    };
    assert!(
        wishes
            .planned(&[share(0, 1, &[1])])
            .unwrap()
            .check_matching(&ElementSet::from([0, 1]))
            .is_err()
    );
    for plan in [
        vec![share(2, 0, &[1])],
        vec![share(0, 3, &[1])],
        vec![share(0, 0, &[1, 1])],
        vec![share(0, 0, &[1]); 2],
    ] {
        assert_eq!(wishes.planned(&plan).unwrap_err(), Error::Plan);
    }
}

#[test]
fn a_search_can_be_cancelled_and_takes_weights_that_floats_would_blur() {
    let heavy = 1_000_000_000_000_000;
    let market = complete(3, 2).with_weights(vec![1, heavy, 1, 1, -3, -5]).unwrap();
    let all_or_none =
        |place: matroid_core::Agent| Wish::new(Side::Right, place.list(), Demand::AllOrNone);
    let written = Vec::from_iter(market.side(Side::Right).agents().map(all_or_none));
    let wishes = Wishes::new(&market, &written, 1).unwrap();
    let solve = |budget: &mut Budget| {
        wishes.solve("weights".parse().unwrap(), Side::Left, Duration::MAX, budget)
    };
    let (answer, optimality) = solve(&mut Budget::unlimited()).unwrap();
    assert_eq!(answer.certificate().matching(), &ElementSet::from([1, 3, 5]));
    assert!(matches!(optimality, Optimality::Open(gap) if !gap.is_cut_short), "{optimality:?}");
    let cancelled = solve(&mut Budget::unlimited().with_observer(|_| ControlFlow::Break(())));
    assert!(matches!(cancelled, Err(Error::Matching(popular::Error::Stopped(_)))));
}
