//! An announcement, with its names looked up in a market.

use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::pair_names::PlacedBy;
use crate::place_id::PlaceId;

/// Where a later round starts from.
#[derive(Debug, Default)]
pub struct Announced {
    /// Every seat, also of those who have withdrawn since.
    pub seats: Vec<AnnouncedSeat>,
    /// The same as applicants with their items, without those who have withdrawn.
    pub items: BTreeSet<[u32; 2]>,
    /// The published position of an applicant on a place's waiting list.
    pub positions: HashMap<(u32, PlaceId), u32>,
    /// Why an applicant missed a place.
    pub reasons: HashMap<(u32, PlaceId), StoredReason>,
}

/// One row of the announced pairs.
#[derive(Clone, Copy, Debug)]
pub struct AnnouncedSeat {
    /// Who had it.
    pub applicant: u32,
    /// Where.
    pub place: PlaceId,
    /// 0 in a round without periods.
    pub period: usize,
    /// Its mark.
    pub placed_by: Option<PlacedBy>,
}

/// A reason, as the workbook of an earlier round keeps it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StoredReason {
    /// The name of its kind, such as `outranked`.
    pub kind: String,
    /// What `explain` said.
    pub text: String,
    /// What the letter said, as JSON. It is empty if the letter gave no cause.
    pub letter: String,
}
