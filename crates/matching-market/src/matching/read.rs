//! Reading a matching from a table or from JSON.

use std::sync::Arc;

use matching_plan::Timetable;

use super::rows::{FILLED, read_names};
use crate::base::count;
use crate::market::Matching;
use crate::model::{Directory, PairNames, Target};
use crate::{AgentId, Element, ElementSet, Error, ErrorKind, Input, Market, Note, Side};

/// A left agent, and where and when it was filled in.
type Marked = (u32, Target, usize);

impl Market {
    /// Reads a matching of this market from CSV, JSON or a workbook's first sheet.
    ///
    /// A table needs the columns `left` and `right`, or `contract`. Without those headings, its
    /// first two columns are the names. Ranks are ignored, and a row without a partner is skipped.
    ///
    /// # Errors
    /// [`ErrorKind::Infeasible`](crate::ErrorKind::Infeasible) if the file is in order and its
    /// pairs are not a matching, or break a side constraint. Any other kind means that it could not be read.
    pub fn read_matching(&self, input: Input) -> Result<Matching, Error> {
        let name = input.name.clone();
        let (timetable, filled) = self.read_marked(input)?;
        let filling = self.given_filling(&timetable, &filled).map_err(|it| it.in_file(&name))?;
        Ok(Matching::of_checked(self, timetable, Arc::new(filling)))
    }

    /// The matching, and the pairs that were filled in, each with its period.
    pub(crate) fn read_marked(&self, input: Input) -> Result<(Timetable, Vec<Marked>), Error> {
        let (name, directory) = (input.name.clone(), Directory::new(&self.written));
        let (mut seen, mut filled) = (ElementSet::new(), Vec::new());
        let mut periods = vec![ElementSet::new(); self.written.period_count()];
        read_names(input, &directory, &mut |names: PairNames| {
            let period = self.written.wishes.required_period(&names)?;
            let pair = self.named_pair(&directory, &names);
            // A pair that was filled in may have been fixed since.
            if names.placed_by == Some(FILLED)
                && !pair.as_ref().is_ok_and(|&it| self.core().fixed().contains(it))
            {
                let (agent, target, _) = directory.ends(&names)?;
                filled.push((agent, target, period));
            } else {
                periods[period].insert(self.add_pair(&mut seen, pair?)?);
            }
            Ok(())
        })?;
        let timetable = Timetable::new(periods);
        self.check_timetable(&timetable).map_err(|error| error.in_file(&name))?;
        Ok((timetable, filled))
    }

    /// Takes an earlier matching, of which [`Aim::Keep`](crate::Aim::Keep) keeps the most pairs. The
    /// file is as for [`read_matching`](Self::read_matching). Its pairs may break today's limits,
    /// and those that are not possible pairs are counted in a note. Filling keeps those where it can.
    pub(crate) fn keep(mut self, input: Input) -> Result<Self, Error> {
        let (name, directory) = (input.name.clone(), Directory::new(&self.written));
        let (mut pairs, mut earlier, mut impossible, mut skipped) =
            (ElementSet::new(), Vec::new(), 0, 0);
        let mut periods = Vec::new();
        read_names(input, &directory, &mut |names: PairNames| {
            let (agent, target, _) = directory.ends(&names)?;
            let id = AgentId::new(agent as usize);
            let found = self.named_pair(&directory, &names);
            if !self.has_withdrawn(Side::Left, id) {
                let place = match found {
                    Ok(pair) => self.label(pair, Side::Right),
                    Err(_) => self.written.name_of(&target),
                };
                earlier.push((id, place.to_owned()));
            }
            match found {
                Err(_) if self.written.has_left(agent, &target) => skipped += 1,
                Err(error) if error.kind() == ErrorKind::Infeasible => impossible += 1,
                pair => {
                    let pair = self.add_pair(&mut pairs, pair?)?;
                    periods.extend(self.written.wishes.period_in(&names)?.map(|at| (pair, at)));
                }
            }
            Ok(())
        })?;
        let mut text = format!("{name}: {} to keep", count(pairs.len(), "pair"));
        if impossible > 0 {
            text +=
                &format!("; the rule cannot make {impossible} more, which only filling could keep");
        }
        if skipped > 0 {
            text += &format!("; skipped {} of those who withdrew", count(skipped, "row"));
        }
        self.notes.push(Note::info(text));
        self.core = self.core.with_previous(pairs).map_err(Error::invalid)?;
        periods.sort_unstable();
        self.wish_for_earlier_periods(&periods);
        (self.earlier, self.earlier_periods) = (Arc::new(earlier), Arc::new(periods));
        Ok(self)
    }

    pub(super) fn add_pair(&self, pairs: &mut ElementSet, pair: Element) -> Result<Element, Error> {
        let repeated =
            || Error::invalid(format!("{} appears twice", self.describe(pair))).advise("keep one");
        pairs.insert(pair).then_some(pair).ok_or_else(repeated)
    }
}
