//! Times PPhil natively on `pathological_phil`, with one thread and with more.
//!
//! Usage: `cargo run --release -p phil --example threads [THREADS...]`

use std::error::Error;
use std::num::NonZeroUsize;
use std::time::Instant;
use std::{env, thread};

use axprof::Rng;
use sparse::{Base, generate};

const RUNS: u64 = 20;

fn main() -> Result<(), Box<dyn Error>> {
    let mut counts: Vec<NonZeroUsize> =
        env::args().skip(1).map(|count| count.parse()).collect::<Result<_, _>>()?;
    if counts.is_empty() {
        counts.push(thread::available_parallelism()?);
    }
    let matrix = generate::pathological_phil(120_000, 100_000, 12, &mut Rng::new(1))?.into();
    for (max, epsilon) in [(4, 0.25), (12, 3.0), (12, 1.0)] {
        let least_seconds = |threads: usize| {
            (0..RUNS).try_fold(f64::INFINITY, |least, seed| {
                let (started, rng) = (Instant::now(), &mut Rng::new(seed));
                phil::phil(&matrix, max, epsilon, 0.01, &Base::default(), threads, rng)?;
                Ok::<_, String>(least.min(started.elapsed().as_secs_f64()))
            })
        };
        let serial = least_seconds(1)?;
        println!("B = {max}, epsilon = {epsilon}: {:.2} ms on one thread", 1e3 * serial);
        for threads in &counts {
            let speed_up = serial / least_seconds(threads.get())?;
            println!("  {speed_up:.2} times as fast on {threads}");
        }
    }
    Ok(())
}
