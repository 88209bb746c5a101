use std::ops::ControlFlow;
use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressFinish};
use matching_market::{Budget, Job, Key, Odds};

use crate::options::{MarketOptions, showing};
use crate::outcome::{Answer, Outcome};
use crate::terminal::{self, Output};

const USED: &[Key] = &[
    Key::Rule,
    Key::Aims,
    Key::Keep,
    Key::FixedInKeep,
    Key::Levels,
    Key::Proposer,
    Key::Voters,
    Key::Fill,
];

/// Estimate each applicant's chances, by drawing the lottery many times
///
/// Give it the options of solve. A row without a place has the chance of getting none.
#[derive(clap::Args)]
#[command(
    mut_args = showing(USED),
    override_usage = "popmatch odds [OPTIONS] MARKET",
    after_help = "Example:\n  popmatch odds market.json --draws 100 -o odds.csv"
)]
pub struct Args {
    /// A market file, a workbook, or - for standard input. Leave it out with --left
    #[arg(value_name = "MARKET")]
    operands: Vec<PathBuf>,
    /// Write to this .csv or .xlsx file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// How many lotteries to draw
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..))]
    draws: u32,
    #[command(flatten)]
    source: MarketOptions,
}

impl Args {
    pub fn run(&self, saved: Job) -> Outcome {
        let (mut source, []) = self.source.split(saved, &self.operands, [])?;
        source.use_only(USED);
        let format = terminal::matching_format(&self.output)?;
        let output = Output::open(&self.output, &source.inputs)?;
        let round = source.description()?;
        terminal::notes(round.notes());

        let bar = ProgressBar::new(self.draws.into()).with_finish(ProgressFinish::AndClear);
        let mut budget = Budget::unlimited().with_observer(move |drawn| {
            bar.set_position(drawn);
            ControlFlow::Continue(())
        });
        let odds = Odds::of(&source.job, &round, self.draws, &mut budget)?;
        drop(budget);
        output.write(|out| odds.write(format, out))?;
        let (draws, error) = (self.draws, odds.margin_of_error());
        terminal::remark(format_args!(
            "draws: {draws}; about 19 of 20 shares are within {error:.3} of the true chance, or closer"
        ));
        Ok(Answer::Yes)
    }
}
