use std::path::PathBuf;

use matching_market::{Job, Key};

use crate::options::{MarketOptions, showing};
use crate::outcome::{Answer, Outcome};
use crate::terminal::{self, Output};

const USED: &[Key] = &[Key::Voters, Key::Keep, Key::FixedInKeep];

/// Hold the election between two matchings
#[derive(clap::Args)]
#[command(
    mut_args = showing(USED),
    override_usage = "popmatch compare [OPTIONS] MARKET A B",
    after_help = "Example:\n  popmatch compare market.json this-year.csv last-year.csv"
)]
pub struct Args {
    /// A market and two matchings of it. Leave the market out with --left
    #[arg(value_name = "MARKET A B")]
    operands: Vec<PathBuf>,
    /// Write the totals and everyone's votes as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: MarketOptions,
}

impl Args {
    pub fn run(&self, saved: Job) -> Outcome {
        let (mut source, [a, b]) = self.source.split(saved, &self.operands, ["A", "B"])?;
        source.use_only(USED);
        let (request, market) = (source.request()?, source.market()?);
        let comparison = market.compare(&request, [&source.pairs(a)?, &source.pairs(b)?])?;
        terminal::notes(comparison.notes());
        let [a, b] = [0, 1].map(|at| &comparison.summaries()[at]);
        match self.json {
            true => Output::Standard.write(|out| comparison.write_json(out))?,
            false => terminal::print(format_args!("{comparison}\nA: {a}\nB: {b}"))?,
        }
        Ok(Answer::Yes)
    }
}
