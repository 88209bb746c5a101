use std::path::PathBuf;

use matching_market::{Report, Setting};

use super::rule::RuleArgs;
use crate::market_options::MarketOptions;
use crate::outcome::{Failure, Outcome};
use crate::terminal::{self, Output};

/// Write one web page that compares the rules and explains the result
///
/// The page needs no network. It names everyone, and gives the details for the rule that --rule picks.
#[derive(clap::Args)]
#[command(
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
    #[command(flatten)]
    rule: RuleArgs,
    #[command(flatten)]
    source: MarketOptions,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let (mut source, []) = self.source.split(&self.operands, [])?;
        source.inputs.extend(self.rule.aims.keep.clone());
        let (chosen, aims) = (self.rule.among_others()?, self.rule.aims.aims()?);
        let extension = terminal::file(&self.output).and_then(|path| path.extension());
        if extension.is_some_and(|end| {
            !end.eq_ignore_ascii_case("html") && !end.eq_ignore_ascii_case("htm")
        }) {
            return Err(Failure::Usage(
                "the report is a web page; end its name in .html".to_owned(),
            ));
        }
        let output = Output::open(&self.output, &source.inputs)?;
        let mut market = self.rule.aims.market(&source)?;

        let answer = self.rule.solve(&market, chosen)?;
        self.rule.fill(&mut market, &answer)?;

        let progress = terminal::progress("writing the report");
        let mut page = Vec::new();
        Report::new(&market, &answer, aims)?
            .worded(Setting::to_option)
            .with_title(&self.title)
            .with_files(source.inputs.iter().map(|path| path.display()))
            .write(&mut page)?;
        drop(progress);
        output.write(|out| Ok(out.write_all(&page)?))?;
        Ok(super::rule::announce(&market, &answer))
    }
}
