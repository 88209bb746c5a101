//! The error of parsing one word or value.

use strum::VariantArray;

/// Why a text is not a name, value or [`Statement`](crate::reading::Statement) of the kind that was wanted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseError(pub(crate) String);

impl ParseError {
    pub(crate) fn expected(form: &str) -> Self {
        Self(format!("expected {form}"))
    }

    /// The error for a word that names no variant of an enum.
    pub(crate) fn unknown<T: VariantArray + ToString>(word: &str) -> Self {
        let known = Vec::from_iter(T::VARIANTS.iter().map(T::to_string));
        Self(format!("{word:?} is not one of {}", known.join(", ")))
    }
}
