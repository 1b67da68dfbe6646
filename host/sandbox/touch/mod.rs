//! Finds the memory that a run touches: the 4 KiB pages that it writes to.
//!
//! The run is made again in a copy of the guest in which every store also sets a byte of a *shadow*
//! memory, one byte for each page. That shows a write even if it changes nothing or is undone, and
//! gives the same figure on every machine. The host's own writes, such as standard input that is
//! read into a buffer, pass no store; they are found by comparing the pages before and after.
//! Objects of GC types lie in a heap of their own, whose growth is added.

mod instrument;
mod mapping;
mod memories;
mod shadow;

use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::quality::FixedState;
use rustc_hash::FxHashSet;
use wasmtime::Config;

pub(super) use instrument::{instrument, instrumenter_digest};
use memories::{Creator, GC_GUARD_BYTES, Memories};
use shadow::PAGE_BYTES;
pub(super) use shadow::SHADOW_BYTES;

/// Makes `config` fit for watched guests, whose memories the host must be able to read.
pub(super) fn configure(config: &mut Config) {
    config.with_host_memory(Arc::new(Creator)).memory_init_cow(false);
    config.gc_heap_guard_size(GC_GUARD_BYTES as u64);
}

type Pages = FxHashSet<usize>;

/// Sorts the pages that one instance writes by who is charged for them.
#[derive(Default)]
pub(super) struct Watch {
    memories: Memories,
    /// A hash of each page of each memory, when the watch began.
    before: Vec<Vec<u64>>,
    stored: Pages,
    /// The size of the GC heap at the last mark.
    gc_heap_bytes: u64,
    charged: Charge,
    phases: Vec<Charge>,
}

#[derive(Default)]
struct Charge {
    pages: Pages,
    gc_heap_bytes: u64,
}

impl Charge {
    fn add(&mut self, pages: &[usize], gc_heap_bytes: u64) {
        self.pages.extend(pages);
        self.gc_heap_bytes += gc_heap_bytes;
    }

    fn bytes(&self) -> u64 {
        (self.pages.len() * PAGE_BYTES) as u64 + self.gc_heap_bytes
    }
}

/// The bytes of the pages that a run wrote.
pub(super) struct Touched {
    pub total: u64,
    /// By the phase's place in the meter. A phase that wrote nothing may be missing from the end.
    pub phases: Vec<u64>,
}

impl Watch {
    /// The memories to make the instance in.
    pub(super) fn memories(&self) -> Memories {
        self.memories.clone()
    }

    /// Takes the memory as it is now as the start, from which the host's writes are found.
    pub(super) fn begin(&mut self) {
        self.before = self.hashes();
    }

    /// Forgets the stores so far.
    pub(super) fn forget(&mut self) {
        self.memories.take_stored();
        self.gc_heap_bytes = self.memories.gc_heap_bytes();
    }

    /// Books the stores since the last mark, if `charged`, to the run and to `phase`.
    pub(super) fn mark(&mut self, charged: bool, phase: Option<usize>) {
        let pages = self.memories.take_stored();
        self.stored.extend(&pages);
        let grown = self.memories.gc_heap_bytes() - self.gc_heap_bytes;
        self.gc_heap_bytes += grown;
        if charged {
            self.charged.add(&pages, grown);
            if let Some(phase) = phase {
                self.phases.resize_with(self.phases.len().max(phase + 1), Charge::default);
                self.phases[phase].add(&pages, grown);
            }
        }
    }

    /// The charges up to the last mark, and in the total the pages that only the host wrote.
    pub(super) fn finish(mut self) -> Touched {
        let blank = hash(&[0; PAGE_BYTES]);
        for (before, after) in self.before.iter().zip(self.hashes()) {
            let changed = |page: &usize| before.get(*page).unwrap_or(&blank) != &after[*page];
            let pages = (0..after.len()).filter(changed);
            self.charged.pages.extend(pages.filter(|page| !self.stored.contains(page)));
        }
        Touched {
            total: self.charged.bytes(),
            phases: self.phases.iter().map(Charge::bytes).collect(),
        }
    }

    fn hashes(&self) -> Vec<Vec<u64>> {
        self.memories.map(|memory| memory.chunks(PAGE_BYTES).map(hash).collect())
    }
}

fn hash(page: &[u8]) -> u64 {
    FixedState::default().hash_one(page)
}
