//! A max-heap of costs in a slice of a shared array.

use matroid_core::change::Cost;

/// Puts the cost into a heap whose last slot is empty.
#[inline]
pub(super) fn push(heap: &mut [Cost], cost: Cost) {
    let mut at = heap.len() - 1;
    while at > 0 && heap[(at - 1) / 2] < cost {
        heap[at] = heap[(at - 1) / 2];
        at = (at - 1) / 2;
    }
    heap[at] = cost;
}

/// Swaps the cost for the top.
#[inline]
pub(super) fn replace_top(heap: &mut [Cost], cost: Cost) -> Cost {
    let (top, mut at) = (heap[0], 0);
    // The hole sinks to a leaf without a branch on the costs, and the new cost rises from there.
    while 2 * at + 1 < heap.len() {
        let (left, right) = (2 * at + 1, (2 * at + 2).min(heap.len() - 1));
        let child = left + usize::from(heap[right] > heap[left]);
        heap[at] = heap[child];
        at = child;
    }
    push(&mut heap[..=at], cost);
    top
}
