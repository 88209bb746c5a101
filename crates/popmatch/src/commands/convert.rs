use std::path::PathBuf;

use clap::ValueEnum;
use matching_market::{Job, Market, MarketFormat, Ties};

use crate::options::{MarketOptions, showing};
use crate::outcome::{Answer, Failure, Outcome};
use crate::terminal::{self, Output};

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Json,
    Partition,
    Csv,
    Xlsx,
}

/// Where a market is written, and in which format.
#[derive(clap::Args)]
pub struct Destination {
    /// Write the market to this file: .json, .csv, .xlsx, or .txt for the Partition format [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format, whatever the extension [default: json]
    #[arg(long, value_enum, value_name = "FORMAT")]
    to: Option<FormatName>,
}

impl Destination {
    pub fn path(&self) -> &Option<PathBuf> {
        &self.output
    }

    pub fn open(&self, inputs: &[PathBuf]) -> Result<(Output, MarketFormat), Failure> {
        let format = match self.to {
            Some(FormatName::Json) => MarketFormat::Json,
            Some(FormatName::Partition) => MarketFormat::Partition,
            Some(FormatName::Csv) => MarketFormat::Csv,
            Some(FormatName::Xlsx) => MarketFormat::Xlsx,
            None => match terminal::file(&self.output).map(MarketFormat::from_path) {
                Some(Err(error)) => return Err(Failure::Usage(format!("{error}; or use --to"))),
                found => found.and_then(Result::ok).unwrap_or_default(),
            },
        };
        Ok((Output::open(&self.output, inputs)?, format))
    }
}

/// Check a market, and write it in another format
///
/// Ties and pairs that only one side lists are kept. With --ties listed or lottery, the ties
/// are broken, and ranks become positions in the lists.
#[derive(clap::Args)]
#[command(
    mut_args = showing(&[]),
    override_usage = "popmatch convert [OPTIONS] MARKET -o FILE",
    after_help = "Example:\n  popmatch convert --left responses.csv --capacities projects.csv -o round.json"
)]
pub struct Args {
    /// A market file, a workbook, or - for standard input. Leave it out with --left
    #[arg(value_name = "MARKET")]
    operands: Vec<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    source: MarketOptions,
}

impl Args {
    pub fn run(&self, saved: Job) -> Outcome {
        let (mut source, []) = self.source.split(saved, &self.operands, [])?;
        source.use_only(&[]);
        let (output, format) = self.destination.open(&source.inputs)?;
        let description = source.description()?.break_ties(source.job.ties()?)?;
        terminal::notes(description.notes());
        Market::new(description.clone(), Ties::Listed)?;
        terminal::notes(&format.warnings(&description));
        output.write(|out| format.write(&description, out))?;
        Ok(Answer::Yes)
    }
}
