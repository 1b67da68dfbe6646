use std::collections::{BTreeMap, HashMap};
use std::io::{Read, stdin};

fn shell_sort_with_pratts_gaps(items: &mut [u64]) {
    let length = items.len();
    let powers = |base: usize, from: usize| {
        std::iter::successors(Some(from), move |it| Some(it * base)).take_while(move |&it| it < length)
    };
    let mut gaps: Vec<_> = powers(2, 1).flat_map(|even| powers(3, even)).collect();
    gaps.sort();
    for gap in gaps.into_iter().rev() {
        for at in gap..length {
            if items[at - gap] > items[at] {
                items.swap(at - gap, at);
            }
        }
    }
}

fn best_sum(items: &[u64]) -> i64 {
    let gain = |item: &u64| *item as i64 - 500_000;
    let (left, right) = items.split_at(items.len() / 2);
    if left.is_empty() {
        return gain(&right[0]).max(0);
    }
    let best_run = |run: &mut dyn Iterator<Item = &u64>| {
        run.fold((0, 0), |(sum, best), item| (sum + gain(item), best.max(sum + gain(item)))).1
    };
    (best_run(&mut left.iter().rev()) + best_run(&mut right.iter())).max(best_sum(left)).max(best_sum(right))
}

fn main() {
    let name = std::env::args().find_map(|it| Some(it.strip_prefix("algorithm=")?.to_owned()));
    let mut text = String::new();
    stdin().read_to_string(&mut text).unwrap();
    let mut items: Vec<u64> = text.split_whitespace().map(|it| it.parse().unwrap()).collect();
    let middle = items.len() / 2;
    let found = match name.unwrap().as_str() {
        "select" => *items.select_nth_unstable(middle).1,
        "ranks" => {
            let mut places = BTreeMap::new();
            items.iter().enumerate().for_each(|(at, item)| _ = places.insert(item, at));
            places[&items[0]] as u64
        }
        "pratt" => {
            shell_sort_with_pratts_gaps(&mut items);
            items[middle]
        }
        "best_sum" => best_sum(&items) as u64,
        "bigrams" => {
            let mut counts: HashMap<String, u64> = HashMap::new();
            items.windows(2).for_each(|it| *counts.entry(format!("{it:?}")).or_default() += 1);
            counts.len() as u64
        }
        "cycles" => {
            let (mut seen, mut walks) = (vec![false; items.len()], 0);
            for mut at in 0..items.len() {
                walks += u64::from(!seen[at]);
                while !std::mem::replace(&mut seen[at], true) {
                    at = items[at] as usize - 1;
                }
            }
            walks
        }
        "knapsack" => {
            let mut best = vec![0; items.len() + 1];
            for item in &items {
                let weight = (item % 7 + 1) as usize;
                (weight..best.len()).rev().for_each(|room| best[room] = best[room].max(best[room - weight] + item));
            }
            best[items.len()]
        }
        _ => {
            items.retain(|item| item % 3 > 0);
            items.dedup();
            items.reverse();
            items.len() as u64
        }
    };
    println!("{found}");
}
