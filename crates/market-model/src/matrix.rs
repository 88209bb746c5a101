//! A market from a matrix of numbers, without a name for each pair.

use kernel::Side;
use market_files::Error;
use market_files::limits::saturate;
use market_files::phrases::quoted;
use matroid_core::parallel;

use crate::lists::Lists;
use crate::projects::master_order;
use crate::rounding::Rounding;
use crate::weights::Weights;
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
                push_sorted(&cells, &mut ranked)?;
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
        columns.into_iter().try_for_each(|cells| push_sorted(&cells, &mut ranked))?;
        Ok(ranked)
    }
}

/// Adds a list. Equal scores are a tie, in the order of the matrix.
fn push_sorted(cells: &[(f64, u32)], lists: &mut Lists) -> Result<(), Error> {
    // Integers are sorted over twice as fast as floats. Each key is a score's first 32 bits, and then
    // the cell's position, so only the scores that begin alike remain to be compared.
    let key = |(cell, at): (&(f64, u32), u64)| falling_bits(cell.0) & !0xffff_ffff | at;
    let cell = |key: &u64| cells[*key as u32 as usize];
    let mut keys = Vec::from_iter(cells.iter().zip(0..).map(key));
    keys.sort_unstable();
    for alike in keys.chunk_by_mut(|a, b| a >> 32 == b >> 32).filter(|alike| alike.len() > 1) {
        alike.sort_unstable_by_key(|key| (falling_bits(cell(key).0), cell(key).1));
    }
    lists.push_ranked(keys.iter().map(cell));
    lists.end_list()
}

/// A number that is lower for a higher score. A float's own bits rise with its magnitude, and the
/// first says that it is negative.
fn falling_bits(score: f64) -> u64 {
    if score < 0.0 { score.to_bits() } else { score.to_bits() ^ (u64::MAX >> 1) }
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
    let numbers = scores.values.iter().copied().filter(|number| !number.is_nan());
    let rounding = Rounding::for_floats(numbers, shape[0] + shape[1])
        .map_err(|error| first_infinite(&market, scores, shape).unwrap_or(error))?;
    market.origin.rounding_error = rounding.error();
    let rows = (0..shape[0]).map(|row| (row as u32, scores.row(row, shape[1])));
    let (lists, weights) = parallel::join(
        scores.values.len(),
        || scores.rank_rows(shape),
        || Weights::rounded(rows, rounding),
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

/// The error that names an infinite score, if there is one.
fn first_infinite(market: &Written, scores: Scores, [rows, width]: [usize; 2]) -> Option<Error> {
    let in_row = |row| scores.row(row, width).find(|cell| cell.0.is_infinite());
    let (row, (_, column)) = (0..rows).find_map(|row| Some((row, in_row(row)?)))?;
    let [row, column] =
        [market.name(Side::Left, row as u32), market.name(Side::Right, column)].map(quoted);
    let error = Error::invalid("it is infinite").advise("NaN rules a pair out");
    Some(error.at(format!("row {row}, column {column}")))
}
