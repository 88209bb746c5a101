//! What one applicant is told, and in which order. A letter holds nobody else's name.

use market_files::Error;
use minijinja::context;

use crate::Wording;
use crate::phrases::{Cause, NotFilled, Phrase, State};

/// A letter gives no more reasons than these, and no more positions on waiting lists.
const MOST_CHOICES: usize = 3;

/// The facts of a letter.
#[derive(Clone, Debug, Default)]
pub struct Letter<'a> {
    /// Whether the applicant has withdrawn. Nothing else is said then.
    pub has_withdrawn: bool,
    /// In a letter about a change: the seats that the applicant no longer has.
    pub lost: Option<Vec<Seat<'a>>>,
    /// Whether the applicant sent no choices.
    pub lacks_choices: bool,
    /// The applicant's seats.
    pub seats: Vec<Seat<'a>>,
    /// The periods in which someone who has a seat could take another.
    pub empty_periods: Vec<&'a str>,
    /// The choices that the applicant would rather have had, best first.
    pub missed: Vec<MissedChoice<'a>>,
    /// Whether there are more of those, which are forbidden and so go unnamed.
    pub has_forbidden_choices: bool,
    /// Whether free seats were filled, and none went to this applicant.
    pub not_filled: Option<NotFilled>,
    /// The places for which the applicant waits, best first, each with the position from 1.
    pub waiting: Vec<(&'a str, usize)>,
    /// Whether a reserve can come before those positions. Everyone who waits is told so, whoever is eligible.
    pub places_have_reserves: bool,
}

/// A seat, as a letter describes it.
#[derive(Clone, Debug, Default)]
pub struct Seat<'a> {
    /// The name of the place.
    pub place: &'a str,
    /// Its title, if the name is only a code.
    pub title: Option<&'a str>,
    /// Its supervisor.
    pub supervisor: Option<&'a str>,
    /// The period.
    pub period: Option<&'a str>,
    /// Its rank, if the applicant chose it.
    pub choice: Option<usize>,
    /// Whether it was left over, and then filled.
    pub is_filled: bool,
}

/// A choice that was missed.
#[derive(Clone, Debug)]
pub struct MissedChoice<'a> {
    /// The name of the place.
    pub place: &'a str,
    /// How things stand there.
    pub state: State,
    /// Why, unless the state says it all.
    pub cause: Option<Cause>,
}

impl Wording {
    fn phrase(&self, phrase: Phrase) -> Result<String, Error> {
        self.say((&phrase).into(), &phrase)
    }

    fn list(&self, names: &[&str]) -> Result<String, Error> {
        match names {
            [] => Ok(String::new()),
            [only] => Ok((*only).to_owned()),
            [first @ .., last] => self.phrase(Phrase::List { first, last }),
        }
    }

    fn place(
        &self,
        &Seat { place, title, supervisor, period, .. }: &Seat,
    ) -> Result<String, Error> {
        self.phrase(Phrase::Place { name: place, title, supervisor, period })
    }

    fn seat(&self, seat: &Seat) -> Result<String, Error> {
        let place = &self.place(seat)?;
        match seat.choice {
            _ if seat.is_filled => self.phrase(Phrase::FilledSeat { place }),
            Some(number) => {
                let choice = &self.phrase(Phrase::Choice { number })?;
                self.phrase(Phrase::ChosenSeat { place, choice })
            }
            None => self.phrase(Phrase::Seat { place }),
        }
    }

    fn cause(&self, cause: &Cause) -> Result<String, Error> {
        let Cause::Price { within_plan, losses } = cause else {
            return self.say(cause.into(), cause);
        };
        let losses: Vec<_> =
            losses.iter().map(|&loss| self.loss(loss)).collect::<Result<_, _>>()?;
        self.say(cause.into(), context!(within_plan, losses))
    }
}

impl Letter<'_> {
    /// Its sentences, in order. One whose template is empty is left out.
    pub fn sentences(&self, wording: &Wording) -> Result<Vec<String>, Error> {
        let mut sentences = Vec::new();
        if self.has_withdrawn {
            sentences.push(wording.phrase(Phrase::Withdrawn {})?);
        } else {
            self.tell_the_seats(wording, &mut sentences)?;
            self.tell_the_reasons(wording, &mut sentences)?;
            self.tell_the_positions(wording, &mut sentences)?;
        }
        sentences.retain(|sentence| !sentence.is_empty());
        Ok(sentences)
    }

    fn tell_the_seats(&self, wording: &Wording, sentences: &mut Vec<String>) -> Result<(), Error> {
        if let Some(lost) = &self.lost {
            sentences.push(wording.phrase(Phrase::Changed {})?);
            for seat in lost {
                sentences.push(wording.phrase(Phrase::LostSeat { place: &wording.place(seat)? })?);
            }
        }
        if self.lacks_choices {
            sentences.push(wording.phrase(Phrase::NoChoices {})?);
        }
        if self.seats.is_empty() {
            sentences.push(wording.phrase(Phrase::NoSeat {})?);
        }
        for seat in &self.seats {
            sentences.push(wording.seat(seat)?);
        }
        if let count @ 1.. = self.empty_periods.len() {
            let periods = &wording.list(&self.empty_periods)?;
            sentences.push(wording.phrase(Phrase::EmptyPeriods { periods, count })?);
        }
        Ok(())
    }

    fn tell_the_reasons(
        &self,
        wording: &Wording,
        sentences: &mut Vec<String>,
    ) -> Result<(), Error> {
        // Places with the same reason share its sentences.
        let mut groups = Vec::<(&MissedChoice, Vec<&str>)>::new();
        for missed in self.missed.iter().take(MOST_CHOICES) {
            let is_alike =
                |first: &MissedChoice| (first.state, &first.cause) == (missed.state, &missed.cause);
            match groups.iter_mut().find(|group| is_alike(group.0)) {
                Some(group) => group.1.push(missed.place),
                None => groups.push((missed, vec![missed.place])),
            }
        }
        for (MissedChoice { state, cause, .. }, places) in groups {
            let variables = context!(places => wording.list(&places)?, count => places.len());
            sentences.push(wording.say(state.into(), variables)?);
            sentences.extend(cause.as_ref().map(|cause| wording.cause(cause)).transpose()?);
        }
        if self.has_forbidden_choices {
            sentences.push(wording.phrase(Phrase::SomeNotOpen {})?);
        }
        sentences
            .extend(self.not_filled.map(|who| wording.say(who.into(), context!())).transpose()?);
        Ok(())
    }

    fn tell_the_positions(
        &self,
        wording: &Wording,
        sentences: &mut Vec<String>,
    ) -> Result<(), Error> {
        for &(place, position) in self.waiting.iter().take(MOST_CHOICES) {
            sentences.push(wording.phrase(Phrase::Waiting { place, position })?);
        }
        if let count @ 1.. = self.waiting.len().saturating_sub(MOST_CHOICES) {
            sentences.push(wording.phrase(Phrase::MoreWaiting { count })?);
        }
        if self.places_have_reserves && !self.waiting.is_empty() {
            sentences.push(wording.phrase(Phrase::ReservesComeFirst {})?);
        }
        Ok(())
    }
}

/// The same text in pieces of at most so many UTF-16 units, which is how a mail merge counts. Only a
/// sentence that is longer than a piece is cut.
pub fn in_pieces(sentences: &[String], most: usize) -> Vec<String> {
    let length = |text: &str| text.encode_utf16().count();
    let mut pieces = Vec::<String>::new();
    for sentence in sentences {
        let mut rest = sentence.as_str();
        match pieces.last_mut().filter(|last| length(last) + 1 + length(rest) <= most) {
            Some(last) => last.extend([" ", rest]),
            None => {
                while length(rest) > most {
                    // No character has more units than bytes.
                    let fitting = &rest[..rest.floor_char_boundary(most)];
                    let piece = fitting.rsplit_once(' ').map_or(fitting, |split| split.0);
                    pieces.push(piece.to_owned());
                    rest = rest[piece.len()..].trim_start();
                }
                pieces.push(rest.to_owned());
            }
        }
    }
    pieces
}

#[test]
fn pieces_hold_whole_sentences_unless_one_is_too_long() {
    let sentences = ["One.", "Two.", "Three.", "Four is far too long.", "Five."].map(str::to_owned);
    assert_eq!(
        in_pieces(&sentences, 12),
        ["One. Two.", "Three.", "Four is far", "too long.", "Five."]
    );
}
