//! Every option, once: its kind, its values and its help. All three programs draw on this.
//!
//! Help names another option as a message does, in backquotes, and each program spells it its own way.

mod spec;
mod table;
pub(crate) mod values;
pub(crate) mod words;

pub use crate::base::setting::split_options;
pub use spec::{Dash, Kind, Repeat, Spec, Topic};
pub use table::spec;
pub use words::Vocabulary;
