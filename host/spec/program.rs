//! A spec's expressions as one graph, in which equal expressions are one node.
//!
//! `let` and `DEF` are written out. A range variable is numbered by how many others are in scope
//! where it is bound. Each node knows what it reads, which decides where its value is cached.

use std::collections::HashMap;
use std::ops::{BitOr, Index};

use super::functions::Builtin;
use super::syntax::Arithmetic;
use super::{CostsRead, Location, Relation};
use crate::value::{Type, Value};

/// A node's position in its [`Program`]. A node's arguments come before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Id(pub usize);

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Op {
    Constant(Value),
    Input,
    Output,
    Reference,
    Fuel,
    Memory,
    Config,
    Parameter(String),
    /// It reads whatever its range reads.
    Variable {
        number: usize,
        name: String,
        reads: Reads,
    },
    And,
    Or,
    If,
    /// Item, collection.
    In,
    /// Item, collection.
    Count,
    Uniques,
    /// Indexes [`Program::helpers`].
    Helper(usize),
    Strict(Strict),
    /// One argument per clause: a named variable's collection, or a filter. It has no value of its
    /// own; `first` is the number of the first variable that it binds.
    Ranges {
        first: usize,
        variables: Vec<Option<String>>,
    },
    /// Ranges, body.
    Loop(Fold),
}

/// An operation that is a pure function of all its arguments.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Strict {
    Not,
    List,
    Size,
    Index,
    Field(String),
    Arithmetic(Arithmetic),
    Compare(Relation),
    SignedRank,
    /// Item, sorted list.
    Rank,
    /// Value, low, high: the value, which must lie between the two.
    Within,
    /// The level of a quantile, which must lie between 0 and 1.
    Level,
    Call(&'static Builtin),
}

/// What a loop makes of its body's values.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Fold {
    All,
    List,
    /// 0 when there are no items.
    Mean,
}

/// What an expression depends on, besides range variables.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Reads {
    pub input: bool,
    pub parameters: bool,
    /// The output of the subject or of the reference, and so it differs between runs.
    pub output: bool,
    pub subject: bool,
    pub reference: bool,
    pub costs: CostsRead,
    pub helpers: bool,
}

/// The scopes that cache values, outermost first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Input,
    Config,
    Run,
}

impl BitOr for Reads {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            input: self.input | other.input,
            parameters: self.parameters | other.parameters,
            output: self.output | other.output,
            subject: self.subject | other.subject,
            reference: self.reference | other.reference,
            costs: self.costs | other.costs,
            helpers: self.helpers | other.helpers,
        }
    }
}

#[derive(Debug)]
pub(super) struct Node {
    pub op: Op,
    pub arguments: Vec<Id>,
    /// The first place where it is written.
    pub at: Location,
    pub reads: Reads,
    pub level: Level,
    /// One bit for each range variable that it reads and does not bind.
    pub variables: u64,
    /// Its place in the cache of its level, if it reads no range variable.
    pub slot: usize,
    /// Whether one item of a loop may spend more than constant time in it.
    pub costly: bool,
    pub depth: usize,
}

impl Op {
    /// Whether this one operation is worth more than a look-up of its result.
    pub fn is_costly(&self) -> bool {
        match self {
            Self::Helper(_) | Self::Loop(_) | Self::Uniques | Self::Strict(Strict::SignedRank) => {
                true
            }
            Self::Strict(Strict::Call(builtin)) => builtin.is_costly(),
            _ => false,
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Program {
    nodes: Vec<Node>,
    ids: HashMap<(Op, Vec<Id>), Id>,
    /// How many slots each level's cache has.
    pub slots: [usize; 3],
    /// The helpers that the spec calls, with their result types.
    pub helpers: Vec<(String, Type)>,
}

impl Index<Id> for Program {
    type Output = Node;

    #[inline]
    fn index(&self, id: Id) -> &Node {
        &self.nodes[id.0]
    }
}

impl Program {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The node for `op` on `arguments`, which is new only if there is none like it.
    pub fn add(&mut self, op: Op, arguments: Vec<Id>, at: &Location) -> Id {
        let key = (op, arguments);
        if let Some(&id) = self.ids.get(&key) {
            return id;
        }
        let node = self.describe(key.0.clone(), key.1.clone(), at);
        self.slots[node.level as usize] += usize::from(node.variables == 0);
        let id = Id(self.nodes.len());
        self.nodes.push(node);
        self.ids.insert(key, id);
        id
    }

    fn describe(&self, op: Op, arguments: Vec<Id>, at: &Location) -> Node {
        let none = Reads::default();
        let (mut reads, mut variables) = match op {
            Op::Input => (Reads { input: true, ..none }, 0),
            Op::Output => (Reads { output: true, subject: true, ..none }, 0),
            Op::Reference => (Reads { output: true, reference: true, ..none }, 0),
            Op::Fuel | Op::Memory => {
                let costs = CostsRead { fuel: op == Op::Fuel, memory: op == Op::Memory };
                (Reads { output: true, subject: true, costs, ..none }, 0)
            }
            Op::Config | Op::Parameter(_) => (Reads { parameters: true, ..none }, 0),
            Op::Helper(_) => (Reads { helpers: true, ..none }, 0),
            Op::Variable { number, reads, .. } => (reads, 1 << number),
            _ => (none, 0),
        };
        let (mut costly, mut depth) = (op.is_costly(), 1);
        for node in arguments.iter().map(|&id| &self[id]) {
            reads = reads | node.reads;
            variables |= node.variables;
            costly |= node.costly;
            depth = depth.max(node.depth + 1);
        }
        match op {
            Op::Ranges { first, .. } => variables &= (1 << first) - 1,
            Op::Loop(_) => variables &= (1 << self.ranges(arguments[0]).0) - 1,
            _ => {}
        }
        let level = match reads {
            Reads { output: true, .. } => Level::Run,
            Reads { parameters: true, .. } => Level::Config,
            _ => Level::Input,
        };
        let (slot, costly) = (self.slots[level as usize], costly && variables != 0);
        Node { op, arguments, at: at.clone(), reads, level, variables, slot, costly, depth }
    }

    /// The fields of an [`Op::Ranges`].
    pub fn ranges(&self, id: Id) -> (usize, &[Option<String>]) {
        match &self[id].op {
            Op::Ranges { first, variables } => (*first, variables),
            other => unreachable!("the checker gives every loop ranges, not {other:?}"),
        }
    }

    /// The operations that `roots` depend on, in order of first appearance.
    pub fn reachable(&self, roots: impl IntoIterator<Item = Id>) -> impl Iterator<Item = &Op> {
        let mut seen = std::collections::BTreeSet::new();
        let mut pending: Vec<Id> = roots.into_iter().collect();
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                pending.extend(&self[id].arguments);
            }
        }
        seen.into_iter().map(|id| &self[id].op)
    }
}
