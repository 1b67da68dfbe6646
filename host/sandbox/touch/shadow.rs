//! The sizes of a page and of the shadow.

use crate::model::MemorySource;

/// The unit in which touched memory is counted.
pub(super) const PAGE_BYTES: usize = MemorySource::Touched.resolution() as usize;

/// The size of the shadow in WebAssembly's 64 KiB pages: enough for 4 GiB, and an odd number by
/// which the host tells it from a guest's memories.
pub(super) const SHADOW_PAGES: u64 = 19;

/// The size of the shadow, which each core instance of a watched guest counts as one more memory.
pub(in crate::sandbox) const SHADOW_BYTES: u64 = SHADOW_PAGES << 16;
