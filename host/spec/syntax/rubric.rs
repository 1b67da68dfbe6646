//! The grammar of the statements for grading.

use super::Name;
use super::lexer::Token;
use super::parser::{Parse, Parser, distinct};
use crate::spec::Rubric;

/// More points than this is surely a slip, and their sum must stay exact.
const MOST_POINTS: f64 = 1e6;

impl Parser {
    /// Reads a statement for grading, if one starts here.
    pub(super) fn rubric(&mut self, rubric: &mut Rubric) -> Parse<bool> {
        if self.eat("POINTS") {
            self.each(|parser| {
                let label = parser.label()?;
                let points = parser
                    .amount("points from 0 to a million", |it| (0.0..=MOST_POINTS).contains(&it))?;
                rubric.points.push((label, points));
                Ok(())
            })?;
            distinct(rubric.points.iter().map(|(label, _)| label), "POINTS for")?;
        } else if self.eat("HIDE") {
            self.each(|parser| parser.label().map(|label| rubric.hidden.push(label)))?;
        } else if self.eat("BUDGET") {
            self.each(|parser| parser.budget(rubric))?;
        } else if self.spelling(0) == "FUNCTION" && self.at_name(1) && self.spelling(2) == "(" {
            let at = self.here();
            self.position += 1;
            if rubric.function.replace(self.signature()?).is_some() {
                return Err(at.advise("a second FUNCTION", "keep one of them"));
            }
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn each(&mut self, mut item: impl FnMut(&mut Self) -> Parse<()>) -> Parse<()> {
        item(self)?;
        while self.eat(",") {
            item(self)?;
        }
        Ok(())
    }

    fn label(&mut self) -> Parse<Name> {
        let (Token::Word(text) | Token::Text(text)) = self.peek(0) else {
            return Err(self.expected("a claim's label"));
        };
        let name = Name { text: text.clone(), at: self.here() };
        self.position += 1;
        Ok(name)
    }

    /// Reads `name(input, argument, …)`.
    fn signature(&mut self) -> Parse<(String, Vec<String>)> {
        let name = self.label()?.text;
        self.expect("(")?;
        let mut arguments = Vec::new();
        self.each(|parser| {
            if !parser.at_name(0) {
                return Err(parser.expected("an argument's name; the first is the input"));
            }
            parser.label().map(|argument| arguments.push(argument))
        })?;
        self.expect(")")?;
        distinct(arguments.iter(), "argument")?;
        Ok((name, arguments.into_iter().skip(1).map(|argument| argument.text).collect()))
    }

    fn budget(&mut self, rubric: &mut Rubric) -> Parse<()> {
        let at = self.here();
        let budget = match self.spelling(0) {
            "fuel" => &mut rubric.fuel,
            "memory" => &mut rubric.memory_bytes,
            _ => return Err(self.expected("`fuel` or `memory`")),
        };
        self.position += 1;
        let amount = self.amount("a whole number above 0", |it| {
            (1.0..1.8e19).contains(&it) && it.fract() == 0.0
        })?;
        match budget.replace(amount as u64) {
            Some(_) => Err(at.advise("a second budget for this", "keep one of them")),
            None => Ok(()),
        }
    }

    fn amount(&mut self, wanted: &str, allowed: impl Fn(f64) -> bool) -> Parse<f64> {
        self.expect("=")?;
        let start = self.position;
        let amount = Some(self.constant()?.to_f64()).filter(|&it| allowed(it));
        amount.ok_or_else(|| self.since(start).error(format!("expected {wanted}"), None))
    }
}
