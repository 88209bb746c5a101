//! The largest inputs that are read. Anything beyond them is an [`ErrorKind::Limit`].
//!
//! A later release may raise a limit, and will not lower one.

use crate::{Error, ErrorKind};

/// Bytes in one input file.
pub const FILE_BYTES: usize = 4_000_000_000;
/// Agents on one side.
pub const AGENTS: usize = 100_000_000;
/// Entries in all the lists of one side, which bounds the pairs.
pub const PAIRS: usize = 1_000_000_000;
/// Bytes in the name of an agent or a contract. With supervisors, a student's name and a project's
/// count together.
pub const NAME_BYTES: usize = 1000;
/// Values in one cell of a column that a quota uses.
pub const CELL_VALUES: usize = 100;
/// Periods in a round.
pub const PERIODS: usize = 64;
/// Entries in a vector of a linear constraint.
pub const VECTOR_LENGTH: usize = 4096;
/// Bases in one list of bases.
pub const BASES: usize = 10_000;
/// Laminar classes that hold any one member.
pub const NESTING: usize = 1000;
/// Bytes in a workbook once it is unpacked. A large xlsx file may have 64 for each of its own.
pub const WORKBOOK_BYTES: usize = 256 << 20;
/// Cells in a workbook, counting the empty ones before the last of each row. A large xlsx file may
/// have one for each of its bytes.
pub const WORKBOOK_CELLS: usize = 10_000_000;
/// Cells in an xls or ods workbook, counting each sheet's whole rectangle up to its last row and
/// its last column.
pub const RECTANGLE_CELLS: usize = 4_000_000;

/// What one workbook may unpack to. The limits are there against small files that unpack to a lot, so
/// they grow with the file.
#[cfg(feature = "spreadsheets")]
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    pub(crate) bytes: usize,
    pub(crate) cells: usize,
}

#[cfg(feature = "spreadsheets")]
impl Allowance {
    pub(crate) fn for_file(file: &[u8]) -> Self {
        Self {
            bytes: WORKBOOK_BYTES.max(file.len().saturating_mul(64)),
            cells: WORKBOOK_CELLS.max(file.len()),
        }
    }
}

/// The capacity that never binds. Larger numbers are read as this one.
pub const UNLIMITED: u32 = u32::MAX;

/// A capacity, unless it never binds.
pub fn finite(capacity: u32) -> Option<usize> {
    (capacity != UNLIMITED).then_some(capacity as usize)
}

/// A count as a capacity, where any that is too large is [`UNLIMITED`].
pub fn saturate(number: u64) -> u32 {
    number.try_into().unwrap_or(UNLIMITED)
}

/// Refuses a count that is above its limit.
pub fn check(count: usize, limit: usize, what: &str) -> Result<(), Error> {
    if count <= limit {
        return Ok(());
    }
    Err(Error::new(
        ErrorKind::Limit,
        format!("too many {what}: {count}, where the limit is {limit}"),
    ))
}
