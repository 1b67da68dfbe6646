//! Checks and compiles expressions that hold no statistic.

use super::types::{self, is_number, is_numeric, list_of, mismatch};
use super::{Check, Checker, Typed};
use crate::spec::limits::{MAX_NESTING, MAX_PARTS, MAX_VARIABLES};
use crate::spec::program::{Fold, Id, Op, Strict};
use crate::spec::source::did_you_mean;
use crate::spec::syntax::{Arithmetic, Binary, Clause, Expr, Name, Syntax};
use crate::spec::{Location, functions};
use crate::value::{Type, Value};

/// Compiled clauses: each a variable's name and its collection, or a filter.
pub(super) type Clauses = Vec<(Option<String>, Id)>;

impl<'a> Checker<'a> {
    pub(super) fn expression(&mut self, expr: &'a Expr) -> Check<Typed> {
        self.parts += 1;
        if self.parts > MAX_PARTS {
            let message = format!("with `DEF` written out, the spec has over {MAX_PARTS} parts");
            return Err(expr.at.advise(message, "name a repeated call once, with `let`"));
        } else if self.nesting == MAX_NESTING {
            return Err(expr.at.too_deep());
        }
        self.nesting += 1;
        let result = self.scoped(|checker| checker.compile(expr));
        self.nesting -= 1;
        result
    }

    fn typed(&mut self, expr: &'a Expr, wanted: &str, fits: fn(&Type) -> bool) -> Check<Typed> {
        let typed = self.expression(expr)?;
        if fits(&typed.ty) { Ok(typed) } else { Err(mismatch(&expr.at, wanted, &typed.ty)) }
    }

    pub(super) fn condition(&mut self, expr: &'a Expr) -> Check<Id> {
        Ok(self.typed(expr, "a condition", is_number)?.id)
    }

    pub(super) fn number(&mut self, expr: &'a Expr) -> Check<Id> {
        Ok(self.typed(expr, "a number", is_number)?.id)
    }

    fn numeric(&mut self, expr: &'a Expr) -> Check<Typed> {
        self.typed(expr, "a number, or a list or matrix of them", is_numeric)
    }

    pub(super) fn whole(&mut self, whole: i64, at: &Location) -> Check<Id> {
        self.add(Op::Constant(whole.into()), Vec::new(), at)
    }

    fn compile(&mut self, expr: &'a Expr) -> Check<Typed> {
        let at = &expr.at;
        let (op, arguments, ty) = match &*expr.kind {
            Syntax::Name(name) => return self.variable(name, at),
            Syntax::Call(name, arguments) => return self.call(name, arguments, at),
            Syntax::Field(base, name) => return self.field(base, name, at),
            Syntax::Index(base, key) => return self.index(base, key, at),
            Syntax::Binary(operator, left, right) => self.binary(*operator, left, right, at)?,
            Syntax::Let(name, value, body) => {
                let value = self.expression(value)?;
                self.bind(name, value)?;
                return self.expression(body);
            }
            Syntax::Literal(value) => {
                let ty = functions::scalar(value).map_or(Type::Real, |scalar| scalar.value_type());
                (Op::Constant(value.clone()), Vec::new(), ty)
            }
            Syntax::List(items) => {
                let items: Vec<_> =
                    items.iter().map(|e| self.expression(e)).collect::<Check<_>>()?;
                let item = items.iter().map(|i| i.ty.clone()).reduce(|a, b| types::common(&a, &b));
                let ids = items.iter().map(|item| item.id).collect();
                (Op::Strict(Strict::List), ids, list_of(item.unwrap_or(Type::Any)))
            }
            Syntax::Negate(inner) => {
                let Typed { id, ty } = self.numeric(inner)?;
                let op = Op::Strict(Strict::Arithmetic(Arithmetic::Subtract));
                (op, vec![self.whole(0, at)?, id], types::broadcast(&ty, &Type::Real))
            }
            Syntax::Not(inner) => {
                (Op::Strict(Strict::Not), vec![self.condition(inner)?], Type::Bool)
            }
            Syntax::Size(inner) => {
                (Op::Strict(Strict::Size), vec![self.expression(inner)?.id], Type::Real)
            }
            Syntax::If(condition, yes, no) => {
                let condition = self.condition(condition)?;
                let (yes, no) = (self.expression(yes)?, self.expression(no)?);
                (Op::If, vec![condition, yes.id, no.id], types::common(&yes.ty, &no.ty))
            }
            Syntax::Forall(clauses, body) => {
                let ranges = self.ranges(clauses, at)?;
                (Op::Loop(Fold::All), vec![ranges, self.condition(body)?], Type::Bool)
            }
            Syntax::Comprehension(clauses, body) => {
                let (ranges, body) = (self.ranges(clauses, at)?, self.expression(body)?);
                (Op::Loop(Fold::List), vec![ranges, body.id], list_of(body.ty))
            }
            Syntax::Distribution(..) => {
                let help = "write `ACC Distribution over runs [ … ] == LAW;`, with nothing around it but `let`";
                return Err(at.advise("a `Distribution` must be a claim by itself", help));
            }
            Syntax::Formula(..) => {
                let help = "write `ACC Distribution over runs [ … ] == Cdf(t: …);`";
                return Err(at.advise("only the laws `Cdf` and `Pmf` take a formula", help));
            }
            Syntax::Statistic(..) | Syntax::Within(..) | Syntax::Given(..) => {
                let help = "in an `ACC`, put it alone on one side of a comparison, as in \
                    `Probability over runs [ … ] >= 0.9`, and move any arithmetic to the other side";
                return Err(at.advise("a statistic cannot stand here", help));
            }
        };
        Ok(Typed { id: self.add(op, arguments, at)?, ty })
    }

    fn binary(
        &mut self,
        operator: Binary,
        left: &'a Expr,
        right: &'a Expr,
        at: &Location,
    ) -> Check<(Op, Vec<Id>, Type)> {
        let operand = |checker: &mut Self, side| match operator {
            Binary::And | Binary::Or => checker.typed(side, "a condition", is_number),
            Binary::Arithmetic(_) | Binary::SignedRank => checker.numeric(side),
            Binary::Compare(relation) if relation.orders() => {
                let wanted = "a number, a list or matrix of them, or a text";
                checker.typed(side, wanted, |ty| is_numeric(ty) || *ty == Type::Text)
            }
            Binary::Compare(_) | Binary::In => checker.expression(side),
        };
        let (a, b) = (operand(self, left)?, operand(self, right)?);
        let mut ty = Type::Bool;
        let op = match operator {
            Binary::And => Op::And,
            Binary::Or => Op::Or,
            Binary::In => {
                types::check_comparable(&a.ty, &types::item_at(&b.ty, &right.at)?, at)?;
                Op::In
            }
            Binary::Compare(relation) => {
                // In a comparison by order, a number spreads over the other side's cells.
                if !(relation.orders() && is_numeric(&a.ty) && is_numeric(&b.ty)) {
                    types::check_comparable(&a.ty, &b.ty, at)?;
                }
                Op::Strict(Strict::Compare(relation))
            }
            Binary::SignedRank => {
                types::item_at(&a.ty, &left.at)?;
                Op::Strict(Strict::SignedRank)
            }
            Binary::Arithmetic(Arithmetic::Power) if a.ty == Type::Matrix => {
                let help = "write `m * m` for the matrix product, or `pow(m, 2)` for each cell";
                return Err(at.advise("a power of a matrix is ambiguous", help));
            }
            Binary::Arithmetic(arithmetic) => {
                ty = types::broadcast(&a.ty, &b.ty);
                Op::Strict(Strict::Arithmetic(arithmetic))
            }
        };
        Ok((op, vec![a.id, b.id], ty))
    }

    fn index(&mut self, base: &'a Expr, key: &'a Expr, at: &Location) -> Check<Typed> {
        if let (Syntax::Name(config), Syntax::Literal(Value::Text(name))) =
            (&*base.kind, &*key.kind)
            && config == "Config"
        {
            return self.parameter(name, at);
        }
        let (collection, position) = (self.expression(base)?, self.expression(key)?);
        let (wanted, ty) = match collection.ty {
            Type::Map(key, value) => (*key, *value),
            Type::Any => (Type::Any, Type::Any),
            other => (Type::Real, types::item_at(&other, &base.at)?),
        };
        if !types::comparable(&wanted, &position.ty) {
            return Err(mismatch(&key.at, &format!("an index of type `{wanted}`"), &position.ty));
        }
        let id = self.add(Op::Strict(Strict::Index), vec![collection.id, position.id], at)?;
        Ok(Typed { id, ty })
    }

    fn field(&mut self, base: &'a Expr, name: &Name, at: &Location) -> Check<Typed> {
        match (&*base.kind, functions::constant(&name.text)) {
            (Syntax::Name(config), _) if config == "Config" => {
                return self.parameter(&name.text, at);
            }
            (Syntax::Name(module), Some(real))
                if module == "math" && self.local(module).is_none() =>
            {
                let id = self.add(Op::Constant(real.into()), Vec::new(), at)?;
                return Ok(Typed { id, ty: Type::Real });
            }
            _ => {}
        }
        let record = self.expression(base)?;
        let ty = match &record.ty {
            Type::Any => Type::Any,
            Type::Record(fields) => {
                let names: Vec<_> = fields.iter().map(|(field, _)| field.as_str()).collect();
                let Some(position) = names.iter().position(|&field| field == name.text) else {
                    let help = did_you_mean(&name.text, names.iter().copied())
                        .unwrap_or_else(|| format!("its fields are {}", names.join(", ")));
                    let message = format!("the record has no field `{}`", name.text);
                    return Err(name.at.advise(message, help));
                };
                fields[position].1.clone()
            }
            other => return Err(mismatch(&base.at, "a record", other)),
        };
        let id = self.add(Op::Strict(Strict::Field(name.text.clone())), vec![record.id], at)?;
        Ok(Typed { id, ty })
    }

    /// Compiles clauses, and leaves their variables bound.
    pub(super) fn clauses(&mut self, clauses: &'a [Clause]) -> Check<Clauses> {
        let clause = |Clause { variable, expr }: &'a Clause| {
            let Some(name) = variable else { return Ok((None, self.condition(expr)?)) };
            if self.variables == MAX_VARIABLES {
                let message = format!("more than {MAX_VARIABLES} range variables are in scope");
                return Err(name.at.error(message, None));
            }
            let collection = self.expression(expr)?;
            let ty = types::item(&collection.ty).ok_or_else(|| {
                let message = format!("cannot range over a `{}`", collection.ty);
                expr.at.advise(message, "use a list, a map, a matrix, or `range(n)` to count")
            })?;
            let reads = self.program[collection.id].reads;
            let op = Op::Variable { number: self.variables, name: name.text.clone(), reads };
            let id = self.add(op, Vec::new(), &name.at)?;
            self.bind(name, Typed { id, ty })?;
            self.variables += 1;
            Ok((Some(name.text.clone()), collection.id))
        };
        clauses.iter().map(clause).collect()
    }

    /// The ranges of the clauses whose variables were bound last.
    pub(super) fn join(&mut self, clauses: Clauses, at: &Location) -> Check<Id> {
        let (variables, arguments): (Vec<_>, _) = clauses.into_iter().unzip();
        let first = self.variables - variables.iter().flatten().count();
        self.add(Op::Ranges { first, variables }, arguments, at)
    }

    pub(super) fn ranges(&mut self, clauses: &'a [Clause], at: &Location) -> Check<Id> {
        let clauses = self.clauses(clauses)?;
        self.join(clauses, at)
    }
}
