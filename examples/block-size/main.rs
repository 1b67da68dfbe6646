//! Measures a profile of this machine, or multiplies a matrix with the block size that a profile
//! leads to. See docs/papers/phil.md.

mod bcsr;

use std::error::Error;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use axprof_host::input::{self, ReadOptions};
use axprof_host::profile::{GivenInput, Options, RunId, Study};
use axprof_host::value::{Scalar, Type, Value};
use clap::Parser;
use serde::Deserialize;

use bcsr::{Bcsr, Entry, LARGEST};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The vectors of a multiply are dense, so a matrix may have only so many rows or columns.
const LONGEST_VECTOR: usize = 1 << 27;

/// Chooses a block size for sparse matrix-vector multiplication
#[derive(Parser)]
enum Command {
    /// Print this machine's Mflop/s on a dense matrix, for each block size up to 12 by 12
    Profile {
        /// The dense matrix's rows, and columns
        #[arg(long, default_value_t = 1000, value_parser = clap::value_parser!(u16).range(1..=8000))]
        size: u16,
    },
    /// Choose a block size for a matrix, and time its multiply beside CSR
    Multiply {
        /// A Matrix Market file
        matrix: PathBuf,
        /// A file that holds what `profile` printed
        profile: PathBuf,
    },
}

/// The output of the plugin `block-size`.
#[derive(Deserialize)]
struct Choice {
    rows: usize,
    columns: usize,
    fill: f64,
    speedup: f64,
}

fn main() -> ExitCode {
    match Command::parse() {
        Command::Profile { size } => profile(size.into()),
        Command::Multiply { matrix, profile } => {
            if let Err(error) = multiply(&matrix, &profile) {
                eprintln!("error: {error}");
                return ExitCode::from(2);
            }
        }
    }
    ExitCode::SUCCESS
}

fn profile(size: usize) {
    let dense: Vec<Entry> = (0..size * size).map(|cell| (cell / size, cell % size, 1.0)).collect();
    for height in 1..=LARGEST {
        for width in 1..=LARGEST {
            let matrix = Bcsr::new(size, &dense, height, width);
            let (seconds, _) = time(&matrix, [size; 2], Duration::from_millis(20));
            print!("{:7.0}", 2e-6 * matrix.stored() as f64 / seconds);
        }
        println!();
    }
}

fn multiply(matrix: &Path, profile: &Path) -> Result<()> {
    let value = input::read(matrix, &Type::Tensor, &ReadOptions::default())?.value;
    let (shape, entries) = entries_of(&value)?;
    let Choice { rows, columns, fill, speedup } = choose(value, profile)?;
    if rows.max(columns) > LARGEST {
        return Err(format!("{rows}x{columns} was chosen, but kernels stop at {LARGEST}").into());
    }
    let (csr, blocked) =
        (Bcsr::new(shape[0], &entries, 1, 1), Bcsr::new(shape[0], &entries, rows, columns));
    let (plain, expected) = time(&csr, shape, Duration::from_millis(300));
    let (tuned, product) = time(&blocked, shape, Duration::from_millis(300));
    // Both add up a row from left to right, and the zeros between change nothing.
    if product != expected {
        return Err("the two products differ; does the matrix hold NaN?".into());
    }
    let true_fill = blocked.stored() as f64 / entries.len() as f64;
    println!("blocks  {rows}x{columns}, with fill {fill:.3} estimated and {true_fill:.3} exactly");
    println!("CSR     {:.1} us", 1e6 * plain);
    println!("BCSR    {:.1} us, with the same product", 1e6 * tuned);
    println!("speedup {:.2} measured, {speedup:.2} modelled", plain / tuned);
    Ok(())
}

/// The shape and the entries of a matrix. Imaginary parts are left out.
fn entries_of(value: &Value) -> Result<([usize; 2], Vec<Entry>)> {
    let Value::Tensor(tensor) = value else { return Err("the file holds no matrix".into()) };
    let &[rows, columns] = tensor.shape() else { return Err("the file holds a tensor".into()) };
    if tensor.entries() == 0 || rows.max(columns) as usize > LONGEST_VECTOR {
        let limit = format!("at most {LONGEST_VECTOR} rows and columns");
        return Err(format!("the matrix must have a nonzero, and {limit}").into());
    }
    let values = tensor.values().iter().copied().chain(std::iter::repeat(1.0));
    let entries = tensor.coordinates().chunks_exact(2).zip(values);
    let entries = entries.map(|(at, value)| (at[0] as usize, at[1] as usize, value));
    Ok(([rows as usize, columns as usize], entries.collect()))
}

/// Runs the bundled plugin `block-size` in the sandbox.
fn choose(matrix: Value, profile: &Path) -> Result<Choice> {
    let speeds = std::fs::read_to_string(profile)
        .map_err(|cause| format!("cannot read {}: {cause}", profile.display()))?;
    let mut options = Options::default();
    options.input = Some(GivenInput::Value(matrix));
    options.params.insert("profile".into(), vec![Scalar::Text(speeds)]);
    options.params.insert("epsilon".into(), vec![Scalar::Int(3)]);
    let execution = Study::open("block-size", None, options)?.exec(RunId::default())?;
    Ok(serde_json::from_value(execution.run.output.to_json())?)
}

/// The least seconds that a multiply takes when it is repeated for `duration`, and its product.
fn time(matrix: &Bcsr, [rows, columns]: [usize; 2], duration: Duration) -> (f64, Vec<f64>) {
    let x: Vec<_> = (0..columns + LARGEST).map(|at| (1 + at % 7) as f64).collect();
    let (mut y, mut least, first) = (vec![0.0; rows + LARGEST], f64::INFINITY, Instant::now());
    while least.is_infinite() || first.elapsed() < duration {
        let started = Instant::now();
        matrix.multiply(black_box(&x), black_box(&mut y));
        least = least.min(started.elapsed().as_secs_f64());
    }
    y.truncate(rows);
    (least, y)
}
