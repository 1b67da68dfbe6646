//! Puts items and failed conditions into words.

use std::collections::HashSet;

use super::machine::Machine;
use super::table::Table;
use super::{ConfigScope, Eval, RunScope};
use crate::spec::functions::{Signature, first_breach};
use crate::spec::program::{Fold, Id, Level, Op, Strict};
use crate::spec::syntax::one_line;
use crate::spec::{Assumption, Relation, Spec};
use crate::value::Value;

/// The most facts that one explanation gives.
const MAX_FACTS: usize = 8;
/// The most operands that are shown with one comparison.
const MAX_PARTS: usize = 6;

impl RunScope<'_> {
    pub(super) fn item_label(&self, claim: usize, group: usize, item: usize) -> Eval<String> {
        let Some(ranges) = self.spec().accuracy[claim].groups[group].ranges else {
            return Ok(String::new());
        };
        let mut machine = self.context().machine(Level::Run);
        let table = machine.table(ranges)?;
        Ok(if item < table.rows { machine.label(&table, item) } else { format!("item {item}") })
    }

    /// Why an atom's condition is `truth` for an item in this run, as in
    /// ``at i = 3, `Output[i] <= 5` is false: Output[i] = 7``. Over items, it is the first of them
    /// for which the condition is so. `None` if it is not so at all.
    pub fn explain(
        &self,
        (claim, group, atom): (usize, usize, usize),
        item: usize,
        truth: bool,
    ) -> Option<String> {
        let group = &self.spec().accuracy[claim].groups[group];
        let (atom, mut machine) = (&group.atoms[atom], self.context().machine(Level::Run));
        let mut facts = Vec::new();
        let mut explain = || {
            if let Some(ranges) = group.ranges {
                let table = machine.table(ranges)?;
                if item >= table.rows {
                    return Ok(());
                }
                machine.bind_row(&table, item, None);
            }
            let is_so = |machine: &mut Machine<'_>| Ok(machine.truth(atom.operand)? == truth);
            let mut place = String::new();
            if let Some(items) = atom.items {
                let table = machine.table(items)?;
                let Some(row) = machine.find_row(&table, is_so)? else { return Ok(()) };
                place = format!("at {}, ", machine.label(&table, row));
                machine.bind_row(&table, row, None);
            } else if !(atom.given.map_or(Ok(true), |it| machine.truth(it))?
                && is_so(&mut machine)?)
            {
                return Ok(());
            }
            match atom.quantile {
                Some(quantile) => machine
                    .values(&[quantile.value, quantile.threshold], &place)
                    .map(|values| facts.push(place + &values)),
                None => machine.explain(atom.operand, &place, &mut facts),
            }
        };
        match explain() {
            Ok(()) => (!facts.is_empty()).then(|| facts.join("; ")),
            Err(error) => Some(error.message().into()),
        }
    }
}

impl ConfigScope<'_> {
    /// Whether the input meets `assumption`.
    pub fn meets(&self, assumption: &Assumption) -> Eval<bool> {
        self.without_run().context().machine(Level::Config).truth(assumption.condition)
    }

    /// Why the input does not meet `assumption`.
    pub fn why_unmet(&self, assumption: &Assumption) -> String {
        let (scope, mut facts) = (self.without_run(), Vec::new());
        match scope.context().machine(Level::Config).explain(assumption.condition, "", &mut facts) {
            Ok(()) => facts.join("; "),
            Err(error) => error.message().into(),
        }
    }
}

impl Spec {
    /// The ranges that give an atom its items, as in `x in Input`, and whether they read the input.
    pub fn ranges_of(&self, claim: usize, group: usize, atom: usize) -> Option<(String, bool)> {
        let (program, group) = (&self.program, &self.accuracy[claim].groups[group]);
        let (atom, mut clauses, mut reads_input) = (&group.atoms[atom], Vec::new(), false);
        let operand = &program[atom.operand];
        let plain = (operand.op == Op::Loop(Fold::All)).then(|| operand.arguments[0]);
        for ranges in [group.ranges, atom.items.or(plain)].into_iter().flatten() {
            reads_input |= program[ranges].reads.input;
            for (name, &clause) in program.ranges(ranges).1.iter().zip(&program[ranges].arguments) {
                let text = one_line(&program[clause].at);
                clauses.push(match name {
                    Some(name) => format!(", {name} in {text}"),
                    None => format!(" if {text}"),
                });
            }
        }
        Some((clauses.concat().strip_prefix(", ")?.into(), reads_input))
    }
}

impl Machine<'_> {
    fn label(&self, table: &Table, row: usize) -> String {
        let names = self.context.program.ranges(table.ranges).1.iter().flatten();
        let bindings =
            names.zip(&table.variables).map(|(name, v)| format!("{name} = {}", v.at(row)));
        bindings.collect::<Vec<_>>().join(", ")
    }

    /// Adds the innermost facts that give a condition its value. `place` names the bindings so far.
    fn explain(&mut self, id: Id, place: &str, facts: &mut Vec<String>) -> Eval<()> {
        if facts.len() == MAX_FACTS {
            return Ok(());
        }
        let (node, holds) = (self.node(id), self.truth(id)?);
        let mut shown: &[Id] = &[];
        match (&node.op, &node.arguments[..]) {
            (Op::Strict(Strict::Not), &[inner]) => return self.explain(inner, place, facts),
            (Op::And | Op::Or, &[a, b]) => {
                let decisive = node.op == Op::Or;
                if self.truth(a)? == holds {
                    self.explain(a, place, facts)?;
                    if holds == decisive {
                        return Ok(());
                    }
                }
                return self.explain(b, place, facts);
            }
            (Op::If, &[condition, yes, no]) => {
                let branch = if self.truth(condition)? { yes } else { no };
                return self.explain(branch, place, facts);
            }
            (Op::Loop(Fold::All), &[ranges, body]) if !holds => {
                let table = self.table(ranges)?;
                if let Some(row) = self.find_row(&table, |machine| Ok(!machine.truth(body)?))? {
                    let start = if place.is_empty() { "at " } else { place };
                    let place = format!("{start}{}, ", self.label(&table, row));
                    return self.looping(table.first, |machine| {
                        machine.bind_row(&table, row, None);
                        machine.explain(body, &place, facts)
                    });
                }
            }
            (Op::In | Op::Strict(Strict::Compare(_) | Strict::SignedRank), sides) => shown = sides,
            _ => {}
        }
        let mut values = self.values(shown, place)?;
        if let (Op::Strict(Strict::Compare(relation)), &[a, b], false) = (&node.op, shown, holds) {
            let (a, b) = (self.value(a)?, self.value(b)?);
            let has_parts = |side: &Value| side.size().is_some() && !matches!(side, Value::Text(_));
            if *relation != Relation::Unequal && (has_parts(&a) || has_parts(&b)) {
                let first = first_breach(*relation, &a, &b);
                values.extend(first.map(|it| format!("; the first difference is {it}")));
            }
        }
        let colon = if values.is_empty() { "" } else { ": " };
        facts.push(format!("{place}`{}` is {holds}{colon}{values}", one_line(&node.at)));
        Ok(())
    }

    /// The values of `sides`, and of the numbers that they are made of, as in
    /// `abs(Output - n) = 497 and 0.1 * n = 100, where Output = 503, n = 1000`.
    fn values(&mut self, sides: &[Id], place: &str) -> Eval<String> {
        let (mut seen, mut parts) = (HashSet::new(), Vec::new());
        sides.iter().for_each(|&side| self.parts(side, &mut seen, &mut parts));
        parts.retain(|part| !sides.contains(part));
        let say = |machine: &mut Self, id: Id, value: &Value| {
            let (text, value) = (one_line(&machine.node(id).at), value.to_string());
            let named = matches!(machine.node(id).op, Op::Variable { .. }) && !place.is_empty();
            (text != value && !named).then(|| format!("{text} = {value}"))
        };
        let mut said = Vec::new();
        for &side in sides {
            let value = self.value(side)?;
            said.extend(say(self, side, &value));
        }
        let part = |&id: &Id| {
            let value = self.value(id).ok().filter(|value| value.size().is_none())?;
            say(self, id, &value)
        };
        let parts: Vec<_> = parts.iter().filter_map(part).take(MAX_PARTS).collect();
        let lead = if parts.is_empty() { "" } else { ", where " };
        Ok(format!("{}{lead}{}", said.join(" and "), parts.join(", ")))
    }

    /// Adds the operands that lie under the arithmetic in `id`, each once.
    fn parts(&self, id: Id, seen: &mut HashSet<Id>, parts: &mut Vec<Id>) {
        let node = self.node(id);
        let is_arithmetic = match node.op {
            Op::Strict(Strict::Arithmetic(_)) => true,
            Op::Strict(Strict::Call(builtin)) => builtin.signature == Signature::Cellwise,
            _ => false,
        };
        if !seen.insert(id) || matches!(node.op, Op::Constant(_)) {
            return;
        }
        if is_arithmetic {
            node.arguments.iter().for_each(|&argument| self.parts(argument, seen, parts));
        } else {
            parts.push(id);
        }
    }
}
