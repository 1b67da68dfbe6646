//! Writes the tuned form of one function.
//!
//! The added instructions must cost no fuel, so the engine charges nothing for operators of their kinds. It
//! charges for `nop` instead, and one stands before each of the guest's own uses of them.

use wasm_encoder::{BlockType, InstructionSink, ValType};
use wasmparser::{FuncValidator, FunctionBody, Operator, ValidatorResources};
use wasmtime::{OperatorCost, Result};

use super::floats::{Role, Shape, Width, role};
use super::loops::InnerLoop;
use super::visibility::mark_exposed;
use crate::sandbox::rewrite::write_locals;

/// The canonical NaNs, which are those that wasmtime gives.
const NAN_32: u32 = 0x7fc0_0000;
const NAN_64: u64 = 0x7ff8_0000_0000_0000;

/// The added locals, which hold a result while it is tested.
const SCRATCH: [ValType; 3] = [ValType::F32, ValType::F64, ValType::V128];

macro_rules! free_operators {
    ($($operator:ident),*) => {
        /// What the engine of tuned guests charges.
        pub(in crate::sandbox) fn costs() -> OperatorCost {
            OperatorCost { Nop: 1, $($operator: 0,)* ..OperatorCost::new() }
        }

        fn is_free(operator: &Operator<'_>) -> bool {
            matches!(operator, $(Operator::$operator { .. })|*)
        }
    };
}

free_operators!(
    LocalGet,
    LocalSet,
    LocalTee,
    BrIf,
    F32Const,
    F64Const,
    V128Const,
    F32Eq,
    F64Eq,
    F32x4Eq,
    F64x2Eq,
    V128Bitselect
);

pub(super) struct Instruction<'a> {
    pub operator: Operator<'a>,
    /// Where it starts in its module.
    pub offset: usize,
    bytes: &'a [u8],
    /// The shape of its result, if that may be a NaN whose bits can be seen.
    pub exposed: Option<Shape>,
}

/// The tuned form of `body`, which lies in `module`.
pub(super) fn tuned(
    module: &[u8],
    body: &FunctionBody<'_>,
    mut validator: FuncValidator<ValidatorResources>,
) -> Result<Vec<u8>> {
    validator.read_locals(&mut body.get_binary_reader())?;
    let (mut code, mut operators) = (Vec::new(), body.get_operators_reader()?);
    while !operators.eof() {
        let (operator, offset) = operators.read_with_offset()?;
        let bytes = &module[offset..operators.original_position()];
        code.push(Instruction { operator, offset, bytes, exposed: None });
    }
    let mut writer = Writer { out: Vec::new(), scratch: validator.len_locals() };
    if code.iter().any(|it| matches!(role(&it.operator), Some(Role::Computes { .. }))) {
        mark_exposed(&mut code, &mut validator)?;
    }

    write_locals(&mut writer.out, module, body, &SCRATCH)?;
    let mut rest = &code[..];
    while let Some(next) = rest.first() {
        writer.write(next);
        let inner = InnerLoop::at(rest).inspect(|it| writer.unroll(it));
        rest = &rest[1 + inner.map_or(0, |it| it.body.len())..];
    }
    Ok(writer.out)
}

struct Writer {
    out: Vec<u8>,
    /// The first added local.
    scratch: u32,
}

impl Writer {
    fn sink(&mut self) -> InstructionSink<'_> {
        InstructionSink::new(&mut self.out)
    }

    fn write(&mut self, instruction: &Instruction<'_>) {
        if matches!(instruction.operator, Operator::Nop) {
            return;
        }
        if is_free(&instruction.operator) {
            self.sink().nop();
        }
        self.out.extend(instruction.bytes);
        if let Some(shape) = instruction.exposed {
            self.make_canonical(shape);
        }
    }

    /// Replaces each NaN in the value on top of the stack.
    fn make_canonical(&mut self, shape: Shape) {
        let [single, double, vector] = [0, 1, 2].map(|local| self.scratch + local);
        let mut sink = self.sink();
        match shape {
            // What follows need not wait for a branch, as it would for a selection.
            Shape::Scalar(width) => {
                let held = if width == Width::F32 { single } else { double };
                sink.local_set(held).block(BlockType::Empty).local_get(held).local_get(held);
                match width {
                    Width::F32 => sink.f32_eq().br_if(0).f32_const(f32::from_bits(NAN_32).into()),
                    Width::F64 => sink.f64_eq().br_if(0).f64_const(f64::from_bits(NAN_64).into()),
                };
                sink.local_set(held).end().local_get(held);
            }
            Shape::Vector(width) => {
                let half =
                    if width == Width::F32 { u64::from(NAN_32) * 0x1_0000_0001 } else { NAN_64 };
                sink.local_tee(vector).v128_const(i128::from(half) << 64 | i128::from(half));
                sink.local_get(vector).local_get(vector);
                if width == Width::F32 { sink.f32x4_eq() } else { sink.f64x2_eq() }
                    .v128_bitselect();
            }
        }
    }

    /// Writes the copies of a loop's body. Where one would go back to the start, it goes on into the next: by
    /// an `if` in place of a `br_if`, or a `nop` in place of a `br`, each at the same cost.
    fn unroll(&mut self, inner: &InnerLoop<'_, '_>) {
        let Some((repeat, work)) = inner.body.split_last() else { return };
        let mut opened = 0;
        for _ in 1..inner.copies {
            self.write_within(work, opened);
            if matches!(repeat.operator, Operator::BrIf { .. }) {
                self.sink().if_(BlockType::Empty);
                opened += 1;
            } else {
                self.sink().nop();
            }
        }
        self.write_within(inner.body, opened);
        for _ in 0..opened {
            self.sink().end();
        }
    }

    /// Writes `code` inside so many `more` blocks than it stood in.
    fn write_within(&mut self, code: &[Instruction<'_>], more: u32) {
        let mut depth = 0;
        for instruction in code {
            match instruction.operator {
                Operator::Br { relative_depth } if relative_depth >= depth => {
                    self.sink().br(relative_depth + more);
                    continue;
                }
                Operator::BrIf { relative_depth } if relative_depth >= depth => {
                    self.sink().nop().br_if(relative_depth + more);
                    continue;
                }
                Operator::Block { .. } | Operator::If { .. } => depth += 1,
                Operator::End => depth -= 1,
                _ => {}
            }
            self.write(instruction);
        }
    }
}
