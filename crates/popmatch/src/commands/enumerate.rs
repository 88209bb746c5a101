use std::num::NonZeroUsize;
use std::path::PathBuf;

use matching_market::{Job, StableMatchings};

use crate::options::{MarketOptions, showing};
use crate::outcome::{Answer, Outcome};
use crate::terminal::{self, Output};

/// List every stable matching, or the pairs that they have
///
/// The first is the applicants' best, and the last the places'. There can be exponentially many. Ties
/// are broken first, by the lottery or as --ties says.
#[derive(clap::Args)]
#[command(
    mut_args = showing(&[]),
    override_usage = "popmatch enumerate [OPTIONS] MARKET",
    after_help = "Example:\n  popmatch enumerate market.json --limit 100 -o stable.csv"
)]
pub struct Args {
    /// A market file, a workbook, or - for standard input. Leave it out with --left
    #[arg(value_name = "MARKET")]
    operands: Vec<PathBuf>,
    /// Write to this .csv or .xlsx file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Stop after this many matchings
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    /// List each pair that some stable matching has, and whether all have it
    #[arg(long, conflicts_with = "limit")]
    pairs: bool,
    #[command(flatten)]
    source: MarketOptions,
}

impl Args {
    pub fn run(&self, saved: Job) -> Outcome {
        let (mut source, []) = self.source.split(saved, &self.operands, [])?;
        source.use_only(&[]);
        let format = terminal::matching_format(&self.output)?;
        let output = Output::open(&self.output, &source.inputs)?;
        let stable =
            StableMatchings::of(&source.market()?, &mut terminal::budget("rotating:", "steps"))?;
        terminal::notes(&stable.notes());

        let lattice = stable.lattice();
        if self.pairs {
            output.write(|out| stable.write_pairs(format, out))?;
            let (some, all) = (lattice.stable_pairs().len(), lattice.common_pairs().len());
            terminal::remark(format_args!(
                "stable pairs: {some}, of which {all} are in every stable matching"
            ));
            return Ok(Answer::Yes);
        }
        let (limit, mut written) = (self.limit.map_or(usize::MAX, NonZeroUsize::get), None);
        output.write(|out| stable.write(limit, format, out).map(|count| written = Some(count)))?;
        // A reader such as `head` may have left early, and then the number is unknown.
        if let Some(count) = written {
            let has_more = count == limit && lattice.kernels().nth(limit).is_some();
            let more = if has_more { ", and there are more" } else { "" };
            terminal::remark(format_args!("stable matchings: {count}{more}"));
        }
        Ok(Answer::Yes)
    }
}
