//! Lists the files that are embedded in the program, so that adding one needs no edit to the source.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    write_table("bundled", "host/bundled", &[""], |file| file.strip_suffix(".wasm"))?;
    write_table("ready_made", "specs", &["like/"], |file| file.strip_suffix(".axspec"))?;
    write_table("scaffold", "host/scaffold", &["sdk/", "templates/"], |file| Some(file))
}

/// Writes `TITLE.rs`: the content of each file in these `folders` of `root` that has a `name`.
fn write_table(
    title: &str,
    root: &str,
    folders: &[&str],
    name: fn(&str) -> Option<&str>,
) -> io::Result<()> {
    let mut files = Vec::new();
    for folder in folders {
        println!("cargo::rerun-if-changed={root}/{folder}");
        collect(&Path::new(root).join(folder), folder, &mut files)?;
    }
    let mut named: Vec<_> = files.iter().filter_map(|file| Some((name(file)?, file))).collect();
    named.sort();
    let mut table = String::from("&[\n");
    for (name, file) in named {
        let file = format!("/{root}/{file}");
        let bytes = format!("include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {file:?}))");
        writeln!(table, "({name:?}, {bytes}),").map_err(io::Error::other)?;
    }
    let out = env::var_os("OUT_DIR").map(PathBuf::from).ok_or(io::ErrorKind::NotFound)?;
    fs::write(out.join(format!("{title}.rs")), table + "]")
}

/// Follows links, and leaves out what interpreters leave behind.
fn collect(folder: &Path, prefix: &str, files: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = format!("{prefix}{}", path.file_name().unwrap_or_default().to_string_lossy());
        if !path.is_dir() {
            files.push(name);
        } else if !path.ends_with("__pycache__") && !path.ends_with("node_modules") {
            collect(&path, &format!("{name}/"), files)?;
        }
    }
    Ok(())
}
