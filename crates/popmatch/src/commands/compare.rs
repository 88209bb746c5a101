use std::path::PathBuf;

use super::rule::VoterArgs;
use crate::market_options::MarketOptions;
use crate::outcome::{Answer, Outcome};
use crate::terminal::{self, Output};

/// Hold the election between two matchings
#[derive(clap::Args)]
#[command(
    override_usage = "popmatch compare [OPTIONS] MARKET A B",
    after_help = "Example:\n  popmatch compare market.json this-year.csv last-year.csv"
)]
pub struct Args {
    /// A market and two matchings of it. Leave the market out with --left
    #[arg(value_name = "MARKET A B")]
    operands: Vec<PathBuf>,
    /// Write the totals and every agent's votes as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    voters: VoterArgs,
    #[command(flatten)]
    source: MarketOptions,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let (mut source, [a, b]) = self.source.split(&self.operands, ["A", "B"])?;
        source.as_written = self.voters.are_left();
        let market = source.market()?;
        let (a, b) =
            (market.read_matching(source.open(a)?)?, market.read_matching(source.open(b)?)?);
        let comparison = match self.voters.are_left() {
            true => market.compare_for_left(&a, &b)?,
            false => market.compare(&a, &b)?,
        };
        for (name, matching) in [("A", &a), ("B", &b)] {
            if let Some(shortfall) = market.shortfall(matching, None) {
                terminal::remark(format_args!("warning: {name}: {shortfall}"));
            }
        }
        match self.json {
            true => Output::Standard.write(|out| comparison.write_json(out))?,
            false => terminal::print(format_args!(
                "{comparison}\nA: {}\nB: {}",
                market.summary(&a),
                market.summary(&b)
            ))?,
        }
        Ok(Answer::Yes)
    }
}
