//! What every other folder uses. Nothing here knows of files or markets.

pub(crate) mod cell_text;
pub(crate) mod error;
pub(crate) mod keys;
pub mod limits;
pub(crate) mod lists;
pub(crate) mod message;
pub(crate) mod name_table;
pub(crate) mod phrases;
pub(crate) mod random;
pub(crate) mod roster;
pub(crate) mod setting;
pub(crate) mod statement;
pub(crate) mod threads;
pub(crate) mod weights;
pub(crate) mod word_enum;
