//! Quotas on partners who share a value in a column.

use std::collections::HashMap;

use super::attributes::Attribute;
use crate::base::{count, fold, limits, nearest, quoted, tidy, trim};
use crate::io::cells::Row;
use crate::model::{Most, agent_noun, round};
use crate::tables::reading::Quota;
use crate::{Description, Error, Note};

/// Gives the agents of the other side a quota for each value. A cell
/// may hold several values, with ";" between them.
pub(super) fn add(
    quota: &Quota,
    attribute: &Attribute,
    market: &mut Description,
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
    let (side, names) =
        (attribute.side.other(), values.iter().map(|value| format!("{column} = {value}")));
    let rule = round::Quota {
        side,
        most: quota.most,
        groups: names.collect(),
        partners: attribute.names.clone(),
        memberships: groups,
    };
    market.round.quotas.push(rule);
    let (heading, source) = (quoted(column), &attribute.table.grid.source);
    let who =
        quota.value.as_ref().map_or(
            format!("with the same {heading} ({})", count(values.len(), "value")),
            |value| format!("whose {heading} is {}", quoted(value)),
        );
    let most = match quota.most {
        Most::Count(most) => most.to_string(),
        Most::Percent(share) => format!("{share}% of its capacity, rounded up,"),
    };
    market.notes.push(Note::info(format!("each {} takes at most {most} {who}", agent_noun(side))));
    if blank > 0 {
        market.notes.push(
            Note::warning(format!(
                "no {heading} for {}, which no such quota then counts",
                count(blank, agent_noun(attribute.side))
            ))
            .in_file(&source),
        );
    }
    Ok(())
}
