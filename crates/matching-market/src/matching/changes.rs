//! Whose seats differ between two matchings.

use std::fmt;

use market_files::phrases::{quoted, some};
use market_model::directory::Directory;
use matching_plan::Timetable;

use crate::fill::Filling;
use crate::market::EarlierSeat;
use crate::{AgentId, Error, Market, NamedPairs, Place, Side};

/// A place in one period, if the round has any. It displays as `"Optics" in "Monday"`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Session {
    /// The place's name.
    pub place: String,
    /// The period's name.
    pub period: Option<String>,
}

impl Session {
    pub(crate) fn of(market: &Market, place: &str, period: usize) -> Self {
        Self { place: place.to_owned(), period: market.periods().get(period).cloned() }
    }

    pub(crate) fn of_seat(market: &Market, seat: &EarlierSeat) -> Self {
        let period = seat.period.and_then(|at| market.periods().get(at)).cloned();
        Self { place: Place::new(&market.written, seat.place).name().to_owned(), period }
    }

    /// As a cell has it: `Optics (Monday)`.
    pub fn plain(&self) -> String {
        self.period
            .as_ref()
            .map_or(self.place.clone(), |period| format!("{} ({period})", self.place))
    }

    /// A seat whose period is unknown is the same as any at its place.
    fn is_the_same_as(&self, other: &Self) -> bool {
        self.place == other.place
            && (self.period == other.period || self.period.is_none() || other.period.is_none())
    }
}

impl fmt::Display for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&quoted(&self.place))?;
        self.period.iter().try_for_each(|period| write!(f, " in {}", quoted(period)))
    }
}

/// An applicant whose seats have changed, and who must be told.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Change {
    /// Who it is.
    pub agent: AgentId,
    /// All their earlier seats.
    pub had: Vec<Session>,
    /// All their present seats.
    pub has: Vec<Session>,
}

fn only_in<'a>(
    these: &'a [Session],
    others: &'a [Session],
) -> impl Iterator<Item = &'a Session> + Clone {
    these.iter().filter(|seat| !others.iter().any(|other| seat.is_the_same_as(other)))
}

impl Change {
    fn between(market: &Market, agent: AgentId, seats: [&[EarlierSeat]; 2]) -> Option<Self> {
        if seats[0] == seats[1] {
            return None;
        }
        let [had, has] = seats.map(|seats| {
            let mut seats = seats.to_vec();
            seats.sort_by_key(|seat| seat.period);
            Vec::from_iter(seats.iter().map(|seat| Session::of_seat(market, seat)))
        });
        Some(Self { agent, had, has }).filter(|it| it.lost().chain(it.gained()).next().is_some())
    }

    /// The seats that they no longer have.
    pub fn lost(&self) -> impl Iterator<Item = &Session> + Clone {
        only_in(&self.had, &self.has)
    }

    /// Their new seats.
    pub fn gained(&self) -> impl Iterator<Item = &Session> + Clone {
        only_in(&self.has, &self.had)
    }

    pub(crate) fn to_move(&self) -> Option<Move> {
        let has_another_period = |place: &str| {
            self.lost().any(|it| it.place == place) && self.gained().any(|it| it.place == place)
        };
        let name = |seat: &Session| {
            if has_another_period(&seat.place) { seat.plain() } else { seat.place.clone() }
        };
        self.lost().next()?;
        Some(Move {
            agent: self.agent,
            from: self.lost().map(name).collect(),
            to: self.gained().map(name).collect(),
        })
    }
}

/// An applicant who has lost a place of the earlier matching.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Move {
    /// Who moved.
    pub agent: AgentId,
    /// The places that it no longer has. One that it has in another period comes with the period.
    pub from: Vec<String>,
    /// Its new places. There may be none.
    pub to: Vec<String>,
}

impl fmt::Display for Move {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [from, to] =
            [&self.from, &self.to].map(|places| some(places.iter().map(|place| quoted(place))));
        write!(f, "from {from} to {}", if to.is_empty() { "no place" } else { &to })
    }
}

/// The changes since the matching to keep, or since the announcement.
pub(crate) fn changes_since_earlier(
    market: &Market,
    timetable: &Timetable,
    filling: &Filling,
) -> Vec<Change> {
    let change = |applicant: AgentId| {
        let pairs = market.core.side(Side::Left).agent(applicant).list().iter();
        let held = pairs
            .filter_map(|&pair| timetable.period_of(pair).map(|at| (market.place(pair).id(), at)));
        let filled = filling.pairs_of(applicant).iter().map(|pair| (pair.id, pair.period));
        let seat = |(place, period)| EarlierSeat { applicant, place, period: Some(period) };
        let mut now = Vec::from_iter(held.chain(filled).map(seat));
        now.sort_unstable();
        Change::between(market, applicant, [market.earlier_seats(applicant), &now])
    };
    market.present(Side::Left).take_while(|_| market.earlier.is_some()).filter_map(change).collect()
}

/// The changes from one file to another. Only their names need be of this market.
pub(crate) fn changes_between(
    market: &Market,
    files: [&NamedPairs; 2],
) -> Result<Vec<Change>, Error> {
    let directory = Directory::new(&market.written);
    let mut seats = vec![[Vec::new(), Vec::new()]; market.agents(Side::Left).len()];
    for (at, file) in files.into_iter().enumerate() {
        file.try_for_each(&directory, |names| {
            let (number, place, _) = directory.ends(&names)?;
            let (applicant, period) =
                (AgentId::new(number as usize), market.written.side_constraints.period_in(&names)?);
            seats[applicant.index()][at].push(EarlierSeat { applicant, place: place.id(), period });
            Ok(())
        })?;
    }
    let change = |agent: AgentId| {
        Change::between(market, agent, seats[agent.index()].each_ref().map(Vec::as_slice))
    };
    Ok(market.present(Side::Left).filter_map(change).collect())
}
