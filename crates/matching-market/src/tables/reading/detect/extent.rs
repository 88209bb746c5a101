//! Which columns belong to a grid whose options no other table declares. A heading such as
//! "Weight Training" or "Room" says little, so the cells are asked.

use super::scene::{Content, Scene};
use crate::tables::reading::vocabulary::{
    CHOICE, EMAIL, ID, MEASURE, NAME, PERSON, PERSONAL, REMARK, TIME, Words,
};

/// Whether numbers are different whole ranks, none beyond the last.
fn is_strict_ranking(row: &[f64], last: usize) -> bool {
    let mut seen = vec![false; last + 1];
    row.iter().all(|&rank| {
        rank.fract() == 0.0
            && (1.0..=last as f64).contains(&rank)
            && !std::mem::replace(&mut seen[rank as usize], true)
    })
}

impl Scene<'_> {
    /// The sets of columns that may be this grid, likeliest first. There is one unless it is in doubt.
    pub(super) fn extents(&self, columns: &[usize]) -> Vec<Vec<usize>> {
        let trimmed = Vec::from_iter(
            columns.iter().copied().filter(|&column| !self.is_outlier(column, columns)),
        );
        let core = if trimmed.is_empty() { columns.to_vec() } else { trimmed };
        let (mut grown, mut added) = (core.clone(), Vec::new());
        let others =
            Vec::from_iter(self.table.free().filter(|column| !columns.contains(column)).take(200));
        while let Some(&other) =
            others.iter().find(|other| !added.contains(*other) && self.fits(**other, &grown))
        {
            grown.insert(grown.partition_point(|&earlier| earlier < other), other);
            added.push(other);
        }
        let without = |unwanted: &dyn Fn(usize) -> bool| {
            Vec::from_iter(
                grown
                    .iter()
                    .copied()
                    .filter(|&column| !added.contains(&column) || !unwanted(column)),
            )
        };
        let mut extents = vec![
            without(&|column| self.is_plainly_a_fact(column)),
            grown.clone(),
            without(&|column| !self.is_surely_an_option(column, &grown)),
        ];
        if core.len() < columns.len() {
            extents.push(columns.to_vec());
        }
        let mut seen = std::collections::HashSet::new();
        extents.retain(|extent| seen.insert(extent.clone()));
        extents
    }

    fn highest(&self, columns: &[usize]) -> f64 {
        self.numbers(columns).into_iter().flatten().fold(columns.len() as f64 + 1.0, f64::max)
    }

    fn are_rankings(&self, columns: &[usize]) -> bool {
        self.numbers(columns).iter().all(|row| is_strict_ranking(row, columns.len()))
    }

    pub(super) fn is_plainly_a_fact(&self, column: usize) -> bool {
        self.table.words(column).is_only(&[
            EMAIL,
            TIME,
            PERSONAL,
            ID,
            NAME,
            PERSON,
            REMARK,
            "of study your",
        ])
    }

    /// Whether a column at an end of the grid, or apart from it, is unlike the others.
    fn is_outlier(&self, column: usize, columns: &[usize]) -> bool {
        if self.table.words(column).is_only(&[MEASURE]) {
            return true;
        }
        if columns.len() < 3 || ![columns[0], columns[columns.len() - 1]].contains(&column) {
            return false;
        }
        let others = Vec::from_iter(columns.iter().copied().filter(|&other| other != column));
        let (own, rows, highest) =
            (self.numbers(&[column]).concat(), self.numbers(&others), self.highest(&others));
        let broken = self
            .numbers(columns)
            .iter()
            .filter(|row| !is_strict_ranking(row, columns.len()))
            .count();
        let complete = rows.iter().filter(|row| row.len() == others.len()).count();
        let breaks_rankings =
            rows.len() >= 3 && 2 * broken.min(complete) > rows.len() && self.are_rankings(&others);
        breaks_rankings || own.len() >= 2 && own.iter().all(|&number| number > 2.0 * highest)
    }

    /// Whether a column that was left out for its heading has cells like the options'.
    fn fits(&self, column: usize, columns: &[usize]) -> bool {
        let (first, last) = (columns[0], columns[columns.len() - 1]);
        let content = self.content(column);
        let is_near = first <= column + 1 && column <= last + 1;
        if !is_near
            || matches!(content, Content::Text | Content::Ticks)
            || self.table.words(column).is_tools_own()
        {
            return false;
        }
        let highest = self.highest(columns);
        let is_in_range =
            self.numbers(&[column]).into_iter().flatten().all(|number| number <= 2.0 * highest);
        if !self.is_plainly_a_fact(column) {
            return is_in_range && !self.table.heading(column).is_empty();
        }
        let is_between = first < column && column < last;
        content != Content::Blank
            && is_in_range
            && (is_between || self.are_rankings(&[columns, &[column]].concat()))
    }

    /// Whether a column's cells leave no doubt: they name positions, or fill the gaps of rankings.
    fn is_surely_an_option(&self, column: usize, grid: &[usize]) -> bool {
        let names_positions = self.table.mostly(column, |cell| Words::of(cell).has(CHOICE));
        let has_no_gaps = |row: &Vec<f64>| is_strict_ranking(row, row.len());
        let rows = self.numbers(grid);
        let fills_gaps = rows.len() >= 3 && rows.iter().all(has_no_gaps);
        !self.is_plainly_a_fact(column)
            && (self.content(column) == Content::Blank || names_positions || fills_gaps)
    }
}
