//! Constraints beyond a capacity, as they are written.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use matroid_core::Matroid;

use crate::Error;
use crate::base::limits::saturate;

/// A class of a laminar constraint with its quota, or a slot of a transversal one with its seats.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Group(pub(crate) Members<String>);

impl Group {
    /// A group of partners, or of contracts if the market has any, with its limit.
    pub fn new(members: impl IntoIterator<Item: Into<String>>, limit: usize) -> Self {
        Self(Members { name: None, members: strings(members), limit: saturate(limit as u64) })
    }

    /// Gives the group a name, which explanations and errors use.
    #[must_use]
    pub fn named(mut self, name: impl Into<String>) -> Self {
        self.0.name = Some(name.into());
        self
    }
}

/// A matroid constraint on the partners, or contracts, of one agent. It is checked when the
/// [`Market`](crate::Market) is made.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint(pub(crate) Kind<String>);

impl Constraint {
    /// No class may be over its quota. Classes are nested or disjoint.
    pub fn laminar(classes: impl IntoIterator<Item = Group>) -> Self {
        Self(Kind::Laminar(classes.into_iter().map(|class| class.0).collect()))
    }

    /// Each partner needs a seat in a slot that lists it.
    pub fn transversal(slots: impl IntoIterator<Item = Group>) -> Self {
        Self(Kind::Transversal(slots.into_iter().map(|slot| slot.0).collect()))
    }

    /// Each partner is an edge between two vertices, and the edges may hold no cycle.
    pub fn graphic<S: Into<String>>(edges: impl IntoIterator<Item = (S, [S; 2])>) -> Self {
        Self(Kind::Graphic(
            edges
                .into_iter()
                .map(|(name, ends)| (name.into(), ends.map(|end| end.into().into())))
                .collect(),
        ))
    }

    /// Each partner is a vector, and the vectors must be independent over GF(`prime`), or over the
    /// rationals for `None`.
    pub fn linear<S: Into<String>>(
        prime: Option<u32>,
        vectors: impl IntoIterator<Item = (S, Vec<i64>)>,
    ) -> Self {
        Self(Kind::Linear(
            prime,
            vectors.into_iter().map(|(name, vector)| (name.into(), vector)).collect(),
        ))
    }

    /// The partners must lie within one of these sets, which must meet the exchange axiom.
    pub fn bases(bases: impl IntoIterator<Item: IntoIterator<Item: Into<String>>>) -> Self {
        Self(Kind::Bases(bases.into_iter().map(strings).collect()))
    }

    /// Any matroid, whose element `i` is member `i`. Nobody else is allowed. Its axioms are taken on
    /// trust, and no file can hold it.
    pub fn matroid(
        members: impl IntoIterator<Item: Into<String>>,
        matroid: Arc<dyn Matroid + Send + Sync>,
    ) -> Self {
        Self(Kind::Code(strings(members), Code(AssertUnwindSafe(matroid))))
    }
}

pub(crate) fn strings(items: impl IntoIterator<Item: Into<String>>) -> Vec<String> {
    items.into_iter().map(Into::into).collect()
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Members<T> {
    pub(crate) name: Option<String>,
    pub(crate) members: Vec<T>,
    pub(crate) limit: u32,
}

/// A constraint whose members are names, item numbers or elements.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind<T> {
    Laminar(Vec<Members<T>>),
    Transversal(Vec<Members<T>>),
    Graphic(Vec<(T, [Box<str>; 2])>),
    Linear(Option<u32>, Vec<(T, Vec<i64>)>),
    Bases(Vec<Vec<T>>),
    Code(Vec<T>, Code),
}

/// A matroid that is known only by asking it. It equals only itself, and nothing changes it.
pub(crate) struct Code(pub(crate) AssertUnwindSafe<Arc<dyn Matroid + Send + Sync>>);

impl Clone for Code {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(Arc::clone(&self.0)))
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a matroid on {} elements", self.0.size())
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Code {}

impl Hash for Code {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.size().hash(state);
    }
}

impl<T> Kind<T> {
    /// The same constraint with its members translated, a batch at a time.
    pub(crate) fn translate<U>(
        self,
        mut batch: impl FnMut(&[T]) -> Result<Vec<U>, Error>,
    ) -> Result<Kind<U>, Error> {
        fn keyed<T, U, V>(
            pairs: Vec<(T, V)>,
            batch: impl FnOnce(&[T]) -> Result<Vec<U>, Error>,
        ) -> Result<Vec<(U, V)>, Error> {
            let (keys, values): (Vec<T>, Vec<V>) = pairs.into_iter().unzip();
            Ok(batch(&keys)?.into_iter().zip(values).collect())
        }
        let group = |Members { name, members, limit }| {
            Ok(Members { name, members: batch(&members)?, limit })
        };
        Ok(match self {
            Self::Laminar(classes) => {
                Kind::Laminar(classes.into_iter().map(group).collect::<Result<_, Error>>()?)
            }
            Self::Transversal(slots) => {
                Kind::Transversal(slots.into_iter().map(group).collect::<Result<_, Error>>()?)
            }
            Self::Graphic(edges) => Kind::Graphic(keyed(edges, batch)?),
            Self::Linear(prime, vectors) => Kind::Linear(prime, keyed(vectors, batch)?),
            Self::Code(members, code) => Kind::Code(batch(&members)?, code),
            Self::Bases(bases) => {
                Kind::Bases(bases.iter().map(|base| batch(base)).collect::<Result<_, _>>()?)
            }
        })
    }
}
