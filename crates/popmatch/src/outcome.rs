//! How a command ends, and its exit code.

pub use matching_market::Answer;
use matching_market::{ErrorKind, Setting};

pub const BAD_INPUT: u8 = 2;

/// The exit code of a command that understood its input.
pub fn exit_code(answer: Answer) -> u8 {
    match answer {
        Answer::Yes => 0,
        Answer::No => 1,
        Answer::Undecided => 3,
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Arguments(#[from] clap::Error),
    #[error("{}", .0.clone().worded(Setting::to_option))]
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

pub type Outcome = Result<Answer, Failure>;

impl Failure {
    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Market(error) if error.kind() == ErrorKind::Infeasible => exit_code(Answer::No),
            Self::Market(error) if error.kind() == ErrorKind::Stopped => {
                exit_code(Answer::Undecided)
            }
            _ => BAD_INPUT,
        }
    }
}
