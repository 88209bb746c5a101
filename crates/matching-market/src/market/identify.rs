//! From a name that a person typed to the agent that they mean.

use market_files::message;
use market_files::names::nearest;
use market_files::phrases::quoted;
use market_files::roster::Roster;
use market_model::place::PlaceId;

use crate::{AgentId, Error, Market, Place, Side};

/// What an explanation is about: an agent, or one project of a supervisor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subject {
    pub(crate) side: Side,
    pub(crate) agent: AgentId,
    pub(crate) project: Option<PlaceId>,
}

impl Subject {
    /// The agent that [`Market::identify`] finds, or else the project with this name.
    ///
    /// # Errors
    /// If there is neither, or the name could mean two.
    pub fn named(market: &Market, side: Option<Side>, name: &str) -> Result<Self, Error> {
        let error = match identify(market, side, name) {
            Ok((side, agent)) => return Ok(Self { side, agent, project: None }),
            Err(error) => error,
        };
        let projects = market.written.projects.as_ref().filter(|_| side != Some(Side::Left));
        let Some(projects) = projects else { return Err(error) };
        let project =
            PlaceId::Project(Roster::new(&projects.names, "project").find(name)?.ok_or(error)?);
        let agent = AgentId::new(Place::new(&market.written, project).owner() as usize);
        Ok(Self { side: Side::Right, agent, project: Some(project) })
    }
}

pub(crate) fn identify(
    market: &Market,
    side: Option<Side>,
    name: &str,
) -> Result<(Side, AgentId), Error> {
    let sides = Side::BOTH.into_iter().filter(|&each| side.is_none_or(|side| side == each));
    let names = |side: Side| &market.written.sides[side].names;
    let mut found =
        Vec::from_iter(sides.clone().filter_map(|side| Some((side, market.find(side, name)?))));
    if found.is_empty() {
        for side in sides.clone() {
            let agent = Roster::new(names(side), market.written.noun(side)).find(name)?;
            found.extend(agent.map(|agent| (side, AgentId::new(agent as usize))));
        }
    }
    match found[..] {
        [only] => return Ok(only),
        [] => {}
        _ => {
            let cause = format!("an applicant and a place are both named {}", quoted(name));
            return Err(Error::ambiguous(cause).advise(message!["use `side=left` or `side=right`"]));
        }
    }
    let noun = match side {
        Some(side) => market.written.noun(side).to_owned(),
        None => format!("applicant or {}", market.written.noun(Side::Right)),
    };
    let error = Error::invalid(format!("there is no {noun} named {}", quoted(name)));
    Err(match Place::project(&market.written, name).and_then(Place::supervisor) {
        Some(supervisor) => {
            error.advise(format!("it is a project, and its supervisor is {}", quoted(supervisor)))
        }
        None => error.suggest(nearest(name, sides.flat_map(|side| names(side).iter()))),
    })
}
