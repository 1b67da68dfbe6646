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
            let alarm =
                exact_chance(bound, 1500, |h, n| seen(h, n).against(side, DEFAULT) >= 100f64.ln());
            assert!(alarm <= 0.01, "false alarms at {bound} {side:?}: {alarm}");
            let off = bound + side.sign() * DEFAULT.gap(bound, side).unwrap();
            let miss =
                exact_chance(off, 1500, |h, n| seen(h, n).support(side, DEFAULT) >= 20f64.ln());
            assert!(miss <= 0.05, "misses at {bound} {side:?}: {miss}");
        }
    }
}

#[test]
fn a_bet_is_fair_when_the_mean_is_at_the_bound() {
    let bound = 0.25;
    let mut expected_wealth = 0.0;
    for path in 0..1u32 << 12 {
        let mut test = BoundedMean::new(bound, false, DEFAULT);
        (0..12).for_each(|run| test.add(f64::from(path >> run & 1), bound));
        let chance =
            bound.powi(path.count_ones() as i32) * 0.75f64.powi(12 - path.count_ones() as i32);
        expected_wealth += chance * test.against(Side::Above).exp();
    }
    assert!((expected_wealth - 1.0).abs() < 1e-9, "{expected_wealth}");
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
    let mut test = UnboundedMean::default();
    for runs in 1..200 {
        test.add(0.0, 5.0);
        assert!(test.against(Side::Below) <= -f64::from(runs) * 0.95f64.ln());
    }
    assert!(test.against(Side::Below) > 200f64.ln());
}

#[test]
fn rounding_is_no_difference() {
    assert_eq!(residual(0.1 + 0.2, 0.3), 0.0);
    assert_eq!(residual(0.1 + 0.2 - 0.3, 0.0), 0.0);
    assert_eq!(residual(f64::INFINITY, f64::INFINITY), 0.0);
    assert_eq!(residual(3e-20, 1e-20), 3e-20 - 1e-20);
    assert_eq!(residual(1.0, f64::INFINITY), f64::NEG_INFINITY);
}
