//! The wasmtime configuration: metered, deterministic and quick to instantiate.

use std::num::NonZeroUsize;

use wasmtime::{
    Config, Enabled, Engine, InstanceAllocationStrategy, PoolingAllocationConfig, Result,
    WasmBacktraceDetails,
};

use super::limits::{CORE_INSTANCES, MEMORIES, STACK_BYTES, TABLE_ELEMENTS, TABLES};

/// Instances that one job may hold at once: a run, and the helpers that it keeps warm.
const INSTANCES_PER_JOB: u32 = 8;

/// Clearing this much of a memory in place is cheaper than faulting it back in on the next run.
const RESIDENT_BYTES: usize = 32 << 20;

/// The innermost frames of a stack that a fault or a profile sees.
pub(super) const BACKTRACE_FRAMES: usize = 64;

fn config() -> Config {
    let mut config = Config::new();
    config
        .consume_fuel(true)
        .cranelift_nan_canonicalization(true)
        .relaxed_simd_deterministic(true)
        .wasm_memory64(false)
        .max_wasm_stack(STACK_BYTES)
        .async_stack_size(2 * STACK_BYTES)
        .wasm_backtrace_max_frames(NonZeroUsize::new(BACKTRACE_FRAMES))
        .wasm_backtrace_details(WasmBacktraceDetails::Disable);
    config
}

/// The engine for runs that watch memory. Instrumented code has larger stack frames.
pub(super) fn start_watching() -> Result<Engine> {
    let mut config = config();
    config.max_wasm_stack(4 * STACK_BYTES).async_stack_size(5 * STACK_BYTES);
    super::touch::configure(&mut config);
    Engine::new(&config)
}

pub(super) fn start(jobs: usize) -> Result<Engine> {
    let config = config();
    Engine::new(config.clone().allocation_strategy(pool(jobs))).or_else(|cause| {
        tracing::info!("instances will not be pooled, so runs start more slowly: {cause:#}");
        Engine::new(&config)
    })
}

fn pool(jobs: usize) -> InstanceAllocationStrategy {
    let instances = u32::try_from(jobs).unwrap_or(u32::MAX).clamp(1, 1024) * INSTANCES_PER_JOB;
    let mut pool = PoolingAllocationConfig::new();
    pool.total_component_instances(instances)
        .total_stacks(instances)
        .total_core_instances(instances * CORE_INSTANCES)
        .total_memories(instances * MEMORIES)
        .total_tables(instances * TABLES)
        .max_core_instances_per_component(CORE_INSTANCES)
        .max_memories_per_component(MEMORIES)
        .max_memories_per_module(MEMORIES)
        .max_tables_per_component(TABLES)
        .max_tables_per_module(TABLES)
        .table_elements(TABLE_ELEMENTS)
        .max_core_instance_size(16 << 20)
        .max_component_instance_size(64 << 20)
        .linear_memory_keep_resident(RESIDENT_BYTES)
        .table_keep_resident(1 << 20)
        .pagemap_scan(Enabled::Auto);
    InstanceAllocationStrategy::Pooling(pool)
}
