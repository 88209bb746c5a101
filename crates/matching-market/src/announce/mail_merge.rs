//! What the tables for a mail merge share: the columns about the applicant, and the message.

use market_files::cell_text::fold;
use market_files::cells::sheet::{Cell, Rows, headings};
use market_letters::in_pieces;
use market_model::round::TextColumn;

use crate::{Error, Market, Side};

/// Word's mail merge may cut a longer field.
const LONGEST_FIELD: usize = 255;

/// The headings of a table, each with whether it is one of our own.
pub(super) struct Columns(pub(super) Vec<(String, bool)>);

/// The columns to show, and the e-mail addresses.
fn about_applicants(market: &Market) -> impl Iterator<Item = &TextColumn> {
    market.written.round.shown[Side::Left].iter().chain(&market.written.round.emails)
}

/// The first cells of an applicant's row.
pub(super) fn addressed<'a>(market: &'a Market, name: &'a str) -> Vec<Cell<'a>> {
    [name]
        .into_iter()
        .chain(about_applicants(market).map(|column| column.get(name)))
        .map(Cell::Text)
        .collect()
}

impl Columns {
    /// Those of [`addressed`].
    pub(super) fn of_applicants(market: &Market) -> Self {
        let given = about_applicants(market).map(|column| (column.heading.clone(), false));
        Self([("name".to_owned(), true)].into_iter().chain(given).collect())
    }

    pub(super) fn add(&mut self, own: &str) {
        self.0.push((own.to_owned(), true));
    }

    /// Writes these headings, and then as many for the pieces of a message as the longest needs. Returns how many there are in all.
    pub(super) fn write(mut self, messages: &[Message], rows: &mut Rows) -> Result<usize, Error> {
        let pieces = messages.iter().map(|message| message.pieces.len()).max().unwrap_or(0);
        (1..=pieces.max(1)).for_each(|number| self.add(&format!("text_{number}")));
        let (mut titles, are_own): (Vec<_>, Vec<_>) = self.0.into_iter().unzip();
        distinct(&mut titles, |at| are_own[at]);
        headings(rows, &Vec::from_iter(titles.iter().map(String::as_str)))?;
        Ok(titles.len())
    }
}

/// A letter, whole and in pieces.
pub(super) struct Message {
    pub(super) whole: String,
    pieces: Vec<String>,
}

impl Message {
    pub(super) fn new(sentences: &[String]) -> Self {
        Self { whole: sentences.join(" "), pieces: in_pieces(sentences, LONGEST_FIELD) }
    }

    /// Ends a row of this width with the pieces.
    pub(super) fn end<'a>(&'a self, mut row: Vec<Cell<'a>>, width: usize) -> Vec<Cell<'a>> {
        row.extend(self.pieces.iter().map(|piece| Cell::Text(piece)));
        row.resize(width, Cell::Blank);
        row
    }
}

/// Headings that all differ, since a mail merge names its fields by them. Our own keep theirs.
fn distinct(titles: &mut [String], is_own: impl Fn(usize) -> bool) {
    for at in (0..titles.len()).filter(|&at| !is_own(at)) {
        let clashes = |titles: &[String]| {
            let mut others = (0..titles.len()).filter(|&other| other < at || is_own(other));
            others.any(|other| fold(&titles[other]) == fold(&titles[at]))
        };
        while clashes(titles) {
            titles[at] += " (given)";
        }
    }
}
