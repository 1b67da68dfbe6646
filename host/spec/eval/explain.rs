//! Puts items and failed conditions into words.

use super::machine::Machine;
use super::table::Table;
use super::{Eval, RunScope};
use crate::spec::program::{Fold, Id, Level, Op, Strict};
use crate::spec::syntax::one_line;

/// The most facts that one explanation gives.
const MAX_FACTS: usize = 8;

impl RunScope<'_> {
    pub(super) fn item_label(&self, claim: usize, group: usize, item: usize) -> Eval<String> {
        let Some(ranges) = self.spec().accuracy[claim].groups[group].ranges else {
            return Ok(String::new());
        };
        let mut machine = self.context().machine(Level::Run);
        let table = machine.table(ranges)?;
        Ok(if item < table.rows { machine.label(&table, item) } else { format!("item {item}") })
    }

    /// Why an atom's condition is false for an item in this run, as in
    /// ``at i = 3, `Output[i] <= 5` is false: Output[i] = 7``.
    pub fn explain(&self, claim: usize, group: usize, atom: usize, item: usize) -> String {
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
            if atom.items.is_none() {
                machine.explain(atom.operand, "", &mut facts)
            } else {
                Ok(())
            }
        };
        explain().map_or_else(|error| error.message().into(), |()| facts.join("; "))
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
        let mut values = Vec::new();
        for &side in shown {
            let (text, value) = (one_line(&self.node(side).at), self.value(side)?.to_string());
            let named = matches!(self.node(side).op, Op::Variable { .. }) && !place.is_empty();
            if text != value && !named {
                values.push(format!("{text} = {value}"));
            }
        }
        let colon = if values.is_empty() { "" } else { ": " };
        let text = one_line(&node.at);
        facts.push(format!("{place}`{text}` is {holds}{colon}{}", values.join(" and ")));
        Ok(())
    }
}
