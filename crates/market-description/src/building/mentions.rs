//! The places that the lists mention, when no table declares them.

use std::collections::HashSet;

use market_files::Error;
use market_files::Question;
use market_files::cell_text::{trim, words};
use market_files::names::Names;
use market_files::phrases::quoted;
use market_files::roster::Roster;
use market_files::statement::Statement;
use table_reading::split::split;

use super::choices::{equals, numbered_entry, one_separator, without_number};
use super::declare::most_usual_spellings;
use super::preferences::Preferences;

/// Slips are looked for among so many places at most, since each is compared with each.
const MOST_COMPARED: usize = 2000;

pub(super) fn mentioned(preferences: &Preferences, columns: &[usize]) -> Result<Names, Error> {
    let (table, settings) = (preferences.table, preferences.settings);
    if !table.grid.options.is_empty() {
        let options = table.grid.options.iter().map(|name| settings.aliases.resolve(name));
        return Names::gather(options.filter(|name| !settings.is_cutoff(name)));
    }
    let mut mentions = entries(preferences, columns);
    mentions.retain(|name| !preferences.values.is_unacceptable(name) && !settings.is_cutoff(name));
    let mentions = mentions.iter().map(|name| settings.aliases.resolve(name));
    let names = most_usual_spellings(mentions.clone())?;
    if names.len() > 1 && names.iter().all(|name| without_number(name).is_some()) {
        return Err(table.grid.blame(numbered_entry(names.get(0))));
    }
    check_for_slips(preferences, &names, mentions)?;
    Ok(names)
}

/// Every entry of every list.
fn entries<'a>(preferences: &Preferences<'a>, columns: &[usize]) -> Vec<&'a str> {
    let nobody = Names::default();
    let nobody = Roster::new(&nobody, "");
    let cells = preferences.rows().flat_map(|row| columns.iter().map(move |&it| row.get(it)));
    let cells = cells.filter(|cell| !cell.is_empty());
    if let Some(separator) = one_separator(preferences, &nobody) {
        let parts = cells.flat_map(|cell| split(cell, separator, &nobody));
        return parts.flat_map(|part| equals(part, Some(separator), &nobody)).collect();
    }
    // A bar may be part of a name. It divides a cell if one of its parts is a choice on its own.
    let has_bars = cells.clone().any(|cell| cell.contains('|'));
    let whole_cells = HashSet::<_>::from_iter(cells.clone().take_while(|_| has_bars));
    let commas_divide = commas_divide(cells.clone());
    let parts = |cell: &'a str| {
        let divides = |&mark: &char| match mark {
            _ if !cell.contains(mark) => false,
            '|' => cell.split(mark).any(|part| whole_cells.contains(trim(part))),
            ',' => commas_divide,
            _ => true,
        };
        let mark = [';', '|', ','].into_iter().find(divides);
        cell.split(move |it| Some(it) == mark).map(trim)
    };
    cells.flat_map(parts).collect()
}

/// A comma within a name, as in "Art, modern", has parts behind it that start no cell.
fn commas_divide<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let later =
        HashSet::<_>::from_iter(cells.clone().flat_map(|it| it.split(',').skip(1)).map(trim));
    let firsts = cells.take_while(|_| !later.is_empty()).filter_map(|it| it.split(',').next());
    let both = HashSet::<_>::from_iter(firsts.map(trim).filter(|first| later.contains(first)));
    !both.is_empty() && 2 * both.len() >= later.len()
}

/// Stops at a rare name that is a slip away from another, since it would get seats of its own.
fn check_for_slips<'a>(
    preferences: &Preferences,
    names: &Names,
    mentions: impl Iterator<Item = &'a str>,
) -> Result<(), Error> {
    if names.len() > MOST_COMPARED {
        return Ok(());
    }
    let (roster, mut uses) = (Roster::new(names, ""), vec![0; names.len()]);
    mentions.filter_map(|name| roster.find(name).ok()?).for_each(|name| uses[name as usize] += 1);
    let all = Vec::from_iter(names.iter().zip(uses).map(|(name, uses)| (name, uses, words(name))));
    let aliases = &preferences.settings.aliases;
    for (name, uses, words) in &all {
        let is_meant = |(other, others_uses, others_words): &&(&str, usize, Vec<String>)| {
            let is_rare = *uses == 1 || 5 * uses <= *others_uses;
            is_rare && is_a_slip(words, others_words) && !aliases.has(name) && !aliases.has(other)
        };
        let Some(&(meant, ..)) = all.iter().find(is_meant) else { continue };
        let alias = |to: &str| [Statement::Alias((*name).to_owned(), to.to_owned())];
        let error = Error::ask(
            Question::Oddity,
            format!("{} may be a slip for {}", quoted(name), quoted(meant)),
        )
        .or_if("they are one place", alias(meant))
        .or_if("they are two", alias(name));
        return Err(preferences.table.grid.blame(error));
    }
    Ok(())
}

/// Whether two names differ in one word, by a letter or two. A number or a letter on its own, as in
/// "Lab 2" and "Group B", tells places apart on purpose.
fn is_a_slip(one: &[String], other: &[String]) -> bool {
    let mut differing = one.iter().zip(other).filter(|(a, b)| a != b);
    let (true, Some((a, b)), None) = (one.len() == other.len(), differing.next(), differing.next())
    else {
        return false;
    };
    let shorter = a.chars().count().min(b.chars().count());
    shorter >= 4 && !a.contains(char::is_numeric) && strsim::osa_distance(a, b) <= 1 + shorter / 10
}
