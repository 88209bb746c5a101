//! What is said about the choice of a rule: why it was taken, and when the user has to choose.

use super::defaults::Grounds;
use super::request::settings_of;
use crate::base::{Remedy, count, message};
use crate::market::Matching;
use crate::{
    Allocation, Budget, Error, ErrorKind, Key, Market, Note, Request, Rule, Setting, Side,
};

impl Allocation {
    /// The settings that give this allocation again from the same market, whatever the defaults are:
    /// its rule, aims, proposer, filling, ties and lottery.
    pub fn settings(&self) -> Vec<Setting> {
        let mut settings = settings_of(self.certificate().rule());
        settings.push(Key::Proposer.to(self.certificate().proposer()));
        settings.extend(self.fills.then(|| Key::Fill.into()));
        settings.extend(self.market().tie_settings());
        settings
    }

    /// One line on the rule: why it is the default for this round, if no rule was named, and under
    /// `stable` how many more applicants `popular` would place. That takes another solve.
    ///
    /// # Errors
    /// If an oracle turns out to break the axioms.
    pub fn rationale(&self, budget: &mut Budget) -> Result<Option<Note>, Error> {
        let rule = self.certificate().rule();
        let gain = match rule {
            Rule::Stable => self.more_placed_under_popular(budget)?,
            _ => None,
        };
        let why = match (self.grounds, gain) {
            (Some(grounds), _) => format!("the rule is {rule}, because {}", grounds.reason()),
            (None, Some(1..)) => format!("the rule is {rule}, as asked"),
            (None, _) => return Ok(None),
        };
        let before = if self.filled().is_empty() { "" } else { " before filling" };
        Ok(Some(Note::info(match gain {
            Some(0) => message![why, "; `rule=popular` would place no more", before],
            Some(more) => {
                message![why, "; `rule=popular` would place ", format!("{more} more"), before]
            }
            None => why.into(),
        })))
    }

    /// `None` if the budget ends first.
    fn more_placed_under_popular(&self, budget: &mut Budget) -> Result<Option<usize>, Error> {
        let Matching { market, pairs, .. } = &self.matching;
        let placed = market.placed(pairs);
        let has_a_choice = |&agent: &_| market.partners(Side::Left, agent).len() > 0;
        if placed == market.agents(Side::Left).filter(has_a_choice).count() {
            return Ok(Some(0));
        }
        match market.solve_within(Rule::Popular, self.certificate().proposer(), budget) {
            Ok(popular) => Ok(Some(market.placed(popular.matching()).saturating_sub(placed))),
            Err(error) if error.kind() == ErrorKind::Stopped => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// Whether `stable` is only the default, and misses a minimum. No rule then honours both the
    /// order of priority and the minimums, so the user must choose.
    pub(super) fn needs_a_choice(&self) -> bool {
        self.grounds == Some(Grounds::CommonOrder) && self.shortfall().is_some()
    }

    /// The stop that offers each rule with what it gives.
    pub(super) fn choice_of_rules(
        &self,
        request: &Request,
        budget: &mut Budget,
    ) -> Result<Error, Error> {
        let mut stop = Error::ambiguous(
            "with one order of priority the default rule is stable, and here it misses a minimum",
        )
        .advise("choose a rule");
        let offers = [
            ("if priority is a right, even where a minimum is missed", Rule::Stable),
            ("if the minimums come first, and both sides count alike", Rule::Popular),
            ("if the minimums come first, and then the applicants' choices", Rule::Best(self.aims)),
        ];
        for (case, rule) in offers {
            let gives = match rule {
                Rule::Stable => self.outline(),
                _ => self
                    .market()
                    .allocate_within(&request.clone().with_rule(rule), budget)?
                    .outline(),
            };
            stop =
                stop.with_remedy(Remedy::by_setting(case, Key::Rule.to(rule)).with_preview(gives));
        }
        Ok(stop)
    }

    fn outline(&self) -> String {
        let applicants = self.summary().side(Side::Left);
        let minimums = match self.shortfall() {
            Some(shortfall) => format!("misses the minimums by {}", shortfall.total()),
            None => "meets the minimums".to_owned(),
        };
        format!(
            "places {} of {}, with {}, and {minimums}",
            applicants.placed(),
            applicants.placed() + applicants.unplaced(),
            count(applicants.first_choices(), "first choice"),
        )
    }
}

impl Market {
    /// Whether allocating would stop, and ask the user to choose a rule. It may take a solve.
    pub(crate) fn needs_a_choice_of_rule(&self, request: &Request) -> Result<bool, Error> {
        if request.grounds(self)? != Some(Grounds::CommonOrder) || !self.core.has_minimums() {
            return Ok(false);
        }
        Ok(self.allocate_by_default(request, &mut Budget::unlimited())?.needs_a_choice())
    }
}
