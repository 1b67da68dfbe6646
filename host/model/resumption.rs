//! Whether work that was kept can go into the study at hand.

use serde_json::Value as Json;

use super::report::METERING;
use super::shard::difference;

/// The parts of an identity that an upgrade changes, and that the user cannot change back.
const OF_THE_RELEASE: [&str; 1] = [METERING];

/// What can be done with work that was kept.
pub(crate) enum Resumption {
    /// It is of this very study.
    Keep,
    /// It is of this study, but this has changed with the release, so it must be made again.
    Redo(String),
    /// It is of another study, which differs in this.
    Refuse(String),
}

impl Resumption {
    /// Compares the identity that was `stored` with the work to that of the `current` study.
    pub(crate) fn of(stored: &Json, current: &Json) -> Self {
        let chosen = |identity: &Json| {
            let mut chosen = identity.as_object().cloned().unwrap_or_default();
            chosen.retain(|name, _| !OF_THE_RELEASE.contains(&name.as_str()));
            Json::Object(chosen)
        };
        match (difference(&chosen(stored), &chosen(current)), difference(stored, current)) {
            (Some(what), _) => Self::Refuse(what),
            (None, Some(what)) => Self::Redo(what),
            (None, None) => Self::Keep,
        }
    }
}
