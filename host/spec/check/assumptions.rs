//! Compiles an `ASSUME` statement.

use super::{Check, Checker};
use crate::spec::Assumption;
use crate::spec::functions::Signature;
use crate::spec::program::{Op, Strict};
use crate::spec::syntax::{Expr, one_line};

impl<'a> Checker<'a> {
    pub(super) fn assumption(&mut self, expr: &'a Expr) -> Check<Assumption> {
        let help = "it says which inputs the claims are about; state a promise with ACC";
        if expr.statistical {
            return Err(expr.at.advise("ASSUME cannot hold a statistic", help));
        }
        let condition = self.scoped(|checker| checker.condition(expr))?;
        if self.program[condition].reads.output {
            return Err(expr.at.advise("ASSUME cannot read what a run gives", help));
        }
        let reads_size = self.program.reachable([condition]).any(|op| match op {
            Op::Strict(Strict::Call(builtin)) => builtin.signature == Signature::Size,
            other => *other == Op::Strict(Strict::Size),
        });
        Ok(Assumption {
            text: one_line(&expr.at),
            location: expr.at.clone(),
            parameters: self.parameters_read([condition]),
            reads_size,
            condition,
        })
    }
}
