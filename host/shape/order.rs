//! Sorting and ranking nodes, which is most of what a pattern does.
//!
//! Comparing two nodes is several times slower than comparing two integers, so numbers and letters are
//! sorted by integer keys. Any other nodes are compared as they are.

use super::node::Node;
use crate::value::Number;

const SIGN: u64 = 1 << 63;

/// The distinct ones among some nodes, and the place among those of each node.
pub(super) struct Ranks<'a> {
    /// In ascending order.
    pub distinct: Vec<&'a Node>,
    pub of_each: Vec<usize>,
}

pub(super) fn ranks<'a>(nodes: impl IntoIterator<Item = &'a Node>) -> Ranks<'a> {
    let nodes: Vec<_> = nodes.into_iter().collect();
    match integer_keys(&nodes) {
        Some(keys) => ranks_by(&nodes, keys),
        None => ranks_by(&nodes, nodes.clone()),
    }
}

fn ranks_by<'a>(nodes: &[&'a Node], keys: Vec<impl Ord + Copy>) -> Ranks<'a> {
    let placed = sorted_with_places(keys);
    let mut ranks = Ranks { distinct: Vec::new(), of_each: vec![0; nodes.len()] };
    for equals in placed.chunk_by(|left, right| left.0 == right.0) {
        equals.iter().for_each(|&(_, place)| ranks.of_each[place] = ranks.distinct.len());
        ranks.distinct.push(nodes[equals[0].1]);
    }
    ranks
}

/// The distinct ones among `nodes`, in ascending order.
pub(super) fn distinct<'a>(nodes: impl IntoIterator<Item = &'a Node>) -> Vec<&'a Node> {
    ranks(nodes).distinct
}

/// How many of `nodes` differ.
pub(super) fn variety<'a>(nodes: impl IntoIterator<Item = &'a Node>) -> usize {
    let nodes: Vec<_> = nodes.into_iter().collect();
    let Some(mut keys) = integer_keys(&nodes) else { return distinct(nodes).len() };
    keys.sort_unstable();
    keys.dedup();
    keys.len()
}

/// The places of `nodes`, from that of the least to that of the greatest.
pub(super) fn ascending(nodes: &[Node]) -> Vec<usize> {
    fn by(keys: Vec<impl Ord + Copy>) -> Vec<usize> {
        sorted_with_places(keys).into_iter().map(|(_, place)| place).collect()
    }
    let nodes: Vec<_> = nodes.iter().collect();
    integer_keys(&nodes).map_or_else(|| by(nodes), by)
}

fn sorted_with_places<K: Ord + Copy>(keys: Vec<K>) -> Vec<(K, usize)> {
    let mut placed: Vec<_> = keys.into_iter().zip(0..).collect();
    placed.sort_unstable_by_key(|&(key, _)| key);
    placed
}

/// Integers that are ordered as `nodes` are, if those are all letters, or all numbers that are stored alike.
fn integer_keys(nodes: &[&Node]) -> Option<Vec<u64>> {
    let first = *nodes.first()?;
    let key = |node: &&Node| match (*node, first) {
        (Node::Letter(letter), Node::Letter(_)) => Some(u64::from(*letter)),
        (Node::Number(number), Node::Number(like)) => match (*number, like) {
            (Number::Int(whole), Number::Int(_)) => Some(whole.cast_unsigned() ^ SIGN),
            (Number::Natural(whole), Number::Natural(_)) => Some(whole),
            (Number::Real(real), Number::Real(_)) if !real.is_nan() => {
                // Adding zero turns -0 into 0, which it equals.
                let bits = (real + 0.0).to_bits();
                Some(if bits < SIGN { bits | SIGN } else { !bits })
            }
            _ => None,
        },
        _ => None,
    };
    nodes.iter().map(key).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn lists() -> impl Strategy<Value = Vec<Node>> {
        let int = || prop_oneof![any::<i64>(), -3..3_i64].prop_map(Number::Int);
        let natural = || prop_oneof![any::<u64>(), 0..3_u64].prop_map(Number::Natural);
        let real = || {
            prop_oneof![prop::num::f64::ANY, Just(0.0), Just(-0.0), Just(2.0)]
                .prop_map(Number::Real)
        };
        let list = |item: BoxedStrategy<Number>| {
            prop::collection::vec(item.prop_map(Node::Number), 0..20).boxed()
        };
        prop_oneof![
            list(int().boxed()),
            list(natural().boxed()),
            list(real().boxed()),
            list(prop_oneof![int(), natural(), real()].boxed()),
            prop::collection::vec(prop::char::range('a', 'é').prop_map(Node::Letter), 0..20),
        ]
    }

    proptest! {
        #[test]
        fn keys_give_the_order_that_comparing_the_nodes_does(nodes in lists()) {
            let mut sorted: Vec<_> = nodes.iter().collect();
            sorted.sort();
            let by_keys: Vec<_> = ascending(&nodes).into_iter().map(|at| &nodes[at]).collect();
            prop_assert_eq!(&by_keys, &sorted);
            sorted.dedup();
            let Ranks { distinct, of_each } = ranks(&nodes);
            prop_assert_eq!(&distinct, &sorted);
            prop_assert_eq!(variety(&nodes), sorted.len());
            prop_assert!(nodes.iter().zip(of_each).all(|(node, rank)| node == sorted[rank]));
        }
    }
}
