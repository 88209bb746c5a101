//! Reading a table with a row for each pair.

use super::lists::{Collector, Ranked, most_usual_spellings};
use super::roster::Roster;
use super::table::Table;
use super::values::Values;
use crate::lists::group_by_key;
use crate::names::Names;
use crate::words::{quoted, some};
use crate::{Error, Note, Side};

/// The columns of a table of pairs, by side.
pub(super) struct Pairs {
    pub(super) names: [usize; 2],
    /// The column of each side's ranks, and whether they are scores.
    pub(super) ranks: [Option<(usize, bool)>; 2],
}

impl Pairs {
    /// `owner` is the side whose table it is. A single column of ranks is theirs; of two, each goes
    /// to the side that its heading names, and failing that the first is theirs.
    pub(super) fn new(
        table: &Table,
        names: [usize; 2],
        ranks: &[(usize, bool)],
        owner: Side,
    ) -> Self {
        let mut this = Self { names, ranks: [None; 2] };
        let mut ranks = ranks.to_vec();
        if ranks.len() == 2
            && (this.side_of(table, ranks[0].0) == Some(owner.other())
                || this.side_of(table, ranks[1].0) == Some(owner))
        {
            ranks.reverse();
        }
        (this.ranks[owner], this.ranks[owner.other()]) =
            (ranks.first().copied(), ranks.get(1).copied());
        this
    }

    /// The side that a heading such as "Lab rank" or "right_capacity" is about.
    pub(super) fn side_of(&self, table: &Table, column: usize) -> Option<Side> {
        let words = &table.words[column];
        let named = Side::BOTH.map(|side| {
            words.has(["left", "right"][side])
                || words.shares_a_word(&table.words[self.names[side]])
        });
        (named[0] != named[1]).then(|| Side::BOTH[usize::from(named[1])])
    }

    /// The agents of one side. Rows only refer to them, so spellings that differ in case are one
    /// agent, unless another table has both.
    pub(super) fn declare(
        &self,
        table: &Table,
        side: Side,
        elsewhere: &Names,
        notes: &mut Vec<Note>,
    ) -> Result<Names, Error> {
        let mentions =
            table.rows().map(|row| row.get(self.names[side])).filter(|name| !name.is_empty());
        let usual = most_usual_spellings(mentions.clone())?;
        let (roster, mut names, mut merged) =
            (Roster::new(&usual, ""), Names::with_capacity(usual.len()), Names::default());
        for mention in mentions {
            let spelling = usual.get(roster.require(mention)?);
            let differs = spelling != mention
                && spelling != super::cell::tidy(mention)
                && super::values::whole(mention).is_none();
            let distinct =
                differs && elsewhere.find(mention).and(elsewhere.find(spelling)).is_some();
            names.intern(if distinct { mention } else { spelling })?;
            if differs && !distinct {
                merged.intern(&format!("{} as {}", quoted(mention), quoted(spelling)))?;
            }
        }
        if merged.len() > 0 {
            notes.push(Note::warning(format!(
                "{}: read {}; rename them if they differ",
                table.grid.source,
                some(merged.iter())
            )));
        }
        Ok(names)
    }

    /// One side's lists. Without a column of ranks, the order of the rows is the ranking.
    pub(super) fn read(
        &self,
        table: &Table,
        side: Side,
        rosters: [&Roster; 2],
        values: &Values,
        notes: &mut Vec<Note>,
    ) -> Result<Ranked, Error> {
        let mut entries = Vec::new();
        for row in table.rows() {
            let agent = |side: Side| {
                let (name, column) = (row.get(self.names[side]), self.names[side]);
                let is_nobody =
                    name.is_empty() || values.is_unacceptable(name) && !rosters[side].knows(name);
                (!is_nobody)
                    .then(|| rosters[side].require(name))
                    .transpose()
                    .map_err(|error| row.blame_cell(column, error))
            };
            let key = self.ranks[side]
                .map_or(Ok(Some(row.number.into())), |(column, scores)| {
                    values.preference(row, column, scores)
                })?;
            match (agent(side)?, agent(side.other())?, key) {
                (Some(owner), Some(partner), Some(key)) => {
                    entries.push((owner, (key, partner, row.number)))
                }
                (None, Some(_), Some(_)) if self.ranks[side].is_some() => {
                    return Err(row.blame_cell(
                        self.names[side],
                        Error::invalid(
                            "the name is missing; every row with a rank needs both names",
                        ),
                    ));
                }
                _ => {}
            }
        }
        let (starts, mut entries) = group_by_key(rosters[side].names.len(), entries.into_iter());
        let mut collector = Collector::new(rosters[side.other()].names.len());
        let mut scores = Vec::new();
        for range in starts.windows(2) {
            let list = &mut entries[range[0] as usize..range[1] as usize];
            list.sort_by(|a, b| a.0.total_cmp(&b.0));
            let kept: Vec<_> = list
                .iter()
                .filter(|entry| collector.is_new(entry.1, entry.2))
                .map(|entry| (entry.0, entry.1))
                .collect();
            if self.ranks[side].is_some_and(|(_, scores)| scores) {
                scores.extend(kept.iter().map(|entry| -entry.0));
            }
            collector.lists.push_ranked(kept);
            collector.lists.end_list()?;
        }
        Ok(Ranked { lists: collector.finish(table, notes), scores })
    }
}
