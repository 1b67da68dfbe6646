//! The grammar of statements.

use super::lexer::Token;
use super::parser::{Parse, Parser, STATEMENTS, distinct};
use super::types::TYPES;
use super::{Claim, Definition, Generate, Statements};
use crate::spec::source::did_you_mean;
use crate::spec::{ParamStatement, Purpose};

const PURPOSES: [(&str, Purpose); 3] =
    [("ACC", Purpose::Accuracy), ("TIME", Purpose::Time), ("SPACE", Purpose::Space)];

impl Parser {
    pub fn statements(&mut self) -> Parse<Statements> {
        let mut all = Statements::default();
        while !self.at_end() {
            if self.eat(";") {
                continue;
            }
            self.statement(&mut all)?;
            if !self.at_end() {
                self.expect(";")?;
            }
        }
        distinct(all.declarations.iter().map(|(name, _)| name), "declaration of")?;
        distinct(all.definitions.iter().map(|definition| &definition.name), "definition of")?;
        Ok(all)
    }

    fn statement(&mut self, all: &mut Statements) -> Parse<()> {
        let start = self.position;
        if self.rubric(&mut all.rubric)? {
            return Ok(());
        }
        if let Some(purpose) = self.purpose() {
            all.claims.push(self.claim(purpose)?);
        } else if self.eat("PARAM") {
            all.params.push(self.sweep()?);
        } else if self.eat("DEF") {
            all.definitions.push(self.definition()?);
        } else if self.eat("GENERATE") {
            if all.generator.replace(self.generate()?).is_some() {
                return Err(self.since(start).advise("a second GENERATE", "keep one of them"));
            }
        } else if self.eat("USE") {
            let Token::Text(path) = self.peek(0) else {
                return Err(self.expected("a path or a bundled name in quotes"));
            };
            all.uses.push((path.clone(), self.here()));
            self.position += 1;
        } else if let ("REFERENCE", Token::Text(path)) = (self.spelling(0), self.peek(1)) {
            let path = path.clone();
            self.position += 1;
            if all.reference.replace((path, self.here())).is_some() {
                return Err(self.since(start).advise("a second REFERENCE", "keep one of them"));
            }
            self.position += 1;
        } else if self.at_assumption() {
            self.position += 1;
            all.assumptions.push(self.expression()?);
        } else if self.at_declaration()? {
            all.declarations.push((self.dotted_name(), self.value_type()?));
        } else {
            all.claims.push(self.claim(Purpose::Accuracy)?);
        }
        Ok(())
    }

    /// `ASSUME` is no reserved word, so it may also be a label, a parameter or a definition.
    fn at_assumption(&self) -> bool {
        let starts_condition = match self.peek(1) {
            Token::Symbol(_) => ["(", "[", "|", "!", "-"].contains(&self.spelling(1)),
            Token::End => false,
            _ => !TYPES.contains(&self.spelling(1)) && self.spelling(1) != "in",
        };
        self.spelling(0) == "ASSUME" && starts_condition && !self.declares("ASSUME")
    }

    /// Tells `name type` from a claim with no `ACC`, and catches a mistyped keyword.
    fn at_declaration(&self) -> Parse<bool> {
        if !self.at_name(0) || self.spelling(1) == "over" {
            return Ok(false);
        }
        let after = self.dotted_length();
        if self.spelling(0) == "REFERENCE" && self.at_name(1) && !TYPES.contains(&self.spelling(1))
        {
            let help = "put it in quotes, as in `REFERENCE \"old.wasm\";`";
            return Err(self.here().advise("REFERENCE takes a path or a bundled name", help));
        }
        let inner = (after..).find(|&ahead| self.spelling(ahead) != "(").unwrap_or(after);
        let continues = inner == after || ["of", "from", "{"].contains(&self.spelling(inner + 1));
        let whole =
            inner > after && [self.spelling(inner + 1), self.spelling(inner + 2)] == [")", ";"];
        if TYPES.contains(&self.spelling(inner)) && (continues || whole) {
            return Ok(true);
        }
        let no_operator = !matches!(self.peek(after), Token::Symbol(_) | Token::End);
        let keywords =
            STATEMENTS.into_iter().chain(["ASSUME", "forall", "let", "Probability", "Expectation"]);
        match did_you_mean(self.spelling(0), keywords) {
            Some(help) if no_operator && self.spelling(after) != "in" => {
                Err(self.here().advise(format!("unknown keyword `{}`", self.spelling(0)), help))
            }
            _ => Ok(self.at_name(after)),
        }
    }

    fn purpose(&mut self) -> Option<Purpose> {
        PURPOSES.into_iter().find(|(word, _)| self.eat(word)).map(|(_, purpose)| purpose)
    }

    fn claim(&mut self, purpose: Purpose) -> Parse<Claim> {
        let label = match (self.peek(0), self.spelling(1)) {
            (Token::Word(label) | Token::Text(label), ":") => Some(label.clone()),
            _ => None,
        };
        self.position += if label.is_some() { 2 } else { 0 };
        let start = self.position;
        let body = self.expression()?;
        let is_counted = purpose != Purpose::Accuracy && self.eat("by");
        let count = is_counted.then(|| self.expression()).transpose()?;
        Ok(Claim { purpose, label, body, count, at: self.since(start) })
    }

    fn sweep(&mut self) -> Parse<ParamStatement> {
        let start = self.position;
        let name = self.name("a parameter's name")?.text;
        self.expect("=")?;
        let values = self.values()?;
        let mut named = Vec::new();
        while self.eat(if named.is_empty() { "for" } else { "," }) {
            named.push(self.purpose().ok_or_else(|| self.expected("`ACC`, `TIME` or `SPACE`"))?);
        }
        let all = PURPOSES.into_iter().map(|(_, purpose)| purpose);
        let purposes = all.filter(|purpose| named.is_empty() || named.contains(purpose)).collect();
        Ok(ParamStatement { name, values, purposes, location: self.since(start) })
    }

    fn definition(&mut self) -> Parse<Definition> {
        let name = self.name("a name to define")?;
        let mut arguments = Vec::new();
        if self.eat("(") {
            arguments = self.series(")", |parser| parser.name("an argument's name"))?;
        }
        distinct(&arguments, "argument")?;
        self.expect("=")?;
        Ok(Definition { name, arguments, body: self.expression()? })
    }

    pub fn generate(&mut self) -> Parse<Generate> {
        let start = self.position;
        let name = self.name("a generator's name")?.text;
        let mut names = Vec::new();
        let argument = |parser: &mut Self| {
            if parser.spelling(1) == "=" {
                names.push(parser.name("an argument's name")?);
                parser.expect("=")?;
            } else if !names.is_empty() {
                let help = "name it, as in `count = n`, or move it before the named ones";
                return Err(parser
                    .here()
                    .advise("an argument with no name follows a named one", help));
            }
            Ok((names.last().map(|name| name.text.clone()), parser.expression()?))
        };
        let arguments = if self.eat("(") { self.series(")", argument)? } else { Vec::new() };
        distinct(&names, "argument")?;
        Ok(Generate { name, arguments, at: self.since(start) })
    }
}
