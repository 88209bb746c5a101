//! The two questions that tables can leave open. A guess at either would cost people their seats.

use std::collections::HashSet;

use super::{Market, OneSided};
use crate::base::{Remedy, count, message, quoted};
use crate::{Error, Key, Side};

impl Market {
    /// What the market's tables leave unsaid, and [allocating](Self::allocate) stops at: the seats of the
    /// places, or whether a place accepts applicants whom it did not rank. The error has the answers
    /// as its [remedies](Error::remedies).
    pub fn open_question(&self) -> Option<Error> {
        self.question_of_seats().or_else(|| self.question_of_the_unranked())
    }

    /// One seat each is a fair guess only while that makes a seat for every applicant.
    fn question_of_seats(&self) -> Option<Error> {
        let unstated = &self.written.round.unstated.seats;
        unstated.first()?;
        let withdrawn = HashSet::<&str>::from_iter(self.withdrawn_places());
        let mut places = self.written.places();
        places.retain(|place| !withdrawn.contains(&*place.name));
        let lacking = places.iter().filter(|place| unstated.contains(&place.name)).count();
        let seats = places.iter().map(|place| place.capacity.unwrap_or(usize::MAX));
        let (applicants, seats) =
            (self.present(Side::Left).count(), seats.fold(0, usize::saturating_add));
        if lacking == 0 || applicants <= seats.max(places.len()) {
            return None;
        }
        let enough = 1 + (applicants - seats).div_ceil(lacking);
        let remedy = |each: usize| {
            let (all, case) =
                (seats + (each - 1) * lacking, format!("if each has {}", count(each, "seat")));
            let preview = format!("gives {} for {applicants} applicants", count(all, "seat"));
            Remedy::by_setting(case, Key::Capacity.to(each)).with_preview(preview)
        };
        let question = Error::ambiguous(format!(
            "there are {applicants} applicants, and nothing gives the seats of {}",
            count(lacking, "place")
        ))
        .advise(message![
            "give a table of them with `capacities`, or one number for all with `capacity`"
        ]);
        Some(question.with_remedy(remedy(enough)).with_remedy(remedy(1)))
    }

    fn question_of_the_unranked(&self) -> Option<Error> {
        let written = &self.written;
        let declined = written.round.unstated.unranked_but_for.as_ref()?;
        let is_unranked = |&&OneSided { agent, item, .. }: &&OneSided| {
            !written.is_forbidden(Side::Left, agent, item)
                && !written.is_withdrawn(Side::Left, agent, item)
                && declined.binary_search(&[written.partner(Side::Left, item), agent]).is_err()
        };
        let mut unranked = self.one_sided[Side::Left].iter().filter(is_unranked);
        let first = unranked.next()?;
        let (applicant, place) = (
            quoted(written.name(Side::Left, first.agent)),
            quoted(written.name(Side::Right, written.partner(Side::Left, first.item))),
        );
        let choices = count(1 + unranked.count(), "choice");
        let question = Error::ambiguous(format!(
            "{place} does not rank {applicant}, who would go there; does a place accept applicants whom it did not rank?"
        ));
        let accept =
            Remedy::by_setting("if it does, behind those whom it ranked", Key::Unlisted.to("last"));
        let refuse = Remedy::by_setting("if it does not", Key::Unlisted.to("never"));
        Some(
            question
                .with_remedy(accept.with_preview(format!("keeps {choices}")))
                .with_remedy(refuse.with_preview(format!("drops {choices}"))),
        )
    }
}
