//! Explanations as JSON and as tables.

use std::io::{self, BufWriter, Write};

use serde::Serialize;

use super::sentences::HOW_FILLED;
use super::{Explainer, Explanation, Limit, Missed, Reason};
use crate::formats::json::write_joined;
use crate::tables::cells::sheet::{self, Cell, Rows, headings};
use crate::{Element, Error, MatchingFormat, Side};

#[derive(Serialize)]
struct Json<'a> {
    name: &'a str,
    side: String,
    got: Vec<Choice<'a>>,
    missed: Vec<MissedJson<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fixed: Vec<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    filled: Vec<&'a str>,
}

/// A pair in one agent's list.
#[derive(Serialize)]
struct Choice<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    option: Option<&'a str>,
    rank: usize,
}

#[derive(Serialize)]
struct MissedJson<'a> {
    option: &'a str,
    rank: usize,
    partner_rank: Option<usize>,
    reason: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<LimitJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    instead: Option<Choice<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    aim: Option<String>,
    text: String,
}

#[derive(Serialize)]
struct LimitJson<'a> {
    kind: &'static str,
    names: &'a [String],
    holds: usize,
    cut_off: Option<Choice<'a>>,
}

impl Missed<'_> {
    fn json(&self) -> MissedJson<'_> {
        let (market, side) = (self.context.market, self.side);
        let choice = |pair: Element, owner| Choice {
            option: self.disclose(pair, owner),
            rank: market.rank(pair, owner),
        };
        let (reason, barrier, instead) = match &self.reason {
            Reason::NotListed => ("not-listed", None, None),
            Reason::Forbidden => ("forbidden", None, None),
            Reason::Withdrawn => ("withdrawn", None, None),
            Reason::Costs(_) => ("aim", None, None),
            Reason::EquallyGood => ("equally-good", None, None),
            Reason::Outranked(barrier) => ("outranked", Some((barrier, side.other())), None),
            Reason::OwnLimit(barrier) => ("own-limit", Some((barrier, side)), None),
            &Reason::LastResort(pair) => (
                "last-resort",
                None,
                Some(choice(pair, self.context.certificate.proposer().other())),
            ),
            &Reason::Minimum(needy, pair) => ("minimum", None, Some(choice(pair, needy.other()))),
        };
        let limit = barrier.map(|(barrier, owner)| LimitJson {
            kind: match barrier.limit() {
                Limit::Capacity => "capacity",
                Limit::Class => "class",
                Limit::Slots => "slots",
                Limit::Cycle => "cycle",
                Limit::Vectors => "vectors",
                Limit::Bases => "bases",
            },
            names: barrier.names(),
            holds: barrier.pairs().len(),
            cut_off: barrier.cut_off().map(|pair| choice(pair, owner)),
        });
        let partner_rank = self.pair.map(|pair| market.rank(pair, side.other()));
        MissedJson {
            option: self.option,
            rank: self.rank,
            partner_rank,
            reason,
            limit,
            instead,
            aim: match self.reason {
                Reason::Costs(aim) => Some(aim.to_string()),
                _ => None,
            },
            text: self.to_string(),
        }
    }
}

impl Explanation<'_> {
    fn json(&self) -> Json<'_> {
        let (market, side) = (self.context.market, self.side);
        let got = |&pair: &Element| Choice {
            option: Some(market.option(pair, side)),
            rank: market.rank(pair, side),
        };
        let (got, missed) =
            (self.held.iter().map(got).collect(), self.missed.iter().map(Missed::json).collect());
        let fixed = self.held.iter().filter(|&&pair| market.core().fixed().contains(pair));
        let fixed = fixed.map(|&pair| market.option(pair, side)).collect();
        let filled = self.filled().map(|pair| self.partner(pair)).collect();
        Json {
            name: market.name(side, self.agent),
            side: side.to_string(),
            got,
            missed,
            fixed,
            filled,
        }
    }

    /// Writes the explanation as a JSON object with `name`, `side`, `got` and `missed`.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_json(&self, out: impl Write) -> Result<(), Error> {
        let mut out = BufWriter::new(out);
        serde_json::to_writer_pretty(&mut out, &self.json()).map_err(io::Error::from)?;
        out.write_all(b"\n")?;
        Ok(out.flush()?)
    }
}

impl Explainer<'_> {
    /// Explains the matching to every agent of a side, at the cost of [`explain`](Self::explain).
    ///
    /// A table has a row for each option that an agent got or missed, and one for an agent with an
    /// empty list. JSON is an array of what [`Explanation::write_json`] writes.
    ///
    /// # Errors
    /// If writing fails, or a workbook cannot hold so many rows.
    pub fn write_all(
        &mut self,
        side: Side,
        format: MatchingFormat,
        out: impl Write,
    ) -> Result<(), Error> {
        match format {
            MatchingFormat::Csv | MatchingFormat::CsvWithBom => {
                sheet::write_csv(format.begin(out)?, |rows| self.rows(side, rows))
            }
            MatchingFormat::Xlsx => {
                sheet::write_xlsx(out, &mut [("Reasons", &mut |rows| self.rows(side, rows))])
            }
            MatchingFormat::Json => {
                let out = &mut BufWriter::new(out);
                out.write_all(b"[")?;
                write_joined(out, ",", self.context.market.agents(side), |out, agent| {
                    out.write_all(b"\n  ")?;
                    Ok(serde_json::to_writer(out, &self.explain(side, agent).json())?)
                })?;
                out.write_all(b"\n]\n")?;
                Ok(out.flush()?)
            }
        }
    }

    fn rows(&mut self, side: Side, rows: &mut Rows) -> Result<(), Error> {
        let market = self.context.market;
        headings(rows, &["name", "option", "rank", "partner_rank", "outcome", "text"])?;
        for agent in market.agents(side).filter(|&agent| !market.has_withdrawn(side, agent)) {
            let (name, explanation) =
                (Cell::Text(market.name(side, agent)), self.explain(side, agent));
            let got = explanation.held.iter().map(|&pair| {
                (
                    market.option(pair, side),
                    market.rank(pair, side),
                    Some(market.rank(pair, side.other())),
                    if market.core().fixed().contains(pair) { "fixed" } else { "got" },
                    String::new(),
                )
            });
            let missed = explanation.missed.iter().map(Missed::json);
            let mut lines: Vec<_> = got
                .chain(missed.map(|it| (it.option, it.rank, it.partner_rank, it.reason, it.text)))
                .collect();
            lines.sort_by_key(|line| line.1);
            for (option, rank, partner_rank, outcome, text) in &lines {
                let partner_rank = partner_rank.map_or(Cell::Blank, Cell::Number);
                rows(&[
                    name,
                    Cell::Text(option),
                    Cell::Number(*rank),
                    partner_rank,
                    Cell::Text(outcome),
                    Cell::Text(text),
                ])?;
            }
            for pair in explanation.filled() {
                let [option, outcome, text] =
                    [explanation.partner(pair), "filled", HOW_FILLED].map(Cell::Text);
                rows(&[name, option, Cell::Blank, Cell::Blank, outcome, text])?;
            }
            if lines.is_empty() && explanation.filled().next().is_none() {
                rows(&[
                    name,
                    Cell::Blank,
                    Cell::Blank,
                    Cell::Blank,
                    Cell::Text(if explanation.is_unanswered() {
                        "unanswered"
                    } else {
                        "empty-list"
                    }),
                    Cell::Blank,
                ])?;
            }
        }
        Ok(())
    }
}
