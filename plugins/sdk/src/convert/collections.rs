//! The standard library's lists, tuples, sets and maps.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, Hash};

use super::{each_from_value, inner_type, list_type};
use crate::{Error, FromValue, IntoValue, Map, Rows, Value};

impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(value: Value) -> Result<Self, Error> {
        T::list_from_value(value)
    }
}

impl<T: FromValue + Ord> FromValue for BTreeSet<T> {
    fn from_value(value: Value) -> Result<Self, Error> {
        T::list_from_value(value).map(Self::from_iter)
    }
}

impl<T: FromValue + Eq + Hash, S: BuildHasher + Default> FromValue for HashSet<T, S> {
    fn from_value(value: Value) -> Result<Self, Error> {
        T::list_from_value(value).map(Self::from_iter)
    }
}

macro_rules! lists_into_value {
    ($([$($generics:tt)*] $type:ty),*) => {$(
        impl<$($generics)*> IntoValue for $type {
            fn into_value(self) -> Value {
                IntoValue::list_into_value(Vec::from_iter(self))
            }

            fn spec_type() -> String {
                list_type::<T>()
            }
        }
    )*};
}

lists_into_value!(
    [T: IntoValue] Vec<T>,
    [T: IntoValue + Clone] &[T],
    [T: IntoValue] BTreeSet<T>,
    [T: IntoValue, S] HashSet<T, S>
);

impl<T: FromValue, const N: usize> FromValue for [T; N] {
    fn from_value(value: Value) -> Result<Self, Error> {
        T::list_from_value(value)?.try_into().map_err(|items: Vec<T>| {
            Error::mismatch(format_args!("a list of {}", items.len()), format_args!("one of {N}"))
        })
    }

    fn list_from_value(list: Value) -> Result<Vec<Self>, Error> {
        let regular = |ends: &[u32]| (1..).zip(ends).all(|(row, &end)| end as usize == row * N);
        if !matches!(&list, Value::Rows(_, ends) if regular(ends)) {
            return each_from_value(list);
        }
        let rows = Rows::<T>::from_value(list)?;
        let (count, mut cells) = (rows.len(), rows.cells.into_iter());
        let row = |_| std::array::from_fn(|_| cells.next().expect("every row has N cells"));
        Ok((0..count).map(row).collect())
    }
}

impl<T: IntoValue, const N: usize> IntoValue for [T; N] {
    fn into_value(self) -> Value {
        T::list_into_value(self.into())
    }

    fn spec_type() -> String {
        if N == 2 { format!("pair of {}", inner_type::<T>()) } else { list_type::<T>() }
    }

    fn list_into_value(items: Vec<Self>) -> Value {
        let ends = (1..=items.len()).map(|row| crate::lists::offset(row * N)).collect();
        Rows::from_parts(items.into_flattened(), ends).into_value()
    }
}

/// No result is an empty list.
impl IntoValue for () {
    fn into_value(self) -> Value {
        Value::List(Vec::new())
    }
}

/// A tuple is a list of fixed length.
macro_rules! convert_tuple {
    ($length:literal: $($item:ident $type:ident $position:tt),*) => {
        impl<$($type: FromValue),*> FromValue for ($($type,)*) {
            fn from_value(value: Value) -> Result<Self, Error> {
                let [$($item),*] = <[Value; $length]>::from_value(value)?;
                Ok(($($type::from_value($item).map_err(|error| error.at($position))?,)*))
            }
        }

        impl<$($type: IntoValue),*> IntoValue for ($($type,)*) {
            fn into_value(self) -> Value {
                Value::list(vec![$(self.$position.into_value()),*])
            }

            fn spec_type() -> String {
                let types = [$(inner_type::<$type>()),*];
                let alike = types.iter().all(|other| *other == types[0]);
                let list = if $length == 2 { "pair" } else { "list" };
                format!("{list} of {}", if alike { &types[0] } else { "any" })
            }
        }
    };
}

convert_tuple!(2: a A 0, b B 1);
convert_tuple!(3: a A 0, b B 1, c C 2);
convert_tuple!(4: a A 0, b B 1, c C 2, d D 3);

fn entries<K: FromValue, V: FromValue, M: FromIterator<(K, V)>>(map: Value) -> Result<M, Error> {
    let Map { keys, values } = Map::<Vec<K>, Vec<V>>::from_value(map)?;
    Ok(keys.into_iter().zip(values).collect())
}

impl<K: FromValue + Ord, V: FromValue> FromValue for BTreeMap<K, V> {
    fn from_value(value: Value) -> Result<Self, Error> {
        entries(value)
    }
}

impl<K: FromValue + Eq + Hash, V: FromValue, S: BuildHasher + Default> FromValue
    for HashMap<K, V, S>
{
    fn from_value(value: Value) -> Result<Self, Error> {
        entries(value)
    }
}

macro_rules! maps_into_value {
    ($($map:ident $(with $hasher:ident)?),*) => {$(
        impl<K: IntoValue, V: IntoValue $(, $hasher)?> IntoValue for $map<K, V $(, $hasher)?> {
            fn into_value(self) -> Value {
                let (keys, values): (Vec<K>, Vec<V>) = self.into_iter().unzip();
                Map { keys, values }.into_value()
            }

            fn spec_type() -> String {
                Map::<Vec<K>, Vec<V>>::spec_type()
            }
        }
    )*};
}

maps_into_value!(BTreeMap, HashMap with S);
