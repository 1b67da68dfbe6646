//! Cuts Lackey's output down to a tuple a line as it is produced, so that its text is never stored.
//!
//! A `--trace-mem=yes` trace gives (load pc, address), as `--format lackey-loads` does. A
//! `--trace-superblocks=yes` trace gives (block, next block): branch edges, at a line each.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::process::ExitCode;
use std::time::Duration;

fn main() -> ExitCode {
    let Some(Ok(wanted)) = std::env::args().nth(1).map(|count| count.parse()) else {
        eprintln!("usage: lackey-tuples COUNT < TRACE > TUPLES");
        return ExitCode::from(2);
    };
    let trace = BufReader::with_capacity(1 << 16, Patient(io::stdin().lock()));
    match convert(trace, BufWriter::new(io::stdout().lock()), wanted) {
        Ok(written) if written == wanted => return ExitCode::SUCCESS,
        Ok(written) => eprintln!("error: the trace ended after {written} of {wanted} tuples"),
        Err(error) => eprintln!("error: {error}"),
    }
    ExitCode::FAILURE
}

/// Writes up to `wanted` tuples, and returns how many there were.
fn convert(mut trace: impl BufRead, mut tuples: impl Write, wanted: u64) -> io::Result<u64> {
    let (mut line, mut place, mut written) = (Vec::new(), Vec::new(), 0);
    while written < wanted && trace.read_until(b'\n', &mut line)? > 0 {
        let (kind, rest) = line.split_at(line.len().min(3));
        let address = &rest[..rest.iter().take_while(|byte| byte.is_ascii_hexdigit()).count()];
        if matches!(kind, b" L " | b" M " | b"SB ") && !place.is_empty() {
            tuples.write_all(&[b"0x", &place[..], b" 0x", address, b"\n"].concat())?;
            written += 1;
        }
        if matches!(kind, b"I  " | b"SB ") {
            address.clone_into(&mut place);
        }
        line.clear();
    }
    tuples.flush().map(|()| written)
}

/// Lets a pipe fill between reads. Valgrind writes each line apart, and waking a reader for each
/// would cost more than the tracing.
struct Patient<R>(R);

impl<R: Read> Read for Patient<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.0.read(buffer)?;
        if length < buffer.len() / 2 {
            std::thread::sleep(Duration::from_millis(1));
        }
        Ok(length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tuples(trace: &str, wanted: u64) -> String {
        let mut text = Vec::new();
        convert(trace.as_bytes(), &mut text, wanted).unwrap();
        String::from_utf8(text).unwrap()
    }

    #[test]
    fn loads_and_modifications_pair_with_their_instruction() {
        let trace = "==1== Lackey\nI  0a,3\n L f0,8\n S f8,8\nI  0d,2\n M e0,4\n L e8,4\n";
        assert_eq!(tuples(trace, 2), "0x0a 0xf0\n0x0d 0xe0\n");
    }

    #[test]
    fn each_block_pairs_with_the_next() {
        assert_eq!(tuples("SB 0a\nSB 1b\nSB 0a\n", 9), "0x0a 0x1b\n0x1b 0x0a\n");
    }
}
