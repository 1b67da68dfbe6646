//! The allocator under the count: dlmalloc, as in the standard library, but with a first region that
//! is there from the start.
//!
//! Growing memory, and shrinking it for the next run, takes the host two system calls. They are a
//! quarter of a short run, and hold up every other thread.

use std::alloc::{GlobalAlloc, Layout};
use std::arch::wasm32::memory_grow;
use std::cell::{Cell, UnsafeCell};
use std::ptr::null_mut;

use dlmalloc::{Allocator, Dlmalloc};

const PAGE_BYTES: usize = 64 << 10;
const FIRST_BYTES: usize = 16 * PAGE_BYTES;

/// Pages that are never touched cost nothing.
static mut FIRST: [u128; FIRST_BYTES / 16] = [0; FIRST_BYTES / 16];

struct Regions {
    first_is_taken: Cell<bool>,
}

// SAFETY: each region is zeroed, is as large as stated, and is given out once.
unsafe impl Allocator for Regions {
    fn alloc(&self, size: usize) -> (*mut u8, usize, u32) {
        if size <= FIRST_BYTES && !self.first_is_taken.replace(true) {
            return ((&raw mut FIRST).cast(), FIRST_BYTES, 0);
        }
        let pages = size.div_ceil(PAGE_BYTES);
        let start = memory_grow(0, pages).checked_mul(PAGE_BYTES);
        // A region that reaches the end of the address space would wrap around to 0.
        match start.filter(|start| start.checked_add(pages * PAGE_BYTES).is_some()) {
            Some(start) => (start as *mut u8, pages * PAGE_BYTES, 0),
            None => (null_mut(), 0, 0),
        }
    }

    fn remap(&self, _: *mut u8, _: usize, _: usize, _: bool) -> *mut u8 {
        null_mut()
    }

    fn free_part(&self, _: *mut u8, _: usize, _: usize) -> bool {
        false
    }

    fn free(&self, _: *mut u8, _: usize) -> bool {
        false
    }

    fn can_release_part(&self, _: u32) -> bool {
        false
    }

    fn allocates_zeros(&self) -> bool {
        true
    }

    fn page_size(&self) -> usize {
        PAGE_BYTES
    }
}

pub(crate) struct Backing(UnsafeCell<Dlmalloc<Regions>>);

// SAFETY: this module is built only for a target that has one thread.
unsafe impl Sync for Backing {}

pub(crate) static BACKING: Backing =
    Backing(UnsafeCell::new(Dlmalloc::new_with_allocator(Regions {
        first_is_taken: Cell::new(false),
    })));

// SAFETY: dlmalloc has this trait's contract. With one thread, and no call back into the allocator,
// each method has it to itself.
unsafe impl GlobalAlloc for Backing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as for the trait.
        unsafe { (*self.0.get()).malloc(layout.size(), layout.align()) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as for the trait.
        unsafe { (*self.0.get()).calloc(layout.size(), layout.align()) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as for the trait.
        unsafe { (*self.0.get()).free(block, layout.size(), layout.align()) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as for the trait.
        unsafe { (*self.0.get()).realloc(block, layout.size(), layout.align(), size) }
    }
}
