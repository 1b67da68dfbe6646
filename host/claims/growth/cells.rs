//! The configurations of a cost sweep, as points on numeric axes.

use crate::claims::checker::Context;
use crate::model::{Configuration, Dimension, Error, Grid, Origin, Supply};
use crate::spec::Purpose;
use crate::stats::growth::Axis;
use crate::value::{Params, Scalar, Value};

/// The axis along which ever longer parts of the user's input are taken. No parameter has this name.
pub(super) const INPUT_SIZE: &str = "|Input|";

/// The grid of one sweep. A cell is one of its configurations, with the input's size if that varies.
pub(super) struct Cells<'a> {
    context: &'a dyn Context,
    purpose: Purpose,
    pub grid: Grid,
    pub all: Vec<Params>,
}

impl<'a> Cells<'a> {
    pub(super) fn new(context: &'a dyn Context, purpose: Purpose) -> Result<Self, Error> {
        let mut grid = context.grid(purpose)?;
        if let Some(Value::List(list)) = context.user_input(purpose)
            && list.len() >= 32
        {
            let values = [16, 8, 4, 2, 1].map(|part| Scalar::Int((list.len() / part) as i64));
            grid.0.insert(
                INPUT_SIZE.into(),
                Dimension { values: values.into(), origin: Origin::Spec },
            );
        }
        Ok(Self { context, purpose, all: grid.configurations()?, grid })
    }

    pub(super) fn configure(&self, cell: &Params) -> Result<Configuration, Error> {
        let mut params = cell.clone();
        let items = params.shift_remove(INPUT_SIZE).and_then(|items| items.to_f64());
        let mut configuration = self.context.configure(self.purpose, params)?;
        if let Some(items) = items {
            configuration.supply = Supply::User(Some(items as usize));
        }
        Ok(configuration)
    }

    /// Whether the user's input, if `cell` takes a part of it, is long enough.
    pub(super) fn has_input_for(&self, cell: &Params) -> bool {
        let length = self.context.user_input(self.purpose).and_then(Value::size).unwrap_or(0);
        cell.get(INPUT_SIZE).and_then(Scalar::to_f64).is_none_or(|items| items <= length as f64)
    }

    pub(super) fn constants(&self) -> Params {
        self.grid.constants(|_| true)
    }

    /// The numeric parameters that have enough values to show growth.
    pub(super) fn varied(&self) -> Vec<String> {
        let axes = axes(&self.grid).into_iter().zip(self.grid.0.values());
        axes.filter(|(axis, it)| axis.numeric && it.values.len() >= 3)
            .map(|(axis, _)| axis.name)
            .collect()
    }

    /// The configuration at `at`, which may lie between the grid's own.
    pub(super) fn cell(&self, at: &[f64]) -> Params {
        let value = |((name, dimension), &at): ((&String, &Dimension), &f64)| {
            let listed =
                (0..dimension.values.len()).find(|&place| coordinate(dimension, place) == at);
            (
                name.clone(),
                listed.map_or_else(|| Scalar::number(at), |place| dimension.values[place].clone()),
            )
        };
        self.grid.0.iter().zip(at).map(value).collect()
    }
}

/// One axis for each parameter, none of them yet marked as part of a formula.
pub(super) fn axes(grid: &Grid) -> Vec<Axis> {
    let axis = |(name, dimension): (&String, &Dimension)| Axis {
        name: name.clone(),
        numeric: is_numeric(dimension),
        whole: dimension.values.iter().all(|value| matches!(value, Scalar::Int(_))),
        in_formula: false,
        pinned: dimension.values.len() == 1
            && matches!(dimension.origin, Origin::CommandLine | Origin::InputSize),
    };
    grid.0.iter().map(axis).collect()
}

/// Where `cell` lies on each axis.
pub(super) fn position(grid: &Grid, cell: &Params) -> Vec<f64> {
    let along = |(name, dimension): (&String, &Dimension)| {
        let value = cell.get(name);
        let number = value.and_then(Scalar::to_f64).filter(|_| is_numeric(dimension));
        number.unwrap_or_else(|| {
            dimension.values.iter().position(|it| Some(it) == value).unwrap_or(0) as f64
        })
    };
    grid.0.iter().map(along).collect()
}

fn is_numeric(dimension: &Dimension) -> bool {
    dimension.values.iter().all(|value| value.to_f64().is_some())
}

/// A number stands at itself, and any other value at its place in the list.
fn coordinate(dimension: &Dimension, place: usize) -> f64 {
    dimension.values[place].to_f64().filter(|_| is_numeric(dimension)).unwrap_or(place as f64)
}
