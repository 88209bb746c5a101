//! Building an ordered matroid from all its lists at once, on every core.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::builder::UNOWNED;
use super::{AgentId, Lists, OrderedMatroid, Rule};
use crate::families::Uniform;
use crate::{Element, Error, Matroid, parallel};

/// What limits one agent.
#[doc(hidden)]
pub enum Limit {
    Capacity(usize),
    /// A matroid on the positions of its list.
    Matroid(Arc<dyn Matroid + Send + Sync>),
}

impl std::fmt::Debug for Limit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Capacity(capacity) => write!(f, "Capacity({capacity})"),
            Self::Matroid(_) => f.write_str("Matroid(..)"),
        }
    }
}

impl OrderedMatroid {
    /// The agents' lists one after another, and each agent's length and limit. It is shared by the
    /// crates of this project, and is no part of the stable interface.
    ///
    /// # Errors
    /// Unless the order has each element once, and the lengths fit it and the matroids.
    #[doc(hidden)]
    pub fn from_order(
        order: Vec<Element>,
        agents: impl ExactSizeIterator<Item = (usize, Limit)>,
    ) -> Result<Self, Error> {
        let (mut starts, mut rules) =
            (Vec::with_capacity(agents.len() + 1), Vec::with_capacity(agents.len()));
        let mut end = 0;
        starts.push(0);
        for (len, limit) in agents {
            end += len;
            starts.push(end as u32);
            rules.push(match limit {
                Limit::Capacity(capacity) => Rule::Capacity(Uniform::new(len, capacity)),
                Limit::Matroid(matroid) => {
                    Error::check_size(len, matroid.size())?;
                    Rule::Matroid(matroid)
                }
            });
        }
        Error::check_size(order.len(), end)?;
        let homes = homes(&starts, &order);
        // There are as many entries as elements, so a stray or a repeat leaves one without a home.
        if let Some(missing) = homes.iter().position(|home| home.1 == UNOWNED) {
            return Err(Error::Missing(Element::new(missing)));
        }
        Ok(Self {
            lists: Arc::new(Lists { starts, order, homes, overall: None }),
            rules: Arc::new(rules),
        })
    }
}

/// The agent and the position of each element. The threads write all over one array, and nothing
/// reads it until they have ended.
fn homes(starts: &[u32], order: &[Element]) -> Vec<(AgentId, u32)> {
    let homes = parallel::tabulate(order.len(), |_| [0, UNOWNED].map(AtomicU32::new));
    parallel::map(
        order.len(),
        parallel::pieces_by_ends(&starts[1..], parallel::worth(order.len())),
        |agents| {
            for agent in agents {
                let list = &order[starts[agent] as usize..starts[agent + 1] as usize];
                for (position, element) in (0..).zip(list) {
                    if let Some(home) = homes.get(element.index()) {
                        home[0].store(agent as u32, Relaxed);
                        home[1].store(position, Relaxed);
                    }
                }
            }
        },
    );
    let plain = |[agent, position]: [AtomicU32; 2]| {
        (AgentId::new(agent.into_inner() as usize), position.into_inner())
    };
    homes.into_iter().map(plain).collect()
}
