//! Changing the core modules of a guest, wherever they lie in it.

use wasm_encoder::Encode;
use wasmparser::{Chunk, Parser, Payload};
use wasmtime::{Result, bail};

/// `guest`, which must be valid, with `change` made to each core module in it, or to itself if it
/// is one.
pub(super) fn each_module(
    guest: &[u8],
    change: &dyn Fn(&[u8]) -> Result<Vec<u8>>,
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

pub(super) fn write_section(out: &mut Vec<u8>, id: u8, content: &[u8]) {
    out.push(id);
    content.encode(out);
}
