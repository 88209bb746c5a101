//! Where the copies of an element end.

use super::copies::Order;
use super::levels::Levels;

/// The steps at which the ordinary levels and the extra ones above them end.
#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub(super) ordinary: u32,
    extra: u32,
}

impl Ends {
    pub(super) fn of<O: Order>(levels: Levels) -> Self {
        let ordinary = levels.below() + levels.count();
        let [ordinary, extra] =
            [ordinary, ordinary + levels.above()].map(|end| end.saturating_mul(O::STEPS));
        Self { ordinary, extra }
    }

    /// Whether a copy at this step may be offered.
    #[inline]
    pub(super) fn allow(self, step: u32, short_of_minimum: impl FnOnce() -> bool) -> bool {
        step < self.ordinary || step < self.extra && short_of_minimum()
    }
}
