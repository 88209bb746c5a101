//! What the fuzz targets share. The structured ones reuse the checks of the property tests.

#[cfg(feature = "files")]
#[path = "../../crates/matching-market/tests/common/drawn.rs"]
pub mod drawn;
#[cfg(feature = "popular")]
#[path = "../../crates/popular/tests/common/literal.rs"]
pub mod literal;
#[cfg(feature = "theorems")]
#[path = "../../crates/popular/tests/common/proofs.rs"]
pub mod proofs;
#[cfg(feature = "theorems")]
#[path = "../../crates/popular/tests/common/theorems.rs"]
pub mod theorems;

#[cfg(feature = "files")]
mod files;

#[cfg(feature = "files")]
pub use files::{exercise, keep_allocation, keep_matching, read};
use matroid_core::arbitrary::{AnyPair, Choices, Pick};

/// Choices that the fuzzer steers, one byte each. Past the last byte they go on at random.
pub fn picks(bytes: &[u8]) -> impl FnMut(usize) -> usize {
    let (mut rest, mut bytes) = (Choices::new(bytes.len() as u64), bytes.iter());
    move |bound| bytes.next().map_or_else(|| rest.below(bound), |&byte| usize::from(byte) % bound)
}

/// A market of up to `most` elements, and further choices for a theorem.
pub fn market(most: usize, pick: &mut Pick) -> (kernel::Market, Choices) {
    let choices = Choices::new((0..4).fold(0, |seed, _| seed << 8 | pick(256) as u64));
    let (left, right) = AnyPair::draw(pick(most + 1), pick).into_parts();
    (kernel::Market::new(left, right).unwrap(), choices)
}
