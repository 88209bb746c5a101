//! A checked answer: its pairs, its reasons and its files.

use std::sync::Arc;

use matching_market::{
    Aims, Certificate, ElementSet, Error, Market, MatchingFormat, Placement, Report, Rule, Side,
};
use pyo3::prelude::*;

use crate::failure::{self, Outcome};
use crate::files::{Output, written};
use crate::running::in_background;

#[pyclass(frozen, module = "popmatch._native")]
pub(crate) struct Solution {
    pub(crate) market: Arc<Market>,
    pub(crate) certificate: Arc<Certificate>,
}

pub(crate) fn names_of_pairs(market: &Market, matching: &ElementSet) -> Vec<(String, String)> {
    let names = |pair: Placement| pair.names.map(str::to_owned).into();
    market.placements(matching).map(names).collect()
}

/// The two ranks of a pair, its contract, how it was placed, and the columns to show.
type Details<'a> =
    (Option<usize>, Option<usize>, Option<&'a str>, Option<&'a str>, Vec<(&'a str, &'a str)>);

impl Solution {
    fn written(
        &self,
        py: Python,
        write: impl FnOnce(&Market, &Certificate, &mut Vec<u8>) -> Result<(), Error> + Send + 'static,
    ) -> Outcome<Vec<u8>> {
        let (market, certificate) = (Arc::clone(&self.market), Arc::clone(&self.certificate));
        written(py, move |out| write(&market, &certificate, out))
    }
}

#[pymethods]
impl Solution {
    fn pairs(&self) -> Vec<(&str, &str)> {
        self.market.placements(self.certificate.matching()).map(|pair| pair.names.into()).collect()
    }

    /// In the order of `pairs`.
    fn details(&self) -> Vec<Details<'_>> {
        let mut all = Vec::new();
        for pair in self.market.placements(self.certificate.matching()) {
            let shown =
                Side::BOTH.into_iter().flat_map(|side| self.market.shown(side, pair.names[side]));
            all.push((
                pair.ranks[0],
                pair.ranks[1],
                pair.contract,
                pair.placed_by,
                shown.collect(),
            ));
        }
        all
    }

    fn withdrawn(&self) -> Vec<&str> {
        let agents = self.market.agents(Side::Left);
        let gone = agents.filter(|&agent| self.market.has_withdrawn(Side::Left, agent));
        gone.map(|agent| self.market.name(Side::Left, agent)).collect()
    }

    fn summary(&self) -> String {
        let (market, matching) = (&self.market, self.certificate.matching());
        let summary = market.summary(matching);
        match self.certificate.rule() {
            Rule::Best(aims) => {
                format!("{summary}\n  aims:  {}", market.describe_aims(aims, matching))
            }
            _ => summary.to_string(),
        }
    }

    /// The total by which minimums are missed, and why.
    fn shortfall(&self) -> Option<(usize, String)> {
        let found = self.market.shortfall(self.certificate.matching(), Some(&self.certificate))?;
        Some((found.total(), found.to_string()))
    }

    /// Who lost which places of the earlier matching, and got which.
    fn moves(&self) -> Vec<(&str, Vec<String>, Vec<String>)> {
        let moves = self.market.moves(self.certificate.matching()).into_iter();
        moves.map(|one| (self.market.name(Side::Left, one.agent), one.from, one.to)).collect()
    }

    fn matching_json(&self, py: Python) -> Outcome<Vec<u8>> {
        self.written(py, |market, answer, out| {
            market.write_matching(answer.matching(), MatchingFormat::Json, out)
        })
    }

    fn certificate_json(&self, py: Python) -> Outcome<Vec<u8>> {
        self.written(py, |market, answer, out| market.write_certificate(answer, out))
    }

    fn write(&self, py: Python, output: &Output, bom: bool) -> Outcome<()> {
        let format = format_of(output, bom)?;
        let file = self.written(py, move |market, answer, out| {
            market.write_matching(answer.matching(), format, out)
        })?;
        output.save(py, &file)
    }

    fn write_reasons(
        &self,
        py: Python,
        output: &Output,
        side: &str,
        anonymous: bool,
    ) -> Outcome<()> {
        let (format, side) = (format_of(output, false)?, side.parse::<Side>()?);
        let file = self.written(py, move |market, answer, out| {
            market.explainer(answer)?.anonymous(anonymous).write_all(side, format, out)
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
        let side = side.map(str::parse::<Side>).transpose()?;
        let (market, certificate) = (Arc::clone(&self.market), Arc::clone(&self.certificate));
        in_background(py, None, move |_| {
            let (side, agent) = market.identify(side, &name)?;
            let explanation =
                market.explainer(&certificate)?.anonymous(anonymous).explain(side, agent);
            let mut json = Vec::new();
            explanation.write_json(&mut json)?;
            Ok((explanation.to_string(), json))
        })
    }

    fn report(&self, py: Python, title: String, files: Vec<String>) -> Outcome<Vec<u8>> {
        let (market, certificate) = (Arc::clone(&self.market), Arc::clone(&self.certificate));
        in_background(py, None, move |budget| {
            let report = Report::within(&market, &certificate, Aims::default(), budget)?;
            let mut page = Vec::new();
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
