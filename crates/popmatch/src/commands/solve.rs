use std::path::PathBuf;

use super::announce;
use crate::options::{FOR_SOLVING, MarketOptions, showing};
use crate::outcome::Outcome;
use crate::terminal::{self, Output};

/// Find a matching, check its certificate, and write it
#[derive(clap::Args)]
#[command(
    mut_args = showing(FOR_SOLVING),
    override_usage = "popmatch solve [OPTIONS] MARKET",
    after_help = "Example:\n  popmatch solve market.json -o matching.csv --certificate proof.json\n  popmatch solve --left responses.csv --capacities projects.csv -o allocation.xlsx"
)]
pub struct Args {
    /// A market file, a workbook, or - for standard input. Leave it out with --left
    #[arg(value_name = "MARKET")]
    operands: Vec<PathBuf>,
    /// Write the matching to this .csv, .json or .xlsx file [default: CSV on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Start a CSV file with a byte-order mark, so that Excel keeps its accents
    #[arg(long)]
    bom: bool,
    /// Write the certificate to this JSON file
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    source: MarketOptions,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let (source, []) = self.source.split(&self.operands, [])?;
        let request = source.request(FOR_SOLVING)?;
        // A wrong option is told before a large market is read.
        request.rule()?;
        let format = terminal::with_bom(terminal::matching_format(&self.output)?, self.bom)?;
        terminal::require_distinct(&self.output, &[&self.certificate])?;
        let mut output = Output::open(&self.output, &source.inputs)?;
        let mut proof = Output::optional(&self.certificate, &source.inputs)?;

        let allocation = announce::allocate(&source.market()?, &request)?;

        // Neither file is replaced until both are complete.
        output.fill(|out| allocation.write(format, out))?;
        if let Some(proof) = &mut proof {
            proof.fill(|out| allocation.write_certificate(out))?;
        }
        [output].into_iter().chain(proof).try_for_each(Output::commit)?;

        let answer = announce::sum_up(&allocation);
        // The process ends here, which frees a large market sooner than its destructor would.
        std::mem::forget(allocation);
        Ok(answer)
    }
}
