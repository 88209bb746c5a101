//! The part of periods and closing that is a matroid.

use market_files::limits::UNLIMITED;
use market_model::Written;
use market_model::constraint::Kind;
use market_model::written::Agents;

use crate::{Error, Side};

/// Gives the right side the limits of all periods together, and no minimum where it may close.
/// Returns the limits as written, if they differ.
pub(super) fn pool(written: &mut Written) -> Result<Option<Agents>, Error> {
    if written.side_constraints.periods.is_empty() && written.side_constraints.closable.is_empty() {
        return Ok(None);
    }
    let Agents { capacities, minimums, constraints, .. } = &written.sides[Side::Right];
    let (capacities, minimums, constraints) =
        (capacities.clone(), minimums.clone(), constraints.clone());
    let unpooled = Agents { capacities, minimums, constraints, ..Agents::default() };
    for agent in 0..unpooled.capacities.len() {
        let (times, number) = (written.sessions(agent as u32), agent as u32);
        let right = &mut written.sides[Side::Right];
        right.capacities[agent] = right.capacities[agent].saturating_mul(times);
        right.minimums[agent] = match written.side_constraints.closable.contains(&number) {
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
    Ok(Some(unpooled))
}
