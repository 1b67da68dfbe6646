use std::collections::{BTreeMap, BinaryHeap, HashSet, VecDeque};
use std::io::stdin;

fn median_of_medians(items: &[u64], wanted: usize) -> u64 {
    let median = |few: &[u64]| {
        let mut few = few.to_vec();
        few.sort_unstable();
        few
    };
    if items.len() <= 5 {
        return median(items)[wanted];
    }
    let medians: Vec<_> = items.chunks(5).map(|few| median(few)[few.len() / 2]).collect();
    let pivot = median_of_medians(&medians, medians.len() / 2);
    let below: Vec<_> = items.iter().copied().filter(|&item| item < pivot).collect();
    let above: Vec<_> = items.iter().copied().filter(|&item| item > pivot).collect();
    match wanted.checked_sub(items.len() - above.len()) {
        _ if wanted < below.len() => median_of_medians(&below, wanted),
        Some(later) => median_of_medians(&above, later),
        None => pivot,
    }
}

fn bitonic_sort(mut items: Vec<u64>) -> u64 {
    items.resize(items.len().next_power_of_two(), u64::MAX);
    for stage in 1..=items.len().ilog2() {
        for gap in (0..stage).rev().map(|power| 1 << power) {
            for low in (0..items.len()).filter(|low| low & gap == 0) {
                if (items[low] > items[low | gap]) == (low >> stage & 1 == 0) {
                    items.swap(low, low | gap);
                }
            }
        }
    }
    items[0]
}

fn main() {
    let name = std::env::args().find_map(|it| Some(it.strip_prefix("algorithm=")?.to_owned()));
    let items = stdin().lines().map(|line| line.unwrap().parse::<u64>().unwrap());
    let found = match name.unwrap().as_str() {
        "sort_unstable" => {
            let mut all: Vec<_> = items.collect();
            all.sort_unstable();
            all[all.len() / 2]
        }
        "median_of_medians" => {
            let all: Vec<_> = items.collect();
            median_of_medians(&all, all.len() / 2)
        }
        "bitonic_sort" => bitonic_sort(items.collect()),
        "hash_set" => items.collect::<HashSet<_>>().len() as u64,
        "heap" => items.collect::<BinaryHeap<_>>().into_sorted_vec()[0],
        "histogram" => {
            let mut counts = BTreeMap::new();
            items.for_each(|item| *counts.entry(item % 16).or_insert(0) += 1);
            counts.into_values().max().unwrap()
        }
        "josephus" => {
            let mut circle: VecDeque<_> = items.collect();
            while circle.len() > 1 {
                circle.rotate_left(1);
                circle.pop_front();
            }
            circle[0]
        }
        _ => {
            let all: Vec<_> = items.collect();
            let pairs = all.iter().flat_map(|a| all.iter().map(move |b| a ^ b));
            pairs.filter(|third| all.contains(third)).count() as u64
        }
    };
    println!("{found}");
}
