//! A checked answer: its pairs, its reasons and its files.

use std::sync::Arc;

use matching_market::explain::Subject;
use matching_market::facts::Session;
use matching_market::{Allocation, Error, MatchingFormat, Optimality, Report, Side};
use pyo3::prelude::*;

use crate::failure::{self, Outcome};
use crate::files::{Output, written};
use crate::running::WorkThread;

#[pyclass(frozen, module = "popmatch._native")]
pub(crate) struct Solution(pub(crate) Arc<Allocation>, pub(crate) WorkThread);

/// The two ranks of a pair, its contract, its period, how it was placed, and the columns to show.
type Details<'a> = (
    Option<usize>,
    Option<usize>,
    Option<&'a str>,
    Option<&'a str>,
    Option<&'a str>,
    Vec<(&'a str, &'a str)>,
);

/// A place, and any period.
type Seat<'a> = (&'a str, Option<&'a str>);

impl Solution {
    fn written(
        &self,
        py: Python,
        write: impl FnOnce(&Allocation, &mut Vec<u8>) -> Result<(), Error> + Send + 'static,
    ) -> Outcome<Vec<u8>> {
        let allocation = Arc::clone(&self.0);
        written(py, self.1, move |out| write(&allocation, out))
    }
}

#[pymethods]
impl Solution {
    fn pairs(&self) -> Vec<(&str, &str)> {
        self.0.placements().map(|pair| pair.names.into()).collect()
    }

    /// In the order of `pairs`.
    fn details(&self) -> Vec<Details<'_>> {
        let (market, mut all) = (self.0.market(), Vec::new());
        for pair in self.0.placements() {
            let shown =
                Side::BOTH.into_iter().flat_map(|side| market.shown(side, pair.names[side]));
            all.push((
                pair.ranks[0],
                pair.ranks[1],
                pair.contract,
                pair.period,
                pair.placed_by.map(Into::into),
                shown.collect(),
            ));
        }
        all
    }

    fn unplaced(&self) -> Vec<&str> {
        self.0.unplaced().map(|agent| self.0.market().name(Side::Left, agent)).collect()
    }

    fn periods(&self) -> &[String] {
        self.0.market().periods()
    }

    fn closed(&self) -> Vec<(&str, Option<&str>)> {
        self.0.closed().collect()
    }

    fn optimality(&self) -> &'static str {
        match self.0.optimality() {
            None | Some(Optimality::Certified) => "certified",
            Some(Optimality::Solver) => "solver",
            Some(_) => "open",
        }
    }

    /// The digits of the pairs' weight, before any filling.
    fn total(&self) -> Option<String> {
        let market = Some(self.0.market()).filter(|market| market.has_weights())?;
        Some(market.weight(self.0.matching().pairs())?.to_string())
    }

    /// The rule, with any aims or levels. A later round has none.
    fn rule(&self) -> Option<String> {
        Some(format!("{:#}", self.0.certificate()?.rule()))
    }

    fn heading(&self) -> String {
        self.0.heading()
    }

    /// The settings that give it again, whatever the defaults are.
    fn settings(&self) -> Vec<(&'static str, String)> {
        self.0.settings().into_iter().map(failure::key_and_value).collect()
    }

    fn has_ties(&self) -> bool {
        self.0.market().ties().is_some()
    }

    fn rationale(&self, py: Python) -> Outcome<Vec<(bool, String)>> {
        let allocation = Arc::clone(&self.0);
        self.1.run(py, move |budget| Ok(failure::notes(allocation.rationale(budget)?.as_slice())))
    }

    fn summary(&self) -> String {
        self.0.summary().to_string()
    }

    fn notes(&self) -> Vec<(bool, String)> {
        failure::notes(self.0.notes())
    }

    fn advice(&self) -> Vec<(bool, String)> {
        failure::notes(self.0.advice())
    }

    /// The total by which minimums are missed, and why.
    fn shortfall(&self) -> Option<(usize, String)> {
        self.0.shortfall().map(|found| (found.total(), found.to_string()))
    }

    /// Who lost which places of the earlier matching, and got which.
    fn moves(&self) -> Vec<(&str, &[String], &[String])> {
        let name = |agent| self.0.market().name(Side::Left, agent);
        self.0.moves().iter().map(|one| (name(one.agent), &*one.from, &*one.to)).collect()
    }

    /// Each applicant whose seats changed, with those that they had and those that they have.
    fn changes(&self) -> Vec<(&str, Vec<Seat<'_>>, Vec<Seat<'_>>)> {
        fn seats(all: &[Session]) -> Vec<Seat<'_>> {
            all.iter().map(|seat| (&*seat.place, seat.period.as_deref())).collect()
        }
        let name = |agent| self.0.market().name(Side::Left, agent);
        self.0
            .changes()
            .iter()
            .map(|one| (name(one.agent), seats(&one.had), seats(&one.has)))
            .collect()
    }

    /// The workbook, and the waiting lists as CSV, which a large workbook lacks.
    fn announcement(&self, py: Python) -> Outcome<(Vec<u8>, Vec<u8>)> {
        let workbook = self.written(py, |it, out| it.write(MatchingFormat::Xlsx, out))?;
        Ok((workbook, self.written(py, |it, out| it.write_waiting(MatchingFormat::Csv, out))?))
    }

    fn write_changes(&self, py: Python, output: &Output) -> Outcome<()> {
        let format = format_of(output, false)?;
        output.save(py, &self.written(py, move |it, out| it.write_changes(format, out))?)
    }

    fn certificate_json(&self, py: Python) -> Outcome<Vec<u8>> {
        self.written(py, |allocation, out| allocation.write_certificate(out))
    }

    fn write(&self, py: Python, output: &Output, bom: bool) -> Outcome<()> {
        let format = format_of(output, bom)?;
        output.save(py, &self.written(py, move |allocation, out| allocation.write(format, out))?)
    }

    fn write_people(&self, py: Python, output: &Output, bom: bool) -> Outcome<()> {
        let format = format_of(output, bom)?;
        output.save(py, &self.written(py, move |it, out| it.write_people(format, out))?)
    }

    fn write_waiting(&self, py: Python, output: &Output, bom: bool) -> Outcome<()> {
        let format = format_of(output, bom)?;
        output.save(py, &self.written(py, move |it, out| it.write_waiting(format, out))?)
    }

    fn write_reasons(
        &self,
        py: Python,
        output: &Output,
        side: &str,
        anonymous: bool,
    ) -> Outcome<()> {
        let (format, side) = (format_of(output, false)?, side.parse::<Side>()?);
        let file = self.written(py, move |allocation, out| {
            allocation.explainer()?.anonymous(anonymous).write_all(side, format, out)
        })?;
        output.save(py, &file)
    }

    /// The explanation as text, and as JSON.
    fn explain(
        &self,
        py: Python,
        name: String,
        side: Option<&str>,
        anonymous: bool,
    ) -> Outcome<(String, Vec<u8>)> {
        let (allocation, side) = (Arc::clone(&self.0), side.map(str::parse::<Side>).transpose()?);
        self.1.run(py, move |_| {
            let subject = Subject::named(allocation.market(), side, &name)?;
            let explanation = allocation.explainer()?.anonymous(anonymous).explain_subject(subject);
            let mut json = Vec::new();
            explanation.write_json(&mut json)?;
            Ok((explanation.to_string(), json))
        })
    }

    fn report(&self, py: Python, title: String, files: Vec<String>) -> Outcome<Vec<u8>> {
        let allocation = Arc::clone(&self.0);
        self.1.run(py, move |budget| {
            let (report, mut page) = (Report::of(&allocation, budget)?, Vec::new());
            report.worded(failure::keyword).with_title(title).with_files(files).write(&mut page)?;
            Ok(page)
        })
    }
}

fn format_of(output: &Output, bom: bool) -> Outcome<MatchingFormat> {
    match MatchingFormat::from_path(output.path())? {
        format if !bom => Ok(format),
        MatchingFormat::Csv => Ok(MatchingFormat::CsvWithBom),
        _ => Err(failure::Failure::invalid("bom=True is for a CSV file")),
    }
}
