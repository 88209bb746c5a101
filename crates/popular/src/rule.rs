//! The rules, by name.

use std::fmt;

use crate::best::Aims;

/// Which matching to find.
///
/// With [ties kept](crate::Market::keep_ties), `Stable` is weakly stable, and at least 2/3 the size of the
/// largest such matching. The other two-sided rules keep their promises for the lists in which each
/// tie is broken in favour of the result.
///
/// It displays as, and parses from, `stable`, `levels 3`, `one-sided` and so on. The format `{:#}`
/// adds the aims, as in `best size,greedy`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// A kernel. It takes no notice of minimums: [`Market::shortfall`](crate::Market::shortfall) tells what it misses.
    Stable,
    /// The kernel that is best for these aims, each of which must [suit it](crate::best::Aim::suits_stable).
    /// Among equals, the proposers choose. It compares the kernels of the lists in their own order, so
    /// it breaks any ties.
    BestStable(Aims),
    /// The paper's algorithm: super popular, and largest among weakly defendable matchings. In a one-to-one
    /// market it is a *dominant* matching: popular, and more popular than every larger one.
    ///
    /// With minimums: the largest matching that is popular among those that miss them by the least
    /// total.
    #[default]
    Popular,
    /// K levels, for at least K/(K+1) of the largest possible size. One level is stable, and two
    /// are popular. Minimums are refused.
    Levels(u32),
    /// A largest possible matching that is popular among the largest. Minimums are refused:
    /// [`Best`](Self::Best) with the aim `size` is the same rule, and honours them.
    Largest,
    /// Optimal for any minimums and then for these aims, and the largest matching that is popular
    /// among those that are. See [`best`](crate::best).
    Best(Aims),
    /// The largest matching that is popular when only the left side votes. There may be none. See
    /// [`one_sided`](crate::one_sided).
    OneSided,
    /// Kesten's efficiency-adjusted deferred acceptance. See [`efficient`](crate::efficient).
    Eadam,
    /// Top trading cycles. See [`efficient`](crate::efficient).
    Ttc,
}

impl Rule {
    /// Whether it is one of the [`efficient`](crate::efficient) rules.
    pub fn is_efficient(self) -> bool {
        matches!(self, Self::Eadam | Self::Ttc)
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BestStable(aims) if f.alternate() => write!(f, "stable {aims}"),
            Self::Stable | Self::BestStable(_) => f.write_str("stable"),
            Self::Popular => f.write_str("popular"),
            Self::Levels(count) => write!(f, "levels {count}"),
            Self::Largest => f.write_str("largest"),
            Self::Best(aims) if f.alternate() => write!(f, "best {aims}"),
            Self::Best(_) => f.write_str("best"),
            Self::OneSided => f.write_str("one-sided"),
            Self::Eadam => f.write_str("eadam"),
            Self::Ttc => f.write_str("ttc"),
        }
    }
}
