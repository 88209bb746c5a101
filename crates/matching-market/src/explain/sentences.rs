//! The reasons in words.

use std::fmt;

use super::{Barrier, Explanation, Limit, Missed, Reason};
use crate::words::{count, quoted, some};
use crate::{Aim, Element, Filled, Rule, Side};

/// What an organiser calls an agent of this side.
fn noun(side: Side) -> &'static str {
    ["applicant", "place"][side]
}

impl fmt::Display for Explanation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (market, side) = (self.context.market, self.side);
        let name = quoted(market.name(side, self.agent));
        if market.has_withdrawn(side, self.agent) {
            return write!(f, "{name} has withdrawn.");
        }
        let choice = |&pair: &Element| {
            let rank = market.listed_rank(pair, side).map(|rank| format!("choice {rank}"));
            let mark = market.core().fixed().contains(pair).then(|| "fixed beforehand".to_owned());
            format!(
                "{} ({})",
                quoted(market.option(pair, side)),
                Vec::from_iter(rank.into_iter().chain(mark)).join(", ")
            )
        };
        let got = Some(some(self.held.iter().map(choice))).filter(|got| !got.is_empty());
        let filled = some(self.filled().map(|pair| quoted(self.partner(pair))));
        let nothing = if filled.is_empty() { "nothing" } else { "nothing by the rule" };
        match (got, self.missed.is_empty()) {
            (None, true) if self.is_unanswered() => {
                write!(f, "{name} did not answer, and got {nothing}.")
            }
            (None, true) => write!(f, "{name} got {nothing}, and had listed nothing."),
            (Some(got), true) => write!(f, "{name} got {got}, and missed nothing better."),
            (got, false) => {
                write!(f, "{name} got {}, and missed:", got.as_deref().unwrap_or(nothing))
            }
        }?;
        self.missed.iter().try_for_each(|missed| {
            let standing =
                missed.standing().map(|rank| format!(", where {name} is ranked #{rank}"));
            let standing = standing.unwrap_or_default();
            write!(
                f,
                "\n  choice {}, {}{standing}:\n    {missed}.",
                missed.rank,
                quoted(missed.option)
            )
        })?;
        if filled.is_empty() {
            Ok(())
        } else {
            write!(f, "\n  filled in: {filled}\n    {HOW_FILLED}.")
        }
    }
}

pub(super) const HOW_FILLED: &str = "After the rule had run, those without a place were given free seats, in the emptiest places that allowed them";

impl Explanation<'_> {
    pub(super) fn is_unanswered(&self) -> bool {
        let silent = &self.context.market.written.round.silent;
        self.side == Side::Left && silent.binary_search(&(self.agent.index() as u32)).is_ok()
    }

    /// What the agent calls its partner in a filled pair.
    pub(super) fn partner<'p>(&'p self, pair: &'p Filled) -> &'p str {
        match self.side {
            Side::Left => pair.place(),
            Side::Right => self.context.market.name(Side::Left, pair.agent(Side::Left)),
        }
    }
}

impl fmt::Display for Missed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (side, proposer) = (self.side, self.context.certificate.proposer());
        let Some(pair) = self.pair else {
            return match self.reason {
                Reason::Forbidden => f.write_str("This pair is forbidden"),
                Reason::Withdrawn => f.write_str("One of the two has withdrawn"),
                _ => write!(f, "{} did not list this {}", quoted(self.option), noun(side)),
            };
        };
        let sentence = match &self.reason {
            Reason::Outranked(barrier) => self.filled(pair, side.other(), barrier),
            Reason::OwnLimit(barrier) => self.filled(pair, side, barrier),
            &Reason::LastResort(seated) => {
                let rounds = self.context.certificate.level(seated).filter(|&level| level > 1);
                let rounds = rounds.map_or(String::new(), |rounds| format!(", in {rounds} rounds"));
                let who = ["who", "which"][proposer];
                let market = self.context.market;
                let agent = market.core().side(proposer).agent(market.agent(seated, proposer));
                // An agent with several seats may well have filled the others.
                let plight = if agent.plain_capacity() == Some(1) {
                    "had been turned down everywhere else"
                } else {
                    "had a seat to fill and had been turned down everywhere else for it"
                };
                format!(
                    "{}, {who} {plight}{rounds}",
                    self.passed_over(pair, proposer.other(), seated)
                )
            }
            &Reason::Minimum(needy, seated) => {
                let market = self.context.market;
                let minimum = market.core().minimum(needy, market.agent(seated, needy));
                let who = ["who", "which"][needy];
                format!(
                    "{}, {who} needs it towards a minimum of {minimum}",
                    self.passed_over(pair, needy.other(), seated)
                )
            }
            &Reason::Costs(aim) => self.costs(aim),
            Reason::EquallyGood => "An allocation with this pair can be as good on every aim, but none of those wins a vote against this one".to_owned(),
            Reason::NotListed | Reason::Forbidden | Reason::Withdrawn => String::new(),
        };
        f.write_str(&sentence)
    }
}

impl Missed<'_> {
    /// What the `owner` side calls one of its pairs, unless that is another agent's secret.
    pub(super) fn disclose(&self, pair: Element, owner: Side) -> Option<&str> {
        (!self.context.anonymous || owner == self.side)
            .then(|| self.context.market.option(pair, owner))
    }

    fn owner(&self, pair: Element, side: Side) -> String {
        quoted(self.context.market.name(side, self.context.market.agent(pair, side)))
    }

    /// `#4, "Dev"`: the rank that the owner gives a pair, and with whom it is.
    fn ranked(&self, pair: Element, owner: Side) -> String {
        let name = self.disclose(pair, owner).map(|name| format!(", {}", quoted(name)));
        format!("#{}{}", self.context.market.rank(pair, owner), name.unwrap_or_default())
    }

    fn is_tie(&self, pairs: [Element; 2], owner: Side) -> bool {
        self.context.market.rank(pairs[0], owner) == self.context.market.rank(pairs[1], owner)
    }

    fn costs(&self, aim: Aim) -> String {
        let loss = match aim {
            Aim::Minimums => "misses the minimums by more".to_owned(),
            Aim::Size => "has fewer pairs".to_owned(),
            Aim::Ranks(side) => format!("has a worse sum of the {}s' ranks", noun(side)),
            Aim::Greedy => "gives fewer applicants one of their top choices".to_owned(),
            Aim::Generous => "gives more applicants one of their low choices".to_owned(),
            Aim::Weights => "has a lower total weight".to_owned(),
            Aim::Even(side) => format!("loads the {}s less evenly", noun(side)),
            Aim::Keep => "keeps fewer of the earlier pairs".to_owned(),
            _ => "does worse".to_owned(),
        };
        let mut earlier = Vec::new();
        if let Rule::Best(aims) = self.context.certificate.rule() {
            let aims = aims.in_market(self.context.market.core());
            earlier
                .extend(aims.take_while(|&other| other != aim).map(|other| format!("'{other}'")));
        }
        let condition = if earlier.is_empty() {
            String::new()
        } else {
            format!(" that does as well on {}", earlier.join(" and "))
        };
        format!("It would cost the aim '{aim}': every allocation with this pair{condition} {loss}")
    }

    fn passed_over(&self, pair: Element, owner: Side, seated: Element) -> String {
        let how =
            if self.is_tie([pair, seated], owner) { "an equally ranked" } else { "a lower-ranked" };
        let verb = ["was sent to", "gave the seat to"][owner];
        format!(
            "{} {verb} {how} {} ({})",
            self.owner(pair, owner),
            noun(owner.other()),
            self.ranked(seated, owner)
        )
    }

    fn filled(&self, pair: Element, side: Side, barrier: &Barrier) -> String {
        let (owner, names) =
            (self.owner(pair, side), some(barrier.names().iter().map(|name| quoted(name))));
        if barrier.pairs().is_empty() && barrier.fixed() == 0 {
            return match barrier.limit() {
                Limit::Capacity => format!("{owner} has a capacity of 0"),
                Limit::Class => format!("{owner} has a quota of 0 for {names}"),
                Limit::Slots => format!("{owner} has no slot with a seat for this pair"),
                Limit::Cycle => format!("At {owner}, this pair's edge is a cycle by itself"),
                Limit::Vectors => format!("At {owner}, this pair's vector is zero"),
                Limit::Bases => format!("No set that {owner} allows holds this pair"),
            };
        }
        let limit = match barrier.limit() {
            Limit::Capacity => format!("{owner} {}", ["already has", "is full, with"][side]),
            Limit::Class => format!("The quota of {owner} for {names} is full, with"),
            Limit::Slots if barrier.names().len() == 1 => {
                format!("The slot {names} of {owner} is full, with")
            }
            Limit::Slots => format!("The slots {names} of {owner} are full, with"),
            Limit::Cycle => format!("At {owner} it would close a cycle with"),
            Limit::Vectors => format!("At {owner} its vector depends on those of"),
            Limit::Bases => format!("No set that {owner} allows holds it together with"),
        };
        let fixed = format!("{} fixed beforehand", count(barrier.fixed(), "pair"));
        let Some(cut_off) = barrier.cut_off() else { return format!("{limit} {fixed}") };
        let limit = if barrier.fixed() > 0 { format!("{limit} {fixed} and") } else { limit };
        let mut rivals = count(barrier.pairs().len(), noun(side.other()));
        if matches!(barrier.limit(), Limit::Cycle | Limit::Vectors | Limit::Bases)
            && self.disclose(cut_off, side).is_some()
        {
            rivals += &format!(
                " ({})",
                some(
                    barrier
                        .pairs()
                        .iter()
                        .filter_map(|&rival| self.disclose(rival, side))
                        .map(quoted)
                )
            );
        }
        let how = match self.is_tie([pair, cut_off], side) {
            true if self.context.market.core().keeps_ties() => "ranked at least as high",
            true => "ranked higher, or equal and ahead in the tie-break",
            false => "ranked higher",
        };
        format!("{limit} {rivals} {how} (cut-off: {})", self.ranked(cut_off, side))
    }
}
