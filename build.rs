//! Lists the components in `host/bundled/`, so that adding one needs no edit to the source.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=host/bundled");
    let mut names = Vec::new();
    collect(Path::new("host/bundled"), "", &mut names)?;
    names.sort();
    let mut table = String::from("&[\n");
    for name in names {
        let file = format!("/host/bundled/{name}.wasm");
        let bytes = format!("include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {file:?}))");
        writeln!(table, "({name:?}, {bytes}),").map_err(io::Error::other)?;
    }
    let out = env::var_os("OUT_DIR").map(PathBuf::from).ok_or(io::ErrorKind::NotFound)?;
    fs::write(out.join("bundled.rs"), table + "]")
}

fn collect(folder: &Path, prefix: &str, names: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.file_type()?.is_dir() {
            collect(&entry.path(), &format!("{name}/"), names)?;
        } else if let Some(stem) = name.strip_suffix(".wasm") {
            names.push(stem.into());
        }
    }
    Ok(())
}
