use std::path::PathBuf;

use matching_market::{Budget, Job, Report, Setting};

use super::announce;
use crate::options::{FOR_SOLVING, MarketOptions, showing};
use crate::outcome::{Failure, Outcome};
use crate::terminal::{self, Output};

/// Write one web page that compares the rules and explains the result
///
/// The page needs no network. It names everyone, and gives the details for the chosen rule.
#[derive(clap::Args)]
#[command(
    mut_args = showing(FOR_SOLVING),
    override_usage = "popmatch report [OPTIONS] MARKET -o FILE.html",
    after_help = "Example:\n  popmatch report market.json -o report.html"
)]
pub struct Args {
    /// A market file, a workbook, or - for standard input. Leave it out with --left
    #[arg(value_name = "MARKET")]
    operands: Vec<PathBuf>,
    /// Write the page to this .html file, or - for standard output
    #[arg(short, long, value_name = "FILE", required = true)]
    output: Option<PathBuf>,
    /// The heading of the page
    #[arg(long, value_name = "TEXT", default_value = "Allocation report")]
    title: String,
    /// Report on the matching of this certificate, with the settings that it records
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    source: MarketOptions,
}

impl Args {
    pub fn run(&self, saved: Job) -> Outcome {
        let (mut source, []) = self.source.split(saved.beside_other_rules(), &self.operands, [])?;
        source.use_only(FOR_SOLVING);
        let certificate = source.adopt(&self.certificate)?;
        let request = source.request()?;
        let extension = terminal::file(&self.output).and_then(|path| path.extension());
        if extension.is_some_and(|end| {
            !end.eq_ignore_ascii_case("html") && !end.eq_ignore_ascii_case("htm")
        }) {
            return Err(Failure::Usage(
                "the report is a web page; end its name in .html".to_owned(),
            ));
        }
        let output = Output::open(&self.output, &source.inputs)?;
        let mut budget = Budget::unlimited();
        request.limit(&mut budget);
        let allocation = announce::allocate(&source.market()?, &request, certificate)?;

        let progress = terminal::progress("writing the report");
        let mut page = Vec::new();
        Report::of(&allocation, &mut budget)?
            .worded(Setting::to_option)
            .with_title(&self.title)
            .with_files(source.inputs.iter().map(|path| path.display()))
            .write(&mut page)?;
        drop(progress);
        output.write(|out| Ok(out.write_all(&page)?))?;
        Ok(announce::sum_up(&allocation, &request)?)
    }
}
