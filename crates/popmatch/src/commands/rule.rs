//! The options that choose a rule, and what is said of its answer.

use clap::ValueEnum;
use matching_market::{Certificate, Error, Market, Rule, Side};

use crate::outcome::Answer;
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
}

#[derive(Clone, Copy, Default, ValueEnum)]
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

#[derive(clap::Args)]
pub struct RuleArgs {
    /// Which matching to find
    #[arg(long, value_enum, default_value_t)]
    rule: RuleName,
    /// In place of a rule: K levels, for at least K/(K+1) of the largest size (1 is stable, 2 popular)
    #[arg(long, value_name = "K", conflicts_with = "rule", value_parser = clap::value_parser!(u32).range(1..))]
    levels: Option<u32>,
    /// The side that makes the offers, and does better for it
    #[arg(long, value_enum, default_value_t)]
    proposer: SideName,
}

impl RuleArgs {
    pub fn rule(&self) -> Rule {
        self.levels
            .map_or([Rule::Popular, Rule::Stable, Rule::Largest][self.rule as usize], Rule::Levels)
    }

    /// A checked answer under a rule, with the chosen side proposing.
    pub fn solve(&self, market: &Market, rule: Rule) -> Result<Certificate, Error> {
        market.solve_within(
            rule,
            self.proposer.into(),
            &mut terminal::budget("solving:", "offers", None),
        )
    }
}

pub fn heading(checked: &Certificate) -> String {
    format!("rule {}, {} side proposing, certificate checked", checked.rule(), checked.proposer())
}

/// Sums the answer up on standard error. Missed minimums make it a "no".
pub fn announce(market: &Market, checked: &Certificate) -> Answer {
    terminal::remark(format_args!("{}: {}", heading(checked), market.summary(checked.matching())));
    let shortfall = market.shortfall(checked.matching(), Some(checked));
    shortfall.iter().for_each(terminal::remark);
    if shortfall.is_some() { Answer::No } else { Answer::Yes }
}
