//! A value from the flat form in which a guest returns it.

use std::vec;

use super::bindings::wire::{self, Node};
use crate::model::{Fault, FaultKind, RunError};
use crate::value::{
    List, MAX_DEPTH, Malformed, Map, Matrix, Numbers, Record, Rows, Tensor, Texts, Value,
};

/// Checks and converts what a guest returned, in time and memory linear in its size.
pub(super) fn value(nodes: Vec<Node>) -> Result<Value, RunError> {
    let mut nodes = nodes.into_iter();
    let whole = take(&mut nodes, 0).and_then(|value| match nodes.len() {
        0 => Ok(value),
        extra => Err(Malformed(format!("{extra} nodes follow its end"))),
    });
    whole.map_err(|why| {
        Fault::new(FaultKind::BadOutput, format!("returned a malformed value: {why}")).into()
    })
}

fn take(nodes: &mut vec::IntoIter<Node>, depth: usize) -> Result<Value, Malformed> {
    if depth > MAX_DEPTH {
        return Err(Malformed(format!("it nests more than {MAX_DEPTH} deep")));
    }
    let node = nodes.next().ok_or_else(|| Malformed("it has too few nodes".into()))?;
    let mut child = || take(nodes, depth + 1);
    Ok(match node {
        Node::Boolean(flag) => flag.into(),
        Node::Integer(whole) => whole.into(),
        Node::Natural(whole) => whole.into(),
        Node::Real(real) => real.into(),
        Node::Text(text) => text.as_str().into(),
        Node::Numbers(cells) => List::from(Numbers::from(cells)).into(),
        Node::Texts(wire::Texts { utf8, ends }) => {
            let joined =
                String::from_utf8(utf8).map_err(|_| Malformed("a text is not UTF-8".into()));
            List::from(Texts::new(joined?, ends)?).into()
        }
        Node::Rows(wire::Rows { cells, ends }) => List::from(Rows::new(cells.into(), ends)?).into(),
        Node::Matrix(wire::Matrix { rows, columns, cells }) => {
            Matrix::new(rows as usize, columns as usize, cells)?.into()
        }
        Node::Tensor(wire::Tensor { shape, coordinates, values, imaginary }) => {
            Tensor::new(shape, coordinates, values, imaginary)?.into()
        }
        Node::Items(count) => (0..count).map(|_| child()).collect::<Result<List, _>>()?.into(),
        Node::Mapping => match (child()?, child()?) {
            (Value::List(keys), Value::List(values)) => Map::new(keys, values)?.into(),
            _ => return Err(Malformed("a map's keys and values must be lists".into())),
        },
        Node::Fields(names) => {
            let fields = names.into_iter().map(|name| Ok((name, child()?)));
            Record::new(fields.collect::<Result<Vec<_>, _>>()?)?.into()
        }
    })
}

impl From<wire::Numbers> for Numbers {
    fn from(cells: wire::Numbers) -> Self {
        match cells {
            wire::Numbers::Integers(cells) => Self::Ints(cells),
            wire::Numbers::Naturals(cells) => Self::Naturals(cells),
            wire::Numbers::Reals(cells) => Self::Reals(cells),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(nodes: Vec<Node>) -> String {
        value(nodes).unwrap_err().to_string()
    }

    #[test]
    fn the_example_in_the_interface_decodes() {
        let keys = Node::Texts(wire::Texts { utf8: b"a".into(), ends: vec![1] });
        let values = Node::Numbers(wire::Numbers::Naturals(vec![u64::MAX]));
        let map = value(vec![Node::Mapping, keys, values]).unwrap();
        assert_eq!(map.to_json(), serde_json::json!({ "a": u64::MAX }));
    }

    #[test]
    fn hostile_shapes_are_refused_by_name() {
        assert!(refusal(vec![]).ends_with("too few nodes"));
        assert!(refusal(vec![Node::Items(u32::MAX)]).ends_with("too few nodes"));
        assert!(refusal(vec![Node::Items(1); 100_000]).ends_with("more than 32 deep"));
        assert!(refusal(vec![Node::Real(1.0); 3]).ends_with("2 nodes follow its end"));
    }
}
