//! How near a run comes to breaking a plain condition.

use super::RunScope;
use super::machine::Machine;
use super::table::Table;
use crate::spec::Relation;
use crate::spec::program::{Fold, Id, Level, Op, Strict};

impl RunScope<'_> {
    /// A number from -1 to 1 that rises as the first condition of `claim` comes nearer to being false for
    /// some item, or to being true if it is `negated`. It needs comparisons by order.
    pub fn nearness(&self, claim: usize, negated: bool) -> Option<f64> {
        let (group, context) = (&self.spec().accuracy[claim].groups[0], self.context());
        let table = group.ranges.map(|ranges| context.table(ranges)).transpose().ok()?;
        context.machine(Level::Run).nearness(table.as_deref(), group.atoms[0].operand, negated)
    }
}

impl Machine<'_> {
    /// `table` has the items of the enclosing `forall`, of which the nearest counts.
    fn nearness(&mut self, table: Option<&Table>, id: Id, negated: bool) -> Option<f64> {
        let node = self.node(id);
        match (&node.op, &node.arguments[..]) {
            (Op::Strict(Strict::Not), &[inner]) => self.nearness(table, inner, !negated),
            (Op::And | Op::Or, &[left, right]) => {
                let sides = [left, right].map(|side| self.nearness(table, side, negated));
                let needs_both = (node.op == Op::And) != negated;
                sides.into_iter().flatten().reduce(if needs_both { f64::max } else { f64::min })
            }
            (Op::Loop(Fold::All), &[ranges, body]) if table.is_none() && !negated => {
                let table = self.table(ranges).ok()?;
                self.nearness(Some(&table), body, false)
            }
            (&Op::Strict(Strict::Compare(relation)), &[left, right]) => {
                let oriented: fn(f64) -> f64 =
                    match if negated { relation.negated() } else { relation } {
                        Relation::Less | Relation::AtMost => |gap| gap,
                        Relation::Greater | Relation::AtLeast => |gap| -gap,
                        Relation::Unequal => |gap| -gap.abs(),
                        Relation::Equal => return None,
                    };
                let (left, rows) = self.per_item(table, left).ok()?;
                let (right, _) = self.per_item(table, right).ok()?;
                let (left, right) = (left.reals(rows).ok()?, right.reals(rows).ok()?);
                let gaps =
                    left.iter().zip(&*right).map(|(l, r)| (l - r) / (1.0 + l.abs() + r.abs()));
                gaps.filter(|gap| gap.is_finite()).map(oriented).reduce(f64::max)
            }
            _ => None,
        }
    }
}
