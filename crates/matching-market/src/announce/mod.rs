//! What organisers send: a row for each person, waiting lists, and a list for each place.

mod lists;
mod people;
mod waiting;

use std::io::Write;

use market_files::cells::sheet::{self, Cell, Rows, Sheet, headings};

use crate::matching::write::{write_matching, write_workbook};
use crate::{Allocation, Error, MatchingFormat};
use lists::list_rows;
use people::people_rows;
use waiting::{waiting_pairs, waiting_rows};

/// Beyond this, a workbook leaves these tables to files of their own, so that it can still be opened.
const MOST_ROWS: usize = 200_000;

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
        allocation.market().agents(crate::Side::Left).len().max(allocation.summary().pairs())
            > MOST_ROWS;
    let lines = if is_large {
        None
    } else {
        Some(waiting_pairs(allocation)?).filter(|it| it.len() <= MOST_ROWS)
    };
    let mut people =
        |rows: &mut Rows| if is_large { too_long(rows) } else { people_rows(allocation, rows) };
    let mut waiting = |rows: &mut Rows| match &lines {
        Some(lines) => waiting_rows(allocation, lines, rows),
        None => too_long(rows),
    };
    let mut lists = |rows: &mut Rows| list_rows(allocation, rows);
    let mut options = |rows: &mut Rows| option_rows(allocation, rows);
    let mut sheets: Vec<Sheet> = vec![(sheet::FRONT, &mut people), ("Waiting", &mut waiting)];
    if !is_large {
        sheets.push(("Lists", &mut lists));
    }
    sheets.push(("Options", &mut options));
    write_workbook(&allocation.matching, sheets, out)
}

fn option_rows(allocation: &Allocation, rows: &mut Rows) -> Result<(), Error> {
    headings(rows, &["option", "value"])?;
    allocation.settings().iter().try_for_each(|setting| {
        rows(&[Cell::Text(setting.key().name()), Cell::Text(setting.value().unwrap_or("yes"))])
    })
}

pub(crate) fn write_people(
    allocation: &Allocation,
    format: MatchingFormat,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let format = if format == MatchingFormat::Csv { MatchingFormat::CsvWithBom } else { format };
    write_table((sheet::FRONT, &mut |rows| people_rows(allocation, rows)), format, out)
}

pub(crate) fn write_waiting(
    allocation: &Allocation,
    format: MatchingFormat,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let lines = waiting_pairs(allocation)?;
    write_table(("Waiting", &mut |rows| waiting_rows(allocation, &lines, rows)), format, out)
}

fn write_table(table: Sheet, format: MatchingFormat, out: &mut dyn Write) -> Result<(), Error> {
    match format {
        MatchingFormat::Xlsx => sheet::write_xlsx(out, &mut [table]),
        MatchingFormat::Json => {
            Err(Error::unsupported("this is a table").advise("write it as .csv or .xlsx"))
        }
        csv => sheet::write_csv(csv.begin(out)?, table.1),
    }
}
