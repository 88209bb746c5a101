use std::path::PathBuf;

use matching_market::explain::Subject;
use matching_market::{Job, MatchingFormat, Side};

use super::announce;
use crate::options::{FOR_SOLVING, MarketOptions, showing};
use crate::outcome::{Answer, Failure, Outcome};
use crate::terminal::{self, Output};

#[derive(Clone, Copy, clap::ValueEnum)]
enum SideName {
    Left,
    Right,
}

/// Say why someone missed each better option
///
/// Pass the same market and options as to solve.
#[derive(clap::Args)]
#[command(
    mut_args = showing(FOR_SOLVING),
    override_usage = "popmatch explain [OPTIONS] MARKET NAME\n       popmatch explain [OPTIONS] MARKET --all",
    after_help = "Example:\n  popmatch explain market.json Ada\n  popmatch explain market.json --all -o reasons.csv"
)]
pub struct Args {
    /// A market, and an applicant, a place or a project. Leave the market out with --left
    #[arg(value_name = "MARKET NAME")]
    operands: Vec<PathBuf>,
    /// Write the reasons for every applicant, or every place, as a table
    #[arg(long)]
    all: bool,
    /// Whether NAME, or --all, means applicants (left) or places (right) [default: whichever has the name; left for --all]
    #[arg(long, value_enum)]
    side: Option<SideName>,
    /// Name the competitors, with their ranks and quotas
    #[arg(long)]
    names: bool,
    /// Leave all that out, which is the default
    #[arg(long, conflicts_with = "names")]
    anonymous: bool,
    /// Write JSON
    #[arg(long)]
    json: bool,
    /// Write to this file; with --all, a .csv, .json or .xlsx file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Start a CSV file with a byte-order mark, so that Excel keeps its accents
    #[arg(long, requires = "all")]
    bom: bool,
    /// Explain the matching of this certificate, with the settings that it records, in place of solving
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    source: MarketOptions,
}

impl Args {
    pub fn run(&self, saved: Job) -> Outcome {
        let (mut source, name) = match self.all {
            true => (self.source.split(saved, &self.operands, [])?.0, None),
            false => self
                .source
                .split(saved, &self.operands, ["NAME"])
                .map(|(source, [name])| (source, Some(name)))?,
        };
        source.use_only(FOR_SOLVING);
        let certificate = source.adopt(&self.certificate)?;
        let request = source.request()?;
        let format = terminal::with_bom(self.format()?, self.bom)?;
        let output = Output::open(&self.output, &source.inputs)?;
        let (market, side) = (source.market()?, self.side.map(|name| Side::BOTH[name as usize]));
        let subject =
            name.map(|name| Subject::named(&market, side, &name.to_string_lossy())).transpose()?;
        let allocation = announce::allocate(&market, &request, certificate)?;
        let mut explainer = allocation.explainer()?.anonymous(!self.names);
        terminal::remark(allocation.heading());
        let _progress = self.output.is_some().then(|| terminal::progress("explaining"));
        output.write(|out| match subject.map(|subject| explainer.explain_subject(subject)) {
            None => explainer.write_all(side.unwrap_or_default(), format, out),
            Some(explanation) if format == MatchingFormat::Json => explanation.write_json(out),
            Some(explanation) => Ok(writeln!(out, "{explanation}")?),
        })?;
        let answer = announce::settled(&allocation);
        if answer == Answer::Undecided {
            terminal::notes(allocation.advice());
        }
        Ok(answer)
    }

    fn format(&self) -> Result<MatchingFormat, Failure> {
        let is_text = terminal::file(&self.output)
            .and_then(|path| path.extension())
            .is_none_or(|end| end == "txt");
        match terminal::matching_format(&self.output)? {
            MatchingFormat::Json => Ok(MatchingFormat::Json),
            _ if self.json && is_text => Ok(MatchingFormat::Json),
            _ if self.json => {
                Err(Failure::Usage("--json needs an output that ends in .json".to_owned()))
            }
            _ if !self.all && !is_text => Err(Failure::Usage(
                "one explanation is .txt or .json; pass --all for a table".to_owned(),
            )),
            format => Ok(format),
        }
    }
}
