//! The table of built-in functions.

use std::cmp::Ordering;
use std::f64::consts::SQRT_2;
use std::hash::{Hash, Hasher};

use statrs::function::erf::{erf, erfc, erfc_inv};
use statrs::function::gamma::ln_gamma;

use super::arithmetic::{absolute, zip_cells};
use super::reductions::{self, dot, mean, paired, reals, squared_distance, variance};
use super::{
    Budget, Outcome, Reals, collections, combinatorics, list_of_reals, new_matrix, ordering,
};
use crate::spec::syntax::Arithmetic::{Multiply, Power};
use crate::value::{Number, Value};

#[derive(Debug)]
pub(in crate::spec) struct Builtin {
    pub name: &'static str,
    /// The fewest and the most arguments.
    pub arity: (usize, usize),
    pub signature: Signature,
    body: Body,
}

/// The typing rule of a function.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::spec) enum Signature {
    /// Numbers, lists or matrices, to the same shape.
    Cellwise,
    /// Collections of numbers, to a number.
    Reduce,
    /// `Reduce` of one argument, `Cellwise` of more.
    Extreme,
    /// A collection of numbers, to a list of numbers.
    Cells,
    /// Numbers, to a list of numbers.
    Range,
    /// A collection and any numbers, to a list of its items.
    Items,
    /// A collection, to a list of lists of its items.
    Arrangements,
    Concat,
    Counts,
    Indices,
    Matrix,
    Size,
    Values,
}

#[derive(Debug)]
enum Body {
    /// Of each cell, as a real.
    Real(fn(f64) -> f64),
    /// Of each cell: on a real, and on any number with whole ones kept exact.
    Exact(fn(f64) -> f64, fn(Number) -> Number),
    /// Of each two cells.
    Two(fn(Number, Number) -> Number),
    /// Of all the numbers of one argument.
    Reduce(fn(&[f64]) -> Outcome<f64>),
    /// Of all the numbers of two arguments.
    Paired(fn(&[f64], &[f64]) -> f64),
    /// The least or the greatest.
    Extreme(Ordering),
    Values(fn(&[Value], &mut Budget) -> Outcome),
}

const fn cellwise(name: &'static str, body: Body) -> Builtin {
    let arity = if matches!(body, Body::Two(_)) { (2, 2) } else { (1, 1) };
    Builtin { name, arity, signature: Signature::Cellwise, body }
}

const fn reduce(name: &'static str, body: Body) -> Builtin {
    let arity = if matches!(body, Body::Paired(_)) { (2, 2) } else { (1, 1) };
    Builtin { name, arity, signature: Signature::Reduce, body }
}

const fn extreme(name: &'static str, wanted: Ordering) -> Builtin {
    Builtin {
        name,
        arity: (1, usize::MAX),
        signature: Signature::Extreme,
        body: Body::Extreme(wanted),
    }
}

const fn general(
    name: &'static str,
    arity: (usize, usize),
    signature: Signature,
    body: fn(&[Value], &mut Budget) -> Outcome,
) -> Builtin {
    Builtin { name, arity, signature, body: Body::Values(body) }
}

fn rounded(number: Number, round: fn(f64) -> f64) -> Number {
    number
        .to_whole()
        .or(Number::Real(round(number.to_f64())).to_whole())
        .map_or(number, Number::from_whole)
}

fn logarithm(arguments: &[Value], budget: &mut Budget) -> Outcome {
    let base = arguments.get(1).cloned().unwrap_or(std::f64::consts::E.into());
    zip_cells(&arguments[0], &base, budget, &|x, base| {
        Number::Real(match (x.to_f64(), base.to_f64()) {
            (x, 2.0) => x.log2(),
            (x, 10.0) => x.log10(),
            (x, base) => x.log(base),
        })
    })
}

fn norm(cells: &[f64]) -> f64 {
    dot(cells, cells).sqrt()
}

fn cosine(a: &[f64], b: &[f64]) -> f64 {
    (dot(a, b) / (norm(a) * norm(b))).clamp(-1.0, 1.0)
}

const SORT: Builtin = general("sort", (1, 1), Signature::Items, ordering::sort);
const MAX: Builtin = extreme("max", Ordering::Greater);

static BUILTINS: &[Builtin] = &[
    cellwise("abs", Body::Exact(f64::abs, absolute)),
    cellwise("floor", Body::Exact(f64::floor, |n| rounded(n, f64::floor))),
    cellwise("ceil", Body::Exact(f64::ceil, |n| rounded(n, f64::ceil))),
    cellwise("round", Body::Exact(f64::round, |n| rounded(n, f64::round))),
    cellwise("sqrt", Body::Real(f64::sqrt)),
    cellwise("exp", Body::Real(f64::exp)),
    cellwise("ln", Body::Real(f64::ln)),
    cellwise("log2", Body::Real(f64::log2)),
    cellwise("log10", Body::Real(f64::log10)),
    cellwise("sin", Body::Real(f64::sin)),
    cellwise("cos", Body::Real(f64::cos)),
    cellwise("tan", Body::Real(f64::tan)),
    cellwise("asin", Body::Real(f64::asin)),
    cellwise("acos", Body::Real(f64::acos)),
    cellwise("atan", Body::Real(f64::atan)),
    cellwise("erf", Body::Real(erf)),
    cellwise("lgamma", Body::Real(ln_gamma)),
    cellwise("normal_cdf", Body::Real(|x| erfc(-x / SQRT_2) / 2.0)),
    cellwise(
        "normal_quantile",
        Body::Real(
            |p| if (0.0..=1.0).contains(&p) { -SQRT_2 * erfc_inv(2.0 * p) } else { f64::NAN },
        ),
    ),
    cellwise(
        "factorial",
        Body::Exact(
            |n| combinatorics::factorial(Number::Real(n)).to_f64(),
            combinatorics::factorial,
        ),
    ),
    cellwise("choose", Body::Two(combinatorics::choose)),
    cellwise("pow", Body::Two(|a, b| Power.numbers(a, b))),
    cellwise("hadamard", Body::Two(|a, b| Multiply.numbers(a, b))),
    general("log", (1, 2), Signature::Cellwise, logarithm),
    extreme("min", Ordering::Less),
    MAX,
    reduce("sum", Body::Values(reductions::sum)),
    reduce("product", Body::Reduce(|cells| Ok(cells.iter().product()))),
    reduce("mean", Body::Reduce(mean)),
    reduce("variance", Body::Reduce(variance)),
    reduce("stddev", Body::Reduce(|cells| variance(cells).map(f64::sqrt))),
    reduce("median", Body::Values(reductions::quantile)),
    general("quantile", (2, 2), Signature::Reduce, reductions::quantile),
    reduce("norm", Body::Reduce(|cells| Ok(norm(cells)))),
    reduce("frobenius", Body::Reduce(|cells| Ok(norm(cells)))),
    reduce("dot", Body::Paired(dot)),
    reduce("l1_distance", Body::Paired(|a, b| a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum())),
    reduce("l2_distance", Body::Paired(|a, b| squared_distance(a, b).sqrt())),
    reduce("cosine_similarity", Body::Paired(cosine)),
    reduce("angle", Body::Paired(|a, b| if a == b { 0.0 } else { cosine(a, b).acos() })),
    general("psnr", (2, 3), Signature::Reduce, reductions::psnr),
    general("jaccard", (2, 2), Signature::Size, collections::jaccard),
    general("len", (1, 1), Signature::Size, collections::size),
    general("indices", (1, 1), Signature::Indices, collections::indices),
    general("range", (1, 3), Signature::Range, collections::range),
    general("keys", (1, 1), Signature::Items, collections::keys),
    general("values", (1, 1), Signature::Values, collections::values),
    general("counts", (1, 1), Signature::Counts, collections::counts),
    SORT,
    general("permutations", (1, 1), Signature::Arrangements, combinatorics::permutations),
    general("slice", (2, 3), Signature::Items, collections::slice),
    general("concat", (2, 2), Signature::Concat, collections::concat),
    general("flatten", (1, 1), Signature::Cells, reductions::flatten),
    general("shape", (1, 1), Signature::Cells, collections::shape),
    general("rows", (1, 1), Signature::Size, |a, _| collections::dimension(&a[0], 0)),
    general("columns", (1, 1), Signature::Size, |a, _| collections::dimension(&a[0], 1)),
    general("matrix", (1, 1), Signature::Matrix, collections::matrix),
    general("transpose", (1, 1), Signature::Matrix, collections::transpose),
    general("matmul", (2, 2), Signature::Matrix, reductions::matmul),
];

impl Builtin {
    /// The functions that the checker writes calls of by itself.
    pub const SORT: &'static Self = &SORT;
    pub const MAX: &'static Self = &MAX;

    pub fn all() -> impl Iterator<Item = &'static Self> {
        BUILTINS.iter()
    }

    /// Also knows the spellings of AxProf's specs, which call Python.
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = match name.split_once('.') {
            Some(("math" | "np" | "numpy", name)) => name,
            _ => name,
        };
        let name = match name {
            "size" => "len",
            "fabs" => "abs",
            "sorted" => "sort",
            "PSNR" => "psnr",
            _ => name,
        };
        Self::all().find(|builtin| builtin.name == name)
    }

    /// Whether a call is worth more than a look-up of its result.
    pub fn is_costly(&self) -> bool {
        !matches!(self.signature, Signature::Cellwise | Signature::Extreme) && self.name != "len"
    }

    /// The results for many numbers at once, if this is a function of one number.
    pub fn of_reals(&self, reals: &Reals) -> Option<Vec<f64>> {
        let (Body::Real(f) | Body::Exact(f, _)) = self.body else { return None };
        Some(reals.cells().iter().map(|&cell| f(cell)).collect())
    }

    /// The results for many pairs at once, if this is `min` or `max` and no number is NaN.
    pub fn of_pairs(&self, a: &Reals, b: &Reals) -> Option<Vec<f64>> {
        let Body::Extreme(wanted) = self.body else { return None };
        let pick = |a: f64, b: f64| if wanted.is_lt() { a.min(b) } else { a.max(b) };
        (!a.has_nan() && !b.has_nan()).then(|| a.zip(b, pick))
    }

    pub(super) fn call(&self, arguments: &[Value], budget: &mut Budget) -> Outcome {
        let (first, unused) = (&arguments[0], &Value::Bool(false));
        match (&self.body, first) {
            (Body::Real(_) | Body::Exact(..), Value::List(list))
                if let Some(cells) = Reals::many(list).and_then(|reals| self.of_reals(&reals)) =>
            {
                return budget.spend(cells.len()).map(|()| list_of_reals(cells).into());
            }
            (_, Value::Matrix(matrix))
                if let Some(cells) = self.of_reals(&Reals::Many(matrix.cells().into())) =>
            {
                budget.spend(cells.len())?;
                return new_matrix(matrix.rows(), matrix.columns(), cells);
            }
            _ => {}
        }
        match self.body {
            Body::Real(f) => zip_cells(first, unused, budget, &|x, _| Number::Real(f(x.to_f64()))),
            Body::Exact(_, f) => zip_cells(first, unused, budget, &|x, _| f(x)),
            Body::Two(f) => zip_cells(first, &arguments[1], budget, &f),
            Body::Reduce(f) => f(&reals(first, budget)?).map(Value::from),
            Body::Paired(f) => paired(arguments, budget, f),
            Body::Extreme(wanted) => reductions::extreme(wanted, arguments, budget),
            Body::Values(f) => f(arguments, budget),
        }
    }
}

impl PartialEq for Builtin {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Builtin {}

impl Hash for Builtin {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}
