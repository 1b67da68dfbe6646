//! Checks a claim about a distribution.

use super::types::{self, is_number, mismatch};
use super::{Check, Checker, Typed};
use crate::spec::program::{Fold, Id, Op, Reads, Strict};
use crate::spec::source::did_you_mean;
use crate::spec::syntax::{Binary, Claim, Expr, Name, Population, Syntax, one_line};
use crate::spec::{DistributionClaim, LawKind, Location, NamedLaw, Relation, Sample};
use crate::value::Type;

/// What follows `over` in a `Distribution`, and its body.
type Written<'a> = (&'a Population, &'a Expr);

fn written(expr: &Expr) -> Option<Written<'_>> {
    match &*expr.kind {
        Syntax::Distribution(population, body) => Some((population, body)),
        _ => None,
    }
}

/// Whether `expr` compares a `Distribution`, with nothing around that but `let`.
pub(super) fn is_distribution(expr: &Expr) -> bool {
    match &*expr.kind {
        Syntax::Let(_, _, body) => is_distribution(body),
        Syntax::Binary(Binary::Compare(Relation::Equal), left, right) => {
            written(left).or(written(right)).is_some()
        }
        _ => false,
    }
}

impl<'a> Checker<'a> {
    /// The body of `claim` must satisfy [`is_distribution`].
    pub(super) fn distribution(&mut self, claim: &'a Claim) -> Check<DistributionClaim> {
        self.scoped(|checker| {
            let mut expr = &claim.body;
            while let Syntax::Let(name, value, body) = &*expr.kind {
                let value = checker.expression(value)?;
                checker.bind(name, value)?;
                expr = body;
            }
            let Syntax::Binary(_, left, right) = &*expr.kind else {
                unreachable!("`is_distribution` saw a comparison")
            };
            checker.sides(claim, [left, right])
        })
    }

    fn sides(&mut self, claim: &'a Claim, sides: [&'a Expr; 2]) -> Check<DistributionClaim> {
        let is_over_inputs = |side: &&Expr| matches!(written(side), Some((Population::Inputs, _)));
        let is_over_inputs = sides.iter().any(is_over_inputs);
        let (mut samples, mut types) = (Vec::new(), Vec::new());
        for (side, written) in sides.into_iter().filter_map(|it| Some((it, written(it)?))) {
            if is_over_inputs && !matches!(written.0, Population::Inputs) {
                let help = "write `over inputs` on both sides, or on neither";
                return Err(side.at.advise("only one side is over inputs", help));
            }
            let (sample, ty) = self.scoped(|checker| checker.sample(written))?;
            let reads_input = is_over_inputs && self.program[sample.draws].reads.input;
            if !(sample.reads_output || sample.reads_reference || reads_input) {
                let message =
                    "these draws read neither `Output` nor `Reference`, so they are not random";
                let help = "to claim the law of a fixed list, write `Weighted(items, weights)`";
                return Err(side.at.advise(message, help));
            }
            samples.push(sample);
            types.push((ty, &written.1.at));
        }
        let law = sides.into_iter().find(|side| written(side).is_none());
        let law = law.map(|law| self.law(law, is_over_inputs)).transpose()?;
        let (drawn, at) = &types[0];
        match law.as_ref().map(|law| law.kind) {
            None => types::check_comparable(drawn, &types[1].0, &claim.at)?,
            Some(LawKind::Weighted) => {}
            Some(LawKind::Permutations | LawKind::Subsets) => drop(types::item_at(drawn, at)?),
            Some(_) if is_number(drawn) => {}
            Some(_) if types::item(drawn).is_some() => {
                let message = format!("this law is of a number, but a draw here is a `{drawn}`");
                let help = "for many draws in a run, write `Distribution over x in Output [ x ]`";
                return Err(at.advise(message, help));
            }
            Some(_) => return Err(mismatch(at, "a number", drawn)),
        }
        let arguments = law.iter().flat_map(|law| law.formula.iter().chain(&law.arguments));
        let roots = samples.iter().map(|sample| sample.draws).chain(arguments.copied());
        Ok(DistributionClaim {
            label: claim.label.clone(),
            text: one_line(&claim.at),
            parameters: self.parameters_read(roots),
            is_over_inputs,
            samples,
            law,
        })
    }

    /// The sample, and the type of one draw.
    fn sample(&mut self, (population, body): Written<'a>) -> Check<(Sample, Type)> {
        let (body, given) = match &*body.kind {
            Syntax::Given(value, condition) => (value, Some(condition)),
            _ => (body, None),
        };
        if let Syntax::Within(_, low, _) = &*body.kind {
            let help = "leave it out: a law has its own range";
            return Err(low.at.advise("a `Distribution` takes no `within`", help));
        }
        let (at, mut clauses) = (&body.at, Vec::new());
        if let Population::Items(written) = population {
            clauses = self.clauses(written)?;
        }
        let is_many = !clauses.is_empty();
        if let Some(condition) = given {
            clauses.push((None, self.condition(condition)?));
        }
        let Typed { id, ty } = self.expression(body)?;
        let draws = if clauses.is_empty() {
            self.add(Op::Strict(Strict::List), vec![id], at)?
        } else {
            let ranges = self.join(clauses, at)?;
            self.add(Op::Loop(Fold::List), vec![ranges, id], at)?
        };
        let Reads { subject, reference, costs, .. } = self.program[draws].reads;
        Ok((
            Sample {
                is_many,
                reads_output: subject,
                reads_reference: reference,
                reads_costs: costs,
                draws,
            },
            ty,
        ))
    }

    fn law(&mut self, expr: &'a Expr, is_over_inputs: bool) -> Check<NamedLaw> {
        let Syntax::Call(name, written) = &*expr.kind else {
            let help = "name a law, such as `Normal(0, 1)`, or write a second `Distribution`";
            return Err(expr.at.advise("a `Distribution` cannot be compared with this", help));
        };
        let kind = law_named(name)?;
        let parameters = kind.parameters();
        let is_formula = |expr: &Expr| matches!(&*expr.kind, Syntax::Formula(..));
        if !written.iter().map(is_formula).eq(parameters.iter().map(|it| it.contains(':'))) {
            let help = format!("write `{}({})`", name.text, parameters.join(", "));
            return Err(expr.at.advise(format!("`{}` takes other arguments", name.text), help));
        }
        let (mut formula, mut arguments) = (None, Vec::new());
        for (argument, parameter) in written.iter().zip(parameters) {
            let id = self.scoped(|checker| checker.law_argument(argument, parameter))?;
            let reads = self.program[id].reads;
            if reads.output || (is_over_inputs && reads.input) {
                let what = if reads.output { "an output" } else { "the input" };
                let message =
                    format!("a law must be the same in every run, so it cannot read {what}");
                let help = "move that into the draw, as in `[ x / scale ] == Exponential(1)`";
                return Err(argument.at.advise(message, help));
            }
            if is_formula(argument) { formula = Some(id) } else { arguments.push(id) }
        }
        Ok(NamedLaw {
            kind,
            text: one_line(&expr.at),
            location: expr.at.clone(),
            formula,
            arguments,
        })
    }

    fn law_argument(&mut self, argument: &'a Expr, parameter: &str) -> Check<Id> {
        if let Syntax::Formula(variable, body) = &*argument.kind {
            let op =
                Op::Variable { number: 0, name: variable.text.clone(), reads: Reads::default() };
            let id = self.add(op, Vec::new(), &variable.at)?;
            self.bind(variable, Typed { id, ty: Type::Real })?;
            self.variables += 1;
            return self.number(body);
        } else if !["items", "weights"].contains(&parameter) {
            return self.number(argument);
        }
        // As a comprehension would, this takes a map's keys and a matrix's rows.
        let Typed { id, ty } = self.expression(argument)?;
        match types::item_at(&ty, &argument.at)? {
            item if parameter == "weights" && !is_number(&item) => {
                Err(mismatch(&argument.at, "a list of numbers", &ty))
            }
            _ => self.items_of(id, &argument.at),
        }
    }

    fn items_of(&mut self, collection: Id, at: &Location) -> Check<Id> {
        let (name, reads) = (String::from("item"), self.program[collection].reads);
        let item =
            self.add(Op::Variable { number: 0, name: name.clone(), reads }, Vec::new(), at)?;
        let ranges = Op::Ranges { first: 0, variables: vec![Some(name)] };
        let ranges = self.add(ranges, vec![collection], at)?;
        self.add(Op::Loop(Fold::List), vec![ranges, item], at)
    }
}

fn law_named(Name { text, at }: &Name) -> Check<LawKind> {
    let names = || LawKind::all().map(|(name, _)| name);
    LawKind::all().find(|(name, _)| name == text).map(|(_, kind)| kind).ok_or_else(|| {
        let help = did_you_mean(text, names())
            .unwrap_or_else(|| format!("the laws are {}", names().collect::<Vec<_>>().join(", ")));
        at.advise(format!("unknown law `{text}`"), help)
    })
}
