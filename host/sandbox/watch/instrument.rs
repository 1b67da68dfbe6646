//! Rewrites a guest so that it can be watched.
//!
//! Each core module gets the shadow as its last memory, so no index changes, and all but its code is
//! copied as it is.

use wasm_encoder::{Encode, SectionId};
use wasmparser::{
    BinaryReader, CodeSectionReader, CompositeInnerType, MemoryType, Parser, Payload, TypeRef,
};
use wasmtime::{Result, ensure, format_err};

use super::body::Bodies;
use super::sites::sites;
use super::{Instruments, shadow};
use crate::sandbox::rewrite::{each_module, write_section};
use crate::value::digest;

/// Tells the compiled output of this instrumenter from that of others.
pub(in crate::sandbox) fn instrumenter_digest(instruments: Instruments) -> String {
    let source = [
        include_str!("instrument.rs"),
        include_str!("body.rs"),
        include_str!("shadow.rs"),
        include_str!("../rewrite.rs"),
    ];
    digest(format!("{instruments:?} {}", source.concat()).as_bytes())
}

/// Instruments a module or a component. It must be valid, or it could name the shadow itself.
pub(in crate::sandbox) fn instrument(guest: &[u8], instruments: Instruments) -> Result<Vec<u8>> {
    let mut numbers = 0..;
    each_module(guest, &mut |module| {
        let pages = shadow::pages(numbers.next().unwrap_or(0), sites(module)?.len() as u32);
        let mut unit = Unit {
            instruments,
            shadow_pages: pages.ok_or_else(|| format_err!("it has too many core modules"))?,
            bytes: wasm_encoder::Module::HEADER.into(),
            parameters: Vec::new(),
            functions: Vec::new(),
            memories: 0,
            shadow: None,
        };
        for payload in Parser::new(0).parse_all(module) {
            unit.section(module, payload?)?;
        }
        Ok(unit.bytes)
    })
}

/// A module that is being rewritten.
struct Unit {
    instruments: Instruments,
    shadow_pages: (u64, u64),
    bytes: Vec<u8>,
    /// The number of parameters of each type.
    parameters: Vec<u32>,
    /// The type of each function that has a body.
    functions: Vec<u32>,
    memories: u32,
    shadow: Option<u32>,
}

impl Unit {
    fn section(&mut self, guest: &[u8], payload: Payload<'_>) -> Result<()> {
        let Some((id, range)) = payload.as_section() else { return Ok(()) };
        let content = &guest[range];
        match payload {
            // Some hold offsets into the code, and none is needed.
            Payload::CustomSection(_) => return Ok(()),
            Payload::TypeSection(groups) => {
                for group in groups {
                    self.parameters.extend(group?.types().map(|defined| {
                        match &defined.composite_type.inner {
                            CompositeInnerType::Func(function) => function.params().len() as u32,
                            _ => 0,
                        }
                    }));
                }
            }
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    self.memories += u32::from(matches!(import?.ty, TypeRef::Memory(_)));
                }
            }
            Payload::FunctionSection(types) => {
                self.functions = types.into_iter().collect::<Result<_, _>>()?;
            }
            Payload::MemorySection(memories) => {
                let own = memories.into_iter().collect::<Result<Vec<_>, _>>()?;
                return self.write_memories(&own);
            }
            Payload::TagSection(_)
            | Payload::GlobalSection(_)
            | Payload::ExportSection(_)
            | Payload::StartSection { .. }
            | Payload::ElementSection(_)
            | Payload::DataCountSection { .. } => self.write_memories(&[])?,
            Payload::CodeSectionStart { .. } => {
                self.write_memories(&[])?;
                if let Some(shadow) = self.shadow {
                    return self.write_code(content, shadow);
                }
            }
            _ => {}
        }
        self.write(id, content);
        Ok(())
    }

    /// Writes the memory section, unless it is written or the module has no memory to store to.
    fn write_memories(&mut self, own: &[MemoryType]) -> Result<()> {
        self.memories += own.len() as u32;
        if self.shadow.is_some() || self.memories == 0 {
            return Ok(());
        }
        let shadow = (self.shadow_pages.0, Some(self.shadow_pages.1));
        let sizes = own.iter().map(|memory| (memory.initial, memory.maximum));
        ensure!(
            sizes.clone().all(|(_, maximum)| shadow::module_of(maximum).is_none()),
            "its memory has a maximum size that the host reserves; link it with another"
        );
        let mut content = Vec::new();
        (own.len() + 1).encode(&mut content);
        for (minimum, maximum) in sizes.chain([shadow]) {
            let (memory64, shared, page_size_log2) = (false, false, None);
            wasm_encoder::MemoryType { minimum, maximum, memory64, shared, page_size_log2 }
                .encode(&mut content);
        }
        self.write(SectionId::Memory.into(), &content);
        self.shadow = Some(self.memories);
        Ok(())
    }

    fn write_code(&mut self, code: &[u8], shadow: u32) -> Result<()> {
        let mut content = Vec::new();
        self.functions.len().encode(&mut content);
        let bodies = CodeSectionReader::new(BinaryReader::new(code, 0))?;
        let mut rewritten = Bodies::new(self.instruments, shadow);
        for (body, &signature) in bodies.into_iter().zip(&self.functions) {
            let parameters = self.parameters.get(signature as usize).copied().unwrap_or(0);
            rewritten.rewrite(code, &body?, parameters)?.encode(&mut content);
        }
        self.write(SectionId::Code.into(), &content);
        Ok(())
    }

    fn write(&mut self, id: u8, content: &[u8]) {
        write_section(&mut self.bytes, id, content);
    }
}
