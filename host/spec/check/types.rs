//! The typing rules. They refuse what can never work; `any` is checked when it is evaluated.

use super::Check;
use crate::spec::functions::Signature;
use crate::spec::{Location, SpecError};
use crate::value::Type;

pub(super) fn mismatch(at: &Location, wanted: &str, found: &Type) -> SpecError {
    at.error(format!("expected {wanted}, but this is `{found}`"), None)
}

pub(super) fn list_of(item: Type) -> Type {
    Type::List(Box::new(item))
}

/// Numbers and conditions stand in for each other: true is 1, and 0 is false.
pub(super) fn is_number(ty: &Type) -> bool {
    matches!(ty, Type::Real | Type::Bool | Type::Any)
}

/// A number, a matrix, or lists of those: what arithmetic works on, cell by cell.
pub(super) fn is_numeric(ty: &Type) -> bool {
    match ty {
        Type::List(item) | Type::Pair(item) => is_numeric(item),
        _ => is_number(ty) || *ty == Type::Matrix,
    }
}

/// What a range over this type yields.
pub(super) fn item(ty: &Type) -> Option<Type> {
    match ty {
        Type::Any => Some(Type::Any),
        Type::List(item) | Type::Pair(item) | Type::Map(item, _) => Some((**item).clone()),
        Type::Matrix => Some(list_of(Type::Real)),
        _ => None,
    }
}

pub(super) fn item_at(ty: &Type, at: &Location) -> Check<Type> {
    item(ty).ok_or_else(|| mismatch(at, "a list, a map or a matrix", ty))
}

/// The narrowest type that covers both.
pub(super) fn common(left: &Type, right: &Type) -> Type {
    match (left, right) {
        _ if left == right => left.clone(),
        (Type::List(a) | Type::Pair(a), Type::List(b) | Type::Pair(b)) => list_of(common(a, b)),
        _ => Type::Any,
    }
}

/// Whether values of these types can ever be equal.
pub(super) fn comparable(left: &Type, right: &Type) -> bool {
    match (left, right) {
        (Type::Any, _) | (_, Type::Any) | (Type::Record(_), Type::Record(_)) => true,
        (Type::Map(k, v), Type::Map(l, w)) => comparable(k, l) && comparable(v, w),
        (Type::Map(..), _) | (_, Type::Map(..)) => false,
        _ => match (item(left), item(right)) {
            (Some(a), Some(b)) => comparable(&a, &b),
            _ => left == right || (is_number(left) && is_number(right)),
        },
    }
}

pub(super) fn check_comparable(left: &Type, right: &Type, at: &Location) -> Check<()> {
    if comparable(left, right) {
        return Ok(());
    }
    Err(at.error(format!("a `{left}` never equals a `{right}`"), None))
}

/// The type of arithmetic on two numeric types, where a number spreads over the other's cells.
pub(super) fn broadcast(left: &Type, right: &Type) -> Type {
    match (left, right) {
        (Type::Any, _) | (_, Type::Any) => Type::Any,
        (Type::Matrix, _) | (_, Type::Matrix) => Type::Matrix,
        _ => match (item(left), item(right)) {
            (None, None) => Type::Real,
            (a, b) => list_of(broadcast(&a.unwrap_or(Type::Real), &b.unwrap_or(Type::Real))),
        },
    }
}

/// The result of a built-in function, whose arguments are as many as it takes.
pub(super) fn result(signature: Signature, arguments: &[(&Type, &Location)]) -> Check<Type> {
    let require = |from: usize, wanted: &str, fits: fn(&Type) -> bool| {
        let misfit = arguments.iter().skip(from).find(|(ty, _)| !fits(ty));
        misfit.map_or(Ok(()), |(ty, at)| Err(mismatch(at, wanted, ty)))
    };
    let has_cells = |ty: &Type| match ty {
        Type::Map(_, value) => is_numeric(value),
        _ => is_numeric(ty) || *ty == Type::Tensor,
    };
    let (first, at) = arguments[0];
    Ok(match signature {
        Signature::Extreme if arguments.len() == 1 => result(Signature::Reduce, arguments)?,
        Signature::Cellwise | Signature::Extreme => {
            require(0, "a number, or a list or matrix of them", is_numeric)?;
            arguments.iter().fold(Type::Real, |all, (ty, _)| broadcast(&all, ty))
        }
        Signature::Reduce => require(0, "numbers", has_cells).map(|()| Type::Real)?,
        Signature::Cells => require(0, "numbers", has_cells).map(|()| list_of(Type::Real))?,
        Signature::Range => require(0, "a number", is_number).map(|()| list_of(Type::Real))?,
        Signature::Matrix => {
            require(0, "a matrix", |ty| comparable(ty, &Type::Matrix)).map(|()| Type::Matrix)?
        }
        Signature::Size => {
            let sized = |ty: &Type| !matches!(ty, Type::Real | Type::Bool);
            require(0, "a collection or a text", sized).map(|()| Type::Real)?
        }
        Signature::Indices if *first == Type::Text => list_of(Type::Real),
        Signature::Indices => item_at(first, at).map(|_| list_of(Type::Real))?,
        Signature::Items => {
            require(1, "a number", is_number)?;
            list_of(item_at(first, at)?)
        }
        Signature::Arrangements => list_of(list_of(item_at(first, at)?)),
        Signature::Concat => {
            let (second, second_at) = arguments[1];
            list_of(common(&item_at(first, at)?, &item_at(second, second_at)?))
        }
        Signature::Counts => Type::Map(Box::new(item_at(first, at)?), Box::new(Type::Real)),
        Signature::Values => match first {
            Type::Map(_, value) => Type::List(value.clone()),
            Type::Any => list_of(Type::Any),
            _ => return Err(mismatch(at, "a map", first)),
        },
    })
}
