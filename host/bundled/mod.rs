//! The reference plugins, generators, oracles and specs that are embedded in the program.

mod ready_made;

pub(crate) use ready_made::ReadyMade;

static COMPONENTS: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/bundled.rs"));

/// The component whose generators a spec can call without `USE`.
pub(crate) const GENERATORS: &str = "generators";

/// The names of the bundled components, in alphabetical order.
pub fn names() -> impl Iterator<Item = &'static str> {
    COMPONENTS.iter().map(|(name, _)| *name)
}

/// The bytes of the bundled component `name`.
pub fn component(name: &str) -> Option<&'static [u8]> {
    COMPONENTS.iter().find(|(known, _)| *known == name).map(|(_, bytes)| *bytes)
}

/// Whether `digest` is that of the component `name`, or of its spec, in some release.
pub(crate) fn was_released(name: &str, digest: &str) -> bool {
    include_str!("released.txt").lines().any(|line| {
        let mut words = line.split(' ');
        words.next() == Some(name) && words.any(|start| digest.starts_with(start))
    })
}
