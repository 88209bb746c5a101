//! Scanning runs of names of up to eight bytes, a word at a time.
//!
//! Large markets are mostly such names. Each scanner stops at anything else, and leaves that, and
//! every error, to the general code.

use crate::base::ShortName;

const ONES: u64 = u64::MAX / 255;

/// The high bit of the first byte that is below the limit. Later bytes may be marked wrongly.
#[inline]
fn below(word: u64, limit: u64) -> u64 {
    word.wrapping_sub(limit * ONES) & !word & (128 * ONES)
}

#[inline]
fn word_at<const N: usize>(window: &[u8; N], at: usize) -> u64 {
    window[at..].first_chunk().map_or(0, |&word| u64::from_le_bytes(word))
}

/// Takes names of the Partition format that each have a comma after them, and returns the bytes taken.
#[inline]
pub(super) fn before_commas(text: &[u8], names: &mut Vec<ShortName>) -> usize {
    let mut at = 0;
    while let Some(window) = text[at..].first_chunk::<10>() {
        let space = usize::from(window[0] == b' ');
        let word = word_at(window, space);
        // The first byte that is below '0', or is ':' or ';'. Every delimiter is.
        let length =
            (below(word, 0x30) | below(word ^ (0x3a * ONES), 2)).trailing_zeros() as usize / 8;
        if length == 0 || window[space + length] != b',' {
            break;
        }
        names.push(ShortName::from_word(word, length));
        at += space + length + 1;
    }
    at
}

/// Takes the valid JSON array that a text starts with, and says whether it held only short strings
/// without escapes.
#[inline]
pub(super) fn in_array(text: &[u8], names: &mut Vec<ShortName>) -> bool {
    let mut at = "[".len();
    while let Some(window) = text[at..].first_chunk::<12>() {
        let space = usize::from(window[0] == b' ');
        if window[space] != b'"' {
            // White space of any other shape is rare enough for a byte at a time.
            match window[0] {
                b' ' | b'\t' | b'\r' | b'\n' | b',' => at += 1,
                other => return other == b']',
            }
            continue;
        }
        let word = word_at(window, space + 1);
        let ends = below(word ^ (0x22 * ONES), 1) | below(word ^ (0x5c * ONES), 1);
        let length = ends.trailing_zeros() as usize / 8;
        if length == 0 || window[space + 1 + length] != b'"' {
            return false;
        }
        names.push(ShortName::from_word(word, length));
        at += space + length + 2;
        if window[space + length + 2] == b',' {
            at += 1;
        }
    }
    false
}
