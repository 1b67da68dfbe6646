//! Text to syntax tree.

mod expressions;
mod lexer;
mod parser;
mod rubric;
mod statements;
mod types;
mod values;

pub(super) use lexer::one_line;
pub(super) use parser::Parser;
pub(super) use values::command_line_values;

use super::{Location, ParamStatement, Purpose, Relation};
use crate::value::{Type, Value};

/// A spec's statements, sorted by kind.
#[derive(Debug, Clone, Default)]
pub(super) struct Statements {
    pub declarations: Vec<(Name, Type)>,
    pub params: Vec<ParamStatement>,
    pub generator: Option<Generate>,
    pub uses: Vec<(String, Location)>,
    pub reference: Option<(String, Location)>,
    pub definitions: Vec<Definition>,
    pub claims: Vec<Claim>,
    pub assumptions: Vec<Expr>,
    pub rubric: super::Rubric,
}

#[derive(Debug, Clone)]
pub(super) struct Name {
    pub text: String,
    pub at: Location,
}

#[derive(Debug, Clone)]
pub(super) struct Generate {
    pub name: String,
    pub arguments: Vec<(Option<String>, Expr)>,
    pub at: Location,
}

#[derive(Debug, Clone)]
pub(super) struct Definition {
    pub name: Name,
    pub arguments: Vec<Name>,
    pub body: Expr,
}

#[derive(Debug, Clone)]
pub(super) struct Claim {
    pub purpose: Purpose,
    pub label: Option<String>,
    pub body: Expr,
    /// What follows `by` in a claim about cost.
    pub count: Option<Expr>,
    pub at: Location,
}

#[derive(Debug, Clone)]
pub(super) struct Expr {
    pub kind: Box<Syntax>,
    pub at: Location,
    pub depth: usize,
    /// Whether a statistic is inside.
    pub statistical: bool,
}

#[derive(Debug, Clone)]
pub(super) enum Syntax {
    Literal(Value),
    Name(String),
    List(Vec<Expr>),
    Negate(Expr),
    Not(Expr),
    Size(Expr),
    Binary(Binary, Expr, Expr),
    Index(Expr, Expr),
    Field(Expr, Name),
    Call(Name, Vec<Expr>),
    If(Expr, Expr, Expr),
    Let(Name, Expr, Expr),
    Forall(Vec<Clause>, Expr),
    Comprehension(Vec<Clause>, Expr),
    Statistic(Statistic, Population, Expr),
    /// `Distribution over … [ body ]`.
    Distribution(Population, Expr),
    /// `variable: body`, which stands only in the arguments of a law.
    Formula(Name, Expr),
    /// `value within low to high`, which stands only in a statistic's body.
    Within(Expr, Expr, Expr),
    /// `body given condition`, likewise.
    Given(Expr, Expr),
}

/// `variable in expr`, or the filter `if expr`.
#[derive(Debug, Clone)]
pub(super) struct Clause {
    pub variable: Option<Name>,
    pub expr: Expr,
}

#[derive(Debug, Clone)]
pub(super) enum Statistic {
    Probability,
    Expectation,
    Variance,
    /// With its level.
    Quantile(Expr),
}

/// What follows `over`.
#[derive(Debug, Clone)]
pub(super) enum Population {
    Runs,
    Inputs,
    Items(Vec<Clause>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Binary {
    Or,
    And,
    Compare(Relation),
    In,
    SignedRank,
    Arithmetic(Arithmetic),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

/// How tightly an operator binds, loosest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Power,
    Postfix,
}

impl Arithmetic {
    pub const ALL: [Self; 6] =
        [Self::Add, Self::Subtract, Self::Multiply, Self::Divide, Self::Remainder, Self::Power];

    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "%", "^"][self as usize]
    }
}

impl Binary {
    /// The operator's own precedence, and the least that its right operand may have.
    pub fn precedence(self) -> (Precedence, Precedence) {
        use Precedence::*;
        match self {
            Self::Or => (Or, And),
            Self::And => (And, Comparison),
            Self::Compare(_) | Self::In | Self::SignedRank => (Comparison, Sum),
            Self::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => (Sum, Product),
            Self::Arithmetic(Arithmetic::Power) => (Power, Power),
            Self::Arithmetic(_) => (Product, Power),
        }
    }
}

impl Syntax {
    fn children(&self) -> Vec<&Expr> {
        match self {
            Self::Literal(_) | Self::Name(_) => Vec::new(),
            Self::List(items) | Self::Call(_, items) => items.iter().collect(),
            Self::Negate(a) | Self::Not(a) | Self::Size(a) | Self::Field(a, _) => vec![a],
            Self::Binary(_, a, b) | Self::Index(a, b) | Self::Let(_, a, b) | Self::Given(a, b) => {
                vec![a, b]
            }
            Self::If(a, b, c) | Self::Within(a, b, c) => vec![a, b, c],
            Self::Forall(clauses, body)
            | Self::Comprehension(clauses, body)
            | Self::Distribution(Population::Items(clauses), body)
            | Self::Statistic(_, Population::Items(clauses), body) => {
                clauses.iter().map(|clause| &clause.expr).chain([body]).collect()
            }
            Self::Statistic(_, _, body) | Self::Distribution(_, body) | Self::Formula(_, body) => {
                vec![body]
            }
        }
    }
}
