//! The values that a claim about a distribution needs.

use super::machine::At;
use super::{ConfigScope, EvalError, RunScope};
use crate::spec::functions::{self, Budget};
use crate::spec::program::Level;
use crate::spec::{NamedLaw, Sample};
use crate::value::{List, Value};

impl RunScope<'_> {
    /// The draws that this run gives to `sample`.
    pub fn draws(&self, sample: &Sample) -> Result<List, EvalError> {
        let context = self.context();
        let draws = functions::items(context.value(sample.draws)?, &mut Budget::default());
        draws.at(&context.program[sample.draws])
    }
}

impl ConfigScope<'_> {
    /// The arguments of `law`, apart from its formula.
    pub fn arguments(&self, law: &NamedLaw) -> Result<Vec<Value>, EvalError> {
        let scope = self.without_run();
        law.arguments.iter().map(|&id| scope.context().value(id).cloned()).collect()
    }

    /// The formula of `Cdf` or `Pmf` at `point`; NaN for a law that has none.
    pub fn formula(&self, law: &NamedLaw, point: Value) -> Result<f64, EvalError> {
        let Some(formula) = law.formula else { return Ok(f64::NAN) };
        let scope = self.without_run();
        let mut machine = scope.context().machine(Level::Input);
        machine.bind(0, point);
        functions::real(&machine.value(formula)?).at(machine.node(formula))
    }
}
