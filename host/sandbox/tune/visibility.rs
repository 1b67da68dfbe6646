//! Finds the floating-point results of a function whose bits can be seen.
//!
//! Each local and each operator's result is a node, and a value flows from node to node. A result is hidden if
//! everything that it can reach reads it as a float of its own width. The order of the instructions is not
//! considered, so a local that shows its bits anywhere shows those of all that it ever holds.

use wasmparser::{FuncValidator, Operator, ValidatorResources};
use wasmtime::Result;

use super::body::Instruction;
use super::floats::{Role, Width, role};

/// The ways in which a node is read, as a set of bits.
type Readings = u8;
const AS_BITS: Readings = 0b11;

fn as_float(width: Width) -> Readings {
    1 << width as u8
}

struct Flows {
    readings: Vec<Readings>,
    /// For each node, those whose values it may hold.
    sources: Vec<Vec<usize>>,
}

/// Sets `exposed` in each of `code` that may give a NaN whose bits can be seen. `validator` has read the locals.
pub(super) fn mark_exposed(
    code: &mut [Instruction<'_>],
    validator: &mut FuncValidator<ValidatorResources>,
) -> Result<()> {
    let locals = validator.len_locals() as usize;
    let nodes = locals + code.len();
    let mut flows = Flows { readings: vec![0; nodes], sources: vec![Vec::new(); nodes] };
    let mut stack = Vec::new();
    for (node, Instruction { operator, offset, .. }) in (locals..).zip(&*code) {
        let arity = operator.operator_arity(&validator.visitor(*offset));
        let taken = arity.map_or(usize::MAX, |(operands, _)| operands as usize);
        // Code that cannot be reached may take operands that are not there, but none from outside its block.
        let floor = validator.get_control_frame(0).map_or(0, |block| block.height);
        let operands = stack.split_off(stack.len().saturating_sub(taken).max(floor));
        flows.add(operator, node, &operands);
        validator.op(*offset, operator)?;
        // What a branch leaves behind on the stack is dropped.
        stack.resize(validator.operand_stack_height() as usize, node);
    }
    flows.settle();
    for (instruction, &readings) in code.iter_mut().zip(&flows.readings[locals..]) {
        if let Some(Role::Computes { to, .. }) = role(&instruction.operator) {
            instruction.exposed = (readings & !as_float(to.width()) != 0).then_some(to);
        }
    }
    Ok(())
}

impl Flows {
    /// Notes what `operator`, whose result is `node`, does with its `operands`.
    fn add(&mut self, operator: &Operator<'_>, node: usize, operands: &[usize]) {
        let (reading, holders) = match (operator, role(operator)) {
            (&Operator::LocalGet { local_index }, _) => {
                return self.sources[node].push(local_index as usize);
            }
            (&Operator::LocalSet { local_index }, _) => (0, [Some(local_index as usize), None]),
            (&Operator::LocalTee { local_index }, _) => {
                (0, [Some(local_index as usize), Some(node)])
            }
            (Operator::Select, _) => (0, [Some(node), None]),
            (_, Some(Role::Moves(width))) => (as_float(width), [Some(node), None]),
            (_, Some(Role::Tests(from) | Role::Computes { from, .. })) => {
                (as_float(from), [None; 2])
            }
            (_, None) => (AS_BITS, [None; 2]),
        };
        operands.iter().for_each(|&operand| self.readings[operand] |= reading);
        holders.into_iter().flatten().for_each(|holder| self.sources[holder].extend(operands));
    }

    /// Gives each node the readings of all that it flows into. A node gains a reading at most twice.
    fn settle(&mut self) {
        let mut pending: Vec<_> = (0..self.readings.len()).collect();
        while let Some(node) = pending.pop() {
            let readings = self.readings[node];
            for &source in &self.sources[node] {
                if readings & !self.readings[source] != 0 {
                    self.readings[source] |= readings;
                    pending.push(source);
                }
            }
        }
    }
}
