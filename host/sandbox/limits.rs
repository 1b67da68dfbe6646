//! What a guest may use.

use std::time::Duration;

use bytesize::ByteSize;
use wasmtime::{ResourceLimiter, Result};

use super::machine::blames_host;
use super::watch::SHADOWS_BYTES;
use crate::model::{Fault, FaultKind, Limits};

pub(super) const STACK_BYTES: usize = 4 << 20;
pub(super) const CORE_INSTANCES: u32 = 256;
pub(super) const MEMORIES: u32 = 4;
pub(super) const TABLES: u32 = 16;
pub(super) const TABLE_ELEMENTS: usize = 1 << 20;
pub(super) const HANDLES: usize = 10_000;
pub(super) const PHASES: usize = 64;
pub(super) const PHASE_NAME_BYTES: usize = 64;
pub(super) const SLEEPS: u32 = 100_000;
pub(super) const METER_CALLS: u64 = 10_000_000;

/// How many times a run's fuel and time it may take when it is made again to be measured.
const MEASURING_OVERHEAD: u32 = 16;

impl Limits {
    /// The limits for generators and helpers, which a tight budget for the plugin must not starve.
    pub(super) fn for_tools(self) -> Self {
        self.at_least(Self { output_bytes: 1 << 30, ..Self::default() })
    }

    /// The limits for `describe`, which must work under any budget for a run to be reported at all,
    /// and which has no reason to take long.
    pub(super) fn for_describing(self) -> Self {
        let (memory_bytes, timeout) = (self.memory_bytes.max(256 << 20), Duration::from_secs(10));
        Self { fuel: 2_000_000_000, memory_bytes, output_bytes: 4 << 20, timeout }
    }

    /// The limits for making a run again that kept within these, with the overhead of measuring it.
    pub(super) fn for_measuring(self) -> Self {
        Self {
            fuel: self.fuel.saturating_mul(MEASURING_OVERHEAD.into()),
            memory_bytes: self.memory_bytes.saturating_mul(4).saturating_add(SHADOWS_BYTES),
            timeout: self.timeout.saturating_mul(MEASURING_OVERHEAD),
            ..self
        }
    }

    fn at_least(self, floor: Self) -> Self {
        Self {
            fuel: self.fuel.max(floor.fuel),
            memory_bytes: self.memory_bytes.max(floor.memory_bytes),
            output_bytes: self.output_bytes.max(floor.output_bytes),
            timeout: self.timeout.max(floor.timeout),
        }
    }
}

/// Holds the total over an instance's memories and GC heap, and over its tables, within the limits.
///
/// Passing a limit traps rather than failing the request, so that the cause is named.
pub(super) struct Allocations {
    limit_bytes: u64,
    memory_bytes: u64,
    table_elements: usize,
    memories: u32,
    /// Why the machine refused a growth that was within the limits, if it has.
    pub failure: Option<String>,
}

impl Allocations {
    pub(super) fn new(limits: &Limits) -> Self {
        let limit_bytes = limits.memory_bytes;
        Self { limit_bytes, memory_bytes: 0, table_elements: 0, memories: MEMORIES, failure: None }
    }

    /// Leaves room for a shadow memory in each core instance.
    pub(super) fn allow_shadows(&mut self) {
        self.memories += CORE_INSTANCES;
    }

    /// The size of all linear memories and the GC heap together.
    pub(super) fn memory_bytes(&self) -> u64 {
        self.memory_bytes
    }
}

impl ResourceLimiter for Allocations {
    fn memory_growing(
        &mut self,
        current: usize,
        desired: usize,
        most: Option<usize>,
    ) -> Result<bool> {
        let total = self.memory_bytes.saturating_add(desired.saturating_sub(current) as u64);
        if total > self.limit_bytes {
            let (total, limit) = (ByteSize(total), ByteSize(self.limit_bytes));
            let message =
                format!("asked for {total} of memory; the limit is {limit} (--max-memory)");
            return Err(Fault::new(FaultKind::Memory, message).into());
        }
        let allowed = most.is_none_or(|most| desired <= most);
        if allowed {
            self.memory_bytes = total;
        }
        Ok(allowed)
    }

    fn memory_grow_failed(&mut self, error: wasmtime::Error) -> Result<()> {
        if !blames_host(&error) {
            return Ok(());
        }
        self.failure = Some(format!("{error:#}"));
        Err(error)
    }

    fn table_growing(&mut self, current: usize, desired: usize, _: Option<usize>) -> Result<bool> {
        self.table_elements = self.table_elements.saturating_add(desired.saturating_sub(current));
        if self.table_elements > TABLE_ELEMENTS {
            let message = format!("asked for more than {TABLE_ELEMENTS} table elements");
            return Err(Fault::new(FaultKind::Table, message).into());
        }
        Ok(true)
    }

    fn instances(&self) -> usize {
        CORE_INSTANCES as usize
    }

    fn tables(&self) -> usize {
        TABLES as usize
    }

    fn memories(&self) -> usize {
        self.memories as usize
    }
}
