//! Random expressions, a printer for them, and a naive interpreter. It shares no code with the
//! evaluator: it has names, no caches, no indexes and no columns.

use proptest::prelude::*;
use proptest::sample::select;

#[derive(Debug, Clone)]
pub enum Tree {
    Leaf(&'static str),
    Prefix(&'static str, Box<Tree>),
    Infix(&'static str, Box<[Tree; 2]>),
    Index(Box<[Tree; 2]>),
    Size(Box<Tree>),
    Call(&'static str, Vec<Tree>),
    List(Vec<Tree>),
    If(Box<[Tree; 3]>),
    Let(&'static str, Box<[Tree; 2]>),
    Forall(Vec<Clause>, Box<Tree>),
    Each(Vec<Clause>, Box<Tree>),
}

pub type Clause = (Option<&'static str>, Tree);
pub type Trees = BoxedStrategy<Tree>;

/// Strategies for numbers, conditions and lists of numbers, at most `depth` deep.
pub fn trees(depth: usize) -> [Trees; 3] {
    let leaves = |names: &'static [&'static str]| select(names).prop_map(Tree::Leaf).boxed();
    let numbers = leaves(&["x", "y", "x", "y", "k", "0", "1", "2", "5", "0.5"]);
    let lists = leaves(&["Input", "Output"]);
    if depth == 0 {
        return [numbers, leaves(&["true", "false", "x"]), lists];
    }
    let [n, c, l] = trees(depth - 1);
    let two = |a: &Trees, b: &Trees| (a.clone(), b.clone()).prop_map(|(a, b)| Box::new([a, b]));
    let infix = |operators: &'static [&'static str], a, b| {
        (select(operators), two(a, b)).prop_map(|(operator, sides)| Tree::Infix(operator, sides))
    };
    let call = |name, arguments: &[&Trees]| {
        let arguments: Vec<Trees> = arguments.iter().map(|&a| a.clone()).collect();
        arguments.prop_map(move |arguments| Tree::Call(name, arguments))
    };
    let bind =
        |body| (select(&["x", "y"][..]), two(&n, body)).prop_map(|(x, parts)| Tree::Let(x, parts));
    let number = prop_oneof![
        4 => numbers,
        5 => infix(&["+", "-", "*", "/", "%", "^"], &n, &n),
        1 => n.clone().prop_map(|a| Tree::Prefix("-", a.into())),
        1 => two(&l, &n).prop_map(Tree::Index),
        1 => l.clone().prop_map(|a| Tree::Size(a.into())),
        1 => prop_oneof![call("abs", &[&n]), call("floor", &[&n]), call("max", &[&n, &n])],
        2 => prop_oneof![call("count", &[&n, &l]), call("max", &[&l])],
        1 => [c.clone(), n.clone(), n.clone()].prop_map(|parts| Tree::If(parts.into())),
        1 => bind(&n),
    ];
    let condition = prop_oneof![
        4 => infix(&["<", "<=", "==", "!=", ">=", ">"], &n, &n),
        2 => infix(&["in"], &n, &l),
        3 => infix(&["&&", "||"], &c, &c),
        1 => c.clone().prop_map(|a| Tree::Prefix("!", a.into())),
        2 => (clauses(&l, &c), c.clone()).prop_map(|(all, body)| Tree::Forall(all, body.into())),
        1 => bind(&c),
    ];
    let list = prop_oneof![
        4 => lists,
        1 => prop::collection::vec(n.clone(), 0..3).prop_map(Tree::List),
        2 => prop_oneof![call("uniques", &[&l]), call("indices", &[&l])],
        2 => (clauses(&l, &c), n.clone()).prop_map(|(all, body)| Tree::Each(all, body.into())),
    ];
    [number.boxed(), condition.boxed(), list.boxed()]
}

pub fn clauses(list: &Trees, condition: &Trees) -> BoxedStrategy<Vec<Clause>> {
    let range = (select(&[Some("x"), Some("y")][..]), list.clone());
    let more = (
        prop::option::weighted(0.3, range.clone()),
        prop::option::weighted(0.3, condition.clone()),
    );
    let join = |(first, (second, filter)): (_, (Option<Clause>, Option<Tree>))| {
        [Some(first), second, filter.map(|filter| (None, filter))].into_iter().flatten().collect()
    };
    (range, more).prop_map(join).boxed()
}

pub fn print_clauses(clauses: &[Clause], spare: bool) -> String {
    let clause = |(position, (name, tree)): (usize, &Clause)| match name {
        Some(name) if position == 0 => format!("{name} in {}", tree.print(5, spare)),
        Some(name) => format!(", {name} in {}", tree.print(5, spare)),
        None => format!(" if {}", tree.print(1, spare)),
    };
    clauses.iter().enumerate().map(clause).collect()
}

#[derive(Debug, Clone, PartialEq)]
pub enum Naive {
    Number(f64),
    List(Vec<f64>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Stop {
    Error,
    /// A number too large for plain `f64` to be a fair model of exact arithmetic.
    TooLarge,
}

/// A `let` that fails is an error only where it is used.
pub type Names = Vec<(&'static str, Result<Naive, Stop>)>;

pub fn rows(clauses: &[Clause], names: &Names) -> Result<Vec<Names>, Stop> {
    let mut rows = vec![names.clone()];
    for (name, tree) in clauses {
        for row in std::mem::take(&mut rows) {
            match name {
                None => rows.extend(tree.truth(&row)?.then_some(row)),
                Some(name) => rows.extend(
                    tree.list(&row)?
                        .into_iter()
                        .map(|item| [&row[..], &[(*name, Ok(Naive::Number(item)))]].concat()),
                ),
            }
        }
    }
    Ok(rows)
}

fn same(a: f64, b: f64) -> bool {
    a == b || (a.is_nan() && b.is_nan())
}

fn greatest(a: f64, b: f64) -> f64 {
    if a.is_nan() || b.is_nan() { f64::NAN } else { a.max(b) }
}

impl Tree {
    /// With parentheses only where precedence needs them, or with `spare` ones everywhere.
    pub fn print(&self, least: u8, spare: bool) -> String {
        let print = |tree: &Tree, least| tree.print(least, spare);
        let series =
            |items: &[Tree]| items.iter().map(|i| print(i, 0)).collect::<Vec<_>>().join(", ");
        let (own, text) = match self {
            Self::Leaf(text) => (9, text.to_string()),
            Self::Prefix("!", a) => (3, format!("!{}", print(a, 3))),
            Self::Prefix(_, a) => (7, format!("-{}", print(a, 7))),
            Self::Infix(operator, sides) => {
                let (own, left, right) = match *operator {
                    "||" => (1, 1, 2),
                    "&&" => (2, 2, 3),
                    "+" | "-" => (5, 5, 6),
                    "*" | "/" | "%" => (6, 6, 7),
                    "^" => (8, 9, 7),
                    _ => (4, 5, 5),
                };
                (own, format!("{} {operator} {}", print(&sides[0], left), print(&sides[1], right)))
            }
            Self::Index(parts) => (9, format!("{}[{}]", print(&parts[0], 9), print(&parts[1], 0))),
            Self::Size(a) => (9, format!("|{}|", print(a, 5))),
            Self::Call(name, arguments) => (9, format!("{name}({})", series(arguments))),
            Self::List(items) => (9, format!("[{}]", series(items))),
            Self::If(parts) => {
                let [a, b, c] = parts.each_ref().map(|part| print(part, 0));
                (0, format!("if {a} then {b} else {c}"))
            }
            Self::Let(x, parts) => {
                (0, format!("let {x} = {} in {}", print(&parts[0], 5), print(&parts[1], 0)))
            }
            Self::Forall(all, body) => {
                (0, format!("forall {}: {}", print_clauses(all, spare), print(body, 0)))
            }
            Self::Each(all, body) => {
                (9, format!("[{} for {}]", print(body, 0), print_clauses(all, spare)))
            }
        };
        if own < least || spare { format!("({text})") } else { text }
    }

    /// Whether this is a `forall` with no items. As a whole claim, that is no evidence.
    pub fn ranges_over_nothing(&self, names: &Names) -> bool {
        match self {
            Self::Forall(all, _) => rows(all, names).is_ok_and(|rows| rows.is_empty()),
            Self::Let(name, parts) => parts[1]
                .ranges_over_nothing(&[&names[..], &[(*name, parts[0].value(names))]].concat()),
            _ => false,
        }
    }

    fn list(&self, names: &Names) -> Result<Vec<f64>, Stop> {
        let Naive::List(items) = self.value(names)? else { panic!("{self:?} is no list") };
        Ok(items)
    }

    fn number(&self, names: &Names) -> Result<f64, Stop> {
        let Naive::Number(number) = self.value(names)? else { panic!("{self:?} is no number") };
        if number.is_finite() && number.abs() > 1e11 {
            Err(Stop::TooLarge)
        } else {
            Ok(number + 0.0)
        }
    }

    pub fn real(&self, names: &Names) -> Result<f64, Stop> {
        Some(self.number(names)?).filter(|number| !number.is_nan()).ok_or(Stop::Error)
    }

    pub fn truth(&self, names: &Names) -> Result<bool, Stop> {
        Ok(self.real(names)? != 0.0)
    }

    fn value(&self, names: &Names) -> Result<Naive, Stop> {
        let numbers =
            |items: &[Tree]| items.iter().map(|item| item.number(names)).collect::<Result<_, _>>();
        let count = |[a, b]: [&Tree; 2]| {
            let item = a.number(names)?;
            Ok(b.list(names)?.into_iter().filter(|&other| same(item, other)).count() as f64)
        };
        Ok(Naive::Number(match self {
            Self::Leaf(text) => match names.iter().rev().find(|(name, _)| name == text) {
                Some((_, value)) => return value.clone(),
                None => text.parse().unwrap_or(f64::from(*text == "true")),
            },
            Self::Prefix("!", a) => f64::from(!a.truth(names)?),
            Self::Prefix(_, a) => -a.number(names)?,
            Self::Infix("&&", s) => f64::from(s[0].truth(names)? && s[1].truth(names)?),
            Self::Infix("||", s) => f64::from(s[0].truth(names)? || s[1].truth(names)?),
            Self::Infix("in", sides) => count(sides.each_ref())?.min(1.0),
            Self::Infix(operator, s) => infix(operator, s[0].number(names)?, s[1].number(names)?)?,
            Self::Index(parts) => {
                let (list, at) = (parts[0].list(names)?, parts[1].number(names)?);
                *list.get(at as usize).filter(|_| at as usize as f64 == at).ok_or(Stop::Error)?
            }
            Self::Size(a) => a.list(names)?.len() as f64,
            Self::Call(name, arguments) => match (*name, &arguments[..]) {
                ("abs", [a]) => a.number(names)?.abs(),
                ("floor", [a]) => a.number(names)?.floor(),
                ("max", [a, b]) => greatest(a.number(names)?, b.number(names)?),
                ("max", [a]) => a.list(names)?.into_iter().reduce(greatest).ok_or(Stop::Error)?,
                ("count", [a, b]) => count([a, b])?,
                _ => {
                    let list = arguments[0].list(names)?;
                    let all = 0..list.len();
                    let first = |&i: &usize| !list[..i].iter().any(|&other| same(other, list[i]));
                    return Ok(Naive::List(match *name {
                        "indices" => all.map(|i| i as f64).collect(),
                        _ => all.filter(first).map(|i| list[i]).collect(),
                    }));
                }
            },
            Self::List(items) => return numbers(items).map(Naive::List),
            Self::If(parts) => {
                return parts[if parts[0].truth(names)? { 1 } else { 2 }].value(names);
            }
            Self::Let(name, parts) => {
                return parts[1].value(&[&names[..], &[(*name, parts[0].value(names))]].concat());
            }
            Self::Forall(all, body) => {
                let rows = rows(all, names)?;
                let failed =
                    rows.iter().map(|row| body.truth(row)).find(|truth| *truth != Ok(true));
                f64::from(failed.unwrap_or(Ok(true))?)
            }
            Self::Each(all, body) => {
                let items = rows(all, names)?.into_iter().map(|row| body.number(&row));
                return items.collect::<Result<_, _>>().map(Naive::List);
            }
        }))
    }
}

fn infix(operator: &str, a: f64, b: f64) -> Result<f64, Stop> {
    let equal = a == b || ((a - b) / a.abs().max(b.abs())).abs() <= 1e-12;
    Ok(match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "%" => a.rem_euclid(b),
        "^" if b == 2.0 => a * a,
        "^" => a.powf(b),
        _ if a.is_nan() || b.is_nan() => return Err(Stop::Error),
        "<" => f64::from(a < b),
        "<=" => f64::from(a <= b),
        ">=" => f64::from(a >= b),
        ">" => f64::from(a > b),
        _ => f64::from(equal == (operator == "==")),
    })
}
