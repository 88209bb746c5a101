use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;
use matching_market::popular::matroid_core::min_max_witness;
use matching_market::popular::verify::{self, Notion, Rivals, Verdict};
use matching_market::popular::{self, kernel, one_sided};
use matching_market::{Aim, Certificate, ElementSet, ErrorKind, Market, Rule, Side, lexpop};

use super::rule::{AimArgs, VoterArgs};
use crate::outcome::{Answer, Failure, Outcome};
use crate::source::SourceArgs;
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
    source: SourceArgs,
}

/// An answer in words, with the matching that shows a "no".
struct Finding {
    answer: Answer,
    text: String,
    witness: Option<ElementSet>,
}

impl Finding {
    fn yes(text: String) -> Self {
        Self { answer: Answer::Yes, text, witness: None }
    }

    fn no(text: String, witness: Option<ElementSet>) -> Self {
        Self { answer: Answer::No, text, witness }
    }

    fn undecided() -> Self {
        Self {
            answer: Answer::Undecided,
            text: "the time limit ended the search".to_owned(),
            witness: None,
        }
    }

    fn print(&self) -> Outcome {
        let word = match self.answer {
            Answer::Yes => "yes",
            Answer::No => "no",
            Answer::Undecided => "undecided",
        };
        print(format_args!("{word}: {}", self.text))?;
        Ok(self.answer)
    }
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
                return Finding::no(format!("this is not a matching of the market: {error}"), None)
                    .print();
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
            let answer = certified(&market, &matching, &certificate).print()?;
            let has_other_voters = self.voters.are_left() && certificate.rule() != Rule::OneSided;
            if answer == Answer::No
                || self.notion.is_none() && self.among.is_none() && !has_other_voters
            {
                return Ok(answer);
            }
        }
        let notions = [
            Notion::SuperPopular,
            Notion::Popular,
            Notion::Defendable,
            Notion::WeaklyDefendable,
            Notion::WeaklyPopular,
        ];
        let finding = match self.notion.unwrap_or(NotionName::Popular) {
            NotionName::Stable | NotionName::Lexicographic if self.among.is_some() => {
                return Err(Failure::Usage(
                    "--among applies to the notions of popularity alone".to_owned(),
                ));
            }
            _ if self.voters.are_left() => self.for_the_left(&market, &matching)?,
            NotionName::Stable => stable(&market, &matching)?,
            NotionName::Lexicographic => self.lexicographic(&market, &matching)?,
            name => self.popular(&market, &matching, notions[name as usize])?,
        };
        if let Some((output, witness)) = output.zip(finding.witness.as_ref()) {
            output.write(|out| market.write_matching(witness, format, out))?;
        }
        finding.print()
    }

    fn lexicographic(&self, market: &Market, matching: &ElementSet) -> Result<Finding, Failure> {
        let instance = market.lex_instance()?;
        let verdict = lexpop::verify(
            &instance,
            matching,
            &mut terminal::budget("searching:", "conflicts", self.time_limit),
        )?;
        Ok(match verdict {
            lexpop::Verdict::Popular => Finding::yes("the matching is lexicographically popular among all matchings: an exact search ruled out every rival".to_owned()),
            lexpop::Verdict::Undecided => Finding::undecided(),
            lexpop::Verdict::Dominated(rival) => {
                let votes = instance.votes(rival.matching(), matching).into_iter().map(|(voter, vote)| match voter {
                    lexpop::Voter::Left(agent) => (Side::Left, agent, vote),
                    lexpop::Voter::Right(agent) => (Side::Right, agent, vote),
                });
                let (margin, change) = (rival.margin(), market.describe_change(matching, rival.matching(), votes));
                let text = format!("the matching is not lexicographically popular among all matchings: the best rival wins by {margin}\n{change}");
                Finding::no(text, Some(rival.matching().clone()))
            }
        })
    }

    fn for_the_left(&self, market: &Market, matching: &ElementSet) -> Result<Finding, Failure> {
        const AMONG: &str = "popular when only the left side votes";
        let budget = &mut terminal::budget("searching:", "steps", self.time_limit);
        Ok(
            match one_sided::decide(market.core(), matching, budget)
                .map_err(|error| market.in_names(error))?
            {
                Verdict::Holds(reason) => {
                    Finding::yes(format!("the matching is {AMONG}: {reason}"))
                }
                Verdict::Fails(rival) => {
                    let votes =
                        rival.votes(Side::Left).map(|(agent, votes)| (Side::Left, agent, votes));
                    let (margin, change) =
                        (rival.margin(), market.describe_change(matching, rival.matching(), votes));
                    let text = format!(
                        "the matching is not {AMONG}: the best rival wins by {margin}\n{change}"
                    );
                    Finding::no(text, Some(rival.matching().clone()))
                }
                Verdict::Ineligible(_) | Verdict::Undecided => Finding::undecided(),
            },
        )
    }

    fn popular(
        &self,
        market: &Market,
        matching: &ElementSet,
        notion: Notion,
    ) -> Result<Finding, Failure> {
        let core = market.core();
        let usual = if core.has_minimums() { RivalsName::Minimums } else { RivalsName::All };
        let (rivals, aims) = (self.among.unwrap_or(usual), self.aims.aims()?);
        let verdict = {
            let budget = &mut terminal::budget("searching:", "steps", self.time_limit);
            let mut plain = |rivals| verify::decide_among(core, matching, notion, rivals, budget);
            match rivals {
                RivalsName::All => plain(Rivals::All),
                RivalsName::Largest => plain(Rivals::Largest),
                RivalsName::Minimums => plain(Rivals::LeastShortfall),
                RivalsName::Best => verify::decide_among_best(core, matching, notion, aims, budget),
            }
        }?;
        let among = match rivals {
            RivalsName::All => "all matchings",
            RivalsName::Largest => "the largest matchings",
            RivalsName::Best => "the best matchings",
            RivalsName::Minimums => "the matchings that miss the minimums by the least total",
        };
        Ok(match verdict {
            Verdict::Holds(reason) => {
                Finding::yes(format!("the matching is {notion} among {among}: {reason}"))
            }
            Verdict::Undecided => Finding::undecided(),
            Verdict::Ineligible(better) => {
                let why = ineligible(market, rivals, aims, matching, &better);
                Finding::no(format!("the matching is not among {among}: {why}"), Some(better))
            }
            Verdict::Fails(rival) => {
                let votes = Side::BOTH.into_iter().flat_map(|side| {
                    rival.votes(side).map(move |(agent, votes)| (side, agent, votes))
                });
                let (margin, change) =
                    (rival.margin(), market.describe_change(matching, rival.matching(), votes));
                let mut text = format!(
                    "the matching is not {notion} among {among}: a rival wins by {margin}\n{change}"
                );
                let is_largest = || {
                    min_max_witness(core.side(Side::Left), core.side(Side::Right), matching)
                        .is_ok_and(|witness| witness.is_some())
                };
                if rivals == RivalsName::All
                    && rival.matching().len() < matching.len()
                    && is_largest()
                {
                    text += "\nthe rival has fewer pairs, and no matching has more than this one; to check --rule largest or --rule best, pass --among largest or --among best";
                }
                if notion == Notion::Popular && core.keeps_ties() {
                    text += "\nties abstain here; what solve --ties keep promises is --notion weakly-popular";
                }
                Finding::no(text, Some(rival.matching().clone()))
            }
        })
    }
}

/// What the better matching has that this one lacks.
fn ineligible(
    market: &Market,
    rivals: RivalsName,
    aims: matching_market::Aims,
    matching: &ElementSet,
    better: &ElementSet,
) -> String {
    if rivals == RivalsName::Best
        && let Some(difference) = aims.difference(market.core(), matching, better)
    {
        return market.describe_improvement(&difference);
    }
    let (what, aim) = if rivals == RivalsName::Largest {
        ("size", Aim::Size)
    } else {
        ("shortfall", Aim::Minimums)
    };
    let [own, best] = [matching, better].map(|set| aim.value(market.core(), set));
    format!("its {what} is {own}, and {best} is possible")
}

fn certified(market: &Market, matching: &ElementSet, certificate: &Certificate) -> Finding {
    if certificate.matching() != matching {
        return Finding::no("the certificate is for another matching".to_owned(), None);
    }
    let claim = match certificate.rule() {
        Rule::Stable => "stable, and so popular among all matchings".to_owned(),
        Rule::Popular if market.core().has_minimums() => {
            "a largest popular one among those that miss the minimums by the least total".to_owned()
        }
        Rule::Popular => {
            "popular among all matchings, and that no popular one is larger".to_owned()
        }
        Rule::Levels(count) => format!(
            "stable with {count} levels, so it has at least {count}/{} of the largest size",
            u64::from(count) + 1
        ),
        Rule::Best(aims) => format!(
            "optimal for its aims ({}), and a largest popular one among those that are",
            market.describe_aims(aims, matching)
        ),
        Rule::OneSided => {
            "popular when only the left side votes, and that no such one is larger".to_owned()
        }
        _ => "as large as possible, and popular among the largest matchings".to_owned(),
    };
    let lists = match certificate.rule() != Rule::OneSided && market.core().keeps_ties() {
        true => ", for the lists with each tie broken in its favour",
        false => "",
    };
    match market.check_certificate(certificate) {
        Ok(()) => {
            Finding::yes(format!("the certificate proves that the matching is {claim}{lists}"))
        }
        Err(error) => Finding::no(error.to_string(), None),
    }
}

fn stable(market: &Market, matching: &ElementSet) -> Result<Finding, Failure> {
    let blocking = kernel::blocking(market.core(), matching).map_err(popular::Error::from)?;
    let Some(first) = blocking.iter().next() else {
        return Ok(Finding::yes("the matching is stable: no pair blocks it".to_owned()));
    };
    let mut text = format!("the matching is not stable; blocking pairs: {}", blocking.len());
    blocking.iter().take(10).for_each(|pair| text += &format!("\n  {}", market.describe(pair)));
    if blocking.len() > 10 {
        text += &format!("\n  and {} more", blocking.len() - 10);
    }
    let core = market.core().contracted();
    let [left, right] =
        Side::BOTH.map(|side| core.side(side).optimal_base_of(&matching.with(first)));
    Ok(Finding::no(text, Some(left.intersection(&right))))
}
