//! The values of a parameter: lists and ranges.

use std::collections::HashSet;

use super::Arithmetic::{Add, Multiply, Power, Subtract};
use super::lexer::Token;
use super::parser::{Parse, Parser};
use crate::spec::Location;
use crate::spec::functions::scalar;
use crate::spec::limits::MAX_VALUES;
use crate::value::{Number, Scalar, Value};

const ZERO: Number = Number::Int(0);
const ONE: Number = Number::Int(1);

impl Parser {
    pub(super) fn values(&mut self) -> Parse<Vec<Scalar>> {
        let (start, mut values) = (self.position, Vec::new());
        loop {
            values.extend(self.value_or_range()?);
            if values.len() > MAX_VALUES || !self.eat(",") {
                return tidy(values, &self.since(start));
            }
        }
    }

    fn value_or_range(&mut self) -> Parse<Vec<Scalar>> {
        let single = match self.peek(0) {
            Token::Text(text) => Scalar::Text(text.clone()),
            Token::Word(word) if word == "true" || word == "false" => Scalar::Bool(word == "true"),
            Token::Word(word) if self.at_name(0) => {
                let help = format!("a text needs quotes: \"{word}\"");
                return Err(self.here().advise(format!("expected a value, found `{word}`"), help));
            }
            _ => return self.numbers(),
        };
        self.position += 1;
        Ok(vec![single])
    }

    fn numbers(&mut self) -> Parse<Vec<Scalar>> {
        let start = self.position;
        let first = self.constant()?;
        let numbers = if self.eat("to") {
            let last = self.constant()?;
            let numbers = if self.eat("times") {
                geometric(first, last, self.constant()?)
            } else {
                linear(first, last, if self.eat("step") { self.constant()? } else { ONE })
            };
            let empty =
                "go from the first value to the last, as in `1 to 9 step 2` or `9 to 1 step -2`";
            match numbers {
                Ok(numbers) if !numbers.is_empty() => numbers,
                Ok(_) => return Err(self.since(start).advise("this range is empty", empty)),
                Err(help) => return Err(self.since(start).advise("this range never ends", help)),
            }
        } else {
            vec![first]
        };
        let refuse = |why| self.since(start).error(why, None);
        numbers.into_iter().map(|number| scalar(&number.into()).map_err(refuse)).collect()
    }

    /// A number with a sign and a power, both optional: `-1.5`, `2^-8`.
    pub(super) fn constant(&mut self) -> Parse<Number> {
        let negative = self.eat("-");
        let Token::Number(mut number) = *self.peek(0) else { return Err(self.expected("a value")) };
        self.position += 1;
        if self.eat("^") {
            number = Power.numbers(number, self.nested(Self::constant)?);
        }
        Ok(if negative { Subtract.numbers(ZERO, number) } else { number })
    }
}

/// Each value is rounded to the decimals of `first` and `step`, so that errors do not add up.
fn linear(first: Number, last: Number, step: Number) -> Result<Vec<Number>, &'static str> {
    if step == ZERO {
        return Err("use a step other than 0");
    }
    let decimals = |n: Number| n.to_f64().to_string().split_once('.').map_or(0, |(_, d)| d.len());
    let decimals = decimals(first).max(decimals(step));
    let value = |i| match Add.numbers(first, Multiply.numbers(step, Number::Int(i))) {
        Number::Real(real) => reread(format!("{real:.decimals$}")),
        whole => whole,
    };
    Ok(up_to(last, step.to_f64() > 0.0, value))
}

fn geometric(first: Number, last: Number, factor: Number) -> Result<Vec<Number>, &'static str> {
    if [first, last, factor].iter().any(|number| number.to_f64() <= 0.0) || factor == ONE {
        return Err("use positive ends, and a positive factor other than 1");
    }
    let value = |i| match Multiply.numbers(first, Power.numbers(factor, Number::Int(i))) {
        Number::Real(real) => reread(format!("{real:.13e}")),
        whole => whole,
    };
    Ok(up_to(last, factor.to_f64() > 1.0, value))
}

fn reread(written: String) -> Number {
    Number::Real(written.parse().unwrap_or(f64::NAN))
}

/// The values that have not passed `last`; at most one more than the limit.
fn up_to(last: Number, rising: bool, value: impl Fn(i64) -> Number) -> Vec<Number> {
    let within = |number: &Number| {
        number.compare(last).is_some_and(|order| if rising { order.is_le() } else { order.is_ge() })
    };
    (0..=MAX_VALUES as i64).map(value).take_while(within).collect()
}

/// Drops repeats, and refuses too many values.
fn tidy(mut values: Vec<Scalar>, at: &Location) -> Parse<Vec<Scalar>> {
    if values.len() > MAX_VALUES {
        let message = format!("a parameter may have at most {MAX_VALUES} values");
        return Err(at.advise(message, "use a larger step, or `times`"));
    }
    let mut seen = HashSet::new();
    values.retain(|value| seen.insert(Value::from(value)));
    Ok(values)
}

/// Values as typed on a command line, where whatever is not a number or a range is a text.
pub(in crate::spec) fn command_line_values(source: &Location) -> Parse<Vec<Scalar>> {
    let (mut values, mut start, mut quoted) = (Vec::new(), 0, false);
    let separator = |c| {
        quoted ^= c == '"';
        c == ',' && !quoted
    };
    for piece in source.text().split(separator) {
        let at = source.at(start..start + piece.len());
        start += piece.len() + 1;
        let piece = piece.trim();
        let first_word = piece.split_whitespace().next().unwrap_or("0");
        let numeric = first_word.contains(|c: char| c.is_ascii_digit())
            && !first_word.starts_with(['e', 'E', '_'])
            && first_word.chars().all(|c| c.is_ascii_digit() || ".-−+^_eE".contains(c));
        if numeric || piece.starts_with(['"', '“']) {
            values.extend(Parser::read(&at, Parser::value_or_range)?);
        } else {
            values.push(Scalar::parse(piece));
        }
        if values.len() > MAX_VALUES {
            break;
        }
    }
    tidy(values, source)
}
