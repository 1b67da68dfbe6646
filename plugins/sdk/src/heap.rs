//! Counts the heap bytes that the algorithm holds.
//!
//! Every block ends in a note of how many of its bytes were charged. Freeing the input, or anything
//! else that was allocated off the meter, therefore takes nothing off the count.

#[cfg(not(all(
    target_arch = "wasm32",
    target_os = "unknown",
    not(target_feature = "atomics")
)))]
use std::alloc::System as BACKING;
use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;

#[cfg(all(target_arch = "wasm32", target_os = "unknown", not(target_feature = "atomics")))]
use crate::backing::BACKING;

/// Whether this build counts at all. Natively it does not, except in the SDK's own tests.
pub(crate) const COUNTED: bool =
    cfg!(any(test, all(target_arch = "wasm32", feature = "count-heap")));

#[cfg_attr(any(test, all(target_arch = "wasm32", feature = "count-heap")), global_allocator)]
#[allow(dead_code, reason = "unused where nothing is counted")]
static ALLOCATOR: Counting = Counting;

const NOTE: usize = size_of::<usize>();

thread_local! {
    static CHARGING: Cell<bool> = const { Cell::new(false) };
    static HELD: Cell<usize> = const { Cell::new(0) };
    static PEAK: Cell<usize> = const { Cell::new(0) };
}

/// Whether new allocations are charged.
pub(crate) fn is_charging() -> bool {
    CHARGING.get()
}

pub(crate) fn set_charging(charging: bool) {
    CHARGING.set(charging);
}

/// The most charged bytes held since the last call.
pub(crate) fn take_peak() -> usize {
    PEAK.replace(HELD.get())
}

struct Counting;

/// Counts a block that goes from `old` bytes, `charged` of them counted, to `new` bytes, and returns
/// how many of those are counted.
#[inline]
fn recount(charged: usize, old: usize, new: usize) -> usize {
    let growth = if CHARGING.get() { new.saturating_sub(old) } else { 0 };
    let now = charged.min(new) + growth;
    HELD.set(HELD.get().saturating_sub(charged) + now);
    PEAK.set(PEAK.get().max(HELD.get()));
    now
}

/// Makes a block of `size` bytes and a note with `allocate`, and notes the result of `charge`.
///
/// # Safety
/// `allocate` must return null or a block that fits the layout that it is given.
#[inline]
unsafe fn with_note(
    (size, align): (usize, usize),
    allocate: impl FnOnce(Layout) -> *mut u8,
    charge: impl FnOnce() -> usize,
) -> *mut u8 {
    let block = Layout::from_size_align(size + NOTE, align).map_or(std::ptr::null_mut(), allocate);
    if !block.is_null() {
        // SAFETY: the block has room for the note after `size` bytes.
        unsafe { block.add(size).cast::<usize>().write_unaligned(charge()) };
    }
    block
}

/// The note of a block, and the block's layout with that note.
///
/// # Safety
/// `block` must be a live result of [`with_note`] for `layout`.
#[inline]
unsafe fn read_note(block: *mut u8, layout: Layout) -> (usize, Layout) {
    // SAFETY: `with_note` checked this layout and wrote this note.
    unsafe {
        let whole = Layout::from_size_align_unchecked(layout.size() + NOTE, layout.align());
        (block.add(layout.size()).cast::<usize>().read_unaligned(), whole)
    }
}

// SAFETY: each method passes the request on to `BACKING`, with the size raised by the same `NOTE`.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let charge = || recount(0, 0, layout.size());
        // SAFETY: the layout with its note is never empty.
        unsafe { with_note((layout.size(), layout.align()), |whole| BACKING.alloc(whole), charge) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        let (shape, charge) = ((layout.size(), layout.align()), || recount(0, 0, layout.size()));
        // SAFETY: the layout with its note is never empty.
        unsafe { with_note(shape, |whole| BACKING.alloc_zeroed(whole), charge) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller got `block` from this allocator, for `layout`.
        unsafe {
            let (charged, whole) = read_note(block, layout);
            recount(charged, layout.size(), 0);
            BACKING.dealloc(block, whole);
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller got `block` from this allocator, for `layout`.
        unsafe {
            let (charged, whole) = read_note(block, layout);
            let resize = |resized: Layout| BACKING.realloc(block, whole, resized.size());
            with_note((size, layout.align()), resize, || recount(charged, layout.size(), size))
        }
    }
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    use super::*;
    use crate::unmetered;

    fn block(bytes: usize) -> Vec<u8> {
        black_box(vec![0; bytes])
    }

    fn peak_of(algorithm: impl FnOnce()) -> usize {
        set_charging(true);
        algorithm();
        set_charging(false);
        take_peak()
    }

    #[test]
    fn the_peak_is_the_most_held_at_once() {
        let peak = peak_of(|| {
            drop((block(100), block(23)));
            drop(block(110));
        });
        assert_eq!(peak, 123);
    }

    #[test]
    fn freeing_the_input_hides_nothing() {
        let input = block(10_000);
        let peak = peak_of(|| {
            let before = block(100);
            drop(input);
            drop((before, block(500)));
        });
        assert_eq!(peak, 600);
    }

    #[test]
    fn growing_the_input_costs_the_growth() {
        let mut input = block(10_000);
        assert_eq!(peak_of(|| input.reserve_exact(64)), 64);
    }

    #[test]
    fn unmetered_work_is_left_out_even_when_nested() {
        let peak = peak_of(|| {
            let kept = unmetered(|| (unmetered(|| block(1_000)), block(2_000)));
            drop((block(7), kept));
        });
        assert_eq!(peak, 7);
    }

    #[test]
    fn a_later_phase_starts_from_what_is_still_held() {
        let mut kept = Vec::new();
        assert_eq!(peak_of(|| kept = (block(40), block(1_000)).0), 1_040);
        assert_eq!(peak_of(|| drop(block(2))), 42);
    }
}
