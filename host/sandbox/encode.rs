//! A value in the flat form that goes into a guest. It borrows the bulk data, so that the only copy
//! made is the guest's own.
//!
//! These types mirror `node` in the WIT package, and wasmtime checks that they do.

use wasmtime::component::{ComponentType, Lower};

use crate::value::{List, Number, NumberSlice, Packing, Value};

#[derive(ComponentType, Lower)]
#[component(variant)]
pub(super) enum Node<'a> {
    #[component(name = "boolean")]
    Boolean(bool),
    #[component(name = "integer")]
    Integer(i64),
    #[component(name = "natural")]
    Natural(u64),
    #[component(name = "real")]
    Real(f64),
    #[component(name = "text")]
    Text(&'a str),
    #[component(name = "numbers")]
    Numbers(Numbers<'a>),
    #[component(name = "texts")]
    Texts(Texts<'a>),
    #[component(name = "rows")]
    Rows(Rows<'a>),
    #[component(name = "matrix")]
    Matrix(Matrix<'a>),
    #[component(name = "tensor")]
    Tensor(Tensor<'a>),
    #[component(name = "items")]
    Items(u32),
    #[component(name = "mapping")]
    Mapping,
    #[component(name = "fields")]
    Fields(Vec<&'a str>),
}

#[derive(ComponentType, Lower)]
#[component(variant)]
pub(super) enum Numbers<'a> {
    #[component(name = "integers")]
    Integers(&'a [i64]),
    #[component(name = "naturals")]
    Naturals(&'a [u64]),
    #[component(name = "reals")]
    Reals(&'a [f64]),
}

#[derive(ComponentType, Lower)]
#[component(record)]
pub(super) struct Texts<'a> {
    utf8: &'a [u8],
    ends: &'a [u32],
}

#[derive(ComponentType, Lower)]
#[component(record)]
pub(super) struct Rows<'a> {
    cells: Numbers<'a>,
    ends: &'a [u32],
}

#[derive(ComponentType, Lower)]
#[component(record)]
pub(super) struct Matrix<'a> {
    rows: u32,
    columns: u32,
    cells: &'a [f64],
}

#[derive(ComponentType, Lower)]
#[component(record)]
pub(super) struct Tensor<'a> {
    shape: &'a [u32],
    coordinates: &'a [u32],
    values: &'a [f64],
    imaginary: &'a [f64],
}

pub(super) fn nodes(value: &Value) -> Vec<Node<'_>> {
    let mut nodes = Vec::new();
    push(value, &mut nodes);
    nodes
}

fn push<'a>(value: &'a Value, nodes: &mut Vec<Node<'a>>) {
    match value {
        Value::Bool(flag) => nodes.push(Node::Boolean(*flag)),
        Value::Number(Number::Int(whole)) => nodes.push(Node::Integer(*whole)),
        Value::Number(Number::Natural(whole)) => nodes.push(Node::Natural(*whole)),
        Value::Number(Number::Real(real)) => nodes.push(Node::Real(*real)),
        Value::Text(text) => nodes.push(Node::Text(text)),
        Value::List(list) => push_list(list, nodes),
        Value::Map(map) => {
            nodes.push(Node::Mapping);
            push_list(map.keys(), nodes);
            push_list(map.values(), nodes);
        }
        Value::Record(record) => {
            nodes.push(Node::Fields(record.fields().keys().map(String::as_str).collect()));
            record.fields().values().for_each(|field| push(field, nodes));
        }
        // A size beyond `u32` is also beyond a guest's memory, which stops the call first.
        Value::Matrix(matrix) => nodes.push(Node::Matrix(Matrix {
            rows: matrix.rows() as u32,
            columns: matrix.columns() as u32,
            cells: matrix.cells(),
        })),
        Value::Tensor(tensor) => nodes.push(Node::Tensor(Tensor {
            shape: tensor.shape(),
            coordinates: tensor.coordinates(),
            values: tensor.values(),
            imaginary: tensor.imaginary(),
        })),
    }
}

fn push_list<'a>(list: &'a List, nodes: &mut Vec<Node<'a>>) {
    match list.packing() {
        Packing::Numbers(cells) => nodes.push(Node::Numbers(cells.into())),
        Packing::Texts(texts) => {
            nodes.push(Node::Texts(Texts { utf8: texts.joined().as_bytes(), ends: texts.ends() }));
        }
        Packing::Rows(rows) => {
            nodes.push(Node::Rows(Rows { cells: rows.cells().into(), ends: rows.ends() }));
        }
        Packing::Mixed(items) => {
            nodes.push(Node::Items(items.len() as u32));
            items.iter().for_each(|item| push(item, nodes));
        }
    }
}

impl<'a> From<NumberSlice<'a>> for Numbers<'a> {
    fn from(cells: NumberSlice<'a>) -> Self {
        match cells {
            NumberSlice::Ints(cells) => Self::Integers(cells),
            NumberSlice::Naturals(cells) => Self::Naturals(cells),
            NumberSlice::Reals(cells) => Self::Reals(cells),
        }
    }
}
