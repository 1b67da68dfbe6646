//! The command that shows a failure again.

use super::setup::Setup;
use crate::claims::Context;
use crate::model::{Check, Example, GivenInput, Kind, Method, Options, RunId};
use crate::spec::Purpose;
use crate::value::{Params, Scalar};

/// Gives a failed `check` and each of its examples their commands.
pub(super) fn add_commands(setup: &Setup, check: &mut Check, defaults: &Params) {
    // A cost claim may have run on a part of the user's input, which `exec` cannot name.
    let has_whole_input = check.kind == Kind::Accuracy || setup.user_input(Purpose::Time).is_none();
    let failed_run = check.failed_run.as_ref().filter(|_| has_whole_input);
    let single = failed_run.map(|it| (&it.params, RunId { input: it.input, run: it.run }));
    check.replay = command(setup, check, single, defaults);
    for place in 0..check.examples.len() {
        let Example { input, run, .. } = check.examples[place];
        let single = Some((&check.params, RunId { input, run }));
        check.examples[place].replay = command(setup, check, single, defaults);
    }
}

/// `exec` of a `single` run of `check`, or else `run` of that check alone.
pub(super) fn command(
    setup: &Setup,
    check: &Check,
    single: Option<(&Params, RunId)>,
    defaults: &Params,
) -> Option<String> {
    let accuracy = check.kind == Kind::Accuracy;
    let purpose = if accuracy { Purpose::Accuracy } else { Purpose::Time };
    let mut command = Command(vec![if single.is_some() { "exec" } else { "run" }.into()]);
    command.0.extend(setup.subject().ok()?.command_line()?);
    command.optional("spec", setup.named_spec.as_ref());
    match single.map(|(params, _)| params).or(accuracy.then_some(&check.params)) {
        Some(params) => {
            let chosen = params.iter().filter(|(name, _)| !defaults.contains_key(*name));
            chosen.for_each(|(name, value)| command.param(name, std::slice::from_ref(value)));
        }
        None => {
            let mut given = setup.options.params.clone();
            let slice = check.growth.iter().flat_map(|growth| &growth.excess_at);
            given.extend(slice.map(|(name, value)| (name.clone(), vec![value.clone()])));
            given.iter().for_each(|(name, values)| command.param(name, values));
        }
    }
    command.inputs(&setup.options, setup.user_input(purpose).is_some());
    let featured = setup.options.feature.as_ref().zip(setup.spec.generator());
    let featured = featured.map(|((name, level), call)| call.text_with(name, level));
    command.optional("generate", featured.or(setup.options.generate.clone()));
    command.optional("pattern", setup.options.pattern.as_ref());
    setup.options.folders.iter().for_each(|folder| command.optional("dir", Some(folder.display())));
    command.changed("seed", setup.options.seed, Options::default().seed);
    command.limits(&setup.options);
    match single {
        Some((_, id)) => {
            command.changed("input-number", id.input, 0);
            command.changed("run-number", id.run, 0);
        }
        None => {
            if let Some(reference) = setup.reference.replacement() {
                command.optional("reference", Some(reference.command_line()?.pop()?));
            }
            command.optional("claim", Some(check.claim_number));
            command.changed("inputs", check.input.unwrap_or(0) + 1, 1);
            command.statistics(&setup.options);
        }
    }
    let words = command.0.iter().map(|word| quote(word));
    Some(["axprof-host".into()].into_iter().chain(words).collect::<Vec<_>>().join(" "))
}

/// `word` as a POSIX shell must be given it. `shlex` would also quote `k=8`, which needs none.
pub(super) fn quote(word: &str) -> String {
    let plain = |c: char| c.is_ascii_alphanumeric() || "=,._/:+-".contains(c);
    if !word.is_empty() && word.chars().all(plain) {
        return word.into();
    }
    shlex::try_quote(&word.replace('\0', "")).map(String::from).unwrap_or_default()
}

struct Command(Vec<String>);

impl Command {
    fn optional(&mut self, flag: &str, value: Option<impl ToString>) {
        if let Some(value) = value {
            self.0.extend([format!("--{flag}"), value.to_string()]);
        }
    }

    fn changed<T: ToString + PartialEq>(&mut self, flag: &str, value: T, default: T) {
        self.optional(flag, Some(value).filter(|value| *value != default));
    }

    fn param(&mut self, name: &str, values: &[Scalar]) {
        let typed = |value: &Scalar| match value {
            Scalar::Text(text)
                if Scalar::parse(text) != *value || !text.chars().all(char::is_alphanumeric) =>
            {
                format!("\"{text}\"")
            }
            _ => value.to_string(),
        };
        let values: Vec<_> = values.iter().map(typed).collect();
        self.optional("param", Some(format!("{name}={}", values.join(","))));
    }

    fn inputs(&mut self, options: &Options, on_user_input: bool) {
        if let Some(GivenInput::File(path, read)) = options.input.as_ref().filter(|_| on_user_input)
        {
            self.optional("input", Some(path.display()));
            read.columns.iter().for_each(|column| self.optional("column", Some(column)));
            self.optional("sheet", read.sheet.as_ref());
            self.optional("format", read.format);
            self.optional("header", read.header.map(|header| if header { "yes" } else { "no" }));
            self.optional("decimal", read.decimal);
            self.optional("encoding", read.encoding.as_ref());
        }
    }

    fn limits(&mut self, options: &Options) {
        let (limits, default) = (options.limits, Options::default().limits);
        self.changed("max-fuel", limits.fuel, default.fuel);
        self.changed("max-memory", limits.memory_bytes, default.memory_bytes);
        self.changed("timeout", limits.timeout.as_secs_f64(), default.timeout.as_secs_f64());
    }

    fn statistics(&mut self, options: &Options) {
        let default = Options::default();
        self.optional("method", (options.method == Method::Paper).then_some("paper"));
        self.optional("alpha", options.alpha);
        self.optional("beta", options.beta);
        let Options { effect, max_runs, budget, chosen, .. } = *options;
        self.optional("effect", (chosen.effect || effect != default.effect).then_some(effect));
        self.optional(
            "max-runs",
            (chosen.max_runs || max_runs != default.max_runs).then_some(max_runs),
        );
        self.optional("budget", (chosen.budget || budget != default.budget).then_some(budget));
    }
}
