//! Functions of all the numbers in a value: sums, norms, distances and the matrix product.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::arithmetic::{unequal, zip_cells};
use super::budget::check_words;
use super::{Budget, Outcome, as_matrix, new_matrix, number, real};
use crate::spec::syntax::Arithmetic::Add;
use crate::value::{List, Number, NumberSlice, Packing, Value};

/// Visits a value's numbers: nested lists, a matrix's cells, a map's or a tensor's values.
fn each_stretch(value: &Value, visit: &mut dyn FnMut(NumberSlice)) -> Outcome<()> {
    match value {
        Value::List(list) => match list.packing() {
            Packing::Numbers(cells) => visit(cells),
            Packing::Rows(rows) => visit(rows.cells()),
            _ => list.iter().try_for_each(|item| each_stretch(&item, visit))?,
        },
        Value::Map(map) => each_stretch(&map.values().clone().into(), visit)?,
        Value::Matrix(matrix) => visit(NumberSlice::Reals(matrix.cells())),
        Value::Tensor(tensor) if !tensor.imaginary().is_empty() => {
            return Err("expected real numbers, but the tensor is complex".into());
        }
        Value::Tensor(tensor) if tensor.values().is_empty() => {
            (0..tensor.entries()).for_each(|_| visit(NumberSlice::Ints(&[1])));
        }
        Value::Tensor(tensor) => visit(NumberSlice::Reals(tensor.values())),
        _ => match number(value)? {
            Number::Int(whole) => visit(NumberSlice::Ints(&[whole])),
            Number::Natural(whole) => visit(NumberSlice::Naturals(&[whole])),
            Number::Real(real) => visit(NumberSlice::Reals(&[real])),
        },
    }
    Ok(())
}

fn each_number(value: &Value, budget: &mut Budget, mut visit: impl FnMut(Number)) -> Outcome<()> {
    budget.read(value)?;
    each_stretch(value, &mut |cells| cells.iter().for_each(&mut visit))
}

pub(super) fn reals<'a>(value: &'a Value, budget: &mut Budget) -> Outcome<Cow<'a, [f64]>> {
    let borrowed = match value {
        Value::Matrix(matrix) => matrix.cells(),
        Value::List(list) if let Packing::Numbers(NumberSlice::Reals(cells)) = list.packing() => {
            cells
        }
        _ => {
            let mut cells = Vec::new();
            budget.read(value)?;
            each_stretch(value, &mut |stretch| match stretch {
                NumberSlice::Ints(more) => cells.extend(more.iter().map(|&n| n as f64)),
                NumberSlice::Naturals(more) => cells.extend(more.iter().map(|&n| n as f64)),
                NumberSlice::Reals(more) => cells.extend_from_slice(more),
            })?;
            return Ok(cells.into());
        }
    };
    budget.spend(borrowed.len()).map(|()| borrowed.into())
}

pub(super) fn flatten(arguments: &[Value], budget: &mut Budget) -> Outcome {
    let mut cells = Vec::new();
    each_number(&arguments[0], budget, |number| cells.push(number))?;
    Ok(cells.into_iter().map(Value::Number).collect::<List>().into())
}

pub(super) fn sum(arguments: &[Value], budget: &mut Budget) -> Outcome {
    let (mut whole, mut rest) = (0, 0.0);
    each_number(&arguments[0], budget, |number| match number.to_whole() {
        Some(more) => whole += more,
        None => rest += number.to_f64(),
    })?;
    let whole = Number::from_whole(whole);
    Ok(if rest == 0.0 { whole } else { Add.numbers(whole, Number::Real(rest)) }.into())
}

/// The least or the greatest: of one argument's numbers, or of several arguments cell by cell.
pub(super) fn extreme(wanted: Ordering, arguments: &[Value], budget: &mut Budget) -> Outcome {
    let pick = |best: Number, next: Number| match next.compare(best) {
        Some(order) if order == wanted => next,
        Some(_) => best,
        None => Number::Real(f64::NAN),
    };
    let [only] = arguments else {
        let first = arguments[0].clone();
        return arguments[1..]
            .iter()
            .try_fold(first, |best, next| zip_cells(&best, next, budget, &pick));
    };
    let mut best = None;
    each_number(only, budget, |next| best = Some(best.map_or(next, |best| pick(best, next))))?;
    best.map(Value::Number).ok_or_else(no_numbers)
}

fn no_numbers() -> String {
    "there are no numbers here: the collection is empty".into()
}

pub(super) fn mean(cells: &[f64]) -> Outcome<f64> {
    if cells.is_empty() {
        Err(no_numbers())
    } else {
        Ok(cells.iter().sum::<f64>() / cells.len() as f64)
    }
}

/// The sample variance, with divisor n − 1.
pub(super) fn variance(cells: &[f64]) -> Outcome<f64> {
    if cells.len() < 2 {
        return Err("a variance needs at least two numbers".into());
    }
    let mean = mean(cells)?;
    Ok(cells.iter().map(|cell| (cell - mean).powi(2)).sum::<f64>() / (cells.len() - 1) as f64)
}

/// Interpolates between order statistics: type 7 of Hyndman and Fan.
pub(super) fn quantile(arguments: &[Value], budget: &mut Budget) -> Outcome {
    let share = arguments.get(1).map_or(Ok(0.5), real)?;
    if !(0.0..=1.0).contains(&share) {
        return Err(format!("a quantile lies between 0 and 1, not at {share}"));
    }
    let mut cells = reals(&arguments[0], budget)?.into_owned();
    if cells.iter().any(|cell| cell.is_nan()) {
        return Ok(f64::NAN.into());
    }
    let rank = share * cells.len().checked_sub(1).ok_or_else(no_numbers)? as f64;
    let (_, &mut low, above) = cells.select_nth_unstable_by(rank as usize, f64::total_cmp);
    let high = above.iter().copied().fold(f64::INFINITY, f64::min);
    let on_a_cell = rank.fract() == 0.0 || low == high;
    Ok(if on_a_cell { low } else { low + rank.fract() * (high - low) }.into())
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub(super) fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

/// Applies `f` to the numbers of the first two arguments, which must be as many.
pub(super) fn paired(
    arguments: &[Value],
    budget: &mut Budget,
    f: impl Fn(&[f64], &[f64]) -> f64,
) -> Outcome {
    if let Some(sparse) = arguments.iter().find(|a| matches!(a, Value::Map(_) | Value::Tensor(_))) {
        return Err(super::expected("a list or a matrix, whose cells pair by position", sparse));
    }
    let (a, b) = (reals(&arguments[0], budget)?, reals(&arguments[1], budget)?);
    if a.len() == b.len() { Ok(f(&a, &b).into()) } else { Err(unequal(a.len(), b.len())) }
}

/// Peak signal-to-noise ratio in decibels: 10·log10(peak² / mean squared error).
pub(super) fn psnr(arguments: &[Value], budget: &mut Budget) -> Outcome {
    let peak = arguments.get(2).map_or(Ok(255.0), real)?;
    paired(arguments, budget, |a, b| {
        10.0 * (peak * peak * a.len() as f64 / squared_distance(a, b)).log10()
    })
}

pub(super) fn matmul(arguments: &[Value], budget: &mut Budget) -> Outcome {
    arguments.iter().try_for_each(|argument| budget.read(argument).map(drop))?;
    let (a, b) = (as_matrix(&arguments[0])?, as_matrix(&arguments[1])?);
    if a.columns() != b.rows() {
        return Err(format!("cannot multiply a {} by a {}", Value::Matrix(a), Value::Matrix(b)));
    }
    let size = a.rows().saturating_mul(b.columns());
    check_words(size)?;
    // The inner loop is vectorized, so four products count as one step.
    budget.spend(size.saturating_mul(a.columns().div_ceil(4)))?;
    let mut cells = vec![0.0; size];
    for (row, sums) in cells.chunks_exact_mut(b.columns().max(1)).enumerate() {
        for (inner, &factor) in a.row(row).iter().enumerate() {
            sums.iter_mut().zip(b.row(inner)).for_each(|(sum, cell)| *sum += factor * cell);
        }
    }
    new_matrix(a.rows(), b.columns(), cells)
}
