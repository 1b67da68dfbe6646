use std::collections::{BTreeSet, BinaryHeap, HashMap, LinkedList};
use std::io::{BufRead, stdin};

fn walsh_transform(values: &mut [i64]) {
    let (low, high) = values.split_at_mut(values.len() / 2);
    if !low.is_empty() {
        low.iter_mut().zip(high.iter_mut()).for_each(|(a, b)| (*a, *b) = (*a + *b, *a - *b));
        walsh_transform(low);
        walsh_transform(high);
    }
}

fn main() {
    let name = std::env::args().find_map(|it| Some(it.strip_prefix("algorithm=")?.to_owned()));
    let lines = stdin().lock().lines().map(Result::unwrap);
    let number = |line: String| line.parse::<i64>().unwrap();
    let found = match name.unwrap().as_str() {
        "running_median" => {
            let (mut low, mut high) = (BinaryHeap::new(), BinaryHeap::new());
            for item in lines.map(number) {
                low.push(item);
                high.push(-low.pop().unwrap());
                if high.len() > low.len() {
                    low.push(-high.pop().unwrap());
                }
            }
            low.pop().unwrap()
        }
        "least_sixteen" => {
            let mut least = BTreeSet::new();
            for item in lines.map(number) {
                if least.insert(item) && least.len() > 16 {
                    least.pop_last();
                }
            }
            least.pop_last().unwrap()
        }
        "line_counts" => {
            let mut counts: HashMap<String, i64> = HashMap::new();
            lines.for_each(|line| *counts.entry(line).or_default() += 1);
            counts.into_values().max().unwrap()
        }
        "sorted_lines" => {
            let mut all: Vec<_> = lines.collect();
            all.sort();
            number(all.swap_remove(0))
        }
        "linked" => lines.map(number).collect::<LinkedList<_>>().iter().rev().step_by(2).sum(),
        "walsh" => {
            let mut values: Vec<_> = lines.map(number).collect();
            values.resize(values.len().next_power_of_two(), 0);
            walsh_transform(&mut values);
            values[1]
        }
        _ => {
            let mut waiting: Vec<_> = lines.map(number).collect();
            (0..waiting.len()).map(|_| waiting.remove(0)).sum()
        }
    };
    println!("{found}");
}
