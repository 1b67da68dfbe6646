//! Compiles one comparison of a statistic with its bound, or one plain condition.

use super::{Check, Checker};
use crate::spec::claims::Quantile;
use crate::spec::program::{Id, Op, Strict};
use crate::spec::syntax::{Binary, Expr, Population, Statistic, Syntax, one_line};
use crate::spec::{Atom, Measure, Over, Relation};

/// A statistic as it is written.
struct Written<'a> {
    statistic: &'a Statistic,
    population: &'a Population,
    value: &'a Expr,
    range: Option<[&'a Expr; 2]>,
    given: Option<&'a Expr>,
}

impl<'a> Written<'a> {
    fn of(expr: &'a Expr) -> Option<Self> {
        let Syntax::Statistic(statistic, population, body) = &*expr.kind else { return None };
        let (body, given) = match &*body.kind {
            Syntax::Given(body, condition) => (body, Some(condition)),
            _ => (body, None),
        };
        let (value, range) = match &*body.kind {
            Syntax::Within(value, low, high) => (value, Some([low, high])),
            _ => (body, None),
        };
        Some(Self { statistic, population, value, range, given })
    }
}

impl<'a> Checker<'a> {
    /// The atoms that must all hold for `expr` to. Only `Quantile(q) … == t` has two.
    pub(super) fn atoms(&mut self, expr: &'a Expr, negated: bool) -> Check<Vec<Atom>> {
        let text = one_line(&expr.at);
        let text = if negated { format!("!({text})") } else { text };
        match &*expr.kind {
            Syntax::Binary(Binary::Compare(relation), left, right) => {
                let ways = [(left, *relation, right), (right, relation.mirrored(), left)];
                for (side, relation, bound) in ways {
                    if let Some(written) = Written::of(side) {
                        let relation = if negated { relation.negated() } else { relation };
                        return self.comparison(&written, relation, bound, text);
                    }
                }
            }
            Syntax::Forall(..) if expr.statistical => {
                let message = "a `forall` around a statistic cannot stand under `&&`, `||` or `!` \
                    inside another";
                let help =
                    "join their ranges, as in `forall a in A, b in B: …`, or write two claims";
                return Err(expr.at.advise(message, help));
            }
            _ => {}
        }
        let mut condition = self.condition(expr)?;
        if negated {
            condition = self.add(Op::Strict(Strict::Not), vec![condition], &expr.at)?;
        }
        let always = self.whole(1, &expr.at)?;
        let atom = Atom { text, ..unbounded(Measure::Always, condition) };
        Ok(vec![self.bounded(atom, Relation::AtLeast, always)])
    }

    fn comparison(
        &mut self,
        written: &Written<'a>,
        relation: Relation,
        bound: &'a Expr,
        text: String,
    ) -> Check<Vec<Atom>> {
        let range = self.range(written)?;
        let atom = Atom { text, ..self.scoped(|checker| checker.statistic(written, range))? };
        if bound.statistical {
            let help = "compare one `Expectation` of the difference with 0";
            return Err(bound.at.advise("a statistic's bound cannot hold another statistic", help));
        }
        let id = self.number(bound)?;
        let is_of_one_law =
            matches!(written.statistic, Statistic::Variance | Statistic::Quantile(_));
        if is_of_one_law && self.program[id].reads.output {
            let message = "the bound of a `Variance` or a `Quantile` cannot read `Output`";
            return Err(bound.at.advise(message, "move that part into the brackets"));
        }
        let Statistic::Quantile(level) = written.statistic else {
            return Ok(vec![self.bounded(atom, relation, id)]);
        };
        let relations = match relation {
            Relation::Equal => vec![Relation::AtMost, Relation::AtLeast],
            Relation::Unequal => {
                let help = "say on which side it lies, with `<` or `>`";
                return Err(bound.at.advise("a `Quantile` cannot be claimed to differ", help));
            }
            one => vec![one],
        };
        let share = self.number(level)?;
        if self.program[share].reads.output {
            return Err(level.at.error("the level of a `Quantile` cannot read `Output`", None));
        }
        let share = self.add(Op::Strict(Strict::Level), vec![share], &level.at)?;
        let as_probability = |relation| {
            // The q quantile is at most t if P(X <= t) >= q, and at least t if P(X < t) <= q.
            let (below, of_share) = match relation {
                Relation::AtMost => (Relation::AtMost, Relation::AtLeast),
                Relation::Less => (Relation::Less, Relation::AtLeast),
                Relation::AtLeast => (Relation::Less, Relation::AtMost),
                _ => (Relation::AtMost, Relation::AtMost),
            };
            let (value, at) = (atom.operand, &written.value.at);
            let operand = self.add(Op::Strict(Strict::Compare(below)), vec![value, id], at)?;
            let quantile = Some(Quantile { relation, value, threshold: id });
            Ok(self.bounded(Atom { operand, quantile, ..atom.clone() }, of_share, share))
        };
        relations.into_iter().map(as_probability).collect()
    }

    /// The ends after `within`, which are known before any run.
    fn range(&mut self, written: &Written<'a>) -> Check<Option<[Id; 2]>> {
        let Some([low, high]) = written.range else { return Ok(None) };
        if !matches!(written.statistic, Statistic::Expectation | Statistic::Variance) {
            let help = "leave it out: this statistic has an exact test already";
            return Err(low.at.advise("only `Expectation` and `Variance` take `within`", help));
        }
        let mut end = |expr: &'a Expr| {
            let id = self.number(expr)?;
            if self.program[id].reads.output {
                let help = "the range is a promise, so give it before the run";
                return Err(expr.at.advise("the range after `within` cannot read `Output`", help));
            }
            Ok(id)
        };
        Ok(Some([end(low)?, end(high)?]))
    }

    fn statistic(&mut self, written: &Written<'a>, range: Option<[Id; 2]>) -> Check<Atom> {
        let (over, clauses) = match written.population {
            Population::Runs => (Over::Runs, None),
            Population::Inputs => (Over::Inputs, None),
            Population::Items(all) => (Over::Items, Some((self.clauses(all)?, &all[0].expr.at))),
        };
        let mut given = written.given.map(|condition| self.condition(condition)).transpose()?;
        let mut items = None;
        if let Some((mut clauses, at)) = clauses {
            clauses.extend(given.take().map(|condition| (None, condition)));
            items = Some(self.join(clauses, at)?);
        }
        let value = written.value;
        let (measure, mut operand) = match written.statistic {
            Statistic::Probability => (Measure::Probability(over), self.condition(value)?),
            Statistic::Quantile(_) => (Measure::Probability(over), self.number(value)?),
            Statistic::Expectation => (Measure::Expectation(over), self.number(value)?),
            Statistic::Variance => (Measure::Variance(over), self.number(value)?),
        };
        if let Some([low, high]) = range {
            operand = self.add(Op::Strict(Strict::Within), vec![operand, low, high], &value.at)?;
        }
        Ok(Atom { items, given, range, ..unbounded(measure, operand) })
    }

    fn bounded(&self, atom: Atom, relation: Relation, bound: Id) -> Atom {
        let reads = self.program[bound].reads;
        Atom {
            relation,
            bound,
            bound_reads_input: reads.input,
            bound_reads_output: reads.output,
            ..atom
        }
    }
}

/// An atom that has yet to get its text and its bound.
fn unbounded(measure: Measure, operand: Id) -> Atom {
    Atom {
        measure,
        relation: Relation::Equal,
        text: String::new(),
        bound_reads_input: false,
        bound_reads_output: false,
        operand,
        bound: operand,
        items: None,
        given: None,
        range: None,
        quantile: None,
    }
}
