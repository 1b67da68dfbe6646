//! All of the `axprof` crate, for projects that may depend on `rand` or `getrandom`.
//!
//! `wasm32-unknown-unknown` has no source of randomness of its own. This crate gives `getrandom`
//! that of WASI, which the host seeds anew for each run.

pub use axprof::*;

#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
mod entropy {
    wit_bindgen::generate!({
        inline: "
            package wasi:random@0.2.0;
            interface random { get-random-u64: func() -> u64; }
            world entropy { import random; }
        ",
    });

    fn fill(bytes: &mut [u8]) -> Result<(), getrandom::Error> {
        for chunk in bytes.chunks_mut(8) {
            let random = wasi::random::random::get_random_u64().to_le_bytes();
            chunk.copy_from_slice(&random[..chunk.len()]);
        }
        Ok(())
    }

    getrandom::register_custom_getrandom!(fill);

    /// The same for getrandom 0.3 and 0.4, whose errors are also non-zero numbers of 32 bits.
    ///
    /// # Safety
    /// `start` must be valid for writing `length` bytes.
    #[unsafe(no_mangle)]
    unsafe fn __getrandom_v03_custom(
        start: *mut u8,
        length: usize,
    ) -> Result<(), getrandom::Error> {
        // SAFETY: the caller vouches for the range, which is initialized before it is borrowed.
        fill(unsafe {
            start.write_bytes(0, length);
            std::slice::from_raw_parts_mut(start, length)
        })
    }
}
