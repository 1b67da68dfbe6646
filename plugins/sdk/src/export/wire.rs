//! Between [`Value`] and the flat list of nodes that stands for it in WIT. Bulk data is moved.

use super::bindings::types::{self as wit, Node};
use crate::lists::offset;
use crate::{Matrix, Numbers, Tensor, Texts, Value};

pub(crate) fn decode(nodes: Vec<Node>) -> Result<Value, String> {
    read(&mut nodes.into_iter()).ok_or_else(|| "the host sent a malformed value".into())
}

pub(crate) fn encode(value: Value) -> Vec<Node> {
    let mut nodes = Vec::with_capacity(1);
    write(value, &mut nodes);
    nodes
}

fn read(nodes: &mut std::vec::IntoIter<Node>) -> Option<Value> {
    Some(match nodes.next()? {
        Node::Boolean(flag) => Value::Bool(flag),
        Node::Integer(whole) => Value::Integer(whole),
        Node::Natural(whole) => Value::Natural(whole),
        Node::Real(real) => Value::Real(real),
        Node::Text(text) => Value::Text(text),
        Node::Numbers(numbers) => Value::Numbers(read_numbers(numbers)),
        Node::Texts(wit::Texts { utf8, ends }) => {
            Value::Texts(Texts { joined: String::from_utf8(utf8).ok()?, ends })
        }
        Node::Rows(wit::Rows { cells, ends }) => Value::Rows(read_numbers(cells), ends),
        Node::Matrix(wit::Matrix { rows, columns, cells }) => {
            Value::Matrix(Matrix::new(rows as usize, columns as usize, cells))
        }
        Node::Tensor(wit::Tensor { shape, coordinates, values, imaginary }) => {
            Value::Tensor(Box::new(Tensor { shape, coordinates, values, imaginary }))
        }
        Node::Items(count) => Value::List((0..count).map(|_| read(nodes)).collect::<Option<_>>()?),
        Node::Mapping => Value::Map(Box::new([read(nodes)?, read(nodes)?])),
        Node::Fields(names) => {
            let fields = names.into_iter().map(|name| Some((name, read(nodes)?)));
            Value::Record(fields.collect::<Option<_>>()?)
        }
    })
}

fn write(value: Value, nodes: &mut Vec<Node>) {
    let mut children = Vec::new();
    nodes.push(match value {
        Value::Bool(flag) => Node::Boolean(flag),
        Value::Integer(whole) => Node::Integer(whole),
        Value::Natural(whole) => whole.try_into().map_or(Node::Natural(whole), Node::Integer),
        Value::Real(real) => Node::Real(real),
        Value::Text(text) => Node::Text(text),
        Value::Numbers(numbers) => Node::Numbers(write_numbers(numbers)),
        Value::Texts(Texts { joined, ends }) => {
            Node::Texts(wit::Texts { utf8: joined.into(), ends })
        }
        Value::Rows(cells, ends) => Node::Rows(wit::Rows { cells: write_numbers(cells), ends }),
        Value::Matrix(matrix) => {
            let (rows, columns) = (offset(matrix.rows()), offset(matrix.columns()));
            Node::Matrix(wit::Matrix { rows, columns, cells: matrix.into_cells() })
        }
        Value::Tensor(tensor) => {
            let Tensor { shape, coordinates, values, imaginary } = *tensor;
            Node::Tensor(wit::Tensor { shape, coordinates, values, imaginary })
        }
        Value::List(items) => {
            children = items;
            Node::Items(offset(children.len()))
        }
        Value::Map(lists) => {
            children.extend(*lists);
            Node::Mapping
        }
        Value::Record(fields) => {
            let names;
            (names, children) = fields.into_iter().unzip();
            Node::Fields(names)
        }
    });
    children.into_iter().for_each(|child| write(child, nodes));
}

fn read_numbers(numbers: wit::Numbers) -> Numbers {
    match numbers {
        wit::Numbers::Integers(cells) => Numbers::Integers(cells),
        wit::Numbers::Naturals(cells) => Numbers::Naturals(cells),
        wit::Numbers::Reals(cells) => Numbers::Reals(cells),
    }
}

fn write_numbers(numbers: Numbers) -> wit::Numbers {
    match numbers {
        Numbers::Integers(cells) => wit::Numbers::Integers(cells),
        Numbers::Naturals(cells) => wit::Numbers::Naturals(cells),
        Numbers::Reals(cells) => wit::Numbers::Reals(cells),
    }
}

pub(super) fn decode_scalar(scalar: wit::Scalar) -> Value {
    match scalar {
        wit::Scalar::Boolean(flag) => Value::Bool(flag),
        wit::Scalar::Integer(whole) => Value::Integer(whole),
        wit::Scalar::Real(real) => Value::Real(real),
        wit::Scalar::Text(text) => Value::Text(text),
    }
}

/// Panics, for the plugin's author to see, if `value` cannot be a value of `parameter`.
pub(super) fn encode_scalar(value: Value, parameter: &str) -> wit::Scalar {
    match value {
        Value::Bool(flag) => wit::Scalar::Boolean(flag),
        Value::Integer(whole) => wit::Scalar::Integer(whole),
        Value::Natural(whole) if whole >> 63 == 0 => wit::Scalar::Integer(whole as i64),
        Value::Real(real) => wit::Scalar::Real(real),
        Value::Text(text) => wit::Scalar::Text(text),
        other => panic!("`{parameter}` cannot be {other}: use a boolean, i64, f64 or text"),
    }
}
