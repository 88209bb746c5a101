//! Pairs that must not be matched, whatever the lists say.

use kernel::Side;
use market_files::phrases::count;
use market_files::{Error, Note};

use crate::Written;
use crate::directory::Directory;
use crate::named_pairs::NamedPairs;
use crate::place::{Place, PlaceId};
use crate::round::Opening;

/// Keeps an applicant from a place, and returns the entries of its list that lead there. The caller
/// passes those to [`Written::add_forbidden`], once for all its pairs.
pub fn bar(market: &mut Written, applicant: u32, place: PlaceId) -> Vec<[u32; 2]> {
    let place = Place::new(market, place);
    let list = market.sides[Side::Left].lists.list(applicant as usize).iter();
    let listed = Vec::from_iter(
        list.filter(|&&item| place.is_reached_by(item)).map(|&item| [applicant, item]),
    );
    // A supervisor may have further projects, with which filling could make up a pair.
    if listed.is_empty() || place.is_supervisor() {
        if let PlaceId::Agent(agent) = place.id() {
            market.round.barred.from_agents.insert([applicant, agent]);
        } else {
            let name = place.name().to_owned();
            market.round.barred.from_projects.entry(applicant).or_default().insert(name);
        }
    }
    listed
}

/// Forbids each listed pair whose applicant is kept from its place, and counts them.
pub(super) fn forbid_listed(
    market: &mut Written,
    is_kept_from: impl Fn(u32, Place) -> bool,
) -> usize {
    let lists = &market.sides[Side::Left].lists;
    let pairs_of = |agent: usize| lists.list(agent).iter().map(move |&item| [agent as u32, item]);
    let is_barred = |&[agent, item]: &[u32; 2]| is_kept_from(agent, Place::of_item(market, item));
    let listed = Vec::from_iter((0..lists.len()).flat_map(pairs_of).filter(is_barred));
    let total = listed.len();
    market.add_forbidden(listed);
    total
}

/// Keeps everyone from the places that are not open to them, and counts the listed pairs that this forbids.
pub fn add_opening(market: &mut Written, opening: Opening) -> usize {
    let total = forbid_listed(market, |applicant, place| opening.bars(applicant, place.name()));
    market.round.barred.openings.push(opening);
    total
}

/// Forbids these pairs, and says what came of it.
pub fn forbid(market: &mut Written, pairs: Vec<(u32, PlaceId)>) -> String {
    let (mut forbidden, mut unlisted) = (Vec::new(), 0);
    for (applicant, place) in pairs {
        let listed = bar(market, applicant, place);
        unlisted += usize::from(listed.is_empty());
        forbidden.extend(listed);
    }
    let mut text = format!("forbade {}", count(forbidden.len(), "pair"));
    if unlisted > 0 {
        text += &format!(
            "; {} named a pair that the applicant does not list anyway",
            count(unlisted, "row")
        );
    }
    market.add_forbidden(forbidden);
    text
}

/// Forbids pairs by their names, with a note.
pub fn forbid_named(market: &mut Written, named: &NamedPairs) -> Result<(), Error> {
    let (directory, mut pairs) = (Directory::new(market), Vec::new());
    named.try_for_each(&directory, |names| {
        let (applicant, place, _) = directory.ends(&names)?;
        pairs.push((applicant, place.id()));
        Ok(())
    })?;
    let note = Note::info(forbid(market, pairs)).in_file(named.source());
    market.origin.notes.push(note);
    Ok(())
}
