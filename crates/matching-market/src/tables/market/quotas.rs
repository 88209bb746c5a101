//! Quotas on partners who share an attribute, as laminar classes.

use std::collections::{BTreeMap, HashMap};

use super::attributes::Attribute;
use crate::constraint::{Kind, Members};
use crate::names::nearest;
use crate::tables::cells::Row;
use crate::tables::reading::Quota;
use crate::text::{fold, tidy, trim};
use crate::words::{count, quoted};
use crate::{Description, Error, Note, Side, limits};

/// Gives each agent of the other side a class for each value that its list could exceed. A cell
/// may hold several values, with ";" between them.
pub(super) fn apply(
    quota: &Quota,
    attribute: &Attribute,
    market: &mut Description,
) -> Result<(), Error> {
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
        error.at(format!("column {}", quoted(&quota.heading))).in_file(&attribute.table.grid.source)
    })?;
    let blank = groups.iter().filter(|groups| groups.is_empty()).count();
    if let Some(value) = &quota.value {
        let &only = numbers.get(&fold(value)).ok_or_else(|| {
            let near = nearest(value, values.iter().map(AsRef::as_ref))
                .map_or(String::new(), |near| format!("; did you mean {}?", quoted(near)));
            Error::invalid(format!(
                "nobody has {} in the column {}{near}",
                quoted(value),
                quoted(&quota.heading)
            ))
            .in_file(&attribute.table.grid.source)
        })?;
        groups.iter_mut().for_each(|groups| groups.retain(|&group| group == only));
    }
    let side = attribute.side.other();
    let mut constraints = std::mem::take(&mut market.sides[side].constraints);
    for agent in 0..market.sides[side].lists.len() {
        // A supervisor's quotas hold within each project.
        let mut classes: BTreeMap<(Option<&str>, usize), Vec<u32>> = BTreeMap::new();
        for &item in market.sides[side].lists.list(agent) {
            let project = market
                .contracts
                .as_ref()
                .and_then(|all| all.project(item))
                .filter(|_| side == Side::Right);
            let subject = attribute
                .names
                .find(market.label(side, item))
                .filter(|_| market.contracts.is_none() || side == Side::Left || project.is_some());
            for &group in subject.into_iter().flat_map(|subject| &groups[subject as usize]) {
                let members = classes.entry((project, group)).or_default();
                members.extend(Some(item).filter(|item| members.last() != Some(item)));
            }
        }
        for ((project, group), members) in
            classes.into_iter().filter(|class| class.1.len() > quota.most as usize)
        {
            let name = format!(
                "{} = {}{}",
                quota.heading,
                values[group],
                project.map_or(String::new(), |project| format!(" in {project}"))
            );
            if let Kind::Laminar(classes) =
                constraints.entry(agent as u32).or_insert(Kind::Laminar(Vec::new()))
            {
                classes.push(Members { name: Some(name), members, limit: quota.most });
            }
        }
    }
    market.sides[side].constraints = constraints;
    let (heading, source) = (quoted(&quota.heading), &attribute.table.grid.source);
    let who =
        quota.value.as_ref().map_or(
            format!("with the same {heading} ({})", count(values.len(), "value")),
            |value| format!("whose {heading} is {}", quoted(value)),
        );
    market.notes.push(Note::info(format!("each {side} agent takes at most {} {who}", quota.most)));
    if blank > 0 {
        market.notes.push(Note::warning(format!(
            "{source}: no {heading} for {}, who count towards no such quota",
            count(blank, "agent")
        )));
    }
    Ok(())
}
