//! Small plugins, written as the WebAssembly text of their `run`.

use wit_component::{ComponentEncoder, StringEncoding, embed_component_metadata};
use wit_parser::Resolve;

use super::in_repository;

/// Where the texts start in a guest's memory, and how far apart they are.
const TEXTS: usize = 1024;
const TEXT_BYTES: usize = 1024;

/// A plugin with one parameter, `n`, whose default is 1.
///
/// Its `run` is a body that leaves an `f64`, the output. The body can use the locals `$n` and
/// `$seed` (i64) and the scratch `$i` and `$j` (i64), and can call:
/// - `$burn (i64)`, which loops that many times, and `$uniform`, a seeded `f64` in [0, 1);
/// - `$heap (i64)`, `$pause` and `$resume`;
/// - `$phase`, `$log` and `$error`, each with the number of one of its `texts`. `$error` gives the
///   result for `return`, as does `$nodes (i32 count)` for nodes written from address 0x8000.
#[derive(Clone)]
pub struct Guest {
    pub name: String,
    pub body: String,
    pub load: String,
    pub texts: Vec<String>,
    /// More fields for the module, such as functions and tables.
    pub fields: String,
    /// More imports: as WIT that has a world `more`, and as fields of the module.
    pub imports: (String, String),
}

impl Guest {
    pub fn new(body: &str) -> Self {
        let (load, texts, fields, imports) = Default::default();
        Self { name: "guest".into(), body: body.into(), load, texts, fields, imports }
    }

    /// Returns 1 with this chance, and else 0.
    pub fn coin(chance: f64) -> Self {
        Self::new(&format!("(f64.convert_i32_u (f64.lt (call $uniform) (f64.const {chance})))"))
    }

    pub fn texts(self, texts: &[&str]) -> Self {
        Self { texts: texts.iter().map(|text| text.to_string()).collect(), ..self }
    }

    pub fn build(&self) -> Vec<u8> {
        let mut module = wat::parse_str(self.module()).unwrap();
        let mut resolve = Resolve::new();
        resolve.push_dir(in_repository("wit")).unwrap();
        let wit = match self.imports.0.as_str() {
            "" => "world more {}",
            more => more,
        };
        let wit = format!(
            "package test:guest; world guest {{ include axprof:plugin/implementation@1.0.0; include more; }} {wit}"
        );
        let package = resolve.push_str("guest.wit", &wit).unwrap();
        let world = resolve.select_world(&[package], Some("guest")).unwrap();
        embed_component_metadata(&mut module, &resolve, world, StringEncoding::UTF8).unwrap();
        ComponentEncoder::default().module(&module).unwrap().encode().unwrap()
    }

    fn module(&self) -> String {
        let Self { name, body, load, texts, fields, imports } = self;
        let stored = |(place, text): (usize, &String)| {
            let bytes = (text.len() as u32).to_le_bytes().into_iter().chain(text.bytes());
            let escaped: String = bytes.map(|byte| format!("\\{byte:02x}")).collect();
            format!("(data (i32.const {}) \"{escaped}\")", TEXTS + place * TEXT_BYTES)
        };
        let data: String = [name].into_iter().chain(texts).enumerate().map(stored).collect();
        let parts = [
            (";;IMPORTS", &imports.1),
            (";;DATA", &data),
            (";;FIELDS", fields),
            (";;LOAD", load),
            (";;BODY", body),
        ];
        let template = include_str!("guest.wat").to_string();
        parts.into_iter().fold(template, |module, (mark, part)| module.replace(mark, part))
    }
}
