//! Each mechanism on a few events, worked out on paper.
//!
//! A trace is a string, with a letter for each event and a space after each interval. A candidate
//! occurs three times. Tables have four counters, and a test says which one each letter gets.

use axprof::{FromValue, IntoValue};

use super::*;
use crate::filter::update;

const SINGLE: Design = Design { tables: 1, counters: 4, retaining: false, ..Design::BEST };
const DOUBLE: Design = Design { tables: 2, counters: 8, ..SINGLE };
const RETAINING: Design = Design { retaining: true, ..SINGLE };
const SAMPLER: Design =
    Design { architecture: Architecture::Stratified, sampling_period: 3, ..SINGLE };
const APART: [u8; 4] = [0, 1, 2, 3];
const A_WITH_B: [u8; 4] = [0, 0, 2, 3];
const B_WITH_C: [u8; 4] = [0, 1, 1, 3];

fn profile(design: Design, layouts: &[[u8; 4]], trace: &str) -> Profile {
    let length = trace.find(' ').unwrap_or(trace.len()) as u32;
    let intervals = Intervals { length, threshold: 300.0 / f64::from(length) };
    let letters = trace.bytes().filter(|&letter| letter != b' ');
    let events: Vec<_> = letters.map(|letter| [0, letter.into()]).collect();
    let mut layouts = layouts.iter().cycle();
    let randomizer = || {
        let mut table = [0; 256];
        table[b'a'.into()..=b'd'.into()].copy_from_slice(layouts.next().unwrap());
        Randomizer(table)
    };
    Design { intervals, ..design }.profile(&events, randomizer).unwrap()
}

/// The candidates, as in `a4b3|a3`.
fn found(design: Design, layouts: &[[u8; 4]], trace: &str) -> String {
    let profile = profile(design, layouts, trace);
    let mut intervals = vec![String::new(); profile.intervals as usize];
    for [interval, _, letter, count] in profile.candidates {
        intervals[interval as usize] += &format!("{}{count}", char::from(letter as u8));
    }
    intervals.join("|")
}

#[test]
fn a_tuple_is_a_candidate_from_the_threshold_up() {
    assert_eq!(found(SINGLE, &[APART], "abcabcaba"), "a4b3");
}

#[test]
fn counters_start_each_interval_at_zero_and_a_last_part_is_left_out() {
    assert_eq!(found(SINGLE, &[APART], "aabb abbb aaa"), "|b3");
    assert_eq!(profile(SINGLE, &[APART], "aabb abbb aaa").ignored_events, 3);
}

#[test]
fn a_second_table_stops_a_false_positive() {
    assert_eq!(found(SINGLE, &[A_WITH_B], "aaabcd"), "a3b3");
    assert_eq!(found(DOUBLE, &[A_WITH_B, APART], "aaabcd"), "a3");
}

#[test]
fn the_last_of_any_number_of_tables_counts() {
    for tables in 2..=16 {
        let mut layouts = vec![A_WITH_B; tables as usize];
        let design = Design { tables, counters: 4 * tables, ..SINGLE };
        assert_eq!(found(design, &layouts, "aaabcd"), "a3b3");
        layouts[tables as usize - 1] = APART;
        assert_eq!(found(design, &layouts, "aaabcd"), "a3");
    }
}

#[test]
fn resetting_trades_a_false_positive_for_a_false_negative() {
    let resetting = Design { resetting: true, ..SINGLE };
    assert_eq!(found(resetting, &[A_WITH_B], "aaabcd"), "a3");
    // b takes a's two counts with it, and a's last two are not enough.
    assert_eq!(found(resetting, &[A_WITH_B], "aabaac"), "b3");
}

#[test]
fn resetting_clears_the_counter_in_every_table() {
    let design = Design { resetting: true, conservative: false, ..DOUBLE };
    // a shares one counter with b and the other with c. It gains a count, and they lose theirs.
    assert_eq!(found(design, &[A_WITH_B, [0, 1, 0, 3]], "bcaaabbcc"), "a4");
    assert_eq!(found(design, &[APART, APART], "bcaaabbcc"), "a3b3c3");
}

#[test]
fn shielding_keeps_a_promoted_tuple_out_of_the_tables() {
    let design = |shielding| Design { shielding, resetting: true, ..SINGLE };
    assert_eq!(found(design(true), &[A_WITH_B], "aaaaab"), "a5");
    assert_eq!(found(design(false), &[A_WITH_B], "aaaaab"), "a5b3");
}

#[test]
fn a_retained_tuple_is_shielded_from_the_start() {
    assert_eq!(found(SINGLE, &[A_WITH_B], "aaacdd aaabcd"), "a3|a3b3");
    assert_eq!(found(RETAINING, &[A_WITH_B], "aaacdd aaabcd"), "a3|a3");
}

#[test]
fn a_retained_tuple_that_cools_is_neither_reported_nor_retained_again() {
    assert_eq!(found(RETAINING, &[A_WITH_B], "aaacdd aabcdd aabcdd"), "a3||b3");
}

#[test]
fn conservative_update_raises_all_counters_that_tie_for_the_least() {
    for (before, after) in [([2, 5, 2], [3, 5, 3]), ([4, 4, 4], [5, 5, 5]), ([3, 2, 9], [3, 3, 9])]
    {
        let mut counters = before;
        let least = update(&mut counters, &[0, 1, 2], true, 255);
        assert_eq!((counters, Some(least)), (after, after.into_iter().min()));
    }
}

#[test]
fn plain_update_raises_every_counter_up_to_the_ceiling() {
    let mut counters = [2, 5, 255];
    assert_eq!((update(&mut counters, &[0, 1, 2], false, 255), counters), (3, [3, 6, 255]));
    assert_eq!(update(&mut counters, &[2], true, 255), 255);
}

#[test]
fn conservative_update_stops_a_false_positive() {
    // Each of b's counters is shared. Raised plainly, they reach 1 + 1 + 1 at its second event.
    let design = |conservative| Design { conservative, ..DOUBLE };
    assert_eq!(found(design(false), &[A_WITH_B, B_WITH_C], "bacbdd"), "b3");
    assert_eq!(found(design(true), &[A_WITH_B, B_WITH_C], "bacbdd"), "");
}

#[test]
fn a_full_accumulator_turns_a_true_candidate_away() {
    // Nine events allow three entries, which a and two false positives take.
    let layouts = [[0, 0, 0, 3]];
    assert_eq!(found(SINGLE, &layouts, "aaabcdddd"), "a3b3c3");
    assert_eq!(profile(SINGLE, &layouts, "aaabcdddd").peak_entries, 3);
    assert_eq!(found(Design { entries: 4, ..SINGLE }, &layouts, "aaabcdddd"), "d4a3b3c3");
}

#[test]
fn a_full_accumulator_opens_again_in_the_next_interval() {
    assert_eq!(found(Design { entries: 1, ..RETAINING }, &[APART], "aaabbb bbbaaa"), "a3|b3");
}

#[test]
fn an_empty_entry_is_taken_before_a_replaceable_one() {
    let design = |entries| Design { entries, ..RETAINING };
    assert_eq!(found(design(2), &[APART], "aaaccdd aabbbaa"), "a3|a4b3");
    assert_eq!(found(design(1), &[APART], "aaaccdd aabbbaa"), "a3|b3");
}

#[test]
fn a_retained_entry_that_reaches_the_threshold_cannot_be_replaced() {
    assert_eq!(found(Design { entries: 1, ..RETAINING }, &[APART], "aaaccd aaabbb"), "a3|a3");
}

#[test]
fn the_replacement_order_picks_the_victim() {
    let design = |replacement| Design { replacement, entries: 2, ..RETAINING };
    assert_eq!(found(design(Replacement::First), &[APART], "aaabbb aaccca"), "a3b3|c3");
    assert_eq!(found(design(Replacement::Coldest), &[APART], "aaabbb aaccca"), "a3b3|a3c3");
}

#[test]
fn narrow_counters_saturate() {
    assert_eq!(found(Design { counter_bytes: 1, ..SINGLE }, &[APART], &"a".repeat(300)), "a255");
}

#[test]
fn tables_of_128_or_256_counters_all_confuse_an_edge_with_its_reverse() {
    let mut rng = Rng::new(1);
    let randomizers = [(); 4].map(|()| Randomizer::new(&mut rng));
    let confused = |size| {
        let hashes = crate::hash::Hashes::new(&randomizers, size);
        hashes.indices([0x40_1210, 0x40_1264]) == hashes.indices([0x40_1264, 0x40_1210])
    };
    assert_eq!([128, 256, 512].map(confused), [true, true, false]);
}

#[test]
fn the_best_single_hash_resets_and_retains() {
    let design = Design { architecture: Architecture::BestSingleHash, tables: 4, ..SINGLE };
    assert_eq!(found(design, &[A_WITH_B], "aaabcd aabacd"), "a3|a3");
}

#[test]
fn the_sampler_credits_a_period_to_the_tuple_that_ends_it() {
    assert_eq!(found(SAMPLER, &[A_WITH_B], "aabaaacc cddaaaad"), "a3b3|a3c3d3");
    assert_eq!(profile(SAMPLER, &[APART], &"a".repeat(899)).interrupts, 2);
}

#[test]
fn the_samplers_tags_ignore_a_stranger_until_it_has_missed_enough() {
    let design = Design { miss_limit: 2, ..SAMPLER };
    assert_eq!(found(design, &[A_WITH_B, APART], "aaba"), "a3");
    assert_eq!(found(design, &[A_WITH_B, APART], "aabbbba"), "b3");
}

#[test]
fn the_hardware_takes_the_papers_7_and_16_kilobytes() {
    let events = vec![[1, 2]; 1_000_000];
    let bytes = |intervals| {
        let profile =
            Design { intervals, ..Design::BEST }.profile(&events, || Randomizer([0; 256]));
        profile.unwrap().hardware_bytes
    };
    assert_eq!([Intervals::SHORT, Intervals::LONG].map(bytes), [6144 + 1000, 6144 + 10_000]);
}

#[test]
fn percentages_give_whole_thresholds_exactly() {
    let count = |length, threshold| Intervals { length, threshold }.candidate_count();
    assert_eq!([count(1_000_000, 0.1), count(10_000, 0.07), count(150, 1.0)], [1000, 7, 2]);
}

#[test]
fn tuples_keep_all_64_bits() {
    let read = |value| Trace::from_value(value).map(|trace| trace.events().to_vec());
    assert_eq!(read(vec![[u64::MAX - 1, 1]].into_value()), Ok(vec![[u64::MAX - 1, 1]]));
    assert_eq!(read(vec![[-2, 1]].into_value()), Ok(vec![[u64::MAX - 1, 1]]));
    assert!(read(vec![[0.5, 1.0]].into_value()).is_err());
    assert!(read(vec![[1, 2, 3, 4]].into_value()).is_err());
}

#[test]
fn an_impossible_design_is_refused_by_name() {
    let (best, events) = (Design::BEST, vec![[1, 2]; 10_000]);
    let rare = Intervals { threshold: 50.0, ..Intervals::SHORT };
    for (design, name) in [
        (Design { tables: 17, ..best }, "`tables`"),
        (Design { counters: 3, ..best }, "`counters`"),
        (Design { intervals: Intervals::LONG, ..best }, "`interval`"),
        (Design { intervals: rare, counter_bytes: 1, ..best }, "`counter_bytes`"),
        (Design { sampling_period: 0, ..SAMPLER }, "`sampling_period`"),
    ] {
        let refusal = design.profile(&events, || Randomizer([0; 256])).unwrap_err();
        assert!(refusal.contains(name), "{refusal}");
    }
}
