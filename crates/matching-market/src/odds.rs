//! Each applicant's chances, from many draws of the lottery.

use std::collections::BTreeMap;
use std::io::Write;

use market_files::cells::sheet::{self, Cell, Rows};
use market_files::message;
use matroid_core::parallel;

use crate::matching::write::write_table;
use crate::{Budget, Description, Error, ErrorKind, Job, Key, MatchingFormat, Side};

/// So many draws run between two looks at the budget, for each thread.
const BATCH: usize = 4;

/// How often each applicant got each place, in some draws of one round.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Odds {
    draws: u32,
    /// The applicants' names, by their numbers.
    applicants: Vec<String>,
    counts: BTreeMap<Outcome, u32>,
}

/// What one draw gives an applicant. They sort by the applicant's list, and having no place comes last.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Outcome {
    applicant: usize,
    /// It is `usize::MAX` for a place that was not listed, and for none.
    rank: usize,
    is_unplaced: bool,
    place: String,
}

/// An applicant's chance of one place, or of having none.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Chance<'a> {
    /// The applicant.
    pub applicant: &'a str,
    /// The place, or `None` for being left without any.
    pub place: Option<&'a str>,
    /// The applicant's rank of it, if it was listed.
    pub rank: Option<usize>,
    /// The share of the draws, above 0 and at most 1.
    pub share: f64,
}

impl Odds {
    /// Allocates the round as the job says, once for each of the draws `odds 1`, `odds 2` and so on. The job's own
    /// lottery only decides whether ties are kept or broken. It uses every core, and a step of the budget is one draw.
    ///
    /// # Errors
    /// If the job draws no lottery or starts from an announcement, the budget ends, or any draw fails to allocate.
    pub fn of(
        job: &Job,
        round: &Description,
        draws: u32,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let (ties, request) = (job.ties()?, job.request()?);
        if ties.lottery().is_none() || job.has(Key::After) {
            return Err(Error::invalid("odds need a first round with a lottery")
                .advise(message!["leave out `ties=listed`, `ties=refuse` and `after`"]));
        }
        let market_of = |number: u32| {
            let mut lottery = Job::new();
            lottery.set(Key::Ties.to(ties.word()))?;
            lottery.set(Key::Draw.to(format!("odds {number}")))?;
            job.clone().merge(lottery).market(round.clone())
        };
        let outcomes_of = |number: u32| -> Result<Vec<Outcome>, Error> {
            let allocation = market_of(number)?.allocate(&request)?;
            let placed = allocation.placements().map(|pair| Outcome {
                applicant: pair.agents[Side::Left].index(),
                rank: pair.ranks[Side::Left].unwrap_or(usize::MAX),
                is_unplaced: false,
                place: pair.names[Side::Right].to_owned(),
            });
            let unplaced = allocation.unplaced().map(|agent| Outcome {
                applicant: agent.index(),
                rank: usize::MAX,
                is_unplaced: true,
                place: String::new(),
            });
            Ok(placed.chain(unplaced).collect())
        };

        let (mut counts, mut numbers) = (BTreeMap::new(), 1..=draws);
        while !numbers.is_empty() {
            let batch =
                Vec::from_iter(numbers.by_ref().take(BATCH * parallel::threads(usize::MAX)));
            let steps = batch.len() as u64;
            for outcomes in parallel::map(usize::MAX, batch, outcomes_of) {
                outcomes?.into_iter().for_each(|outcome| *counts.entry(outcome).or_insert(0) += 1);
            }
            budget
                .spend(steps)
                .map_err(|stopped| Error::new(ErrorKind::Stopped, stopped.to_string()))?;
        }
        let applicants =
            round.written().sides[Side::Left].names.iter().map(str::to_owned).collect();
        Ok(Self { draws, applicants, counts })
    }

    /// Every outcome that some draw had, applicant by applicant, and best first.
    pub fn chances(&self) -> impl Iterator<Item = Chance<'_>> {
        self.counts.iter().map(|(outcome, &count)| Chance {
            applicant: &self.applicants[outcome.applicant],
            place: (!outcome.is_unplaced).then_some(&outcome.place),
            rank: Some(outcome.rank).filter(|&rank| rank < usize::MAX),
            share: f64::from(count) / f64::from(self.draws),
        })
    }

    /// About 19 of 20 shares lie at most this far from the true chance.
    pub fn margin_of_error(&self) -> f64 {
        1.0 / f64::from(self.draws).sqrt()
    }

    /// Writes a row for each [chance](Self::chances), with the columns `left`, `right`, `left_rank` and `share`.
    /// The row for having no place leaves `right` empty.
    ///
    /// # Errors
    /// If the format is JSON, or writing fails.
    pub fn write(&self, format: MatchingFormat, mut out: impl Write) -> Result<(), Error> {
        let mut table = |rows: &mut Rows| {
            sheet::headings(rows, &["left", "right", "left_rank", "share"])?;
            self.chances().try_for_each(|it| {
                rows(&[
                    Cell::Text(it.applicant),
                    it.place.into(),
                    it.rank.into(),
                    Cell::Share(it.share),
                ])
            })
        };
        write_table(("Odds", &mut table), format, &mut out)
    }
}
