use super::*;

const DEFAULT: Sensitivity = Sensitivity::Single(0.2);

/// The chance that `stops` is ever true at a look, over every path of up to `runs` trials at `p`.
fn exact_chance(p: f64, runs: u64, stops: impl Fn(u64, u64) -> bool) -> f64 {
    let (mut alive, mut stopped) = (vec![1.0], 0.0);
    for trials in 1..=runs {
        alive.push(0.0);
        for hits in (0..alive.len()).rev() {
            alive[hits] =
                alive[hits] * (1.0 - p) + hits.checked_sub(1).map_or(0.0, |h| alive[h] * p);
            if next_look(trials - 1) == trials && stops(hits as u64, trials) {
                stopped += std::mem::take(&mut alive[hits]);
            }
        }
    }
    stopped
}

#[test]
fn gaps_are_those_promised() {
    assert_eq!(DEFAULT.gap(0.5, Side::Above), Some(0.1));
    assert_eq!(DEFAULT.gap(0.01, Side::Above), Some(0.01));
    assert_eq!(DEFAULT.gap(0.0, Side::Above), Some(0.005));
    assert_eq!(DEFAULT.gap(1.0, Side::Above), None);
    assert_eq!(DEFAULT.gap(1e-6, Side::Below), None);
}

#[test]
fn error_rates_of_the_ratio_test_hold_over_all_paths() {
    for bound in [0.001, 0.01, 0.1, 0.5, 0.65, 0.99] {
        for side in Side::BOTH {
            let seen = |hits, trials| Bernoulli { hits, trials, bound };
            for fine in [false, true] {
                let refuted = |h, n| seen(h, n).refutes(side, DEFAULT, fine, 100f64.ln());
                let alarm = exact_chance(bound, 1500, refuted);
                assert!(alarm <= 0.01, "false alarms at {bound} {side:?}: {alarm}");
            }
            let off = bound + side.sign() * DEFAULT.gap(bound, side).unwrap();
            let miss =
                exact_chance(off, 1500, |h, n| seen(h, n).support(side, DEFAULT) >= 20f64.ln());
            assert!(miss <= 0.05, "misses at {bound} {side:?}: {miss}");
        }
    }
}

const ANY: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

fn test_of(range: [f64; 2], bound: f64, values: impl IntoIterator<Item = f64>) -> MeanTest {
    let mut test = MeanTest::new(range, bound, false, DEFAULT);
    values.into_iter().for_each(|value| test.add(value, bound));
    test
}

/// The mean of `wealth` over every path of eight values from a law whose mean is 2.5.
fn expected_wealth(bound: f64, wealth: impl Fn(&MeanTest) -> f64) -> f64 {
    let law = [(0.0, 0.5), (2.5, 1.0 / 3.0), (10.0, 1.0 / 6.0)];
    let of_path = |path: usize| {
        let draws = (0..8).map(|run| law[path / 3usize.pow(run) % 3]);
        let test = test_of([0.0, 10.0], bound, draws.clone().map(|(value, _)| value));
        draws.map(|(_, chance)| chance).product::<f64>() * wealth(&test).exp()
    };
    (0..3usize.pow(8)).map(of_path).sum()
}

#[test]
fn no_bet_gains_on_average_when_its_hypothesis_is_true() {
    for side in Side::BOTH {
        let against = expected_wealth(2.5, |test| test.against(side, USUAL_RARITY));
        assert!((0.1..=1.0).contains(&against), "{side:?}: {against}");
        // Against a bound of 4, the mean lies 1.5 towards the lower side.
        let distance = -1.5 * side.sign();
        let short_of =
            |test: &MeanTest| test.residuals().short_of(side, distance, test.room(side) - distance);
        assert!((0.1..=1.0).contains(&expected_wealth(4.0, short_of)), "{side:?}");
    }
}

#[test]
fn a_limit_passes_the_true_probability_no_more_often_than_its_level() {
    for (p, side) in [(0.5, Side::Above), (0.02, Side::Above), (0.02, Side::Below)] {
        let passed = |hits, trials| {
            let residuals = Residuals::of_events(hits, trials, 0.3);
            let limit = Limit { residuals, side, room: 1.0 - side.mirror(0.3) };
            limit.rules_out(side.sign() * (p - 0.3), 20f64.ln())
        };
        let chance = exact_chance(p, 1500, passed);
        assert!(chance > 0.0 && chance <= 0.05, "{p} {side:?}: {chance}");
    }
}

#[test]
fn a_limit_is_about_twice_that_of_a_fixed_sample_at_most() {
    // SciPy's one-sided exact limits at 95%: beta.ppf(0.95, hits + 1, trials - hits).
    for (hits, trials, fixed) in [(0, 100_000, 2.9957e-5), (5000, 10_000, 0.508274)] {
        let share = hits as f64 / trials as f64;
        let residuals = Residuals::of_events(hits, trials, share);
        let distance = Limit { residuals, side: Side::Above, room: 1.0 - share }.least(20f64.ln());
        assert!((1.0..2.1).contains(&(distance / (fixed - share))), "{distance}");
    }
}

#[test]
fn evidence_grows_for_an_effect_of_any_size() {
    for effect in [0.1, 0.01, 0.003] {
        // Wald's ratio would be 20 for these many normal values of variance 1.
        let runs = (40.0 / (effect * effect)) as usize;
        let test = test_of(ANY, 0.0, (0..runs).map(|run| effect + [-1.0, 1.0][run % 2]));
        assert!(test.against(Side::Above, USUAL_RARITY) > 10.0, "{effect}");
    }
}

#[test]
fn the_pooled_bet_is_fair_when_items_exclude_each_other() {
    let bounds = [0.2, 0.3, 0.5];
    let wealth_if = |item: u32| {
        let mut test = Pooled::default();
        test.reweigh([0.9, 0.1, 0.0].into_iter().zip(bounds), &Side::BOTH);
        test.add(&[item]);
        test.against().exp()
    };
    let expected: f64 = (0..3).map(|item| bounds[item as usize] * wealth_if(item)).sum();
    assert!(wealth_if(0) > 1.5 && (expected - 1.0).abs() < 1e-12, "{expected}");
}

#[test]
fn a_run_of_small_values_is_no_stronger_evidence_than_its_chance() {
    for rarity in [USUAL_RARITY, 1000.0] {
        let against =
            |runs: f64| test_of(ANY, 5.0, vec![0.0; runs as usize]).against(Side::Below, rarity);
        for runs in [1.0, rarity, 3.0 * rarity, 10.0 * rarity] {
            assert!(against(runs) <= -runs * (1.0 - 1.0 / rarity).ln());
        }
        assert!(against(10.0 * rarity) > 200f64.ln());
    }
}

#[test]
fn rounding_is_no_difference() {
    assert_eq!(residual(0.1 + 0.2, 0.3), 0.0);
    assert_eq!(residual(0.1 + 0.2 - 0.3, 0.0), 0.0);
    assert_eq!(residual(f64::INFINITY, f64::INFINITY), 0.0);
    assert_eq!(residual(3e-20, 1e-20), 3e-20 - 1e-20);
    assert_eq!(residual(1.0, f64::INFINITY), f64::NEG_INFINITY);
}
