//! A market from a matrix of numbers, without a name for each pair.

use kernel::Side;
use market_files::Error;
use market_files::limits::saturate;
use market_files::phrases::quoted;
use matroid_core::parallel;

use crate::lists::Lists;
use crate::projects::master_order;
use crate::weights::{Rounding, Weighed, Weights};
use crate::{Written, threads};

/// A score for some pairs: rows are the left agents, columns the right ones, and higher is better.
/// A cell that is NaN is no pair.
#[derive(Clone, Copy, Debug)]
pub struct Scores<'a> {
    values: &'a [f64],
    /// Where each row starts, and the column of each value, unless every cell is given.
    sparse: Option<(&'a [usize], &'a [u32])>,
}

impl<'a> Scores<'a> {
    /// Every cell, row by row.
    pub fn dense(values: &'a [f64]) -> Self {
        Self { values, sparse: None }
    }

    /// Compressed rows: those of row `i` are at `starts[i]..starts[i + 1]` in the other two.
    pub fn sparse(starts: &'a [usize], columns: &'a [u32], values: &'a [f64]) -> Self {
        Self { values, sparse: Some((starts, columns)) }
    }

    fn check(&self, [rows, columns]: [usize; 2]) -> Result<(), Error> {
        let fits = match self.sparse {
            None => Some(self.values.len()) == rows.checked_mul(columns),
            Some((starts, indices)) => {
                let rows_fit = starts.len() == rows + 1 && starts.is_sorted();
                let ends = [starts.last().copied(), Some(indices.len())];
                rows_fit
                    && ends == [Some(self.values.len()); 2]
                    && indices.iter().all(|&it| (it as usize) < columns)
            }
        };
        if !fits {
            return Err(Error::invalid(format!("the scores are no matrix of {rows} by {columns}")));
        }
        market_files::limits::check(self.values.len(), market_files::limits::PAIRS, "pairs")
    }

    fn row(&self, row: usize, width: usize) -> impl Iterator<Item = (f64, u32)> {
        let range =
            self.sparse.map_or(row * width..(row + 1) * width, |it| it.0[row]..it.0[row + 1]);
        let (start, sparse, values) = (range.start, self.sparse, self.values);
        let cell =
            move |at: usize| (values[at] + 0.0, sparse.map_or((at - start) as u32, |it| it.1[at]));
        range.map(cell).filter(|cell| !cell.0.is_nan())
    }

    /// Each row's columns, best first.
    fn rank_rows(&self, [rows, width]: [usize; 2]) -> Result<Lists, Error> {
        let size = self.values.len();
        let rank = |piece: std::ops::Range<usize>| {
            let (mut ranked, mut cells) = (Lists::default(), Vec::new());
            for row in piece {
                cells.clear();
                cells.extend(self.row(row, width));
                push_sorted(&mut cells, &mut ranked)?;
            }
            Ok(ranked)
        };
        let mut all = Lists::default();
        threads::each(size, threads::pieces(size, rows), rank, |lists| all.append(lists))?;
        Ok(all)
    }

    /// Each column's rows, best first.
    fn rank_columns(&self, [rows, width]: [usize; 2]) -> Result<Lists, Error> {
        let (mut columns, mut ranked) = (vec![Vec::new(); width], Lists::default());
        for row in 0..rows {
            self.row(row, width)
                .for_each(|(score, column)| columns[column as usize].push((score, row as u32)));
        }
        columns.into_iter().try_for_each(|mut cells| push_sorted(&mut cells, &mut ranked))?;
        Ok(ranked)
    }

    fn weights(&self, [rows, width]: [usize; 2], rounding: Rounding) -> Weights {
        let mut weights = Vec::with_capacity(self.values.len());
        for row in 0..rows {
            let weigh =
                |(score, item)| Weighed { agent: row as u32, item, weight: rounding.of(score) };
            weights.extend(self.row(row, width).map(weigh));
        }
        Weights::new(weights)
    }
}

/// Adds a list. Equal scores are a tie, in the order of the matrix.
fn push_sorted(cells: &mut [(f64, u32)], lists: &mut Lists) -> Result<(), Error> {
    cells.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    lists.push_ranked(cells.iter().copied());
    lists.end_list()
}

/// See `Description::from_scores`.
pub fn from_scores<'a>(
    agents: [impl IntoIterator<Item = (&'a str, usize, usize)>; 2],
    scores: Scores,
    right_scores: Option<Scores>,
) -> Result<Written, Error> {
    let mut market = Written::default();
    for (side, agents) in Side::BOTH.into_iter().zip(agents) {
        for (name, minimum, capacity) in agents {
            market.sides[side].declare(
                side,
                name,
                saturate(minimum as u64),
                saturate(capacity as u64),
            )?;
        }
    }
    let shape = Side::BOTH.map(|side| market.sides[side].names.len());
    [scores].iter().chain(&right_scores).try_for_each(|it| it.check(shape))?;
    let is_infinite = |row| scores.row(row, shape[1]).find(|cell| cell.0.is_infinite());
    if let Some((row, (_, column))) = (0..shape[0]).find_map(|row| Some((row, is_infinite(row)?))) {
        let [row, column] =
            [market.name(Side::Left, row as u32), market.name(Side::Right, column)].map(quoted);
        return Err(Error::invalid("it is infinite")
            .advise("NaN rules a pair out")
            .at(format!("row {row}, column {column}")));
    }
    let numbers = scores.values.iter().copied().filter(|number| !number.is_nan());
    let rounding = Rounding::for_floats(numbers, shape[0] + shape[1])?;
    market.origin.rounding_error = rounding.error();
    let (lists, weights) = parallel::join(
        scores.values.len(),
        || scores.rank_rows(shape),
        || scores.weights(shape, rounding),
    );
    let lists = lists?;
    market.weights[Side::Left] = weights;
    market.sides[Side::Right].lists = match right_scores {
        Some(scores) => scores.rank_columns(shape)?,
        None => master_order(&lists, &[], shape[1], |place| place)?,
    };
    market.sides[Side::Left].lists = lists;
    Ok(market)
}
