use std::collections::{BTreeSet, HashMap};

use axprof::Rng;

fn karatsuba(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut product = vec![0_u64; 2 * a.len()];
    if a.len() <= 4 {
        for (i, x) in a.iter().enumerate() {
            for (j, y) in b.iter().enumerate() {
                product[i + j] = product[i + j].wrapping_add(x.wrapping_mul(*y));
            }
        }
        return product;
    }
    let half = a.len().div_ceil(2);
    let folded = |all: &[u64]| -> Vec<u64> {
        (0..half).map(|at| all[at].wrapping_add(*all.get(half + at).unwrap_or(&0))).collect()
    };
    let (low, high) = (karatsuba(&a[..half], &b[..half]), karatsuba(&a[half..], &b[half..]));
    let mut middle = karatsuba(&folded(a), &folded(b));
    for (outer, shift) in [(low, 0), (high, 2 * half)] {
        for (at, value) in outer.into_iter().enumerate() {
            middle[at] = middle[at].wrapping_sub(value);
            product[shift + at] = value;
        }
    }
    product[half..].iter_mut().zip(middle).for_each(|(sum, it)| *sum = sum.wrapping_add(it));
    product
}

fn quicksort(items: &mut [u64], rng: &mut Rng) {
    if items.len() < 2 {
        return;
    }
    let (last, mut smaller) = (items.len() - 1, 0);
    items.swap(rng.index(last + 1), last);
    for at in 0..last {
        if items[at] < items[last] {
            items.swap(at, smaller);
            smaller += 1;
        }
    }
    items.swap(smaller, last);
    quicksort(&mut items[..smaller], rng);
    quicksort(&mut items[smaller + 1..], rng);
}

/// Rust's collections and some textbook algorithms.
#[axprof::plugin]
pub fn corpus(input: &[f64], algorithm: &str, rng: &mut Rng) -> f64 {
    let whole = || input.iter().map(|&item| item as u64);
    let found = match algorithm {
        "sort" => {
            let mut items: Vec<_> = whole().collect();
            items.sort();
            items[items.len() / 2] as usize
        }
        "quicksort" => {
            let mut items: Vec<_> = whole().collect();
            quicksort(&mut items, rng);
            items[0] as usize
        }
        "hash_map" => {
            let mut counts = HashMap::new();
            whole().for_each(|item| *counts.entry(item).or_insert(0) += 1);
            counts.len()
        }
        "btree" => {
            let mut seen = BTreeSet::new();
            whole().filter(|&item| seen.insert(item)).count()
        }
        "karatsuba" => {
            let digits: Vec<_> = whole().collect();
            karatsuba(&digits, &digits)[digits.len() - 1] as usize
        }
        "random_walk" => {
            let (mut place, mut steps) = (0_isize, 0);
            while place.unsigned_abs() < input.len() {
                (place, steps) = (place + 2 * rng.index(2) as isize - 1, steps + 1);
            }
            steps
        }
        "linear_search" => {
            let wanted = input[rng.index(input.len())];
            input.iter().position(|&item| item == wanted).unwrap_or(0)
        }
        "binary_search" => {
            let wanted = input[rng.index(input.len())];
            input.partition_point(|&item| item < wanted)
        }
        _ => panic!("unknown algorithm"),
    };
    found as f64
}
