//! What the step "Check" shows: each table with its roles, and the lists as they were understood.

use matching_market::reading::{AgentSeen, Inspection, Role, RowSeen, TableKind, TableSeen};
use matching_market::{Error, Side};
use serde::Serialize;
use tsify::Tsify;

use crate::problem::Problem;

/// How many lists of a side are shown, how many entries of each, and how many letters of a cell.
const FIRST_LISTS: usize = 4;
const FIRST_ENTRIES: usize = 12;
const CELL_LETTERS: usize = 120;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Checked {
    tables: Vec<Table>,
    applicants: Understood,
    places: Understood,
    /// The headings of columns that could give priority, or have a quota.
    fact_columns: Vec<String>,
    /// Where no table declares them: which places were found.
    guessed_places: Option<String>,
    warnings: Vec<Problem>,
    problem: Option<Problem>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Table {
    id: String,
    kind: &'static str,
    source: String,
    header_rows: usize,
    rows: usize,
    roles: Vec<&'static str>,
    columns: Vec<Column>,
    first_rows: Vec<Row>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Column {
    letter: String,
    heading: String,
    /// What a setting calls it, so that its role follows its heading.
    called: String,
    role: Option<&'static str>,
    in_doubt: bool,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Row {
    number: usize,
    is_heading: bool,
    cells: Vec<String>,
    faults: Vec<usize>,
}

/// One side, and its first few lists.
#[derive(Serialize, Tsify)]
struct Understood {
    count: usize,
    first: Vec<List>,
}

#[derive(Serialize, Tsify)]
struct List {
    name: String,
    capacity: Option<usize>,
    tiers: Vec<Vec<String>>,
    /// The entries that are left out here.
    more: usize,
}

fn brief(text: &str) -> String {
    match text.char_indices().nth(CELL_LETTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

impl From<&TableSeen> for Table {
    fn from(table: &TableSeen) -> Self {
        let columns = table.columns.iter().enumerate().map(|(at, column)| Column {
            called: table.spell(at),
            letter: column.letter.clone(),
            heading: brief(&column.heading),
            role: column.role.map(Into::into),
            in_doubt: column.is_in_doubt,
        });
        let row = |row: &RowSeen| Row {
            number: row.number,
            is_heading: row.is_heading,
            cells: row.cells.iter().map(|cell| brief(cell)).collect(),
            faults: row.faults.clone(),
        };
        Self {
            id: table.id.to_string(),
            kind: table.id.kind().into(),
            source: table.source.clone(),
            header_rows: table.header_rows,
            rows: table.rows,
            roles: table.possible_roles().map(Into::into).collect(),
            columns: columns.collect(),
            first_rows: table.first_rows.iter().map(row).collect(),
        }
    }
}

impl From<AgentSeen> for List {
    fn from(agent: AgentSeen) -> Self {
        let (mut tiers, mut room, mut more) = (Vec::new(), FIRST_ENTRIES, 0);
        for mut tier in agent.list {
            more += tier.len().saturating_sub(room);
            tier.truncate(room);
            room -= tier.len();
            if !tier.is_empty() {
                tiers.push(tier);
            }
        }
        Self { name: agent.name, capacity: agent.capacity, tiers, more }
    }
}

fn fact_columns(inspection: &Inspection) -> Vec<String> {
    let of_applicants = inspection.tables().iter().filter(|table| {
        matches!(table.id.kind(), TableKind::Left | TableKind::Attributes | TableKind::Roster)
    });
    let mut headings = Vec::new();
    for column in of_applicants.flat_map(|table| &table.columns) {
        let is_free =
            matches!(column.role, None | Some(Role::Ignore | Role::Attribute | Role::Show));
        if is_free && !column.heading.is_empty() && !headings.contains(&column.heading) {
            headings.push(column.heading.clone());
        }
    }
    headings
}

/// The least chosen are the likeliest to be no places.
fn guessed_places(inspection: &Inspection) -> Option<String> {
    let declares =
        |table: &TableSeen| matches!(table.id.kind(), TableKind::Right | TableKind::Capacities);
    if inspection.tables().is_empty() || inspection.tables().iter().any(declares) {
        return None;
    }
    let mut places =
        Vec::from_iter(inspection.agents(Side::Right).map(|it| (it.list.concat().len(), it.name)));
    places.sort_by_key(|place| place.0);
    let names =
        Vec::from_iter(places.iter().take(FIRST_ENTRIES).map(|place| format!("“{}”", place.1)));
    let which = if places.len() > FIRST_ENTRIES { "The least chosen are" } else { "They are" };
    Some(format!(
        "No table lists the places, so they are taken from the choices. {which} {}.",
        names.join(", ")
    ))
}

impl Checked {
    pub(crate) fn of(inspection: &Inspection, question: Option<Error>) -> Self {
        let [applicants, places] = Side::BOTH.map(|side| Understood {
            count: inspection.agents(side).len(),
            first: inspection.agents(side).take(FIRST_LISTS).map(List::from).collect(),
        });
        // Where there are supervisors, they have the lists, and their projects are the places.
        let count = inspection.outcome().map_or(0, |market| market.places().len());
        let problem = match inspection.outcome() {
            Err(error) => Some(error.clone().into()),
            Ok(_) if applicants.count == 0 => Some(Problem::nobody()),
            Ok(_) => question.map(Problem::from),
        };
        Self {
            guessed_places: guessed_places(inspection),
            tables: inspection.tables().iter().map(Table::from).collect(),
            applicants,
            places: Understood { count, ..places },
            fact_columns: fact_columns(inspection),
            warnings: Problem::warnings(inspection.notes()),
            problem,
        }
    }
}
