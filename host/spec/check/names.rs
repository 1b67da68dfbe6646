//! What a name means: a local, a parameter, a definition, a helper or a built-in.

use super::{Check, Checker, Typed, types};
use crate::spec::functions::{self, Builtin};
use crate::spec::program::{Op, Strict};
use crate::spec::source::did_you_mean;
use crate::spec::syntax::{Definition, Expr, Name};
use crate::spec::{Location, SpecError};
use crate::value::Type;

const SPECIAL: [&str; 3] = ["Input", "Output", "Config"];
/// The functions that use a cached index, and so are operations of their own.
const INDEXED: [&str; 3] = ["count", "rank", "uniques"];

pub(super) fn check_free(name: &str, at: &Location) -> Check<()> {
    if SPECIAL.contains(&name) {
        return Err(at.advise(format!("`{name}` has a fixed meaning"), "choose another name"));
    }
    Ok(())
}

fn check_arity(name: &Name, (least, most): (usize, usize), given: usize) -> Check<()> {
    let wanted = match (least, most) {
        _ if (least..=most).contains(&given) => return Ok(()),
        (1, 1) => "1 argument".into(),
        _ if least == most => format!("{least} arguments"),
        (_, usize::MAX) => format!("{least} or more arguments"),
        _ => format!("{least} to {most} arguments"),
    };
    Err(name.at.error(format!("`{}` takes {wanted}, not {given}", name.text), None))
}

impl<'a> Checker<'a> {
    pub(super) fn bind(&mut self, name: &'a Name, value: Typed) -> Check<()> {
        check_free(&name.text, &name.at)?;
        self.locals.push((&name.text, value));
        Ok(())
    }

    pub(super) fn local(&self, name: &str) -> Option<&Typed> {
        self.locals.iter().rev().find(|(local, _)| *local == name).map(|(_, value)| value)
    }

    pub(super) fn variable(&mut self, name: &str, at: &Location) -> Check<Typed> {
        if let Some(local) = self.local(name) {
            return Ok(local.clone());
        }
        let definition = self.definitions.get(name).filter(|d| d.arguments.is_empty());
        let is_parameter = self.parameters.contains_key(name) || self.declared.contains_key(name);
        let (op, ty) = match (name, definition, functions::constant(name)) {
            ("Input", ..) => (Op::Input, self.declared(name)),
            ("Output", ..) => (Op::Output, self.declared(name)),
            ("Config", ..) => (Op::Config, Type::Any),
            (_, Some(definition), _) => return self.expand(definition, Vec::new(), at),
            ("Reference", ..) if !is_parameter => (Op::Reference, self.declared("Output")),
            ("Fuel", ..) if !is_parameter => (Op::Fuel, Type::Real),
            ("Memory", ..) if !is_parameter => (Op::Memory, Type::Real),
            // Undeclared, `e` is more likely a parameter than Euler's number, which is `math.e`.
            (_, _, Some(real)) if !is_parameter && name != "e" => {
                (Op::Constant(real.into()), Type::Real)
            }
            _ => return self.parameter(name, at),
        };
        Ok(Typed { id: self.add(op, Vec::new(), at)?, ty })
    }

    pub(super) fn parameter(&mut self, name: &str, at: &Location) -> Check<Typed> {
        if !self.parameters.contains_key(name) {
            let given = self.parameters.keys().take(self.given_parameters).map(String::as_str);
            let known = given.chain(self.definitions.keys().copied()).chain(SPECIAL);
            let misspelled = crate::spec::nearest(name, known).is_some() && name.len() > 1;
            if !self.env.open || (misspelled && !self.declared.contains_key(name)) {
                return Err(self.unknown_name(name, at));
            }
            self.parameters.insert(name.into(), self.declared(name));
        }
        let ty = self.parameters[name].clone();
        Ok(Typed { id: self.add(Op::Parameter(name.into()), Vec::new(), at)?, ty })
    }

    fn unknown_name(&self, name: &str, at: &Location) -> SpecError {
        let give = format!("give it values with `PARAM {name} = …;` or `--param {name}=…`");
        if self.definitions.contains_key(name) {
            return at.advise(format!("`{name}` is a function"), format!("call it: `{name}(…)`"));
        } else if self.declared.contains_key(name) {
            return at.advise(format!("the parameter `{name}` has no value"), give);
        }
        let known = (self.locals.iter().rev().map(|&(local, _)| local))
            .chain(self.parameters.keys().map(String::as_str))
            .chain(self.definitions.keys().copied())
            .chain(SPECIAL);
        let help = match did_you_mean(name, known) {
            Some(near) => format!("{near} If it is a parameter, {give}"),
            None => format!("if it is a parameter, {give}; a text needs quotes"),
        };
        at.advise(format!("unknown name `{name}`"), help)
    }

    /// Writes out a definition, whose body sees its arguments and no other local.
    pub(super) fn expand(
        &mut self,
        Definition { name, arguments, body }: &'a Definition,
        values: Vec<Typed>,
        at: &Location,
    ) -> Check<Typed> {
        if self.expanding.contains(&name.text.as_str()) {
            let help = "a definition cannot be recursive: use a comprehension or a helper";
            return Err(at.advise(format!("`{}` is defined in terms of itself", name.text), help));
        }
        self.expanding.push(&name.text);
        let outer = std::mem::take(&mut self.locals);
        arguments.iter().zip(values).try_for_each(|(name, value)| self.bind(name, value))?;
        let result = self.expression(body);
        self.locals = outer;
        self.expanding.pop();
        result
    }

    pub(super) fn call(&mut self, name: &Name, written: &'a [Expr], at: &Location) -> Check<Typed> {
        let arguments: Vec<_> = written.iter().map(|e| self.expression(e)).collect::<Check<_>>()?;
        let takes = |count| check_arity(name, (count, count), written.len());
        let text = name.text.as_str();
        let (op, ty) = if let Some(&definition) = self.definitions.get(text) {
            takes(definition.arguments.len())?;
            return self.expand(definition, arguments, at);
        } else if let Some(helper) = self.env.helpers.iter().find(|helper| helper.name == text) {
            takes(helper.arity)?;
            self.helper(text, &helper.returns)
        } else if text == "count" {
            takes(2)?;
            let item = types::item_at(&arguments[1].ty, &written[1].at)?;
            types::check_comparable(&arguments[0].ty, &item, at)?;
            (Op::Count, Type::Real)
        } else if text == "rank" {
            takes(2)?;
            let item = types::item_at(&arguments[1].ty, &written[1].at)?;
            types::check_comparable(&arguments[0].ty, &item, at)?;
            // The sorted list is a node of its own, and so is cached as far out as it can be.
            let sort = Op::Strict(Strict::Call(Builtin::SORT));
            let sorted = self.add(sort, vec![arguments[1].id], &written[1].at)?;
            let id = self.add(Op::Strict(Strict::Rank), vec![arguments[0].id, sorted], at)?;
            return Ok(Typed { id, ty: Type::Real });
        } else if text == "uniques" {
            takes(1)?;
            (Op::Uniques, types::list_of(types::item_at(&arguments[0].ty, &written[0].at)?))
        } else if let Some(builtin) = Builtin::named(text) {
            check_arity(name, builtin.arity, written.len())?;
            let typed: Vec<_> =
                arguments.iter().zip(written).map(|(a, e)| (&a.ty, &e.at)).collect();
            (Op::Strict(Strict::Call(builtin)), types::result(builtin.signature, &typed)?)
        } else if self.env.open && self.declared.contains_key(text) {
            self.helper(text, &Type::Any)
        } else {
            return Err(self.unknown_function(name));
        };
        Ok(Typed { id: self.add(op, arguments.iter().map(|a| a.id).collect(), at)?, ty })
    }

    /// The spec's declaration of the result, if there is one, overrides the component's.
    fn helper(&mut self, name: &str, returns: &Type) -> (Op, Type) {
        let ty = self.declared.get(name).copied().unwrap_or(returns).clone();
        let helpers = &mut self.program.helpers;
        let position = helpers.iter().position(|(known, _)| known == name).unwrap_or_else(|| {
            helpers.push((name.into(), ty.clone()));
            helpers.len() - 1
        });
        (Op::Helper(position), ty)
    }

    fn unknown_function(&self, Name { text, at }: &Name) -> SpecError {
        let known = (self.definitions.keys().copied())
            .chain(self.env.helpers.iter().map(|helper| helper.name.as_str()))
            .chain(Builtin::all().map(|builtin| builtin.name))
            .chain(INDEXED);
        let help = did_you_mean(text, known).unwrap_or_else(|| {
            "define it with `DEF`, or load a helper component that has it with `USE`".into()
        });
        at.advise(format!("unknown function `{text}`"), help)
    }
}
