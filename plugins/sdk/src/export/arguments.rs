//! Parameters, and their values in one call.

use super::bindings::types as wit;
use super::{unknown, wire};
use crate::{FromValue, Value};

/// A parameter of a plugin or a generator.
pub struct Parameter {
    /// The name that a spec uses.
    pub name: &'static str,
    /// One line of description.
    pub summary: &'static str,
    /// Makes the default, if there is one.
    pub default: Option<fn() -> Value>,
}

pub(super) fn describe(parameters: &[Parameter]) -> Vec<wit::Parameter> {
    let describe = |&Parameter { name, summary, default }| wit::Parameter {
        name: name.into(),
        summary: summary.into(),
        default: default.map(|default| wire::encode_scalar(default(), name)),
    };
    parameters.iter().map(describe).collect()
}

/// The arguments of one call, to be taken in the order of the parameters.
pub struct Arguments {
    parameters: std::slice::Iter<'static, Parameter>,
    given: Vec<wit::Argument>,
}

impl Arguments {
    pub(super) fn new(
        parameters: &'static [Parameter],
        given: Vec<wit::Argument>,
    ) -> Result<Self, String> {
        let names = || parameters.iter().map(|parameter| parameter.name);
        match given.iter().find(|argument| names().all(|name| name != argument.name)) {
            Some(stray) => Err(unknown("parameter", &stray.name, names())),
            None => Ok(Self { parameters: parameters.iter(), given }),
        }
    }

    /// The next parameter's argument, or else its default.
    pub fn take<T: FromValue>(&mut self) -> Result<T, String> {
        let (name, value) = self.take_value()?;
        Ok(T::from_value(value).map_err(|error| error.under(format_args!("parameter `{name}`")))?)
    }

    fn take_value(&mut self) -> Result<(&'static str, Value), String> {
        let &Parameter { name, default, .. } =
            self.parameters.next().ok_or("too few parameters")?;
        let value = match self.given.iter().position(|argument| argument.name == name) {
            Some(at) => wire::decode_scalar(self.given.swap_remove(at).value),
            None => default.ok_or_else(|| format!("parameter `{name}` needs a value"))?(),
        };
        Ok((name, value))
    }
}
