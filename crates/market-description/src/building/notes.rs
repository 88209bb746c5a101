//! Saying how each table was read, and which statements found nothing to apply to.

use kernel::Side;
use market_files::cell_text::fold;
use market_files::phrases::{count, listed, quoted, some};
use market_files::statement::{Role, Statement, TableKind};
use market_files::{Error, Note, message};
use market_model::written::agent_noun;
use table_reading::settings::Settings;
use table_reading::table::{NUMBERS_OF_PAIRS, Shape, Table, Tableset};
use table_reading::values::{Value, Values, amount};
use table_reading::vocabulary::{CAPACITY, MINIMUM};

use super::{capacities, pairs};

fn direction(role: Role) -> &'static str {
    match role {
        Role::Scores => "scores (higher is better)",
        Role::Costs => "costs (lower is better)",
        _ => "ranks (1 is best)",
    }
}

fn in_columns(table: &Table, columns: &[usize]) -> String {
    let titles = listed(columns.iter().map(|&column| table.title(column)));
    format!("{} {titles}", if columns.len() == 1 { "column" } else { "columns" })
}

/// "capacities from column "Seats"", and so on.
fn limit_columns(table: &Table, whose: Role) -> Vec<String> {
    let named = ["minimums", "capacities"].into_iter().zip(capacities::roles(whose)).rev();
    let given = named.map(|(what, role)| (what, table.columns(role))).filter(|it| !it.1.is_empty());
    given.map(|(what, columns)| format!("{what} from {}", in_columns(table, &columns))).collect()
}

fn preferences(table: &Table) -> String {
    let role = |side| table.role_of(side);
    let how = match table.shape() {
        Shape::Pairs => {
            let ranks = Side::BOTH.into_iter().filter_map(|side| {
                let (column, meaning) = pairs::ranks(table, side)?;
                Some(format!(
                    "the {}s' {} in {}",
                    agent_noun(side),
                    direction(meaning),
                    table.title(column)
                ))
            });
            let ranks = ranks.reduce(|a, b| format!("{a} and {b}"));
            let [left, right] = Side::BOTH.map(|side| table.names_title(role(side)));
            format!(
                "pairs of {left} and {right}, with {}",
                ranks.unwrap_or("the rows of each list from best to worst".to_owned())
            )
        }
        Shape::Grid { columns, role: meaning } => {
            let rows = if table.has_names() { table.side } else { table.side.other() };
            format!(
                "{}, with a row for each {} and {}",
                direction(meaning),
                agent_noun(rows),
                count(columns.len(), "column")
            )
        }
        Shape::Ranking(column) => format!("lists, each in one cell under {}", table.title(column)),
        Shape::Choices(columns) => match columns.first().zip(columns.last()) {
            Some((&first, &last)) => {
                format!("lists, in the columns {} to {}", table.title(first), table.title(last))
            }
            None => "empty lists".to_owned(),
        },
    };
    let mut parts = vec![format!("read the {}s' preferences as {how}", agent_noun(table.side))];
    for side in Side::BOTH {
        parts.extend(
            limit_columns(table, role(side))
                .into_iter()
                .map(|limits| format!("the {}s' {limits}", agent_noun(side))),
        );
    }
    for (role, what) in [(Role::Minimum, "minimums"), (Role::Capacity, "capacities")] {
        let rows = table.special_rows.iter().filter(|row| row.0 == role);
        parts.extend(
            rows.map(|row| format!("{what} from row {}", table.grid.row(row.1 as usize).number)),
        );
    }
    parts.extend(
        table
            .column(Role::Weight)
            .map(|column| format!("weights from column {}", table.title(column))),
    );
    parts.join("; ")
}

fn facts(table: &Table, tables: &Tableset) -> String {
    let whose = match (table.id.kind(), table.side) {
        (TableKind::Supervisors, _) => "the supervisors'".to_owned(),
        (_, Side::Right) if tables.of_kind(TableKind::Supervisors).is_some() => {
            "the projects'".to_owned()
        }
        (_, side) => format!("the {}s'", agent_noun(side)),
    };
    let what = match limit_columns(table, Role::Name) {
        limits if !limits.is_empty() => limits.join(" and "),
        _ if table.is_of_limits() || table.id.kind() == TableKind::Roster => "names".to_owned(),
        _ => "attributes".to_owned(),
    };
    let mut text = format!("read {whose} {what}");
    if let supervisors @ [_, _, ..] = &table.columns(Role::Supervisor)[..] {
        text += &format!("; supervisors from {}", in_columns(table, supervisors));
    }
    text
}

/// Says how a table was read, and what was not.
pub(super) fn describe(table: &Table, tables: &Tableset) -> Vec<Note> {
    let (source, is_of_preferences) = (&table.grid.source, table.is_of_preferences());
    let mut text = if is_of_preferences { preferences(table) } else { facts(table, tables) };
    if let Some(column) = table.column(Role::Periods) {
        text += &format!("; periods from column {}", table.title(column));
    }
    text += &format!("; names from column {}", table.names_title(table.row_role()));
    if let Some(column) = table.column(Role::Email) {
        text += &format!("; e-mail addresses from column {}", table.title(column));
    }
    if let Some(column) = table.column(Role::Title) {
        text += &format!("; titles from column {}", table.title(column));
    }

    // One file may be given as two tables.
    let twins = Vec::from_iter(tables.all().filter(|other| {
        other.grid.source == *source && other.width() == table.width() && !source.is_empty()
    }));
    let is_read = |table: &Table, column: usize| {
        !matches!(table.role(column), None | Some(Role::Ignore)) || table.shown.contains(&column)
    };
    let is_ignored = |&column: &usize| {
        !is_read(table, column) && !twins.iter().any(|twin| is_read(twin, column))
    };
    let has_content = |&column: &usize| {
        !table.heading(column).is_empty() || table.rows().any(|row| !row.get(column).is_empty())
    };
    let ignored =
        Vec::from_iter((0..table.width()).filter(is_ignored).filter(has_content).take(1000));
    if !ignored.is_empty() {
        let titles = Vec::from_iter(ignored.iter().map(|&column| table.title(column)));
        text += &format!("; ignored {}: {}", count(titles.len(), "column"), titles.join(", "));
    }
    if let titles @ 1.. = table.header.titles {
        let firsts = table.grid.rows(0).take(titles).filter_map(|row| row.filled().next());
        text += &format!("; skipped {}: {}", count(titles, "title row"), some(firsts.map(quoted)));
    }
    if let rows @ 2.. = table.header.end - table.header.titles {
        text += &format!("; {rows} rows of headings");
    }

    let may_be_a_limit = |&column: &usize| {
        let is_worded = [CAPACITY, MINIMUM].iter().any(|list| table.words(column).has(list));
        let may_be_the_minimum = table.is_of_limits()
            && table.is_stated(Role::Capacity)
            && table.column(Role::Minimum).is_none()
            && table.column(Role::Capacity).is_some_and(|most| table.is_never_above(column, most));
        table.role(column).is_none()
            && (is_worded || may_be_the_minimum)
            && table.sample(column).any(|cell| amount(cell).is_some())
    };
    let doubts = ignored.into_iter().filter(may_be_a_limit).take(10).map(|column| {
        Note::warning(format!("ignored the numbers under {}", table.title(column)))
.advise(message!["if they limit how many are matched, give them the role capacity or minimum with `column`"]).in_file(source)
    });
    [Note::info(text).in_file(source)]
        .into_iter()
        .chain(doubts)
        .chain(table.notes.iter().cloned())
        .collect()
}

/// Refuses a statement about all tables that has had no effect on any.
pub(super) fn check_statements(
    tables: &Tableset,
    settings: &Settings,
    notes: &mut Vec<Note>,
) -> Result<(), Error> {
    if let Some(spelling) = settings.aliases.unmet() {
        return Err(Error::invalid(message![
            "`alias` has no use, since no table has the name ",
            quoted(spelling)
        ])
        .lacking(spelling));
    }
    let has_any = |roles: &[Role]| {
        tables.all().any(|table| roles.iter().any(|&role| table.column(role).is_some()))
    };
    let has_numbers = has_any(&NUMBERS_OF_PAIRS) || has_any(&[Role::Attribute]);
    let divides_facts =
        !settings.options.conflicts.is_empty() || !settings.options.priorities.is_empty();
    let has_lists = has_any(&[Role::Choices, Role::Ranking, Role::Veto]);
    let any_cell = |test: &dyn Fn(&Values, &str) -> bool| {
        tables.all().any(|table| {
            let values = Values::new(settings, &table.grid);
            table.grid.rows(0).any(|row| row.filled().any(|cell| test(&values, cell)))
        })
    };
    for statement in settings.options.reading.statements() {
        let is_met = match statement {
            Statement::Value(..) | Statement::Acceptable(_) | Statement::AllAcceptable
                if !has_numbers =>
            {
                return Err(Error::invalid(message![
                    statement,
                    " has no use, since no table has ranks or scores"
                ]));
            }
            Statement::Separator(_) if divides_facts => true,
            Statement::Separator(_) | Statement::WithinCell(_) if !has_lists => {
                return Err(Error::invalid(message![
                    statement,
                    " has no use, since no table has lists"
                ]));
            }
            Statement::Dates(_) if settings.options.order.is_none() => {
                return Err(Error::invalid(message![
                    statement,
                    " has no use without `rank-by` or `grade-by`"
                ]));
            }
            Statement::Cutoff(option)
                if !any_cell(&|_, cell| fold(cell).contains(&fold(option))) =>
            {
                return Err(Error::invalid(message![
                    statement,
                    " has no use, since no table has that option"
                ]));
            }
            // A scale may have a value that nobody chose.
            Statement::Value(word, _) => any_cell(&|_, cell| fold(cell) == fold(word)),
            Statement::Acceptable(number) => {
                let wanted = Value::Number(number.to_f64());
                any_cell(&|values, cell| values.of(cell) == wanted)
            }
            _ => true,
        };
        notes.extend((!is_met).then(|| Note::warning(message![statement, " applies to no cell"])));
    }
    Ok(())
}
