//! What organisers send: a row for each person, waiting lists, and a list for each place.

mod lists;
mod people;
mod waiting;

use std::io::Write;

use crate::io::cells::sheet::{self, Cell, Rows, Sheet, headings};
use crate::{Allocation, Error, MatchingFormat};

/// Beyond this, a workbook leaves these tables to files of their own, so that it can still be opened.
const MOST_ROWS: usize = 200_000;

impl Allocation {
    /// Writes the pairs, as [`Matching::write`](crate::Matching::write) does. A
    /// workbook also has the [people](Self::write_people), the [waiting lists](Self::write_waiting),
    /// a page to print for each place, and the [settings](Self::settings) of the run.
    ///
    /// # Errors
    /// If writing fails, or a workbook cannot hold so many rows.
    pub fn write(&self, format: MatchingFormat, mut out: impl Write) -> Result<(), Error> {
        match format {
            MatchingFormat::Xlsx => self.write_workbook(&mut out),
            _ => self.matching.write(format, out),
        }
    }

    fn write_workbook(&self, out: &mut dyn Write) -> Result<(), Error> {
        let too_long = |rows: &mut Rows| {
            headings(rows, &["This is too long for the workbook. Write it to a file of its own."])
        };
        let is_large =
            self.market().agents(crate::Side::Left).len().max(self.summary().pairs()) > MOST_ROWS;
        let lines =
            if is_large { None } else { Some(self.waiting()?).filter(|it| it.len() <= MOST_ROWS) };
        let mut people =
            |rows: &mut Rows| if is_large { too_long(rows) } else { self.people_rows(rows) };
        let mut waiting = |rows: &mut Rows| match &lines {
            Some(lines) => self.waiting_rows(lines, rows),
            None => too_long(rows),
        };
        let mut lists = |rows: &mut Rows| self.list_rows(rows);
        let mut options = |rows: &mut Rows| self.option_rows(rows);
        let mut sheets: Vec<Sheet> = vec![(sheet::FRONT, &mut people), ("Waiting", &mut waiting)];
        if !is_large {
            sheets.push(("Lists", &mut lists));
        }
        sheets.push(("Options", &mut options));
        self.matching.write_workbook(sheets, out)
    }

    fn option_rows(&self, rows: &mut Rows) -> Result<(), Error> {
        headings(rows, &["option", "value"])?;
        self.settings().iter().try_for_each(|setting| {
            rows(&[Cell::Text(setting.key().name()), Cell::Text(setting.value().unwrap_or("yes"))])
        })
    }

    /// Writes a row for each applicant, placed or not, for a mail merge: the name, any e-mail address
    /// and columns to show, each place with its rank and period, the
    /// [message](crate::explain::Explanation::message), and the position in the lottery. CSV always
    /// starts with a byte-order mark, without which Excel garbles the accents.
    ///
    /// # Errors
    /// If writing fails, or the format is JSON.
    pub fn write_people(&self, format: MatchingFormat, mut out: impl Write) -> Result<(), Error> {
        let format =
            if format == MatchingFormat::Csv { MatchingFormat::CsvWithBom } else { format };
        write_table((sheet::FRONT, &mut |rows| self.people_rows(rows)), format, &mut out)
    }

    /// Writes each place's waiting list: those who could be paired there and would rather be, by the
    /// place's order, and then as ties are broken.
    ///
    /// # Errors
    /// If writing fails, or the format is JSON.
    pub fn write_waiting(&self, format: MatchingFormat, mut out: impl Write) -> Result<(), Error> {
        let lines = self.waiting()?;
        write_table(("Waiting", &mut |rows| self.waiting_rows(&lines, rows)), format, &mut out)
    }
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
