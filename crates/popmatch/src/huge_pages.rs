//! An allocator that asks Linux for huge pages, for large blocks alone.
//!
//! A large market is a few arrays that are read at random, so with small pages much of the time goes
//! to page faults and to misses of the address cache. Ten million pairs take 1.1 times as long without. Allocators that
//! put everything on huge pages, such as mimalloc, doubled the peak memory.
//!
//! Invariant: a block is a mapping of its own, of its layout's size, exactly if that layout
//! [`is_large`]. Every other block belongs to [`System`].
#![allow(unsafe_code, reason = "an allocator cannot be written without")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr::null_mut;

const HUGE_PAGE: usize = 2 << 20;

/// A multiple of every size of page that Linux uses.
const ANY_PAGE: usize = 64 << 10;

pub struct HugePages;

fn is_large(layout: Layout) -> bool {
    layout.size() >= HUGE_PAGE / 2 && layout.align() <= HUGE_PAGE
}

/// A last huge page is worth its waste once half of it is used.
fn mapped_length(size: usize) -> usize {
    size.next_multiple_of(if size % HUGE_PAGE >= HUGE_PAGE / 2 { HUGE_PAGE } else { ANY_PAGE })
}

/// A new mapping of zeros that starts at a huge page, or null.
fn map(size: usize) -> *mut u8 {
    let length = mapped_length(size);
    let (access, kind) =
        (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
    // SAFETY: the kernel picks the address, so no memory in use is affected.
    let wide = unsafe { libc::mmap(null_mut(), length + HUGE_PAGE, access, kind, -1, 0) };
    if wide == libc::MAP_FAILED {
        return null_mut();
    }
    let before = wide.addr().next_multiple_of(HUGE_PAGE) - wide.addr();
    // SAFETY: all three ranges lie within the new mapping, which nothing else knows of. An empty range
    // and a refused advice are errors that change nothing.
    unsafe {
        let block = wide.byte_add(before);
        libc::munmap(wide, before);
        libc::munmap(block.byte_add(length), HUGE_PAGE - before);
        libc::madvise(block, length, libc::MADV_HUGEPAGE);
        block.cast()
    }
}

// SAFETY: by the module's invariant each block goes back to whoever made it, and a mapping is aligned
// to a huge page, which is enough for any large layout.
unsafe impl GlobalAlloc for HugePages {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that `System` needs.
        if is_large(layout) { map(layout.size()) } else { unsafe { System.alloc(layout) } }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        if is_large(layout) { map(layout.size()) } else { unsafe { System.alloc_zeroed(layout) } }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller gives the layout that the block was made with.
        unsafe {
            match is_large(layout) {
                true => _ = libc::munmap(block.cast(), mapped_length(layout.size())),
                false => System.dealloc(block, layout),
            }
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises a live block of the old layout, and a size that makes a valid
        // new one. A mapping that shrinks loses only its tail. Any other new block is a separate one,
        // with room for what is moved or copied into it.
        unsafe {
            let new = Layout::from_size_align_unchecked(size, old.align());
            if !is_large(old) && !is_large(new) {
                return System.realloc(block, old, size);
            }
            let [from, to] = [old.size(), size].map(mapped_length);
            if is_large(old) && is_large(new) && to <= from {
                libc::munmap(block.add(to).cast(), from - to);
                return block;
            }
            let moved = self.alloc(new);
            if moved.is_null() {
                return moved;
            }
            // Moving the pages needs no second copy of them. It unmaps the old block if it succeeds.
            if is_large(old) && is_large(new) {
                let flags = libc::MREMAP_MAYMOVE | libc::MREMAP_FIXED;
                let remapped = libc::mremap(block.cast(), from, to, flags, moved);
                // After a failure the new range may be gone or not, so it is never touched again.
                return if remapped == libc::MAP_FAILED { null_mut() } else { moved };
            }
            moved.copy_from_nonoverlapping(block, old.size().min(size));
            self.dealloc(block, old);
            moved
        }
    }
}

#[test]
fn a_block_keeps_its_bytes_as_it_grows_and_shrinks() {
    // This is the global allocator of the test too.
    let byte = |at: usize| (at % 251) as u8;
    let mut block = Vec::new();
    for size in
        [100, HUGE_PAGE / 2 - 1, HUGE_PAGE / 2, 3 * HUGE_PAGE + 5, 9 * HUGE_PAGE, HUGE_PAGE + 1, 7]
    {
        block.truncate(size);
        block.shrink_to_fit();
        block.reserve_exact(size - block.len());
        block.extend((block.len()..size).map(byte));
        assert!(block.iter().copied().eq((0..size).map(byte)), "at {size} bytes");
        assert!(size < HUGE_PAGE / 2 || block.as_ptr().addr().is_multiple_of(HUGE_PAGE));
    }
    assert!(vec![0u8; 3 * HUGE_PAGE].iter().all(|&byte| byte == 0));
}
