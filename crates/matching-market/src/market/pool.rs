//! The part of periods and closing that is a matroid.

use std::collections::BTreeSet;

use market_files::limits::UNLIMITED;
use market_model::Written;
use market_model::constraint::Kind;
use market_model::place::{Place, PlaceId};
use market_model::written::Agents;

use crate::{Error, Side};

/// Gives the right side the limits of all periods together, and no minimum where it may close or where
/// other supervisors' pairs count towards it.
/// Returns the limits as written, if they differ.
pub(super) fn pool(written: &mut Written) -> Result<Option<Agents>, Error> {
    let constraints = &written.side_constraints;
    let sharing = BTreeSet::from_iter(constraints.co_supervisors.values().flatten().copied());
    if constraints.periods.is_empty() && constraints.closable.is_empty() && sharing.is_empty() {
        return Ok(None);
    }
    let Agents { capacities, minimums, constraints, .. } = &written.sides[Side::Right];
    let (capacities, minimums, constraints) =
        (capacities.clone(), minimums.clone(), constraints.clone());
    let unpooled = Agents { capacities, minimums, constraints, ..Agents::default() };
    for agent in 0..unpooled.capacities.len() {
        let (times, number) = (written.sessions(agent as u32), agent as u32);
        let seats = Place::new(written, PlaceId::Agent(number)).seats_in_all_periods();
        let right = &mut written.sides[Side::Right];
        right.capacities[agent] = seats;
        right.minimums[agent] = match written.side_constraints.closable.contains(&number)
            || sharing.contains(&number)
        {
            true => 0,
            false => right.minimums[agent].saturating_mul(times),
        };
        match right.constraints.get_mut(&number) {
            Some(Kind::Laminar(classes)) => {
                classes
                    .iter_mut()
                    .for_each(|class| class.limit = class.limit.saturating_mul(times));
            }
            Some(_) if times > 1 => {
                let cause = "periods do not go with a constraint that is not laminar";
                return Err(written.blame(Side::Right, agent, Error::unsupported(cause)));
            }
            _ => {}
        }
    }
    let most = if written.side_constraints.periods.is_empty() {
        UNLIMITED
    } else {
        written.period_count() as u32
    };
    if let Some(agent) = written.sides[Side::Left].minimums.iter().position(|&least| least > most) {
        let cause = "its minimum is above the number of periods";
        return Err(written.blame(Side::Left, agent, Error::invalid(cause).advise("lower it")));
    }
    written.sides[Side::Left].capacities.iter_mut().for_each(|own| *own = most.min(*own));
    for (&applicant, periods) in &written.side_constraints.attends {
        let Agents { capacities, minimums, .. } = &mut written.sides[Side::Left];
        for limit in [&mut capacities[applicant as usize], &mut minimums[applicant as usize]] {
            *limit = (periods.len() as u32).min(*limit);
        }
    }
    Ok(Some(unpooled))
}
