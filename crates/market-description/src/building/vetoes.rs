//! The pairs that a table of preferences turns down.

use kernel::Side;
use market_files::names::nearest;
use market_files::phrases::count;
use market_files::roster::Roster;
use market_files::statement::Role;
use market_files::{Error, Note};
use market_model::Written;
use market_model::changes::forbid::bar;
use market_model::place::PlaceId;
use table_reading::split::separator;

use super::choices::{names_in, partner};
use super::declare::require;
use super::preferences::Preferences;

/// Forbids the pairs in a table's columns of vetoes. The rosters are those of its two sides,
/// and `are_mentions` says that no table declares the places.
pub(super) fn vetoes(
    preferences: &Preferences,
    rosters: [&Roster; 2],
    are_mentions: bool,
    market: &mut Written,
) -> Result<(), Error> {
    let (table, side) = (preferences.table, preferences.table.side);
    let (partners, mut forbidden, mut vetoes) = (rosters[side.other()], Vec::new(), 0);
    for column in table.columns(Role::Veto) {
        let separator = Some(separator(table, column, partners, preferences.settings));
        let rows = if preferences.is_pairs() {
            Vec::from_iter(table.rows())
        } else {
            Vec::from_iter(preferences.rows())
        };
        for row in rows.into_iter().filter(|row| !row.get(column).is_empty()) {
            let owner = require(rosters[side], table.name(Role::Name, row))
                .map_err(|error| table.blame_name(Role::Name, row, error))?;
            for name in names_in(row.get(column), separator, partners) {
                let other = match partner(preferences, name, partners) {
                    Ok(Some(other)) => other,
                    Ok(None) => continue,
                    // Where the lists alone name the places, one that nobody wants is none.
                    Err(_)
                        if are_mentions
                            && side == Side::Left
                            && nearest(name, partners.names.iter()).is_none() =>
                    {
                        continue;
                    }
                    Err(error) => return Err(row.blame_cell(column, error)),
                };
                vetoes += 1;
                forbidden.extend(veto(side, [owner, other], market));
            }
        }
    }
    if table.column(Role::Veto).is_some() {
        let (source, names) = (&table.grid.source, count(vetoes, "vetoed name"));
        market.origin.notes.push(
            Note::info(format!("{names} forbade {}", count(forbidden.len(), "listed pair")))
                .in_file(source),
        );
        market.add_forbidden(forbidden);
    }
    Ok(())
}

/// Forbids the pairs that the agents of a side have turned down in their lists.
pub(super) fn refusals(side: Side, pairs: &[[u32; 2]], market: &mut Written) {
    let forbidden = pairs.iter().flat_map(|&pair| veto(side, pair, market)).collect();
    market.add_forbidden(forbidden);
}

/// Bars an agent of a side from one of its partners. Returns the listed pairs that this forbids.
fn veto(side: Side, [owner, other]: [u32; 2], market: &mut Written) -> Vec<[u32; 2]> {
    match side {
        Side::Left if market.has_projects() => bar(market, owner, PlaceId::Project(other)),
        Side::Left => bar(market, owner, PlaceId::Agent(other)),
        Side::Right => bar(market, other, PlaceId::Agent(owner)),
    }
}
