mod graphs;
mod letters;

use std::collections::{BTreeMap, BTreeSet};

use axprof::{FromValue, Numbers, Rng, Value};

use crate::geometry::{Distribution, image, matrix, matrix_pair, vectors};
use crate::numbers::Number::{Real, Whole};
use crate::numbers::{distinct_integers, linear, uniform, zipf};
use crate::sets::sets;
use crate::text::words;

fn rng() -> Rng {
    Rng::new(1)
}

fn list<T: FromValue>(numbers: Result<Numbers, String>) -> Vec<T> {
    Vec::from_value(Value::Numbers(numbers.unwrap())).unwrap()
}

fn tally<T: Ord>(items: impl IntoIterator<Item = T>) -> BTreeMap<T, usize> {
    let mut counts = BTreeMap::new();
    items.into_iter().for_each(|item| *counts.entry(item).or_default() += 1);
    counts
}

/// Pearson's chi-square must be within four standard deviations of its mean.
fn assert_follows(cells: impl IntoIterator<Item = usize>, weights: &[f64]) {
    let counts = tally(cells);
    let scale = counts.values().sum::<usize>() as f64 / weights.iter().sum::<f64>();
    assert!(counts.keys().all(|&cell| cell < weights.len()));
    let term = |(cell, weight): (usize, &f64)| {
        (counts.get(&cell).map_or(0.0, |&count| count as f64) - scale * weight).powi(2)
            / (scale * weight)
    };
    let (chi_square, freedom) =
        (weights.iter().enumerate().map(term).sum::<f64>(), weights.len() as f64 - 1.0);
    assert!(chi_square < freedom + 4.0 * (2.0 * freedom).sqrt(), "{chi_square} on {freedom}");
}

#[test]
fn linear_is_exact_for_whole_numbers() {
    let made = |start, step, order, repeats| linear(4, start, step, order, repeats, &mut rng());
    let big = 1 << 60;
    assert_eq!(list::<i64>(made(Whole(big), Whole(-1), 1.0, 1)), [big, big - 1, big - 2, big - 3]);
    assert_eq!(list::<f64>(made(Whole(1), Real(0.5), -1.0, 2)), [1.5, 1.5, 1.0, 1.0]);
    assert!(made(Whole(i64::MAX - 2), Whole(1), 1.0, 1).is_err());
}

#[test]
fn order_is_the_share_of_items_left_in_place() {
    for order in [0.0, 0.3, 0.8] {
        let items = list::<usize>(linear(10_000, Whole(0), Whole(1), order, 1, &mut rng()));
        let in_place = items.iter().enumerate().filter(|&(at, &item)| at == item).count();
        assert!((in_place as f64 / 10_000.0 - order).abs() < 0.02);
        assert_eq!(tally(items).len(), 10_000);
    }
}

#[test]
fn uniform_numbers_cover_their_range_evenly() {
    let made = |whole| uniform(50_000, Whole(-5), Whole(15), whole, 0.0, 2, &mut rng());
    let reals = list::<f64>(made(false));
    assert_follows(reals.iter().map(|real| (real + 10.0) as usize), &[1.0; 40]);
    assert_follows(list::<i64>(made(true)).iter().map(|item| (item / 2 + 5) as usize), &[1.0; 21]);
}

#[test]
fn distinct_integers_can_fill_their_range_and_no_more() {
    for max in [-3, 100, 4_093, 9_000] {
        let made = |count| distinct_integers(count, -3, max, 1.0, 1, 1, &mut rng());
        assert_eq!(made((max + 4) as usize), Ok((-3..=max).collect()));
        assert!(made((max + 5) as usize).unwrap_err().contains("holds only"));
    }
    let widest = distinct_integers(1_000, i64::MIN, i64::MAX, 0.0, 1, 1, &mut rng()).unwrap();
    assert_eq!(tally(widest).len(), 1_000);
}

#[test]
fn neighbouring_distinct_integers_look_independent() {
    for size in [1_024, 8_192, 1_000_000, 1 << 40] {
        let pairs: Vec<_> = (0..20_000)
            .map(|seed| distinct_integers(2, 0, size - 1, 0.0, 1, 1, &mut Rng::new(seed)).unwrap())
            .collect();
        let high = |item: i64| (item * 8 / size) as usize;
        assert_follows(pairs.iter().map(|pair| high(pair[0]) * 8 + high(pair[1])), &[1.0; 64]);
        assert_follows(
            pairs.iter().map(|pair| (pair[0] % 8 * 8 + pair[1] % 8) as usize),
            &[1.0; 64],
        );
    }
}

#[test]
fn zipf_ranks_follow_the_law() {
    for (skew, keys) in [(0.0, 500), (0.8, 3_000), (1.5, 300)] {
        let ranks = zipf(400_000, skew, keys, 0.0, 1, &mut rng()).unwrap();
        let weights: Vec<_> = (1..=keys).map(|rank| (rank as f64).powf(-skew)).collect();
        assert_follows(ranks.iter().map(|&rank| rank as usize - 1), &weights);
    }
}

#[test]
fn zipf_ranks_are_exact_within_wide_buckets() {
    // The first ranks have a bucket each. With no rejection in the others, they would lose 1%.
    let ranks = zipf(4_000_000, 1.0, 1_000_000_000, 0.0, 1, &mut rng()).unwrap();
    let harmonic = |n: f64| n.ln() + 0.577_215_664_9 + 0.5 / n;
    let share = ranks.iter().filter(|&&rank| rank <= 60).count() as f64 / 4e6;
    assert!((share / (harmonic(60.0) / harmonic(1e9)) - 1.0).abs() < 0.004, "{share}");
}

#[test]
fn words_have_the_asked_shape_frequency_and_order() {
    let texts = words(50_000, 1.0, 26, false, 1, "é/", 1.0, &mut rng()).unwrap();
    assert!(texts.iter().is_sorted() && texts.iter().all(|word| word.len() == 4));
    let counts = tally(texts.iter());
    // The 26th harmonic number is 3.854.
    assert!(counts.len() == 26 && counts.values().max().unwrap().abs_diff(12_972) < 400);

    let long = words(2_000, 1.0, 1, true, 20, "", -1.0, &mut rng()).unwrap();
    assert!(long.iter().is_sorted_by(|before, after| before > after));
    assert!(
        long.iter().all(|word| word.len() == 20 && word.bytes().all(|b| b.is_ascii_lowercase()))
    );
    assert!(words(27, 1.0, 1, true, 1, "", 0.0, &mut rng()).is_err());
}

#[test]
fn every_two_sets_have_the_asked_similarity() {
    for similarity in [0.0, 0.2, 0.5, 1.0] {
        let rows = sets(3, 60, similarity, 200, 0.0, 1, &mut rng()).unwrap();
        let [a, b, c] = [0, 1, 2].map(|at| BTreeSet::from_iter(&rows[at]));
        for (left, right) in [(&a, &b), (&a, &c), (&b, &c)] {
            assert_eq!((left & right).len() as f64 / (left | right).len() as f64, similarity);
        }
    }
    assert!(sets(3, 60, 0.0, 179, 0.0, 1, &mut rng()).is_err());
}

#[test]
fn vectors_are_scaled_repeated_and_sorted() {
    let rows = vectors(600, 3, 10.0, Distribution::Signed, 1.0, 2, &mut rng()).unwrap();
    assert!(rows.iter().map(|row| row[0]).is_sorted() && rows[0] == rows[1] && rows[1] != rows[2]);
    assert_eq!(rows.cells().len(), 1_800);
    assert!((-10.0..-9.5).contains(&rows[0][0]) && (9.5..10.0).contains(&rows[599][0]));
}

#[test]
fn matrix_cells_have_the_asked_sparsity_and_law() {
    use Distribution::*;
    let medians = [0.5, 0.0, 0.0, 2_f64.ln(), 2_f64.sqrt()];
    for (law, median) in [Uniform, Signed, Normal, Exponential, Pareto].into_iter().zip(medians) {
        let made = matrix(100, 200, 0.2, law, 3.0, 0.0, 0.0, &mut rng()).unwrap();
        let side = |&cell: &f64| if cell == 0.0 { 0 } else { 1 + usize::from(cell > 3.0 * median) };
        assert_follows(made.cells().iter().map(side), &[0.2, 0.4, 0.4]);
    }
}

#[test]
fn a_pair_of_matrices_is_skewed_along_the_inner_dimension() {
    let made = |skew| matrix_pair(2, 4, 3, 0.0, Distribution::Uniform, 1.0, skew, 0.0, &mut rng());
    let ([left, right], [flat_left, flat_right]) = (made(1.0).unwrap(), made(0.0).unwrap());
    assert_eq!([left.rows(), left.columns(), right.rows(), right.columns()], [2, 4, 4, 3]);
    assert_eq!([left[(1, 3)], right[(3, 2)]], [flat_left[(1, 3)] / 4.0, flat_right[(3, 2)] / 4.0]);
}

#[test]
fn an_image_is_smooth_until_noise_is_added() {
    let steepest = |noise| {
        let made = image(33, 40, 8, noise, &mut rng()).unwrap();
        assert!(
            made.cells().iter().all(|level| (0.0..=255.0).contains(level) && level.fract() == 0.0)
        );
        let steps = (0..33).flat_map(|row| made.row(row).windows(2));
        steps.map(|pair| (pair[0] - pair[1]).abs()).fold(0.0, f64::max)
    };
    assert!((8.0..=33.0).contains(&steepest(0.0)) && steepest(1.0) > 200.0);
}

#[test]
fn impossible_arguments_are_refused() {
    assert!(uniform(1, Whole(2), Whole(1), false, 0.0, 1, &mut rng()).is_err());
    assert!(uniform(1, Real(0.5), Whole(1), true, 0.0, 1, &mut rng()).is_err());
    assert!(distinct_integers(1, 2, 1, 0.0, 1, 1, &mut rng()).is_err());
    assert!(distinct_integers(1, 2, 9, 0.0, i64::MAX, 1, &mut rng()).is_err());
    assert!(zipf(1, f64::NAN, 10, 0.0, 1, &mut rng()).is_err());
    assert!(zipf(1, 1.0, 10, 2.0, 1, &mut rng()).is_err());
    assert!(zipf(usize::MAX, 1.0, 10, 0.0, 1, &mut rng()).is_err());
    assert!(image(100_000, 100_000, 8, 0.0, &mut rng()).is_err());
}

#[test]
fn repeats_keep_the_number_of_distinct_integers() {
    assert_eq!(distinct_integers(2, 5, 6, 1.0, 1, 3, &mut rng()), Ok(vec![5, 5, 5, 6, 6, 6]));
}
