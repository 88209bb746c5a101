//! A matching of a market: its figures, and its files.

pub(crate) mod aim_values;
pub(crate) mod certificate;
pub(crate) mod changes;
pub(crate) mod format;
pub(crate) mod json;
pub(crate) mod lookup;
pub(crate) mod pairs;
pub(crate) mod placement;
pub(crate) mod plan_facts;
pub(crate) mod read;
pub(crate) mod remark;
pub(crate) mod shortfall;
pub(crate) mod shown;
pub(crate) mod stored_certificate;
pub(crate) mod summary;
pub(crate) mod timetables;
pub(crate) mod write;
