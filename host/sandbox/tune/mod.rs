//! Rewrites a guest so that it runs faster, with the same results and the same fuel.
//!
//! Left to itself, wasmtime tests every floating-point result for NaN, and checks the fuel in every turn of a
//! loop. A tuned guest tests only the results whose bits can be seen, and its inner loops are unrolled. It
//! runs in an engine that does no such tests of its own, and that charges by [`costs`].

mod body;
mod floats;
mod loops;
#[cfg(test)]
mod tests;
mod visibility;

use wasm_encoder::{CodeSection, Section};
use wasmparser::{CanonicalFunction, Parser, Payload, ValidPayload, Validator, WasmFeatures};
use wasmtime::{Result, ensure};

pub(super) use body::costs;

use super::rewrite::{each_module, write_section};
use crate::value::digest;

/// Tells the compiled output of this rewriter from that of others.
pub(super) fn tuner_digest() -> String {
    let source = [
        include_str!("mod.rs"),
        include_str!("body.rs"),
        include_str!("floats.rs"),
        include_str!("loops.rs"),
        include_str!("visibility.rs"),
        include_str!("../rewrite.rs"),
    ];
    digest(source.concat().as_bytes())
}

/// The tuned form of a module or a component that may use these `features`.
pub(super) fn tuned(guest: &[u8], features: WasmFeatures) -> Result<Vec<u8>> {
    // This is asked on each load of such a guest, so it comes before the slower validation.
    ensure!(!may_need_adapters(guest)?, "it is composed of several components");
    Validator::new_with_features(features).validate_all(guest)?;
    each_module(guest, &mut |module| tuned_module(module, features))
}

/// Whether one part of a component may call a function that another has lifted. Wasmtime writes the code for
/// such a call itself, and that would be charged by the wrong costs.
fn may_need_adapters(guest: &[u8]) -> Result<bool> {
    let (mut depth, mut has_lifted) = (0, false);
    for payload in Parser::new(0).parse_all(guest) {
        match payload? {
            Payload::Version { .. } => depth += 1,
            Payload::End(_) => depth -= 1,
            Payload::ComponentCanonicalSection(_) if depth > 1 => return Ok(true),
            Payload::ComponentCanonicalSection(functions) => {
                for function in functions {
                    match function? {
                        CanonicalFunction::Lift { .. } => has_lifted = true,
                        CanonicalFunction::Lower { .. } if has_lifted => return Ok(true),
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }
    Ok(false)
}

fn tuned_module(module: &[u8], features: WasmFeatures) -> Result<Vec<u8>> {
    let mut validator = Validator::new_with_features(features);
    let mut out = Vec::from(wasm_encoder::Module::HEADER);
    let (mut code, mut functions) = (CodeSection::new(), 0);
    for payload in Parser::new(0).parse_all(module) {
        let payload = payload?;
        match (validator.payload(&payload)?, &payload) {
            (ValidPayload::Func(function, body), _) => {
                code.raw(&body::tuned(module, &body, function.into_validator(Default::default()))?);
                if code.len() == functions {
                    code.append_to(&mut out);
                }
            }
            (_, Payload::CodeSectionStart { count, .. }) => functions = *count,
            // Backtraces need the names. Other custom sections may hold offsets into the code.
            (_, Payload::CustomSection(custom)) if custom.name() != "name" => {}
            _ => {
                if let Some((id, range)) = payload.as_section() {
                    write_section(&mut out, id, &module[range]);
                }
            }
        }
    }
    Ok(out)
}
