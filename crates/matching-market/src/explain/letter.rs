//! The facts of an applicant's letter.

use market_letters::{Letter, MissedChoice, NotFilled, Seat};

use super::{Explanation, Missed};
use crate::matching::placement::placed_by;
use crate::{Element, Error, Filled, Market, Place, PlacedBy, Side};

/// A seat, by the name of its place, with any title and supervisor.
pub(crate) fn seat_at<'a>(market: &'a Market, place: &'a str, period: Option<&'a str>) -> Seat<'a> {
    let title = market.written.round.titles.as_ref().map(|titles| titles.get(place));
    Seat {
        place,
        title: title.filter(|&title| !title.is_empty() && title != place),
        supervisor: Place::project(&market.written, place).and_then(Place::supervisor),
        period,
        ..Seat::default()
    }
}

impl Explanation<'_> {
    /// A few sentences to send to an applicant, in the request's wording: what they got, why they
    /// missed their best choices, and where they wait. They name no other applicant. It is `None` for a place.
    ///
    /// # Errors
    /// If a template of the wording fails.
    pub fn message(&self) -> Result<Option<String>, Error> {
        let sentences = || self.letter().sentences(self.context.allocation.wording.get());
        Ok((self.side == Side::Left)
            .then(sentences)
            .transpose()?
            .map(|sentences| sentences.join(" ")))
    }

    pub(crate) fn letter(&self) -> Letter<'_> {
        let (allocation, market) = (self.context.allocation, self.context.market);
        let choices = self.preferred().filter(|missed| market.is_a_choice(self.agent, missed.rank));
        // A veto may stand for a conflict of interest, so a letter does not name the place.
        let (forbidden, missed): (Vec<_>, Vec<_>) = choices.partition(|it| it.is_forbidden);
        let position =
            |missed: &&Missed<'_>| allocation.waiting().find(missed.pair?).map(|it| it.position);
        let has_friends = market.constraints.friends.contains_key(&self.agent);
        Letter {
            has_withdrawn: market.has_withdrawn(Side::Left, self.agent),
            lost: None,
            lacks_choices: !market.written.round.lacks_preferences
                && !market
                    .entries(Side::Left, self.agent)
                    .any(|(_, rank)| market.is_a_choice(self.agent, rank)),
            seats: self
                .held
                .iter()
                .map(|&pair| self.seat(pair))
                .chain(self.filled().map(|pair| self.filled_seat(pair)))
                .collect(),
            empty_periods: allocation.empty_periods(self.agent),
            waiting: missed
                .iter()
                .filter_map(|missed| Some((missed.option, position(missed)?)))
                .collect(),
            missed: missed
                .into_iter()
                .map(|missed| {
                    let (state, cause) = missed.for_a_letter();
                    MissedChoice { place: missed.option, state, cause }
                })
                .collect(),
            places_have_reserves: market.reserves_on(Side::Right).is_some(),
            has_forbidden_choices: !forbidden.is_empty(),
            not_filled: self
                .context
                .filling
                .had_a_chance(self.agent)
                .map(|_| if has_friends { NotFilled::Group } else { NotFilled::Applicant }),
        }
    }

    fn seat(&self, pair: Element) -> Seat<'_> {
        let (context, market) = (self.context, self.context.market);
        Seat {
            choice: market.choice(pair),
            is_filled: placed_by(market, pair, Some(context.timetable)) == Some(PlacedBy::Filled),
            ..seat_at(market, market.option(pair, Side::Left), context.period_of(pair))
        }
    }

    fn filled_seat<'a>(&'a self, pair: &'a Filled) -> Seat<'a> {
        let market = self.context.market;
        Seat {
            is_filled: true,
            ..seat_at(market, pair.place(), market.periods().get(pair.period).map(String::as_str))
        }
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
}
