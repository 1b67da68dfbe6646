//! The spec language: text to checked, compiled claims, and their evaluation.
//!
//! [`parse`] reads the statements. [`Parsed::check`] resolves names and types, compiles every
//! expression into one shared graph, and brings each claim to the form that statistical tests need.
//! [`InputScope`], [`ConfigScope`] and [`RunScope`] evaluate that graph. Each keeps the values that
//! depend on nothing further in, so an oracle runs once per input.

mod assumption;
mod check;
mod claims;
mod distribution;
mod eval;
mod functions;
mod generator;
pub mod limits;
mod program;
mod rubric;
mod source;
mod syntax;

use std::sync::Arc;

pub use assumption::Assumption;
pub use claims::{
    AccuracyClaim, Atom, CostClaim, CostsRead, Form, Group, Heading, Logic, Measure, Over, Purpose,
    Quantifier, Relation,
};
pub use distribution::{DistributionClaim, LawKind, NamedLaw, Sample};
pub use eval::{
    ConfigScope, EvalError, Helpers, InputScope, Observation, RunScope, Samples, Summary,
};
pub use generator::GeneratorCall;
pub use rubric::Rubric;
pub use source::{Location, SpecError, nearest};

use crate::value::{Scalar, Type};
use program::Program;
use syntax::{Parser, Statements};

/// Parses a spec file: UTF-8, UTF-16 or Windows-1252. `name` is what errors call it.
pub fn parse(name: &str, bytes: &[u8]) -> Result<Parsed, SpecError> {
    let source = Location::whole(name, bytes)?;
    Ok(Parsed { statements: Parser::read(&source, Parser::statements)?, source })
}

/// Parses a type, such as `list of (pair of real)`.
pub fn parse_type(text: &str) -> Result<Type, SpecError> {
    Parser::read(&Location::whole("type", text.as_bytes())?, Parser::value_type)
}

/// Parses the right side of `--param`: `8,10`, `100 to 1000 step 100` or `l1,l2`.
pub fn parse_values(text: &str) -> Result<Vec<Scalar>, SpecError> {
    syntax::command_line_values(&Location::whole("--param", text.as_bytes())?)
}

/// A spec whose syntax is right, and whose names and types are not yet checked.
#[derive(Debug, Clone)]
pub struct Parsed {
    source: Location,
    statements: Statements,
}

impl Parsed {
    /// The components that `USE` names.
    pub fn uses(&self) -> Vec<(String, Location)> {
        self.statements.uses.clone()
    }

    /// The subject that `REFERENCE` names.
    pub fn reference(&self) -> Option<(String, Location)> {
        self.statements.reference.clone()
    }

    /// Takes `call`, such as `zipf(count = n, skew = 1.1)`, in place of the spec's `GENERATE`.
    pub fn replace_generator(&mut self, call: &str) -> Result<(), SpecError> {
        let source = Location::whole("--generate", call.trim_end_matches(';').as_bytes())?;
        self.statements.generator = Some(Parser::read(&source, Parser::generate)?);
        Ok(())
    }

    /// Checks names and types, and compiles the claims.
    pub fn check(self, env: &Environment) -> Result<Spec, SpecError> {
        check::check(self, env)
    }
}

/// What a spec may name besides its own declarations.
#[derive(Debug, Clone, Default)]
pub struct Environment {
    /// Parameters from the plugin and the command line. Their types override a `PARAM`'s.
    pub parameters: Vec<(String, Type)>,
    /// The functions of helper components. A helper shadows a built-in function.
    pub helpers: Vec<HelperSignature>,
    /// Whether undeclared names become parameters, for when no plugin is known.
    pub open: bool,
}

/// A function that a helper component offers.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HelperSignature {
    /// What a spec calls it.
    pub name: String,
    /// How many arguments it takes.
    pub arity: usize,
    /// The type of its result.
    pub returns: Type,
}

/// One `PARAM` statement.
#[derive(Debug, Clone)]
pub struct ParamStatement {
    /// The parameter.
    pub name: String,
    /// Its values in the order written: at least one, and no repeats.
    pub values: Vec<Scalar>,
    /// The claims that these values are for: all three purposes unless `for` names some.
    pub purposes: Vec<Purpose>,
    /// The statement.
    pub location: Location,
}

/// A checked and compiled spec.
#[derive(Debug, Clone)]
pub struct Spec {
    source: Location,
    input_type: Type,
    output_type: Type,
    params: Vec<ParamStatement>,
    generator: Option<GeneratorCall>,
    assumptions: Vec<Assumption>,
    accuracy: Vec<AccuracyClaim>,
    distributions: Vec<DistributionClaim>,
    costs: Vec<CostClaim>,
    /// Each claim's form and its place among those, in the order of their numbers.
    order: Vec<(Form, usize)>,
    rubric: Rubric,
    program: Arc<Program>,
}

impl Spec {
    /// What errors call the file.
    pub fn name(&self) -> &str {
        self.source.file_name()
    }

    /// The decoded file, with line feeds for line ends and no other control character but tabs.
    pub fn text(&self) -> &str {
        self.source.text()
    }

    /// The declared type of `Input`, or `any`.
    pub fn input_type(&self) -> &Type {
        &self.input_type
    }

    /// The declared type of `Output`, or `any`.
    pub fn output_type(&self) -> &Type {
        &self.output_type
    }

    /// The `PARAM` statements, in order.
    pub fn params(&self) -> &[ParamStatement] {
        &self.params
    }

    /// The `GENERATE` statement.
    pub fn generator(&self) -> Option<&GeneratorCall> {
        self.generator.as_ref()
    }

    /// Every claim, in the order of their numbers: `ACC`, and then `TIME` and `SPACE`.
    pub fn headings(&self) -> impl Iterator<Item = Heading<'_>> {
        self.order.iter().map(|&(form, index)| {
            let (purpose, label, text, parameters, reads_reference) = match form {
                Form::Mean => {
                    let it = &self.accuracy[index];
                    (Purpose::Accuracy, &it.label, &it.text, &it.parameters, it.reads_reference)
                }
                Form::Distribution => {
                    let it = &self.distributions[index];
                    let reads_reference = it.samples.iter().any(|sample| sample.reads_reference);
                    (Purpose::Accuracy, &it.label, &it.text, &it.parameters, reads_reference)
                }
                Form::Growth => {
                    let it = &self.costs[index];
                    (it.purpose, &it.label, &it.text, &it.parameters, false)
                }
            };
            let reads_costs = match form {
                Form::Mean => self.accuracy[index].reads_costs,
                Form::Distribution => {
                    self.distributions[index].samples.iter().map(|it| it.reads_costs).collect()
                }
                Form::Growth => CostsRead::default(),
            };
            let label = label.as_deref();
            Heading { form, index, purpose, label, text, parameters, reads_reference, reads_costs }
        })
    }

    /// The `ACC` statements about distributions, in order.
    pub fn distributions(&self) -> &[DistributionClaim] {
        &self.distributions
    }

    /// The other `ACC` statements, in order.
    pub fn accuracy(&self) -> &[AccuracyClaim] {
        &self.accuracy
    }

    /// Whether any `ACC` statement has a statistic.
    pub fn has_statistics(&self) -> bool {
        let mut atoms = self.accuracy.iter().flat_map(|it| &it.groups).flat_map(|it| &it.atoms);
        !self.distributions.is_empty() || atoms.any(|atom| atom.measure != Measure::Always)
    }

    /// The `POINTS`, `HIDE` and `BUDGET` statements.
    pub fn rubric(&self) -> &Rubric {
        &self.rubric
    }

    /// The `TIME` and `SPACE` statements, in order.
    pub fn costs(&self) -> &[CostClaim] {
        &self.costs
    }
}

#[cfg(test)]
mod tests;
