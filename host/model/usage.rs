//! What one run cost.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// How a memory figure was obtained.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum MemorySource {
    /// The guest's allocator counted its heap bytes.
    Heap,
    /// The host found the pages that the run wrote to, by making it again.
    Touched,
    /// The host saw how far linear memory grew. A run has this figure until a finer one is wanted.
    Pages,
}

impl MemorySource {
    /// The step, in bytes, in which such figures move.
    pub const fn resolution(self) -> u64 {
        match self {
            Self::Heap => 1,
            Self::Touched => 4 << 10,
            Self::Pages => 64 << 10,
        }
    }
}

/// What a run, or one phase of it, was charged.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Cost {
    /// Fuel spent.
    pub fuel: u64,
    /// The most memory held at once.
    pub memory_bytes: u64,
}

/// Everything that was metered in one run.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Usage {
    /// The charge for the whole run.
    #[serde(flatten)]
    pub total: Cost,
    /// The charge for each phase that the guest named, in order of first entry.
    pub phases: IndexMap<String, Cost>,
    /// How memory was measured.
    pub memory_source: MemorySource,
    /// Fuel for starting the instance and for `load`, which is not charged.
    pub load_fuel: u64,
    /// Fuel spent in `run` with the meter paused, which is not charged.
    pub paused_fuel: u64,
    /// The size of linear memory after `load`, the input included, which is not charged.
    pub load_memory_bytes: u64,
    /// The size of linear memory at the end.
    #[serde(skip)]
    pub(crate) end_memory_bytes: u64,
}

impl Usage {
    /// The usage of a run that nothing metered.
    pub(crate) fn none() -> Self {
        Self {
            total: Cost::default(),
            phases: IndexMap::new(),
            memory_source: MemorySource::Pages,
            load_fuel: 0,
            paused_fuel: 0,
            load_memory_bytes: 0,
            end_memory_bytes: 0,
        }
    }

    /// Sets aside all that the guest told the meter, and charges what the host saw from the start.
    pub(crate) fn charge_all(&mut self) {
        self.total.fuel +=
            std::mem::take(&mut self.load_fuel) + std::mem::take(&mut self.paused_fuel);
        self.phases.clear();
        self.load_memory_bytes = 0;
        self.set_memory(MemorySource::Pages, self.end_memory_bytes, []);
    }

    /// Replaces the memory figures. `phases` are in the order of [`Self::phases`].
    pub(crate) fn set_memory(
        &mut self,
        source: MemorySource,
        total: u64,
        phases: impl IntoIterator<Item = u64>,
    ) {
        (self.memory_source, self.total.memory_bytes) = (source, total);
        let mut phases = phases.into_iter();
        self.phases.values_mut().for_each(|cost| cost.memory_bytes = phases.next().unwrap_or(0));
    }
}
