//! What each operator does with the NaNs that it takes and gives.

use wasmparser::Operator;

/// How a value, or each lane of a vector, is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Width {
    F32,
    F64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Scalar(Width),
    Vector(Width),
}

impl Shape {
    pub(super) fn width(self) -> Width {
        let (Self::Scalar(width) | Self::Vector(width)) = self;
        width
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// It treats all NaNs alike, and may give one whose bits differ between processors.
    Computes { from: Width, to: Shape },
    /// It treats all NaNs alike, and gives no float.
    Tests(Width),
    /// It passes the bits of a NaN on, as a NaN of the same width.
    Moves(Width),
}

/// The role of `operator`. One that has none makes no NaN of its own, and may show the bits of its operands.
pub(super) fn role(operator: &Operator<'_>) -> Option<Role> {
    use Operator::*;
    use Shape::{Scalar, Vector};
    use Width::{F32, F64};
    let computes = |to: Shape| Role::Computes { from: to.width(), to };
    Some(match operator {
        F32Add | F32Sub | F32Mul | F32Div | F32Min | F32Max | F32Sqrt | F32Ceil | F32Floor
        | F32Trunc | F32Nearest => computes(Scalar(F32)),
        F64Add | F64Sub | F64Mul | F64Div | F64Min | F64Max | F64Sqrt | F64Ceil | F64Floor
        | F64Trunc | F64Nearest => computes(Scalar(F64)),
        F32x4Add | F32x4Sub | F32x4Mul | F32x4Div | F32x4Min | F32x4Max | F32x4Sqrt | F32x4Ceil
        | F32x4Floor | F32x4Trunc | F32x4Nearest | F32x4RelaxedMadd | F32x4RelaxedNmadd
        | F32x4RelaxedMin | F32x4RelaxedMax => computes(Vector(F32)),
        F64x2Add | F64x2Sub | F64x2Mul | F64x2Div | F64x2Min | F64x2Max | F64x2Sqrt | F64x2Ceil
        | F64x2Floor | F64x2Trunc | F64x2Nearest | F64x2RelaxedMadd | F64x2RelaxedNmadd
        | F64x2RelaxedMin | F64x2RelaxedMax => computes(Vector(F64)),
        F32DemoteF64 => Role::Computes { from: F64, to: Scalar(F32) },
        F64PromoteF32 => Role::Computes { from: F32, to: Scalar(F64) },
        F32x4DemoteF64x2Zero => Role::Computes { from: F64, to: Vector(F32) },
        F64x2PromoteLowF32x4 => Role::Computes { from: F32, to: Vector(F64) },

        F32Eq | F32Ne | F32Lt | F32Gt | F32Le | F32Ge | F32x4Eq | F32x4Ne | F32x4Lt | F32x4Gt
        | F32x4Le | F32x4Ge | I32TruncF32S | I32TruncF32U | I64TruncF32S | I64TruncF32U
        | I32TruncSatF32S | I32TruncSatF32U | I64TruncSatF32S | I64TruncSatF32U => Role::Tests(F32),
        F64Eq | F64Ne | F64Lt | F64Gt | F64Le | F64Ge | F64x2Eq | F64x2Ne | F64x2Lt | F64x2Gt
        | F64x2Le | F64x2Ge | I32TruncF64S | I32TruncF64U | I64TruncF64S | I64TruncF64U
        | I32TruncSatF64S | I32TruncSatF64U | I64TruncSatF64S | I64TruncSatF64U => Role::Tests(F64),

        F32Abs | F32Neg | F32x4Abs | F32x4Neg | F32x4Splat => Role::Moves(F32),
        F64Abs | F64Neg | F64x2Abs | F64x2Neg | F64x2Splat => Role::Moves(F64),
        F32x4ExtractLane { .. } | F32x4ReplaceLane { .. } => Role::Moves(F32),
        F64x2ExtractLane { .. } | F64x2ReplaceLane { .. } => Role::Moves(F64),
        _ => return None,
    })
}
