//! The function that an assignment asks for, with the types that a compiled language needs.

use crate::model::{Error, Plan};
use crate::scaffold::confined::{Argument, Returns, Signature};
use crate::spec::Spec;
use crate::value::{Scalar, Type};

/// The argument that gets the run's seed, and not a parameter.
const SEED: &str = "seed";

pub(super) struct Function {
    pub name: String,
    /// The spec's parameters that it takes, in order.
    pub parameters: Vec<String>,
    /// How a compiled language declares it, if one can.
    pub signature: Option<Signature>,
}

impl Function {
    /// What the spec's `FUNCTION` asks for, if it has one.
    pub(super) fn of(spec: &Spec, plan: &Plan) -> Result<Option<Self>, Error> {
        let Some((name, names)) = &spec.rubric().function else { return Ok(None) };
        let argument = |argument: &String| {
            if argument == SEED {
                return Ok(Argument::Seed);
            }
            let values: Option<Vec<_>> =
                plan.parameters.values().map(|it| it.get(argument)).collect();
            let values = values.ok_or_else(|| {
                Error::Usage(format!(
                    "FUNCTION {name} takes `{argument}`, so PARAM must give it values for every claim"
                ))
            })?;
            let all = |test: fn(&Scalar) -> bool| values.iter().copied().flatten().all(test);
            Ok(if all(|it| matches!(it, Scalar::Int(_))) {
                Argument::Whole
            } else if all(|it| matches!(it, Scalar::Int(_) | Scalar::Real(_))) {
                Argument::Real
            } else if all(|it| matches!(it, Scalar::Bool(_))) {
                Argument::Boolean
            } else {
                Argument::Text
            })
        };
        let arguments = names.iter().map(argument).collect::<Result<_, Error>>()?;
        let reals = Type::List(Box::new(Type::Real));
        let returns = match spec.output_type() {
            _ if *spec.input_type() != reals => None,
            Type::Real => Some(Returns::Real),
            Type::Bool => Some(Returns::Boolean),
            other => (*other == reals).then_some(Returns::Reals),
        };
        Ok(Some(Self {
            name: name.clone(),
            parameters: names.iter().filter(|it| *it != SEED).cloned().collect(),
            signature: returns.map(|returns| Signature { name: name.clone(), arguments, returns }),
        }))
    }
}
