//! Repeats the failed check with no sandbox: cargo run

const PATIENCE: u32 = 10_000_000;

fn main() {
    let mut comparisons = 0;
    floydrivest::nth_element(&mut [0, 0, 0], 0, &mut |a: &i32, b: &i32| {
        comparisons += 1;
        if comparisons == PATIENCE {
            println!("the least of [0, 0, 0] is not found after {PATIENCE} comparisons");
            std::process::exit(0);
        }
        a.cmp(b)
    });
    println!("it ended after {comparisons} comparisons");
}
