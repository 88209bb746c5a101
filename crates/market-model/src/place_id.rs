//! The number of a place.

/// The number of a [`Place`](crate::place::Place) in its market.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PlaceId {
    /// A right agent. In a market with projects it is a supervisor, and stands for all of theirs.
    Agent(u32),
    /// A project.
    Project(u32),
}
