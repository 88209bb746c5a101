//! Quotas on partners who share a value in a column.

use std::collections::HashMap;

use market_files::cell_text::{fold, tidy, trim};
use market_files::cells::Row;
use market_files::names::nearest;
use market_files::phrases::{count, quoted};
use market_files::{Error, Note, limits};
use market_model::Written;
use market_model::round::{Most, Quota};
use market_model::written::agent_noun;
use table_reading::settings::{ColumnQuota, QuotaSize};

use super::attributes::Attribute;

/// Gives the agents of the other side a quota for each value. A cell
/// may hold several values, with ";" between them.
pub(super) fn add(
    quota: &ColumnQuota,
    attribute: &Attribute,
    market: &mut Written,
) -> Result<(), Error> {
    let column = attribute.table.spelled_out(&quota.heading);
    let (mut numbers, mut values) = (HashMap::new(), Vec::new());
    let mut number = |value| {
        let number = *numbers.entry(fold(value)).or_insert(values.len());
        values.resize(numbers.len(), tidy(value));
        number
    };
    let parts = |row: &Option<Row<'_>>| row.map_or("", |row| row.get(attribute.column)).to_owned();
    let cells: Vec<String> = attribute.rows.iter().map(parts).collect();
    let mut groups: Vec<Vec<usize>> = cells
        .iter()
        .map(|cell| {
            cell.split(';').map(trim).filter(|part| !part.is_empty()).map(&mut number).collect()
        })
        .collect();
    let most = groups.iter().map(Vec::len).max().unwrap_or(0);
    limits::check(most, limits::CELL_VALUES, "values in a cell").map_err(|error| {
        error.at(format!("column {}", quoted(column))).in_file(&attribute.table.grid.source)
    })?;
    let blank = groups.iter().filter(|groups| groups.is_empty()).count();
    if let Some(value) = &quota.value {
        let &only = numbers.get(&fold(value)).ok_or_else(|| {
            Error::invalid(format!("nobody has {} in the column {}", quoted(value), quoted(column)))
                .suggest(nearest(value, values.iter().map(AsRef::as_ref)))
                .in_file(&attribute.table.grid.source)
        })?;
        groups.iter_mut().for_each(|groups| groups.retain(|&group| group == only));
    }
    let mut members = vec![Vec::new(); values.len()];
    for (name, own) in attribute.names.iter().zip(&groups) {
        own.iter().for_each(|&group| members[group].push(name));
    }
    let names = values.iter().map(|value| format!("{column} = {value}"));
    let most = match quota.most {
        QuotaSize::Count(most) => Most::Count(most),
        QuotaSize::Percent(share) => Most::Percent(share),
    };
    let side = attribute.side.other();
    market.round.quotas.push(Quota::new(side, most, names.zip(members))?);
    let (heading, source) = (quoted(column), &attribute.table.grid.source);
    let who =
        quota.value.as_ref().map_or(
            format!("with the same {heading} ({})", count(values.len(), "value")),
            |value| format!("whose {heading} is {}", quoted(value)),
        );
    let most = match most {
        Most::Count(most) => most.to_string(),
        Most::Percent(share) => format!("{share}% of its capacity, rounded up,"),
    };
    market
        .origin
        .notes
        .push(Note::info(format!("each {} takes at most {most} {who}", agent_noun(side))));
    if blank > 0 {
        market.origin.notes.push(
            Note::warning(format!(
                "no {heading} for {}, which no such quota then counts",
                count(blank, agent_noun(attribute.side))
            ))
            .in_file(source),
        );
    }
    Ok(())
}
