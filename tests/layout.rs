//! The modules of `host/` depend on each other as docs/contributing/architecture.md says.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(Some(path.with_extension("rs")).filter(|file| file.is_file())),
    }
}

#[test]
fn a_module_uses_only_those_in_the_rows_above_its_own() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("docs/contributing/architecture.md")).unwrap();
    let table = page.lines().skip_while(|line| !line.starts_with("| Module")).skip(2);
    let rows: Vec<Vec<&str>> = (table.take_while(|line| line.starts_with('|')))
        .map(|line| line.split('|').nth(1).unwrap().split('`').skip(1).step_by(2).collect())
        .collect();
    for (place, row) in rows.iter().enumerate() {
        for module in row {
            let mut files = sources(&root.join("host").join(module));
            files.retain(|file| !file.starts_with(root.join("host/scaffold/sdk")));
            assert!(!files.is_empty(), "there is no module {module}");
            for file in files {
                let text = fs::read_to_string(&file).unwrap();
                for other in rows[place..].concat().iter().filter(|other| *other != module) {
                    assert!(!text.contains(&format!("crate::{other}")), "{file:?} uses {other}");
                }
                let uses_wasmtime = text.contains("wasmtime::");
                assert!(*module == "sandbox" || !uses_wasmtime, "{file:?} uses wasmtime");
            }
        }
    }
}
