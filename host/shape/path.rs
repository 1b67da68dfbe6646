//! Names a part of an input, as in `.needle`, `[0]` or `[*]`.

use std::fmt;
use std::str::FromStr;

use super::node::{Kind, Node};

/// The way from the input to some of its parts. The empty path is the whole input.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Path(pub Vec<Turn>);

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Turn {
    Field(String),
    Item(usize),
    Each,
}

impl Path {
    pub(super) fn then(&self, turn: Turn) -> Self {
        Self(self.0.iter().cloned().chain([turn]).collect())
    }

    /// The parts of `root` that it leads to.
    pub(super) fn parts<'a>(&self, root: &'a mut Node) -> Vec<&'a mut Node> {
        let step = |nodes: Vec<&'a mut Node>, turn: &Turn| {
            nodes.into_iter().flat_map(|node| turn.of(node)).collect()
        };
        self.0.iter().fold(vec![root], step)
    }
}

impl Turn {
    fn of<'a>(&self, node: &'a mut Node) -> &'a mut [Node] {
        let place = match (self, &*node) {
            (Self::Each, _) => return node.children_mut(),
            (Self::Item(place), _) => Some(*place),
            (Self::Field(name), Node::Sequence(Kind::Record(names), _)) => {
                names.iter().position(|it| it == name)
            }
            (Self::Field(_), _) => None,
        };
        place.and_then(|at| node.children_mut().get_mut(at..=at)).unwrap_or_default()
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|turn| match turn {
            Turn::Field(name) => write!(f, ".{name}"),
            Turn::Item(place) => write!(f, "[{place}]"),
            Turn::Each => f.write_str("[*]"),
        })
    }
}

impl FromStr for Path {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let turn = |piece: &str| match piece.strip_suffix(']') {
            Some("*") => Some(Turn::Each),
            Some(place) => place.parse().ok().filter(|&it| it < usize::MAX).map(Turn::Item),
            None => Some(Turn::Field(piece.into())),
        };
        let turns = text.split(['.', '[']).filter(|piece| !piece.is_empty()).map(turn);
        let turns = turns.collect::<Option<_>>();
        turns.map(Self).ok_or_else(|| format!("`{text}` is no part; write .field, [0] or [*]"))
    }
}
