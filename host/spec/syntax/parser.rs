//! The cursor over tokens that every part of the grammar uses.

use std::ops::Range;

use super::Name;
use super::lexer::{Token, tokens};
use crate::spec::limits::MAX_NESTING;
use crate::spec::{Location, SpecError};

pub(super) type Parse<T> = Result<T, SpecError>;

pub(super) const STATEMENTS: [&str; 10] =
    ["PARAM", "GENERATE", "USE", "DEF", "TIME", "SPACE", "ACC", "POINTS", "HIDE", "BUDGET"];
const KEYWORDS: [&str; 11] = [
    "forall",
    "let",
    "in",
    "if",
    "then",
    "else",
    "for",
    "true",
    "false",
    "Probability",
    "Expectation",
];

pub(in crate::spec) struct Parser {
    source: Location,
    tokens: Vec<(Token, Range<usize>)>,
    pub(super) position: usize,
    nesting: usize,
}

impl Parser {
    /// Whether a `PARAM` or a `DEF` anywhere in the spec has this `name`.
    pub(super) fn declares(&self, name: &str) -> bool {
        self.tokens.windows(2).any(|pair| match pair {
            [(Token::Word(keyword), _), (Token::Word(declared), _)] => {
                declared == name && (keyword == "PARAM" || keyword == "DEF")
            }
            _ => false,
        })
    }

    /// Reads all of `source` by one rule of the grammar.
    pub fn read<T>(source: &Location, rule: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let mut parser =
            Self { source: source.clone(), tokens: tokens(source)?, position: 0, nesting: 0 };
        let result = rule(&mut parser)?;
        if parser.at_end() { Ok(result) } else { Err(parser.expected("nothing more")) }
    }

    fn entry(&self, ahead: usize) -> &(Token, Range<usize>) {
        &self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    pub(super) fn peek(&self, ahead: usize) -> &Token {
        &self.entry(ahead).0
    }

    pub(super) fn at_end(&self) -> bool {
        *self.peek(0) == Token::End
    }

    /// The word or symbol that is `ahead` tokens on; empty for any other token.
    pub(super) fn spelling(&self, ahead: usize) -> &str {
        match self.peek(ahead) {
            Token::Word(word) => word,
            Token::Symbol(symbol) => symbol,
            _ => "",
        }
    }

    /// Whether the next two tokens are bars with nothing between them.
    pub(super) fn at_double_bar(&self) -> bool {
        [self.spelling(0), self.spelling(1)] == ["|", "|"]
            && self.entry(0).1.end == self.entry(1).1.start
    }

    pub(super) fn follows_space(&self) -> bool {
        self.tokens[self.position - 1].1.end < self.entry(0).1.start
    }

    pub(super) fn eat(&mut self, spelling: &str) -> bool {
        let found = self.spelling(0) == spelling;
        self.position += usize::from(found);
        found
    }

    pub(super) fn expect(&mut self, spelling: &str) -> Parse<()> {
        if self.eat(spelling) { Ok(()) } else { Err(self.expected(&format!("`{spelling}`"))) }
    }

    pub(super) fn here(&self) -> Location {
        self.source.at(self.entry(0).1.clone())
    }

    /// From the token at `start` to the last one read.
    pub(super) fn since(&self, start: usize) -> Location {
        self.source.at(self.tokens[start].1.start..self.tokens[self.position - 1].1.end)
    }

    pub(super) fn at_name(&self, ahead: usize) -> bool {
        let reserved = |word| KEYWORDS.contains(&word) || STATEMENTS.contains(&word);
        matches!(self.peek(ahead), Token::Word(word) if !reserved(word.as_str()))
    }

    pub(super) fn name(&mut self, what: &str) -> Parse<Name> {
        if !self.at_name(0) {
            return Err(self.expected(what));
        }
        let name = Name { text: self.spelling(0).into(), at: self.here() };
        self.position += 1;
        Ok(name)
    }

    /// How many tokens the name that starts here has, with its dotted parts: 3 for `math.log`.
    pub(super) fn dotted_length(&self) -> usize {
        let mut length = 1;
        while length < 8 && self.spelling(length) == "." && self.at_name(length + 1) {
            length += 2;
        }
        length
    }

    pub(super) fn dotted_name(&mut self) -> Name {
        let (start, length) = (self.position, self.dotted_length());
        let text = (0..length).map(|ahead| self.spelling(ahead)).collect();
        self.position += length;
        Name { text, at: self.since(start) }
    }

    /// Items between commas, up to and including `close`. A last comma is allowed.
    pub(super) fn series<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(",") && self.spelling(0) != close {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }

    /// Runs a rule that may call itself, within the limit on nesting.
    pub(super) fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        if self.nesting == MAX_NESTING {
            return Err(self.here().too_deep());
        }
        self.nesting += 1;
        let result = rule(self);
        self.nesting -= 1;
        result
    }

    pub(super) fn expected(&self, what: &str) -> SpecError {
        let here = self.here();
        let found = if self.at_end() { "the end".into() } else { format!("`{}`", here.text()) };
        let help = match self.spelling(0) {
            "=" => Some("compare with `==`, `<=` or `>=`"),
            "and" | "&" => Some("write `&&`"),
            "or" | "|" => Some("write `||`"),
            "*" => Some("write a power with `^`"),
            "/" => Some("a comment starts with `#`"),
            word if STATEMENTS.contains(&word) && what == "`;`" => {
                Some("end the statement before this one with `;`")
            }
            _ => None,
        };
        here.error(format!("expected {what}, found {found}"), help.map(Into::into))
    }
}

impl Location {
    pub(in crate::spec) fn too_deep(&self) -> SpecError {
        let message = format!("this is nested more than {MAX_NESTING} deep");
        self.advise(message, "simplify it, or move the work into a helper component")
    }
}

/// Refuses the second of two equal names.
pub(super) fn distinct<'a>(names: impl IntoIterator<Item = &'a Name>, what: &str) -> Parse<()> {
    let mut seen = std::collections::HashSet::new();
    match names.into_iter().find(|name| !seen.insert(&name.text)) {
        Some(Name { text, at }) => {
            Err(at.advise(format!("the {what} `{text}` appears twice"), "keep one of them"))
        }
        None => Ok(()),
    }
}
