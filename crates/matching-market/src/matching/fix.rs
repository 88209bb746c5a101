//! Fixing pairs by name, so that they are in the result whatever the lists say.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::rows::{FIXED, Take, read_names};
use crate::base::{count, message, quoted};
use crate::model::{Directory, PairNames, Target};
use crate::{Description, Error, Input, Key, Note, Side};

impl Description {
    /// Fixes the pairs of a matching file, as [`Market::read_matching`](crate::Market::read_matching)
    /// reads it, in any periods that it gives them. Nobody need have listed them. The rule runs on what is left, and every rival holds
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

    /// Fixes again the pairs that an earlier matching marks as fixed. A pair that is fixed already
    /// wins over them, if its left agent has no seat for both.
    pub(crate) fn keep_promises(mut self, earlier: Input) -> Result<Self, Error> {
        let file = earlier.name.clone();
        let (newer, newer_periods) = (self.round.fixed.clone(), self.wishes.fixed_periods.clone());
        let (promises, _) = self.promised(|directory, take| {
            let mut if_fixed = |names: PairNames| match names.placed_by {
                Some(FIXED) => take(names),
                _ => Ok(()),
            };
            read_names(earlier, directory, &mut if_fixed)
        })?;
        self.wishes.fixed_periods.extend(newer_periods);
        self.round.fixed.extend(&promises);
        for &pair in &newer {
            while let Some(loser) = self.in_the_way_of(pair, &newer) {
                self.round.fixed.remove(&loser);
            }
        }
        if let kept @ 1.. = self.round.fixed.len() - newer.len() {
            let text = format!("fixed {} again, as it marks them", count(kept, "pair"));
            self.notes.push(Note::info(text).in_file(&file));
        }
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
                "`fix-pair` has withdrawn"
            ]));
        }
        let named = BTreeSet::from_iter(named);
        self.round.fixed.extend(&named);
        for &pair in &named {
            while let Some(loser) = self.in_the_way_of(pair, &named) {
                self.round.fixed.remove(&loser);
                let [new, old] = [pair, loser].map(|[_, item]| self.label(Side::Left, item));
                let name = self.name(Side::Left, pair[0]);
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
        let (mut fixed, mut applications, mut skipped) = (Vec::new(), BTreeMap::new(), 0);
        let mut contracts_of: HashMap<u32, Vec<u32>> = HashMap::new();
        for (ends, contract) in self.contracts.iter().flat_map(|all| all.ends.iter().zip(0..)) {
            contracts_of.entry(ends[Side::Left]).or_default().push(contract);
        }
        let directory = Directory::new(self);
        read(&directory, &mut |names: PairNames| {
            let (agent, target, named) = directory.ends(&names)?;
            if self.has_left(agent, &target) {
                skipped += 1;
                return Ok(());
            }
            let period = self.wishes.period_in(&names)?;
            let own = contracts_of.get(&agent).into_iter().flatten().copied();
            let mut fitting = own.filter(|&contract| self.leads_to(contract, &target));
            match (named.or_else(|| fitting.next()), &target) {
                (Some(_), _) if named.is_none() && fitting.next().is_some() => {
                    return Err(Error::ambiguous("this pair fits several contracts")
                        .advise("name its project, or add a column `contract`"));
                }
                (Some(contract), _) => fixed.push(([agent, contract], period)),
                (None, &Target::Agent(right)) if self.contracts.is_none() => {
                    fixed.push(([agent, right], period))
                }
                (None, Target::Project(project)) => {
                    _ = applications.insert((agent, project.clone()), period)
                }
                (None, Target::Agent(_)) => {
                    let [left, right] =
                        [self.name(Side::Left, agent), self.name_of(&target)].map(quoted);
                    return Err(Error::invalid(match projects {
                        Some(_) => format!("{right} is a supervisor; name the project for {left}"),
                        None => format!("{left} and {right} have no contract to fix"),
                    }));
                }
            }
            Ok(())
        })?;
        if let Some(projects) = &projects {
            for ((student, project), period) in applications {
                let project = projects.names.require(&project, "project")?;
                fixed.push(([student, self.add_application(student, projects, project)?], period));
            }
        }
        self.wishes
            .fixed_periods
            .extend(fixed.iter().filter_map(|&(pair, period)| Some((pair, period?))));
        Ok((fixed.into_iter().map(|it| it.0).collect(), skipped))
    }
}
