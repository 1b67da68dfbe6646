//! A value as a tree that can be edited, in which lists, texts and matrices are all sequences.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::value::{Number, Record, Type, Value};

/// Nodes are ordered as a subject would sort them: numbers by size, and sequences item by item.
#[derive(Debug, Clone)]
pub(crate) enum Node {
    Bool(bool),
    Number(Number),
    Letter(char),
    Sequence(Kind, Vec<Node>),
    /// A map or a sparse tensor, which is never edited.
    Opaque(Arc<Value>),
}

/// What a sequence stands for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Kind {
    List,
    Text,
    /// Its items are its rows.
    Matrix,
    /// Its items are the fields of these names, so they cannot move.
    Record(Arc<Vec<String>>),
}

impl From<&Value> for Node {
    fn from(value: &Value) -> Self {
        match value {
            Value::Bool(flag) => Self::Bool(*flag),
            Value::Number(number) => Self::Number(*number),
            Value::Text(text) => {
                Self::Sequence(Kind::Text, text.chars().map(Self::Letter).collect())
            }
            Value::List(list) => {
                Self::Sequence(Kind::List, list.iter().map(|item| Self::from(&item)).collect())
            }
            Value::Matrix(matrix) => {
                let row = |at| {
                    let cells = matrix.row(at).iter().map(|&it| Self::Number(Number::Real(it)));
                    Self::Sequence(Kind::List, cells.collect())
                };
                Self::Sequence(Kind::Matrix, (0..matrix.rows()).map(row).collect())
            }
            Value::Record(record) => {
                let names = Arc::new(record.fields().keys().cloned().collect());
                Self::Sequence(
                    Kind::Record(names),
                    record.fields().values().map(Self::from).collect(),
                )
            }
            Value::Map(_) | Value::Tensor(_) => Self::Opaque(Arc::new(value.clone())),
        }
    }
}

impl Node {
    /// The value, unless the edits have left none, as with a matrix whose rows differ in length.
    pub(crate) fn to_value(&self) -> Option<Value> {
        let values = |items: &[Self]| items.iter().map(Self::to_value).collect::<Option<Vec<_>>>();
        let list = |items| Some(Value::List(values(items)?.into_iter().collect()));
        match self {
            Self::Bool(flag) => Some((*flag).into()),
            Self::Number(number) => Some((*number).into()),
            Self::Letter(_) => None,
            Self::Opaque(value) => Some(Value::clone(value)),
            Self::Sequence(Kind::List, items) => list(items),
            Self::Sequence(Kind::Matrix, rows) => Type::Matrix.conform(list(rows)?).ok(),
            Self::Sequence(Kind::Text, letters) => {
                let text: Option<String> = letters.iter().map(Self::letter).collect();
                Some(text?.as_str().into())
            }
            Self::Sequence(Kind::Record(names), fields) => {
                Record::new(names.iter().cloned().zip(values(fields)?)).ok().map(Value::from)
            }
        }
    }

    pub(super) fn letter(&self) -> Option<char> {
        if let Self::Letter(letter) = self { Some(*letter) } else { None }
    }

    pub(super) fn number(&self) -> Option<Number> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    /// Its items or fields; none if it is no sequence.
    pub(crate) fn children(&self) -> &[Self] {
        if let Self::Sequence(_, items) = self { items } else { &[] }
    }

    pub(super) fn children_mut(&mut self) -> &mut [Self] {
        if let Self::Sequence(_, items) = self { items } else { &mut [] }
    }

    /// Its items, if they can be moved, added and removed.
    pub(crate) fn items(&self) -> Option<&[Self]> {
        match self {
            Self::Sequence(Kind::Record(_), _) => None,
            Self::Sequence(_, items) => Some(items),
            _ => None,
        }
    }

    pub(super) fn items_mut(&mut self) -> Option<&mut Vec<Self>> {
        match self {
            Self::Sequence(Kind::Record(_), _) => None,
            Self::Sequence(_, items) => Some(items),
            _ => None,
        }
    }

    pub(super) fn is_text(&self) -> bool {
        matches!(self, Self::Sequence(Kind::Text, _))
    }

    /// How many nodes it has, itself included.
    pub(crate) fn weight(&self) -> usize {
        let weight = |child: &Self| if child.children().is_empty() { 1 } else { child.weight() };
        1 + self.children().iter().map(weight).sum::<usize>()
    }

    /// Its numbers, booleans and whole texts, in order. These are what a subject takes as keys.
    pub(crate) fn keys(&self) -> Vec<&Self> {
        self.all(|node| node.is_text() || !matches!(node, Self::Sequence(..)))
    }

    /// Its numbers, booleans and letters, in order.
    pub(super) fn leaves(&self) -> Vec<&Self> {
        self.all(|node| !matches!(node, Self::Sequence(..)))
    }

    /// The outermost nodes that are `wanted`.
    fn all(&self, wanted: impl Fn(&Self) -> bool + Copy) -> Vec<&Self> {
        let mut found = Vec::with_capacity(self.children().len());
        self.gather(wanted, &mut found);
        found
    }

    fn gather<'a>(&'a self, wanted: impl Fn(&Self) -> bool + Copy, found: &mut Vec<&'a Self>) {
        if wanted(self) {
            return found.push(self);
        }
        self.children().iter().for_each(|child| child.gather(wanted, found));
    }

    /// Calls `edit` on each of [`Self::keys`].
    pub(super) fn edit_keys(&mut self, edit: &mut impl FnMut(&mut Self)) {
        match self {
            Self::Sequence(kind, items) if *kind != Kind::Text => {
                items.iter_mut().for_each(|item| item.edit_keys(edit));
            }
            key => edit(key),
        }
    }

    /// Calls `edit` on each of [`Self::leaves`].
    pub(super) fn edit_leaves(&mut self, edit: &mut impl FnMut(&mut Self)) {
        match self {
            Self::Sequence(_, items) => items.iter_mut().for_each(|item| item.edit_leaves(edit)),
            leaf => edit(leaf),
        }
    }

    /// The way to each sequence with movable items, outermost first.
    pub(super) fn sequences(&self) -> Vec<Vec<usize>> {
        let mut all = vec![(Vec::new(), self)];
        let mut next = 0;
        while let Some((way, node)) = all.get(next).cloned() {
            let inner = node.children().iter().enumerate();
            let inner = inner.filter(|(_, child)| matches!(child, Self::Sequence(..)));
            all.extend(inner.map(|(at, child)| ([&way[..], &[at]].concat(), child)));
            next += 1;
        }
        all.into_iter().filter(|(_, node)| node.items().is_some()).map(|(way, _)| way).collect()
    }

    /// The node that these places among the children lead to.
    pub(super) fn at(&self, way: &[usize]) -> Option<&Self> {
        way.iter().try_fold(self, |node, &place| node.children().get(place))
    }

    pub(super) fn at_mut(&mut self, way: &[usize]) -> Option<&mut Self> {
        way.iter().try_fold(self, |node, &place| node.children_mut().get_mut(place))
    }

    /// The recursive part of the order. It stands apart so that the rest can be inlined in a sort.
    #[inline(never)]
    fn cmp_of_others(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Bool(a), Self::Bool(b)) => a.cmp(b),
            (Self::Sequence(_, a), Self::Sequence(_, b)) => a.cmp(b),
            (Self::Opaque(a), Self::Opaque(b)) if a != b => a.digest().cmp(&b.digest()),
            _ => self.variant().cmp(&other.variant()),
        }
    }

    fn variant(&self) -> u8 {
        match self {
            Self::Bool(_) => 0,
            Self::Number(_) => 1,
            Self::Letter(_) => 2,
            Self::Sequence(..) => 3,
            Self::Opaque(_) => 4,
        }
    }
}

/// `whole`, stored as `like` is. A guest gets a float for a real and an integer for any other.
pub(super) fn whole_like(whole: i128, like: Number) -> Number {
    match like {
        Number::Real(_) => Number::Real(whole as f64),
        _ => Number::from_whole(whole),
    }
}

impl Ord for Node {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => {
                let is_nan = |number: &Number| number.to_f64().is_nan();
                a.compare(*b).unwrap_or_else(|| is_nan(a).cmp(&is_nan(b)))
            }
            (Self::Letter(a), Self::Letter(b)) => a.cmp(b),
            _ => self.cmp_of_others(other),
        }
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Bool(flag) => flag.hash(state),
            Self::Number(number) => number.hash(state),
            Self::Letter(letter) => letter.hash(state),
            Self::Sequence(_, items) => items.hash(state),
            Self::Opaque(_) => {}
        }
    }
}

impl Node {
    /// A hash that is the same in every process.
    pub(crate) fn fingerprint(&self) -> u64 {
        let mut hasher = std::hash::DefaultHasher::new();
        self.hash(&mut hasher);
        hasher.finish()
    }
}
