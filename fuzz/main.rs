//! Fuzz targets for everything that reads what a user or a guest supplies. `fuzz/run` starts them.
//!
//! A target may refuse its bytes in any way but a panic, a hang or running out of memory.
#![no_main]

#[path = "../tests/end_to_end/support/guest.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod guest;
mod targets;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, slice};

static TARGET: LazyLock<fn(&[u8])> = LazyLock::new(|| match env::var("FUZZ_TARGET").as_deref() {
    Ok("spec") => targets::spec,
    Ok("input") => targets::input,
    Ok("value") => targets::value,
    _ => panic!("set FUZZ_TARGET to spec, input or value"),
});

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// libFuzzer's entry point. A panic cannot unwind out of it, so it aborts, which libFuzzer records.
///
/// # Safety
///
/// `data` must point to `size` bytes.
#[unsafe(export_name = "LLVMFuzzerTestOneInput")]
pub unsafe extern "C" fn test_one_input(data: *const u8, size: usize) -> i32 {
    // SAFETY: libFuzzer passes a buffer of this size, which lives until the call returns.
    TARGET(if size == 0 { &[] } else { unsafe { slice::from_raw_parts(data, size) } });
    0
}
