//! Evidence that a row of data was dropped, or that another kind of row was taken for one.

use kernel::Side;
use market_files::cells::Row;
use market_files::phrases::quoted;
use market_files::statement::{Role, Statement};
use market_files::{Error, message};
use table_reading::sampling::is_most;
use table_reading::table::{Shape, Table};
use table_reading::vocabulary::{CHOICE, Words};

use super::judged::{JudgedTable, Objection};

/// No name has so many words.
const A_SENTENCE: usize = 7;

/// A row that was skipped as a title, above headings that say nothing.
pub(super) fn skipped_data(table: &Table) -> Option<Objection> {
    let first = table.first_row_like_data();
    let is_headed = (0..table.width()).any(|column| table.words(column).says_what_it_is());
    if first == table.header.titles || is_headed {
        return None;
    }
    let cause = "this row was skipped, and looks like data";
    let error = Error::ambiguous(cause)
        .advise(message!["if it is none, use `header-rows`"])
        .or_if("it is data", [table.state_header(first)]);
    Some(Objection {
        error: table.grid.row(first).blame(error),
        is_about_a_statement: table.has_stated_header,
    })
}

impl JudgedTable<'_> {
    /// Rows with larger numbers at the top of a grid of 0 and 1, such as the places' seats.
    pub(super) fn rows_about_places(&self) -> Option<Objection> {
        let (table, Shape::Grid { columns, .. }) = (self.table, &self.shape) else { return None };
        let numbers = self.profile.numbers(columns);
        let odd = numbers.iter().take_while(|row| row.iter().any(|&number| number > 1.0)).count();
        let others = numbers[odd..].concat();
        let are_ticks = others.contains(&0.0) && others.iter().all(|&it| it == 0.0 || it == 1.0);
        if odd == 0 || 3 * odd > numbers.len() || !are_ticks {
            return None;
        }
        let names = Vec::from_iter(table.names(table.row_role()).take(odd));
        let with_seats_in = |seats: Option<&str>| {
            let role = |name| if Some(name) == seats { Role::Capacity } else { Role::Ignore };
            Vec::from_iter(
                names.iter().map(|&name| Statement::Row(table.id, role(name), name.to_owned())),
            )
        };
        let error = Error::ambiguous(format!(
            "{} has numbers above 1, in a grid of 0 and 1",
            quoted(names[0])
        ));
        let error = names.iter().rev().fold(error, |error, name| {
            error.or_if(format!("{} gives the seats", quoted(name)), with_seats_in(Some(name)))
        });
        let error = error
            .or_to("leave out such rows", with_seats_in(None))
            .or_if("they are answers", [table.state_header(table.header.end)]);
        let error = table.rows().next()?.blame(error);
        Some(Objection { error, is_about_a_statement: table.has_stated_header })
    }

    /// A row with one cell, which reads like a comment, or heads a block after an empty row.
    pub(super) fn remark_among_names(&self) -> Option<Objection> {
        let table = self.table;
        let name = |row: Row<'_>| table.name(table.row_role(), table.grid.row(row.index as usize));
        // Some programs put an empty row after every row.
        let last = table.grid.row(table.grid.len() - 1);
        let is_compact =
            3 * table.grid.len() > 2 * last.number as usize && !table.has_stated_header;
        let is_remark = |row: &Row| {
            let is_marked =
                |text: &str| ["# ", "//", "##", "* ", "--"].iter().any(|it| text.starts_with(it));
            let follows_a_gap = (row.index as usize).checked_sub(1).is_some_and(|above| {
                is_compact
                    && table.grid.row(above).number + 1 < row.number
                    && (row.index as usize) + 1 < table.grid.len()
            });
            row.filled().nth(1).is_none()
                && (follows_a_gap
                    || is_marked(name(*row))
                    || Words::of(name(*row)).all().len() >= A_SENTENCE)
        };
        // A place may have a long title, and rank nobody.
        let mut remarks =
            table.rows().filter(|_| table.side == Side::Left).filter(is_remark).peekable();
        let first = *remarks.peek()?;
        let ignore = |row| Statement::Row(table.id, Role::Ignore, name(row).to_owned());
        let error = Error::ambiguous(format!(
            "{} was read as an applicant, and looks like a remark",
            quoted(name(first))
        ))
        .or_to("leave out such rows", remarks.take(50).map(ignore))
        .or_if(
            "it is an applicant",
            [
                vec![table.state_header(table.header.end)],
                table.state(Role::Name, &table.columns(Role::Name)),
            ]
            .concat(),
        );
        let is_about_a_statement = table.has_stated_header && table.is_stated(Role::Name);
        Some(Objection { error: first.blame(error), is_about_a_statement })
    }

    pub(super) fn positions_as_names(&self) -> Option<Objection> {
        let is_a_position =
            |name: &str| Words::of(name).has(CHOICE) && Words::of(name).ordinal().is_some();
        let table = self.table;
        let are_positions =
            table.rows().len() > 0 && table.names(table.row_role()).all(is_a_position);
        let error = || Error::ambiguous("its rows are named like choices, and not like applicants");
        are_positions
            .then(|| Objection { error: table.grid.blame(error()), is_about_a_statement: true })
    }

    /// Most rows lost as repeated submissions. Unstated names that repeat so much have stopped detection.
    pub(super) fn rows_dropped(&self) -> Option<Objection> {
        let (table, rows) = (self.table, self.table.rows().len());
        let agents = self.market.sides[Side::Left].names.len() - self.market.round.unanswered.len();
        let is_meant =
            self.profile.settings.options.repeats.is_some() || matches!(self.shape, Shape::Pairs);
        if table.side == Side::Right || is_meant || !is_most(rows.saturating_sub(agents), rows) {
            return None;
        }
        let cause = format!("only {agents} of its {rows} rows count, since their names repeat");
        Some(Objection {
            error: table.grid.blame(
                Error::ambiguous(cause).advise(message!["if that is meant, use `repeats=last`"]),
            ),
            is_about_a_statement: true,
        })
    }
}
