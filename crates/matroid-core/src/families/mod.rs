//! The standard families. Each constructor checks its input, so every value is a matroid.

mod explicit;
mod graphic;
mod laminar;
mod linear;
mod transversal;
mod uniform;

pub use explicit::ExplicitBases;
pub use graphic::Graphic;
pub use laminar::Laminar;
pub use linear::Linear;
#[doc(hidden)]
pub use transversal::Slots;
pub use transversal::Transversal;
pub use uniform::Uniform;

/// No index, in the flat arrays of the structures.
const NONE: u32 = u32::MAX;
