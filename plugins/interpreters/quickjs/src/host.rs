//! The object through which the runtime reaches the host. `node/host.d.cts` describes it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read};

use rquickjs::function::Func;
use rquickjs::{Ctx, Object, Result, TypedArray, Value};
use sha2::Digest;

use crate::bindings::axprof::script::modules;
use crate::bindings::wasi::cli::{environment, stderr, stdin, stdout};
use crate::bindings::wasi::clocks::monotonic_clock;
use crate::bindings::wasi::io::streams::{InputStream, OutputStream};
use crate::bindings::wasi::random::random::get_random_bytes;
use crate::wire::Cell;
use crate::{code, meter};

/// The most that WASI lets one call write.
const WRITE_BYTES: usize = 4096;

thread_local! {
    static STDIN: RefCell<BufReader<InputStream>> = RefCell::new(BufReader::new(stdin::get_stdin()));
    static STDOUT: OutputStream = stdout::get_stdout();
    static STDERR: OutputStream = stderr::get_stderr();
}

type Bytes<'js> = TypedArray<'js, u8>;

pub fn object<'js>(ctx: &Ctx<'js>) -> Result<Object<'js>> {
    let host = Object::new(ctx.clone())?;
    host.set("source", Func::from(|path: String| modules::read(&path).map(text)))?;
    host.set("isFile", Func::from(|path: String| modules::read(&path).is_some()))?;
    host.set("common", Func::from(code::common))?;
    host.set("runJobs", Func::from(|ctx: Ctx<'js>| drop(ctx.drain_jobs())))?;

    host.set("phase", Func::from(|name: String| meter::phase(&name)))?;
    host.set("pause", Func::from(meter::pause))?;
    host.set("resume", Func::from(meter::resume))?;

    host.set("arguments", Func::from(environment::get_arguments))?;
    host.set(
        "environment",
        Func::from(|| HashMap::<_, _>::from_iter(environment::get_environment())),
    )?;
    host.set("now", Func::from(|| monotonic_clock::now() as f64 / 1e6))?;
    host.set("sleep", Func::from(sleep))?;
    host.set("random", Func::from(|ctx, count: u32| bytes(ctx, &get_random_bytes(count.into()))))?;

    host.set("read", Func::from(|ctx, most: f64| bytes(ctx, &read(most as u64, false))))?;
    host.set("readLines", Func::from(|ctx, least: f64| bytes(ctx, &read(least as u64, true))))?;
    host.set("readLine", Func::from(read_line))?;
    host.set("write", Func::from(write))?;
    host.set("encode", Func::from(|ctx, it: Value<'js>| bytes(ctx, &content(&it)?)))?;
    host.set("decode", Func::from(|it: Value<'js>| content(&it).map(text)))?;
    host.set("digest", Func::from(digest))?;
    Ok(host)
}

/// The clock of `Date`, which rquickjs asks its user to supply. The host's two clocks are one.
#[unsafe(no_mangle)]
extern "C" fn __rquickjs_host_now_us() -> f64 {
    (monotonic_clock::now() / 1000) as f64
}

fn digest<'js>(ctx: Ctx<'js>, name: String, data: Value<'js>) -> Result<Option<Bytes<'js>>> {
    let data = content(&data)?;
    let digest = match name.as_str() {
        "md5" => md5::Md5::digest(data).to_vec(),
        "sha1" => sha1::Sha1::digest(data).to_vec(),
        "sha256" => sha2::Sha256::digest(data).to_vec(),
        "sha384" => sha2::Sha384::digest(data).to_vec(),
        "sha512" => sha2::Sha512::digest(data).to_vec(),
        _ => return Ok(None),
    };
    bytes(ctx, &digest).map(Some)
}

fn sleep(milliseconds: f64) {
    monotonic_clock::subscribe_duration((milliseconds * 1e6) as u64).block();
}

fn bytes<'js>(ctx: Ctx<'js>, content: &[u8]) -> Result<Bytes<'js>> {
    // A copy lies in the engine's own memory, where it is counted.
    Bytes::new_copy(ctx, content)
}

fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|it| String::from_utf8_lossy(it.as_bytes()).into())
}

/// The bytes of a `Uint8Array`, or the UTF-8 of a string.
fn content(value: &Value<'_>) -> Result<Vec<u8>> {
    match value.as_string() {
        Some(string) => string.to_string_lossy().map(String::into_bytes),
        None => Cell::all(value.clone()),
    }
}

impl Read for InputStream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // The only error is the end of the stream.
        let bytes = self.blocking_read(buffer.len() as u64).unwrap_or_default();
        buffer[..bytes.len()].copy_from_slice(&bytes);
        Ok(bytes.len())
    }
}

fn read(count: u64, to_end_of_line: bool) -> Vec<u8> {
    let mut bytes = Vec::new();
    STDIN.with_borrow_mut(|stdin| {
        let _ = stdin.take(count).read_to_end(&mut bytes);
        if to_end_of_line && bytes.last() != Some(&b'\n') {
            let _ = stdin.read_until(b'\n', &mut bytes);
        }
    });
    bytes
}

fn read_line() -> Option<String> {
    let mut line = read(0, true);
    if line.is_empty() {
        return None;
    }
    line.pop_if(|last| *last == b'\n');
    line.pop_if(|last| *last == b'\r');
    Some(text(line))
}

fn write(descriptor: u8, data: Value<'_>) -> Result<()> {
    let stream = if descriptor == 1 { &STDOUT } else { &STDERR };
    for part in content(&data)?.chunks(WRITE_BYTES) {
        // A write that passes a limit ends the run, and no other can fail.
        let _ = stream.with(|stream| stream.blocking_write_and_flush(part));
    }
    Ok(())
}
