//! The fuel that wasmtime charges to copy a guest's initial memory, on a machine that cannot map it.
//!
//! Linux maps that *image* for nothing, and fuel must be the same everywhere, so elsewhere each
//! instance is given this much more. It is measured as the difference between two skeletons of the
//! guest, which have none of its code: one with the image, and one without.

use wasm_encoder::{CodeSection, Encode, Function, Section, SectionId};
use wasmparser::{CompositeInnerType, Data, DataKind, Operator, Parser, Payload, TypeRef};
use wasmtime::Result;

use super::rewrite::{each_module, write_section};

/// Wasmtime makes an image of data that span less than this, or that fill half of their span.
pub(super) const SPARSE_IMAGE_BYTES: u64 = 16 << 20;

/// `guest` with functions that do nothing, and `with_image` or without.
pub(super) fn skeleton(guest: &[u8], with_image: bool) -> Result<Vec<u8>> {
    each_module(guest, &mut |module| {
        let mut out = Vec::from(wasm_encoder::Module::HEADER);
        let (mut has_results, mut functions, mut imported_memories) = (Vec::new(), Vec::new(), 0);
        for payload in Parser::new(0).parse_all(module) {
            let payload = payload?;
            let Some((id, range)) = payload.as_section() else { continue };
            match payload {
                Payload::CustomSection(_) => continue,
                Payload::TypeSection(groups) => {
                    for group in groups {
                        has_results.extend(group?.types().map(|it| {
                            let inner = &it.composite_type.inner;
                            matches!(inner, CompositeInnerType::Func(it) if !it.results().is_empty())
                        }));
                    }
                }
                Payload::ImportSection(imports) => {
                    for import in imports.into_imports() {
                        imported_memories += u32::from(matches!(import?.ty, TypeRef::Memory(_)));
                    }
                }
                Payload::FunctionSection(types) => {
                    functions = types.into_iter().collect::<Result<_, _>>()?;
                }
                Payload::CodeSectionStart { .. } => {
                    stubs(functions.iter().map(|&it| has_results[it as usize])).append_to(&mut out);
                    continue;
                }
                Payload::DataSection(segments) if !with_image => {
                    let segments = segments.into_iter().collect::<Result<Vec<_>, _>>()?;
                    if make_image(&segments, imported_memories) {
                        write_section(&mut out, SectionId::Data.into(), &emptied(segments.len()));
                        continue;
                    }
                }
                _ => {}
            }
            write_section(&mut out, id, &module[range]);
        }
        Ok(out)
    })
}

/// A body for each function. One that has no results may be a start function, so it must return.
fn stubs(has_results: impl Iterator<Item = bool>) -> CodeSection {
    let mut code = CodeSection::new();
    for has_results in has_results {
        let mut body = Function::new([]);
        if has_results {
            body.instructions().unreachable();
        }
        body.instructions().end();
        code.function(&body);
    }
    code
}

/// The content of a data section that has so many segments, all passive and empty.
fn emptied(count: usize) -> Vec<u8> {
    let mut content = Vec::new();
    count.encode(&mut content);
    content.extend([[1, 0]].repeat(count).as_flattened());
    content
}

/// Whether wasmtime makes an image of these `segments`. Any others it copies, and charges for, on
/// every machine.
fn make_image(segments: &[Data<'_>], imported_memories: u32) -> bool {
    let mut spans = Vec::new();
    for segment in segments {
        let DataKind::Active { memory_index, offset_expr } = &segment.kind else { continue };
        let offset: Vec<_> = offset_expr.get_operators_reader().into_iter().flatten().collect();
        let [Operator::I32Const { value }, Operator::End] = offset[..] else { return false };
        if *memory_index < imported_memories {
            return false;
        }
        let start = u64::from(value.cast_unsigned());
        spans.push((*memory_index, start, start + segment.data.len() as u64));
    }
    spans.retain(|(_, start, end)| start < end);
    spans.sort_unstable();
    spans.chunk_by(|left, right| left.0 == right.0).all(|spans| {
        let filled: u64 = spans.iter().map(|(_, start, end)| end - start).sum();
        let span = spans.iter().map(|it| it.2).max().unwrap_or(0) - spans[0].1;
        span < SPARSE_IMAGE_BYTES.max(2 * filled)
    })
}
