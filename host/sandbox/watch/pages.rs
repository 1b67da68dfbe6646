//! Finds the memory that a run touches: the 4 KiB pages that it writes to.
//!
//! Every store of the instrumented guest also sets the shadow's byte for its page. That shows a write
//! even if it changes nothing or is undone. The host's own writes, such as standard input that is
//! read into a buffer, pass no store; they are found by comparing the pages before and after.
//! Objects of GC types lie in a heap of their own, whose growth is added.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use rustc_hash::FxHashSet;

use super::memories::Memories;
use super::shadow::PAGE_BYTES;

type Pages = FxHashSet<usize>;

/// Sorts the pages that one instance writes by who is charged for them.
#[derive(Default)]
pub(super) struct PageWatch {
    memories: Memories,
    /// A hash of each page of each memory, when the watch began.
    before: Vec<Vec<u64>>,
    stored: Pages,
    /// The size of the GC heap at the last mark.
    gc_heap_bytes: u64,
    /// The first page of a heap that the guest counts itself, and the most that was live in it.
    counted_heap: Option<(usize, u64)>,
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
#[derive(Default)]
pub(in crate::sandbox) struct Touched {
    pub total: u64,
    /// By the phase's place in the meter. A phase that wrote nothing may be missing from the end.
    pub phases: Vec<u64>,
}

impl PageWatch {
    pub(super) fn new(memories: Memories) -> Self {
        Self { memories, ..Self::default() }
    }

    /// Takes the memory as it is now as the start, from which the host's writes are found.
    pub(super) fn begin(&mut self) {
        self.before = self.hashes();
    }

    /// From the address `start` on, the most live `bytes` are to be charged in place of the pages.
    pub(super) fn note_heap(&mut self, start: u64, bytes: u64) {
        let most = self.counted_heap.map_or(0, |(_, most)| most).max(bytes.min(u32::MAX.into()));
        self.counted_heap = Some((start as usize / PAGE_BYTES, most));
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
        let (heap_page, live) = self.counted_heap.unwrap_or((usize::MAX, 0));
        self.charged.pages.retain(|&page| page < heap_page);
        Touched {
            total: self.charged.bytes() + live,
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
