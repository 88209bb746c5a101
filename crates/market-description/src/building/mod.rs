//! Grids and their readings become a market. This step guesses nothing.
//!
//! The agents are declared first, and only then are lists and limits read, so that every name can
//! be checked.

mod attributes;
mod capacities;
mod choices;
mod conflicts;
mod declare;
mod faults;
pub mod forbid;
pub mod groups;
mod matrix;
mod mentions;
mod notes;
mod openings;
mod order;
mod pairs;
mod parts;
pub(crate) mod periods;
mod preferences;
mod priorities;
mod quotas;
mod ranked;
mod shapes;
mod submissions;
mod supervisors;
mod vetoes;

use std::borrow::Cow;
use std::collections::BTreeSet;

use kernel::Side;
use market_files::names::{Names, check_name};
use market_files::roster::Roster;
use market_files::statement::{Role, TableKind};
use market_files::{Error, Key, Note, message};
use market_model::changes::priorities::refine_rankings;
use market_model::changes::quotas::apply_quotas;
use market_model::projects::master_order;
use market_model::rounding::Rounding;
use market_model::weights::Weights;
use market_model::written::{Unstated, agent_noun};
use market_model::{Written, threads};
use table_reading::settings::Settings;
use table_reading::table::{Table, Tableset};

use capacities::Limits;
use parts::{Parts, Rosters};
use preferences::Preferences;
use ranked::Ranked;

pub(super) fn build<'a>(tables: &'a Tableset, settings: &'a Settings) -> Result<Written, Error> {
    let mut notes = Vec::from_iter(tables.all().flat_map(|table| notes::describe(table, tables)));
    tables.all().try_for_each(|table| faults::check_table(table, &mut notes))?;
    let mut preferences = |own: &'a Option<Table>, other: &'a Option<Table>| {
        own.as_ref()
            .map(|own| Preferences::new(own, other.as_ref(), settings, &mut notes))
            .transpose()
    };
    let left = preferences(&tables.left, &tables.right)?;
    let right = preferences(&tables.right, &tables.left)?;
    let supervisors = tables.of_kind(TableKind::Supervisors);
    let parts = Parts { tables, settings, left, right, supervisors };
    let mut market = parts.market(&mut notes)?;
    notes.extend(parts.preferences().filter_map(Preferences::note_of_dropped));
    notes::check_statements(tables, settings, &mut notes)?;
    market.origin.notes.splice(..0, notes);
    Ok(market)
}

/// The lists of a round without preferences: one tie of all the places, none of which is a choice.
fn accepting_everything(
    applicants: usize,
    places: u32,
    notes: &mut Vec<Note>,
) -> Result<Ranked, Error> {
    let (mut choices, everywhere) = (Ranked::default(), Vec::from_iter(0..places));
    (0..applicants).try_for_each(|_| choices.lists.end_list())?;
    choices.last_choices = vec![0; applicants];
    choices.lists = choices.lists.with_last_behind(places as usize, |_| &everywhere[..], |_| 0)?;
    let note =
        Note::info("no table has the applicants' preferences, so each accepts every place alike");
    notes.push(note.advise(message![
        "each takes one, unless `left-capacity` or a table of capacities says more"
    ]));
    Ok(choices)
}

/// Gives the first entries of each list these weights, which come agent by agent.
fn weigh(market: &mut Written, side: Side, numbers: &[(u32, f64)], notes: &mut Vec<Note>) {
    let agents = market.sides.iter().map(|side| side.names.len()).sum();
    let Ok(rounding) = Rounding::for_floats(numbers.iter().map(|it| it.1), agents) else {
        let text =
            "the scores are too large or too small to add up, so they give ranks and no weights";
        notes.push(Note::warning(text.to_owned()));
        return;
    };
    if let Some(error) = rounding.error() {
        *market.origin.rounding_error.get_or_insert(0.0) += error;
    }
    let by_agent = numbers.chunk_by(|a, b| a.0 == b.0).map(|own| {
        let (agent, list) = (own[0].0, market.sides[side].lists.list(own[0].0 as usize));
        (agent, own.iter().map(|it| it.1).zip(list.iter().copied()))
    });
    market.weights[side] = Weights::rounded(by_agent, rounding);
}

impl<'a> Parts<'a> {
    fn market(&self, notes: &mut Vec<Note>) -> Result<Written, Error> {
        let settings = self.settings;
        let (students, answered) = self.students(notes)?;
        let places = self.places(notes)?;
        let supervisors =
            self.supervisors.map(|table| declare::facts(table, settings, notes)).transpose()?;
        let students = settings.roster(&students, agent_noun(Side::Left));
        let places = settings.roster(
            &places,
            if supervisors.is_some() { "project" } else { agent_noun(Side::Right) },
        );
        let supervisors = supervisors.as_ref().map(|names| settings.roster(names, "supervisor"));
        let rosters = Rosters { sides: [&students, &places], supervisors: supervisors.as_ref() };
        for roster in rosters.sides.into_iter().chain(rosters.supervisors) {
            roster.names.iter().try_for_each(|name| check_name(name, roster.noun))?;
        }
        let supervisors_of = rosters
            .supervisors
            .map(|roster| self.supervisors_of(&places, roster, notes))
            .transpose()?;
        let first_supervisors =
            supervisors_of.as_ref().map(|all| Vec::from_iter(all.iter().map(|own| own[0])));

        let ([choices, rankings], order) =
            self.lists(&rosters, first_supervisors.as_deref(), answered, notes)?;
        let (applicants, seats) =
            (self.limits(Side::Left, &students, notes)?, self.limits(Side::Right, &places, notes)?);
        let unstated = Unstated {
            seats: self.places_without_seats(&seats, notes),
            unranked_but_for: self.unranked_but_for(rankings.declined, &rankings.refused),
        };
        // A pair's weight tells the applicant's score only if the place adds none.
        let bidders = self
            .left
            .as_ref()
            .filter(|_| choices.weights.is_empty() || rankings.weights.is_empty());
        let bids = bidders.map(|left| choices.bids(left)).unwrap_or_default();
        let mut sides = [
            applicants.into_agents(&settings.options, Side::Left)?,
            seats.into_agents(&settings.options, Side::Right)?,
        ];
        (sides[0].lists, sides[1].lists) = (choices.lists, rankings.lists);
        let mut market = match rosters.supervisors.zip(supervisors_of) {
            Some(_) if !rankings.weights.is_empty() => {
                return Err(Error::unsupported("supervisors cannot give weights")
                    .advise("put them in the applicants' table"));
            }
            Some((roster, supervisors_of)) => {
                self.with_supervisors(sides, roster, &supervisors_of, notes)?
            }
            None => Written { sides, ..Written::default() },
        };
        for (side, numbers) in Side::BOTH.into_iter().zip([choices.weights, rankings.weights]) {
            weigh(&mut market, side, &numbers, notes);
        }
        for quota in &settings.options.quotas {
            quotas::add(quota, &self.attribute(&quota.heading, &rosters, notes)?, &mut market)?;
        }
        for reserve in &settings.options.reserves {
            let attribute = self.attribute(&reserve.heading, &rosters, notes)?;
            quotas::add_reserve(reserve, &attribute, &mut market)?;
        }
        market = self.with_periods(market, &rosters, notes)?;
        apply_quotas(&mut market)?;
        let are_mentions = !self.tables.declares_places();
        for preferences in self.preferences() {
            vetoes::vetoes(
                preferences,
                rosters.for_table(preferences.table.side),
                are_mentions,
                &mut market,
            )?;
        }
        if !settings.options.refusals_are_unlisted {
            for (side, pairs) in Side::BOTH.into_iter().zip([choices.refused, rankings.refused]) {
                vetoes::refusals(side, &pairs, &mut market);
            }
        }
        for heading in &settings.options.open_to {
            openings::add(
                &self.attribute_of_both(Key::OpenTo, heading, &rosters, notes)?,
                &settings.aliases,
                &mut market,
            )?;
        }
        for heading in &settings.options.conflicts {
            let both = self.attribute_of_both(Key::Conflict, heading, &rosters, notes)?;
            conflicts::add(&both, settings, &mut market)?;
        }
        market.round.order_settles_ties = !order.is_empty() && self.has_rankings();
        market.round.order = order;
        market.round.priorities = self.priorities(&rosters, notes)?;
        market.round.chances = self.chances(&rosters, notes)?;
        refine_rankings(&mut market)?;
        market.origin.unstated = unstated;
        market.origin.last_choices = choices.last_choices;
        market.origin.bids = bids;
        market.origin.report_by = self.report_by(&rosters, notes)?;
        market.round.lacks_preferences = self.left.is_none();
        market.round.titles = self.titles(&rosters);
        market.round.emails = self.emails(&rosters, notes)?;
        market.round.unanswered = (answered as u32..students.names.len() as u32).collect();
        market.round.shown = self.shown(&rosters, notes)?;
        Ok(market)
    }

    /// Whether a table has the places' own rankings.
    fn has_rankings(&self) -> bool {
        self.preferences().any(|table| table.ranks_for(Side::Right))
    }

    /// The left agents, and how many of them, from the first on, have a row of preferences.
    fn students(&self, notes: &mut Vec<Note>) -> Result<(Cow<'_, Names>, usize), Error> {
        let roster = self.tables.of_kind(TableKind::Roster);
        let answered = match (&self.left, roster) {
            (Some(left), _) => left.owners(notes)?,
            (None, roster) => {
                let roster = roster.expect("a round has preferences or a roster");
                let everyone = declare::facts(roster, self.settings, notes)?;
                let count = everyone.len();
                return Ok((Cow::Owned(everyone), count));
            }
        };
        let count = answered.len();
        match roster {
            Some(roster) => Ok((
                Cow::Owned(declare::with_roster(&answered, roster, self.settings, notes)?),
                count,
            )),
            None => Ok((answered, count)),
        }
    }

    /// What the left side's lists name: the right agents, or the projects.
    fn places(&self, notes: &mut Vec<Note>) -> Result<Names, Error> {
        let capacities = self.facts(Side::Right).find(|table| table.is_of_limits());
        let right = self.right.as_ref().filter(|_| self.supervisors.is_none());
        match (right, capacities) {
            (Some(right), None) => Ok(right.owners(notes)?.into_owned()),
            (Some(right), Some(capacities)) if !right.is_pairs() => {
                let mut owners = right.owners(notes)?.into_owned();
                // A place may rank nobody, and have no row. If it were a slip, one with a row would lack its capacity.
                let seated = declare::facts(capacities, self.settings, &mut Vec::new())?;
                let (with_row, with_seats) = (Roster::new(&owners, ""), Roster::new(&seated, ""));
                if owners.iter().all(|name| with_seats.knows(name)) {
                    let others = Vec::from_iter(seated.iter().filter(|name| !with_row.knows(name)));
                    others.into_iter().try_for_each(|name| owners.intern(name).map(drop))?;
                }
                Ok(owners)
            }
            (_, Some(capacities)) => declare::facts(capacities, self.settings, notes),
            (None, None) => match &self.left {
                Some(left) => left.partners(notes),
                None => Err(Error::invalid("without preferences, a table must name the places")
                    .advise(message!["use `capacities`"])),
            },
        }
    }

    /// Each side's lists. The left side's name places, and the right side's belong to their owners.
    /// Beside them come the tiers of any master order.
    fn lists(
        &self,
        rosters: &Rosters,
        supervisor_of: Option<&[u32]>,
        answered: usize,
        notes: &mut Vec<Note>,
    ) -> Result<([Ranked; 2], Vec<Option<u32>>), Error> {
        let options = &self.settings.options;
        let mut for_right = self.preferences().filter(|table| table.ranks_for(Side::Right));
        let tables = [self.left.as_ref(), for_right.next()];
        if for_right.next().is_some() {
            return Err(Error::invalid("the places' rankings are given twice")
                .advise("keep only one: their table, or a column of their ranks"));
        }
        let read = threads::both(10 * rosters.sides[0].names.len(), tables, |side, table| {
            let mut notes = Vec::new();
            let lists = table.map(|table| table.lists(side, rosters.for_table(side), &mut notes));
            Ok((lists.transpose()?, notes))
        })?;
        let [choices, rankings] = read.map(|(lists, more)| {
            notes.extend(more);
            lists
        });

        let (mut choices, places) =
            (choices.unwrap_or_default(), rosters.sides[1].names.len() as u32);
        let owners = rosters.for_table(Side::Right)[1].names.len();
        let owner = |place: u32| supervisor_of.map_or(place, |of| of[place as usize]);
        match self.left {
            Some(_) => self.add_unlisted_places(&mut choices, places, answered)?,
            None => choices = accepting_everything(answered, places, notes)?,
        }
        let order = self.master_tiers(&choices.lists, answered, rosters, notes)?;
        let rankings = match rankings {
            Some(mut ranked) if options.unlisted_last[Side::Right] => {
                let applicants = master_order(&choices.lists, &[], owners, owner)?;
                let (others, worst) = (|agent| applicants.list(agent), ranked.worst_level());
                ranked.lists =
                    ranked.lists.with_last_behind(choices.lists.len(), others, |_| worst)?;
                ranked
            }
            Some(ranked) => ranked,
            None => master_order(&choices.lists, &order, owners, owner)?.into(),
        };
        Ok(([choices, rankings], order))
    }

    /// Lets the applicants accept the places that they did not list, as far as the options say so.
    fn add_unlisted_places(
        &self,
        choices: &mut Ranked,
        places: u32,
        answered: usize,
    ) -> Result<(), Error> {
        let options = &self.settings.options;
        let respondents_accept = options.unlisted_last[Side::Left];
        let others_accept = options.unanswered_last.unwrap_or(respondents_accept);
        if !respondents_accept && !others_accept {
            return Ok(());
        }
        let everywhere = Vec::from_iter(0..places);
        let accepts = |agent| if agent < answered { respondents_accept } else { others_accept };
        let added = |agent| if accepts(agent) { &everywhere[..] } else { &[] };
        // Whoever did not answer has no first choice, and so ranks every place behind anyone's last.
        let worst_level = choices.worst_level();
        let worst_rank =
            (0..answered).map(|it| choices.lists.worst_rank(it)).fold(worst_level, u32::max);
        let behind = |agent| if agent < answered { worst_level } else { worst_rank };
        choices.last_choices = choices.lists.worst_ranks();
        choices.lists = choices.lists.with_last_behind(places as usize, added, behind)?;
        Ok(())
    }

    /// What the tables say of the limits of the left agents, or of the places.
    fn limits<'r>(
        &self,
        side: Side,
        roster: &'r Roster,
        notes: &mut Vec<Note>,
    ) -> Result<Limits<'r>, Error> {
        let mut limits = Limits::new(roster);
        self.left.iter().try_for_each(|left| left.limits(side, &mut limits))?;
        if let Some(right) =
            self.right.as_ref().filter(|_| side == Side::Left || self.supervisors.is_none())
        {
            right.limits(side, &mut limits)?;
        }
        for table in self
            .facts(side)
            .filter(|table| table.column(Role::Capacity).or(table.column(Role::Minimum)).is_some())
        {
            limits.read_facts(table, self.settings, notes)?;
        }
        Ok(limits)
    }

    /// All the places, if nothing gives any of them a number of seats.
    fn places_without_seats(&self, seats: &Limits, notes: &mut Vec<Note>) -> BTreeSet<String> {
        let names = seats.roster.names;
        if seats.any() || self.settings.options.capacity[Side::Right].is_some() || names.is_empty()
        {
            return BTreeSet::new();
        }
        notes.push(
            Note::warning("no capacities are given, so each place has one seat")
                .advise(message!["use `capacities` or `capacity`"]),
        );
        names.iter().map(str::to_owned).collect()
    }

    /// See [`Unstated::unranked_but_for`].
    fn unranked_but_for(
        &self,
        mut declined: Vec<[u32; 2]>,
        refused: &[[u32; 2]],
    ) -> Option<Vec<[u32; 2]>> {
        let options = &self.settings.options;
        let is_stated = options.unlisted_last[Side::Right] || options.unlisted_never;
        let ranking = self.preferences().find(|table| table.ranks_for(Side::Right))?;
        if is_stated || pairs::is_a_written_market(ranking.table) {
            return None;
        }
        declined.extend(refused);
        declined.sort_unstable();
        Some(declined)
    }
}
