//! Columns about agents, in whichever table has them: for an order, a quota, or to be shown.

use kernel::Side;
use market_files::cell_text::fold;
use market_files::cells::{Row, column_letters};
use market_files::names::{Names, nearest};
use market_files::phrases::{count, quoted, some};
use market_files::roster::Roster;
use market_files::statement::{Role, Statement, TableKind};
use market_files::{Error, Key, Note, message};
use market_model::round::TextColumn;
use table_reading::table::Table;

use super::declare::{name_in, unknown};
use super::faults;
use super::parts::{Parts, Rosters};
use super::preferences::Preferences;

/// How many pairs of a missing agent and a stranger are compared.
const MOST_COMPARISONS: usize = 100_000;

/// One column about the agents of one side, or about the projects.
pub(super) struct Attribute<'a> {
    pub(super) side: Side,
    pub(super) names: &'a Names,
    pub(super) table: &'a Table,
    pub(super) column: usize,
    pub(super) rows: Vec<Option<Row<'a>>>,
}

impl<'a> Attribute<'a> {
    /// Each agent's cell, which is empty for one without a row.
    pub(super) fn cells(&self) -> impl Iterator<Item = &'a str> {
        self.rows.iter().map(|row| row.map_or("", |row| row.get(self.column)))
    }

    fn to_shown(&self) -> TextColumn {
        let heading = Some(self.table.heading(self.column)).filter(|heading| !heading.is_empty());
        let cells = self
            .names
            .iter()
            .zip(&self.rows)
            .filter_map(|(name, row)| Some((name, (*row)?.get(self.column))));
        TextColumn::new(heading.map_or(column_letters(self.column), str::to_owned), cells)
    }
}

/// The rows of a table that are about nobody in the market.
pub(super) struct Strangers<'a> {
    pub(super) table: &'a Table,
    pub(super) rows: Vec<Row<'a>>,
}

impl Strangers<'_> {
    /// A class list may hold people who did not apply. But if an agent is `missing` from it, a
    /// stranger with nearly that name may be the same.
    pub(super) fn check(
        &self,
        missing: impl Iterator<Item = usize>,
        roster: &Roster,
        notes: &mut Vec<Note>,
    ) -> Result<(), Error> {
        let table = self.table;
        let names = || self.rows.iter().map(|&row| table.name(Role::Name, row));
        let mut missing = missing.take(MOST_COMPARISONS / self.rows.len().max(1) + 1);
        let slip = missing.find_map(|agent| nearest(roster.names.get(agent as u32), names()));
        if let Some((&row, name)) =
            self.rows.iter().zip(names()).find(|found| Some(found.1) == slip)
        {
            let ignore = Statement::Row(table.id, Role::Ignore, name.to_owned());
            let error = unknown(roster, name).or_if("it is someone else", [ignore]);
            return Err(table.blame_name(Role::Name, row, error));
        }
        let (source, rows) = (&table.grid.source, count(self.rows.len(), "row"));
        let ignored = some(names().map(quoted));
        let mut note =
            Note::warning(format!("ignored {rows} whose name is in no other table: {ignored}"))
                .in_file(source);
        if table.side == Side::Left {
            note = note.advise(message!["`roster` keeps those who did not apply"]);
        }
        if !self.rows.is_empty() && !notes.contains(&note) {
            notes.push(note);
        }
        Ok(())
    }
}

/// The row of each agent in a table about them. Where one has several, they agree in the column.
pub(super) fn rows_by_agent<'a>(
    table: &'a Table,
    column: Option<usize>,
    roster: &Roster,
    notes: &mut Vec<Note>,
) -> Result<Vec<Option<Row<'a>>>, Error> {
    let (mut rows, mut strangers) = (vec![None; roster.names.len()], Vec::new());
    for row in table.rows() {
        let name = name_in(table, row)?;
        let Some(agent) =
            roster.find(name).map_err(|error| table.blame_name(Role::Name, row, error))?
        else {
            strangers.push(row);
            continue;
        };
        let earlier = rows[agent as usize].replace(row).zip(column);
        if let Some((earlier, column)) =
            earlier.filter(|&(earlier, column)| earlier.get(column) != row.get(column))
        {
            let cause = format!("{} has another value in row {}", quoted(name), earlier.number);
            return Err(row.blame_cell(column, Error::invalid(cause).advise("keep one")));
        }
    }
    Strangers { table, rows: strangers }.check(
        (0..rows.len()).filter(|&agent| rows[agent].is_none()),
        roster,
        notes,
    )?;
    Ok(rows)
}

impl<'a> Parts<'a> {
    /// The tables that have a row for each agent, the later tables of facts first.
    pub(super) fn sources(&self) -> impl Iterator<Item = (&'a Table, Option<&Preferences<'a>>)> {
        let facts = self
            .tables
            .facts
            .iter()
            .rev()
            .filter(|table| table.id.kind() != TableKind::Supervisors);
        facts.map(|table| (table, None)).chain(self.preferences().map(|own| (own.table, Some(own))))
    }

    pub(super) fn column_of<'b>(
        (table, preferences): (&'b Table, Option<&Preferences<'b>>),
        column: usize,
        rosters: &Rosters<'b>,
        notes: &mut Vec<Note>,
    ) -> Result<Attribute<'b>, Error> {
        let side = preferences.map_or(table.side, Preferences::rows_side);
        let roster = rosters.sides[side];
        let mut rows = vec![None; roster.names.len()];
        match preferences.filter(|preferences| !preferences.is_pairs()) {
            Some(preferences) => preferences
                .row_agents(roster)?
                .into_iter()
                .for_each(|(row, agent)| rows[agent as usize] = Some(row)),
            None => rows = rows_by_agent(table, Some(column), roster, notes)?,
        }
        faults::check_cells(table, rows.iter().flatten().copied(), &[column], notes)?;
        Ok(Attribute { side, names: roster.names, table, column, rows })
    }

    /// The column with this heading, in whichever table has it.
    pub(super) fn attribute<'b>(
        &'b self,
        heading: &str,
        rosters: &Rosters<'b>,
        notes: &mut Vec<Note>,
    ) -> Result<Attribute<'b>, Error> {
        // Both sides have the column of an opening or a conflict, and for anything else the applicants' is meant.
        let is_of_both =
            self.settings.options.attributes_of_both().any(|it| fold(it) == fold(heading));
        let mut sources = self.sources().filter(|it| !is_of_both || it.0.side == Side::Left);
        let found = sources.find_map(|source| Some((source, *source.0.headed(heading).first()?)));
        let (source, column) = found.ok_or_else(|| {
            Error::unsupported(format!(
                "the column {} is about the supervisors, and cannot be used here",
                quoted(heading)
            ))
        })?;
        Self::column_of(source, column, rosters, notes)
    }

    /// The same, for an option that needs a column about the applicants.
    pub(super) fn attribute_of_applicants<'b>(
        &'b self,
        option: Key,
        heading: &str,
        rosters: &Rosters<'b>,
        notes: &mut Vec<Note>,
    ) -> Result<Attribute<'b>, Error> {
        let attribute = self.attribute(heading, rosters, notes)?;
        if attribute.side == Side::Left {
            return Ok(attribute);
        }
        let title = attribute.table.title(attribute.column);
        let cause = message![
            option,
            format!(" needs a column about the applicants, and {title} is about the places")
        ];
        Err(attribute.table.grid.blame(Error::invalid(cause)))
    }

    /// The column with this heading about each side.
    pub(super) fn attribute_of_both<'b>(
        &'b self,
        option: Key,
        heading: &str,
        rosters: &Rosters<'b>,
        notes: &mut Vec<Note>,
    ) -> Result<[Attribute<'b>; 2], Error> {
        let mut of = |side: Side, whom: &str| {
            let mut sources =
                self.sources().filter(|it| it.1.map_or(it.0.side, Preferences::rows_side) == side);
            let found =
                sources.find_map(|source| Some((source, *source.0.headed(heading).first()?)));
            let missing = || {
                message![
                    option,
                    format!(" needs a column {} in a table about the {whom} too", quoted(heading))
                ]
            };
            let (source, column) = found.ok_or_else(|| Error::invalid(missing()))?;
            Self::column_of(source, column, rosters, notes)
        };
        Ok([of(Side::Left, "applicants")?, of(Side::Right, "places")?])
    }

    /// The applicants' columns of e-mail addresses that are not shown anyway. No allocation depends
    /// on them, so one with a fault is left out with a warning.
    pub(super) fn emails(
        &self,
        rosters: &Rosters,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<TextColumn>, Error> {
        let mut all = Vec::new();
        for source @ (table, _) in self.sources() {
            let Some(column) = table.column(Role::Email) else { continue };
            if table.side != Side::Left {
                let cause = "the role email is for the applicants' addresses";
                return Err(
                    table.blame_heading(column, Error::invalid(cause).advise("use the role show"))
                );
            }
            let found = Self::column_of(source, column, rosters, &mut Vec::new());
            match found.map(|column| column.to_shown()) {
                Ok(_) if table.shown.contains(&column) => {}
                Ok(addresses) => all.push(addresses),
                Err(fault) => notes.push(Note::warning(format!(
                    "the addresses under {} are left out: {}",
                    table.title(column),
                    fault.to_warning()
                ))),
            }
        }
        Ok(all)
    }

    /// The columns by which a report compares the applicants.
    pub(super) fn report_by(
        &self,
        rosters: &Rosters,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<TextColumn>, Error> {
        let column = |heading: &String| {
            Ok(self.attribute_of_applicants(Key::By, heading, rosters, notes)?.to_shown())
        };
        self.settings.options.report_by.iter().map(column).collect()
    }

    /// The first column of titles. No allocation depends on it, so one with a fault is left out.
    pub(super) fn titles(&self, rosters: &Rosters) -> Option<TextColumn> {
        let (source, column) =
            self.sources().find_map(|source| Some((source, source.0.column(Role::Title)?)))?;
        let titles = Self::column_of(source, column, rosters, &mut Vec::new()).ok()?;
        (titles.side == Side::Right).then(|| titles.to_shown())
    }

    /// The columns to show beside the names of each side. It also warns of a class list's strangers.
    pub(super) fn shown(
        &self,
        rosters: &Rosters,
        notes: &mut Vec<Note>,
    ) -> Result<[Vec<TextColumn>; 2], Error> {
        let mut shown = [Vec::new(), Vec::new()];
        let of_supervisors =
            self.supervisors.into_iter().chain(self.supervisors.and(self.tables.right.as_ref()));
        if let Some(table) = of_supervisors.into_iter().find(|table| !table.shown.is_empty()) {
            let cause = "a result names projects, so a supervisor's column cannot be shown";
            return Err(table
                .grid
                .blame(Error::unsupported(cause).advise("put it in the table of projects")));
        }
        let mut sources = Vec::from_iter(self.sources());
        sources.sort_by_key(|source| source.0.id);
        for source @ (table, _) in sources {
            if matches!(table.id.kind(), TableKind::Attributes | TableKind::RightAttributes) {
                // Whatever is wrong with a table matters only once one of its columns is used.
                _ = rows_by_agent(table, None, rosters.sides[table.side], notes);
            }
            for &column in &table.shown {
                let attribute = Self::column_of(source, column, rosters, notes)?;
                shown[attribute.side].push(attribute.to_shown());
            }
        }
        Ok(shown)
    }
}
