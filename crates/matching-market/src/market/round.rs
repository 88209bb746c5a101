//! The look-ups of a market that are about its round: withdrawals, periods, the lottery and the weights.

use std::collections::BTreeSet;

use market_files::phrases::quoted;
use matching_plan::Timetable;

use super::EarlierSeat;
use crate::Place;
use crate::{AgentId, Element, ElementSet, Key, Lottery, Market, Setting, Side, Weight};

impl Market {
    /// Whether an agent has [withdrawn](crate::Description::without).
    pub fn has_withdrawn(&self, side: Side, agent: AgentId) -> bool {
        self.written.round.withdrawn[side].contains(&(agent.index() as u32))
    }

    /// The applicants on the [roster](crate::Tables::roster) who sent no preferences and have not withdrawn.
    pub fn unanswered(&self) -> impl Iterator<Item = AgentId> + Clone {
        let silent =
            self.written.round.unanswered.iter().map(|&agent| AgentId::new(agent as usize));
        silent.filter(|&agent| !self.has_withdrawn(Side::Left, agent))
    }

    /// The [rank](Self::rank), unless the pair is fixed and this side did not list it.
    pub fn listed_rank(&self, pair: Element, side: Side) -> Option<usize> {
        (!self.unlisted[side].contains(pair)).then(|| self.rank(pair, side))
    }

    /// The applicant's rank of a pair, if they chose it. They may also accept places that they did not choose.
    pub(crate) fn choice(&self, pair: Element) -> Option<usize> {
        let rank = self.listed_rank(pair, Side::Left)?;
        self.is_a_choice(self.agent(pair, Side::Left), rank).then_some(rank)
    }

    pub(crate) fn is_a_choice(&self, applicant: AgentId, rank: usize) -> bool {
        let last = self.written.origin.last_choices.get(applicant.index());
        last.is_none_or(|&last| rank <= last as usize) && !self.is_unanswered(applicant)
    }

    pub(crate) fn is_unanswered(&self, applicant: AgentId) -> bool {
        self.written.round.unanswered.binary_search(&(applicant.index() as u32)).is_ok()
    }

    /// The place or the project of a pair.
    pub(crate) fn place(&self, pair: Element) -> Place<'_> {
        Place::of_item(&self.written, self.item(pair, Side::Left))
    }

    /// Whether it starts [from an announcement](crate::Description::after).
    pub fn is_later_round(&self) -> bool {
        self.announced.is_some()
    }

    /// The seats that an applicant had in the matching to keep, or in the announcement.
    pub(crate) fn earlier_seats(&self, applicant: AgentId) -> &[EarlierSeat] {
        let all = self.earlier.as_deref().unwrap_or_default();
        let first = all.partition_point(|seat| seat.applicant < applicant);
        &all[first..all.partition_point(|seat| seat.applicant <= applicant)]
    }

    /// The names of the agents and the projects that have withdrawn.
    pub(crate) fn withdrawn(&self) -> impl Iterator<Item = &str> {
        self.withdrawn_agents(Side::Left).chain(self.withdrawn_places())
    }

    /// The same, for the right side alone.
    pub(crate) fn withdrawn_places(&self) -> impl Iterator<Item = &str> {
        let projects = self.written.round.withdrawn_projects.iter().map(String::as_str);
        self.withdrawn_agents(Side::Right).chain(projects)
    }

    pub(crate) fn withdrawn_agents(&self, side: Side) -> impl Iterator<Item = &str> {
        self.written.round.withdrawn[side].iter().map(move |&agent| self.written.name(side, agent))
    }

    /// An agent's capacity, or for an unlimited one the most that it could hold of its list. One
    /// who has withdrawn has none.
    pub fn seats(&self, side: Side, agent: AgentId) -> usize {
        let capacity =
            if self.has_withdrawn(side, agent) { Some(0) } else { self.capacity(side, agent) };
        capacity.unwrap_or_else(|| self.core().side(side).agent(agent).matroid().rank())
    }

    /// How many applicants have a pair in the set.
    pub(crate) fn placed(&self, pairs: &ElementSet) -> usize {
        self.core.side(Side::Left).counts(pairs).into_iter().filter(|&held| held > 0).count()
    }

    /// Whether it has side constraints that are not matroids, which only the rule `best` can meet. Its
    /// [`core`](Self::core) is then the market without them.
    pub fn needs_plan(&self) -> bool {
        !self.constraints.needs.is_empty()
    }

    /// The names of its periods, if it has any. Its [`core`](Self::core), and each
    /// [capacity](Self::capacity), are then about all of them together.
    pub fn periods(&self) -> &[String] {
        &self.written.side_constraints.periods
    }

    /// ` in "Monday"`, if there are periods.
    pub(crate) fn during(&self, period: usize) -> String {
        self.periods().get(period).map_or(String::new(), |name| format!(" in {}", quoted(name)))
    }

    /// The members of a group who have not withdrawn.
    pub(crate) fn members(&self, group: &[u32]) -> BTreeSet<AgentId> {
        let agents = group.iter().map(|&agent| AgentId::new(agent as usize));
        agents.filter(|&agent| !self.has_withdrawn(Side::Left, agent)).collect()
    }

    pub(crate) fn attends(&self, applicant: AgentId, period: usize) -> bool {
        self.written.side_constraints.attends(applicant.index() as u32, period)
    }

    /// The periods in which a pair's place runs and its applicant attends.
    pub(crate) fn periods_of_pair(&self, pair: Element) -> impl Iterator<Item = usize> {
        let applicant = self.agent(pair, Side::Left);
        self.place(pair).periods().filter(move |&period| self.attends(applicant, period))
    }

    /// Whether the applicant attends none of the periods in which the place runs.
    pub(crate) fn is_out_of_period(&self, pair: Element) -> bool {
        self.periods_of_pair(pair).next().is_none()
    }

    /// The others who stay together with an applicant in a period.
    pub(crate) fn friends_in(
        &self,
        applicant: AgentId,
        period: usize,
    ) -> impl Iterator<Item = AgentId> {
        let group = self.constraints.friends.get(&applicant).into_iter().flat_map(|it| it.iter());
        group.copied().filter(move |&friend| friend != applicant && self.attends(friend, period))
    }

    /// The name of a pair's period, if the round has any.
    pub(crate) fn period_of(&self, pair: Element, timetable: &Timetable) -> Option<&str> {
        self.periods().first()?;
        Some(&self.periods()[timetable.period_of(pair)?])
    }

    /// Each column to [show](crate::reading::Role::Show) for a side: its heading, and its cell for the
    /// name that a [`Placement`](crate::Placement) has.
    pub fn shown<'a>(
        &'a self,
        side: Side,
        name: &'a str,
    ) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.written.round.shown[side]
            .iter()
            .map(move |column| (&*column.heading, column.get(name)))
    }

    /// The lottery, with any digest spelled out. It is `None` if ties go by file order or are refused.
    pub fn lottery(&self) -> Option<Lottery> {
        Some(self.tickets.as_ref()?.lottery(&self.written))
    }

    /// The setting that repeats the lottery.
    pub(crate) fn lottery_setting(&self) -> Option<Setting> {
        Some(self.tickets.as_ref()?.setting(&self.written))
    }

    /// The settings that repeat its ties and its lottery.
    pub(crate) fn tie_settings(&self) -> impl Iterator<Item = Setting> {
        [Key::Ties.to(self.tie_rule.word())].into_iter().chain(self.lottery_setting())
    }

    /// An applicant's position in the lottery, from 0.
    pub(crate) fn ticket(&self, applicant: AgentId) -> Option<usize> {
        let positions = self.tickets.as_ref()?.of_agents(&self.written, Side::Left);
        Some(positions[applicant.index()] as usize)
    }

    /// A side's agents by their tickets, or in file order if there is no lottery.
    pub(crate) fn by_ticket(&self, side: Side) -> Vec<AgentId> {
        let mut agents = Vec::from_iter(self.agents(side));
        if let Some(tickets) = &self.tickets {
            for (agent, &position) in self.agents(side).zip(tickets.of_agents(&self.written, side))
            {
                agents[position as usize] = agent;
            }
        }
        agents
    }

    /// Whether any agent gave a weight.
    pub fn has_weights(&self) -> bool {
        self.weight_places.is_some()
    }

    /// The sum of the two sides' weights of these pairs, unless the weights are too large to be
    /// added up exactly.
    pub fn weight(&self, pairs: impl IntoIterator<Item = Element>) -> Option<Weight> {
        let units = pairs.into_iter().map(|pair| self.core().weight(pair));
        let total = units
            .map(|units| (units != i64::MAX).then_some(i128::from(units)))
            .sum::<Option<i128>>();
        Weight::from_units(total?, self.weight_places.unwrap_or(0))
    }
}
