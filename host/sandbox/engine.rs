//! The wasmtime configuration: metered, deterministic and quick to instantiate.

use std::env;
use std::num::NonZeroUsize;

use wasmtime::{
    Collector, Config, Enabled, Engine, InstanceAllocationStrategy, OptLevel,
    PoolingAllocationConfig, Result, WasmBacktraceDetails,
};

use super::image::SPARSE_IMAGE_BYTES;
use super::limits::{CORE_INSTANCES, MEMORIES, STACK_BYTES, TABLE_ELEMENTS, TABLES};
use super::machine::limits_address_space;

/// Instances that one job may hold at once: a run, and the helpers that it keeps warm.
const INSTANCES_PER_JOB: u32 = 8;

/// Clearing this much of a memory in place is cheaper than faulting it back in on the next run.
const RESIDENT_BYTES: usize = 32 << 20;

/// A small reservation has this guard, and this much room to grow before it must move.
const SMALL_GUARD_BYTES: u64 = 64 << 10;
const SMALL_ROOM_BYTES: u64 = 64 << 20;

/// The innermost frames of a stack that a fault or a profile sees.
pub(super) const BACKTRACE_FRAMES: usize = 64;

/// With this variable set, the cache holds code that suits every processor of this architecture.
const PORTABLE_CODE: &str = "AXPROF_PORTABLE_CODE";

fn config(reservation: Reservation, dialect: Dialect) -> Config {
    let mut config = Config::new();
    config
        .consume_fuel(true)
        .cranelift_nan_canonicalization(dialect == Dialect::Plain)
        .relaxed_simd_deterministic(true)
        .wasm_memory64(false)
        .collector(Collector::Copying)
        .memory_guaranteed_dense_image_size(SPARSE_IMAGE_BYTES)
        .max_wasm_stack(STACK_BYTES)
        .async_stack_size(2 * STACK_BYTES)
        .wasm_backtrace_max_frames(NonZeroUsize::new(BACKTRACE_FRAMES))
        .wasm_backtrace_details(WasmBacktraceDetails::Disable);
    if dialect == Dialect::Tuned {
        config.operator_cost(super::tune::costs());
    }
    if env::var_os(PORTABLE_CODE).is_some_and(|it| !it.is_empty()) && cfg!(target_os = "linux") {
        // Naming a target turns off the use of this processor's own features. If the name is not
        // known, the code is only less portable.
        let _ = config.target(&format!("{}-unknown-linux-gnu", env::consts::ARCH));
    }
    if reservation == Reservation::Small {
        config.memory_reservation(0).memory_guard_size(SMALL_GUARD_BYTES);
        config.memory_reservation_for_growth(SMALL_ROOM_BYTES);
    }
    config
}

/// How much address space a linear memory takes. Fuel and results are the same either way.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Reservation {
    /// All 4 GiB that it can address, so that its accesses need no check.
    Whole,
    /// Little more than it uses. Each access is checked, and it moves as it grows.
    Small,
}

/// The form of the guests that an engine takes. Fuel and results are the same either way.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// As their compilers made them.
    Plain,
    /// As [`super::tune`] rewrites them. Any other would get the wrong fuel.
    Tuned,
}

/// How much work goes into compiling. Fuel and results are the same either way.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    Full,
    /// Without optimization, for much code that will make few runs.
    Quick,
}

/// The engine for ordinary runs, with whole reservations if the machine has room for them.
pub(super) fn start(jobs: usize, dialect: Dialect) -> Result<(Engine, Reservation)> {
    if !limits_address_space() {
        match Engine::new(config(Reservation::Whole, dialect).allocation_strategy(pool(jobs))) {
            Ok(engine) => return Ok((engine, Reservation::Whole)),
            Err(cause) => tracing::info!("cannot reserve a pool of instances: {cause:#}"),
        }
    }
    tracing::info!("address space is short, so runs will be slower");
    Ok((Engine::new(&config(Reservation::Small, dialect))?, Reservation::Small))
}

/// The engine for runs that watch memory. Instrumented code has larger stack frames.
pub(super) fn start_watching(reservation: Reservation, effort: Effort) -> Result<Engine> {
    let mut config = config(reservation, Dialect::Plain);
    if effort == Effort::Quick {
        config.cranelift_opt_level(OptLevel::None);
    }
    config.max_wasm_stack(4 * STACK_BYTES).async_stack_size(5 * STACK_BYTES);
    if reservation == Reservation::Small {
        config.gc_heap_reservation(0);
    }
    super::watch::configure(&mut config);
    Engine::new(&config)
}

fn pool(jobs: usize) -> InstanceAllocationStrategy {
    let instances = u32::try_from(jobs).unwrap_or(u32::MAX).clamp(1, 1024) * INSTANCES_PER_JOB;
    let mut pool = PoolingAllocationConfig::new();
    pool.total_component_instances(instances)
        .total_stacks(instances)
        .total_core_instances(instances * CORE_INSTANCES)
        .total_memories(instances * (MEMORIES + 1))
        .total_gc_heaps(instances)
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
