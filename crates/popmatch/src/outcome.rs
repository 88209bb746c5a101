//! How a command ends, and its exit code.

use matching_market::ErrorKind;

/// How a command that understood its input ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    Yes = 0,
    No = 1,
    Undecided = 3,
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Market(#[from] matching_market::Error),
    #[error(transparent)]
    Lex(#[from] matching_market::lexpop::Error),
    #[error("{0}")]
    Usage(String),
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::Market(error.into())
    }
}

impl From<matching_market::popular::Error> for Failure {
    fn from(error: matching_market::popular::Error) -> Self {
        Self::Market(error.into())
    }
}

pub type Outcome = Result<Answer, Failure>;

impl Failure {
    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Market(error) if error.kind() == ErrorKind::Infeasible => Answer::No as u8,
            _ => 2,
        }
    }
}
