use std::collections::BTreeSet;

use axprof::{FromValue, Rng, Tensor, Value};

use crate::generate::*;
use crate::{Base, exact_fill};

fn base(text: &str) -> Base {
    Base::from_value(Value::Text(text.into())).unwrap()
}

/// Definition 2.2, as it is written.
fn fill_by_definition(tensor: &Tensor, size: &[u32]) -> f64 {
    let block = |at: &[u32]| at.iter().zip(size).map(|(i, b)| i / b).collect::<Vec<_>>();
    let blocks = tensor.entries().map(block).collect::<BTreeSet<_>>().len();
    f64::from(size.iter().product::<u32>()) * blocks as f64 / tensor.entries().len() as f64
}

/// Also checks the rules of a tensor.
fn nonzeros(tensor: Result<Tensor, String>) -> usize {
    let tensor = tensor.unwrap();
    assert!(tensor.entries().is_sorted_by(|left, right| left < right));
    assert!(tensor.entries().all(|at| at.iter().zip(&tensor.shape).all(|(i, end)| i < end)));
    tensor.entries().len()
}

#[test]
fn exact_fill_follows_the_definition_at_any_order_and_base() {
    for (size, lengths) in [
        (900, &[1][..]),
        (50, &[1, 1]),
        (50, &[4, 3]),
        (13, &[1, 1, 1]),
        (13, &[2, 1, 3]),
        (7, &[1, 1, 1, 1]),
    ] {
        let tensor = random_sparse(size, 200, lengths.len() as u32, &mut Rng::new(1)).unwrap();
        let text: Vec<_> = lengths.iter().map(u32::to_string).collect();
        let fills = exact_fill(&tensor.clone().into(), 3, &base(&text.join("x"))).unwrap();
        assert_eq!(fills.cells().len(), 3_usize.pow(lengths.len() as u32));
        for (&fill, number) in fills.cells().iter().zip(0..) {
            let places = lengths.iter().zip((0..lengths.len() as u32).rev());
            let size: Vec<_> = places.map(|(q, at)| q * (number / 3_u32.pow(at) % 3 + 1)).collect();
            assert_eq!(fill, fill_by_definition(&tensor, &size), "{size:?}");
        }
    }
}

#[test]
fn a_tensor_with_no_nonzeros_has_fill_one() {
    let empty = random_sparse(5, 0, 2, &mut Rng::new(1)).unwrap();
    assert_eq!(exact_fill(&empty.into(), 2, &Base::default()).unwrap().cells(), [1.0; 4]);
}

#[test]
fn impossible_block_sizes_are_refused() {
    let matrix = pathological_oski(10, 6).unwrap().into();
    for max in [0, 2049, usize::MAX] {
        assert!(exact_fill(&matrix, max, &Base::default()).unwrap_err().contains("`B`"));
    }
    assert!(exact_fill(&matrix, 2, &base("2x2x2")).unwrap_err().contains("order 2"));
    for text in ["0", "2x", "-1", "two"] {
        assert!(Base::from_value(Value::Text(text.into())).is_err(), "{text}");
    }
}

#[test]
fn generators_make_as_many_nonzeros_as_their_structure_has() {
    let rng = &mut Rng::new(1);
    assert_eq!(nonzeros(pathological_oski(1_000_000, 6)), 6_999_994);
    assert_eq!(nonzeros(pathological_phil(130, 50, 12, rng)), 50 * 145);
    assert_eq!(nonzeros(banded(10, 2, 0.0, rng)), 10 + 2 * 9 + 2 * 8);
    assert_eq!(nonzeros(banded(10, u32::MAX, 1.0, rng)), 10);
    assert_eq!(nonzeros(random_sparse(4, 64, 3, rng)), 64);
    // In a cube of 27 nodes, 8 corners have 8 neighbours, 12 edges 12, 6 faces 18 and the centre 27.
    assert_eq!(nonzeros(finite_elements(3, 2, 3)), 4 * (64 + 144 + 108 + 27));
    use Kind::*;
    for kind in [FiniteElements, Banded, RandomSparse, PathologicalOski, PathologicalPhil] {
        assert!(nonzeros(test_matrix(kind, 50_000, rng)).abs_diff(50_000) < 3000, "{kind:?}");
        assert!(nonzeros(test_matrix(kind, 0, rng)) < 10, "{kind:?}");
    }
}

#[test]
fn generated_blocks_are_aligned() {
    assert_eq!(fill_by_definition(&finite_elements(5, 3, 2).unwrap(), &[3, 3]), 1.0);
    let worst = pathological_phil(1200, 40, 12, &mut Rng::new(1)).unwrap();
    assert_eq!(fill_by_definition(&worst, &[12, 12]), 288.0 / 145.0);
}

#[test]
fn generators_refuse_what_does_not_fit() {
    let rng = &mut Rng::new(1);
    assert!(pathological_oski(u32::MAX, 6).is_err());
    assert!(pathological_phil(24, 3, 12, rng).is_err());
    assert!(finite_elements(u32::MAX, 1, 3).is_err());
    assert!(random_sparse(3, 10, 2, rng).is_err());
    assert!(random_sparse(1000, 10, 7, rng).is_err());
}
