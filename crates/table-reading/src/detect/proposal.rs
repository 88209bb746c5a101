//! The ways in which a table's preferences might be read, and which of them survive.

use crate::settings::Layout;

#[derive(Clone)]
pub(super) enum Form {
    /// The columns of the choices, best first.
    Choices(Vec<usize>),
    Ranking(usize),
    /// A column for each option, under one question or under none.
    Grid {
        question: String,
        columns: Vec<usize>,
    },
    /// The column of the partners, and those of ranks or scores.
    Pairs {
        partner: usize,
        ranks: Vec<usize>,
    },
}

impl Form {
    pub(super) fn columns(&self) -> Vec<usize> {
        match self {
            Self::Choices(columns) | Self::Grid { columns, .. } => columns.clone(),
            Self::Ranking(column) => vec![*column],
            Self::Pairs { partner, ranks } => ranks.iter().copied().chain([*partner]).collect(),
        }
    }

    pub(super) fn has_layout(&self, layout: Layout) -> bool {
        match self {
            Self::Choices(_) | Self::Ranking(_) => layout == Layout::Lists,
            Self::Grid { .. } => matches!(layout, Layout::Ranks | Layout::Scores),
            Self::Pairs { .. } => layout == Layout::Pairs,
        }
    }

    fn is_question_grid(&self) -> bool {
        matches!(self, Self::Grid { question, .. } if !question.is_empty())
    }
}

/// What speaks for a proposal. The order of the fields is their weight.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Evidence {
    /// Its partners are declared in another table.
    pub(super) names: bool,
    /// Its cells are of a kind that only preferences have.
    pub(super) cells: bool,
    /// Its headings ask for preferences.
    pub(super) heading: bool,
}

#[derive(Clone)]
pub(super) struct Proposal {
    pub(super) form: Form,
    pub(super) evidence: Evidence,
}

impl From<Form> for Proposal {
    fn from(form: Form) -> Self {
        Self { form, evidence: Evidence::default() }
    }
}

impl Proposal {
    /// Two readings of the same columns are rivals, and the better evidence wins. Two sets of
    /// columns may both be preferences, and then only the user knows which are meant.
    fn beats(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.evidence, other.evidence);
        if ours.names != theirs.names {
            return ours.names;
        }
        let (mut columns, others) = (self.form.columns(), other.form.columns());
        columns.sort_unstable();
        if others.iter().any(|column| columns.binary_search(column).is_ok()) {
            return ours > theirs;
        }
        if self.form.is_question_grid() && matches!(other.form, Form::Grid { .. }) {
            return !other.form.is_question_grid() && !theirs.names && !theirs.cells;
        }
        let are_both_choices =
            matches!((&self.form, &other.form), (Form::Choices(_), Form::Choices(_)));
        (!theirs.cells || are_both_choices) && ours > theirs && (ours.heading || others.len() == 1)
    }
}

/// The proposals that no other beats.
pub(super) fn survivors(proposals: &[Proposal]) -> Vec<&Proposal> {
    proposals.iter().filter(|&one| !proposals.iter().any(|other| other.beats(one))).collect()
}
