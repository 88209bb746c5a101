//! The options that choose a rule, and what is said of its answer.

use std::path::PathBuf;

use clap::ValueEnum;
use matching_market::{Aim, Aims, Certificate, Error, Market, Rule, Side};

use crate::outcome::{Answer, Failure};
use crate::source::Source;
use crate::terminal;

#[derive(Clone, Copy, Default, ValueEnum)]
enum RuleName {
    /// The largest matching that loses no head-to-head vote; it honours minimums
    #[default]
    Popular,
    /// No two agents would rather be together
    Stable,
    /// As many pairs as possible, and popular among such matchings
    Largest,
    /// The best for the aims of --aims, and popular among such matchings; it honours minimums
    Best,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum SideName {
    #[default]
    Left,
    Right,
}

impl From<SideName> for Side {
    fn from(name: SideName) -> Self {
        Self::BOTH[name as usize]
    }
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Voters {
    /// Every agent has a vote for each seat
    #[default]
    Both,
    /// Only the left side votes, by its lists as written; each of its agents has one seat
    Left,
}

#[derive(clap::Args)]
pub struct VoterArgs {
    /// Who votes
    #[arg(long, value_enum, default_value_t, value_name = "SIDE")]
    voters: Voters,
}

impl VoterArgs {
    pub fn are_left(&self) -> bool {
        self.voters == Voters::Left
    }

    /// The rule for these voters.
    pub fn rule(&self, rule: Rule) -> Result<Rule, Failure> {
        match rule {
            _ if !self.are_left() => Ok(rule),
            Rule::Popular => Ok(Rule::OneSided),
            _ => Err(Failure::Usage(format!(
                "--voters left goes with the rule 'popular', and not with '{rule}'"
            ))),
        }
    }
}

const AIMS: &str = "What the rule 'best' optimises after any minimums, most important first [default: size,ranks, \
or size,keep,ranks with --keep]

  size                   the most pairs
  ranks, right-ranks     the least sum of that side's ranks
  greedy                 the most first choices on the left, then second choices, and so on
  generous               the fewest pairs at the left side's worst rank, then at the next, and so on
  weights                the greatest total weight, or score
  even-left, even-right  the most even numbers of pairs on that side
  keep                   the most pairs of --keep";

#[derive(clap::Args)]
pub struct AimArgs {
    #[arg(
        long,
        value_name = "AIM,...",
        help = "For the rule 'best', in order: size, ranks, right-ranks, greedy, generous, weights, even-left, even-right, keep [default: size,ranks]",
        long_help = AIMS
    )]
    aims: Option<Aims>,
    /// For the rule 'best': an earlier matching, of which to keep the most pairs
    #[arg(long, value_name = "FILE")]
    pub keep: Option<PathBuf>,
}

impl AimArgs {
    pub fn aims(&self) -> Result<Aims, Failure> {
        let usage = |text: &str| Err(Failure::Usage(text.to_owned()));
        match (self.aims, &self.keep) {
            (None, None) => Ok(Aims::default()),
            (None, Some(_)) => {
                Ok(Aims::new([Aim::Size, Aim::Keep, Aim::Ranks(Side::Left)]).expect("they differ"))
            }
            (Some(aims), None) if aims.contains(Aim::Keep) => {
                usage("the aim 'keep' needs --keep FILE")
            }
            (Some(aims), Some(_)) if !aims.contains(Aim::Keep) => {
                usage("--keep needs 'keep' among the --aims")
            }
            (Some(aims), _) => Ok(aims),
        }
    }

    pub fn are_listed(&self) -> bool {
        self.aims.is_some()
    }

    /// Refuses these options in a run that has no aims. `needed` is the option that gives it some.
    pub fn require_none(&self, needed: &str) -> Result<(), Failure> {
        let given = if self.aims.is_some() { "--aims" } else { "--keep" };
        if self.aims.is_some() || self.keep.is_some() {
            return Err(Failure::Usage(format!("{given} needs {needed}")));
        }
        Ok(())
    }

    /// Reads the market, with the matching to keep.
    pub fn market(&self, source: &Source) -> Result<Market, Failure> {
        let mut market = source.market()?;
        if let Some(path) = &self.keep {
            let said = market.notes().len();
            market = market.keep(source.open(path)?)?;
            terminal::notes(&market.notes()[said..]);
        }
        if self.aims.is_some_and(|aims| aims.contains(Aim::Weights)) && !market.has_weights() {
            terminal::remark(
                "warning: the market has no weights or scores, so the aim 'weights' decides nothing",
            );
        }
        Ok(market)
    }
}

#[derive(clap::Args)]
pub struct RuleArgs {
    /// Which matching to find
    #[arg(long, value_enum, default_value_t)]
    rule: RuleName,
    #[command(flatten)]
    pub aims: AimArgs,
    /// In place of a rule: K levels, for at least K/(K+1) of the largest size (1 is stable, 2 popular)
    #[arg(long, value_name = "K", conflicts_with = "rule", value_parser = clap::value_parser!(u32).range(1..))]
    levels: Option<u32>,
    /// The side that makes the offers, and does better for it
    #[arg(long, value_enum, default_value_t)]
    proposer: SideName,
    /// After the rule, give free seats to those without a place, the emptiest places first
    #[arg(long)]
    fill: bool,
}

impl RuleArgs {
    /// The chosen rule. Aims are an error unless it is `best`.
    pub fn rule(&self) -> Result<Rule, Failure> {
        let rule = self.among_others()?;
        if !matches!(rule, Rule::Best(_)) {
            self.aims.require_none("--rule best")?;
        }
        Ok(rule)
    }

    /// The chosen rule, where `best` runs beside it anyway.
    pub fn among_others(&self) -> Result<Rule, Failure> {
        Ok(match (self.levels, self.rule) {
            (Some(count), _) => Rule::Levels(count),
            (None, RuleName::Popular) => Rule::Popular,
            (None, RuleName::Stable) => Rule::Stable,
            (None, RuleName::Largest) => Rule::Largest,
            (None, RuleName::Best) => Rule::Best(self.aims.aims()?),
        })
    }

    /// Fills the free seats beside an answer, if that was asked for.
    pub fn fill(&self, market: &mut Market, answer: &Certificate) -> Result<(), Error> {
        if self.fill { market.fill(answer.matching()) } else { Ok(()) }
    }

    /// A checked answer under a rule, with the chosen side proposing.
    pub fn solve(&self, market: &Market, rule: Rule) -> Result<Certificate, Error> {
        market.solve_within(
            rule,
            self.proposer.into(),
            &mut terminal::budget("solving:", "steps", None),
        )
    }
}

pub fn heading(checked: &Certificate) -> String {
    if checked.rule() == Rule::OneSided {
        return "rule popular, left side voting, certificate checked".to_owned();
    }
    format!("rule {}, {} side proposing, certificate checked", checked.rule(), checked.proposer())
}

/// Sums the answer up on standard error. Missed minimums make it a "no".
pub fn announce(market: &Market, checked: &Certificate) -> Answer {
    terminal::remark(format_args!("{}: {}", heading(checked), market.summary(checked.matching())));
    match checked.rule() {
        Rule::Best(aims) => terminal::remark(format_args!(
            "  aims:  {}",
            market.describe_aims(aims, checked.matching())
        )),
        _ if market.is_indifferent(Side::Right) && !market.core().keeps_ties() => terminal::remark(
            "note: the places have no preferences, yet under this rule the order that breaks their ties counts as one; \
             --rule best serves the applicants first",
        ),
        _ => {}
    }
    let shortfall = market.shortfall(checked.matching(), Some(checked));
    shortfall.iter().for_each(terminal::remark);
    if shortfall.is_some() { Answer::No } else { Answer::Yes }
}
