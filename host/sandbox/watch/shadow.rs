//! The layout of the *shadow*: a memory that each core module gets for its instruments.
//!
//! It starts with one byte for each page of the guest's memory, which a store sets. A header
//! follows, and then the *banks*. A bank holds the deepest call and a counter for each site. The host
//! tells in the header which bank is to count, and so separates pauses and phases at no cost.

use std::ops::Range;

use crate::model::MemorySource;
use crate::sandbox::limits::PHASES;

/// The unit in which touched memory is counted.
pub(super) const PAGE_BYTES: usize = MemorySource::Touched.resolution() as usize;

const WASM_PAGE_BYTES: u64 = 64 << 10;

/// The offset of the bank that counts, from the first bank.
pub(super) const BANK_AT: u64 = (4 << 30) / PAGE_BYTES as u64;
/// The number of calls that are open, as the last caller left it.
pub(super) const DEPTH_AT: u64 = BANK_AT + 4;
pub(super) const BANKS_AT: u64 = BANK_AT + WASM_PAGE_BYTES;

/// The bank for what is not charged, which counts at first, and the one for work outside any phase.
pub(super) const UNCHARGED: usize = 0;
pub(super) const NO_PHASE: usize = 1;
pub(super) const FIRST_PHASE: usize = 2;
const BANKS: u64 = (FIRST_PHASE + PHASES).next_power_of_two() as u64;

/// Sites beyond this many in one module share the last counter.
pub(super) const MOST_SITES: u32 = 1 << 17;

/// What the shadows of one run may take together. Little of it is ever written.
pub(in crate::sandbox) const SHADOWS_BYTES: u64 = 512 << 20;

/// Wasmtime does not say what a memory is for, so a shadow has a maximum size, in pages, that tells
/// the number of its module.
const MAXIMA: Range<u64> = 53_101..54_101;

/// The minimum and the maximum size of the shadow of a module that has so many `sites`.
pub(super) fn pages(module: u32, sites: u32) -> Option<(u64, u64)> {
    let bank_bytes = 8 * (1 + u64::from(sites.min(MOST_SITES)));
    let minimum = (BANKS_AT + BANKS * bank_bytes).div_ceil(WASM_PAGE_BYTES);
    Some((minimum, MAXIMA.clone().nth(module as usize)?))
}

/// The number of the module, if a memory with this `maximum` is a shadow.
pub(super) fn module_of(maximum: Option<u64>) -> Option<u32> {
    maximum.filter(|pages| MAXIMA.contains(pages)).map(|pages| (pages - MAXIMA.start) as u32)
}

/// The bytes of a `bank`, counted from the first bank, in a shadow of this size.
pub(super) fn bank(bank: usize, shadow_bytes: usize) -> Range<usize> {
    let bytes = (shadow_bytes - BANKS_AT as usize) / BANKS as usize;
    bank * bytes..(bank + 1) * bytes
}
