//! Conversions between native types and [`Value`].

mod collections;
mod packed;
pub(crate) mod records;
mod scalars;
#[cfg(test)]
mod tests;

use crate::{Error, Value};

/// A type that an input, a parameter or a helper's argument can have.
///
/// Implemented for booleans, numbers, `String`, `Vec`, arrays, tuples, the standard maps and sets,
/// and this crate's types; derive [`Record`](crate::Record) or [`Choice`](crate::Choice) for yours.
/// A number converts only if it stays the same, except that `f32` rounds.
///
/// Implement it to build your own structure from the input while loading, off the meter.
pub trait FromValue: Sized {
    /// Converts `value`, or says why it does not fit.
    fn from_value(value: Value) -> Result<Self, Error>;

    /// Converts a list. Types that can be packed do better than item by item.
    #[doc(hidden)]
    fn list_from_value(list: Value) -> Result<Vec<Self>, Error> {
        each_from_value(list)
    }
}

/// A type that a result can have: those of [`FromValue`], and references to them.
pub trait IntoValue: Sized {
    /// Converts `self`.
    fn into_value(self) -> Value;

    /// The type as a spec writes it, such as `list of real`.
    fn spec_type() -> String {
        "any".into()
    }

    /// Converts a list. Types that can be packed do better than item by item.
    #[doc(hidden)]
    fn list_into_value(items: Vec<Self>) -> Value {
        Value::list(items.into_iter().map(Self::into_value).collect())
    }
}

fn each_from_value<T: FromValue>(list: Value) -> Result<Vec<T>, Error> {
    let items = list.into_items()?.into_iter().enumerate();
    items.map(|(position, item)| T::from_value(item).map_err(|error| error.at(position))).collect()
}

/// The spec type of `T`, as it is written inside another.
fn inner_type<T: IntoValue>() -> String {
    let name = T::spec_type();
    if name.contains(' ') { format!("({name})") } else { name }
}

fn list_type<T: IntoValue>() -> String {
    format!("list of {}", inner_type::<T>())
}

impl FromValue for Value {
    fn from_value(value: Value) -> Result<Self, Error> {
        Ok(value)
    }
}

impl IntoValue for Value {
    fn into_value(self) -> Value {
        self
    }
}

impl<T: IntoValue + Clone> IntoValue for &T {
    fn into_value(self) -> Value {
        self.clone().into_value()
    }

    fn spec_type() -> String {
        T::spec_type()
    }

    fn list_into_value(items: Vec<Self>) -> Value {
        T::list_into_value(items.into_iter().cloned().collect())
    }
}
