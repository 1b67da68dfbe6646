//! Adds the instruments to one function. It gets some more locals, so no index changes.

use wasm_encoder::{BlockType, InstructionSink, MemArg, ValType};
use wasmparser::{FunctionBody, Operator};
use wasmtime::Result;

use super::Instruments;
use super::shadow::{BANK_AT, BANKS_AT, DEPTH_AT, MOST_SITES, PAGE_BYTES};
use crate::sandbox::rewrite::write_locals;

const PAGE_BITS: i32 = PAGE_BYTES.ilog2() as i32;

/// A bulk copy or fill takes one step for 64 bytes, which is about what an unrolled loop would.
const STEP_BITS: i32 = 6;

/// The added locals: an address, a store's value of any type, a bulk write's length, the bank, and
/// the depth of this call.
const SCRATCH: [ValType; 9] = {
    use ValType::{F32, F64, I32, I64, V128};
    [I32, I32, I64, F32, F64, V128, I32, I32, I32]
};
const ADDRESS: u32 = 0;
const I32: u32 = 1;
const I64: u32 = 2;
const F32: u32 = 3;
const F64: u32 = 4;
const V128: u32 = 5;
const LENGTH: u32 = 6;
const BANK: u32 = 7;
const DEPTH: u32 = 8;

/// What an operator does that the instruments follow.
pub(super) enum Event {
    Loop,
    /// Takes an address, one more `i32`, and a length.
    Bulk,
    /// Takes an address and a value, for which this is the scratch local.
    Store {
        value: u32,
        offset: u64,
    },
    /// A call that returns here. A tail call takes the place of its caller, and so adds no depth.
    Call,
}

impl Event {
    /// Whether it has a counter. So has the entry of each function.
    pub(super) fn is_site(&self) -> bool {
        matches!(self, Self::Loop | Self::Bulk)
    }

    /// Atomic operators also write, but the engine accepts none.
    pub(super) fn of(operator: &Operator<'_>) -> Option<Self> {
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
            MemoryCopy { .. } | MemoryFill { .. } | MemoryInit { .. } => return Some(Self::Bulk),
            Loop { .. } => return Some(Self::Loop),
            Call { .. } | CallIndirect { .. } | CallRef { .. } => return Some(Self::Call),
            _ => return None,
        };
        Some(Self::Store { value, offset: place.offset })
    }
}

/// Rewrites the functions of one module, in their order.
pub(super) struct Bodies {
    instruments: Instruments,
    shadow: u32,
    next_site: u32,
    /// The first added local of the function at hand.
    scratch: u32,
    out: Vec<u8>,
}

impl Bodies {
    /// `shadow` is the index of that memory.
    pub(super) fn new(instruments: Instruments, shadow: u32) -> Self {
        Self { instruments, shadow, next_site: 0, scratch: 0, out: Vec::new() }
    }

    /// `body`, which lies in `code`, with its instruments.
    pub(super) fn rewrite(
        &mut self,
        code: &[u8],
        body: &FunctionBody<'_>,
        parameters: u32,
    ) -> Result<Vec<u8>> {
        self.scratch = parameters + write_locals(&mut self.out, code, body, &SCRATCH)?;
        self.count(None);
        self.enter();
        let mut operators = body.get_operators_reader()?;
        while !operators.eof() {
            let (operator, start) = operators.read_with_offset()?;
            let original = &code[start..operators.original_position()];
            match Event::of(&operator) {
                Some(Event::Loop) => {
                    self.out.extend(original);
                    self.count(None);
                }
                Some(Event::Call) => self.call(original),
                Some(Event::Bulk) => self.bulk(original),
                Some(Event::Store { value, offset }) if self.instruments.marks_pages() => {
                    self.store(original, value, offset);
                }
                _ => self.out.extend(original),
            }
        }
        Ok(std::mem::take(&mut self.out))
    }

    fn at(&self, offset: u64) -> MemArg {
        MemArg { offset, align: 0, memory_index: self.shadow }
    }

    fn sink(&mut self) -> InstructionSink<'_> {
        InstructionSink::new(&mut self.out)
    }

    /// Adds to the counter of the next site: 1, or the steps for the bytes in the local `length`.
    fn count(&mut self, length: Option<u32>) {
        let counter = self.at(BANKS_AT + 8 * (1 + u64::from(self.next_site.min(MOST_SITES - 1))));
        let (chosen, bank) = (self.at(BANK_AT), self.scratch + BANK);
        self.next_site += 1;
        let mut sink = self.sink();
        sink.i32_const(0).i32_load(chosen).local_tee(bank).local_get(bank).i64_load(counter);
        match length {
            None => sink.i64_const(1),
            Some(it) => sink.local_get(it).i32_const(STEP_BITS).i32_shr_u().i64_extend_i32_u(),
        };
        sink.i64_add().i64_store(counter);
    }

    /// Finds the depth of this call, and keeps it in the bank if it is the greatest so far.
    fn enter(&mut self) {
        let (open, deepest) = (self.at(DEPTH_AT), self.at(BANKS_AT));
        let [bank, depth] = [BANK, DEPTH].map(|local| self.scratch + local);
        let mut sink = self.sink();
        sink.local_get(bank).i32_const(0).i32_load(open).i32_const(1).i32_add().local_tee(depth);
        sink.local_get(bank).i32_load(deepest).local_tee(bank);
        sink.local_get(depth).local_get(bank).i32_gt_u().select().i32_store(deepest);
    }

    /// The depth is set anew for each call, so an exception that skips returns leaves it right.
    fn call(&mut self, original: &[u8]) {
        let (open, depth) = (self.at(DEPTH_AT), self.scratch + DEPTH);
        self.sink().i32_const(0).local_get(depth).i32_store(open);
        self.out.extend(original);
        self.sink().i32_const(0).local_get(depth).i32_const(1).i32_sub().i32_store(open);
    }

    fn store(&mut self, original: &[u8], value: u32, offset: u64) {
        let ([address, value], flags) = ([ADDRESS, value].map(|it| self.scratch + it), self.at(0));
        self.sink().local_set(value).local_tee(address).local_get(value);
        self.out.extend(original);
        // The store did not trap, so this sum does not wrap.
        let mut sink = self.sink();
        sink.local_get(address).i32_const(offset as i32).i32_add();
        sink.i32_const(PAGE_BITS).i32_shr_u().i32_const(1).i32_store8(flags);
    }

    fn bulk(&mut self, original: &[u8]) {
        let [address, source, length] = [ADDRESS, I32, LENGTH].map(|local| self.scratch + local);
        let mut sink = self.sink();
        sink.local_set(length).local_set(source).local_tee(address);
        sink.local_get(source).local_get(length);
        self.out.extend(original);
        self.count(Some(length));
        if !self.instruments.marks_pages() {
            return;
        }
        // Each page is marked, from that of the first byte to that of the last.
        let shadow = self.shadow;
        let mut sink = self.sink();
        sink.local_get(length).if_(BlockType::Empty);
        sink.local_get(address).i32_const(PAGE_BITS).i32_shr_u().i32_const(1);
        sink.local_get(address).i32_const(PAGE_BYTES as i32 - 1).i32_and();
        sink.local_get(length).i32_add().i32_const(1).i32_sub();
        sink.i32_const(PAGE_BITS).i32_shr_u().i32_const(1).i32_add();
        sink.memory_fill(shadow).end();
    }
}
