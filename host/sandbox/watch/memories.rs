//! The linear memories of a watched instance. A component exports none, so the host makes them.

use std::cell::RefCell;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{io, slice};

use wasmtime::{LinearMemory, MemoryCreator, MemoryType};

use super::mapping::Mapping;
use super::shadow::{self, BANK_AT, PAGE_BYTES};

/// Wasmtime does not tell a [`MemoryCreator`] what a memory is for, so the GC heap has a guard of a
/// size that no other has.
pub(super) const GC_GUARD_BYTES: usize = 3 << 16;

thread_local! {
    /// Wasmtime does not tell a [`MemoryCreator`] which store it works for.
    static ADOPTER: RefCell<Option<Memories>> = const { RefCell::new(None) };
}

/// One instance's memories. Clones share them.
///
/// They are read only by the thread that drives the instance, and so never while it runs.
#[derive(Clone, Default)]
pub(in crate::sandbox) struct Memories(Arc<Mutex<Mappings>>);

#[derive(Default)]
struct Mappings {
    /// One for each core instance, with the number of its module. Several may mark pages of one
    /// memory, which they share.
    shadows: Vec<(u32, Memory)>,
    guest: Vec<Memory>,
    /// Where wasmtime keeps the objects of a guest that has GC types or exceptions.
    gc_heap: Option<Memory>,
    /// Why a memory could not be made. Wasmtime passes that on as mere text.
    failure: Option<String>,
}

impl Memories {
    /// Takes in the memories that `instantiate` makes on this thread.
    pub(in crate::sandbox) fn adopt<T>(&self, instantiate: impl FnOnce() -> T) -> T {
        ADOPTER.set(Some(self.clone()));
        let made = instantiate();
        ADOPTER.set(None);
        made
    }

    /// Why a memory could not be made, if one could not.
    pub(in crate::sandbox) fn failure(&self) -> Option<String> {
        self.lock().failure.clone()
    }

    /// The pages stored to since the last call. One may come more than once.
    pub(super) fn take_stored(&self) -> Vec<usize> {
        let bytes = self.lock().guest.iter().map(Memory::byte_size).max().unwrap_or(0);
        let mut stored = Vec::new();
        self.each_shadow(|_, shadow| {
            let flags = &mut shadow[..(bytes / PAGE_BYTES).min(BANK_AT as usize)];
            let known = stored.len();
            stored.extend(memchr::memchr_iter(1, flags));
            stored[known..].iter().for_each(|&page| flags[page] = 0);
        });
        stored
    }

    /// Calls `visit` with the number of each shadow's module, and its bytes.
    pub(super) fn each_shadow(&self, mut visit: impl FnMut(u32, &mut [u8])) {
        for (module, shadow) in &self.lock().shadows {
            // SAFETY: these bytes are usable, and the instance, their only other user, is not running.
            let bytes = unsafe { slice::from_raw_parts_mut(shadow.as_ptr(), shadow.byte_size()) };
            // One that the machine refused to make is empty.
            if !bytes.is_empty() {
                visit(*module, bytes);
            }
        }
    }

    /// The size of the GC heap, which never falls.
    pub(super) fn gc_heap_bytes(&self) -> u64 {
        self.lock().gc_heap.as_ref().map_or(0, |heap| heap.byte_size() as u64)
    }

    /// Applies `read` to each of the guest's own memories.
    pub(super) fn map<T>(&self, read: impl Fn(&[u8]) -> T) -> Vec<T> {
        let read = |memory: &Memory| {
            // SAFETY: as in `each_shadow`.
            read(unsafe { slice::from_raw_parts(memory.as_ptr(), memory.byte_size()) })
        };
        self.lock().guest.iter().map(read).collect()
    }

    fn make(&self, shadow_of: Option<u32>, capacity: usize, guard: usize) -> io::Result<Memory> {
        let mut mappings = self.lock();
        let mapping = Memory(Arc::new(Mutex::new(Mapping::reserve(capacity, guard)?)));
        if guard == GC_GUARD_BYTES {
            mappings.gc_heap = Some(mapping.clone());
        } else if let Some(module) = shadow_of {
            mappings.shadows.push((module, mapping.clone()));
        } else {
            mappings.guest.push(mapping.clone());
        }
        Ok(mapping)
    }

    fn lock(&self) -> MutexGuard<'_, Mappings> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct Creator;

// SAFETY: each memory has the reservation and the guard that wasmtime asks for, starts as zeros
// and moves only to grow beyond that reservation. No two share any bytes.
unsafe impl MemoryCreator for Creator {
    fn new_memory(
        &self,
        shape: MemoryType,
        minimum: usize,
        _maximum: Option<usize>,
        reserved: Option<usize>,
        guard: usize,
    ) -> Result<Box<dyn LinearMemory>, String> {
        let adopter = ADOPTER.with_borrow(Clone::clone).ok_or("no watch is open")?;
        let shadow_of = shadow::module_of(shape.maximum());
        let made = adopter.make(shadow_of, reserved.unwrap_or(0).max(minimum), guard);
        let grown =
            made.and_then(|memory| memory.mapping().grow_to(minimum).map(|()| memory.clone()));
        let failed = |cause: io::Error| adopter.lock().failure.insert(cause.to_string()).clone();
        Ok(Box::new(grown.map_err(failed)?))
    }
}

/// One memory. Wasmtime has one clone, and the watch another.
#[derive(Clone)]
struct Memory(Arc<Mutex<Mapping>>);

impl Memory {
    fn mapping(&self) -> MutexGuard<'_, Mapping> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

// SAFETY: see `Creator`.
unsafe impl LinearMemory for Memory {
    fn byte_size(&self) -> usize {
        self.mapping().len()
    }

    fn byte_capacity(&self) -> usize {
        self.mapping().capacity()
    }

    fn grow_to(&mut self, bytes: usize) -> wasmtime::Result<()> {
        Ok(self.mapping().grow_to(bytes)?)
    }

    fn as_ptr(&self) -> *mut u8 {
        self.mapping().base()
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn each_shadow_has_bytes_of_its_own_and_all_are_read() {
        let memories = Memories::default();
        let make = |(pages, most): (u64, u64)| {
            let (shape, bytes) = (MemoryType::new(pages as u32, Some(most as u32)), pages << 16);
            memories.adopt(|| Creator.new_memory(shape, bytes as usize, None, None, 0)).unwrap()
        };
        let shadow = shadow::pages(0, 1).unwrap();
        let (_guest, first, second) = (make((1, 1)), make(shadow), make(shadow));
        // SAFETY: both shadows are far longer than this, and nothing else uses them.
        unsafe {
            first.as_ptr().add(3).write(1);
            assert_eq!(second.as_ptr().add(3).read(), 0);
            second.as_ptr().add(5).write(1);
        }
        assert_eq!(memories.take_stored(), [3, 5]);
        assert!(memories.take_stored().is_empty());
    }
}
