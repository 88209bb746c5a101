#![doc = include_str!("../README.md")]

#[cfg(feature = "quickcheck")]
pub mod arbitrary;
mod axioms;
mod budget;
pub mod catalogue;
pub mod change;
mod circuit;
mod element;
mod enumerate;
mod error;
pub mod families;
#[doc(hidden)]
pub mod form;
#[doc(hidden)]
pub mod grouping;
mod intersection;
mod matroid;
#[doc(hidden)]
pub mod numbering;
pub mod ops;
mod ordered;
#[doc(hidden)]
pub mod parallel;
mod set;
pub mod weighted;

pub use budget::{Budget, Stopped};
pub use circuit::Circuit;
pub use element::Element;
pub use error::{Error, Violation};
pub use intersection::{
    Intersection, largest_common_independent, largest_common_independent_within, min_max_witness,
};
pub use matroid::{FromFn, Matroid, from_fn};
#[doc(hidden)]
pub use ordered::Limit;
pub use ordered::{Agent, AgentId, OrderedBuilder, OrderedMatroid};
pub use set::{ElementSet, Elements};
