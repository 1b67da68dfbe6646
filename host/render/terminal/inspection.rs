//! The results of `inspect` and `list`.

use super::{BOLD, PLAIN, Page};
use crate::bundled::ReadyMade;
use crate::model::Parameter;
use crate::sandbox::{Generator, Signature};
use crate::subject::Inspection;

/// All that one component offers and imports.
pub fn inspection(inspection: &Inspection) -> String {
    let mut page = Page::default();
    page.spans(
        0,
        &[
            (BOLD, &inspection.source),
            (PLAIN, &format!(": {} bytes, SHA-256 {}", inspection.bytes, inspection.digest)),
        ],
    );
    if let Some(algorithm) = &inspection.algorithm {
        page.heading(&format!("Algorithm {}", algorithm.name));
        page.line(2, &algorithm.summary);
        parameters(&mut page, &algorithm.parameters);
        if let Some(spec) = &algorithm.spec {
            page.heading("Spec");
            spec.lines().for_each(|line| page.line(2, &line.replace('\t', "    ")));
        }
    }
    for generator in &inspection.generators {
        page.heading(&format!("Generator {}", generator.name));
        page.line(2, &generator.summary);
        parameters(&mut page, &generator.parameters);
        let features: Vec<_> =
            generator.features.iter().map(|it| format!("{} ({})", it.name, it.parameter)).collect();
        if !features.is_empty() {
            page.labelled(2, "features", &features.join(", "));
        }
    }
    for helper in &inspection.helpers {
        page.heading(&format!("Helper {} -> {}", helper_call(helper), helper.returns));
        page.line(2, &helper.summary);
    }
    for (title, names) in [("Imports", &inspection.imports), ("Exports", &inspection.exports)] {
        page.heading(title);
        names.iter().for_each(|name| page.line(2, name));
    }
    page.0
}

/// One line for each algorithm, generator and helper of these components.
pub fn listing(components: &[Inspection]) -> String {
    let mut page = Page::default();
    page.heading("Plugins: axprof-host run NAME");
    page.table(
        2,
        components
            .iter()
            .filter_map(|it| Some([it.source.clone(), it.algorithm.as_ref()?.summary.clone()])),
    );
    for component in components {
        if !component.generators.is_empty() {
            page.heading(&format!("Generators in \"{}\"", component.source));
            page.table(
                2,
                component.generators.iter().map(|it| [generator_call(it), it.summary.clone()]),
            );
        }
        if !component.helpers.is_empty() {
            page.heading(&format!("Helpers after USE \"{}\"", component.source));
            page.table(2, component.helpers.iter().map(|it| [helper_call(it), it.summary.clone()]));
        }
    }
    page.0
}

/// One line for each ready-made spec.
pub(crate) fn ready_made_specs() -> String {
    let mut page = Page::default();
    page.heading("Ready-made specs: axprof-host run FILE:FUNCTION --spec NAME");
    page.table(2, ReadyMade::all().map(|spec| [spec.name, spec.summary()].map(String::from)));
    page.0
}

fn parameters(page: &mut Page, parameters: &[Parameter]) {
    let row = |Parameter { name, summary, default }: &Parameter| {
        [
            default.as_ref().map_or(name.clone(), |value| format!("{name} = {value}")),
            summary.clone(),
        ]
    };
    page.table(4, parameters.iter().map(row));
}

fn generator_call(generator: &Generator) -> String {
    let mut names: Vec<_> = generator.parameters.iter().map(|it| it.name.as_str()).collect();
    if names.len() > 3 {
        names.splice(3.., ["…"]);
    }
    format!("{}({})", generator.name, names.join(", "))
}

fn helper_call(helper: &Signature) -> String {
    format!("{}({})", helper.name, helper.arguments.join(", "))
}
