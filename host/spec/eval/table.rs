//! The items of a loop: one row for each binding of its variables.

use std::sync::Arc;

use super::Eval;
use super::machine::{At, Context, Machine};
use crate::spec::functions;
use crate::spec::program::{Fold, Id};
use crate::value::{List, Packing, Value};

pub(super) struct Table {
    /// The node that this is the value of.
    pub ranges: Id,
    /// The number of the first variable.
    pub first: usize,
    pub rows: usize,
    pub variables: Vec<Variable>,
}

pub(super) struct Variable {
    pub source: List,
    /// Each row's position in `source`; with none, the row's own number.
    pub picks: Option<Vec<u32>>,
}

impl Variable {
    #[inline]
    fn pick(&self, row: usize) -> usize {
        self.picks.as_ref().map_or(row, |picks| picks[row] as usize)
    }

    pub fn at(&self, row: usize) -> Value {
        self.source.at(self.pick(row))
    }
}

/// The items at `positions`, if they are numbers: other items are too large to copy uncounted.
pub(super) fn gather(list: &List, positions: impl Iterator<Item = usize>) -> Option<List> {
    matches!(list.packing(), Packing::Numbers(_)).then(|| list.select(positions))
}

impl Table {
    /// Keeps the given rows, which may repeat.
    fn select(&mut self, rows: &[u32]) {
        for variable in &mut self.variables {
            let picks = rows.iter().map(|&row| variable.pick(row as usize) as u32).collect();
            variable.picks = Some(picks);
        }
        self.rows = rows.len();
    }
}

impl Context<'_> {
    /// The table of ranges that read no variable from further out.
    pub fn table(&self, ranges: Id) -> Eval<Arc<Table>> {
        let level = self.program[ranges].level;
        self.cache(level).tables.get(ranges, || self.machine(level).tabulate(ranges))
    }
}

impl Machine<'_> {
    pub fn table(&mut self, ranges: Id) -> Eval<Arc<Table>> {
        if self.node(ranges).variables == 0 {
            self.context.table(ranges)
        } else {
            self.tabulate(ranges)
        }
    }

    fn tabulate(&mut self, ranges: Id) -> Eval<Arc<Table>> {
        let (first, names) = self.context.program.ranges(ranges);
        let mut table = Table { ranges, first, rows: 1, variables: Vec::new() };
        for (name, &clause) in names.iter().zip(&self.node(ranges).arguments) {
            if name.is_some() {
                self.extend(&mut table, clause)?;
            } else {
                let passed = self.map_rows(&table, |machine| machine.truth(clause))?;
                table.select(&super::column::positions(&passed));
            }
        }
        Ok(Arc::new(table))
    }

    /// Adds a variable that ranges over `collection`.
    fn extend(&mut self, table: &mut Table, collection: Id) -> Eval<()> {
        let (node, whole) = (self.node(collection), self.node(table.ranges));
        let items = |machine: &mut Self| {
            functions::items(&machine.value(collection)?, &mut machine.budget).at(node)
        };
        let (mut parents, mut picks) = (Vec::new(), None);
        let source = if table.variables.is_empty() {
            let source = items(self)?;
            self.budget.items(source.len()).at(whole)?;
            table.rows = source.len();
            table.variables.push(Variable { source, picks });
            return Ok(());
        } else if node.variables >> table.first == 0 && table.rows > 0 {
            let source = items(self)?;
            self.budget.items(table.rows.saturating_mul(source.len())).at(whole)?;
            let (rows, length) = (0..table.rows as u32, source.len());
            parents.extend(rows.clone().flat_map(|row| std::iter::repeat_n(row, length)));
            picks = Some(rows.flat_map(|_| 0..length as u32).collect());
            source
        } else {
            let (mut all, mut words, mut row) = (Vec::new(), 0, 0);
            self.map_rows(table, |machine| {
                let more = items(machine)?;
                functions::Budget::default().items(all.len() + more.len()).at(whole)?;
                for item in more.iter() {
                    machine.budget.grow(&mut words, &item).at(whole)?;
                    all.push(item);
                }
                parents.resize(all.len(), row);
                row += 1;
                Ok(())
            })?;
            all.into_iter().collect()
        };
        self.budget.spend(parents.len() * table.variables.len()).at(whole)?;
        table.select(&parents);
        table.variables.push(Variable { source, picks });
        Ok(())
    }

    /// Binds the variables to a row. Those that keep their value from row `after` are left alone,
    /// and so is everything computed from them.
    #[inline]
    pub fn bind_row(&mut self, table: &Table, row: usize, after: Option<usize>) {
        let mut changed = false;
        for (offset, variable) in table.variables.iter().enumerate() {
            changed =
                changed || after.is_none_or(|after| variable.pick(after) != variable.pick(row));
            if changed {
                let value = variable.at(row);
                if let Value::Text(text) = &value {
                    self.budget.spent += text.len() / 8;
                }
                self.bind(table.first + offset, value);
            }
        }
    }

    /// The first row that satisfies `test`.
    pub fn find_row(
        &mut self,
        table: &Table,
        mut test: impl FnMut(&mut Self) -> Eval<bool>,
    ) -> Eval<Option<usize>> {
        let node = self.node(table.ranges);
        self.looping(table.first, |machine| {
            for row in 0..table.rows {
                machine.bind_row(table, row, row.checked_sub(1));
                machine.budget.spend(1).at(node)?;
                if test(machine)? {
                    return Ok(Some(row));
                }
            }
            Ok(None)
        })
    }

    pub fn map_rows<T>(
        &mut self,
        table: &Table,
        mut f: impl FnMut(&mut Self) -> Eval<T>,
    ) -> Eval<Vec<T>> {
        let mut results = Vec::with_capacity(table.rows);
        self.find_row(table, |machine| {
            f(machine).map(|result| results.push(result)).map(|()| false)
        })?;
        Ok(results)
    }

    pub fn fold(&mut self, fold: Fold, ranges: Id, body: Id) -> Eval {
        let (table, node) = (self.table(ranges)?, self.node(body));
        Ok(match fold {
            Fold::List => {
                self.column(&table, body)?.list(table.rows, &mut self.budget).at(node)?.into()
            }
            Fold::Mean => self.mean(&table, body)?.into(),
            Fold::All => match self.at_once(&table, body).map(|column| column.flags(table.rows)) {
                Some(Ok(flags)) => (!flags.contains(&false)).into(),
                _ => self.find_row(&table, |machine| Ok(!machine.truth(body)?))?.is_none().into(),
            },
        })
    }
}
