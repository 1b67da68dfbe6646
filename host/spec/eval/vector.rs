//! Evaluates an expression for all the rows of a table at once.

use rustc_hash::FxHashMap;

use super::Eval;
use super::column::Column;
use super::kernels::{choose, kernel};
use super::machine::{At, Machine};
use super::table::{Table, gather};
use crate::spec::program::{Id, Node, Op, Strict};
use crate::value::List;

/// With fewer rows, going item by item is quicker than making columns.
const FEWEST_ROWS: usize = 6;

/// The columns made so far for one table.
type Made = FxHashMap<Id, Column>;

impl Machine<'_> {
    pub fn column(&mut self, table: &Table, id: Id) -> Eval<Column> {
        self.at_once(table, id).map_or_else(|| self.by_rows(table, id), Ok)
    }

    /// The column, unless it fails in some row, which a guard may keep from mattering.
    pub fn at_once(&mut self, table: &Table, id: Id) -> Option<Column> {
        (table.rows >= FEWEST_ROWS).then(|| self.vector(table, id, &mut Made::default()).ok())?
    }

    fn by_rows(&mut self, table: &Table, id: Id) -> Eval<Column> {
        let (node, mut words) = (self.node(id), 0);
        let value = |machine: &mut Self| {
            let value = machine.value(id)?;
            machine.budget.grow(&mut words, &value).at(node).map(|()| value)
        };
        self.map_rows(table, value).map(Column::of)
    }

    fn vector(&mut self, table: &Table, id: Id, made: &mut Made) -> Eval<Column> {
        let (node, ranges) = (self.node(id), self.node(table.ranges));
        if node.variables >> table.first == 0 {
            return self.value(id).map(Column::Same);
        } else if let Some(column) = made.get(&id) {
            return Ok(column.clone());
        }
        let level = node.level.max(ranges.level);
        let alone =
            ranges.variables == 0 && node.variables.trailing_zeros() as usize >= table.first;
        let make = |machine: &mut Self, made: &mut Made| {
            machine.budget.spend(table.rows).at(node)?;
            machine.make(table, id, made)
        };
        let column = if alone && (level < self.level || node.op.is_costly()) {
            let compute = || make(&mut self.context.machine(level), &mut Made::default());
            self.context.cache(level).columns.get((table.ranges, id), compute)?
        } else {
            make(self, made)?
        };
        made.insert(id, column.clone());
        Ok(column)
    }

    fn make(&mut self, table: &Table, id: Id, made: &mut Made) -> Eval<Column> {
        let (node, rows) = (self.node(id), table.rows);
        let fixed = |id: Id| self.node(id).variables >> table.first == 0;
        // What a guard skips is computed anyway, so it had better be cheap.
        let cheap = node.arguments.iter().skip(1).all(|&id| !self.node(id).costly);
        match (&node.op, &node.arguments[..]) {
            (Op::Variable { number, .. }, _) => {
                let variable = &table.variables[number - table.first];
                let list = match &variable.picks {
                    None => Some(variable.source.clone()),
                    Some(picks) => gather(&variable.source, picks.iter().map(|&at| at as usize)),
                };
                list.map_or_else(|| self.by_rows(table, id), |list| Ok(Column::Items(list)))
            }
            (Op::In | Op::Count, &[item, collection]) if self.node(collection).variables == 0 => {
                let items = self.keys(table, item, made)?;
                let index = self.context.index(collection)?;
                Ok(match node.op {
                    Op::In => index.count_each(&items, |count| count > 0).into(),
                    _ => index.count_each(&items, |count| count as f64).into(),
                })
            }
            (Op::And | Op::Or, &[a, b]) if cheap => {
                let a = self.vector(table, a, made)?.flags(rows).at(node)?;
                let decisive = node.op == Op::Or;
                if !a.contains(&!decisive) {
                    return Ok(Column::Flags(a));
                }
                let b = self.vector(table, b, made)?.flags(rows).at(node)?;
                let either = a.iter().zip(&*b).map(|(&a, &b)| if a == decisive { a } else { b });
                Ok(either.collect::<Vec<_>>().into())
            }
            (Op::If, &[condition, yes, no]) if cheap => {
                let flags = self.vector(table, condition, made)?.flags(rows).at(node)?;
                let branches = [self.vector(table, no, made)?, self.vector(table, yes, made)?];
                if let Some(column) = choose(&flags, &branches[1], &branches[0]) {
                    return Ok(column);
                }
                self.generate(node, rows, |_, row| Ok(branches[usize::from(flags[row])].at(row)))
            }
            (Op::Strict(Strict::Index), &[base, _]) if !fixed(base) => self.by_rows(table, id),
            (Op::Strict(strict), ids) if !node.op.is_costly() && *strict != Strict::Size => {
                let arguments: Vec<_> =
                    ids.iter().map(|&id| self.vector(table, id, made)).collect::<Eval<_>>()?;
                if let Some(column) = kernel(strict, &arguments, rows, &mut self.budget).at(node)? {
                    return Ok(column);
                }
                let mut values = Vec::new();
                self.generate(node, rows, |machine, row| {
                    values.clear();
                    values.extend(arguments.iter().map(|argument| argument.at(row)));
                    machine.apply(node, &values)
                })
            }
            _ => self.by_rows(table, id),
        }
    }

    /// A column to look up, paid for.
    fn keys(&mut self, table: &Table, id: Id, made: &mut Made) -> Eval<List> {
        let node = self.node(id);
        let list = self.vector(table, id, made)?.list(table.rows, &mut self.budget).at(node)?;
        self.budget.read(&list.clone().into()).at(node).map(|_| list)
    }

    fn generate(
        &mut self,
        node: &Node,
        rows: usize,
        mut value: impl FnMut(&mut Self, usize) -> Eval,
    ) -> Eval<Column> {
        let mut words = 0;
        let paid = |row| {
            let value = value(self, row)?;
            self.budget.grow(&mut words, &value).at(node).map(|()| value)
        };
        (0..rows).map(paid).collect::<Eval<_>>().map(Column::of)
    }
}
