//! The rotations of complete markets with random lists, and their order, against one solve.

use std::hint::black_box;
use std::time::Instant;

use anyhow::Result;
use matroid_core::arbitrary::Choices;
use popular::{Lattice, Market, Preferences, Rule, Side};

use super::process::{Figure, in_turns};
use super::{Args, heading};

fn complete(applicants: usize, seats: usize) -> Result<Market> {
    let (mut choices, places) = (Choices::new(1), applicants / seats);
    let mut side = |agents: usize, others: usize, capacity: usize| {
        let mut list = || Preferences::new(choices.order(others).into_iter().map(usize::from));
        Vec::from_iter((0..agents).map(|_| list().with_capacity(capacity)))
    };
    Ok(Market::from_lists(side(applicants, places, 1), side(places, applicants, seats))?)
}

pub fn run(args: &Args) -> Result<()> {
    heading(&["case", "rotations", "solve and check", "lattice", "ratio", "cheapest"]);
    let applicants = if args.quick { 320 } else { 1000 };
    for (case, seats) in [("lattice-one-to-one", 1), ("lattice-ten-seats", 10)] {
        if !args.wants(case) {
            continue;
        }
        let market = complete(applicants, seats)?;
        let lattice = Lattice::new(&market)?;
        let ranks = |pair| (market.rank(Side::Left, pair) + market.rank(Side::Right, pair)) as i64;
        let figures = in_turns(9, 3, |contender| {
            let start = Instant::now();
            match contender {
                0 => popular::solve(&market, Rule::Stable, Side::Left)?.check(&market)?,
                1 => _ = black_box(Lattice::new(&market)?),
                _ => lattice.check_cheapest(&lattice.cheapest(Side::Left, ranks)?, ranks)?,
            }
            Ok(Figure { seconds: start.elapsed().as_secs_f64(), mebibytes: 0.0 })
        })?;
        let [solve, all, cheapest] = [0, 1, 2].map(|at| 1000.0 * figures[at].seconds);
        let (rotations, ratio) = (lattice.rotations().len(), all / solve);
        println!(
            "| {case} | {rotations} | {solve:.1} ms | {all:.1} ms | {ratio:.1} | {cheapest:.1} ms |"
        );
    }
    Ok(())
}
