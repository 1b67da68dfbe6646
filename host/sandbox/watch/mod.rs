//! Watches a run in an instrumented copy of its guest: which pages it writes to, how often it passes
//! each function and loop, and how deep its calls go. The figures are the same on every machine.

mod body;
mod instrument;
mod mapping;
mod memories;
mod pages;
mod shadow;
mod sites;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use wasmtime::Config;

pub(super) use instrument::{instrument, instrumenter_digest};
use memories::{Creator, GC_GUARD_BYTES, Memories};
use pages::PageWatch;
pub(super) use pages::Touched;
pub(super) use shadow::SHADOWS_BYTES;
use shadow::{BANK_AT, BANKS_AT, FIRST_PHASE, NO_PHASE, UNCHARGED};
pub(super) use sites::places;

use super::meter::Meter;
use crate::model::{Site, Tally};

/// What a copy of a guest has been given.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Instruments {
    /// Counters of steps and of the depth of calls.
    Counters,
    /// Those, and a mark at each store, which makes the copy slower to compile and to run.
    CountersAndMarks,
}

impl Instruments {
    fn marks_pages(self) -> bool {
        self == Self::CountersAndMarks
    }
}

/// Makes `config` fit for watched guests, whose memories the host must be able to read.
pub(super) fn configure(config: &mut Config) {
    config.with_host_memory(Arc::new(Creator)).memory_init_cow(false);
    config.gc_heap_guard_size(GC_GUARD_BYTES as u64);
}

/// The host's side of the instruments of one instance.
pub(super) struct Watch {
    memories: Memories,
    /// Set if the pages that are written are wanted.
    pages: Option<PageWatch>,
    /// Whether loading and pauses are left out.
    heeds_meter: bool,
    has_loaded: bool,
}

impl Watch {
    pub(super) fn new(finds_pages: bool, heeds_meter: bool) -> Self {
        let memories = Memories::default();
        let pages = finds_pages.then(|| PageWatch::new(memories.clone()));
        Self { memories, pages, heeds_meter, has_loaded: false }
    }

    /// The memories to make the instance in.
    pub(super) fn memories(&self) -> Memories {
        self.memories.clone()
    }

    /// To be called once the instance is made.
    pub(super) fn begin(&mut self) {
        self.pages.iter_mut().for_each(PageWatch::begin);
    }

    /// To be called when the loading ends, or at once if there is none.
    pub(super) fn start_charging(&mut self, follows_load: bool) {
        if let Some(pages) = self.pages.as_mut().filter(|_| follows_load && self.heeds_meter) {
            pages.forget();
            pages.begin();
        }
        self.has_loaded = true;
        self.follow(&Meter::default());
    }

    /// Books the pages that were written since the last mark, as `meter` now stands.
    pub(super) fn mark(&mut self, meter: &Meter) {
        if let Some(pages) = &mut self.pages {
            pages.mark(!self.heeds_meter || !meter.is_paused(), meter.open_phase());
        }
    }

    /// Takes the guest's word that its heap lies from `start` on, and holds so many live `bytes`.
    pub(super) fn note_heap(&mut self, start: u64, bytes: u64) {
        if let Some(pages) = self.pages.as_mut().filter(|_| self.heeds_meter) {
            pages.note_heap(start, bytes);
        }
    }

    /// Has the steps that follow counted as `meter` now stands.
    pub(super) fn follow(&self, meter: &Meter) {
        let bank = match meter.open_phase() {
            _ if meter.is_paused() || !self.has_loaded => UNCHARGED,
            None => NO_PHASE,
            Some(phase) => FIRST_PHASE + phase,
        };
        self.memories.each_shadow(|_, shadow| {
            let offset = shadow::bank(bank, shadow.len()).start as u32;
            shadow[BANK_AT as usize..][..4].copy_from_slice(&offset.to_le_bytes());
        });
    }

    /// What was counted in the whole run, and in each of its so many `phases`.
    pub(super) fn tallies(&self, phases: usize) -> (Tally, Vec<Tally>) {
        let first = if self.heeds_meter { NO_PHASE } else { UNCHARGED };
        let each = (FIRST_PHASE..FIRST_PHASE + phases).map(|bank| self.tally(bank..bank + 1));
        (self.tally(first..FIRST_PHASE + phases), each.collect())
    }

    fn tally(&self, banks: Range<usize>) -> Tally {
        let (mut steps, mut depth) = (BTreeMap::<Site, u64>::new(), 0);
        self.memories.each_shadow(|module, shadow| {
            let mut deepest = 0;
            for bank in banks.clone() {
                let bytes = &shadow[BANKS_AT as usize..][shadow::bank(bank, shadow.len())];
                let mut words = bytes.as_chunks().0.iter().map(|word| u64::from_le_bytes(*word));
                deepest = deepest.max(words.next().unwrap_or(0));
                for (number, count) in (0..).zip(words).filter(|&(_, count)| count > 0) {
                    *steps.entry(Site { module, number }).or_default() += count;
                }
            }
            depth += deepest;
        });
        Tally { steps: steps.into_iter().collect(), depth }
    }

    /// The pages that were charged, if they were wanted.
    pub(super) fn touched(self) -> Option<Touched> {
        self.pages.map(PageWatch::finish)
    }
}
