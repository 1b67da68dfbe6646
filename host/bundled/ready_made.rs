//! The ready-made specs, which are the files of `specs/like/`.

static SPECS: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/ready_made.rs"));

/// The spec of a common kind of algorithm.
#[derive(Clone, Copy)]
pub(crate) struct ReadyMade {
    /// What `--spec` calls it, such as `like/sort`.
    pub name: &'static str,
    pub bytes: &'static [u8],
}

impl ReadyMade {
    /// All of them, in alphabetical order.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        SPECS.iter().map(|&(name, bytes)| Self { name, bytes })
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::all().find(|spec| spec.name == name)
    }

    /// What `new --like` calls it, such as `sort`.
    pub(crate) fn kind(self) -> &'static str {
        self.name.trim_start_matches("like/")
    }

    /// The comment on its first line.
    pub(crate) fn summary(self) -> &'static str {
        let first = str::from_utf8(self.bytes).ok().and_then(|text| text.lines().next());
        first.unwrap_or_default().trim_start_matches("# ")
    }
}
