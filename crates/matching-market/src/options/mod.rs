//! Every option, once: its kind, its values and its help. All three programs draw on this.
//!
//! Help names another option as a message does, in backquotes, and each program spells it its own way.

mod spec;
mod table;
pub(crate) mod values;
pub(crate) mod words;

pub use market_files::setting::split_options;
pub use spec::Dash;
pub use spec::Kind;
pub use spec::Repeat;
pub use spec::Spec;
pub use spec::Topic;
pub use table::spec;
pub use words::Vocabulary;
