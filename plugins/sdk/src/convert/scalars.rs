//! Booleans, numbers and texts.

use super::each_from_value;
use crate::{Error, FromValue, IntoValue, Numbers, Texts, Value};

/// A type of number, and which others it can hold exactly.
trait Number: FromValue + Copy + Default {
    fn from_integer(whole: i64) -> Option<Self>;
    fn from_natural(whole: u64) -> Option<Self>;
    fn from_real(real: f64) -> Option<Self>;
    fn expected() -> String;
}

fn number<T: Number>(value: Value) -> Result<T, Error> {
    let converted = match value {
        Value::Integer(whole) => T::from_integer(whole),
        Value::Natural(whole) => T::from_natural(whole),
        Value::Real(real) => T::from_real(real),
        _ => return Err(Error::mismatch(value, "a number")),
    };
    converted.ok_or_else(|| Error::mismatch(value, T::expected()))
}

fn numbers<T: Number>(list: Value) -> Result<Vec<T>, Error> {
    match list {
        Value::Numbers(Numbers::Integers(cells)) => recast(cells, T::from_integer),
        Value::Numbers(Numbers::Naturals(cells)) => recast(cells, T::from_natural),
        Value::Numbers(Numbers::Reals(cells)) => recast(cells, T::from_real),
        other => each_from_value(other),
    }
}

/// Checks first and converts after, so that the list keeps its memory, and so that converting to
/// the same type optimizes to nothing.
fn recast<S: IntoValue + Copy, T: Number>(
    cells: Vec<S>,
    convert: impl Fn(S) -> Option<T>,
) -> Result<Vec<T>, Error> {
    match cells.iter().position(|&cell| convert(cell).is_none()) {
        Some(at) => Err(Error::mismatch(cells[at].into_value(), T::expected()).at(at)),
        None => Ok(cells.into_iter().map(|cell| convert(cell).unwrap_or_default()).collect()),
    }
}

macro_rules! convert_numbers {
    ($one:ident, $many:ident: $($type:ty),*) => {$(
        impl FromValue for $type {
            fn from_value(value: Value) -> Result<Self, Error> {
                number(value)
            }

            fn list_from_value(list: Value) -> Result<Vec<Self>, Error> {
                numbers(list)
            }
        }

        impl IntoValue for $type {
            fn into_value(self) -> Value {
                Value::$one(self as _)
            }

            fn spec_type() -> String {
                "real".into()
            }

            fn list_into_value(items: Vec<Self>) -> Value {
                Value::Numbers(Numbers::$many(items.into_iter().map(|item| item as _).collect()))
            }
        }
    )*};
}

convert_numbers!(Integer, Integers: i8, i16, i32, i64, isize, u8, u16, u32);
convert_numbers!(Natural, Naturals: u64, usize);
convert_numbers!(Real, Reals: f32, f64);

macro_rules! whole_numbers {
    ($($type:ty),*) => {$(
        impl Number for $type {
            fn from_integer(whole: i64) -> Option<Self> {
                whole.try_into().ok()
            }

            fn from_natural(whole: u64) -> Option<Self> {
                whole.try_into().ok()
            }

            fn from_real(real: f64) -> Option<Self> {
                // `MAX as f64 + 1.0` is the power of two above `MAX`, whether or not the cast rounds.
                let fits = real >= Self::MIN as f64 && real < Self::MAX as f64 + 1.0;
                (fits && real.fract() == 0.0).then_some(real as Self)
            }

            fn expected() -> String {
                format!("a whole number from {} to {}", Self::MIN, Self::MAX)
            }
        }
    )*};
}

whole_numbers!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);

impl Number for f64 {
    fn from_integer(whole: i64) -> Option<Self> {
        fits_mantissa(whole.unsigned_abs()).then_some(whole as f64)
    }

    fn from_natural(whole: u64) -> Option<Self> {
        fits_mantissa(whole).then_some(whole as f64)
    }

    fn from_real(real: f64) -> Option<Self> {
        Some(real)
    }

    fn expected() -> String {
        "a number that an f64 holds exactly; read it as an i64 or a u64".into()
    }
}

fn fits_mantissa(magnitude: u64) -> bool {
    magnitude.leading_zeros() + magnitude.trailing_zeros() >= u64::BITS - f64::MANTISSA_DIGITS
}

impl Number for f32 {
    fn from_integer(whole: i64) -> Option<Self> {
        Some(whole as f32)
    }

    fn from_natural(whole: u64) -> Option<Self> {
        Some(whole as f32)
    }

    fn from_real(real: f64) -> Option<Self> {
        Some(real as f32).filter(|rounded| rounded.is_finite() == real.is_finite())
    }

    fn expected() -> String {
        "within the range of an f32".into()
    }
}

impl FromValue for bool {
    fn from_value(value: Value) -> Result<Self, Error> {
        match value {
            Value::Bool(flag) => Ok(flag),
            Value::Integer(bit @ (0 | 1)) => Ok(bit == 1),
            other => Err(Error::mismatch(other, "true or false")),
        }
    }
}

impl IntoValue for bool {
    fn into_value(self) -> Value {
        Value::Bool(self)
    }

    fn spec_type() -> String {
        "boolean".into()
    }
}

impl FromValue for String {
    fn from_value(value: Value) -> Result<Self, Error> {
        match value {
            Value::Text(text) => Ok(text),
            other => Err(Error::mismatch(other, "a text")),
        }
    }
}

macro_rules! texts_into_value {
    ($($type:ty),*) => {$(
        impl IntoValue for $type {
            fn into_value(self) -> Value {
                Value::Text(self.into())
            }

            fn spec_type() -> String {
                "text".into()
            }

            fn list_into_value(items: Vec<Self>) -> Value {
                Value::Texts(Texts::from_iter(items))
            }
        }
    )*};
}

texts_into_value!(String, &str);
