//! The columns that the options name as attributes.

use crate::settings::Settings;
use crate::table::Table;

/// The columns of the master order and of the quotas.
pub(super) fn attribute_columns(table: &Table, settings: &Settings) -> Vec<usize> {
    settings.options.attributes().flat_map(|heading| table.headed(heading)).collect()
}
