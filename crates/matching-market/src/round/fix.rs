//! Pairs that are in the result whatever the lists say.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::Target;
use crate::lists::Lists;
use crate::matching::names::{Directory, PairNames, Take, read_names};
use crate::message::message;
use crate::words::{count, quoted};
use crate::{Description, Error, Input, Key, Note, Side};

impl Description {
    /// Fixes the pairs of a matching file, as [`Market::read_matching`](crate::Market::read_matching)
    /// reads it. Nobody need have listed them. The rule runs on what is left, and every rival holds
    /// them too. Rows of those who have [withdrawn](Self::without) are skipped, with a note.
    ///
    /// # Errors
    /// If the file cannot be read, or names someone unknown. Fixed pairs that are forbidden or break
    /// a constraint are an error of [`Market::new`](crate::Market::new).
    pub fn fix(mut self, input: Input) -> Result<Self, Error> {
        let file = input.name.clone();
        let (fixed, skipped) =
            self.promised(|directory, take| read_names(input, directory, take))?;
        let mut text = format!("{file}: fixed {}", count(fixed.len(), "pair"));
        if skipped > 0 {
            text += &format!("; skipped {} of those who withdrew", count(skipped, "row"));
        }
        self.notes.push(Note::info(text));
        self.round.fixed.extend(fixed);
        Ok(self)
    }

    /// Fixes pairs by their names. Each wins over an earlier fixed pair of its left agent, if that
    /// agent has no seat for both.
    pub(crate) fn fix_named(mut self, pairs: &[[&str; 2]]) -> Result<Self, Error> {
        let (named, skipped) = self.promised(|_, take| {
            pairs.iter().try_for_each(|&[left, right]| take(PairNames::of(left, right)))
        })?;
        if skipped > 0 {
            let lapsed = if skipped == 1 { "a promise is" } else { "some promises are" };
            self.notes.push(Note::info(message![
                format!("{lapsed} not kept, because the applicant or the place of "),
                Key::FixPair,
                " has withdrawn"
            ]));
        }
        let named = BTreeSet::from_iter(named);
        self.round.fixed.extend(&named);
        for &pair in &named {
            while let Some(loser) = self.in_the_way_of(pair, &named) {
                self.round.fixed.remove(&loser);
                let [new, old] = [pair, loser].map(|[_, item]| self.label(Side::Left, item));
                let name = self.sides[Side::Left].names.get(pair[0]);
                let note = message![
                    Key::FixPair.to(format_args!("{name}={new}")),
                    format!(" replaces the fixed pair {} with {}", quoted(name), quoted(old))
                ];
                self.notes.push(Note::info(note));
            }
        }
        Ok(self)
    }

    /// If the left agent has more fixed pairs than seats: of those not `named`, the one that it wants least.
    fn in_the_way_of(&self, [agent, _]: [u32; 2], named: &BTreeSet<[u32; 2]>) -> Option<[u32; 2]> {
        let left = &self.sides[Side::Left];
        let own = self.round.fixed.range([agent, 0]..=[agent, u32::MAX]);
        if own.clone().count() <= left.capacities[agent as usize] as usize {
            return None;
        }
        let list = left.lists.list(agent as usize);
        let position = |item| list.iter().position(|&listed| listed == item).unwrap_or(usize::MAX);
        own.filter(|pair| !named.contains(*pair)).max_by_key(|pair| position(pair[1])).copied()
    }

    /// The pairs that `read` names, each as a left agent and an item, and how many more it names of
    /// those who withdrew. A pair with a project that nobody applied for gets a contract.
    fn promised(
        &mut self,
        read: impl FnOnce(&Directory, &mut Take) -> Result<(), Error>,
    ) -> Result<(Vec<[u32; 2]>, usize), Error> {
        let projects = self.projects().map(|all| all.into_owned());
        let (mut fixed, mut applications, mut skipped) = (Vec::new(), BTreeSet::new(), 0);
        let mut contracts_of: HashMap<u32, Vec<u32>> = HashMap::new();
        for (ends, contract) in self.contracts.iter().flat_map(|all| all.ends.iter().zip(0..)) {
            contracts_of.entry(ends[Side::Left]).or_default().push(contract);
        }
        let directory = Directory::new(self, projects.as_ref().map(|all| &all.names));
        read(&directory, &mut |names: PairNames| {
            let (agent, target, named) = directory.ends(&names)?;
            if self.has_left(agent, &target) {
                skipped += 1;
                return Ok(());
            }
            let own = contracts_of.get(&agent).into_iter().flatten().copied();
            let mut fitting = own.filter(|&contract| self.leads_to(contract, &target));
            match (named.or_else(|| fitting.next()), &target) {
                (Some(_), _) if named.is_none() && fitting.next().is_some() => {
                    return Err(Error::ambiguous(
                        "this pair fits several contracts; name its project, or add a column `contract`",
                    ));
                }
                (Some(contract), _) => fixed.push([agent, contract]),
                (None, &Target::Agent(right)) if self.contracts.is_none() => {
                    fixed.push([agent, right])
                }
                (None, Target::Project(project)) => {
                    _ = applications.insert((agent, project.clone()))
                }
                (None, Target::Agent(_)) => {
                    return Err(Error::invalid("these two have no contract to fix"));
                }
            }
            Ok(())
        })?;
        if let Some(projects) = &projects {
            for (student, project) in applications {
                let project = projects.names.require(&project, "project")?;
                fixed.push([student, self.add_application(student, projects, project)?]);
            }
        }
        Ok((fixed, skipped))
    }

    /// Whether a left agent or its target has withdrawn.
    pub(crate) fn has_left(&self, agent: u32, target: &Target) -> bool {
        let round = &self.round;
        let is_gone = |right: &u32| round.withdrawn[Side::Right].contains(right);
        round.withdrawn[Side::Left].contains(&agent)
            || match target {
                Target::Agent(right) => is_gone(right),
                Target::Project(name) => {
                    let supervisor = || {
                        let projects = self.projects()?;
                        Some(projects.supervisors[projects.names.find(name)? as usize])
                    };
                    round.closed_projects.contains(name)
                        || !round.withdrawn[Side::Right].is_empty()
                            && supervisor().as_ref().is_some_and(is_gone)
                }
            }
    }

    /// Puts each fixed pair at the end of the lists that lack it. Returns, for each side, the fixed
    /// pairs that it had not listed.
    pub(crate) fn list_fixed(&mut self) -> Result<[Vec<[u32; 2]>; 2], Error> {
        let mut unlisted = [Vec::new(), Vec::new()];
        if self.round.fixed.is_empty() {
            return Ok(unlisted);
        }
        self.round.fixed.iter().try_for_each(|&pair| self.check_fixable(pair))?;
        self.rank_fixed_projects()?;
        for side in Side::BOTH {
            let mut wanted: BTreeMap<u32, Vec<(u32, [u32; 2])>> = BTreeMap::new();
            for &pair @ [left, item] in &self.round.fixed {
                let (agent, item) = match side {
                    Side::Left => (left, item),
                    Side::Right => (
                        self.partner(Side::Left, item),
                        if self.contracts.is_some() { item } else { left },
                    ),
                };
                wanted.entry(agent).or_default().push((item, pair));
            }
            let (lists, mut listed_by) =
                (&self.sides[side].lists, vec![u32::MAX; self.items(side).len()]);
            for (&agent, pairs) in &wanted {
                lists
                    .list(agent as usize)
                    .iter()
                    .for_each(|&item| listed_by[item as usize] = agent);
                unlisted[side].extend(
                    pairs
                        .iter()
                        .filter(|pair| listed_by[pair.0 as usize] != agent)
                        .map(|pair| pair.1),
                );
            }
            let items: BTreeMap<u32, Vec<u32>> = wanted
                .into_iter()
                .map(|(agent, pairs)| (agent, pairs.iter().map(|pair| pair.0).collect()))
                .collect();
            let others = |agent: usize| items.get(&(agent as u32)).map_or(&[][..], Vec::as_slice);
            self.sides[side].lists = Lists::with_last(lists, listed_by.len(), others)?;
        }
        self.reapply_quotas()?;
        Ok(unlisted)
    }

    /// A supervisor ranks students, so a fixed project of one whom it ranks gets that student's rank.
    /// It replaces any entry that only held the rank, for want of an application.
    fn rank_fixed_projects(&mut self) -> Result<(), Error> {
        let Some(contracts) = self.contracts.as_ref().filter(|_| self.has_projects()) else {
            return Ok(());
        };
        let old = &self.sides[Side::Right].lists;
        let mut is_listed = vec![false; contracts.ends.len()];
        old.items.iter().for_each(|&contract| is_listed[contract as usize] = true);
        let mut lacking: HashMap<[u32; 2], Vec<u32>> = HashMap::new();
        for &[_, contract] in &self.round.fixed {
            if !is_listed[contract as usize] && contracts.project(contract).is_some() {
                lacking.entry(contracts.ends[contract as usize]).or_default().push(contract);
            }
        }
        let is_fixed = |item| self.round.fixed.contains(&[self.partner(Side::Right, item), item]);
        let mut lists = Lists::default();
        for supervisor in 0..old.len() {
            let mut entries = Vec::new();
            for (entry, rank) in old.ranked(supervisor) {
                let item = old.items[entry];
                let joining = lacking.remove(&contracts.ends[item as usize]).unwrap_or_default();
                if joining.is_empty() || contracts.project(item).is_some() || is_fixed(item) {
                    entries.push((rank, item));
                }
                entries.extend(joining.into_iter().map(|contract| (rank, contract)));
            }
            lists.push_ranked(entries);
            lists.end_list()?;
        }
        self.sides[Side::Right].lists = lists;
        Ok(())
    }

    fn check_fixable(&self, [agent, item]: [u32; 2]) -> Result<(), Error> {
        let is_barred = || {
            let project = self.contracts.as_ref().and_then(|all| all.project(item));
            self.round.bars(agent, self.partner(Side::Left, item), project)
        };
        let flaw = match () {
            _ if self.contracts.is_some() && self.partner(Side::Right, item) != agent => {
                "is someone else's contract"
            }
            _ if self.is_forbidden(Side::Left, agent, item) || is_barred() => {
                "is forbidden too; keep one of the two"
            }
            _ if self.is_withdrawn(Side::Left, agent, item) => "has someone who withdrew",
            _ => return Ok(()),
        };
        let [left, right] =
            [self.sides[Side::Left].names.get(agent), self.label(Side::Left, item)].map(quoted);
        Err(Error::invalid(format!("the fixed pair {left} with {right} {flaw}"))
            .in_file(&self.source))
    }
}
