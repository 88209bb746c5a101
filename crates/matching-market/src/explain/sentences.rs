//! The reasons in words.

use std::collections::HashSet;
use std::fmt;

use market_files::phrases::{count, quoted, some};
use market_letters::{Holdback, Language, Loss, Wording};
use market_model::written::agent_noun;

use super::barrier::{Barrier, Limit};
use super::{Explanation, Missed, Reason};
use crate::PlacedBy;
use crate::matching::placement::placed_by;
use crate::{Aim, Element, ElementSet, Filled, Label, Side};

impl fmt::Display for Explanation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (market, side) = (self.context.market, self.side);
        let name = quoted(self.name());
        if market.has_withdrawn(side, self.agent)
            || self.project.is_some_and(|it| it.has_withdrawn())
        {
            return write!(f, "{name} has withdrawn.");
        }
        let choice = |&pair: &Element| {
            let rank = if side == Side::Left {
                market.choice(pair)
            } else {
                market.listed_rank(pair, side)
            };
            let mark = match placed_by(market, pair, Some(self.context.timetable)) {
                Some(PlacedBy::Fixed) => Some("fixed beforehand"),
                Some(PlacedBy::WaitingList) => Some("from the waiting list"),
                Some(_) => Some("filled in"),
                None => None,
            };
            let unranked = match self.is_unanswered() {
                true => Some("did not answer"),
                false => mark.is_none().then_some("not chosen"),
            };
            let rank = rank.map(|rank| format!("choice {rank}")).or(unranked.map(str::to_owned));
            let period = self.context.period_of(pair).map(str::to_owned);
            format!(
                "{} ({})",
                quoted(market.option(pair, side)),
                Vec::from_iter(rank.into_iter().chain(period).chain(mark.map(str::to_owned)))
                    .join(", ")
            )
        };
        let got = Some(some(self.held.iter().map(choice))).filter(|got| !got.is_empty());
        let filled_choice = |pair: &Filled| {
            let rank = pair.ranks[side].map(|rank| format!(" (choice {rank})"));
            quoted(self.context.partner(pair, side))
                + &market.during(pair.period)
                + &rank.unwrap_or_default()
        };
        let filled = some(self.filled().map(filled_choice));
        let shared = self.students_of_others();
        let nothing = match () {
            _ if shared > 0 => "nothing as first supervisor",
            _ if filled.is_empty() => "nothing",
            _ => "nothing by the rule",
        };
        match (got, self.missed.is_empty()) {
            (None, true) if self.is_unanswered() => {
                write!(f, "{name} did not answer, and got {nothing}.")
            }
            (None, true) if shared > 0 || market.entries(side, self.agent).next().is_some() => {
                write!(f, "{name} got {nothing}.")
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
        if shared > 0 {
            write!(f, "\n  as a further supervisor: {}.", count(shared, "student"))?;
        }
        match (self.filled().next(), self.why_not_filled()) {
            (Some(pair), _) => write!(f, "\n  filled in: {filled}\n    {}.", self.how_filled(pair)),
            (None, Some(why)) => write!(f, "\n  not filled in:\n    {why}."),
            (None, None) => Ok(()),
        }
    }
}

impl Explanation<'_> {
    /// How many students a supervisor has in projects whose first supervisor is someone else.
    fn students_of_others(&self) -> usize {
        if self.project.is_some() {
            return 0;
        }
        let in_all = self.context.allocation.matching.held(self.side, self.agent);
        in_all - self.held.len() - self.filled().count()
    }

    pub(super) fn is_unanswered(&self) -> bool {
        self.side == Side::Left && self.context.market.is_unanswered(self.agent)
    }

    pub(super) fn how_filled(&self, pair: &Filled) -> &'static str {
        let earlier = self.context.market.earlier_seats(pair.agent(Side::Left));
        if self.side == Side::Left && earlier.iter().any(|seat| seat.place == pair.id) {
            return "After the rule had run, this seat was free, and was given again as in the earlier allocation";
        }
        "After the rule had run, those without a place were given free seats: first where a minimum was unmet, and then in the emptiest places that allowed them"
    }

    /// For an applicant whom filling left out too.
    pub(crate) fn why_not_filled(&self) -> Option<String> {
        let super::Context { market, filling, .. } = self.context;
        if !filling.had_a_chance(self.agent).filter(|_| self.side == Side::Left)? {
            if market.constraints.friends.contains_key(&self.agent) {
                return Some(
                    "No place with free seats could take this applicant's whole group".to_owned(),
                );
            }
            return Some("No free seat was open to this applicant".to_owned());
        }
        let mut order = Vec::new();
        let is_needy = |agent| market.core().minimum(Side::Left, agent) > 0;
        if !is_needy(self.agent)
            && market.core().has_minimums()
            && filling.pairs.iter().any(|pair| is_needy(pair.agent(Side::Left)))
        {
            order.push("to those with a minimum");
        }
        order.extend(market.earlier.is_some().then_some("to those who had them before"));
        order.push("by the places' order");
        order.extend(self.is_unanswered().then_some("to those who answered"));
        order.push(market.tie_rule.settled());
        Some(format!(
            "The free seats that were open to this applicant went to others. Filling places as many as it can, and gives seats {}",
            order.join(", then ")
        ))
    }
}

impl fmt::Display for Missed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (side, proposer) = (self.side, self.context.proposer());
        let Some(pair) = self.pair else {
            return match self.reason {
                Reason::Forbidden => f.write_str("This pair is forbidden"),
                Reason::Withdrawn => f.write_str("One of the two has withdrawn"),
                _ => write!(f, "{} did not list this {}", quoted(self.option), agent_noun(side)),
            };
        };
        let sentence = match &self.reason {
            Reason::Outranked(barrier) => self.filled(pair, side.other(), barrier),
            Reason::OwnLimit(barrier) => self.filled(pair, side, barrier),
            &Reason::LastResort(seated) => {
                let rounds = self
                    .context
                    .certificate
                    .and_then(|it| it.level(seated))
                    .filter(|&level| level > 1);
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
            &Reason::Costs(aim) => self.costs(pair, aim),
            Reason::EquallyGood => self.equally_good(),
            Reason::Contested(barrier) => self.contested(pair, barrier),
            Reason::Reserved(owner, barrier) => self.reserved(pair, *owner, barrier),
            Reason::Overruled => format!(
                "By rank or for a reserve, {} could have had a seat at {}. This rule puts first those who have been turned down everywhere else{}",
                self.owner(pair, Side::Left),
                self.owner(pair, Side::Right),
                if self.context.market.core().has_minimums() { ", and the minimums" } else { "" }
            ),
            Reason::Traded => format!(
                "The seats of {} went to applicants who came first there, or were passed on by them in an exchange",
                self.owner(pair, Side::Right)
            ),
            Reason::Content => format!(
                "Only the applicants vote, and {} has a place that they like at least as well",
                self.owner(pair, Side::Left)
            ),
            Reason::Closed | Reason::Together | Reason::Apart | Reason::Planned => {
                self.by_a_side_constraint(pair)
            }
            Reason::Remembered(reason) => reason.text.clone(),
            Reason::GivenEarlier
            | Reason::HeldBack(_)
            | Reason::GivenUp
            | Reason::NoGain
            | Reason::NotListed => self.in_a_later_round(pair),
            Reason::Forbidden | Reason::Withdrawn => String::new(),
        };
        f.write_str(&sentence)
    }
}

impl Missed<'_> {
    /// What the `owner` side calls one of its pairs, unless that is another agent's secret.
    pub(super) fn disclose(&self, pair: Element, owner: Side) -> Option<&str> {
        self.may_expose(owner).then(|| self.context.market.option(pair, owner))
    }

    /// Whether the holders of the `owner` side's seats may be told of.
    fn may_expose(&self, owner: Side) -> bool {
        !self.context.anonymous || owner == self.side
    }

    /// The rank that the owner gives the last of so many holders. That of a single one is its secret.
    pub(super) fn disclose_rank(
        &self,
        pair: Element,
        owner: Side,
        holders: usize,
    ) -> Option<usize> {
        self.context
            .market
            .listed_rank(pair, owner)
            .filter(|_| holders > 1 || self.may_expose(owner))
    }

    /// The labels of a limit, unless they would tell the value of a column that its holders share.
    pub(super) fn disclose_labels<'b>(&self, barrier: &'b Barrier, owner: Side) -> &'b [Label] {
        let is_held = !barrier.pairs().is_empty() || barrier.fixed() > 0;
        let is_a_quota = matches!(barrier.labels(), [Label::Quota { .. }]);
        if is_a_quota && is_held && !self.may_expose(owner) { &[] } else { barrier.labels() }
    }

    fn owner(&self, pair: Element, side: Side) -> String {
        quoted(self.context.market.name(side, self.context.market.agent(pair, side)))
    }

    /// `#4, "Dev"`: the rank that the owner gives the last of so many holders, and who that is.
    fn ranked(&self, pair: Element, owner: Side, holders: usize) -> Option<String> {
        let name = self.disclose(pair, owner).map(|name| format!(", {}", quoted(name)));
        Some(format!("#{}{}", self.disclose_rank(pair, owner, holders)?, name.unwrap_or_default()))
    }

    fn is_tie(&self, pairs: [Element; 2], owner: Side) -> bool {
        self.context.market.rank(pairs[0], owner) == self.context.market.rank(pairs[1], owner)
    }

    fn costs(&self, pair: Element, aim: Aim) -> String {
        let [who, place] = Side::BOTH.map(|side| quoted(self.context.market.label(pair, side)));
        let in_words = |loss| match loss {
            Loss::MoreThanYouGain => format!(
                "others would have had to move further down their lists than {who} would move up"
            ),
            _ => Wording::built_in(Language::English)
                .loss(loss)
                .expect("a test reads the built-in wording"),
        };
        let losses = Vec::from_iter(self.losses(pair, aim).into_iter().map(in_words)).join(", or ");
        let start =
            if self.context.planned.is_some() { "Within the plan for the round, to" } else { "To" };
        format!("{start} give {who} a seat at {place}, {losses}")
    }

    fn in_a_later_round(&self, pair: Element) -> String {
        let [who, place] = Side::BOTH.map(|side| quoted(self.context.market.label(pair, side)));
        match self.reason {
            Reason::HeldBack(Holdback::Quota) => {
                let or_a_reserve =
                    if self.context.market.reserves().is_some() { " or a reserve" } else { "" };
                format!("A quota{or_a_reserve} of {place} holds {who} back for now")
            }
            Reason::HeldBack(Holdback::Minimum) => {
                format!(
                    "The place that {who} would leave for {place} needs them towards its minimum"
                )
            }
            Reason::HeldBack(Holdback::Group) => format!(
                "{who} stays together with others, and they cannot all move to {place} for now"
            ),
            Reason::HeldBack(_) => format!("{place} has someone from whom {who} is kept apart"),
            Reason::GivenUp => format!(
                "{who} had a seat at {place}, and gave it up for one that they like at least as well"
            ),
            Reason::NoGain if self.context.market.reserves_on(Side::Left).is_some() => {
                format!(
                    "{who} could go to {place} only in place of a seat that is fixed or reserved, or that they like at least as well"
                )
            }
            Reason::NoGain => format!(
                "{who} could go to {place} only in place of a seat that is fixed, or that they like at least as well"
            ),
            Reason::NotListed => format!("{place} did not list this applicant"),
            _ => format!("The seats of {place} went to others, in an earlier round or since"),
        }
    }

    /// It says the same whoever holds the reserved seats, and gives the cut-off of the others.
    fn reserved(&self, pair: Element, owner: Side, barrier: &Barrier) -> String {
        let is_spare = |&&held: &&Element| {
            self.context.certificate.is_some_and(|it| !it.reserved().contains(held))
        };
        let spare = Vec::from_iter(barrier.pairs().iter().filter(is_spare));
        let last = spare.last().and_then(|&&last| self.ranked(last, owner, spare.len()));
        format!(
            "{} {} ranked at least as high or in reserved seats{}",
            self.limit(pair, owner, barrier),
            self.holders(owner, barrier),
            last.map(|last| format!(" (cut-off outside those: {last})")).unwrap_or_default()
        )
    }

    fn equally_good(&self) -> String {
        let market = self.context.market;
        let choice = match market.ties() {
            _ if market.core().keeps_ties() && !market.needs_plan() => {
                "and the choice between those went by the rankings and then by lottery".to_owned()
            }
            _ if market.needs_plan() => {
                "and the choice between those went by the plan and then by the rankings".to_owned()
            }
            None => "but none of those wins a vote against this one".to_owned(),
            Some(ties) => {
                format!(
                    "but none of those wins a vote against this one once ties are broken {}",
                    ties.settled()
                )
            }
        };
        format!("An allocation with this pair can be just as good overall, {choice}")
    }

    fn contested(&self, pair: Element, barrier: &Barrier) -> String {
        let market = self.context.market;
        let (limit, holders) =
            (self.limit(pair, Side::Right, barrier), self.holders(Side::Right, barrier));
        let mut sentence = format!(
            "{limit} {holders} with no better option, and no allocation with this pair wins the applicants' vote"
        );
        // Only one for whom it is as good as anything possible could have had such a seat.
        let (agent, rank) = (market.agent(pair, Side::Left), market.rank(pair, Side::Left));
        let mut better = market
            .partners(Side::Left, agent)
            .take_while(|it| market.rank(it.0, Side::Left) < rank);
        let is_impossible = |other: Element| {
            let (place, position) = market.core().side(Side::Right).locate(other);
            let place = market.core().side(Side::Right).agent(place);
            let promised = ElementSet::from_iter(place.share(market.core().fixed()));
            !place.matroid().is_independent(&promised.with(Element::new(position)))
        };
        if better.all(|(other, _)| is_impossible(other)) {
            sentence += ". Among those who want it most, the choice was made for the most pairs, then by the places' rankings";
            if let Some(ties) = market.ties() {
                sentence += &format!(", and then {}", ties.settled());
            }
        }
        sentence
    }

    fn passed_over(&self, pair: Element, owner: Side, seated: Element) -> String {
        let how =
            if self.is_tie([pair, seated], owner) { "an equally ranked" } else { "a lower-ranked" };
        let verb = ["was sent to", "gave the seat to"][owner];
        let who = self.ranked(seated, owner, 1).map(|who| format!(" ({who})")).unwrap_or_default();
        format!("{} {verb} {how} {}{who}", self.owner(pair, owner), agent_noun(owner.other()))
    }

    /// Which limit is full, and with how many fixed pairs. The other holders follow.
    fn limit(&self, pair: Element, side: Side, barrier: &Barrier) -> String {
        let (owner, names) = (self.owner(pair, side), names_of(barrier));
        let limit = match barrier.limit() {
            Limit::Capacity => format!("{owner} {}", ["already has", "is full, with"][side]),
            Limit::Class if self.disclose_labels(barrier, side).is_empty() => {
                format!("A quota of {owner} is full, with")
            }
            Limit::Class => format!("The quota of {owner} for {names} is full, with"),
            Limit::Slots if barrier.labels().len() == 1 => {
                format!("The slot {names} of {owner} is full, with")
            }
            Limit::Slots => format!("The slots {names} of {owner} are full, with"),
            Limit::Cycle => format!("At {owner} it would close a cycle with"),
            Limit::Vectors => format!("At {owner} its vector depends on those of"),
            Limit::Bases => format!("No set that {owner} allows holds it together with"),
        };
        match (barrier.fixed(), barrier.cut_off()) {
            (0, _) => limit,
            (fixed, None) => format!("{limit} {} fixed beforehand", count(fixed, "pair")),
            (fixed, Some(_)) => format!("{limit} {} fixed beforehand and", count(fixed, "pair")),
        }
    }

    /// "3 applicants", or "3 pairs" if some are with the same one.
    fn holders(&self, side: Side, barrier: &Barrier) -> String {
        let (market, pairs) = (self.context.market, barrier.pairs());
        let partner = |&pair: &Element| market.label(pair, side.other());
        let are_distinct = market.written.contracts.is_none()
            || HashSet::<&str>::from_iter(pairs.iter().map(partner)).len() == pairs.len();
        let holders =
            count(pairs.len(), if are_distinct { agent_noun(side.other()) } else { "pair" });
        if !matches!(barrier.limit(), Limit::Cycle | Limit::Vectors | Limit::Bases) {
            return holders;
        }
        match some(pairs.iter().filter_map(|&rival| self.disclose(rival, side)).map(quoted)) {
            names if names.is_empty() => holders,
            names => format!("{holders} ({names})"),
        }
    }

    fn filled(&self, pair: Element, side: Side, barrier: &Barrier) -> String {
        let Some(cut_off) = barrier.cut_off() else {
            return match barrier.fixed() {
                0 => self.never(pair, side, barrier),
                _ => self.limit(pair, side, barrier),
            };
        };
        let market = self.context.market;
        // A supervisor ranks one student's projects alike, and goes by that student's order.
        let is_own_other = side == Side::Right
            && market.written.has_projects()
            && market.agent(pair, Side::Left) == market.agent(cut_off, Side::Left);
        let (how, lottery) = match self.is_tie([pair, cut_off], side) {
            false => ("ranked higher".to_owned(), ""),
            true if is_own_other => ("ranked at least as high".to_owned(), ""),
            true if market.core().keeps_ties() => (
                "ranked at least as high".to_owned(),
                ". Among equals, the rule looks for more pairs and better choices, and the rest goes by lottery",
            ),
            true => {
                (format!("ranked higher, or equal and ahead {}", market.tie_rule.settled()), "")
            }
        };
        let (limit, holders) = (self.limit(pair, side, barrier), self.holders(side, barrier));
        let last = self.ranked(cut_off, side, barrier.pairs().len());
        let last = last.map(|last| format!(" (cut-off: {last})")).unwrap_or_default();
        format!("{limit} {holders} {how}{last}{lottery}")
    }

    /// A limit that allows the pair in no matching.
    fn never(&self, pair: Element, side: Side, barrier: &Barrier) -> String {
        let owner = self.owner(pair, side);
        match barrier.limit() {
            Limit::Capacity => format!("{owner} has a capacity of 0"),
            Limit::Class => format!("{owner} has a quota of 0 for {}", names_of(barrier)),
            Limit::Slots => format!("{owner} has no slot with a seat for this pair"),
            Limit::Cycle => format!("At {owner}, this pair's edge is a cycle by itself"),
            Limit::Vectors => format!("At {owner}, this pair's vector is zero"),
            Limit::Bases => format!("No set that {owner} allows holds this pair"),
        }
    }
}

fn names_of(barrier: &Barrier) -> String {
    some(barrier.labels().iter().map(|label| quoted(&label.to_string())))
}
