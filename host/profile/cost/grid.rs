//! The configurations of a cost sweep, as points on numeric axes.

use crate::profile::bench::{Configuration, Supply};
use crate::profile::space::{Dimension, Origin, Space};
use crate::profile::{Error, Study};
use crate::spec::CostClaim;
use crate::stats::growth::Axis;
use crate::value::{Params, Scalar, Value};

/// The axis along which ever longer parts of a given input are taken. No parameter has this name.
pub(super) const INPUT_SIZE: &str = "|Input|";

pub(in crate::profile) struct Grid<'a> {
    study: &'a Study,
    pub space: Space,
    pub cells: Vec<Params>,
}

impl<'a> Grid<'a> {
    pub(super) fn new(study: &'a Study, claim: &CostClaim) -> Result<Self, Error> {
        let mut space = study.space(claim.purpose)?;
        let given = study.given.as_ref().filter(|_| study.uses_given(claim.purpose));
        if let Some(Value::List(list)) = given.map(|given| given.input.value())
            && list.len() >= 32
        {
            let values = [16, 8, 4, 2, 1].map(|part| Scalar::Int((list.len() / part) as i64));
            space.0.insert(
                INPUT_SIZE.into(),
                Dimension { values: values.into(), origin: Origin::Spec },
            );
        }
        Ok(Self { study, cells: space.configurations()?, space })
    }

    pub(in crate::profile) fn configure(&self, cell: &Params) -> Result<Configuration, Error> {
        let mut params = cell.clone();
        let items = params.shift_remove(INPUT_SIZE).and_then(|items| items.to_f64());
        let mut configuration = self.study.configure(params, self.study.maker.is_none())?;
        if let Some(items) = items {
            configuration.supply = Supply::Given(Some(items as usize));
        }
        Ok(configuration)
    }

    pub(super) fn constants(&self) -> Params {
        self.space.constants(|_| true)
    }

    /// The numeric parameters that have enough values to show growth.
    pub(super) fn varied(&self) -> Vec<String> {
        let axes = axes(&self.space).into_iter().zip(self.space.0.values());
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
        self.space.0.iter().zip(at).map(value).collect()
    }
}

/// One axis for each parameter, none of them yet marked as part of a formula.
pub(super) fn axes(space: &Space) -> Vec<Axis> {
    let axis = |(name, dimension): (&String, &Dimension)| Axis {
        name: name.clone(),
        numeric: is_numeric(dimension),
        whole: dimension.values.iter().all(|value| matches!(value, Scalar::Int(_))),
        in_formula: false,
        pinned: dimension.values.len() == 1
            && matches!(dimension.origin, Origin::CommandLine | Origin::InputSize),
    };
    space.0.iter().map(axis).collect()
}

/// Where `cell` lies on each axis.
pub(super) fn position(space: &Space, cell: &Params) -> Vec<f64> {
    let along = |(name, dimension): (&String, &Dimension)| {
        let value = cell.get(name);
        let number = value.and_then(Scalar::to_f64).filter(|_| is_numeric(dimension));
        number.unwrap_or_else(|| {
            dimension.values.iter().position(|it| Some(it) == value).unwrap_or(0) as f64
        })
    };
    space.0.iter().map(along).collect()
}

fn is_numeric(dimension: &Dimension) -> bool {
    dimension.values.iter().all(|value| value.to_f64().is_some())
}

/// A number stands at itself, and any other value at its place in the list.
fn coordinate(dimension: &Dimension, place: usize) -> f64 {
    dimension.values[place].to_f64().filter(|_| is_numeric(dimension)).unwrap_or(place as f64)
}
