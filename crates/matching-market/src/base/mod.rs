//! What every other folder uses. Nothing here knows of files or markets.

pub(crate) mod cell_text;
pub(crate) mod diagnostic;
pub(crate) mod error;
pub(crate) mod key;
pub mod limits;
pub(crate) mod lists;
pub(crate) mod message;
pub(crate) mod name_table;
pub(crate) mod note;
pub(crate) mod parse_error;
pub(crate) mod phrases;
pub(crate) mod random;
pub(crate) mod remedy;
pub(crate) mod roster;
pub(crate) mod setting;
pub(crate) mod statement;
pub(crate) mod threads;
pub(crate) mod weights;

pub(crate) use cell_text::{fold, guard, is_own_fold, tidy, trim, unguard, whole_part, words};
pub(crate) use error::Spot;
pub(crate) use lists::Lists;
pub(crate) use message::{Message, message};
pub(crate) use name_table::{GROUP, Names, check_name, nearest};
pub(crate) use phrases::{count, quoted, some};
pub(crate) use random::{Random, Stream};
pub(crate) use remedy::Remedy;
pub(crate) use roster::{Aliases, Roster};
pub(crate) use statement::{DateOrder, Reading, Role, Statement, TableId, TableKind};
pub(crate) use weights::{Rounding, Weighed, Weights};
