use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;
use matching_market::popular::verify::Notion;
use matching_market::{Among, ElementSet, ErrorKind, Finding, Market, Rule, Setting};

use super::rule::{AimArgs, VoterArgs};
use crate::market_options::MarketOptions;
use crate::outcome::{Answer, Failure, Outcome};
use crate::terminal::{self, Output, print};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum NotionName {
    /// It loses no vote, even when agents compare across one another
    SuperPopular,
    /// It loses no vote against any rival
    Popular,
    /// No rival wins a vote, however agents pair up their changes
    Defendable,
    /// The same, even when agents compare across one another
    WeaklyDefendable,
    /// With --ties keep: it loses no vote in which an exchange within a tie is for it
    WeaklyPopular,
    /// No pair blocks it
    Stable,
    /// It loses no vote in which each agent has one voice, and looks at its best change
    Lexicographic,
}

#[derive(PartialEq, Clone, Copy, ValueEnum)]
enum RivalsName {
    /// Every matching
    All,
    /// The matchings with the most pairs, as for --rule largest
    Largest,
    /// The matchings that miss the minimums by the least total
    Minimums,
    /// The matchings that are optimal for --aims, as for --rule best
    Best,
}

/// Decide whether a matching has a property
#[derive(clap::Args)]
#[command(
    override_usage = "popmatch verify [OPTIONS] MARKET MATCHING",
    after_help = "Example:\n  popmatch verify market.json last-year.csv --witness better.csv"
)]
pub struct Args {
    /// A market and a matching of it. Leave the market out with --left
    #[arg(value_name = "MARKET MATCHING")]
    operands: Vec<PathBuf>,
    /// The property [default: popular, or what the certificate claims]
    #[arg(long, value_enum)]
    notion: Option<NotionName>,
    /// The rivals to consider [default: minimums if the market has any, else all]
    #[arg(long, value_enum, value_name = "RIVALS")]
    among: Option<RivalsName>,
    #[command(flatten)]
    aims: AimArgs,
    #[command(flatten)]
    voters: VoterArgs,
    /// Check this certificate of the matching
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// On a "no", write a matching that beats this one, or that takes in a blocking pair
    #[arg(long, value_name = "FILE")]
    witness: Option<PathBuf>,
    /// Give up the exact search after this long, with exit code 3
    #[arg(long, value_name = "SECONDS", value_parser = terminal::seconds)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    source: MarketOptions,
}

fn announce(finding: Finding) -> Outcome {
    let answer = finding.answer();
    print(finding.worded(Setting::to_option))?;
    Ok(answer)
}

impl Args {
    pub fn run(&self) -> Outcome {
        let (mut source, [matching]) = self.source.split(&self.operands, ["MATCHING"])?;
        source.inputs.extend(self.certificate.iter().chain(&self.aims.keep).cloned());
        source.as_written = self.voters.are_left();
        if self.voters.are_left()
            && (self.among.is_some()
                || self.notion.is_some_and(|notion| notion != NotionName::Popular))
        {
            return Err(Failure::Usage(
                "--voters left decides the notion 'popular', among all matchings".to_owned(),
            ));
        }
        // A certificate names its own aims, and needs only the matching that they keep.
        if !matches!(self.among, Some(RivalsName::Best))
            && (self.certificate.is_none() || self.aims.are_listed())
        {
            self.aims.require_none("--among best")?;
        }
        let format = terminal::matching_format(&self.witness)?;
        let output = Output::optional(&self.witness, &source.inputs)?;
        let mut market = self.aims.market(&source)?;
        let matching = match market.read_filled_matching(source.open(matching)?) {
            Err(error) if error.kind() == ErrorKind::Infeasible => {
                let error = Failure::from(error);
                print(format_args!("no: this is not a matching of the market: {error}"))?;
                return Ok(Answer::No);
            }
            read => read?,
        };
        if let filled @ 1.. = market.filled(&matching).len() {
            print(format_args!(
                "this covers the pairs before filling; the {filled} filled in afterwards break no limit, and take no part"
            ))?;
        }
        if let Some(shortfall) = market.shortfall(&matching, None) {
            terminal::remark(format_args!("warning: {shortfall}"));
        }
        if let Some(path) = &self.certificate {
            let certificate = market.read_certificate(source.open(path)?)?;
            let answer = announce(market.verify_certificate(&matching, &certificate))?;
            let has_other_voters = self.voters.are_left() && certificate.rule() != Rule::OneSided;
            if answer == Answer::No
                || self.notion.is_none() && self.among.is_none() && !has_other_voters
            {
                return Ok(answer);
            }
        }
        let finding = self.decide(&market, &matching)?;
        if let Some((output, witness)) = output.zip(finding.witness()) {
            output.write(|out| market.write_matching(witness, format, out))?;
        }
        announce(finding)
    }

    fn decide(&self, market: &Market, matching: &ElementSet) -> Result<Finding, Failure> {
        let budget = |unit| terminal::budget("searching:", unit, self.time_limit);
        let notion = match self.notion.unwrap_or(NotionName::Popular) {
            NotionName::Stable | NotionName::Lexicographic if self.among.is_some() => {
                let usage = "--among applies to the notions of popularity alone";
                return Err(Failure::Usage(usage.to_owned()));
            }
            _ if self.voters.are_left() => {
                return Ok(market.verify_for_left(matching, &mut budget("steps"))?);
            }
            NotionName::Stable => return Ok(market.verify_stable(matching)?),
            NotionName::Lexicographic => {
                return Ok(market.verify_lexicographic(matching, &mut budget("conflicts"))?);
            }
            NotionName::SuperPopular => Notion::SuperPopular,
            NotionName::Popular => Notion::Popular,
            NotionName::Defendable => Notion::Defendable,
            NotionName::WeaklyDefendable => Notion::WeaklyDefendable,
            NotionName::WeaklyPopular => Notion::WeaklyPopular,
        };
        let aims = self.aims.aims()?;
        let among = match self.among {
            None => market.usual_rivals(),
            Some(RivalsName::All) => Among::All,
            Some(RivalsName::Largest) => Among::Largest,
            Some(RivalsName::Minimums) => Among::Minimums,
            Some(RivalsName::Best) => Among::Best(aims),
        };
        Ok(market.verify_popular(matching, notion, among, &mut budget("steps"))?)
    }
}
