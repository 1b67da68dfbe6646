//! The properties of a sequence that a generator may guarantee.

use std::collections::HashMap;

use super::node::Node;
use super::order::variety;

/// A property that is taken as guaranteed if it has one value in all samples.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Regularity {
    Distinct,
    Ascending,
    Descending,
    /// All of its members have one length, as the rows of a table do.
    Even,
    Square,
    Symmetric,
    /// Its rows are the edges of a connected graph.
    Connected,
    /// How many of its items differ.
    Variety,
    /// How many of the keys in all its members differ, which tells how far those overlap.
    Keys,
    Sum,
    /// Which items it has, in any order.
    Items,
}

impl Regularity {
    pub(super) const ALL: [Self; 11] = [
        Self::Distinct,
        Self::Ascending,
        Self::Descending,
        Self::Even,
        Self::Square,
        Self::Symmetric,
        Self::Connected,
        Self::Variety,
        Self::Keys,
        Self::Sum,
        Self::Items,
    ];

    /// Whether a shorter sequence can have the same value.
    pub(super) fn outlasts_shrinking(self) -> bool {
        (self as usize) < Self::Variety as usize
    }

    /// How it reads in a list of what inputs were kept to.
    pub(super) fn phrase(self) -> Option<&'static str> {
        match self {
            Self::Distinct => Some("distinct"),
            Self::Ascending => Some("ascending"),
            Self::Descending => Some("descending"),
            Self::Symmetric => Some("symmetric"),
            Self::Connected => Some("connected"),
            Self::Variety | Self::Keys => Some("as many distinct values"),
            Self::Sum => Some("the same sum"),
            Self::Items => Some("the same items"),
            Self::Even | Self::Square => None,
        }
    }

    /// Its value for `node`; none if `node` does not have it.
    pub(super) fn of(self, node: &Node) -> Option<u64> {
        let (members, holds) = (node.children(), |it: bool| it.then_some(1));
        let length = |member: &Node| member.items().map(<[_]>::len);
        let is_square =
            || members.iter().all(|row| !row.is_text() && length(row) == Some(members.len()));
        match self {
            Self::Even => {
                let lengths: Vec<_> = members.iter().filter_map(length).collect();
                let is_nested = members.is_empty() || !lengths.is_empty();
                holds(is_nested && lengths.windows(2).all(|pair| pair[0] == pair[1]))
            }
            Self::Keys => {
                let keys = node.keys();
                (keys.len() > members.len()).then(|| variety(keys) as u64)
            }
            _ if node.items().is_none() => None,
            Self::Distinct => holds(variety(members) == members.len()),
            Self::Ascending => holds(members.is_sorted()),
            Self::Descending => holds(members.iter().rev().is_sorted()),
            Self::Square => holds(is_square()),
            Self::Symmetric => {
                let cell = |row: usize, column: usize| &members[row].children()[column];
                let mirrors = |row| (0..row).all(|column| cell(row, column) == cell(column, row));
                holds(is_square() && (0..members.len()).all(mirrors))
            }
            Self::Connected => holds(is_connected(members)?),
            Self::Variety => Some(variety(members) as u64),
            Self::Sum => {
                let sum: Option<f64> = members.iter().map(|it| Some(it.number()?.to_f64())).sum();
                // Rounding to single precision hides the order in which the items were added.
                sum.map(|sum| u64::from((sum as f32).to_bits()))
            }
            Self::Items => Some(members.iter().map(Node::fingerprint).fold(0, u64::wrapping_add)),
        }
    }
}

/// Whether the edges join all the vertices that they name; none if the rows are not edges.
fn is_connected(edges: &[Node]) -> Option<bool> {
    let (mut numbers, mut parents) = (HashMap::new(), Vec::<usize>::new());
    let mut joins = 0;
    for edge in edges {
        let ([from, to] | [from, to, _]) = edge.children() else { return None };
        let mut root = |vertex: &Node| {
            let mut at = *numbers.entry(vertex.number()?.to_whole()?).or_insert(parents.len());
            parents.extend((at == parents.len()).then_some(at));
            while parents[at] != at {
                parents[at] = parents[parents[at]];
                at = parents[at];
            }
            Some(at)
        };
        let (from, to) = (root(from)?, root(to)?);
        joins += usize::from(from != to);
        parents[from] = to;
    }
    Some(parents.len() <= joins + 1)
}
