//! The checked `ASSUME` statements, and what else a spec tells a search about its inputs.

use super::program::{Id, Op};
use super::{Location, Spec};
use crate::value::{Number, Value};

/// A condition that every input must meet.
#[derive(Debug, Clone)]
pub struct Assumption {
    /// The condition as written, on one line.
    pub text: String,
    /// Where it is written.
    pub location: Location,
    /// The parameters that it reads.
    pub parameters: Vec<String>,
    /// Whether it reads the size of the input, or of a part of it.
    pub reads_size: bool,
    pub(super) condition: Id,
}

impl Spec {
    /// The `ASSUME` statements, in order.
    pub fn assumptions(&self) -> &[Assumption] {
        &self.assumptions
    }

    /// The numbers that its assumptions and its claims about means spell out.
    pub fn literals(&self) -> Vec<Number> {
        let groups = self.accuracy.iter().flat_map(|claim| &claim.groups);
        let claimed = groups.flat_map(|group| {
            group.ranges.into_iter().chain(group.atoms.iter().flat_map(|atom| atom.roots()))
        });
        let roots = self.assumptions.iter().map(|it| it.condition).chain(claimed);
        let number = |op: &Op| match op {
            Op::Constant(Value::Number(number)) => Some(*number),
            _ => None,
        };
        self.program.reachable(roots).filter_map(number).collect()
    }
}
