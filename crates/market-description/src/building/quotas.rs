//! Quotas and reserves for partners who share a value in a column.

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

/// The groups of a column, as the agents of the other side count them.
struct Groups {
    quota: Quota,
    /// Whom they hold, in words.
    who: String,
    /// How many have no value.
    blank: usize,
}

/// A cell may hold several values, with ";" between them.
fn groups_of(quota: &ColumnQuota, attribute: &Attribute) -> Result<Groups, Error> {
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
    let heading = quoted(column);
    let who = match &quota.value {
        Some(value) => format!("whose {heading} is {}", quoted(value)),
        None => format!("with the same {heading} ({})", count(values.len(), "value")),
    };
    Ok(Groups { quota: Quota::new(attribute.side.other(), most, names.zip(members))?, who, blank })
}

/// Gives the agents of the other side a quota for each value.
pub(super) fn add(
    stated: &ColumnQuota,
    attribute: &Attribute,
    market: &mut Written,
) -> Result<(), Error> {
    let Groups { quota, who, blank } = groups_of(stated, attribute)?;
    let most = match quota.most {
        Most::Count(most) => most.to_string(),
        Most::Percent(share) => format!("{share}% of its capacity, rounded up,"),
    };
    let notes = &mut market.origin.notes;
    notes.push(Note::info(format!("each {} takes at most {most} {who}", agent_noun(quota.side))));
    if blank > 0 {
        let heading = quoted(attribute.table.spelled_out(&stated.heading));
        let whom = count(blank, agent_noun(attribute.side));
        let text = format!("no {heading} for {whom}, which no such quota then counts");
        notes.push(Note::warning(text).in_file(&attribute.table.grid.source));
    }
    market.round.quotas.push(quota);
    Ok(())
}

/// Gives the agents of the other side a reserve for one value.
pub(super) fn add_reserve(
    stated: &ColumnQuota,
    attribute: &Attribute,
    market: &mut Written,
) -> Result<(), Error> {
    let Groups { quota: reserve, who, .. } = groups_of(stated, attribute)?;
    let folded = |quota: &Quota| Vec::from_iter(quota.groups().iter().map(|name| fold(name)));
    if market.round.reserves.iter().any(|other| folded(other) == folded(&reserve)) {
        return Err(
            Error::invalid(format!("seats are reserved twice for those {who}")).advise("keep one")
        );
    }
    let seats = match reserve.most {
        Most::Count(seats) => count(seats as usize, "seat"),
        Most::Percent(share) => format!("{share}% of its seats, rounded up,"),
    };
    let eligible = attribute.names.iter().filter(|name| !reserve.groups_of(name).is_empty());
    let eligible = count(eligible.count(), agent_noun(attribute.side));
    let text =
        format!("each {} reserves {seats} for the {eligible} {who}", agent_noun(reserve.side));
    market.origin.notes.push(Note::info(text));
    market.round.reserves.push(reserve);
    Ok(())
}
