//! Brings an accuracy claim to its normal form: logic over groups, each logic over atoms.

use super::expressions::Clauses;
use super::{Check, Checker};
use crate::spec::functions::Builtin;
use crate::spec::program::{Fold, Id, Op, Strict};
use crate::spec::syntax::{Arithmetic, Binary, Claim, Expr, Syntax, one_line};
use crate::spec::{AccuracyClaim, Atom, Group, Location, Logic, Measure, Quantifier};

/// Compiles what the connectives join, negated or not, and returns its place among the others.
type Leaf<'a, 'f> = dyn FnMut(&mut Checker<'a>, &'a Expr, bool) -> Check<Logic<usize>> + 'f;

impl<'a> Checker<'a> {
    pub(super) fn accuracy(&mut self, claim: &'a Claim) -> Check<AccuracyClaim> {
        let mut groups = Vec::new();
        let logic = self.logic(&claim.body, false, &mut |checker, expr, negated| {
            groups.push(checker.group(expr, negated, Vec::new(), None)?);
            Ok(Logic::Leaf(groups.len() - 1))
        })?;
        let atoms = groups.iter().flat_map(|group| &group.atoms);
        let roots = atoms.flat_map(Atom::roots);
        let roots = groups.iter().filter_map(|group| group.ranges).chain(roots);
        let roots: Vec<_> = roots.collect();
        Ok(AccuracyClaim {
            reads_input: roots.iter().any(|&id| self.program[id].reads.input),
            reads_reference: roots.iter().any(|&id| self.program[id].reads.reference),
            reads_costs: roots.iter().map(|&id| self.program[id].reads.costs).collect(),
            label: claim.label.clone(),
            text: one_line(&claim.at),
            location: claim.at.clone(),
            parameters: self.parameters_read(roots),
            error_measure: self.error_measure(&groups[0], &claim.at),
            logic,
            groups,
        })
    }

    /// Walks the connectives and `let`s around statistics, pushing negation down.
    fn logic(
        &mut self,
        expr: &'a Expr,
        negated: bool,
        leaf: &mut Leaf<'a, '_>,
    ) -> Check<Logic<usize>> {
        self.scoped(|checker| {
            let (expr, negated) = checker.unwrap(expr, negated)?;
            let (all, sides) = match &*expr.kind {
                Syntax::Binary(Binary::And, a, b) if expr.statistical => (!negated, [a, b]),
                Syntax::Binary(Binary::Or, a, b) if expr.statistical => (negated, [a, b]),
                _ => return leaf(checker, expr, negated),
            };
            let mut parts = Vec::new();
            for side in sides {
                match (all, checker.logic(side, negated, leaf)?) {
                    (true, Logic::All(inner)) | (false, Logic::Any(inner)) => parts.extend(inner),
                    (_, part) => parts.push(part),
                }
            }
            Ok(if all { Logic::All(parts) } else { Logic::Any(parts) })
        })
    }

    /// Steps inside the `!`s and `let`s around a statistic, and leaves the names bound.
    fn unwrap(&mut self, expr: &'a Expr, negated: bool) -> Check<(&'a Expr, bool)> {
        match &*expr.kind {
            Syntax::Not(inner) if expr.statistical => self.unwrap(inner, !negated),
            Syntax::Let(name, value, body) if expr.statistical => {
                let value = self.expression(value)?;
                self.bind(name, value)?;
                self.unwrap(body, negated)
            }
            _ => Ok((expr, negated)),
        }
    }

    /// `clauses` and `outer` are those of the `forall`s that directly enclose `expr`.
    fn group(
        &mut self,
        expr: &'a Expr,
        negated: bool,
        mut clauses: Clauses,
        outer: Option<(Quantifier, &Location)>,
    ) -> Check<Group> {
        let (expr, negated) = self.unwrap(expr, negated)?;
        let quantifier = if negated { Quantifier::Any } else { Quantifier::All };
        if let Syntax::Forall(written, body) = &*expr.kind
            && expr.statistical
            && outer.is_none_or(|(outer, _)| outer == quantifier)
        {
            let compiled = self.clauses(written)?;
            let mut both = written.iter().zip(&compiled);
            if let Some((clause, _)) = both.find(|(_, (_, id))| self.program[*id].reads.output) {
                let message = "a `forall` around a statistic needs the same items in every run, \
                    so it cannot read `Output`";
                let help = "range over the input, or write `Probability over x in Output [ … ]`";
                return Err(clause.expr.at.advise(message, help));
            }
            clauses.extend(compiled);
            return self.group(body, negated, clauses, outer.or(Some((quantifier, &expr.at))));
        }
        let ranges = outer.map(|(_, at)| self.join(clauses, at)).transpose()?;
        let mut atoms = Vec::new();
        let logic = self.logic(expr, negated, &mut |checker, expr, negated| {
            let first = atoms.len();
            atoms.extend(checker.atoms(expr, negated)?);
            let leaves = (first..atoms.len()).map(Logic::Leaf).collect();
            Ok(if atoms.len() == first + 1 { Logic::Leaf(first) } else { Logic::All(leaves) })
        })?;
        Ok(Group { quantifier: outer.map(|(quantifier, _)| quantifier), logic, atoms, ranges })
    }

    /// The mean error of a group's first atom, over all its items.
    fn error_measure(&mut self, group: &Group, at: &Location) -> Id {
        let atom = &group.atoms[0];
        let error = match atom.measure {
            Measure::Expectation(_) | Measure::Variance(_) => atom.operand,
            Measure::Always | Measure::Probability(_) => self.error_of(atom.operand, at),
        };
        let mean = |body, ranges| self.program.add(Op::Loop(Fold::Mean), vec![ranges, body], at);
        [atom.items, group.ranges].into_iter().flatten().fold(error, mean)
    }

    fn error_of(&mut self, condition: Id, at: &Location) -> Id {
        let node = &self.program[condition];
        let (op, arguments) = match (&node.op, &node.arguments[..]) {
            (Op::Strict(Strict::Compare(relation)), sides) if relation.orders() => {
                let subtract = Op::Strict(Strict::Arithmetic(Arithmetic::Subtract));
                let differences = self.program.add(subtract, sides.to_vec(), at);
                (Op::Strict(Strict::Call(Builtin::MAX)), vec![differences])
            }
            (Op::Loop(Fold::All), &[ranges, body]) => {
                (Op::Loop(Fold::Mean), vec![ranges, self.error_of(body, at)])
            }
            _ => (Op::Strict(Strict::Not), vec![condition]),
        };
        self.program.add(op, arguments, at)
    }
}
