//! Rewrites a guest so that every write to memory also marks its page in the shadow.
//!
//! Each core module gets the shadow as its last memory, and each function some more locals, so no
//! index changes and all other bytes are copied as they are.

use wasm_encoder::{BlockType, Encode, InstructionSink, MemArg, SectionId, ValType};
use wasmparser::{
    BinaryReader, CodeSectionReader, CompositeInnerType, FunctionBody, MemoryType, Operator,
    Parser, Payload, TypeRef,
};
use wasmtime::{Result, ensure};

use super::shadow::{PAGE_BYTES, SHADOW_PAGES};
use crate::sandbox::rewrite::{each_module, write_section};
use crate::value::digest;

const PAGE_BITS: i32 = PAGE_BYTES.ilog2() as i32;

/// The added locals: a store's address, its value of any type, and a bulk write's length.
const SCRATCH: [ValType; 7] = {
    use ValType::{F32, F64, I32, I64, V128};
    [I32, I32, I64, F32, F64, V128, I32]
};
const ADDRESS: u32 = 0;
const I32: u32 = 1;
const I64: u32 = 2;
const F32: u32 = 3;
const F64: u32 = 4;
const V128: u32 = 5;
const LENGTH: u32 = 6;

/// Tells the compiled output of this instrumenter from that of others.
pub(in crate::sandbox) fn instrumenter_digest() -> String {
    digest(format!("{PAGE_BYTES} {SHADOW_PAGES} {}", include_str!("instrument.rs")).as_bytes())
}

/// Instruments a module or a component. It must be valid, or it could name the shadow itself.
pub(in crate::sandbox) fn instrument(guest: &[u8]) -> Result<Vec<u8>> {
    each_module(guest, &|module| {
        let mut unit = Unit { bytes: wasm_encoder::Module::HEADER.into(), ..Unit::default() };
        for payload in Parser::new(0).parse_all(module) {
            unit.section(module, payload?)?;
        }
        Ok(unit.bytes)
    })
}

/// A module that is being rewritten.
#[derive(Default)]
struct Unit {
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
        let shadow = (SHADOW_PAGES, Some(SHADOW_PAGES));
        let sizes = own.iter().map(|memory| (memory.initial, memory.maximum));
        ensure!(
            sizes.clone().all(|size| size != shadow),
            "a memory fixed at {SHADOW_PAGES} pages cannot be watched; link it with another size"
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
        for (body, &signature) in bodies.into_iter().zip(&self.functions) {
            let parameters = self.parameters.get(signature as usize).copied().unwrap_or(0);
            function(code, &body?, parameters, shadow)?.encode(&mut content);
        }
        self.write(SectionId::Code.into(), &content);
        Ok(())
    }

    fn write(&mut self, id: u8, content: &[u8]) {
        write_section(&mut self.bytes, id, content);
    }
}

/// `body`, which lies in `code`, with a mark after each write.
fn function(code: &[u8], body: &FunctionBody<'_>, parameters: u32, shadow: u32) -> Result<Vec<u8>> {
    let (mut out, mut locals) = (Vec::new(), body.get_locals_reader()?);
    (locals.get_count() + SCRATCH.len() as u32).encode(&mut out);
    let (mut scratch, start) = (parameters, locals.original_position());
    for _ in 0..locals.get_count() {
        scratch += locals.read()?.0;
    }
    out.extend(&code[start..locals.original_position()]);
    for local in SCRATCH {
        1u32.encode(&mut out);
        local.encode(&mut out);
    }

    let [address, source, length] = [ADDRESS, I32, LENGTH].map(|local| scratch + local);
    let mut operators = body.get_operators_reader()?;
    while !operators.eof() {
        let (operator, start) = operators.read_with_offset()?;
        let original = &code[start..operators.original_position()];
        match write_of(&operator) {
            None => out.extend(original),
            Some(Write::Store { value, offset }) => {
                let (value, mut sink) = (scratch + value, InstructionSink::new(&mut out));
                sink.local_set(value).local_tee(address).local_get(value);
                out.extend(original);
                // The store did not trap, so this sum does not wrap.
                let mut sink = InstructionSink::new(&mut out);
                sink.local_get(address).i32_const(offset as i32).i32_add();
                sink.i32_const(PAGE_BITS).i32_shr_u().i32_const(1);
                sink.i32_store8(MemArg { offset: 0, align: 0, memory_index: shadow });
            }
            Some(Write::Bulk) => {
                let mut sink = InstructionSink::new(&mut out);
                sink.local_set(length).local_set(source).local_tee(address);
                sink.local_get(source).local_get(length);
                out.extend(original);
                mark_range(InstructionSink::new(&mut out), address, length, shadow);
            }
        }
    }
    Ok(out)
}

/// Marks each page from that of the first byte to that of the last.
fn mark_range(mut sink: InstructionSink<'_>, address: u32, length: u32, shadow: u32) {
    sink.local_get(length).if_(BlockType::Empty);
    sink.local_get(address).i32_const(PAGE_BITS).i32_shr_u().i32_const(1);
    sink.local_get(address).i32_const(PAGE_BYTES as i32 - 1).i32_and();
    sink.local_get(length).i32_add().i32_const(1).i32_sub();
    sink.i32_const(PAGE_BITS).i32_shr_u().i32_const(1).i32_add();
    sink.memory_fill(shadow).end();
}

enum Write {
    /// Takes an address and a value, for which this is the scratch local.
    Store { value: u32, offset: u64 },
    /// Takes an address, one more `i32`, and a length.
    Bulk,
}

/// Atomic operators also write, but the engine accepts none.
fn write_of(operator: &Operator<'_>) -> Option<Write> {
    use Operator::*;
    let (value, place) = match operator {
        I32Store { memarg } | I32Store8 { memarg } | I32Store16 { memarg } => (I32, memarg),
        I64Store { memarg }
        | I64Store8 { memarg }
        | I64Store16 { memarg }
        | I64Store32 { memarg } => (I64, memarg),
        F32Store { memarg } => (F32, memarg),
        F64Store { memarg } => (F64, memarg),
        V128Store { memarg }
        | V128Store8Lane { memarg, .. }
        | V128Store16Lane { memarg, .. }
        | V128Store32Lane { memarg, .. }
        | V128Store64Lane { memarg, .. } => (V128, memarg),
        MemoryCopy { .. } | MemoryFill { .. } | MemoryInit { .. } => return Some(Write::Bulk),
        _ => return None,
    };
    Some(Write::Store { value, offset: place.offset })
}
