//! A long seeded campaign of the property tests of the `popular` crate.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../../../crates/popular/tests/common/literal.rs"]
mod literal;
#[path = "../../../../crates/popular/tests/common/proofs.rs"]
mod proofs;
#[allow(clippy::module_inception, reason = "`proofs` knows it by this name")]
#[path = "../../../../crates/popular/tests/common/theorems.rs"]
mod theorems;

use std::panic;

use anyhow::{Result, bail};
use indicatif::{ProgressBar, ProgressStyle};
use matching_market::MarketFormat;
use matroid_core::arbitrary::{AnyPair, Choices};
use popular::Market;
use quickcheck::Arbitrary;

use theorems::Theorem;

/// Check the theorems on many random markets, and print a shrunk market file on failure
#[derive(clap::Args)]
pub struct Args {
    /// The number of markets
    #[arg(long, default_value_t = 20_000)]
    cases: u64,
    /// The most elements in a market
    #[arg(long, default_value_t = 9)]
    size: usize,
    /// The seed of the first market; each next one takes the next seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

fn statements() -> impl Iterator<Item = (&'static str, Theorem)> {
    theorems::ALL.into_iter().chain(proofs::ALL)
}

fn market(pair: &AnyPair) -> Market {
    let (left, right) = pair.clone().into_parts();
    Market::new(left, right).expect("the sides have one size")
}

/// The message with which the theorem fails, if it does.
fn failure(theorem: Theorem, pair: &AnyPair, seed: u64) -> Option<String> {
    let panic = panic::catch_unwind(panic::AssertUnwindSafe(|| {
        theorem(&market(pair), &mut Choices::new(!seed))
    }))
    .err()?;
    Some(
        panic
            .downcast_ref::<String>()
            .cloned()
            .or_else(|| panic.downcast_ref::<&str>().map(|text| text.to_string()))
            .unwrap_or_default(),
    )
}

/// Deletes elements for as long as the theorem keeps failing, and returns the market file.
fn shrink(theorem: Theorem, mut pair: AnyPair, seed: u64) -> Result<String> {
    while let Some(smaller) =
        pair.shrink().find(|smaller| failure(theorem, smaller, seed).is_some())
    {
        pair = smaller;
    }
    let mut file = Vec::new();
    MarketFormat::Json.write(&matching_market::describe(&market(&pair))?, &mut file)?;
    eprintln!("{}", failure(theorem, &pair, seed).unwrap_or_default());
    Ok(String::from_utf8(file)?)
}

impl Args {
    pub fn run(&self) -> Result<()> {
        let bar = ProgressBar::new(self.cases).with_style(ProgressStyle::with_template(
            "{wide_bar} {pos}/{len} markets, {eta} left",
        )?);
        panic::set_hook(Box::new(|_| {}));
        for seed in (0..self.cases).map(|case| self.seed.wrapping_add(case)) {
            let mut choices = Choices::new(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
            let pair = AnyPair::draw(self.size - choices.below(self.size / 2 + 1), &mut |bound| {
                choices.below(bound)
            });
            if let Some((name, theorem)) =
                statements().find(|&(_, theorem)| failure(theorem, &pair, seed).is_some())
            {
                bar.finish_and_clear();
                print!("{}", shrink(theorem, pair, seed)?);
                bail!(
                    "{name}: fails on the market above; repeat it with --seed {seed} --size {} --cases 1",
                    self.size
                );
            }
            bar.inc(1);
        }
        bar.finish_and_clear();
        statements().for_each(|(name, _)| println!("{name}: holds on {} markets", self.cases));
        Ok(())
    }
}

#[test]
fn a_false_claim_is_shrunk_to_a_smallest_market_file() {
    let fewer_than_two: Theorem = |market, _| assert!(market.size() < 2);
    let mut choices = Choices::new(1);
    let file =
        shrink(fewer_than_two, AnyPair::draw(9, &mut |bound| choices.below(bound)), 0).unwrap();
    let description =
        matching_market::Description::read(matching_market::Input::new("shrunk", file)).unwrap();
    assert_eq!(
        matching_market::Market::new(description, Default::default()).unwrap().core().size(),
        2
    );
}
