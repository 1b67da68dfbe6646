//! Finds the loops that are worth unrolling.

use wasmparser::{BlockType, Operator};

use super::body::Instruction;

/// A loop is unrolled up to this many copies of its body, as far as they fit in so many instructions. A longer
/// body takes so long that the check of fuel does not matter.
const MOST_COPIES: usize = 4;
const MOST_INSTRUCTIONS: usize = 600;

/// A loop with no loop or call in it, whose last instruction goes back to its start.
pub(super) struct InnerLoop<'a, 'code> {
    /// What stands between `loop` and `end`.
    pub body: &'a [Instruction<'code>],
    pub copies: usize,
}

impl<'a, 'code> InnerLoop<'a, 'code> {
    /// The one with which `code` starts, if it does.
    pub(super) fn at(code: &'a [Instruction<'code>]) -> Option<Self> {
        use Operator::*;
        let (Instruction { operator: Loop { blockty: BlockType::Empty }, .. }, rest) =
            code.split_first()?
        else {
            return None;
        };
        let mut depth = 0;
        for (length, instruction) in rest.iter().enumerate().take(MOST_INSTRUCTIONS / 2 + 1) {
            match instruction.operator {
                End if depth == 0 => {
                    let body = &rest[..length];
                    let last = &body.last()?.operator;
                    let repeats =
                        matches!(last, Br { relative_depth: 0 } | BrIf { relative_depth: 0 });
                    let copies = MOST_COPIES.min(MOST_INSTRUCTIONS / length);
                    return repeats.then_some(Self { body, copies });
                }
                End => depth -= 1,
                Block { .. } | If { .. } => depth += 1,
                // Each of these checks the fuel anyway.
                Loop { .. } | Call { .. } | CallIndirect { .. } | CallRef { .. } => return None,
                // Of the operators that have labels, only `br` and `br_if` are renumbered.
                BrTable { .. } | TryTable { .. } | BrOnNull { .. } | BrOnNonNull { .. } => {
                    return None;
                }
                BrOnCast { .. } | BrOnCastFail { .. } => return None,
                _ => {}
            }
        }
        None
    }
}
