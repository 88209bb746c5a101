//! The error of parsing one word or value.

use strum::VariantArray;

/// Why a text is not a name, value or [`Statement`](crate::statement::Statement) of the kind that was wanted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseError(String);

impl ParseError {
    /// An error with this cause.
    pub fn new(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }

    /// The error for a text that does not have this form.
    pub fn expected(form: &str) -> Self {
        Self(format!("expected {form}"))
    }

    /// The error for a word that names no variant of an enum.
    pub fn unknown<T: VariantArray + ToString>(word: &str) -> Self {
        let known = Vec::from_iter(T::VARIANTS.iter().map(T::to_string));
        Self(format!("{word:?} is not one of {}", known.join(", ")))
    }
}
