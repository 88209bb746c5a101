//! From any holdings to some that keep every row, and that no unit can improve by one move.

use popular::matroid_core::Stopped;

use super::chains::Chains;
use super::shortlists::Shortlists;
use crate::clock::Clock;
use crate::model::Holdings;
use crate::worth::Worth;

/// After so many passes, too many labels lean on moves that are no longer possible.
const PASSES_WITH_THE_SAME_LABELS: usize = 12;

/// The chains end after about so many steps.
pub(super) fn mend<'a>(
    holdings: &mut Holdings<'a>,
    worth: &Worth<'a>,
    shortlists: &Shortlists,
    most_steps: u64,
    clock: &mut Clock,
) -> Result<(), Stopped> {
    give_up_what_breaks_a_row(holdings, worth);
    follow_chains(holdings, worth, shortlists, most_steps, clock)?;
    take_free_seats(holdings, worth, clock)
}

/// The choices that are worth least go first.
fn give_up_what_breaks_a_row(holdings: &mut Holdings, worth: &Worth) {
    let model = holdings.model;
    let for_each_pair = |choice| worth.of(choice) / model.pairs(choice).len() as f64;
    let mut held = Vec::from_iter(holdings.all());
    held.sort_by(|&a, &b| for_each_pair(a).total_cmp(&for_each_pair(b)));
    loop {
        let before = held.len();
        held.retain(|&choice| {
            let breaks = model.shared(choice).any(|entry| holdings.is_broken(entry.row));
            if breaks {
                holdings.give_up(choice);
            }
            !breaks
        });
        if held.len() == before {
            return;
        }
    }
}

fn follow_chains<'a>(
    holdings: &mut Holdings<'a>,
    worth: &Worth<'a>,
    shortlists: &Shortlists,
    most_steps: u64,
    clock: &mut Clock,
) -> Result<(), Stopped> {
    let (units, mut steps) = (holdings.model.units.len(), 0);
    loop {
        let (mut chains, mut has_gained) = (Chains::new(holdings, worth), false);
        for _ in 0..PASSES_WITH_THE_SAME_LABELS {
            for unit in 0..units {
                has_gained |= chains.extend(unit, shortlists.of(unit));
                let work = chains.take_steps();
                steps += work;
                if !clock.allows_more(work)? || steps > most_steps {
                    return Ok(());
                }
            }
            if !chains.take_news() {
                break;
            }
        }
        if !has_gained {
            return Ok(());
        }
    }
}

/// Lets each unit move to any of its choices that has room, beyond its shortlist too, until none gains.
fn take_free_seats<'a>(
    holdings: &mut Holdings<'a>,
    worth: &Worth<'a>,
    clock: &mut Clock,
) -> Result<(), Stopped> {
    let model = holdings.model;
    let mut moves = Chains::of_one_link(holdings, worth);
    let mut has_gained = true;
    while std::mem::take(&mut has_gained) {
        for unit in 0..model.units.len() {
            let choices = Vec::from_iter(model.choices(unit));
            while moves.extend(unit, &choices) {
                has_gained = true;
            }
            if !clock.allows_more(moves.take_steps())? {
                return Ok(());
            }
        }
    }
    Ok(())
}
