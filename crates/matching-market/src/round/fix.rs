//! Pairs that are in the result whatever the lists say.

use std::collections::{BTreeMap, HashMap};

use super::Target;
use crate::lists::Lists;
use crate::matching::names::{Directory, PairNames, read_names};
use crate::words::{count, quoted};
use crate::{Description, Error, Input, Note, Side};

impl Description {
    /// Fixes the pairs of a matching file, as [`Market::read_matching`](crate::Market::read_matching)
    /// reads it. Nobody need have listed them. The rule runs on what is left, and every rival holds
    /// them too. Rows of those who have [withdrawn](Self::without) are skipped, with a note.
    ///
    /// # Errors
    /// If the file cannot be read, or names someone unknown. Fixed pairs that are forbidden or break
    /// a constraint are an error of [`Market::new`](crate::Market::new).
    pub fn fix(mut self, input: Input) -> Result<Self, Error> {
        let (file, projects) = (input.name.clone(), self.projects().map(|all| all.into_owned()));
        let (mut fixed, mut applications, mut skipped) = (Vec::new(), Vec::new(), 0);
        let mut contracts_of: HashMap<u32, Vec<u32>> = HashMap::new();
        for (ends, contract) in self.contracts.iter().flat_map(|all| all.ends.iter().zip(0..)) {
            contracts_of.entry(ends[Side::Left]).or_default().push(contract);
        }
        let directory = Directory::new(&self, projects.as_ref().map(|all| &all.names));
        read_names(input, &directory, &mut |names: PairNames| {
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
                (None, Target::Project(project)) => applications.push((agent, project.clone())),
                (None, Target::Agent(_)) => {
                    return Err(Error::invalid("these two have no contract to fix"));
                }
            }
            Ok(())
        })?;
        applications.sort();
        applications.dedup();
        for (projects, (student, project)) in projects.iter().cycle().zip(applications) {
            fixed.push([
                student,
                self.add_application(
                    student,
                    projects,
                    projects.names.require(&project, "project")?,
                )?,
            ]);
        }
        let mut text = format!("{file}: fixed {}", count(fixed.len(), "pair"));
        if skipped > 0 {
            text += &format!("; skipped {} of those who withdrew", count(skipped, "row"));
        }
        self.notes.push(Note::info(text));
        self.round.fixed.extend(fixed);
        Ok(self)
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
