//! The grammar of expressions, by precedence climbing.

use super::lexer::Token;
use super::parser::{Parse, Parser};
use super::{Arithmetic, Binary, Clause, Expr, Name, Population, Precedence, Statistic, Syntax};
use crate::spec::limits::MAX_NESTING;
use crate::spec::source::did_you_mean;
use crate::spec::{Relation, SpecError};

/// A token that ends the expression being read, although it could continue it.
#[derive(Clone, Copy, PartialEq)]
enum Until {
    Anything,
    /// The `in` of `let x = … in`.
    In,
    /// The last `[` of `over x in … [ … ]`.
    Body,
    /// The same, after a filter.
    SpacedBody,
}

impl Parser {
    pub(super) fn expression(&mut self) -> Parse<Expr> {
        self.operators(Precedence::Or, Until::Anything)
    }

    fn finish(&self, start: usize, kind: Syntax) -> Parse<Expr> {
        let (at, children) = (self.since(start), kind.children());
        let depth = 1 + children.iter().map(|child| child.depth).max().unwrap_or(0);
        let statistical = matches!(kind, Syntax::Statistic(..) | Syntax::Distribution(..))
            || children.iter().any(|child| child.statistical);
        if depth > MAX_NESTING {
            return Err(at.too_deep());
        }
        Ok(Expr { kind: Box::new(kind), at, depth, statistical })
    }

    fn operators(&mut self, least: Precedence, until: Until) -> Parse<Expr> {
        self.nested(|parser| {
            let start = parser.position;
            let mut left = parser.prefixed(until)?;
            let mut compared = false;
            while let Some(operator) = parser.operator(until) {
                let (own, right) = operator.precedence();
                if own < least {
                    break;
                }
                if compared && own == Precedence::Comparison {
                    let help = "join two comparisons with `&&`: `a < x && x < b`";
                    return Err(parser.here().advise("comparisons do not chain", help));
                }
                compared = own == Precedence::Comparison;
                parser.position += if operator == Binary::Or { 2 } else { 1 };
                let right = parser.operators(right, until)?;
                left = parser.finish(start, Syntax::Binary(operator, left, right))?;
            }
            Ok(left)
        })
    }

    fn operator(&self, until: Until) -> Option<Binary> {
        match self.spelling(0) {
            "|" if self.at_double_bar() => Some(Binary::Or),
            "&&" => Some(Binary::And),
            "in" if until != Until::In => Some(Binary::In),
            ".==" => Some(Binary::SignedRank),
            other => {
                let relation = Relation::ALL.into_iter().find(|r| r.symbol() == other);
                let arithmetic = Arithmetic::ALL.into_iter().find(|a| a.symbol() == other);
                relation.map(Binary::Compare).or(arithmetic.map(Binary::Arithmetic))
            }
        }
    }

    fn prefixed(&mut self, until: Until) -> Parse<Expr> {
        let start = self.position;
        let kind = if self.eat("-") {
            Syntax::Negate(self.operators(Precedence::Power, until)?)
        } else if self.eat("!") {
            Syntax::Not(self.operators(Precedence::Comparison, until)?)
        } else if self.eat("forall") {
            let clauses = self.clauses(Until::Anything)?;
            Syntax::Forall(clauses, self.after(":", until)?)
        } else if self.eat("let") {
            let name = self.name("a name")?;
            Syntax::Let(name, self.after("=", Until::In)?, self.after("in", until)?)
        } else if self.eat("if") {
            let condition = self.expression()?;
            Syntax::If(condition, self.after("then", Until::Anything)?, self.after("else", until)?)
        } else {
            return self.postfixed(until);
        };
        self.finish(start, kind)
    }

    fn after(&mut self, spelling: &str, until: Until) -> Parse<Expr> {
        self.expect(spelling)?;
        self.operators(Precedence::Or, until)
    }

    fn enclosed(&mut self, open: &str, close: &str) -> Parse<Expr> {
        let inner = self.after(open, Until::Anything)?;
        self.expect(close).map(|()| inner)
    }

    fn postfixed(&mut self, until: Until) -> Parse<Expr> {
        let start = self.position;
        let mut base = self.primary()?;
        loop {
            let kind = if self.spelling(0) == "[" && !self.at_body(until) {
                Syntax::Index(base, self.enclosed("[", "]")?)
            } else if self.eat(".") {
                Syntax::Field(base, self.name("a field's name")?)
            } else {
                return Ok(base);
            };
            base = self.finish(start, kind)?;
        }
    }

    /// Whether the `[` here opens a statistic's body, and not an index within its ranges.
    ///
    /// A range goes on after an index, so the token after the `]` tells. In a filter a comparison
    /// may follow either, and there the body is the bracket with a space before it.
    fn at_body(&self, until: Until) -> bool {
        match until {
            Until::Anything | Until::In => false,
            Until::SpacedBody => self.follows_space(),
            Until::Body => {
                let mut open = 0;
                let closes = |&ahead: &usize| {
                    open += i32::from(self.spelling(ahead) == "[");
                    open -= i32::from(self.spelling(ahead) == "]");
                    open == 0 || *self.peek(ahead) == Token::End
                };
                let after = (0..).find(closes).map_or("", |close| self.spelling(close + 1));
                !["[", ",", ".", "if", "for"].contains(&after)
            }
        }
    }

    fn primary(&mut self) -> Parse<Expr> {
        let start = self.position;
        let literal = match self.peek(0) {
            Token::Number(number) => Some((*number).into()),
            Token::Text(text) => Some(text.as_str().into()),
            Token::Word(word) => word.parse::<bool>().ok().map(Into::into),
            _ => None,
        };
        let kind = if let Some(literal) = literal {
            self.position += 1;
            Syntax::Literal(literal)
        } else if self.spelling(0) == "(" {
            return self.enclosed("(", ")");
        } else if self.eat("|") {
            let inner = self.operators(Precedence::Sum, Until::Anything)?;
            self.expect("|").map(|()| Syntax::Size(inner))?
        } else if self.eat("[") {
            self.list()?
        } else if self.eat("Probability") {
            self.statistic(Statistic::Probability)?
        } else if self.eat("Expectation") {
            self.statistic(Statistic::Expectation)?
        } else if self.spelling(1) == "over" && self.eat("Variance") {
            self.statistic(Statistic::Variance)?
        } else if self.spelling(1) == "over" && self.eat("Distribution") {
            let (population, body) = self.sampled()?;
            Syntax::Distribution(population, body)
        } else if self.at_name(0) && self.spelling(self.dotted_length()) == "(" {
            let name = self.dotted_name();
            self.expect("(")?;
            let mut arguments = self.series(")", Self::argument)?;
            if self.spelling(0) != "over" {
                Syntax::Call(name, arguments)
            } else if let (Some(level), [], "Quantile") =
                (arguments.pop(), &arguments[..], &*name.text)
            {
                self.statistic(Statistic::Quantile(level))?
            } else {
                return Err(no_statistic(&name));
            }
        } else {
            let name = self.name("an expression")?;
            if self.spelling(0) == "over" {
                return Err(no_statistic(&name));
            }
            Syntax::Name(name.text)
        };
        self.finish(start, kind)
    }

    fn argument(&mut self) -> Parse<Expr> {
        if !(self.at_name(0) && self.spelling(1) == ":") {
            return self.expression();
        }
        let (start, variable) = (self.position, self.name("a variable's name")?);
        let body = self.after(":", Until::Anything)?;
        self.finish(start, Syntax::Formula(variable, body))
    }

    fn list(&mut self) -> Parse<Syntax> {
        if self.eat("]") {
            return Ok(Syntax::List(Vec::new()));
        }
        let first = self.expression()?;
        if self.eat("for") {
            let clauses = self.clauses(Until::Anything)?;
            return self.expect("]").map(|()| Syntax::Comprehension(clauses, first));
        }
        let mut items = vec![first];
        if self.eat(",") {
            items.extend(self.series("]", Self::expression)?);
        } else {
            self.expect("]")?;
        }
        Ok(Syntax::List(items))
    }

    fn statistic(&mut self, statistic: Statistic) -> Parse<Syntax> {
        self.sampled().map(|(population, body)| Syntax::Statistic(statistic, population, body))
    }

    /// `over … [ … ]`.
    fn sampled(&mut self) -> Parse<(Population, Expr)> {
        self.expect("over")?;
        let space = if self.spelling(1) == "in" {
            Population::Items(self.clauses(Until::Body)?)
        } else if self.eat("runs") {
            Population::Runs
        } else if self.eat("inputs") {
            Population::Inputs
        } else {
            return Err(self.expected("`runs`, `inputs` or a range such as `x in Input`"));
        };
        self.expect("[")?;
        let start = self.position;
        let mut body = self.expression()?;
        if self.eat("within") {
            let (low, high) = (self.expression()?, self.after("to", Until::Anything)?);
            body = self.finish(start, Syntax::Within(body, low, high))?;
        }
        if self.eat("given") {
            let condition = self.expression()?;
            body = self.finish(start, Syntax::Given(body, condition))?;
        }
        if self.spelling(0) == "within" {
            let help = "write `[ X within A to B given C ]`";
            return Err(self.here().advise("`within` comes before `given`, and only once", help));
        }
        self.expect("]").map(|()| (space, body))
    }

    fn clauses(&mut self, until: Until) -> Parse<Vec<Clause>> {
        let mut clauses = Vec::new();
        while clauses.is_empty() || self.eat(",") || self.eat("for") {
            let variable = Some(self.name("a variable's name")?);
            self.expect("in")?;
            clauses.push(Clause { variable, expr: self.operators(Precedence::Sum, until)? });
            while self.eat("if") {
                let until = if until == Until::Body { Until::SpacedBody } else { until };
                clauses
                    .push(Clause { variable: None, expr: self.operators(Precedence::Or, until)? });
            }
        }
        Ok(clauses)
    }
}

/// The error for `name` before `over`.
fn no_statistic(name: &Name) -> SpecError {
    let help = match name.text.as_str() {
        "Quantile" => Some("give it one level, as in `Quantile(0.99) over runs [ … ]`".into()),
        other => did_you_mean(
            other,
            ["Probability", "Expectation", "Variance", "Quantile", "Distribution"],
        ),
    };
    name.at
        .error("only `Probability`, `Expectation`, `Variance`, `Quantile(q)` and `Distribution` take `over`", help)
}
