//! What a run shows about a claim.

use std::sync::Arc;

use super::column::{Column, positions};
use super::machine::{At, Context, Machine};
use super::table::Table;
use super::{Eval, EvalError, Observation, RunScope, Samples, Summary};
use crate::spec::functions::{self, Budget};
use crate::spec::program::{Fold, Id, Level, Op};
use crate::spec::{Atom, Measure};
use crate::value::{Index, List};

impl RunScope<'_> {
    /// Measures one atom for every item of its group.
    pub fn observe(
        &self,
        claim: usize,
        group: usize,
        atom: usize,
    ) -> Result<Observation, EvalError> {
        let group = &self.spec().accuracy[claim].groups[group];
        let (atom, context) = (&group.atoms[atom], self.context());
        let table = group.ranges.map(|ranges| context.table(ranges)).transpose()?;
        let operand = &context.program[atom.operand];
        if (table.is_none() && atom.measure == Measure::Always)
            && operand.op == Op::Loop(Fold::All)
            && context.table(operand.arguments[0])?.rows == 0
        {
            // A `forall` over nothing is true, but it is no evidence: this run has no items.
            return Ok(Observation::new(Samples::Events(Vec::new()), Arc::default()));
        }
        let table = table.as_deref();
        let bounds = context.bounds(table, atom.bound)?;
        let ranges = atom.range.map(|ends| context.ranges(table, ends)).transpose()?;
        let (samples, is_boolean) = context.machine(Level::Run).samples(table, atom)?;
        let counts =
            || atom.given.map_or(Ok(true), |given| context.machine(Level::Run).truth(given));
        let quantile = match atom.quantile {
            Some(it) if table.is_none() && atom.items.is_none() && counts()? => {
                Some([context.real(it.value)?, context.real(it.threshold)?])
            }
            _ => None,
        };
        Ok(Observation { ranges, is_boolean, quantile, ..Observation::new(samples, bounds) })
    }

    pub(super) fn bounds(&self, claim: usize, group: usize, atom: usize) -> Eval<Arc<[f64]>> {
        let (group, context) = (&self.spec().accuracy[claim].groups[group], self.context());
        let table = group.ranges.map(|ranges| context.table(ranges)).transpose()?;
        context.bounds(table.as_deref(), group.atoms[atom].bound)
    }

    /// One number that tracks the error of a claim's first atom, for feature selection.
    ///
    /// It is the mean over all items of: an expectation's operand; else the left side less the
    /// right of a comparison by order; else 1 where the condition is false and 0 where it holds.
    pub fn error_measure(&self, claim: usize) -> Result<f64, EvalError> {
        self.context().real(self.spec().accuracy[claim].error_measure)
    }

    /// The value of each of a cost claim's terms. All are finite.
    pub fn terms(&self, cost: usize) -> Result<Vec<f64>, EvalError> {
        let (claim, context) = (&self.spec().costs[cost], self.context());
        let term = |(product, text): (&Vec<(Id, i32)>, &String)| {
            product.iter().try_fold(1.0, |term, &(id, power)| {
                let term: f64 = term * context.real(id)?.powi(power);
                let infinite = || format!("the term `{text}` is not finite");
                Some(term)
                    .filter(|term| term.is_finite())
                    .ok_or_else(infinite)
                    .at(&context.program[id])
            })
        };
        claim.products.iter().zip(&claim.terms).map(term).collect()
    }

    /// The number after a cost claim's `by`, if it has one.
    pub fn count(&self, cost: usize) -> Result<Option<f64>, EvalError> {
        let Some(id) = self.spec().costs[cost].count else { return Ok(None) };
        let context = self.context();
        match context.real(id)? {
            count if count.is_finite() && count >= 0.0 => Ok(Some(count)),
            other => Err(format!("a count must be finite and not negative, but this is {other}"))
                .at(&context.program[id]),
        }
    }
}

impl Context<'_> {
    fn real(&self, id: Id) -> Eval<f64> {
        functions::real(self.value(id)?).at(&self.program[id])
    }

    fn level(&self, table: Option<&Table>, id: Id) -> Level {
        let ranges = table.map_or(Level::Input, |table| self.program[table.ranges].level);
        ranges.max(self.program[id].level)
    }

    fn bounds(&self, table: Option<&Table>, bound: Id) -> Eval<Arc<[f64]>> {
        let level = self.level(table, bound);
        self.cache(level).bounds.get((table.map(|table| table.ranges), bound), || {
            let (column, rows) = self.machine(level).per_item(table, bound)?;
            column.reals(rows).at(&self.program[bound]).map(|reals| (*reals).into())
        })
    }

    fn ranges(&self, table: Option<&Table>, [low, high]: [Id; 2]) -> Eval<[Arc<[f64]>; 2]> {
        let (lows, highs) = (self.bounds(table, low)?, self.bounds(table, high)?);
        match lows.iter().zip(&*highs).find(|(low, high)| low >= high) {
            Some((from, to)) => {
                Err(format!("`within` needs a range that rises, not {from} to {to}"))
                    .at(&self.program[low])
            }
            None => Ok([lows, highs]),
        }
    }

    /// The items for which `key in collection` holds, in time that follows the collection's size
    /// alone. `None` if the condition has another form, or fails.
    fn members(&self, table: &Table, condition: Id) -> Option<Vec<u32>> {
        let node = &self.program[condition];
        let (Op::In, &[key, collection]) = (&node.op, &node.arguments[..]) else { return None };
        let level = self.level(Some(table), key);
        if level == Level::Run || self.program[collection].variables != 0 {
            return None;
        }
        let finder = self.cache(level).finders.get((table.ranges, key), || {
            let mut machine = self.machine(level);
            let keys = machine.column(table, key)?.list(table.rows, &mut machine.budget);
            Ok(Arc::new(Finder::new(&keys.at(&self.program[key])?)))
        });
        let (collection, mut budget) = (self.value(collection).ok()?, Budget::default());
        budget.read(collection).ok()?;
        Some(finder.ok()?.items(&functions::items(collection, &mut budget).ok()?))
    }
}

impl Machine<'_> {
    /// An expression's value for each item of a group, and how many items there are.
    pub(super) fn per_item(&mut self, table: Option<&Table>, id: Id) -> Eval<(Column, usize)> {
        match table {
            Some(table) => Ok((self.column(table, id)?, table.rows)),
            None => Ok((Column::Same(self.value(id)?), 1)),
        }
    }

    /// What the run gives for `atom`, and whether all of its values were booleans.
    fn samples(&mut self, table: Option<&Table>, atom: &Atom) -> Eval<(Samples, bool)> {
        let (node, events) = (self.node(atom.operand), !atom.measure.is_of_number());
        if atom.items.is_some() || atom.given.is_some() {
            let mut is_boolean = true;
            let mut summary = |machine: &mut Self| {
                let (column, rows) = match (atom.items, atom.given) {
                    (Some(items), _) => {
                        let items = machine.table(items)?;
                        machine.per_item(Some(&items), atom.operand)?
                    }
                    (_, Some(given)) if !machine.truth(given)? => (Vec::<bool>::new().into(), 0),
                    _ => machine.per_item(None, atom.operand)?,
                };
                is_boolean &= rows == 0 || column.is_boolean();
                machine.summarize(&column, rows, atom.operand, events)
            };
            let summaries = match table {
                Some(table) => self.map_rows(table, summary)?,
                None => vec![summary(self)?],
            };
            return Ok((Samples::Summaries(summaries), is_boolean));
        }
        if events && let Some(found) = table.and_then(|t| self.context.members(t, atom.operand)) {
            return Ok((Samples::Events(found), true));
        }
        let (column, rows) = self.per_item(table, atom.operand)?;
        let samples = if events {
            Samples::Events(positions(&column.flags(rows).at(node)?))
        } else {
            Samples::Numbers(column.reals(rows).at(node)?.into_owned())
        };
        Ok((samples, column.is_boolean()))
    }

    /// The mean of `body` over a table.
    pub fn mean(&mut self, table: &Table, body: Id) -> Eval<f64> {
        let column = self.column(table, body)?;
        Ok(self.summarize(&column, table.rows, body, false)?.mean)
    }

    /// Sums up the `rows` values of `body`: as conditions if `events`, else as numbers.
    fn summarize(&mut self, column: &Column, rows: usize, body: Id, events: bool) -> Eval<Summary> {
        let (node, count) = (self.node(body), rows as f64);
        self.budget.spend(rows).at(node)?;
        let (mean, squares) = if events {
            let held = column.flags(rows).at(node)?.iter().filter(|&&flag| flag).count() as f64;
            let share = held / count.max(1.0);
            (share, held * (1.0 - share))
        } else {
            let reals = column.reals(rows).at(node)?;
            let mean = match reals.first() {
                // Rounding must not give equal values a variance.
                Some(first) if reals.iter().all(|real| real == first) => *first,
                Some(_) => reals.iter().sum::<f64>() / count,
                None => 0.0,
            };
            functions::real(&mean.into()).at(node)?;
            let squares = || reals.iter().map(|real| (real - mean).powi(2)).sum();
            (mean, if mean.is_finite() { squares() } else { f64::INFINITY })
        };
        let variance = if rows < 2 { 0.0 } else { squares / (count - 1.0) };
        Ok(Summary { count: rows as u64, mean, variance })
    }
}

/// Finds the items of a group by their keys, which may repeat.
pub(super) struct Finder {
    keys: Index,
    /// For each item, another with the same key, or 0 at the end of the chain. A chain starts at a
    /// key's first item, so none leads to item 0.
    next: Vec<u32>,
}

impl Finder {
    fn new(keys: &List) -> Self {
        let (index, mut next) = (Index::new(keys), vec![0; keys.len()]);
        if index.distinct() < keys.len() {
            let firsts = index.position_each(keys, |first| first.unwrap_or(0));
            for (item, first) in
                firsts.into_iter().enumerate().filter(|(item, first)| item != first)
            {
                next[item] = std::mem::replace(&mut next[first], item as u32);
            }
        }
        Self { keys: index, next }
    }

    /// The items whose key is in `present`, each once.
    fn items(&self, present: &List) -> Vec<u32> {
        const ABSENT: u32 = u32::MAX;
        let mut items =
            self.keys.position_each(present, |first| first.map_or(ABSENT, |at| at as u32));
        items.retain(|&item| item != ABSENT);
        // A bit per item is quicker than sorting, unless clearing the bits would dominate.
        if self.next.len() / 512 <= items.len() {
            let mut seen = vec![0u64; self.next.len().div_ceil(64)];
            items.retain(|&item| {
                let (word, bit) = (&mut seen[item as usize / 64], 1 << (item % 64));
                std::mem::replace(word, *word | bit) & bit == 0
            });
        } else {
            items.sort_unstable();
            items.dedup();
        }
        if self.keys.distinct() < self.next.len() {
            for position in 0..items.len() {
                let after = |&item: &u32| Some(self.next[item as usize]).filter(|&next| next != 0);
                items.extend(std::iter::successors(after(&items[position]), after));
            }
        }
        items
    }
}
