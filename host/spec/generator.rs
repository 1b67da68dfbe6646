//! The checked `GENERATE` statement.

use std::sync::Arc;

use super::program::{Id, Op, Program};
use super::syntax::one_line;
use super::{Location, SpecError, eval, functions};
use crate::value::{Params, Scalar, Value};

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

    /// The call as `--generate` takes it, with one more argument.
    pub fn text_with(&self, name: &str, value: &Scalar) -> String {
        let written = |(name, _, at): &(Option<String>, Id, Location)| {
            name.iter().map(|name| format!("{name} = ")).collect::<String>() + &one_line(at)
        };
        let added = format!("{name} = {}", Value::from(value).to_json());
        let all: Vec<_> = self.arguments.iter().map(written).chain([added]).collect();
        format!("{}({})", self.name, all.join(", "))
    }

    /// Whether some argument is `parameter` itself, as `n` is in `count = n`.
    pub fn passes(&self, parameter: &str) -> bool {
        let is_it =
            |id: Id| matches!(&self.program[id].op, Op::Parameter(name) if name == parameter);
        self.arguments.iter().any(|&(_, id, _)| is_it(id))
    }
}
