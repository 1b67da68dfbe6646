//! Changing the core modules of a guest, wherever they lie in it.

use wasm_encoder::{Encode, ValType};
use wasmparser::{Chunk, FunctionBody, Parser, Payload};
use wasmtime::{Result, bail};

/// `guest`, which must be valid, with `change` made to each core module in it, or to itself if it
/// is one.
pub(super) fn each_module(
    guest: &[u8],
    change: &mut dyn FnMut(&[u8]) -> Result<Vec<u8>>,
) -> Result<Vec<u8>> {
    if Parser::is_core_wasm(guest) {
        return change(guest);
    }
    let (mut parser, mut at, mut out) = (Parser::new(0), 0, Vec::new());
    loop {
        let Chunk::Parsed { consumed, payload } = parser.parse(&guest[at..], true)? else {
            bail!("the component stops short");
        };
        let whole = at..at + consumed;
        at = whole.end;
        match (&payload, payload.as_section()) {
            (Payload::End(_), _) => return Ok(out),
            (
                Payload::ModuleSection { .. } | Payload::ComponentSection { .. },
                Some((id, inner)),
            ) => {
                at = inner.end;
                write_section(&mut out, id, &each_module(&guest[inner], change)?);
            }
            _ => out.extend(&guest[whole]),
        }
    }
}

/// The core module that [`each_module`] comes to after `number` others.
pub(super) fn nth_module(guest: &[u8], number: u32) -> Option<&[u8]> {
    if Parser::is_core_wasm(guest) {
        return Some(guest);
    }
    let payloads = Parser::new(0).parse_all(guest).map_while(Result::ok);
    let mut modules = payloads.filter_map(|payload| match payload {
        Payload::ModuleSection { unchecked_range, .. } => guest.get(unchecked_range),
        _ => None,
    });
    modules.nth(number as usize)
}

pub(super) fn write_section(out: &mut Vec<u8>, id: u8, content: &[u8]) {
    out.push(id);
    content.encode(out);
}

/// Writes the locals of `body`, which lies in `module`, and then the `added` ones. Returns how many it has of
/// its own, apart from its parameters.
pub(super) fn write_locals(
    out: &mut Vec<u8>,
    module: &[u8],
    body: &FunctionBody<'_>,
    added: &[ValType],
) -> Result<u32> {
    let mut groups = body.get_locals_reader()?;
    (groups.get_count() + added.len() as u32).encode(out);
    let (start, mut own) = (groups.original_position(), 0);
    for _ in 0..groups.get_count() {
        own += groups.read()?.0;
    }
    out.extend(&module[start..groups.original_position()]);
    for local in added {
        1_u32.encode(out);
        local.encode(out);
    }
    Ok(own)
}
