//! Address space that is reserved at once and made usable bit by bit.

use std::io;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// `capacity` bytes between two guards. All is inaccessible but the first [`Self::len`] bytes.
pub(super) struct Mapping {
    start: *mut u8,
    guard: usize,
    capacity: usize,
    len: AtomicUsize,
}

// SAFETY: the mapping belongs to no thread, and this type never reads or writes its bytes.
unsafe impl Send for Mapping {}
// SAFETY: as for `Send`.
unsafe impl Sync for Mapping {}

impl Mapping {
    pub(super) fn reserve(capacity: usize, guard: usize) -> io::Result<Self> {
        let start = system::reserve(capacity + 2 * guard)?;
        Ok(Self { start, guard, capacity, len: AtomicUsize::new(0) })
    }

    /// Makes the first `len` bytes usable. They read as zero at first.
    pub(super) fn grow_to(&self, len: usize) -> io::Result<()> {
        if len > self.capacity {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        if len > self.len() {
            // SAFETY: the range lies inside this mapping.
            unsafe { system::open(self.base(), len) }?;
            self.len.store(len, Relaxed);
        }
        Ok(())
    }

    pub(super) fn base(&self) -> *mut u8 {
        self.start.wrapping_add(self.guard)
    }

    pub(super) fn len(&self) -> usize {
        self.len.load(Relaxed)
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
