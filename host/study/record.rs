//! What a report records of its study, whatever the runs find.

use super::setup::Setup;
use crate::claims::Context;
use crate::model::{
    Error, FORMAT_VERSION, METERING_VERSION, METHOD_VERSION, Origin, RecordedOptions, Report,
    SpecInfo, Timing, Verdict,
};
use crate::spec::Purpose;
use crate::value::{Params, digest};

/// The report before any run: partial, with no checks.
pub(super) fn blank_report(setup: &Setup) -> Result<Report, Error> {
    let generator = setup.spec.generator().filter(|_| setup.user_input.is_none());
    Ok(Report {
        format_version: FORMAT_VERSION,
        verdict: Verdict::Inconclusive,
        partial: true,
        shard: setup.options.shard,
        metering_version: METERING_VERSION,
        method_version: METHOD_VERSION,
        host_version: env!("CARGO_PKG_VERSION").into(),
        plugin: setup.subject().map(|subject| subject.info()).unwrap_or_default(),
        reference: setup.needed_reference()?.map(|reference| reference.info()),
        spec: SpecInfo {
            source: setup.spec.name().into(),
            digest: digest(setup.spec.text().as_bytes()),
            text: setup.spec.text().into(),
            components: setup.components.digests.clone(),
            input_parameters: generator.map(|call| call.parameters.clone()).unwrap_or_default(),
        },
        options: recorded_options(setup),
        defaults: defaults(setup),
        notes: setup.subject_note().into_iter().chain(input_notes(setup)?).collect(),
        checks: Vec::new(),
        measurements: Vec::new(),
        trends: Vec::new(),
        cheapest: Vec::new(),
        timing: Timing::default(),
    })
}

/// The plugin's parameters that neither the spec nor the options set.
pub(super) fn defaults(setup: &Setup) -> Params {
    let is_set = |name: &String| {
        setup.options.params.contains_key(name)
            || setup.spec.params().iter().any(|it| it.name == *name)
    };
    let unset = setup.description.parameters.iter().filter(|it| !is_set(&it.name));
    unset.filter_map(|it| Some((it.name.clone(), it.default.clone()?))).collect()
}

fn input_notes(setup: &Setup) -> Result<Vec<String>, Error> {
    let Some(input) = &setup.user_input else { return Ok(Vec::new()) };
    let mut notes = input.notes.clone();
    if setup.has_claim(Purpose::Accuracy) {
        let sizes = setup.grid(Purpose::Accuracy)?.constants(|origin| origin == Origin::InputSize);
        notes.extend(
            sizes.iter().map(|(name, size)| format!("{name} is {size}, the size of the input")),
        );
    }
    let is_generated = |purpose| setup.has_claim(purpose) && setup.user_input(purpose).is_none();
    if Purpose::ALL.into_iter().any(is_generated) {
        notes.push(format!("accuracy is checked on {}; TIME and SPACE need many sizes, so they use generated input", input.name));
    }
    Ok(notes)
}

fn recorded_options(setup: &Setup) -> RecordedOptions {
    let options = &setup.options;
    RecordedOptions {
        seed: options.seed,
        method: options.method,
        alpha: options.alpha(),
        beta: options.beta(),
        effect: options.effect,
        budget: options.budget(),
        refines: options.refines(),
        exceeds_max_runs: !options.max_runs_is_strict(),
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
        pattern: options.pattern.as_ref().map(ToString::to_string),
        input: setup.user_input.as_ref().map(|input| input.name.clone()),
        input_digest: setup.user_input.as_ref().map(|input| input.digest().into()),
    }
}
