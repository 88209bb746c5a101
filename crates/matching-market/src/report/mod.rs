//! The report: one self-contained web page.

mod directory;
mod groups;
mod page;
mod rules;

use std::sync::Arc;

use crate::market::solve::{solve_within, spread_over_periods};
use crate::matching::summary::summary_of;
use crate::{
    Allocation, Budget, Certificate, Error, ErrorKind, Matching, Note, Rule, Setting, Summary,
};
use market_files::message;

/// A web page that sets the rules side by side, and explains one result to each applicant. It needs
/// no network, and it names everyone.
///
/// ```
/// use matching_market::{Budget, Builder, Market, Report, Request, Side, Ties};
///
/// let mut builder = Builder::new();
/// builder.agent(Side::Left, "Ada").prefers(["optics"]);
/// builder.agent(Side::Right, "optics").prefers(["Ada"]);
/// let market = Market::new(builder.build()?, Ties::Listed)?;
/// let allocation = market.allocate(&Request::new())?;
///
/// let mut page = Vec::new();
/// Report::of(&allocation, &mut Budget::unlimited())?.with_title("Autumn labs").write(&mut page)?;
/// assert!(String::from_utf8_lossy(&page).contains("Autumn labs"));
/// # Ok::<(), matching_market::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Report<'a> {
    allocation: &'a Allocation,
    chosen: &'a Certificate,
    /// Checked answers, of which `stable` and `popular` come first. A plan has only its own.
    answers: Vec<Certificate>,
    /// The figures of each, before any filling.
    summaries: Vec<Summary>,
    title: String,
    files: Vec<String>,
    notes: Vec<Note>,
    advice: Vec<Note>,
}

impl<'a> Report<'a> {
    /// Solves the market under the other rules that apply to it, with the same proposer.
    ///
    /// # Errors
    /// If the allocation is of a later round, another rule fails to solve, or the budget ends first.
    pub fn of(allocation: &'a Allocation, budget: &mut Budget) -> Result<Self, Error> {
        let Some(chosen) = allocation.certificate() else {
            let cause = message!["a report compares the rules, and a round with `after` runs none"];
            return Err(
                Error::unsupported(cause).advise("its workbook has the changes and the reasons")
            );
        };
        let market = allocation.market();
        let mut rules =
            vec![Rule::Stable, Rule::Popular, Rule::Largest, Rule::Best(allocation.aims())];
        if !rules.contains(&chosen.rule()) {
            rules.insert(2, chosen.rule());
        }
        let mut answers = Vec::new();
        for rule in rules {
            if rule == chosen.rule() {
                answers.push(chosen.clone());
                continue;
            }
            match solve_within(market, rule, chosen.proposer(), budget) {
                Err(error) if error.kind() == ErrorKind::Unsupported => {}
                answer => answers.push(answer?),
            }
        }
        let unfilled = |answer: &Certificate| {
            let is_chosen = answer == chosen;
            let timetable = if is_chosen {
                allocation.matching.timetable.clone()
            } else {
                spread_over_periods(market, answer.matching())
            };
            summary_of(&Matching::of_checked(market, timetable, Arc::default()))
        };
        Ok(Self {
            summaries: answers.iter().map(unfilled).collect(),
            answers,
            title: "Allocation report".to_owned(),
            files: Vec::new(),
            notes: market.notes().to_vec(),
            advice: allocation.advice().to_vec(),
            allocation,
            chosen,
        })
    }

    /// Sets the heading.
    #[must_use]
    pub fn with_title(mut self, title: impl Into<String>) -> Self {
        self.title = title.into();
        self
    }

    /// Names the files that the market was read from.
    #[must_use]
    pub fn with_files(mut self, files: impl IntoIterator<Item: ToString>) -> Self {
        self.files = files.into_iter().map(|file| file.to_string()).collect();
        self
    }

    /// Spells the settings that the notes advise.
    #[must_use]
    pub fn worded(mut self, spell: impl Fn(&Setting) -> String) -> Self {
        for note in self.notes.iter_mut().chain(&mut self.advice) {
            *note = note.worded(&spell);
        }
        self
    }

    /// The checked answer of each rule that applies, from `stable` to `best`.
    pub fn answers(&self) -> &[Certificate] {
        &self.answers
    }

    /// The figures of each of those answers, before any filling.
    pub fn summaries(&self) -> &[Summary] {
        &self.summaries
    }
}
