use std::path::PathBuf;

use matching_market::{Job, Matching, Setting};

use crate::options::MarketOptions;
use crate::outcome::Outcome;
use crate::terminal::{self, Output};

/// Decide whether a matching has a property
///
/// With the options of solve, it checks all that the rule, --fill or --after promise.
#[derive(clap::Args)]
#[command(
    override_usage = "popmatch verify [OPTIONS] MARKET MATCHING",
    after_help = "Example:\n  popmatch verify market.json last-year.csv --witness better.csv\n  popmatch verify market.json this-year.csv --rule popular"
)]
pub struct Args {
    /// A market and a matching of it. Leave the market out with --left
    #[arg(value_name = "MARKET MATCHING")]
    operands: Vec<PathBuf>,
    /// Check this certificate of the matching, with the rule, ties and lottery that it records
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// On a "no", write a matching that beats this one, or that takes in a blocking pair
    #[arg(long, value_name = "FILE")]
    witness: Option<PathBuf>,
    #[command(flatten)]
    source: MarketOptions,
}

impl Args {
    pub fn run(&self, saved: Job) -> Outcome {
        let (mut source, [matching]) = self.source.split(saved, &self.operands, ["MATCHING"])?;
        let certificate = source.adopt(&self.certificate)?;
        let request = source.request()?;
        let format = terminal::matching_format(&self.witness)?;
        let output = Output::optional(&self.witness, &source.inputs)?;
        let (market, matching) = (source.market()?, source.pairs(matching)?);

        let finding = market.verify(
            &request,
            &matching,
            certificate.as_ref(),
            &mut terminal::budget("searching:", "steps"),
        )?;
        if let Some((output, witness)) = output.zip(finding.witness()) {
            output.write(|out| Matching::new(&market, witness)?.write(format, out))?;
        }
        terminal::notes(finding.notes());
        let answer = finding.answer();
        terminal::print(finding.worded(Setting::to_option))?;
        Ok(answer)
    }
}
