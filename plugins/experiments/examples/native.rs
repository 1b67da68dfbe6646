//! Native builds of the reference algorithms, for `benchmarks/check.py` to compare the sandbox with.
//!
//! `native NAME FILE [PARAMETER=VALUE...]` runs one on the input in FILE, which is in the text form of
//! a plain program, and prints the seconds that it took and, for a number, its result.
//! `native spawn` prints the median seconds that it takes to start `true` and wait for it.

use std::collections::HashMap;
use std::error::Error;
use std::hint::black_box;
use std::process::Command;
use std::str::FromStr;
use std::time::Instant;
use std::{env, fs};

use axprof::{Keys, Matrix, Rng};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const USAGE: &str = "usage: native NAME FILE [PARAMETER=VALUE...], or native spawn";
const SPAWNS: usize = 501;

struct Job {
    text: String,
    parameters: HashMap<String, String>,
}

fn main() -> Result<()> {
    match &env::args().skip(1).collect::<Vec<_>>()[..] {
        [name] if name == "spawn" => println!("{}", spawn_seconds()?),
        [name, file, parameters @ ..] => {
            let pairs = parameters.iter().filter_map(|it| it.split_once('='));
            let parameters = pairs.map(|(name, value)| (name.into(), value.into())).collect();
            Job { text: fs::read_to_string(file)?, parameters }.run(name)?;
        }
        _ => return Err(USAGE.into()),
    }
    Ok(())
}

fn spawn_seconds() -> Result<f64> {
    let spawn = |_| {
        let started = Instant::now();
        Command::new("/bin/true").status().map(|_| started.elapsed())
    };
    let mut times = (0..SPAWNS).map(spawn).collect::<std::io::Result<Vec<_>>>()?;
    times.sort();
    Ok(times[SPAWNS / 2].as_secs_f64())
}

/// Calls `algorithm` on `input`, which is already read, and prints the time that this took.
fn timed<I, O>(input: I, algorithm: impl FnOnce(&I) -> Result<O>) -> Result<O> {
    let started = Instant::now();
    let output = black_box(algorithm(black_box(&input)));
    println!("{}", started.elapsed().as_secs_f64());
    output
}

impl Job {
    fn run(&self, name: &str) -> Result<()> {
        let seed = self.get("seed")?;
        let rng = &mut Rng::new(seed);
        let shape =
            || Ok::<_, Box<dyn Error>>((self.get("k")?, self.get("l")?, self.get("queries")?));
        match name {
            "coin" => timed((), |()| Ok(coin::coin(self.get("coins")?, self.get("bias")?, rng)?))
                .map(|heads| println!("{heads}")),
            "hyperloglog" => timed(self.keys()?, |it| {
                Ok(hyperloglog::hyperloglog(it, self.get("k")?, self.get("sparse")?, seed)?)
            })
            .map(|estimate| println!("{estimate}")),
            "bloom" => timed(self.keys()?, |it| {
                let (capacity, early_exit) = (self.get("capacity")?, self.get("early_exit")?);
                Ok(bloom::bloom(it, capacity, self.get("p")?, self.get("load")?, early_exit, seed)?)
            })
            .map(drop),
            "count-min" => timed(self.keys()?, |it| {
                Ok(count_min::count_min(it, self.get("epsilon")?, self.get("delta")?, rng)?)
            })
            .map(drop),
            "reservoir" => timed(self.keys()?, |it| {
                Ok(reservoir::reservoir(it, self.get("size")?, self.get("lazy")?, rng))
            })
            .map(drop),
            "lsh" => timed(matrix(self.rows()?), |it| {
                let (k, l, queries) = shape()?;
                Ok(lsh::lsh(it, lsh::Metric::L1, k, l, self.get("w")?, queries, rng)?)
            })
            .map(drop),
            "minhash" => timed(self.sets()?, |it| {
                let (k, l, queries) = shape()?;
                Ok(minhash::minhash(it, k, l, queries, rng)?)
            })
            .map(drop),
            "matmul" => {
                timed(self.matrix_pair()?, |it| Ok(matmul::matmul(it, self.get("rate")?, rng)?))
                    .map(drop)
            }
            "blackscholes" => timed(self.rows()?.concat(), |it| {
                Ok(blackscholes::blackscholes(it.as_chunks().0, self.get("r")?, seed)?)
            })
            .map(drop),
            "sor" => timed(self.matrix()?, |it| {
                Ok(sor::sor(it, self.get("iterations")?, self.get("omega")?, self.get("r")?, seed)?)
            })
            .map(drop),
            "scale" => timed(self.matrix()?, |it| {
                Ok(scale::scale(it, self.get("s")?, self.get("r")?, seed)?)
            })
            .map(drop),
            _ => Err(format!("there is no native `{name}`").into()),
        }
    }

    fn get<T: FromStr>(&self, name: &str) -> Result<T> {
        let value = self.parameters.get(name).and_then(|value| value.parse().ok());
        Ok(value.ok_or_else(|| format!("give a valid {name}=VALUE"))?)
    }

    fn keys(&self) -> Result<Keys> {
        Ok(numbers::<i64>(&self.text)?.into_iter().collect())
    }

    fn sets(&self) -> Result<Vec<Keys>> {
        self.text.lines().map(|line| Ok(numbers::<i64>(line)?.into_iter().collect())).collect()
    }

    fn rows(&self) -> Result<Vec<Vec<f64>>> {
        self.text.lines().map(numbers).collect()
    }

    /// The first line holds the shape.
    fn matrix(&self) -> Result<Matrix> {
        Ok(matrix(self.rows()?.into_iter().skip(1).collect()))
    }

    /// Two matrices are written as JSON, in which `]]` ends each and `]` each row.
    fn matrix_pair(&self) -> Result<[Matrix; 2]> {
        let read = |text: &str| Ok(matrix(text.split(']').map(numbers).collect::<Result<_>>()?));
        let both = self.text.split("]]").take(2).map(read).collect::<Result<Vec<_>>>()?;
        both.try_into().map_err(|_| "the file must hold two matrices".into())
    }
}

fn numbers<T: FromStr<Err: Error + 'static>>(text: &str) -> Result<Vec<T>> {
    let words = text.split([' ', '\n', ',', '[']).filter(|word| !word.is_empty());
    Ok(words.map(str::parse).collect::<std::result::Result<_, _>>()?)
}

fn matrix(rows: Vec<Vec<f64>>) -> Matrix {
    Matrix::new(rows.len(), rows.first().map_or(0, Vec::len), rows.concat())
}
