//! Long computations end when their budget does.

use std::ops::ControlFlow;

use matroid_core::Budget;
use popular::verify::{Notion, Verdict, decide};
use popular::{Rule, Side, solve};

#[test]
fn the_polynomial_test_can_be_cancelled() {
    let market = crate::common::path(5000);
    let answer = solve(&market, Rule::Popular, Side::Left).unwrap();
    let verdict = |mut budget| decide(&market, answer.matching(), Notion::Popular, &mut budget);
    assert!(matches!(verdict(Budget::unlimited().with_steps(0)), Ok(Verdict::Holds(_))));
    let cancelled = Budget::unlimited().with_observer(|_| ControlFlow::Break(()));
    assert_eq!(verdict(cancelled), Ok(Verdict::Undecided));
}
