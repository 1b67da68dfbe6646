//! Builds the bundled components, or checks that the committed ones match their sources.

mod stamp;
mod toolchain;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use wit_component::ComponentEncoder;

use stamp::Stamp;
use toolchain::Toolchain;

const USAGE: &str = "usage: plugins/rebuild [--check] [NAME...]";

/// Each folder of crates under `plugins`, and the folder that their components go to.
const FOLDERS: [(&str, &str); 2] =
    [("reference", "host/bundled"), ("faulty", "host/bundled/faulty")];

/// A crate, and the file that holds its component.
struct Component {
    name: String,
    file: PathBuf,
}

fn main() -> ExitCode {
    match run() {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}

/// Returns whether every selected component is now up to date.
fn run() -> Result<bool> {
    let mut arguments = env::args().skip(1);
    let plugins = PathBuf::from(arguments.next().context(USAGE)?);
    let root = plugins.parent().context(USAGE)?;
    let (flags, names): (Vec<_>, Vec<_>) = arguments.partition(|word| word.starts_with('-'));
    ensure!(flags.iter().all(|flag| flag == "--check"), USAGE);
    let check = !flags.is_empty();

    let mut components = find_components(&plugins, root)?;
    let mut fresh = !names.is_empty() || has_no_orphans(root, &components)?;
    select(&mut components, &names)?;

    let toolchain = Toolchain::find(&plugins, check)?;
    for Component { name, file } in &components {
        let (built, stamp) = build(&toolchain, name, root)?;
        let committed = fs::read(file).ok();
        if committed.as_ref() == Some(&built) {
            println!("{name}: up to date");
        } else if !check {
            fs::create_dir_all(file.parent().context("a component needs a folder")?)?;
            fs::write(file, &built).with_context(|| format!("writing {}", file.display()))?;
            println!("{name}: written, {} bytes", built.len());
        } else if let Some(reason) = stamp.staleness_of(committed.as_deref()) {
            println!("{name}: STALE, {reason}; run `plugins/rebuild {name}` and commit the result");
            fresh = false;
        } else {
            println!("{name}: same sources; bytes not compared, since another compiler made them");
        }
    }
    Ok(fresh)
}

fn find_components(plugins: &Path, root: &Path) -> Result<Vec<Component>> {
    let mut components = Vec::new();
    for (crates, destination) in FOLDERS {
        for folder in entries(&plugins.join(crates))? {
            if folder.join("Cargo.toml").is_file() {
                let name = folder.file_name().unwrap_or_default().to_string_lossy().into_owned();
                let file = root.join(destination).join(format!("{name}.wasm"));
                components.push(Component { name, file });
            }
        }
    }
    Ok(components)
}

/// Keeps the components with these names, or all when there are no names.
fn select(components: &mut Vec<Component>, names: &[String]) -> Result<()> {
    let known: Vec<_> = components.iter().map(|component| component.name.as_str()).collect();
    if let Some(name) = names.iter().find(|name| !known.contains(&name.as_str())) {
        bail!("no component is called `{name}`; there are: {}", known.join(", "));
    }
    components.retain(|component| names.is_empty() || names.contains(&component.name));
    Ok(())
}

/// Reports the bundled files that no crate builds.
fn has_no_orphans(root: &Path, components: &[Component]) -> Result<bool> {
    let mut none = true;
    for (_, destination) in FOLDERS {
        for file in entries(&root.join(destination))? {
            let is_wasm = file.extension().is_some_and(|extension| extension == "wasm");
            if is_wasm && components.iter().all(|component| component.file != file) {
                println!("{}: STALE, no crate builds it; delete it", file.display());
                none = false;
            }
        }
    }
    Ok(none)
}

/// The sorted contents of a folder, which need not exist.
fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    if !folder.is_dir() {
        return Ok(Vec::new());
    }
    let mut paths: Vec<_> =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    paths.sort();
    Ok(paths)
}

fn build(toolchain: &Toolchain, name: &str, root: &Path) -> Result<(Vec<u8>, Stamp)> {
    let module = toolchain.compile(name)?;
    let mut component = ComponentEncoder::default()
        .validate(true)
        .module(&fs::read(&module)?)
        .and_then(|encoder| encoder.encode())
        .with_context(|| format!("encoding `{name}` as a component"))?;
    let text = String::from_utf8_lossy(&component);
    if let Some(path) = toolchain.local_paths().find(|path| text.contains(path)) {
        bail!("`{name}` holds the local path {path}, so it would differ between machines");
    }
    let stamp = Stamp::new(toolchain, name, &module, root)?;
    stamp.append_to(&mut component);
    Ok((component, stamp))
}
