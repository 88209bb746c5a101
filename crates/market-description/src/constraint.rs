//! Constraints beyond a capacity, by the names of the partners.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use market_files::limits::saturate;
use market_model::constraint::{Code, Kind, Label, Members};
use matroid_core::Matroid;

/// A class of a laminar constraint with its quota, or a slot of a transversal one with its seats.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Group(pub(crate) Members<String>);

impl Group {
    /// A group of partners, or of contracts if the market has any, with its limit.
    pub fn new(members: impl IntoIterator<Item: Into<String>>, limit: usize) -> Self {
        Self(Members { label: None, members: strings(members), limit: saturate(limit as u64) })
    }

    /// Gives the group a name, which explanations and errors use.
    #[must_use]
    pub fn named(mut self, name: impl Into<String>) -> Self {
        self.0.label = Some(Label::Named(name.into()));
        self
    }
}

/// A matroid constraint on the partners, or contracts, of one agent. It is checked when the
/// `Market` is made.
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

fn strings(items: impl IntoIterator<Item: Into<String>>) -> Vec<String> {
    items.into_iter().map(Into::into).collect()
}
