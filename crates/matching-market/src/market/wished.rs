//! The wishes on numbered pairs, for the `matching-plan` crate, and its errors in names.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use foldhash::HashMap;
use matching_plan::{Breach, Demand, Timetable, Wish, Wishes};

use super::Market;
use super::sites::{Site, SiteKind};
use crate::base::{count, message, quoted, some};
use crate::model::{Kind, Members, two_that_cross};
use crate::{AgentId, Element, ElementSet, Error, ErrorKind, Note, Side};

/// A plain market has none of this.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wished {
    pub(crate) sites: Arc<Vec<Site>>,
    pub(crate) all: Vec<Wish>,
    /// For some left agents, the groups in which they are kept apart, and whether they stay with a friend.
    pub(crate) apart: HashMap<AgentId, Vec<usize>>,
    pub(crate) with_friends: BTreeSet<AgentId>,
    /// What each asks for, as in "the limit of 2 on ...".
    about: Vec<String>,
    /// The first kind of wish that needs a plan, if any does.
    obstacle: Option<String>,
}

impl Wished {
    fn add(&mut self, wish: Wish, about: String) {
        self.all.push(wish);
        self.about.push(about);
    }

    fn needs_plan_for(&mut self, kind: &str) {
        self.obstacle.get_or_insert_with(|| kind.to_owned());
    }
}

impl Market {
    /// Whether it has wishes that are no matroid, which only the rule `best` can meet. Its
    /// [`core`](Self::core) is then the market without them.
    pub fn needs_plan(&self) -> bool {
        self.wished.obstacle.is_some()
    }

    /// The names of its periods, if it has any. Its [`core`](Self::core), and each
    /// [capacity](Self::capacity), are then about all of them together.
    pub fn periods(&self) -> &[String] {
        &self.written.wishes.periods
    }

    /// Refuses what is defined only where each agent's limits are a matroid.
    pub(crate) fn require_no_plan(&self, what: &str) -> Result<(), Error> {
        let Some(kind) = &self.wished.obstacle else { return Ok(()) };
        let why = format!(
            "{what} does not go with {kind}: such wishes are no matroid, so a stable or popular matching need not exist"
        );
        Err(Error::unsupported(message![why]).advise(message!["use `rule=best`"]))
    }

    pub(crate) fn wishes(&self) -> Result<Wishes<'_>, Error> {
        let wishes = Wishes::new(&self.core, &self.wished.all, self.written.period_count());
        wishes.map_err(|error| self.plan_error(error))
    }

    /// The pairs, spread evenly over any periods. With a lottery, the order of the rows cannot affect that.
    pub(crate) fn timetable(&self, matching: &ElementSet) -> Timetable {
        match self.written.period_count() {
            1 => Timetable::new(vec![matching.clone()]),
            periods => Timetable::spread(&self.core, matching, periods, self.by_ticket(Side::Left)),
        }
    }

    pub(super) fn number_wishes(&mut self) -> Result<(), Error> {
        if self.written.wishes == Default::default() {
            return Ok(());
        }
        let (sites, mut wished) = (Arc::new(self.find_sites()), Wished::default());
        sites.iter().for_each(|site| self.wish_for_site(site, &mut wished));
        for side in Side::BOTH {
            for (&agent, limits) in &self.written.wishes.limits[side] {
                wished.obstacle.get_or_insert_with(|| self.crossing(side, agent, limits));
                self.wish_for_limits(
                    side,
                    AgentId::new(agent as usize),
                    limits.iter(),
                    &mut wished,
                );
            }
        }
        let notes = self.wish_for_groups(&sites, &mut wished)?;
        for pair in self.core.fixed() {
            let key = [self.agent(pair, Side::Left).index() as u32, self.item(pair, Side::Left)];
            if let Some(&period) = self.written.wishes.fixed_periods.get(&key) {
                let elsewhere =
                    Wish::new(Side::Right, [pair], Demand::AtMost(0)).only_in(|at| at != period);
                wished.add(
                    elsewhere,
                    format!("{} being{}", self.describe(pair), self.during(period)),
                );
                wished.needs_plan_for("pairs that are fixed in a period");
            }
        }
        self.notes.extend(notes);
        self.wished = Arc::new(Wished { sites, ..wished });
        Ok(())
    }

    /// Lets these pairs count as kept only in the periods that they had.
    pub(crate) fn wish_for_earlier_periods(&mut self, earlier: &[(Element, usize)]) {
        for &(pair, period) in earlier {
            let wished = Arc::make_mut(&mut self.wished);
            let wish =
                Wish::new(Side::Right, [pair], Demand::HeldBefore).only_in(|at| at == period);
            wished.add(wish, String::new());
            wished.needs_plan_for("an earlier timetable to keep");
        }
    }

    fn wish_for_site(&self, site: &Site, wished: &mut Wished) {
        let (name, has_periods) = (quoted(&site.name), self.written.period_count() > 1);
        let wish = |demand| Wish::new(Side::Right, &site.pairs, demand);
        let runs = |period| site.periods.contains(&period);
        if site.may_close {
            let about = format!("{name} running with at least {} or not at all", site.minimum);
            wished.add(wish(Demand::NoneOrAtLeast(site.minimum)).only_in(runs), about);
            wished.needs_plan_for("places that close below their minimum");
        } else if site.minimum > 0 && (has_periods || site.kind == SiteKind::Project) {
            wished.add(wish(Demand::AtLeast(site.minimum)).only_in(runs), String::new());
            if site.kind == SiteKind::Project {
                wished.needs_plan_for("projects that have a minimum within a supervisor's load");
            }
        }
        if site.periods.len() < self.written.period_count() {
            let about = format!("{name} running only in some periods");
            wished.add(wish(Demand::AtMost(0)).only_in(|period| !runs(period)), about);
            wished.needs_plan_for("places that run only in some periods");
        }
        if has_periods && site.kind != SiteKind::Project {
            let seats = site.capacity as usize;
            wished.add(
                wish(Demand::AtMost(seats)),
                format!("the {} of {name}", count(seats, "seat")),
            );
            let agent = site.owner.index() as u32;
            if self.written.sides[Side::Right].constraints.contains_key(&agent) {
                self.wish_for_limits(
                    Side::Right,
                    site.owner,
                    self.written.classes(Side::Right, agent),
                    wished,
                );
                wished.needs_plan_for("quotas or supervisors' loads in each period");
            }
        }
    }

    /// The wish that an agent's further limits are, with two that cross if they have names.
    fn crossing(&self, side: Side, agent: u32, limits: &[Members<u32>]) -> String {
        let classes = match self.written.sides[side].constraints.get(&agent) {
            Some(Kind::Laminar(classes)) => &classes[..],
            _ => &[],
        };
        let all = Vec::from_iter(classes.iter().chain(limits));
        let example = two_that_cross(all.iter().map(|it| &it.members[..])).and_then(|pair| {
            let [first, second] = pair.map(|at| all[at].name.as_deref().map(quoted));
            Some(format!(", such as {} and {}", first?, second?))
        });
        format!("limits or quotas that cross{}", example.unwrap_or_default())
    }

    fn wish_for_limits<'a>(
        &self,
        side: Side,
        agent: AgentId,
        limits: impl Iterator<Item = &'a Members<u32>>,
        wished: &mut Wished,
    ) {
        let list = self.core.side(side).agent(agent).list().iter();
        let pair_of = HashMap::from_iter(list.map(|&pair| (self.item(pair, side), pair)));
        for Members { name, members, limit } in limits {
            let pairs = BTreeSet::from_iter(members.iter().filter_map(|item| pair_of.get(item)));
            let names = || some(members.iter().map(|&item| quoted(self.item_option(side, item))));
            let (owner, whom) =
                (quoted(self.name(side, agent)), name.as_deref().map_or_else(names, quoted));
            let about = format!("the limit of {limit} that {owner} has for {whom}");
            wished.add(Wish::new(side, pairs, Demand::AtMost(*limit as usize)), about);
        }
    }

    /// The members of a group who have not withdrawn.
    pub(crate) fn members(&self, group: &[u32]) -> BTreeSet<AgentId> {
        let agents = group.iter().map(|&agent| AgentId::new(agent as usize));
        agents.filter(|&agent| !self.has_withdrawn(Side::Left, agent)).collect()
    }

    /// Returns a warning for each group that can go nowhere together.
    fn wish_for_groups(&self, sites: &[Site], wished: &mut Wished) -> Result<Vec<Note>, Error> {
        let (wishes, mut notes) = (&self.written.wishes, Vec::new());
        if wishes.together.is_empty() && wishes.apart.is_empty() {
            return Ok(notes);
        }
        // Projects come last, and so take their pairs over from the supervisors.
        let mut site_of = vec![0; self.core.size()];
        for (at, site) in sites.iter().enumerate() {
            site.pairs.iter().for_each(|pair| site_of[pair.index()] = at);
        }
        let together = wishes.together.iter().map(|group| (group, true));
        let groups = together.chain(wishes.apart.iter().map(|group| (group, false)));
        for (number, (group, is_together)) in groups.enumerate() {
            let members = self.members(group);
            if members.len() < 2 {
                continue;
            }
            let names = some(members.iter().map(|&agent| quoted(self.name(Side::Left, agent))));
            let mut by_site: BTreeMap<usize, Vec<Element>> = BTreeMap::new();
            for &member in &members {
                match is_together {
                    true => _ = wished.with_friends.insert(member),
                    false => wished.apart.entry(member).or_default().push(number),
                }
                for (pair, _) in self.partners(Side::Left, member) {
                    let own = by_site.entry(site_of[pair.index()]).or_default();
                    if own.last().is_some_and(|&last| self.agent(last, Side::Left) == member) {
                        let cause =
                            "a group's member cannot have several contracts with one partner";
                        return Err(self.written.blame(
                            Side::Left,
                            member.index(),
                            Error::unsupported(cause),
                        ));
                    }
                    own.push(pair);
                }
            }
            if is_together && by_site.values().all(|pairs| pairs.len() < members.len()) {
                notes.push(
                    Note::warning(format!(
                        "no place is possible for all of {names}, so they get none"
                    ))
                    .advise(message!["to place them singly, take them out of `together`"]),
                );
            }
            let about =
                format!("keeping {names} {}", if is_together { "together" } else { "apart" });
            for pairs in by_site.values() {
                let mut add = |pairs: &[Element], demand| {
                    wished.add(Wish::new(Side::Right, pairs, demand), about.clone())
                };
                match is_together {
                    false => add(pairs, Demand::AtMost(1)),
                    true if pairs.len() == members.len() => add(pairs, Demand::AllOrNone),
                    // A limit on one pair crosses no other.
                    true => pairs.chunks(1).for_each(|pair| add(pair, Demand::AtMost(0))),
                }
            }
            wished.needs_plan_for("groups that stay together or apart");
        }
        Ok(notes)
    }

    /// ` in "Monday"`, if there are periods.
    pub(crate) fn during(&self, period: usize) -> String {
        self.periods().get(period).map_or(String::new(), |name| format!(" in {}", quoted(name)))
    }

    /// Checks that the pairs are a matching that meets every wish.
    pub(crate) fn check_timetable(&self, timetable: &Timetable) -> Result<(), Error> {
        self.check_matching(&timetable.pairs())?;
        self.check_wishes(timetable)
    }

    /// The same, for pairs that are known to be a matching.
    pub(crate) fn check_wishes(&self, timetable: &Timetable) -> Result<(), Error> {
        if self.wished.sites.is_empty() && self.wished.all.is_empty() {
            return Ok(());
        }
        let cause = match self.wishes()?.check(timetable) {
            Ok(()) => return Ok(()),
            Err(Breach::Wish(id, period)) => {
                let when = period.map(|period| self.during(period)).unwrap_or_default();
                format!("it goes against {}{when}", self.wished.about[id.index()])
            }
            Err(Breach::Clash(agent, period)) => {
                format!(
                    "{} has two places{}",
                    quoted(self.name(Side::Left, agent)),
                    self.during(period)
                )
            }
            Err(other) => other.to_string(),
        };
        Err(Error::new(ErrorKind::Infeasible, cause))
    }

    /// An error of the `matching-plan` crate about this market, with names in place of numbers.
    pub(crate) fn plan_error(&self, error: matching_plan::Error) -> Error {
        use matching_plan::Error::{Contradiction, Matching, NotLaminar, OutOfTime, Plan, Weights};
        match error {
            Matching(error) => self.in_names(error),
            Contradiction(ids) => {
                let about =
                    BTreeSet::from_iter(ids.iter().map(|id| &*self.wished.about[id.index()]));
                let wishes = if about.is_empty() {
                    "the wishes".to_owned()
                } else {
                    Vec::from_iter(about).join(", and ")
                };
                Error::invalid(format!("the fixed pairs leave no way to honour {wishes}"))
                    .advise("fix fewer, or drop a wish")
            }
            NotLaminar(side, agent) => {
                let cause = format!(
                    "its constraint is not laminar, and does not go with {}",
                    self.wished.obstacle.as_deref().unwrap_or("a plan")
                );
                self.written.blame(side, agent.index(), Error::unsupported(cause))
            }
            Weights => Error::new(
                ErrorKind::Limit,
                message![format!("{error}"), ", which a plan cannot take"],
            )
            .advise(message!["round them to six digits, or give `aims` without 'weights'"]),
            OutOfTime => Error::new(ErrorKind::Stopped, error),
            Plan => Error::new(ErrorKind::Unproven, format!("the certificate fails: {error}")),
            _ => Error::unsupported(error),
        }
    }
}
