//! Memory traces from `valgrind --tool=lackey --trace-mem=yes`.
//!
//! `I  0401ab70,3` is an instruction's address and size. The lines below it that start with ` L`,
//! ` S` or ` M` are its loads, stores and modifications.

use memchr::memrchr;

use super::error::{Result, Tally, refuse};
use super::notation::{Notation, decimal, hexadecimal};
use super::packer::{NumberPacker, Packer};
use super::text::{Chunks, for_each_line};
use crate::value::Value;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Tuples {
    /// (source, target) wherever an instruction is not the one after the last in memory.
    Edges,
    /// (instruction, address) for each load or modification.
    Loads,
}

pub(super) fn is_trace(head: &str) -> bool {
    let mut lines = head.lines().filter(|line| !line.trim().is_empty());
    lines.next().is_some_and(|first| {
        (first.starts_with("==") && first.contains("== Lackey"))
            || (event(first).is_some() && lines.take(3).all(|line| event(line).is_some()))
    })
}

pub(super) fn read(
    text: &mut dyn Chunks,
    tuples: Tuples,
    notes: &mut Vec<String>,
) -> Result<Value> {
    let (mut cells, mut foreign) = (NumberPacker::new(), Tally::default());
    let mut emit = |first: u64, second: u64| {
        cells.push(first.into())?;
        cells.push(second.into())
    };
    // The last instruction's address, and the address that follows it.
    let mut last: Option<(u64, u64)> = None;
    for_each_line(text, |number, line| {
        match (event(line), last) {
            (Some((b'I', address, size)), _) => {
                // A string instruction with `rep` appears once for each repeat, and is no branch.
                if let (Tuples::Edges, Some((source, next))) = (tuples, last)
                    && address != next
                    && address != source
                {
                    emit(source, address)?;
                }
                last = Some((address, address.wrapping_add(size)));
            }
            (Some((b'L' | b'M', address, _)), Some((source, _))) if tuples == Tuples::Loads => {
                emit(source, address)?;
            }
            (Some(_), _) => {}
            _ if line.starts_with("==") || line.starts_with("--") || line.trim().is_empty() => {}
            _ => {
                // The program's own output may have run into an instruction's line.
                foreign.add(number);
                last = None;
            }
        }
        Ok(())
    })?;
    if cells.len() == 0 {
        refuse!(
            "the file holds no {}; record a trace with \
             `valgrind --tool=lackey --trace-mem=yes --log-file=FILE PROGRAM`",
            if tuples == Tuples::Edges { "taken branches" } else { "loads" }
        );
    }
    notes.extend(foreign.note("skipped", "line", "that Lackey did not write"));
    if tuples == Tuples::Loads {
        notes.push("Lackey records no loaded values, so each tuple is (load pc, address)".into());
    }
    let ends = (1..=cells.len() as u32 / 2).map(|row| 2 * row).collect();
    Ok(Packer::Numbers(cells, Notation::Hexadecimal).into_rows(ends)?.into())
}

/// The kind, address and size on one line.
#[inline]
fn event(line: &str) -> Option<(u8, u64, u64)> {
    let (kind, rest) = match line.as_bytes() {
        [kind @ b'I', b' ', b' ', rest @ ..] => (*kind, rest),
        [b' ', kind @ (b'L' | b'S' | b'M'), b' ', rest @ ..] => (*kind, rest),
        _ => return None,
    };
    let (address, size) = match rest {
        [address @ .., b',', size @ b'0'..=b'9'] => (address, u64::from(*size - b'0')),
        _ => {
            let comma = memrchr(b',', rest)?;
            (&rest[..comma], decimal(rest[comma + 1..].trim_ascii_end())?)
        }
    };
    Some((kind, hexadecimal(address)?, size))
}
