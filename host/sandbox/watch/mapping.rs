//! Address space that is reserved at once and made usable bit by bit.

use std::io;

const WASM_PAGE_BYTES: usize = 64 << 10;

/// `capacity` bytes between two guards. All is inaccessible but the first [`Self::len`] bytes.
pub(super) struct Mapping {
    start: *mut u8,
    guard: usize,
    capacity: usize,
    len: usize,
}

// SAFETY: the mapping belongs to no thread.
unsafe impl Send for Mapping {}

impl Mapping {
    pub(super) fn reserve(capacity: usize, guard: usize) -> io::Result<Self> {
        let capacity = capacity.next_multiple_of(WASM_PAGE_BYTES);
        let start = system::reserve(capacity + 2 * guard)?;
        Ok(Self { start, guard, capacity, len: 0 })
    }

    /// Makes the first `len` bytes usable. They read as zero at first. Beyond its capacity, the
    /// mapping moves.
    pub(super) fn grow_to(&mut self, len: usize) -> io::Result<()> {
        if len > self.capacity {
            let mut larger = Self::reserve(len.saturating_add(len / 2), self.guard)?;
            larger.grow_to(len)?;
            // SAFETY: both ranges are usable, and they lie in different mappings.
            unsafe { self.base().copy_to_nonoverlapping(larger.base(), self.len) };
            *self = larger;
        } else if len > self.len {
            // SAFETY: the range lies inside this mapping.
            unsafe { system::open(self.base(), len) }?;
            self.len = len;
        }
        Ok(())
    }

    pub(super) fn base(&self) -> *mut u8 {
        self.start.wrapping_add(self.guard)
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn capacity(&self) -> usize {
        self.capacity
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: this is the range that `reserve` mapped, and its last owner.
        unsafe { system::release(self.start, self.capacity + 2 * self.guard) }
    }
}

#[cfg(unix)]
mod system {
    use std::{io, ptr};

    use rustix::mm::{self, MapFlags, MprotectFlags, ProtFlags};

    pub(super) fn reserve(bytes: usize) -> io::Result<*mut u8> {
        let (access, flags) = (ProtFlags::empty(), MapFlags::PRIVATE);
        // SAFETY: the system chooses the address, so nothing is replaced.
        Ok(unsafe { mm::mmap_anonymous(ptr::null_mut(), bytes, access, flags) }?.cast())
    }

    pub(super) unsafe fn open(start: *mut u8, bytes: usize) -> io::Result<()> {
        let access = MprotectFlags::READ | MprotectFlags::WRITE;
        // SAFETY: the caller owns the range.
        Ok(unsafe { mm::mprotect(start.cast(), bytes, access) }?)
    }

    pub(super) unsafe fn release(start: *mut u8, bytes: usize) {
        // SAFETY: the caller owns the range. A failure only leaks address space.
        let _ = unsafe { mm::munmap(start.cast(), bytes) };
    }
}

#[cfg(not(unix))]
mod system {
    use std::io;

    pub(super) fn reserve(_: usize) -> io::Result<*mut u8> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub(super) unsafe fn open(_: *mut u8, _: usize) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub(super) unsafe fn release(_: *mut u8, _: usize) {}
}
