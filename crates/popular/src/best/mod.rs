//! Popular among the best: the aims of [`Rule::Best`](crate::Rule::Best).
//!
//! The rule optimises its aims in order, after any minimums. Of the optimal matchings it returns
//! the largest that is popular among them. That is the model of Csáji, Király, Takazawa and Yokoi,
//! arXiv:2407.09798.
//!
//! Each aim is a weighted matroid intersection. Its weight splitting proves the optimum, and cuts
//! the agents into layers that describe all the optimal matchings, on which the next aim is solved.
//! Between two optimal matchings a feasible pairing stays within the layers, so the layers' votes
//! are the agents' votes, and the engine runs last with the layers as its agents.
//!
//! ```
//! use popular::best::{Aim, Aims, Tradeoffs};
//! use popular::matroid_core::{Element, ElementSet, OrderedMatroid};
//! use popular::{Market, Rule, Side};
//!
//! // Two students with opposite tastes, and two labs that each prefer the less keen one.
//! let (mut students, mut labs) = (OrderedMatroid::builder(4), OrderedMatroid::builder(4));
//! students.add_capacity([0, 1], 1)?;
//! students.add_capacity([3, 2], 1)?;
//! labs.add_capacity([2, 0], 1)?;
//! labs.add_capacity([1, 3], 1)?;
//! let market = Market::new(students.build()?, labs.build()?)?;
//!
//! let aims: Aims = "size,ranks".parse()?;
//! let answer = popular::solve(&market, Rule::Best(aims), Side::Right)?;
//! assert_eq!(answer.matching(), &ElementSet::from([0, 3]));
//! let tradeoffs = Tradeoffs::new(&market, &answer)?;
//! assert_eq!(tradeoffs.cost(Element::new(1)), Some(Aim::Ranks(Side::Left)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod aims;
mod face;
mod layered;
mod narrow;
mod objective;
mod prices;
mod replay;
mod shortlist;
mod solve;
mod tradeoffs;

pub use aims::{Aim, Aims, AimsError, Difference};
#[doc(hidden)]
pub use layered::Layered;
#[doc(hidden)]
pub use replay::optimal_layers;
#[doc(hidden)]
pub use solve::without_a_choice;
pub(crate) use solve::{Optimum, any_optimum, solve, with_better_contracts};
pub use tradeoffs::Tradeoffs;
