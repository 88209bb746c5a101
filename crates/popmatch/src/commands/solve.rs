use std::path::PathBuf;

use super::rule::{RuleArgs, VoterArgs};
use crate::market_options::MarketOptions;
use crate::outcome::Outcome;
use crate::terminal::{self, Output};

/// Find a matching, check its certificate, and write it
#[derive(clap::Args)]
#[command(
    override_usage = "popmatch solve [OPTIONS] MARKET",
    after_help = "Example:\n  popmatch solve market.json -o matching.csv --certificate proof.json\n  popmatch solve --left responses.csv --capacities projects.csv -o allocation.xlsx"
)]
pub struct Args {
    /// A market file, a workbook, or - for standard input. Leave it out with --left
    #[arg(value_name = "MARKET")]
    operands: Vec<PathBuf>,
    #[command(flatten)]
    rule: RuleArgs,
    #[command(flatten)]
    voters: VoterArgs,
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
        let (mut source, []) = self.source.split(&self.operands, [])?;
        source.inputs.extend(self.rule.aims.keep.clone());
        source.as_written = self.voters.are_left();
        let rule = self.voters.rule(self.rule.rule()?)?;
        let format = terminal::with_bom(terminal::matching_format(&self.output)?, self.bom)?;
        terminal::require_distinct(&self.output, &[&self.certificate])?;
        let mut output = Output::open(&self.output, &source.inputs)?;
        let mut proof = Output::optional(&self.certificate, &source.inputs)?;

        let mut market = self.rule.aims.market(&source)?;
        let certificate = self.rule.solve(&market, rule)?;

        self.rule.fill(&mut market, &certificate)?;

        // Neither file is replaced until both are complete.
        output.fill(|out| market.write_matching(certificate.matching(), format, out))?;
        if let Some(proof) = &mut proof {
            proof.fill(|out| market.write_certificate(&certificate, out))?;
        }
        [output].into_iter().chain(proof).try_for_each(Output::commit)?;

        let answer = super::rule::announce(&market, &certificate);
        // The process ends here, which frees a large market sooner than its destructor would.
        std::mem::forget(market);
        Ok(answer)
    }
}
