//! The domain of a spec that has no generator, which follows from its type alone.

use std::sync::Arc;

use super::domain::{Domain, Numbers, Sequences};
use super::node::{Kind, Node};
use crate::value::{Number, Type};

/// Inputs that are made from nothing start with whole numbers of up to this size, and sequences up to this long.
const USUAL_NUMBER: i64 = 1000;
const USUAL_LENGTH: usize = 12;

/// Each level multiplies the size of an input, so those below this one stay empty.
const DEEPEST: usize = 5;

impl Domain {
    /// Plain values of `declared`, which lies `depth` deep, for a search to start from. It does not bound the search.
    pub(crate) fn of_type(declared: &Type, depth: usize) -> Self {
        let inner = |item: &Type| Self::of_type(item, depth + 1);
        let sequences = |kind, lengths, members| {
            Self::Sequences(Sequences {
                kind,
                lengths,
                members,
                regularities: Vec::new(),
                start: Vec::new(),
            })
        };
        let any_length = [0, USUAL_LENGTH];
        match declared {
            _ if depth > DEEPEST => Self::Seen(vec![Node::from(&declared.empty())]),
            Type::Bool => Self::Bool,
            Type::Real => {
                let ends = [-USUAL_NUMBER, USUAL_NUMBER].map(Number::Int);
                Self::Numbers(Numbers { ends, are_whole: true, doubt: [0.0; 2] })
            }
            Type::Text => {
                sequences(Kind::Text, any_length, vec![Self::Letters(('a'..='z').collect())])
            }
            Type::List(item) if **item == Type::Any => {
                Self::of_type(&Type::List(Type::Real.into()), depth)
            }
            Type::List(item) => sequences(Kind::List, any_length, vec![inner(item)]),
            Type::Pair(item) => sequences(Kind::List, [2, 2], vec![inner(item); 2]),
            Type::Matrix => {
                let row = sequences(Kind::List, [3, 3], vec![inner(&Type::Real)]);
                sequences(Kind::Matrix, [3, 3], vec![row])
            }
            Type::Record(fields) if !fields.is_empty() => {
                let (names, members) =
                    fields.iter().map(|(name, it)| (name.clone(), inner(it))).unzip();
                sequences(Kind::Record(Arc::new(names)), [fields.len(); 2], members)
            }
            _ => Self::Seen(vec![Node::from(&declared.empty())]),
        }
    }
}
