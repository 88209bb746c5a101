//! All the stable matchings of a market, with names.

use std::io::Write;
use std::sync::Arc;

use market_files::cells::sheet::{self, Cell, Rows};
use popular::Lattice;

use crate::market::reserves::require_no_reserves;
use crate::market::solve::spread_over_periods;
use crate::market::solver_errors::{in_names, require_no_plan};
use crate::matching::placement::{placement, placements_of};
use crate::matching::write::{pair_headings, pair_rows, write_table};
use crate::{Budget, ElementSet, Error, Market, Matching, MatchingFormat, Note};

/// The stable matchings of a market's lists, with any ties broken as the market breaks them.
#[derive(Clone, Debug)]
pub struct StableMatchings {
    market: Market,
    lattice: Lattice,
}

impl StableMatchings {
    /// Finds the rotations, from which the matchings follow. See [`Lattice::new`] for the cost.
    ///
    /// # Errors
    /// If the market [needs a plan](Market::needs_plan) or has reserves, or the budget ends first.
    pub fn of(market: &Market, budget: &mut Budget) -> Result<Self, Error> {
        require_no_plan(market, "stability")?;
        require_no_reserves(market, "listing the stable matchings")?;
        let lattice =
            Lattice::within(market.core(), budget).map_err(|it| in_names(market, it.into()))?;
        Ok(Self { market: market.clone(), lattice })
    }

    /// The rotations, the matchings and the stable pairs, as elements of the market.
    pub fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    /// What the matchings take no notice of.
    pub fn notes(&self) -> Vec<Note> {
        let ties = "these are the stable matchings of the lists with their ties broken; \
                    another way of breaking them gives others";
        let minimums = "stable matchings take no notice of minimums";
        let facts =
            [(self.market.ties().is_some(), ties), (self.market.core().has_minimums(), minimums)];
        facts.into_iter().filter(|fact| fact.0).map(|fact| Note::warning(fact.1)).collect()
    }

    /// Writes the first matchings, from the applicants' best on, and returns their number. Each row has the
    /// number of its matching, from 1, and then the columns of a matching's file.
    ///
    /// # Errors
    /// If the format is JSON, or writing fails.
    pub fn write(
        &self,
        limit: usize,
        format: MatchingFormat,
        mut out: impl Write,
    ) -> Result<usize, Error> {
        let mut written = 0;
        let mut table = |rows: &mut Rows| {
            let heading = Cell::Text("matching");
            pair_headings(&self.matching(&ElementSet::new()), &mut |row| {
                rows(&[&[heading], row].concat())
            })?;
            for (kernel, number) in self.lattice.kernels().take(limit).zip(1..) {
                let (matching, cell) = (self.matching(&kernel), Cell::Number(number));
                pair_rows(&matching, placements_of(&matching), &mut |row| {
                    rows(&[&[cell], row].concat())
                })?;
                written = number;
            }
            Ok(())
        };
        write_table(("Stable", &mut table), format, &mut out)?;
        Ok(written)
    }

    /// Writes each pair that some stable matching has. The last column, `in_all`, says whether all have it.
    ///
    /// # Errors
    /// If the format is JSON, or writing fails.
    pub fn write_pairs(&self, format: MatchingFormat, mut out: impl Write) -> Result<(), Error> {
        let (common, has_contracts) = (self.lattice.common_pairs(), self.market.names_contracts());
        let mut table = |rows: &mut Rows| {
            let mut headings = vec!["left", "right", "left_rank", "right_rank"];
            headings.extend(has_contracts.then_some("contract").into_iter().chain(["in_all"]));
            sheet::headings(rows, &headings)?;
            self.lattice.stable_pairs().iter().try_for_each(|pair| {
                let line = placement(&self.market, pair, None);
                let mut row = Vec::from(line.names.map(Cell::Text));
                row.extend(line.ranks.map(Cell::from));
                row.extend(has_contracts.then(|| Cell::from(line.contract)));
                row.push(Cell::Text(if common.contains(pair) { "yes" } else { "no" }));
                rows(&row)
            })
        };
        write_table(("Stable", &mut table), format, &mut out)
    }

    fn matching(&self, pairs: &ElementSet) -> Matching {
        Matching::of_checked(&self.market, spread_over_periods(&self.market, pairs), Arc::default())
    }
}
