use std::path::PathBuf;

use clap::ValueEnum;
use matching_market::popular::kernel;

use crate::outcome::{Answer, Outcome};
use crate::source::SourceArgs;
use crate::terminal::print;

#[derive(Clone, Copy, ValueEnum)]
enum NotionName {
    Stable,
}

/// Decide whether a matching has a property
#[derive(clap::Args)]
pub struct Args {
    /// A market, and a matching of it
    #[arg(value_name = "MARKET MATCHING")]
    operands: Vec<PathBuf>,
    /// The property
    #[arg(long, value_enum, required_unless_present = "certificate")]
    notion: Option<NotionName>,
    /// Check this certificate of the matching
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    source: SourceArgs,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let (source, [matching]) = self.source.split(&self.operands, ["MATCHING"])?;
        let market = source.market()?;
        let matching = market.read_matching(source.open(matching)?)?;
        if let Some(path) = &self.certificate {
            let certificate = market.read_certificate(source.open(path)?)?;
            if certificate.matching() != &matching {
                print("no: the certificate is for another matching")?;
                return Ok(Answer::No);
            }
            if let Err(error) = market.check_certificate(&certificate) {
                print(format_args!("no: {error}"))?;
                return Ok(Answer::No);
            }
            print(format_args!("yes: the certificate proves the rule '{}'", certificate.rule()))?;
        }
        if self.notion.is_some() {
            let blocking = kernel::blocking(market.core(), &matching)
                .map_err(matching_market::popular::Error::from)?;
            if let Some(pair) = blocking.iter().next() {
                print(format_args!("no: {} blocks the matching", market.describe(pair)))?;
                return Ok(Answer::No);
            }
            print("yes: the matching is stable")?;
        }
        Ok(Answer::Yes)
    }
}
