//! Multiplies a cost formula out into the terms that a regression fits.

use std::collections::HashMap;

use super::{Check, Checker};
use crate::spec::CostClaim;
use crate::spec::claims::Product;
use crate::spec::limits::MAX_TERMS;
use crate::spec::program::{Id, Op, Program, Reads, Strict};
use crate::spec::syntax::{Arithmetic, Binary, Claim, Expr, Precedence, one_line};
use crate::value::Value;

/// The highest power of a sum that is multiplied out.
const MAX_POWER: i128 = 8;
/// Where a printed factor is cut short: written out, `let` can make it exponentially long.
const MAX_PRINTED: usize = 200;

impl<'a> Checker<'a> {
    pub(super) fn cost(&mut self, claim: &'a Claim) -> Check<CostClaim> {
        let formula = self.number(&claim.body)?;
        let count = claim.count.as_ref().map(|count| self.count(count)).transpose()?;
        let program = &self.program;
        let reads =
            program[formula].reads | count.map_or_else(Reads::default, |id| program[id].reads);
        if reads.reference || reads.costs.any() {
            let message = "only an `ACC` claim can read `Reference`, `Fuel` or `Memory`";
            return Err(claim.at.error(message, None));
        }
        let products = expand(program, formula, &mut HashMap::new()).ok_or_else(|| {
            let message = format!("multiplied out, this formula has more than {MAX_TERMS} terms");
            claim.at.advise(message, "keep only the terms that grow fastest")
        })?;
        Ok(CostClaim {
            purpose: claim.purpose,
            label: claim.label.clone(),
            text: one_line(&claim.at),
            location: claim.at.clone(),
            parameters: self.parameters_read([formula]),
            reads_input: program[formula].reads.input,
            terms: products.iter().map(|product| print_product(program, product)).collect(),
            products,
            formula: one_line(&claim.body.at),
            counted: claim.count.as_ref().map(|count| one_line(&count.at)),
            count,
        })
    }

    fn count(&mut self, count: &'a Expr) -> Check<Id> {
        let id = self.number(count)?;
        if !self.program[id].reads.output {
            let help = "have the subject return its count, as in `by Output.comparisons`";
            return Err(count.at.advise("this count does not read `Output`", help));
        }
        Ok(id)
    }
}

/// The distinct products that `id` sums, or `None` if they are too many.
fn expand(
    program: &Program,
    id: Id,
    known: &mut HashMap<Id, Vec<Product>>,
) -> Option<Vec<Product>> {
    if let Some(products) = known.get(&id) {
        return Some(products.clone());
    }
    let node = &program[id];
    let mut part = |position: usize| expand(program, node.arguments[position], known);
    let products = match &node.op {
        _ if (Reads { helpers: false, ..node.reads }) == Reads::default() => vec![Vec::new()],
        Op::Strict(Strict::Arithmetic(Arithmetic::Subtract)) if is_negation(program, id) => {
            part(1)?
        }
        Op::Strict(Strict::Arithmetic(Arithmetic::Add | Arithmetic::Subtract)) => {
            distinct([part(0)?, part(1)?].concat())?
        }
        Op::Strict(Strict::Call(builtin)) if builtin.name == "max" && node.arguments.len() > 1 => {
            distinct((0..node.arguments.len()).map(part).collect::<Option<Vec<_>>>()?.concat())?
        }
        Op::Strict(Strict::Arithmetic(Arithmetic::Multiply)) => multiply(&part(0)?, &part(1)?)?,
        Op::Strict(Strict::Arithmetic(Arithmetic::Divide)) => {
            let inverse = match part(1).as_deref() {
                Some([single]) => single.iter().map(|&(id, power)| (id, -power)).collect(),
                _ => vec![(node.arguments[1], -1)],
            };
            multiply(&part(0)?, &[inverse])?
        }
        Op::Strict(Strict::Arithmetic(Arithmetic::Power))
            if let Some(power @ 0..=MAX_POWER) = whole(program, node.arguments[1]) =>
        {
            let base = part(0)?;
            (0..power).try_fold(vec![Vec::new()], |all, _| multiply(&all, &base))?
        }
        _ => vec![vec![(id, 1)]],
    };
    known.insert(id, products.clone());
    Some(products)
}

fn whole(program: &Program, id: Id) -> Option<i128> {
    match program[id].op {
        Op::Constant(Value::Number(number)) => number.to_whole(),
        _ => None,
    }
}

fn is_negation(program: &Program, id: Id) -> bool {
    program[id].op == Op::Strict(Strict::Arithmetic(Arithmetic::Subtract))
        && whole(program, program[id].arguments[0]) == Some(0)
}

fn multiply(left: &[Product], right: &[Product]) -> Option<Vec<Product>> {
    let times = |left: &Product, right: &Product| {
        let mut product = left.clone();
        for &(id, power) in right {
            match product.iter_mut().find(|(other, _)| *other == id) {
                Some((_, total)) => *total = total.saturating_add(power).max(-i32::MAX),
                None => product.push((id, power)),
            }
        }
        product.retain(|&(_, power)| power != 0);
        product
    };
    distinct(left.iter().flat_map(|a| right.iter().map(move |b| times(a, b))))
}

fn distinct(products: impl IntoIterator<Item = Product>) -> Option<Vec<Product>> {
    let mut kept: Vec<Product> = Vec::new();
    for product in products {
        let same = |other: &Product| {
            other.len() == product.len() && other.iter().all(|factor| product.contains(factor))
        };
        if !kept.iter().any(same) {
            kept.push(product);
        }
        if kept.len() > MAX_TERMS {
            return None;
        }
    }
    Some(kept)
}

fn print_product(program: &Program, product: &Product) -> String {
    let factor = |&(id, power): &(Id, i32)| {
        let mut text = String::new();
        let least = if power.abs() == 1 { Precedence::Power } else { Precedence::Postfix };
        print(program, id, least, &mut text);
        if power.abs() == 1 { text } else { format!("{text}^{}", power.abs()) }
    };
    let above: Vec<_> = product.iter().filter(|(_, power)| *power > 0).map(factor).collect();
    let above = if above.is_empty() { "1".into() } else { above.join(" * ") };
    let below = product.iter().filter(|(_, power)| *power < 0).map(factor);
    below.fold(above, |text, divisor| format!("{text} / {divisor}"))
}

/// Prints an expression with its definitions written out.
fn print(program: &Program, id: Id, least: Precedence, out: &mut String) {
    if out.len() > MAX_PRINTED {
        return out.push('…');
    }
    let node = &program[id];
    let enclose = |open: &str, ids: &[Id], close: &str, out: &mut String| {
        out.push_str(open);
        for (position, &id) in ids.iter().enumerate() {
            out.push_str(if position == 0 { "" } else { ", " });
            print(program, id, Precedence::Or, out);
        }
        out.push_str(close);
    };
    match (&node.op, &node.arguments[..]) {
        (Op::Constant(value), _) => out.push_str(&value.to_string()),
        (Op::Parameter(name), _) => out.push_str(name),
        (Op::Input | Op::Output | Op::Config, _) => out.push_str(node.at.text()),
        (Op::Strict(Strict::Size), ids) => enclose("|", ids, "|", out),
        (Op::Uniques, ids) => enclose("uniques(", ids, ")", out),
        (Op::Strict(Strict::Call(builtin)), ids) => {
            enclose(&format!("{}(", builtin.name), ids, ")", out);
        }
        (Op::Helper(helper), ids) => {
            enclose(&format!("{}(", program.helpers[*helper].0), ids, ")", out);
        }
        (Op::Strict(Strict::Index), &[base, key]) => {
            print(program, base, Precedence::Postfix, out);
            enclose("[", &[key], "]", out);
        }
        (Op::Strict(Strict::Field(name)), &[base]) => {
            print(program, base, Precedence::Postfix, out);
            out.push_str(&format!(".{name}"));
        }
        (&Op::Strict(Strict::Arithmetic(operator)), &[left, right]) => {
            let (own, after) = Binary::Arithmetic(operator).precedence();
            if own < least {
                return enclose("(", &[id], ")", out);
            } else if is_negation(program, id) {
                out.push('-');
            } else if operator == Arithmetic::Power {
                print(program, left, Precedence::Postfix, out);
                out.push('^');
            } else {
                print(program, left, own, out);
                out.push_str(&format!(" {} ", operator.symbol()));
            }
            print(program, right, after, out);
        }
        _ => out.push_str(&format!("({})", one_line(&node.at))),
    }
}
