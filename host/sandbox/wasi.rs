//! The WASI that a guest sees: seeded, with no network, no inherited environment and only granted folders.

use std::path::PathBuf;

use bytes::Bytes;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use wasmtime::Result;
use wasmtime::component::ResourceTable;
use wasmtime_wasi::p1::WasiP1Ctx;
use wasmtime_wasi::p2::pipe::MemoryInputPipe;
use wasmtime_wasi::{FsPerms, WasiCtx, WasiCtxBuilder, WasiView};

use super::clock::Clock;
use super::limits::HANDLES;
use super::log::Log;

/// The most random bytes in one request. They cost no fuel, so one request must be brief.
const RANDOM_BYTES: u64 = 16 << 20;

/// What a guest is started with. The default is nothing, with standard output in the log.
#[derive(Default)]
pub(super) struct Process {
    pub arguments: Vec<String>,
    pub environment: Vec<(&'static str, String)>,
    pub stdin: Bytes,
    pub stdout: Option<Log>,
}

pub(super) struct Wasi {
    pub context: WasiCtx,
    pub table: ResourceTable,
    pub clock: Clock,
}

/// A [`Wasi`] that can still be given more.
pub(super) struct WasiBuilder {
    context: WasiCtxBuilder,
    clock: Clock,
    handles: usize,
}

impl WasiBuilder {
    pub(super) fn new(seed: u64, log: &Log, process: &Process) -> Self {
        // ChaCha's stream is fixed by its definition, so a seed gives the same bytes in every release.
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let clock = Clock::new(random.random());
        let mut context = WasiCtxBuilder::new();
        context
            .insecure_random_seed(random.random())
            .insecure_random(ChaCha8Rng::from_rng(&mut random))
            .secure_random(random)
            .max_random_size(RANDOM_BYTES)
            .wall_clock(clock.clone())
            .monotonic_clock(clock.clone())
            .args(&process.arguments)
            .envs(&process.environment)
            .stdin(MemoryInputPipe::new(process.stdin.clone()))
            .stdout(process.stdout.as_ref().unwrap_or(log).clone())
            .stderr(log.clone())
            .allow_tcp(false)
            .allow_udp(false)
            .allow_ip_name_lookup(false)
            // A file can block for ever, as a named pipe does, so other threads wait for files.
            .allow_blocking_current_thread(false);
        Self { context, clock, handles: HANDLES }
    }

    /// Lets the guest read `folders`, with at most so many `handles` open.
    pub(super) fn grant(mut self, folders: &[PathBuf], handles: usize) -> Result<Self> {
        self.handles = handles;
        for folder in folders {
            self.context.preopened_dir(folder, folder.to_string_lossy(), FsPerms::ReadOnly)?;
        }
        Ok(self)
    }

    pub(super) fn build_preview1(mut self) -> Box<(WasiP1Ctx, Clock)> {
        let mut context = self.context.build_p1();
        context.ctx().table.set_max_capacity(self.handles);
        Box::new((context, self.clock))
    }

    pub(super) fn build(mut self) -> Box<Wasi> {
        let mut table = ResourceTable::new();
        table.set_max_capacity(self.handles);
        Box::new(Wasi { context: self.context.build(), table, clock: self.clock })
    }
}
