//! The number of a side constraint.

/// The position of a side constraint among those given to [`Wishes::new`](crate::Wishes::new).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WishId(pub(crate) usize);

impl WishId {
    /// The position, from 0.
    pub fn index(self) -> usize {
        self.0
    }
}
