//! One way to read a table's preferences, and what speaks for it.

use crate::settings::Layout;

#[derive(Clone, PartialEq)]
pub(super) enum Form {
    /// The columns of the choices, best first.
    Choices(Vec<usize>),
    Ranking(usize),
    /// A column for each option.
    Grid(Vec<usize>),
    /// The column of the partners, and those of ranks or scores.
    Pairs {
        partner: usize,
        ranks: Vec<usize>,
    },
}

impl Form {
    pub(super) fn columns(&self) -> Vec<usize> {
        match self {
            Self::Choices(columns) | Self::Grid(columns) => columns.clone(),
            Self::Ranking(column) => vec![*column],
            Self::Pairs { partner, ranks } => [&[*partner], &ranks[..]].concat(),
        }
    }

    pub(super) fn has_layout(&self, layout: Layout) -> bool {
        match self {
            Self::Choices(_) | Self::Ranking(_) => layout == Layout::Lists,
            Self::Grid(_) => matches!(layout, Layout::Ranks | Layout::Scores),
            Self::Pairs { .. } => layout == Layout::Pairs,
        }
    }

    pub(super) fn with(self, evidence: Evidence) -> Candidate {
        Candidate { form: self, evidence }
    }
}

/// From the weakest to the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    /// The cells allow it. That is enough to offer it, and never to take it.
    Possible,
    /// The table says so in plain words, or is laid out as a known export.
    Words,
    /// Another table declares the names in its cells or its headings.
    Names,
}

impl Evidence {
    pub(super) fn of(has_known_names: bool, says_so: bool) -> Self {
        match (has_known_names, says_so) {
            (true, _) => Self::Names,
            (false, true) => Self::Words,
            (false, false) => Self::Possible,
        }
    }
}

pub(super) struct Candidate {
    pub(super) form: Form,
    pub(super) evidence: Evidence,
}

impl Candidate {
    pub(super) fn is_strong(&self) -> bool {
        self.evidence > Evidence::Possible
    }
}
