//! Tables with a group of left agents in each row.

use kernel::Side;
use market_files::Question;
use market_files::cells::{Grid, Row};
use market_files::phrases::count;
use market_files::roster::Roster;
use market_files::statement::{Reading, Statement, TableId, TableKind};
use market_files::{Error, Key, Note};
use market_model::Written;
use market_model::written::agent_noun;
use table_reading::split::between_semicolons;
use table_reading::vocabulary::{NAME, PERSON, Words};

/// Adds the groups of each table, as those to keep [`Key::Together`] or else apart.
pub fn add_groups(
    market: &mut Written,
    tables: &[(Key, Grid)],
    reading: &Reading,
) -> Result<(), Error> {
    for (at, (key, grid)) in tables.iter().enumerate() {
        let kind = if *key == Key::Together { TableKind::Together } else { TableKind::Apart };
        let id = TableId::new(kind, tables[..at].iter().filter(|it| it.0 == *key).count());
        let stated = reading.statements().iter().find_map(|statement| match statement {
            Statement::HeaderRows(table, rows) if *table == id => Some(*rows),
            _ => None,
        });
        add_table(market, (*key, id), grid, stated)?;
    }
    Ok(())
}

/// A cell may hold several names with ";" between them, and headings are optional.
fn add_table(
    market: &mut Written,
    (key, id): (Key, TableId),
    grid: &Grid,
    stated_headings: Option<usize>,
) -> Result<(), Error> {
    let roster = Roster::new(&market.sides[Side::Left].names, agent_noun(Side::Left));
    let heads_names = |cell: &str| {
        let lists = [
            NAME,
            PERSON,
            "names who with friend friends member members person partner apart together from",
        ];
        !roster.knows(cell) && lists.iter().any(|list| Words::of(cell).has(list))
    };
    // "Student 17" may be a misspelt name, unless no row at all has such a one.
    let is_like_a_name = |row: Row| {
        row.filled().all(|cell| cell.contains(char::is_numeric))
            && roster.names.iter().any(|name| Words::of(name).has(PERSON))
    };
    let has_headings = grid.row(0).filled().all(heads_names) && !is_like_a_name(grid.row(0));
    let (headings, top) = (stated_headings.unwrap_or(has_headings.into()), grid.row(0).number);
    let or_headings =
        |error: Error, row: Row| match row.index == 0 && !row.cells().any(|it| roster.knows(it)) {
            true => error
                .asking(Question::Headings(id))
                .or_if("this row is headings", [Statement::HeaderRows(id, 1)]),
            false => error,
        };
    let mut groups = Vec::new();
    for row in grid.rows(0).skip_while(|row| ((row.number - top) as usize) < headings) {
        let mut group = Vec::new();
        for (column, cell) in row.cells().enumerate() {
            for name in between_semicolons(cell, |name| roster.knows(name)) {
                let agent = roster
                    .require(name)
                    .map_err(|error| row.blame_cell(column, or_headings(error, row)))?;
                group.extend((!group.contains(&agent)).then_some(agent));
            }
        }
        groups.extend((group.len() > 1).then_some(group));
    }
    let mut text = format!("{} to keep {key}", count(groups.len(), "group"));
    if has_headings && stated_headings.is_none() {
        text += &format!("; read row {} as headings", grid.row(0).number);
    }
    if groups.is_empty() {
        market.origin.notes.push(
            Note::warning(text)
                .advise("a group is two names or more in one row")
                .in_file(&grid.source),
        );
        return Ok(());
    }
    market.origin.notes.push(Note::info(text).in_file(&grid.source));
    match key {
        Key::Together => market.side_constraints.together.extend(groups),
        _ => market.side_constraints.apart.extend(groups),
    }
    Ok(())
}
