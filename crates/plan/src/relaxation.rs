//! The part of the side constraints that is a matroid. Its best matching bounds that under all of them.

use std::collections::BTreeMap;

use popular::matroid_core::families::Laminar;
use popular::matroid_core::{Agent, AgentId, Element, ElementSet, OrderedMatroid};
use popular::{Market, Side};

use crate::{Demand, Error, Wish, WishId, Wishes};

/// Positions in one agent's list, of which it may hold so many.
pub(crate) type Class = (ElementSet, usize);

/// New classes for some agents.
pub(crate) type Classes = BTreeMap<(Side, AgentId), Vec<Class>>;

pub(crate) struct Relaxation<'a> {
    pub(crate) wishes: Wishes<'a>,
    /// The side constraints in an order that follows from the lists, and not from how they were written.
    pub(crate) ordered: Vec<(WishId, &'a Wish)>,
    /// With each limit that crosses no earlier one of its agent.
    pub(crate) market: Market,
    /// The side constraints that it leaves out, for each agent that they are about.
    pub(crate) open: BTreeMap<(Side, AgentId), Vec<&'a Wish>>,
}

/// The classes of an agent's matroid, among which is its whole list.
pub(crate) fn classes_of(agent: Agent, side: Side) -> Result<Vec<Class>, Error> {
    let laminar = agent.matroid().as_laminar().ok_or(Error::NotLaminar(side, agent.id()))?;
    Ok(laminar.classes())
}

/// Where those of these pairs that are the agent's stand in its list.
pub(crate) fn positions(
    market: &Market,
    side: Side,
    agent: AgentId,
    pairs: &[Element],
) -> Vec<Element> {
    let homes = pairs.iter().map(|&pair| market.side(side).locate(pair));
    homes.filter(|home| home.0 == agent).map(|home| Element::new(home.1)).collect()
}

fn cross(class: &ElementSet, members: &[Element]) -> bool {
    let common = members.iter().filter(|&&member| class.contains(member)).count();
    0 < common && common < class.len().min(members.len())
}

/// The market in which some agents have other classes, and nobody has a minimum.
pub(crate) fn with_classes(market: &Market, classes: &Classes) -> Result<Market, Error> {
    let rebuilt = |side: Side| {
        let mut builder = OrderedMatroid::builder(market.size());
        for agent in market.side(side).agents() {
            let list = agent.list();
            match (classes.get(&(side, agent.id())), agent.plain_capacity()) {
                (Some(own), _) => {
                    let own = own.iter().map(|(members, most)| (members.iter(), *most));
                    builder.add_matroid(list, Laminar::new(list.len(), own)?)?
                }
                (None, Some(capacity)) => builder.add_capacity(list, capacity)?,
                (None, None) => builder.add_matroid(list, agent.shared_matroid())?,
            };
        }
        builder.build()
    };
    let sides = [rebuilt(Side::Left)?, rebuilt(Side::Right)?];
    Ok(market.with_sides(sides).map_err(popular::Error::from)?)
}

impl<'a> Relaxation<'a> {
    pub(crate) fn new(wishes: Wishes<'a>) -> Result<Self, Error> {
        let written = wishes.market;
        let mut ordered = Vec::from_iter(wishes.iter());
        ordered.sort_by_cached_key(|&(_, wish)| {
            let locate = |&pair: &Element| written.side(wish.side).locate(pair);
            let mut homes = Vec::from_iter(wish.pairs.iter().map(locate));
            homes.sort_unstable();
            (wish.side, homes, wish.demand, wish.periods)
        });

        let (mut classes, mut open) = (Classes::new(), BTreeMap::<_, Vec<&Wish>>::new());
        let mut exceeded = Vec::new();
        for &(id, wish) in &ordered {
            let spans = wishes.spans(wish).count();
            let holds_throughout = wishes.periods_of(wish).is_none() || spans == wishes.periods;
            // Pairs that go together are their left agents' concern.
            let side = if wish.demand == Demand::AllOrNone { Side::Left } else { wish.side };
            let agents = wishes.agents(wish, side);
            let (agent, most) = match (wish.demand, &agents[..]) {
                (Demand::AtMost(most), &[agent]) if holds_throughout => {
                    (agent, most.saturating_mul(spans))
                }
                (demand, _) if demand == Demand::HeldBefore || spans == 0 && side == wish.side => {
                    continue;
                }
                _ => {
                    agents
                        .iter()
                        .for_each(|&agent| open.entry((side, agent)).or_default().push(wish));
                    continue;
                }
            };
            if wish.pairs.iter().filter(|&&pair| written.fixed().contains(pair)).count() > most {
                exceeded.push(id);
            }
            if most >= wish.pairs.len() {
                continue;
            }
            let mut own = match classes.remove(&(side, agent)) {
                Some(own) => own,
                None => classes_of(written.side(side).agent(agent), side)?,
            };
            let members = positions(written, side, agent, &wish.pairs);
            match own.iter().any(|class| cross(&class.0, &members)) {
                true => open.entry((side, agent)).or_default().push(wish),
                false => own.push((members.into_iter().collect(), most)),
            }
            classes.insert((side, agent), own);
        }
        if !exceeded.is_empty() {
            return Err(Error::Contradiction(exceeded));
        }

        let mut market = with_classes(written, &classes)?;
        for side in Side::BOTH {
            let minimums = written.side(side).agents().map(|it| written.minimum(side, it.id()));
            market = market.with_minimums(side, minimums).map_err(popular::Error::from)?;
        }
        Ok(Self { wishes, ordered, market, open })
    }
}
