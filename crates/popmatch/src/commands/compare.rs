use std::path::PathBuf;

use matching_market::ErrorKind;
use matching_market::{Job, Key};

use crate::options::{MarketOptions, showing};
use crate::outcome::{Answer, Outcome};
use crate::terminal::{self, Output};

const USED: &[Key] = &[Key::Voters, Key::Keep, Key::FixedInKeep, Key::Wording];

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
    /// Write a row for each applicant whose seats differ from A to B to this .csv or .xlsx file
    #[arg(long, value_name = "FILE")]
    changes: Option<PathBuf>,
    #[command(flatten)]
    source: MarketOptions,
}

impl Args {
    pub fn run(&self, saved: Job) -> Outcome {
        let (mut source, [a, b]) = self.source.split(saved, &self.operands, ["A", "B"])?;
        source.use_only(USED);
        let (request, market) = (source.request()?, source.market()?);
        let matchings = [&source.pairs(a)?, &source.pairs(b)?];
        if let Some(output) = Output::optional(&self.changes, &source.inputs)? {
            let (format, mut changed) = (terminal::matching_format(&self.changes)?, 0);
            output.write(|out| {
                changed = market.write_changes(&request, matchings, format, out)?.len();
                Ok(())
            })?;
            terminal::remark(format_args!("applicants whose seats differ: {changed}"));
        }
        let comparison = match market.compare(&request, matchings) {
            // Two runs with different seats have changes, and no election.
            Err(error) if self.changes.is_some() && error.kind() == ErrorKind::Infeasible => {
                terminal::remark(format_args!(
                    "note: there is no vote, since they are not both matchings of this market: {error}"
                ));
                return Ok(Answer::Yes);
            }
            // The changes have taken standard output.
            Ok(_) if self.changes.is_some() && terminal::file(&self.changes).is_none() => {
                return Ok(Answer::Yes);
            }
            comparison => comparison?,
        };
        terminal::notes(comparison.notes());
        let [a, b] = [0, 1].map(|at| &comparison.summaries()[at]);
        match self.json {
            true => Output::Standard.write(|out| comparison.write_json(out))?,
            false => terminal::print(format_args!("{comparison}\nA: {a}\nB: {b}"))?,
        }
        Ok(Answer::Yes)
    }
}
