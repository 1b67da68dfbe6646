//! The checked `GENERATE` statement.

use std::sync::Arc;

use super::program::{Id, Op, Program};
use super::{Location, SpecError, eval, functions};
use crate::value::{Params, Scalar};

/// A call of a generator, whose arguments depend on parameters alone.
#[derive(Debug, Clone)]
pub struct GeneratorCall {
    /// The generator.
    pub name: String,
    /// The call.
    pub location: Location,
    /// The parameters that it reads.
    pub parameters: Vec<String>,
    pub(super) arguments: Vec<(Option<String>, Id, Location)>,
    pub(super) program: Arc<Program>,
}

impl GeneratorCall {
    /// The arguments in one configuration. Those with no name come first.
    pub fn arguments(&self, params: &Params) -> Result<Vec<(Option<String>, Scalar)>, SpecError> {
        let argument = |(name, id, at): &(Option<String>, Id, Location)| {
            let value = eval::of_parameters(&self.program, params, *id);
            let scalar = functions::scalar(&value.map_err(eval::EvalError::into_spec_error)?);
            Ok((name.clone(), scalar.map_err(|why| at.error(why, None))?))
        };
        self.arguments.iter().map(argument).collect()
    }

    /// Whether some argument is `parameter` itself, as `n` is in `count = n`.
    pub fn passes(&self, parameter: &str) -> bool {
        let is_it =
            |id: Id| matches!(&self.program[id].op, Op::Parameter(name) if name == parameter);
        self.arguments.iter().any(|&(_, id, _)| is_it(id))
    }
}
