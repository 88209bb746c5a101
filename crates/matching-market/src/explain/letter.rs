//! What an applicant is told: in everyday words, and without anyone else's name.

use market_files::phrases::{count, listed};

use super::barrier::{Barrier, Limit};
use super::{Explanation, Missed, Reason};
use crate::{Aim, Label, Rule, Side, Ties};

/// A sentence names no more places than these.
const MOST_NAMED: usize = 5;

/// The first few names, as in "A, B and 3 others".
fn first_few(names: &[&str]) -> String {
    let others = (names.len() > MOST_NAMED).then(|| count(names.len() - MOST_NAMED, "other"));
    listed(names.iter().take(MOST_NAMED).map(ToString::to_string).chain(others))
}

fn choice(rank: usize) -> String {
    let words = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"];
    words.get(rank - 1).map_or(format!("choice number {rank}"), |word| format!("{word} choice"))
}

/// Why some places were missed. Places with the same words share a sentence.
#[derive(PartialEq)]
struct Words {
    /// What follows their names, after "was" or "were".
    state: String,
    /// A sentence that may follow.
    cause: Option<String>,
}

impl Explanation<'_> {
    /// A few sentences to send to an applicant: what it got, and why nothing better. They name no
    /// other applicant. It is `None` for a place.
    pub fn message(&self) -> Option<String> {
        if self.side == Side::Right {
            return None;
        }
        if self.context.market.has_withdrawn(Side::Left, self.agent) {
            return Some("You have withdrawn.".to_owned());
        }
        let (mut sentences, mut groups) = (self.seats(), Vec::<(Words, Vec<&str>)>::new());
        for missed in self.preferred() {
            let words = missed.words(self.has_its_one_seat());
            match groups.iter_mut().find(|group| group.0 == words) {
                Some(group) => group.1.push(missed.option),
                None => groups.push((words, vec![missed.option])),
            }
        }
        for (Words { state, cause }, places) in groups {
            let verb = if places.len() == 1 { "was" } else { "were" };
            sentences.push(format!("{} {verb} {state}", first_few(&places)));
            sentences.extend(cause);
        }
        if self.why_not_filled().is_some() {
            sentences
                .push("None of the seats that were left over could be given to you".to_owned());
        }
        Some(sentences.join(". ") + ".")
    }

    fn has_its_one_seat(&self) -> bool {
        self.held.len() == 1 && !self.context.market.has_several_seats(Side::Left)
    }

    /// The missed options that the applicant would still prefer. Once filling has given them all the
    /// seats that they can take, that leaves out any option no better than those seats.
    pub(crate) fn preferred(&self) -> impl Iterator<Item = &Missed<'_>> {
        let market = self.context.market;
        let is_full = market.capacity(Side::Left, self.agent)
            == Some(self.held.len() + self.filled().count());
        let held = self.held.iter().map(|&pair| market.listed_rank(pair, Side::Left));
        let ranks = held.chain(self.filled().map(|pair| pair.ranks[Side::Left]));
        let worst = ranks.map(|rank| rank.unwrap_or(usize::MAX)).max().filter(|_| is_full);
        self.missed.iter().filter(move |missed| worst.is_none_or(|worst| missed.rank < worst))
    }

    /// A sentence for each seat, or for having none.
    fn seats(&self) -> Vec<String> {
        let (market, mut sentences) = (self.context.market, Vec::new());
        let seat = |place: &str, period: Option<&str>, how: Option<String>| {
            let when = period.map(|period| format!(" ({period})")).unwrap_or_default();
            format!(
                "You have a seat in {place}{when}{}",
                how.map(|it| format!(", {it}")).unwrap_or_default()
            )
        };
        for &pair in &self.held {
            let rank = market.listed_rank(pair, Side::Left).filter(|_| !self.is_unanswered());
            let rank = rank.map(|rank| format!("your {}", choice(rank)));
            sentences.push(seat(
                market.option(pair, Side::Left),
                self.context.period_of(pair),
                rank,
            ));
        }
        for pair in self.filled() {
            let period = market.periods().get(pair.period).map(String::as_str);
            sentences.push(seat(pair.place(), period, Some("which still had room".to_owned())));
        }
        if sentences.is_empty() {
            sentences.push("We could not give you a seat".to_owned());
        }
        if self.is_unanswered() || market.entries(Side::Left, self.agent).next().is_none() {
            sentences.insert(0, "We have no choices from you".to_owned());
        }
        sentences
    }
}

impl Missed<'_> {
    fn words(&self, moves_up: bool) -> Words {
        let (market, proposer) = (self.context.market, self.context.certificate.proposer());
        let only = |state: &str| Words { state: state.to_owned(), cause: None };
        let cause = match &self.reason {
            Reason::Withdrawn => return only("withdrawn"),
            Reason::Closed => {
                return only("cancelled, for lack of the minimum number of applicants");
            }
            Reason::Outranked(_) | Reason::OwnLimit(_) if self.is_out_of_reach() => {
                return only("not open to you");
            }
            Reason::NotListed | Reason::Forbidden => return only("not open to you"),
            Reason::OwnLimit(barrier) if barrier.fixed() > 0 => {
                return only("not considered, as your seat had been set beforehand");
            }
            Reason::OwnLimit(_) | Reason::Content => {
                return only("not possible together with what you have");
            }
            Reason::Outranked(barrier) => self.priority(barrier),
            Reason::LastResort(_) if proposer == Side::Left => {
                "A seat there went to an applicant whose other choices had all been turned down"
                    .to_owned()
            }
            Reason::LastResort(_) => {
                "You were given a place that had found nobody else for its seat".to_owned()
            }
            Reason::Minimum(Side::Left, _) => {
                "A seat there went to an applicant who is owed a minimum of seats".to_owned()
            }
            Reason::Minimum(..) => {
                "You were needed elsewhere, so that a place would reach its minimum".to_owned()
            }
            &Reason::Costs(aim) => self.price("you", "there", aim, moves_up),
            Reason::EquallyGood => {
                let by_chance = market.ties().map(|ties| format!(", and then by {}", chance(ties)));
                format!(
                    "An allocation with you there would have been just as good overall; the choice went by {}{}",
                    if market.needs_plan() {
                        "the plan for the round and the rankings"
                    } else {
                        "everyone's rankings"
                    },
                    by_chance.unwrap_or_default()
                )
            }
            Reason::Contested(_) => {
                "The seats went to applicants who had no better choice".to_owned()
            }
            Reason::Together => "Your group stays together, and was not placed there".to_owned(),
            Reason::Apart | Reason::Planned => {
                "The plan for the round has no seat for you there".to_owned()
            }
        };
        Words { state: self.state(), cause: Some(cause) }
    }

    /// Whether a limit allows the pair in no matching at all.
    pub(crate) fn is_out_of_reach(&self) -> bool {
        let own = if let Reason::OwnLimit(own) = &self.reason { Some(own) } else { None };
        own.into_iter().chain(&self.no_room).any(|it| it.pairs().is_empty() && it.fixed() == 0)
    }

    /// How full the place was.
    fn state(&self) -> String {
        let Some(barrier) = &self.no_room else { return "not possible this time".to_owned() };
        let (market, holders) = (self.context.market, barrier.pairs().len() + barrier.fixed());
        let seats =
            self.pair.and_then(|it| market.capacity(Side::Right, market.agent(it, Side::Right)));
        match (barrier.limit(), barrier.labels()) {
            _ if seats == Some(holders) && !market.written.has_projects() => "full".to_owned(),
            (Limit::Capacity, _) => "not possible, as the supervisor had no room left".to_owned(),
            (Limit::Class, [Label::Project(_)]) => "full".to_owned(),
            // The name of a quota would tell what the holders of its seats have in common.
            _ => "full for applicants in your position".to_owned(),
        }
    }

    fn priority(&self, barrier: &Barrier) -> String {
        let market = self.context.market;
        let Some((pair, last)) = self.pair.zip(barrier.cut_off()) else {
            return "The seats had been given out beforehand".to_owned();
        };
        let seats = if barrier.fixed() > 0 {
            "The seats that had not been given out beforehand"
        } else {
            "The seats"
        };
        let is_tied = market.rank(pair, Side::Right) == market.rank(last, Side::Right);
        let between_equals = match market.ties() {
            _ if !is_tied => return format!("{seats} went to applicants with higher priority"),
            Some(Ties::Keep(_)) => {
                "; between equals, what suited everyone best decided, and then a lottery".to_owned()
            }
            Some(ties) => format!("; between equals, {} decided", chance(ties)),
            None => String::new(),
        };
        format!("{seats} went to applicants with at least your priority{between_equals}")
    }

    /// Every allocation with the pair does worse on the aim, or else on an earlier one. With `moves_up`,
    /// everyone takes one seat, and the applicant has one.
    pub(super) fn price(&self, who: &str, there: &str, aim: Aim, moves_up: bool) -> String {
        let (market, mut aims) = (self.context.market, vec![aim]);
        if let Rule::Best(all) = self.context.certificate.rule() {
            let has_minimums = self.context.planned.unwrap_or(market.core()).has_minimums();
            let all = has_minimums.then_some(Aim::Minimums).into_iter().chain(all.iter());
            aims.extend(all.take_while(|&other| other != aim));
        }
        let moves_up =
            moves_up && aims.contains(&Aim::Ranks(Side::Left)) && aims.contains(&Aim::Size);
        let loss = |aim: &Aim| match aim {
            Aim::Ranks(Side::Left) if moves_up => format!(
                "others would have had to move further down their lists than {who} would move up"
            ),
            Aim::Size if moves_up => "someone would have lost their seat".to_owned(),
            _ => self.loss(*aim).to_owned(),
        };
        let start =
            if self.context.planned.is_some() { "Within the plan for the round, to" } else { "To" };
        format!(
            "{start} give {who} a seat {there}, {}",
            Vec::from_iter(aims.iter().map(loss)).join(", or ")
        )
    }

    fn loss(&self, aim: Aim) -> &'static str {
        match aim {
            Aim::Minimums if self.context.planned.is_some() => {
                "a minimum or a group would have gone short"
            }
            Aim::Minimums => "the minimum numbers would have been missed by more",
            Aim::Size if self.context.market.has_several_seats(Side::Left) => {
                "fewer seats would have been filled"
            }
            Aim::Size => "fewer applicants would have had a seat",
            Aim::Ranks(Side::Left) => "the applicants as a whole would have got lower choices",
            Aim::Ranks(Side::Right) => {
                "the places as a whole would have got applicants whom they rank lower"
            }
            Aim::Greedy => "fewer applicants would have got their top choices",
            Aim::Generous => "more applicants would have got their low choices",
            Aim::Weights => "the total score would have been lower",
            Aim::Even(Side::Left) => "the seats would have been shared less evenly",
            Aim::Even(Side::Right) => "the places would have been filled less evenly",
            Aim::Keep => "fewer applicants would have kept their earlier seats",
            _ => "the allocation would have been worse",
        }
    }
}

fn chance(ties: &Ties) -> &'static str {
    if ties.lottery().is_some() { "a lottery" } else { "the order of the list" }
}
