//! Explanations as JSON and as tables.

use std::cell::RefCell;
use std::io::Write;

use market_files::cells::sheet::{self, Cell, Rows, headings};
use market_files::json_layout::{LazyArray, write_json};
use serde::{Serialize, Serializer};

use super::barrier::Limit;
use super::{Explainer, Explanation, Missed, Reason};
use crate::waiting::GIVEN_UP;
use crate::{Element, Error, Label, MatchingFormat, Side};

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
    #[serde(skip_serializing_if = "Option::is_none")]
    not_filled: Option<String>,
}

/// A pair in one agent's list.
#[derive(Serialize)]
struct Choice<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    option: Option<&'a str>,
    rank: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    period: Option<&'a str>,
}

#[derive(Serialize)]
struct MissedJson<'a> {
    option: &'a str,
    rank: usize,
    partner_rank: Option<usize>,
    reason: &'a str,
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
    names: Vec<String>,
    holds: usize,
    cut_off: Option<Choice<'a>>,
}

impl Missed<'_> {
    /// What a workbook keeps for later rounds: the kind of reason, its text, and the letter's cause as JSON.
    pub(crate) fn to_stored(&self) -> [String; 3] {
        let MissedJson { reason, text, .. } = self.json();
        let cause = self
            .for_a_letter()
            .1
            .map(|cause| serde_json::to_string(&cause).expect("every key is a string"));
        [reason.to_owned(), text, cause.unwrap_or_default()]
    }

    fn json(&self) -> MissedJson<'_> {
        let (market, side) = (self.context.market, self.side);
        let choice = |pair: Element, owner, holders| Choice {
            option: self.disclose(pair, owner),
            rank: self.disclose_rank(pair, owner, holders),
            period: None,
        };
        let (reason, barrier, instead) = match &self.reason {
            Reason::Remembered(reason) => (&*reason.kind, None, None),
            Reason::GivenEarlier => ("given-earlier", None, None),
            Reason::HeldBack(_) => ("held-back", None, None),
            Reason::GivenUp => (GIVEN_UP, None, None),
            Reason::NoGain => ("no-gain", None, None),
            Reason::NotListed => ("not-listed", None, None),
            Reason::Forbidden => ("forbidden", None, None),
            Reason::Withdrawn => ("withdrawn", None, None),
            Reason::Costs(_) => ("aim", None, None),
            Reason::EquallyGood => ("equally-good", None, None),
            Reason::Closed => ("closed", None, None),
            Reason::Together => ("together", None, None),
            Reason::Apart => ("apart", None, None),
            Reason::Planned => ("planned", None, None),
            Reason::Content => ("content", None, None),
            Reason::Reserved(..) => ("reserved", None, None),
            Reason::Overruled => ("overruled", None, None),
            Reason::Traded => ("traded", None, None),
            Reason::Contested(barrier) => ("contested", Some((barrier, Side::Right)), None),
            Reason::Outranked(barrier) => ("outranked", Some((barrier, side.other())), None),
            Reason::OwnLimit(barrier) => ("own-limit", Some((barrier, side)), None),
            &Reason::LastResort(pair) => {
                ("last-resort", None, Some(choice(pair, self.context.proposer().other(), 1)))
            }
            &Reason::Minimum(needy, pair) => {
                ("minimum", None, Some(choice(pair, needy.other(), 1)))
            }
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
            names: self.disclose_labels(barrier, owner).iter().map(Label::to_string).collect(),
            holds: barrier.pairs().len(),
            cut_off: barrier.cut_off().map(|pair| choice(pair, owner, barrier.pairs().len())),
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
            rank: market.listed_rank(pair, side),
            period: self.context.period_of(pair),
        };
        let (got, missed) =
            (self.held.iter().map(got).collect(), self.missed.iter().map(Missed::json).collect());
        let fixed = self.held.iter().filter(|&&pair| market.core().fixed().contains(pair));
        let fixed = fixed.map(|&pair| market.option(pair, side)).collect();
        let filled = self.filled().map(|pair| self.context.partner(pair, side)).collect();
        Json {
            name: self.name(),
            side: side.to_string(),
            got,
            missed,
            fixed,
            filled,
            not_filled: self.why_not_filled(),
        }
    }

    /// Writes the explanation as a JSON object with `name`, `side`, `got` and `missed`.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_json(&self, out: impl Write) -> Result<(), Error> {
        Ok(write_json(out, 2, self)?)
    }
}

impl Serialize for Explanation<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.json().serialize(serializer)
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
                let agents = self.context.market.agents(side);
                let explainer = RefCell::new(self);
                let all = agents.map(|agent| explainer.borrow_mut().explain(side, agent));
                Ok(write_json(out, 1, &LazyArray(all))?)
            }
        }
    }

    fn rows(&mut self, side: Side, rows: &mut Rows) -> Result<(), Error> {
        let market = self.context.market;
        headings(rows, &["name", "option", "rank", "partner_rank", "outcome", "text"])?;
        for agent in market.present(side) {
            let explanation = self.explain(side, agent);
            for Row { option, ranks, outcome, text } in explanation.rows() {
                let [name, outcome] = [market.name(side, agent), outcome].map(Cell::Text);
                let [rank, partner_rank] = [side, side.other()].map(|side| ranks[side].into());
                rows(&[name, option.into(), rank, partner_rank, outcome, text.as_deref().into()])?;
            }
        }
        Ok(())
    }
}

/// One line about an agent: an option that it got or missed, or why it has none.
struct Row<'a> {
    option: Option<&'a str>,
    /// The rank that each side gave the pair, if it did.
    ranks: [Option<usize>; 2],
    outcome: &'a str,
    text: Option<String>,
}

impl Explanation<'_> {
    /// The options down its list, and then what came of filling.
    fn rows<'a>(&'a self) -> Vec<Row<'a>> {
        let (market, side) = (self.context.market, self.side);
        let got = |&pair: &Element| Row {
            option: Some(market.option(pair, side)),
            ranks: Side::BOTH.map(|side| market.listed_rank(pair, side)),
            outcome: if market.core().fixed().contains(pair) { "fixed" } else { "got" },
            text: self.context.period_of(pair).map(str::to_owned),
        };
        let missed = |missed: &'a Missed<'a>| {
            let MissedJson { rank, partner_rank, reason: outcome, text, .. } = missed.json();
            let mut ranks = [partner_rank; 2];
            ranks[side] = Some(rank);
            Row { option: Some(missed.option), ranks, outcome, text: Some(text) }
        };
        let mut rows =
            Vec::from_iter(self.held.iter().map(got).chain(self.missed.iter().map(missed)));
        rows.sort_by_key(|row| row.ranks[side].unwrap_or(usize::MAX));
        rows.extend(self.filled().map(|pair| Row {
            option: Some(self.context.partner(pair, side)),
            ranks: pair.ranks,
            outcome: "filled",
            text: Some(self.how_filled(pair).to_owned()),
        }));
        let remark = |outcome, text| Row { option: None, ranks: [None; 2], outcome, text };
        if rows.is_empty() {
            rows.push(remark(if self.is_unanswered() { "unanswered" } else { "empty-list" }, None));
        }
        rows.extend(self.why_not_filled().map(|why| remark("not-filled", Some(why))));
        rows
    }
}
