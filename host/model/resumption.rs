//! Whether work that was kept can go into the study at hand.

use serde_json::Value as Json;

use super::Report;
use super::report::{COMPONENTS, METERING, METHOD, PLUGIN, SPEC};
use super::shard::difference;
use crate::bundled;

/// What can be done with work that was kept.
pub(crate) enum Resumption {
    /// It is of this very study.
    Keep,
    /// It is of this study, by another version of the method. What rests on that must be made again.
    RedoStatistics,
    /// It is of this study, but this has changed with the release, so all of it must be made again.
    Redo(String),
    /// It is of another study, which differs in this.
    Refuse(String),
}

impl Resumption {
    /// Compares the identity that was `stored` with the work to the `current` one, which is that of
    /// the `study`. What an upgrade has changed, the user cannot change back, so it is no refusal.
    pub(crate) fn of(stored: &Json, current: &Json, study: &Report) -> Self {
        let has_new_method = stored.get(METHOD) != current.get(METHOD);
        let upgraded = upgraded(stored, current, study);
        let chosen = |identity: &Json| {
            let mut chosen = identity.as_object().cloned().unwrap_or_default();
            // A method comes with options that the one before it did not have.
            let is_new = |name: &str| has_new_method && stored.get(name).is_none();
            chosen
                .retain(|name, _| name != METHOD && !is_new(name) && !upgraded.contains(&&**name));
            Json::Object(chosen)
        };
        match (difference(&chosen(stored), &chosen(current)), upgraded.first()) {
            (Some(what), _) => Self::Refuse(what),
            (None, Some(&what)) => Self::Redo(what.into()),
            (None, None) if has_new_method => Self::RedoStatistics,
            (None, None) => Self::Keep,
        }
    }
}

/// The parts of an identity that differ only because the release does.
fn upgraded(stored: &Json, current: &Json, study: &Report) -> Vec<&'static str> {
    let was_bundled =
        |name: &str, digest: &Json| bundled::was_released(name, digest.as_str().unwrap_or(""));
    let of_spec = study.spec.source.strip_prefix("the spec in ");
    let has_new_spec =
        stored[SPEC] != current[SPEC] && of_spec.is_some_and(|it| was_bundled(it, &stored[SPEC]));
    let is_explained = |(name, digest): (&String, &Json)| {
        current[COMPONENTS].get(name).is_some_and(|now| now == digest || was_bundled(name, digest))
    };
    let components_are_bundled =
        stored[COMPONENTS].as_object().is_some_and(|it| it.iter().all(is_explained));
    let parts = [
        (METERING, true),
        (PLUGIN, was_bundled(&study.plugin.source, &stored[PLUGIN])),
        (SPEC, has_new_spec),
        (COMPONENTS, has_new_spec || components_are_bundled),
    ];
    let changed = parts
        .into_iter()
        .filter(|&(name, excused)| excused && stored.get(name) != current.get(name));
    changed.map(|(name, _)| name).collect()
}
