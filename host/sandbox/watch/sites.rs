//! The sites of a guest's code, and their places in its source.

use std::collections::HashMap;

use addr2line::gimli::{Dwarf, EndianSlice, LittleEndian, SectionId};
use wasmparser::{KnownCustom, Name, Parser, Payload, TypeRef};
use wasmtime::Result;

use super::body::Event;
use crate::model::{Place, Site, clip_guest_text};
use crate::sandbox::rewrite::nth_module;

/// Parts of a path that show a file to be of a language's own library.
const LIBRARY_PATHS: [&str; 6] =
    ["/include/", "/libc", "/rustc/", "/library/", "/crates/", "/registry/"];

/// A site as it stands in its module.
pub(super) struct Found {
    function: u32,
    /// `None` for the function's entry.
    event: Option<Event>,
    /// From the start of the code section, as debug information counts.
    offset: u64,
}

/// The sites of a core module, in the order of their numbers.
pub(super) fn sites(module: &[u8]) -> Result<Vec<Found>> {
    let (mut found, mut function, mut code_start) = (Vec::new(), 0, 0);
    for payload in Parser::new(0).parse_all(module) {
        match payload? {
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    function += u32::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::CodeSectionStart { range, .. } => code_start = range.start,
            Payload::CodeSectionEntry(body) => {
                let mut operators = body.get_operators_reader()?;
                let site = |event, at| Found { function, event, offset: (at - code_start) as u64 };
                found.push(site(None, body.range().start));
                while !operators.eof() {
                    let (operator, start) = operators.read_with_offset()?;
                    match Event::of(&operator) {
                        // The line of a loop's first operator tells more than that of its label.
                        Some(Event::Loop) => {
                            found.push(site(Some(Event::Loop), operators.original_position()));
                        }
                        Some(event) if event.is_site() => found.push(site(Some(event), start)),
                        _ => {}
                    }
                }
                function += 1;
            }
            _ => {}
        }
    }
    Ok(found)
}

/// The place of each of `wanted` in `guest`, as far as it can be found.
pub(in crate::sandbox) fn places(guest: &[u8], wanted: &[Site]) -> Vec<Option<Place>> {
    let mut read: HashMap<u32, Option<Source<'_>>> = HashMap::new();
    let place = |site: &Site| {
        let source = || Source::read(nth_module(guest, site.module)?);
        read.entry(site.module).or_insert_with(source).as_ref()?.place(site.number)
    };
    wanted.iter().map(place).collect()
}

/// What a module tells of its source.
struct Source<'a> {
    sites: Vec<Found>,
    names: HashMap<u32, &'a str>,
    lines: Option<addr2line::Context<EndianSlice<'a, LittleEndian>>>,
}

impl<'a> Source<'a> {
    fn read(module: &'a [u8]) -> Option<Self> {
        let (mut names, mut sections) = (HashMap::new(), HashMap::new());
        for payload in Parser::new(0).parse_all(module) {
            let Payload::CustomSection(section) = payload.ok()? else { continue };
            sections.insert(section.name(), section.data());
            let KnownCustom::Name(all) = section.as_known() else { continue };
            for subsection in all.into_iter().map_while(Result::ok) {
                if let Name::Function(functions) = subsection {
                    let functions = functions.into_iter().map_while(Result::ok);
                    names.extend(functions.map(|it| (it.index, it.name)));
                }
            }
        }
        let section = |id: SectionId| {
            let bytes = sections.get(id.name()).copied().unwrap_or_default();
            Ok::<_, ()>(EndianSlice::new(bytes, LittleEndian))
        };
        let lines =
            Dwarf::load(section).ok().and_then(|it| addr2line::Context::from_dwarf(it).ok());
        Some(Self { sites: sites(module).ok()?, names, lines })
    }

    fn place(&self, number: u32) -> Option<Place> {
        let Found { function, event, offset } = self.sites.get(number as usize)?;
        let name = match self.names.get(function) {
            Some(name) => format!("`{}`", clip_guest_text(&short_name(name))),
            None => format!("function {function}"),
        };
        let code = match event {
            None => format!("calls of {name}"),
            Some(Event::Loop) => format!("a loop in {name}"),
            Some(_) => format!("copying in {name}"),
        };
        // The operators around a loop's label often belong to no line.
        Some(Place { code, line: (0..32).find_map(|ahead| self.line(offset + ahead)) })
    }

    /// Of the functions that are inlined at `offset`, the innermost that is not a library's tells most.
    fn line(&self, offset: u64) -> Option<String> {
        let mut frames = self.lines.as_ref()?.find_frames(offset).skip_all_loads().ok()?;
        let mut lines = Vec::new();
        while let Some(frame) = frames.next().ok()? {
            lines.extend(frame.location.and_then(|it| Some((it.file?, it.line?))));
        }
        let is_own = |path: &str| !LIBRARY_PATHS.iter().any(|part| path.contains(part));
        let (path, line) = lines.iter().find(|(path, _)| is_own(path)).or(lines.last())?;
        Some(clip_guest_text(&format!("{}:{line}", path.rsplit(['/', '\\']).next()?)))
    }
}

/// A function's name without its type, its parameters and the arguments of its templates.
fn short_name(name: &str) -> String {
    let is_rust = rustc_demangle::try_demangle(name).is_ok();
    let full = format!("{:#}", rustc_demangle::demangle(name));
    if !is_rust && !full.ends_with([')', 't']) || full.contains("operator") {
        return full;
    }
    let (mut short, mut depth) = (String::new(), 0_usize);
    for (at, character) in full.char_indices() {
        match character {
            // In Rust, a method starts with its type between angle brackets.
            '<' if at == 0 => {}
            '<' | '(' | '[' => depth += 1,
            '>' | ')' | ']' => depth = depth.saturating_sub(1),
            _ if depth == 0 => short.push(character),
            _ => {}
        }
    }
    let short = short.trim_end_matches(" const").replace("::::", "::").replace("::__1::", "::");
    let short = short.trim_end_matches("::");
    match short.split_once(" as ") {
        Some((own, rest)) => format!("{own}::{}", rest.rsplit("::").next().unwrap_or(rest)),
        None => short.rsplit(' ').next().unwrap_or(short).into(),
    }
}

#[cfg(test)]
mod tests {
    use super::short_name;

    #[test]
    fn names_lose_their_templates_and_parameters() {
        let sort =
            "void std::__1::__introsort<std::__1::_ClassicAlgPolicy, int*, true>(int*, int*)";
        assert_eq!(short_name(sort), "std::__introsort");
        assert_eq!(short_name("Table::find(int) const"), "Table::find");
        assert_eq!(
            short_name("_ZN4core5slice4sort9quicksort17h0123456789abcdefE"),
            "core::slice::sort::quicksort"
        );
        assert_eq!(short_name("main.insert"), "main.insert");
    }
}
