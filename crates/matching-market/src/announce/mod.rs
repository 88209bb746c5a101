//! What organisers send: a row for each person, waiting lists, and a list for each place.

mod changes;
mod lists;
mod mail_merge;
mod people;
mod waiting;

use std::io::Write;

use market_files::cells::sheet::{self, Cell, Rows, Sheet, headings};
use market_files::message;

use market_letters::Wording;
use market_model::announcement::{OPTIONS, REASONS, WAITING};

use crate::Key;
use crate::Side;
use crate::matching::write::{write_matching, write_table, write_workbook};
use crate::{Allocation, Change, Error, Market, MatchingFormat};
use changes::{bare_change_rows, change_rows};
use lists::list_rows;
use people::people_rows;
use waiting::{reason_rows, waiting_rows};

const CHANGES: &str = "Changes";

/// Beyond this, a workbook leaves these tables to files of their own, so that it can still be opened.
const MOST_ROWS: usize = 200_000;

/// In a workbook, no more of one applicant's seats get columns, since each column costs every row a cell.
const MOST_SEATS: usize = 25;

pub(crate) fn write_allocation(
    allocation: &Allocation,
    format: MatchingFormat,
    out: &mut dyn Write,
) -> Result<(), Error> {
    match format {
        MatchingFormat::Xlsx => write_whole_workbook(allocation, out),
        _ => write_matching(&allocation.matching, format, out),
    }
}

fn write_whole_workbook(allocation: &Allocation, out: &mut dyn Write) -> Result<(), Error> {
    let too_long = |rows: &mut Rows| {
        headings(rows, &["This is too long for the workbook. Write it to a file of its own."])
    };
    let is_large =
        allocation.market().agents(Side::Left).len().max(allocation.summary().pairs()) > MOST_ROWS;
    let has_long_lists = is_large || allocation.waiting().all.len() > MOST_ROWS;
    let mut people = |rows: &mut Rows| {
        if is_large { too_long(rows) } else { people_rows(allocation, MOST_SEATS, rows) }
    };
    let mut changes = |rows: &mut Rows| change_rows(allocation, rows);
    let mut waiting = |rows: &mut Rows| {
        if has_long_lists { too_long(rows) } else { waiting_rows(allocation, rows) }
    };
    let mut lists = |rows: &mut Rows| list_rows(allocation, rows);
    let mut options = |rows: &mut Rows| option_rows(allocation, rows);
    let mut reasons = |rows: &mut Rows| reason_rows(allocation, rows);
    let mut sheets: Vec<Sheet> = vec![(sheet::FRONT, &mut people)];
    if allocation.market().earlier.is_some() {
        sheets.push((CHANGES, &mut changes));
    }
    sheets.push((WAITING, &mut waiting));
    if !is_large {
        sheets.push(("Lists", &mut lists));
    }
    sheets.push((OPTIONS, &mut options));
    if !has_long_lists {
        sheets.push((REASONS, &mut reasons));
    }
    write_workbook(&allocation.matching, sheets, out)
}

fn option_rows(allocation: &Allocation, rows: &mut Rows) -> Result<(), Error> {
    headings(rows, &["option", "value"])?;
    // A later round reads the withdrawals back.
    let (market, mut settings) = (allocation.market(), allocation.settings());
    let applicants = market.withdrawn_agents(Side::Left).map(|name| format!("left:{name}"));
    let places = market.withdrawn_places().map(|name| format!("right:{name}"));
    settings.extend(applicants.chain(places).map(|name| Key::Without.to(name)));
    settings.iter().try_for_each(|setting| {
        rows(&[Cell::Text(setting.key().name()), Cell::Text(setting.value().unwrap_or("yes"))])
    })
}

pub(crate) fn write_people(
    allocation: &Allocation,
    format: MatchingFormat,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let most_seats = if format == MatchingFormat::Xlsx { MOST_SEATS } else { usize::MAX };
    write_letters(
        (sheet::FRONT, &mut |rows| people_rows(allocation, most_seats, rows)),
        format,
        out,
    )
}

pub(crate) fn write_changes(
    allocation: &Allocation,
    format: MatchingFormat,
    out: &mut dyn Write,
) -> Result<(), Error> {
    if allocation.market().earlier.is_none() {
        return Err(Error::invalid(message![
            "changes need an earlier allocation, from `after` or `keep`"
        ]));
    }
    write_letters((CHANGES, &mut |rows| change_rows(allocation, rows)), format, out)
}

pub(crate) fn write_bare_changes(
    market: &Market,
    changes: &[Change],
    wording: &Wording,
    format: MatchingFormat,
    out: &mut dyn Write,
) -> Result<(), Error> {
    write_letters(
        (CHANGES, &mut |rows| bare_change_rows(market, changes, wording, rows)),
        format,
        out,
    )
}

/// Letters go through Excel, which garbles the accents of a CSV file without a byte-order mark.
fn write_letters(table: Sheet, format: MatchingFormat, out: &mut dyn Write) -> Result<(), Error> {
    write_table(
        table,
        if format == MatchingFormat::Csv { MatchingFormat::CsvWithBom } else { format },
        out,
    )
}

pub(crate) fn write_waiting(
    allocation: &Allocation,
    format: MatchingFormat,
    out: &mut dyn Write,
) -> Result<(), Error> {
    write_table((WAITING, &mut |rows| waiting_rows(allocation, rows)), format, out)
}
