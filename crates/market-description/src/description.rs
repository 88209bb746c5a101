//! A market as it was written, as users of the library see it.

use kernel::Side;
use market_files::limits::saturate;
use market_files::roster::Roster;
use market_files::{Error, Note};
use market_model::Written;
use market_model::announcement::Announcement;
use market_model::changes::announce::keep_withdrawals;
use market_model::changes::announce::start_from;
use market_model::changes::fix;
use market_model::changes::forbid::forbid_named;
use market_model::changes::periods::{name_periods, with_a_place_in_each_period};
use market_model::changes::resize::{Change, change_limits};
use market_model::changes::withdraw::withdraw;
use market_model::directory::Directory;
use market_model::matrix::{self, Scores};
use market_model::named_pairs::NamedPairs;
use market_model::place::Place;
use market_model::ties::{Ties, break_ties};
use market_model::written::agent_noun;

use crate::written_agent::WrittenAgent;

/// A market as it was written: with its ties, and with the pairs that only one side lists. Make a
/// `Market` of it to solve it.
///
/// Two descriptions are equal if they hold the same, whatever their files and their notes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Description(Written);

impl Eq for Description {}

#[doc(hidden)]
impl From<Written> for Description {
    fn from(parts: Written) -> Self {
        Self(parts)
    }
}

impl Description {
    /// The market whose left agents rank by these scores, which are the pairs' weights too, as
    /// [`AgentBuilder::float_weight`](crate::builder::AgentBuilder::float_weight) takes them.
    ///
    /// Each agent is a name, a minimum and a capacity. The right agents rank by `right_scores`, which
    /// has the same shape and adds no weight; without it, each ties its applicants.
    ///
    /// ```
    /// use matching_market::{Description, Scores, Side};
    ///
    /// let agents = [["Ada", "Ben"], ["Kiln", "Loom"]].map(|names| names.map(|name| (name, 0, 1)));
    /// let market = Description::from_scores(agents, Scores::dense(&[0.5, 2.0, 1.0, f64::NAN]), None)?;
    /// assert_eq!(market.agents(Side::Left).next().unwrap().tiers().next(), Some(vec!["Loom"]));
    /// # Ok::<(), matching_market::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a name stands twice, a matrix has another shape, or a score is infinite.
    pub fn from_scores<'a>(
        agents: [impl IntoIterator<Item = (&'a str, usize, usize)>; 2],
        scores: Scores,
        right_scores: Option<Scores>,
    ) -> Result<Self, Error> {
        matrix::from_scores(agents, scores, right_scores).map(Self)
    }
}

/// Looking into it.
impl Description {
    /// Its parts, for the crates that build on this one. They may change in any release.
    #[doc(hidden)]
    pub fn written(&self) -> &Written {
        &self.0
    }

    /// The same, by value.
    #[doc(hidden)]
    pub fn into_written(self) -> Written {
        self.0
    }

    /// How the input was read, and what was dropped.
    pub fn notes(&self) -> &[Note] {
        &self.0.origin.notes
    }

    /// Whether any agent gives a weight. Of the market files, only JSON keeps them.
    pub fn has_weights(&self) -> bool {
        self.0.has_weights()
    }

    /// The agents of a side, in file order.
    pub fn agents(&self, side: Side) -> impl ExactSizeIterator<Item = WrittenAgent<'_>> + Clone {
        (0..self.0.sides[side].names.len()).map(move |at| WrittenAgent::new(&self.0, side, at))
    }

    /// The agent with exactly this name.
    pub fn agent(&self, side: Side, name: &str) -> Option<WrittenAgent<'_>> {
        Some(WrittenAgent::new(&self.0, side, self.0.sides[side].names.find(name)? as usize))
    }

    /// The right agents, or their projects if they have any.
    pub fn places(&self) -> impl ExactSizeIterator<Item = Place<'_>> + Clone {
        Place::all(&self.0)
    }

    /// The name of each contract, with those of its left and right agents. If there are any, lists
    /// and constraints name contracts. Projects with supervisors are contracts too.
    pub fn contracts(&self) -> impl Iterator<Item = (&str, [&str; 2])> {
        let all = self.0.contracts.iter().flat_map(|all| all.names.iter().zip(&all.ends));
        all.map(|(name, ends)| (name, Side::BOTH.map(|side| self.0.name(side, ends[side]))))
    }
}

/// Changing it.
impl Description {
    /// Withdraws an applicant, a place or a project. If an applicant and a place have the name, write
    /// `left:NAME` or `right:NAME`. Any fixed pair of theirs is dropped.
    ///
    /// # Errors
    /// If the name is unknown, or could mean two.
    pub fn without(mut self, name: &str) -> Result<Self, Error> {
        let leaver = Directory::new(&self.0).member(name)?;
        withdraw(&mut self.0, vec![leaver]);
        Ok(self)
    }

    /// Gives an applicant, a place or a project a new minimum or capacity. The name is as for
    /// [`without`](Self::without). A capacity of 0 lifts the old minimum, with a note.
    ///
    /// # Errors
    /// If the name is unknown, or the minimum ends up above the capacity.
    pub fn resize(
        self,
        name: &str,
        minimum: Option<usize>,
        capacity: Option<usize>,
    ) -> Result<Self, Error> {
        let change = |limit: Option<usize>| limit.map(|n| Change::To(saturate(n as u64)));
        change_limits(self.0, [(name, [minimum, capacity].map(change))]).map(Self)
    }

    /// Puts these pairs into every result, in any periods that they name. Nobody need have listed
    /// them. The rule runs on what is left, and every rival holds them too. Pairs of those who have
    /// [withdrawn](Self::without) are skipped, with a note.
    ///
    /// # Errors
    /// If a name is unknown. Fixed pairs that are forbidden or break a constraint are an error of `Market::new`.
    pub fn fix(mut self, pairs: &NamedPairs) -> Result<Self, Error> {
        fix::fix(&mut self.0, pairs)?;
        Ok(self)
    }

    /// Makes this a later round. Allocating then runs no rule: everyone keeps the seats that were
    /// announced, and free seats go down the waiting lists. Fixed pairs stay fixed, and withdrawals stay.
    ///
    /// # Errors
    /// If a name is unknown.
    pub fn after(mut self, announcement: &Announcement) -> Result<Self, Error> {
        keep_withdrawals(&mut self.0, announcement, &[])?;
        fix::keep_promises(&mut self.0, announcement.pairs())?;
        start_from(&mut self.0, announcement)?;
        Ok(self)
    }

    /// Keeps these pairs out of every result. The lists, and so the ranks, stay as written.
    ///
    /// # Errors
    /// If a name is unknown.
    pub fn forbid(mut self, pairs: &NamedPairs) -> Result<Self, Error> {
        forbid_named(&mut self.0, pairs)?;
        Ok(self)
    }

    /// The same market with strict lists. Ranks then count positions, which a note says, since the
    /// aims of `Rule::Best` go by them. [`Ties::Keep`] changes nothing.
    ///
    /// # Errors
    /// With [`Ties::Refuse`], if there is a tie.
    pub fn break_ties(self, ties: Ties) -> Result<Self, Error> {
        break_ties(self.0, ties).map(Self)
    }

    /// Lets every place or project run with at least its minimum, or not at all. Closed, it misses
    /// nothing. The minimums of supervisors stay aims.
    #[must_use]
    pub fn close_below_minimum(mut self) -> Self {
        let constraints = &mut self.0.side_constraints;
        match &self.0.projects {
            Some(all) => constraints.closable_projects.extend(all.names.iter().map(str::to_owned)),
            None => constraints.closable.extend(0..self.0.sides[Side::Right].names.len() as u32),
        }
        self
    }

    /// Gives these left agents the same places, which may be none.
    ///
    /// # Errors
    /// If a name is unknown.
    pub fn together(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Error> {
        let group = self.group(names)?;
        self.0.side_constraints.together.push(group);
        Ok(self)
    }

    /// Gives no two of these left agents the same place, or with periods the same place at once.
    ///
    /// # Errors
    /// If a name is unknown.
    pub fn apart(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Error> {
        let group = self.group(names)?;
        self.0.side_constraints.apart.push(group);
        Ok(self)
    }

    fn group(&self, names: impl IntoIterator<Item: AsRef<str>>) -> Result<Vec<u32>, Error> {
        let roster = Roster::new(&self.0.sides[Side::Left].names, agent_noun(Side::Left));
        names.into_iter().map(|name| roster.require(name.as_ref())).collect()
    }

    /// Lets each place run in each of these periods, with all its limits and its minimum in each. A
    /// left agent gets at most one place in a period, and none twice. If every one has a capacity
    /// of 1, each now takes a place in every period.
    ///
    /// # Errors
    /// If there are none or too many, or one is blank or named twice, or the market has other periods.
    pub fn with_periods(self, names: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, Error> {
        Ok(Self(with_a_place_in_each_period(name_periods(self.0, names)?)))
    }
}
