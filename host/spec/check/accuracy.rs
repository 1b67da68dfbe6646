//! Brings an accuracy claim to its normal form: logic over groups, each logic over atoms.

use super::expressions::Clauses;
use super::{Check, Checker};
use crate::spec::program::{Fold, Id, Op, Strict};
use crate::spec::syntax::{
    Arithmetic, Binary, Claim, Expr, Population, Statistic, Syntax, one_line,
};
use crate::spec::{
    AccuracyClaim, Atom, Group, Location, Logic, Measure, Over, Quantifier, Relation,
};

/// Compiles what the connectives join, negated or not, and returns its index.
type Leaf<'a, 'f> = dyn FnMut(&mut Checker<'a>, &'a Expr, bool) -> Check<usize> + 'f;

impl<'a> Checker<'a> {
    pub(super) fn accuracy(&mut self, claim: &'a Claim) -> Check<AccuracyClaim> {
        let mut groups = Vec::new();
        let logic = self.logic(&claim.body, false, &mut |checker, expr, negated| {
            groups.push(checker.group(expr, negated, Vec::new(), None)?);
            Ok(groups.len() - 1)
        })?;
        let atoms = groups.iter().flat_map(|group| &group.atoms);
        let roots = atoms.flat_map(|atom| [atom.items, Some(atom.operand), Some(atom.bound)]);
        let roots = groups.iter().map(|group| group.ranges).chain(roots).flatten();
        Ok(AccuracyClaim {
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
                _ => return leaf(checker, expr, negated).map(Logic::Leaf),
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
            atoms.push(checker.atom(expr, negated)?);
            Ok(atoms.len() - 1)
        })?;
        Ok(Group { quantifier: outer.map(|(quantifier, _)| quantifier), logic, atoms, ranges })
    }

    fn atom(&mut self, expr: &'a Expr, negated: bool) -> Check<Atom> {
        let (measure, relation, items, operand, bound) = match &*expr.kind {
            Syntax::Binary(Binary::Compare(relation), left, right)
                if let Some((statistic, relation, bound)) = sides(*relation, left, right) =>
            {
                let (measure, items, operand) =
                    self.scoped(|checker| checker.statistic(statistic))?;
                let relation = if negated { relation.negated() } else { relation };
                (measure, relation, items, operand, self.bound(bound)?)
            }
            Syntax::Forall(..) if expr.statistical => {
                let message = "a `forall` around a statistic cannot stand under `&&`, `||` or `!` \
                    inside another";
                let help =
                    "join their ranges, as in `forall a in A, b in B: …`, or write two claims";
                return Err(expr.at.advise(message, help));
            }
            _ => {
                let mut condition = self.condition(expr)?;
                if negated {
                    condition = self.add(Op::Strict(Strict::Not), vec![condition], &expr.at)?;
                }
                (Measure::Always, Relation::AtLeast, None, condition, self.whole(1, &expr.at)?)
            }
        };
        let (text, reads) = (one_line(&expr.at), self.program[bound].reads);
        Ok(Atom {
            measure,
            relation,
            text: if negated { format!("!({text})") } else { text },
            bound_reads_input: reads.input,
            bound_reads_output: reads.output,
            operand,
            bound,
            items,
        })
    }

    fn bound(&mut self, bound: &'a Expr) -> Check<Id> {
        if bound.statistical {
            let help = "compare one `Expectation` of the difference with 0";
            return Err(bound.at.advise("a statistic's bound cannot hold another statistic", help));
        }
        self.number(bound)
    }

    fn statistic(
        &mut self,
        (statistic, space, body): Written<'a>,
    ) -> Check<(Measure, Option<Id>, Id)> {
        let (over, items) = match space {
            Population::Runs => (Over::Runs, None),
            Population::Inputs => (Over::Inputs, None),
            Population::Items(clauses) => {
                (Over::Items, Some(self.ranges(clauses, &clauses[0].expr.at)?))
            }
        };
        Ok(match statistic {
            Statistic::Probability => (Measure::Probability(over), items, self.condition(body)?),
            Statistic::Expectation => (Measure::Expectation(over), items, self.number(body)?),
        })
    }

    /// The mean error of a group's first atom, over all its items.
    fn error_measure(&mut self, group: &Group, at: &Location) -> Id {
        let atom = &group.atoms[0];
        let error = match atom.measure {
            Measure::Expectation(_) => atom.operand,
            Measure::Always | Measure::Probability(_) => self.error_of(atom.operand, at),
        };
        let mean = |body, ranges| self.program.add(Op::Loop(Fold::Mean), vec![ranges, body], at);
        [atom.items, group.ranges].into_iter().flatten().fold(error, mean)
    }

    fn error_of(&mut self, condition: Id, at: &Location) -> Id {
        let node = &self.program[condition];
        let (op, arguments) = match (&node.op, &node.arguments[..]) {
            (Op::Strict(Strict::Compare(relation)), sides) if relation.orders() => {
                (Op::Strict(Strict::Arithmetic(Arithmetic::Subtract)), sides.to_vec())
            }
            (Op::Loop(Fold::All), &[ranges, body]) => {
                (Op::Loop(Fold::Mean), vec![ranges, self.error_of(body, at)])
            }
            _ => (Op::Strict(Strict::Not), vec![condition]),
        };
        self.program.add(op, arguments, at)
    }
}

type Written<'a> = (Statistic, &'a Population, &'a Expr);

/// A comparison as statistic, relation and bound, if one side is a statistic.
fn sides<'a>(
    relation: Relation,
    left: &'a Expr,
    right: &'a Expr,
) -> Option<(Written<'a>, Relation, &'a Expr)> {
    let ways = [(left, relation, right), (right, relation.mirrored(), left)];
    ways.into_iter().find_map(|(side, relation, bound)| match &*side.kind {
        Syntax::Statistic(statistic, space, body) => {
            Some(((*statistic, space, body), relation, bound))
        }
        _ => None,
    })
}
