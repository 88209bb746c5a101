//! Step 2: each grid gets its rows of headings, and a role for every column. The user states any
//! part of that, and detection proposes the rest.

mod apply;
mod detect;
mod headings;
pub(super) mod judge;
pub(crate) mod labels;
pub(crate) mod moments;
mod naming;
pub(super) mod purpose;
mod scene;
mod select;
mod settings;
pub(crate) mod sheets;
pub(crate) mod split;
mod table;
pub(crate) mod values;
pub(crate) mod vocabulary;

pub(crate) use apply::{PREFERENCES, can_hold};
pub(crate) use headings::Header;
pub use settings::{Layout, Repeats};
pub(crate) use settings::{Options, Order, Quota, Settings};
pub(crate) use split::{SEPARATORS, bare, separator, split};
pub(crate) use table::{SAMPLE, Shape, Table, Tableset};
pub(crate) use values::{Value, Values, amount, count, labelled, range, whole};
