//! Syntax tree to checked program: names, types, and the normal form of claims.

mod accuracy;
mod assumptions;
mod atoms;
mod costs;
mod distribution;
mod expressions;
mod names;
mod types;

use std::sync::Arc;

use indexmap::IndexMap;

use super::limits::MAX_NESTING;
use super::program::{Id, Op, Program};
use super::syntax::{Definition, Expr, Generate, Statements};
use super::{
    Environment, Form, GeneratorCall, Location, ParamStatement, Parsed, Purpose, Spec, SpecError,
};
use crate::value::Type;

type Check<T> = Result<T, SpecError>;

/// A compiled expression and its type.
#[derive(Debug, Clone)]
struct Typed {
    id: Id,
    ty: Type,
}

struct Checker<'a> {
    env: &'a Environment,
    declared: IndexMap<&'a str, &'a Type>,
    definitions: IndexMap<&'a str, &'a Definition>,
    parameters: IndexMap<String, Type>,
    /// How many of `parameters` were given; the rest are undeclared names that were taken for one.
    given_parameters: usize,
    program: Program,
    /// What `let`, ranges and a `DEF`'s arguments have bound, innermost last.
    locals: Vec<(&'a str, Typed)>,
    /// How many range variables are in scope.
    variables: usize,
    /// The definitions being written out.
    expanding: Vec<&'a str>,
    nesting: usize,
    parts: usize,
}

pub(super) fn check(Parsed { source, statements }: Parsed, env: &Environment) -> Check<Spec> {
    check_params(&statements.params)?;
    statements.rubric.check(&statements.claims)?;
    let mut checker = Checker::new(&statements, env)?;
    let (mut accuracy, mut distributions, mut costs) = (Vec::new(), Vec::new(), Vec::new());
    let mut order = Vec::new();
    for claim in &statements.claims {
        match claim.purpose {
            Purpose::Accuracy if distribution::is_distribution(&claim.body) => {
                order.push((Form::Distribution, distributions.len()));
                distributions.push(checker.distribution(claim)?);
            }
            Purpose::Accuracy => {
                order.push((Form::Mean, accuracy.len()));
                accuracy.push(checker.accuracy(claim)?);
            }
            Purpose::Time | Purpose::Space => costs.push(checker.cost(claim)?),
        }
    }
    order.extend((0..costs.len()).map(|index| (Form::Growth, index)));
    let assumptions = statements.assumptions.iter().map(|it| checker.assumption(it));
    let assumptions = assumptions.collect::<Check<_>>()?;
    let generate = statements.generator.as_ref();
    let arguments = generate.map_or(Ok(Vec::new()), |call| checker.generator_arguments(call))?;
    let parameters = checker.parameters_read(arguments.iter().map(|&(_, id, _)| id));
    let (input_type, output_type) = (checker.declared("Input"), checker.declared("Output"));
    let program = Arc::new(std::mem::take(&mut checker.program));
    checker.check_definitions()?;
    let generator = generate.map(|call| GeneratorCall {
        name: call.name.clone(),
        location: call.at.clone(),
        parameters,
        arguments,
        program: program.clone(),
    });
    let Statements { params, rubric, .. } = statements;
    Ok(Spec {
        source,
        input_type,
        output_type,
        params,
        generator,
        assumptions,
        accuracy,
        distributions,
        costs,
        order,
        rubric,
        program,
    })
}

/// A parameter has at most one general `PARAM`, and one more for each purpose.
fn check_params(params: &[ParamStatement]) -> Check<()> {
    let mut seen = std::collections::HashSet::new();
    for ParamStatement { name, purposes, location, .. } in params {
        names::check_free(name, location)?;
        if !purposes.iter().all(|&purpose| seen.insert((name, purpose, purposes.len() == 3))) {
            let help = "join the two statements, or end each with `for ACC` or `for TIME, SPACE`";
            return Err(location.advise(format!("`{name}` already has values"), help));
        }
    }
    Ok(())
}

impl<'a> Checker<'a> {
    fn new(statements: &'a Statements, env: &'a Environment) -> Check<Self> {
        let mut parameters = IndexMap::new();
        for ParamStatement { name, values, .. } in &statements.params {
            for ty in values.iter().map(|value| value.value_type()) {
                let known = parameters.entry(name.clone()).or_insert_with(|| ty.clone());
                *known = types::common(known, &ty);
            }
        }
        parameters.extend(env.parameters.iter().cloned());
        for Definition { name, arguments, .. } in &statements.definitions {
            names::check_free(&name.text, &name.at)?;
            if arguments.is_empty() && parameters.contains_key(&name.text) {
                let message = format!("`{}` is already a parameter", name.text);
                return Err(name.at.advise(message, "give the definition another name"));
            }
        }
        Ok(Self {
            env,
            declared: statements.declarations.iter().map(|(n, ty)| (n.text.as_str(), ty)).collect(),
            definitions: statements.definitions.iter().map(|d| (d.name.text.as_str(), d)).collect(),
            given_parameters: parameters.len(),
            parameters,
            program: Program::default(),
            locals: Vec::new(),
            variables: 0,
            expanding: Vec::new(),
            nesting: 0,
            parts: 0,
        })
    }

    fn declared(&self, name: &str) -> Type {
        self.declared.get(name).map_or(Type::Any, |&ty| ty.clone())
    }

    fn add(&mut self, op: Op, arguments: Vec<Id>, at: &Location) -> Check<Id> {
        let id = self.program.add(op, arguments, at);
        if self.program[id].depth > MAX_NESTING { Err(at.too_deep()) } else { Ok(id) }
    }

    /// Runs `check`, and then forgets the names that it bound.
    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> Check<T>) -> Check<T> {
        let (locals, variables) = (self.locals.len(), self.variables);
        let result = check(self)?;
        self.locals.truncate(locals);
        self.variables = variables;
        Ok(result)
    }

    fn parameters_read(&self, roots: impl IntoIterator<Item = Id>) -> Vec<String> {
        let mut names = indexmap::IndexSet::new();
        for op in self.program.reachable(roots) {
            match op {
                Op::Parameter(name) => names.extend([name]),
                Op::Config => names.extend(self.parameters.keys()),
                _ => {}
            }
        }
        names.into_iter().cloned().collect()
    }

    fn generator_arguments(
        &mut self,
        call: &'a Generate,
    ) -> Check<Vec<(Option<String>, Id, Location)>> {
        let argument = |(name, expr): &'a (Option<String>, Expr)| {
            let Typed { id, ty } = self.expression(expr)?;
            let reads = self.program[id].reads;
            if reads.input || reads.output || reads.helpers {
                let message = "a generator's argument cannot use `Input`, `Output` or a helper";
                return Err(expr.at.advise(message, "compute it from parameters"));
            }
            if !types::is_number(&ty) && ty != Type::Text {
                return Err(types::mismatch(&expr.at, "a number, a text or a boolean", &ty));
            }
            Ok((name.clone(), id, expr.at.clone()))
        };
        call.arguments.iter().map(argument).collect()
    }

    /// Finds the faults of definitions that nothing uses.
    fn check_definitions(&mut self) -> Check<()> {
        self.parts = 0;
        for definition in self.definitions.clone().into_values() {
            let at = &definition.name.at;
            let anything = Typed { id: self.add(Op::Input, Vec::new(), at)?, ty: Type::Any };
            self.expand(definition, vec![anything; definition.arguments.len()], at)?;
        }
        Ok(())
    }
}
