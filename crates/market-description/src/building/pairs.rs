//! Reading a table with a row for each pair.

use kernel::Side;
use market_files::cell_text::tidy;
use market_files::names::Names;
use market_files::phrases::{quoted, some};
use market_files::roster::Roster;
use market_files::statement::Role;
use market_files::{Error, Note};
use matroid_core::grouping::group_by_key;
use table_reading::settings::Settings;
use table_reading::table::{NUMBERS, Table};
use table_reading::values::whole;

use super::choices::Repeats;
use super::declare::{most_usual_spellings, require};
use super::preferences::Preferences;
use super::ranked::Ranked;

/// The column of one side's numbers, and which of [`NUMBERS`] they are.
pub(super) fn ranks(table: &Table, side: Side) -> Option<(usize, Role)> {
    let roles =
        if side == table.side { &NUMBERS[..] } else { &[Role::PartnerRanks, Role::PartnerScores] };
    roles.iter().zip(NUMBERS).find_map(|(&role, meaning)| Some((table.column(role)?, meaning)))
}

/// Whether the table is a market as this crate writes it, where a blank rank is a stated "no".
pub(super) fn is_a_written_market(table: &Table) -> bool {
    let has = |role, heading| table.column(role).is_some_and(|it| table.heading(it) == heading);
    has(Role::PartnerRanks, "right_rank") && has(Role::PartnerMinimum, "right_minimum")
}

/// The agents, or their partners. Rows only refer to them, so spellings that differ in case are one
/// agent, unless another table has both.
pub(super) fn declare(
    table: &Table,
    role: Role,
    elsewhere: &Names,
    settings: &Settings,
    notes: &mut Vec<Note>,
) -> Result<Names, Error> {
    let mentions = table.names(role).filter(|name| !name.is_empty() && !settings.is_cutoff(name));
    let mentions = mentions.map(|name| settings.aliases.resolve(name));
    let usual = most_usual_spellings(mentions.clone())?;
    let (roster, mut names, mut merged) =
        (Roster::new(&usual, ""), Names::with_capacity(usual.len()), Names::default());
    for mention in mentions {
        let spelling = usual.get(roster.require(mention)?);
        let differs = spelling != mention && spelling != tidy(mention) && whole(mention).is_none();
        let distinct = differs && elsewhere.find(mention).and(elsewhere.find(spelling)).is_some();
        names.intern(if distinct { mention } else { spelling })?;
        if differs && !distinct {
            merged.intern(&format!("{} as {}", quoted(mention), quoted(spelling)))?;
        }
    }
    if !merged.is_empty() {
        let (source, merged) = (&table.grid.source, some(merged.iter()));
        notes.push(
            Note::warning(format!("read {merged}"))
                .advise("rename them if they differ")
                .in_file(source),
        );
    }
    Ok(names)
}

#[derive(Clone, Copy, Default)]
struct Entry {
    /// Better entries have lower keys.
    key: f64,
    partner: u32,
    /// The index of its row in the grid.
    row: u32,
}

/// One side's lists. Without a column of ranks, the order of the rows is the ranking.
pub(super) fn read(
    preferences: &Preferences,
    side: Side,
    rosters: [&Roster; 2],
    notes: &mut Vec<Note>,
) -> Result<Ranked, Error> {
    let Preferences { table, values, settings, .. } = preferences;
    let role = |side| table.role_of(side);
    let (ranks, mut entries) = (ranks(table, side), Vec::new());
    let mut ranked = match ranks {
        Some((column, Role::Ranks)) => Ranked::for_ranks_in(preferences, &[column]),
        _ => Ranked::default(),
    };
    let mut cutoffs = vec![f64::INFINITY; rosters[side].names.len()];
    for row in table.rows() {
        let partner = table.name(role(side.other()), row);
        if preferences.drops(partner, rosters[side.other()]) {
            continue;
        }
        let agent = |side: Side| {
            let name = table.name(role(side), row);
            let is_nobody = name.is_empty()
                || settings.is_cutoff(name)
                || values.is_unacceptable(name) && !rosters[side].knows(name);
            let agent = (!is_nobody).then(|| require(rosters[side], name)).transpose();
            agent.map_err(|error| table.blame_name(role(side), row, error))
        };
        let key = match ranks {
            Some((column, role)) => preferences.key(row, column, role)?,
            None => Some(row.number.into()),
        };
        match (agent(side)?, agent(side.other())?, key) {
            (Some(owner), Some(partner), Some(key)) => {
                entries.push((owner, Entry { key, partner, row: row.index }))
            }
            (Some(owner), Some(partner), None) => {
                let cell = ranks.map_or("", |(column, _)| row.get(column));
                ranked.leave_out(preferences, side, [owner, partner], cell);
            }
            (Some(owner), None, Some(key))
                if settings.is_cutoff(table.name(role(side.other()), row)) =>
            {
                cutoffs[owner as usize] = cutoffs[owner as usize].min(key);
            }
            (None, Some(_), Some(_))
                if ranks.is_some() && !settings.is_cutoff(table.name(role(side), row)) =>
            {
                let error = Error::invalid("the name is missing")
                    .advise("every row with a rank needs both names");
                return Err(table.blame_name(role(side), row, error));
            }
            _ => {}
        }
    }

    let (starts, mut entries) = group_by_key(rosters[side].names.len(), entries.into_iter());
    let mut repeats = Repeats::new(rosters[side.other()].names.len());
    let weight_column = table.column(Role::Weight).filter(|_| side == table.side);
    let scores_weigh = side == Side::Left && ranks.is_some_and(|(_, role)| role != Role::Ranks);
    for (range, owner) in starts.windows(2).zip(0u32..) {
        let list = &mut entries[range[0] as usize..range[1] as usize];
        list.sort_by(|a, b| a.key.total_cmp(&b.key));
        let row = |entry: &Entry| table.grid.row(entry.row as usize);
        let (wanted, behind) =
            list.split_at(list.partition_point(|entry| entry.key <= cutoffs[owner as usize]));
        ranked.refused.extend(behind.iter().map(|entry| [owner, entry.partner]));
        let kept = Vec::from_iter(
            wanted.iter().filter(|entry| repeats.is_new(owner, entry.partner, row(entry).number)),
        );
        for entry in &kept {
            match weight_column {
                Some(column) => {
                    ranked.weights.push((owner, values.number(row(entry), column)?.unwrap_or(0.0)))
                }
                None if scores_weigh => ranked.weights.push((owner, -entry.key)),
                None => {}
            }
        }
        ranked.push(kept.iter().map(|entry| (entry.key, entry.partner)));
        ranked.lists.end_list()?;
    }
    repeats.warn(table, notes);
    Ok(ranked)
}
