//! The examples that are quick to build. Those in Python and JavaScript take minutes each.

use std::fs;

use crate::languages::run;
use crate::support::{Folder, in_repository};

/// A folder with a copy of these `files` of the example, as the project `p`.
pub fn copy(example: &str, files: &[&str]) -> Folder {
    let folder = Folder::new();
    for file in files {
        let source = in_repository("examples").join(example).join(file);
        folder.write(&format!("p/{file}"), fs::read(source).unwrap());
    }
    folder
}

#[test]
#[ignore = "needs Zig, Go and a Rust compiler for WebAssembly"]
fn hyperloglog_meets_one_spec_in_each_compiled_language() {
    let files = [
        "hyperloglog.axspec",
        "c/plugin.c",
        "go/go.mod",
        "go/main.go",
        "rust/Cargo.toml",
        "rust/src/lib.rs",
    ];
    let folder = copy("hyperloglog", &files);
    for language in ["go", "c", "rust"] {
        run(&folder, &format!("run p/{language} --spec p/hyperloglog.axspec")).exits(0);
    }
}

#[test]
#[ignore = "needs a Rust compiler for WebAssembly"]
fn a_published_bloom_filter_keeps_its_promise() {
    let folder = copy("libraries/bloomfilter", &["Cargo.toml", "plugin.axspec", "src/lib.rs"]);
    run(&folder, "run p").exits(0);
}

#[test]
#[ignore = "needs a Rust compiler for WebAssembly"]
fn a_published_hypergeometric_sampler_fails_until_it_was_mended() {
    let check = |version: &str| {
        let files = ["Cargo.toml", "plugin.axspec", "src/lib.rs"];
        run(&copy(&format!("libraries/rand_distr-{version}"), &files), "run p --budget 1")
    };
    check("0.4.3")
        .exits(1)
        .says("1 of 2 checks failed")
        .says("draws = 49: the draws have another law");
    check("0.6.0").exits(0);
}
