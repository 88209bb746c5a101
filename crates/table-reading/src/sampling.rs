//! How much of a table a guess looks at.

/// How many rows a guess looks at.
pub const SAMPLE: usize = 300;

/// How many columns a guess looks at, where a table may have thousands.
pub const COLUMNS: usize = 60;

/// Whether the part is more than half of the whole.
pub fn is_most(part: usize, whole: usize) -> bool {
    2 * part > whole
}
