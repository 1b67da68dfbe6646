//! The tests of fit against exact enumeration, and on simulated draws.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use super::*;
use crate::stats::law::{FAMILIES, Law};

fn law(name: &str, parameters: &[f64]) -> Law<'static> {
    FAMILIES.iter().find(|it| it.name == name).unwrap().law(parameters).unwrap()
}

fn cell(edges: &Edges, x: f64) -> usize {
    edges.tops.partition_point(|&top| top < x).min(edges.tops.len() - 1)
}

/// The draws that it takes to reject at the level 0.01, if `most` are enough.
fn draws_to_reject(
    edges: &Edges,
    most: usize,
    seed: u64,
    draw: impl Fn(&mut ChaCha8Rng) -> f64,
) -> Option<usize> {
    let (mut rng, mut counts) = (ChaCha8Rng::seed_from_u64(seed), vec![0; edges.cells.count()]);
    let (mut precision, mut look) = (Precision::Single, 64);
    (1..=most).find(|&drawn| {
        let x = draw(&mut rng);
        counts[cell(edges, x)] += 1;
        precision = precision.max(Precision::of(x));
        (drawn == look || drawn == most) && {
            look += look / 4;
            against_fit(&edges.cells, &counts, precision) > 100f64.ln()
        }
    })
}

fn normal(rng: &mut ChaCha8Rng) -> f64 {
    rng.sample(StandardNormal)
}

#[test]
fn small_faults_of_a_normal_sampler_are_found_and_a_correct_one_is_left() {
    let edges = Edges::new(&law("Normal", &[0.0, 1.0]), 1024).unwrap();
    let twelve = |rng: &mut ChaCha8Rng| (0..12).map(|_| rng.random::<f64>()).sum::<f64>() - 6.0;
    for seed in 0..5 {
        assert!(
            draws_to_reject(&edges, 40_000, seed, |rng| normal(rng).clamp(-3.0, 3.0)).is_some()
        );
        assert!(draws_to_reject(&edges, 80_000, seed, |rng| 1.03 * normal(rng)).is_some());
        assert!(draws_to_reject(&edges, 300_000, seed, twelve).is_some());
        assert_eq!(draws_to_reject(&edges, 300_000, seed, normal), None);
    }
}

#[test]
fn rounding_to_32_bits_is_no_fault_even_where_it_is_coarse() {
    // Floats of 32 bits are 1/16 of a deviation apart here.
    let edges = Edges::new(&law("Normal", &[1e6, 1.0]), 1024).unwrap();
    let single = |x: f64| f64::from(x as f32);
    assert_eq!(draws_to_reject(&edges, 200_000, 1, |rng| single(1e6 + normal(rng))), None);
    assert!(draws_to_reject(&edges, 200_000, 1, |rng| single(1e6 + 2.0 * normal(rng))).is_some());
    assert!(draws_to_reject(&edges, 200_000, 1, |rng| 1e6 + 1.05 * normal(rng)).is_some());
}

#[test]
fn the_exact_law_of_23_random_bits_is_no_fault_after_any_number_of_draws() {
    let edges = Edges::new(&law("Exponential", &[1.0]), 4096).unwrap();
    let mut counts = vec![0; edges.cells.count()];
    for step in 0..1u32 << 23 {
        counts[cell(&edges, -(-f64::from(step) / f64::from(1u32 << 23)).ln_1p())] += 100_000;
    }
    assert!(against_fit(&edges.cells, &counts, Precision::Double) < 0.0);
}

#[test]
fn a_jump_in_a_formula_is_held_to_its_size() {
    let law = Law::of_formula(|t| if t < 0.1 { 0.0 } else { 0.4 + t }).unwrap();
    let edges = Edges::new(&law, 256).unwrap();
    let mixed = |jump: f64| {
        move |rng: &mut ChaCha8Rng| {
            if rng.random_bool(jump) { 0.1 } else { rng.random_range(0.1..0.6) }
        }
    };
    assert_eq!(draws_to_reject(&edges, 50_000, 1, mixed(0.5)), None);
    assert!(draws_to_reject(&edges, 50_000, 1, mixed(0.47)).is_some());
}

#[test]
fn cells_are_fine_and_cover_extreme_laws() {
    let laws: [(&str, &[f64]); 9] = [
        ("Poisson", &[1e15]),
        ("Poisson", &[0.0]),
        ("Binomial", &[7.0, 1.0]),
        ("Geometric", &[1e-30]),
        ("Gamma", &[1e-3, 1.0]),
        ("Beta", &[1e-3, 1e-3]),
        ("Cauchy", &[0.0, 1e300]),
        ("Uniform", &[-1e308, 1e308]),
        ("Zipf", &[1e15, 1.1]),
    ];
    for (name, parameters) in laws {
        let Edges { tops, is_wide, cells } = Edges::new(&law(name, parameters), 256).unwrap();
        assert!(tops.is_sorted_by(|left, right| left < right) && tops.len() < 600, "{name}");
        assert_eq!(cells.mass(0..cells.count()), 1.0);
        assert!((0..cells.count()).all(|at| !is_wide[at] || cells.mass(at..at + 1) < 0.006));
    }
}

/// Each way to put `draws` in three cells, with its probability under `chances`.
fn trinomial(draws: u64, chances: [f64; 3]) -> Vec<([u64; 3], f64)> {
    let ways = (0..=draws).flat_map(|a| (0..=draws - a).map(move |b| [a, b, draws - a - b]));
    let chance = |counts: [u64; 3]| {
        let powers = counts.iter().zip(chances).map(|(&count, p)| p.powi(count as i32));
        statrs::function::factorial::multinomial(draws, &counts) * powers.product::<f64>()
    };
    ways.map(|counts| (counts, chance(counts))).collect()
}

#[test]
fn the_exact_mean_of_each_e_value_is_at_most_1() {
    let chances = [0.7, 0.25, 0.05];
    let (cells, rough) = (Cells::weighted(chances), Cells::even(3));
    let fit = trinomial(40, chances).into_iter();
    let fit: f64 = fit.map(|(it, p)| p * against_fit(&cells, &it, Precision::Double).exp()).sum();
    let samples = trinomial(12, chances);
    let pairs = samples.iter().flat_map(|one| samples.iter().map(move |other| (one, other)));
    let sameness: f64 =
        pairs.map(|((a, p), (b, q))| p * q * against_sameness(&rough, [a, b]).exp()).sum();
    let sequences = (0..1u32 << 14).map(|bits| {
        let mut neighbours = Neighbours::new(&Cells::even(2));
        neighbours.add(&(0..14).map(|at| bits >> at & 1).collect::<Vec<_>>());
        let ones = bits.count_ones() as i32;
        0.4f64.powi(ones) * 0.6f64.powi(14 - ones) * neighbours.evidence().exp()
    });
    for mean in [fit, sameness, sequences.sum()] {
        assert!(mean > 1e-4 && mean <= 1.0, "{mean}");
    }
}

#[test]
fn dependence_is_found_and_a_wrong_law_is_not_taken_for_it() {
    let edges = Edges::new(&law("Normal", &[0.0, 1.0]), 256).unwrap();
    let evidence = |correlation: f64, scale: f64| {
        let (mut rng, mut last) = (ChaCha8Rng::seed_from_u64(1), 0.0);
        let mut draw = |_| {
            last = correlation * last + (1.0 - correlation.powi(2)).sqrt() * normal(&mut rng);
            cell(&edges, scale * last) as u32
        };
        let mut neighbours = Neighbours::new(&edges.cells);
        neighbours.add(&(0..100_000).map(&mut draw).collect::<Vec<_>>());
        neighbours.evidence()
    };
    assert!(evidence(0.05, 1.0) > 10.0);
    assert!(evidence(0.0, 1.0) < 0.0 && evidence(0.0, 2.0) < 0.0);
}

#[test]
fn a_margin_is_ever_exceeded_less_often_than_beta() {
    for chance in [0.5, 0.02] {
        // The exact probability of each count of hits, over the paths that have stayed inside.
        let mut inside = vec![1.0];
        for trials in (1..=1500).map(f64::from) {
            inside.push(0.0);
            for hits in (0..inside.len()).rev() {
                let from_fewer = hits.checked_sub(1).map_or(0.0, |fewer| inside[fewer] * chance);
                let share = hits as f64 / trials;
                let holds = (share - chance).abs() <= margin(share, trials, 0.05);
                inside[hits] = f64::from(holds) * (inside[hits] * (1.0 - chance) + from_fewer);
            }
        }
        let escaped = 1.0 - inside.iter().sum::<f64>();
        assert!(escaped > 1e-9 && escaped < 0.05, "{escaped}");
    }
}
