//! The `bundled` module.

use axprof_host::bundled;

signatures! {
    bundled::component: fn(&str) -> Option<&'static [u8]>;
}

// A function pointer cannot state `impl Trait`, so this repeats the signature and calls it.
fn _names() -> impl Iterator<Item = &'static str> {
    bundled::names()
}
