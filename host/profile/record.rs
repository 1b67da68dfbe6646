//! What a report records of its study, whatever the runs find.

use super::report::{FORMAT_VERSION, RecordedOptions, SpecInfo, Timing};
use super::space::Origin;
use super::{Error, Report, Study, Verdict};
use crate::spec::Purpose;
use crate::value::{Params, digest};

impl Study {
    /// The report before any run: partial, with no checks.
    pub fn blank_report(&self) -> Result<Report, Error> {
        let generator = self.spec.generator().filter(|_| self.given.is_none());
        Ok(Report {
            format_version: FORMAT_VERSION,
            verdict: Verdict::Inconclusive,
            partial: true,
            shard: self.options.shard,
            host_version: env!("CARGO_PKG_VERSION").into(),
            plugin: self.plugin.as_ref().map(|plugin| plugin.info()).unwrap_or_default(),
            spec: SpecInfo {
                source: self.spec.name().into(),
                digest: digest(self.spec.text().as_bytes()),
                text: self.spec.text().into(),
                components: self.toolbox.digests.clone(),
                input_parameters: generator.map(|call| call.parameters.clone()).unwrap_or_default(),
            },
            options: self.recorded_options(),
            defaults: self.defaults(),
            notes: self.input_notes()?,
            checks: Vec::new(),
            measurements: Vec::new(),
            trends: Vec::new(),
            cheapest: Vec::new(),
            timing: Timing::default(),
        })
    }

    /// The plugin's parameters that neither the spec nor the options set.
    fn defaults(&self) -> Params {
        let is_set = |name: &String| {
            self.options.params.contains_key(name)
                || self.spec.sweeps().iter().any(|it| it.name == *name)
        };
        let unset = self.description.parameters.iter().filter(|it| !is_set(&it.name));
        unset.filter_map(|it| Some((it.name.clone(), it.default.clone()?))).collect()
    }

    fn input_notes(&self) -> Result<Vec<String>, Error> {
        let Some(given) = &self.given else { return Ok(Vec::new()) };
        let mut notes = given.notes.clone();
        if self.claims_of(true).next().is_some() {
            let sizes =
                self.space(Purpose::Accuracy)?.constants(|origin| origin == Origin::InputSize);
            notes.extend(
                sizes.iter().map(|(name, size)| format!("{name} is {size}, the size of the input")),
            );
        }
        if self.claims_of(false).next().is_some() && !self.uses_given(Purpose::Time) {
            notes.push(format!("accuracy is checked on {}; TIME and SPACE need many sizes, so they use generated input", given.name));
        }
        Ok(notes)
    }

    fn recorded_options(&self) -> RecordedOptions {
        let options = &self.options;
        RecordedOptions {
            seed: options.seed,
            method: options.method,
            alpha: options.alpha(),
            beta: options.beta(),
            effect: options.effect,
            inputs: options.inputs,
            max_runs: options.max_runs,
            max_fuel: options.limits.fuel,
            max_memory_bytes: options.limits.memory_bytes,
            timeout_seconds: options.limits.timeout.as_secs_f64(),
            params: options.params.clone(),
            claims: options.claims.clone(),
            cheapest: options.cheapest,
            untrusted: options.untrusted,
            folders: options.folders.iter().map(|it| it.to_string_lossy().into_owned()).collect(),
            generate: options.generate.clone(),
            input: self.given.as_ref().map(|given| given.name.clone()),
            input_digest: self.given.as_ref().map(|given| given.digest().into()),
        }
    }
}
