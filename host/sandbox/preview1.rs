//! WASI preview 1, for core modules, with sleeps that take no time.
//!
//! Modules are linked as they are. The usual adapter to WASI 0.2 would lose the exit status, and
//! takes memory behind the back of allocators that believe they own it all.

use wasmtime::{Caller, Engine, Linker, Result};
use wasmtime_wasi::I32Exit;

use super::clock::Clock;
use super::state::State;

const MODULE: &str = "wasi_snapshot_preview1";

const SUBSCRIPTION_BYTES: usize = 48;
const EVENT_BYTES: usize = 32;
const CLOCK_EVENT: u8 = 0;
const ABSOLUTE_TIME: u8 = 1;
const SUCCESS: i32 = 0;
const BAD_DESCRIPTOR: i32 = 8;
const INVALID: i32 = 28;
const UNSUPPORTED: i32 = 58;

pub(super) fn linker(engine: &Engine) -> Result<Linker<State>> {
    let mut linker = Linker::new(engine);
    wasmtime_wasi::p1::add_to_linker_async(&mut linker, |state: &mut State| {
        &mut state.preview1().0
    })?;
    linker.allow_shadowing(true).func_wrap(MODULE, "poll_oneoff", poll_oneoff)?;
    // Wasmtime's own refuses a status such as -1.
    linker.func_wrap(MODULE, "proc_exit", |status: i32| -> Result<()> {
        Err(I32Exit(status).into())
    })?;
    linker.func_wrap(MODULE, "fd_allocate", fd_allocate)?;
    Ok(linker)
}

/// No file can be allocated here. A core module has no meter to import, so with the descriptor -1 it
/// tells where its heap starts, and how much of that is live.
fn fd_allocate(mut caller: Caller<'_, State>, descriptor: i32, start: u64, bytes: u64) -> i32 {
    match &mut caller.data_mut().watch {
        Some(watch) if descriptor == -1 => {
            watch.note_heap(start, bytes);
            SUCCESS
        }
        _ if descriptor < 3 => BAD_DESCRIPTOR,
        _ => UNSUPPORTED,
    }
}

fn poll_oneoff(
    mut caller: Caller<'_, State>,
    from: u32,
    to: u32,
    count: u32,
    done: u32,
) -> Result<i32> {
    caller.data_mut().sleep()?;
    let Some(memory) = caller.get_export("memory").and_then(|it| it.into_memory()) else {
        return Ok(INVALID);
    };
    let (memory, state) = memory.data_and_store_mut(&mut caller);
    let mut answer = || {
        let asked = memory.get(from as usize..)?.get(..count as usize * SUBSCRIPTION_BYTES)?;
        let events = earliest(asked.as_chunks().0, &state.preview1().1)?;
        let mut write = |at: u32, bytes: &[u8]| {
            memory.get_mut(at as usize..)?.get_mut(..bytes.len())?.copy_from_slice(bytes);
            Some(())
        };
        write(to, events.as_flattened())?;
        write(done, &(events.len() as u32).to_le_bytes())
    };
    Ok(answer().map_or(INVALID, |()| SUCCESS))
}

/// Moves the clock to the first of `subscriptions`, and returns all that are then due. Files and
/// streams are always ready.
fn earliest(
    subscriptions: &[[u8; SUBSCRIPTION_BYTES]],
    clock: &Clock,
) -> Option<Vec<[u8; EVENT_BYTES]>> {
    let now = clock.read();
    let due = |asked: &[u8; SUBSCRIPTION_BYTES]| {
        let time = u64::from_le_bytes(asked.as_chunks().0[3]);
        match (asked[8], asked[40] & ABSOLUTE_TIME) {
            (CLOCK_EVENT, 0) => now.saturating_add(time),
            (CLOCK_EVENT, _) => time.max(now),
            _ => now,
        }
    };
    let first = subscriptions.iter().map(due).min()?;
    clock.advance_to(first);
    let event = |asked: &[u8; SUBSCRIPTION_BYTES]| {
        let mut event = [0; EVENT_BYTES];
        // The caller's own tag, the kind of event, and for a stream a count of bytes that are ready.
        event[..8].copy_from_slice(&asked[..8]);
        (event[10], event[16]) = (asked[8], u8::from(asked[8] != CLOCK_EVENT));
        event
    };
    Some(subscriptions.iter().filter(|asked| due(asked) == first).map(event).collect())
}
