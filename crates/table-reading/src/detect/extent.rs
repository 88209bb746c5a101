//! Which columns belong to a grid whose options no other table declares. A heading such as
//! "Time Series" says little, so the cells are asked.

use crate::profile::{Content, TableProfile, is_strict_ranking};
use crate::vocabulary::{CHOICE, Words};

impl TableProfile<'_> {
    /// The sets of columns that may be this grid, likeliest first. There is one unless it is in doubt.
    pub(super) fn extents(&self, columns: &[usize]) -> Vec<Vec<usize>> {
        let mut grown = columns.to_vec();
        while let Some(other) =
            self.table.free().find(|it| !grown.contains(it) && self.fits(*it, &grown))
        {
            grown.insert(grown.partition_point(|&earlier| earlier < other), other);
        }
        let is_sure = |it: &usize| columns.contains(it) || self.is_surely_an_option(*it, &grown);
        let sure = Vec::from_iter(grown.iter().copied().filter(is_sure));
        if sure == grown { vec![grown] } else { vec![grown, sure] }
    }

    /// Whether a column that was left out for its heading has cells like the options'.
    fn fits(&self, column: usize, columns: &[usize]) -> bool {
        let is_near = columns[0] <= column + 1 && column <= columns[columns.len() - 1] + 1;
        let words = self.table.words(column);
        let may_be_a_place =
            || !words.all().is_empty() && !words.is_tools_own() && !self.is_plainly_a_fact(column);
        let has_numbers_in_reach = || {
            let reach = self.reach(columns);
            !matches!(self.content(column), Content::Text | Content::Ticks)
                && self.numbers(&[column]).concat().iter().all(|&number| number <= reach)
        };
        is_near && may_be_a_place() && has_numbers_in_reach()
    }

    /// Whether a column's cells leave no doubt: they name positions, or fill the gaps of rankings.
    fn is_surely_an_option(&self, column: usize, grid: &[usize]) -> bool {
        let names_positions = self.table.mostly(column, |cell| Words::of(cell).has(CHOICE));
        let rows = self.numbers(grid);
        let fills_gaps =
            rows.len() >= 3 && rows.iter().all(|row| is_strict_ranking(row, row.len()));
        self.content(column) == Content::Blank || names_positions || fills_gaps
    }
}
