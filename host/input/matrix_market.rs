//! The Matrix Market exchange format (Boisvert, Pozo and Remington, NIST, 1996).

use super::convert::densified;
use super::error::{InputError, Result, counted, quoted, refuse};
use super::notation::decimal;
use super::packer::MAX_ITEMS;
use super::sparse::{self, Entries};
use super::text::{Chunks, Fields, for_each_line};
use crate::value::Value;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Field {
    Real,
    Integer,
    Complex,
    Pattern,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
    Hermitian,
}

#[derive(Debug, Clone, Copy)]
struct Banner {
    vector: bool,
    dense: bool,
    field: Field,
    symmetry: Symmetry,
}

pub(super) fn has_banner(head: &str) -> bool {
    Fields(head).next().is_some_and(|word| {
        word.starts_with('%') && word.trim_start_matches('%').eq_ignore_ascii_case("MatrixMarket")
    })
}

/// A coordinate or complex file as a tensor of order 2, and any other array as a matrix.
/// A vector is a matrix of one column.
pub(super) fn read(text: &mut dyn Chunks, notes: &mut Vec<String>) -> Result<Value> {
    let (mut banner, mut body) = (None, None::<Body>);
    for_each_line(text, |_, line| {
        let line = line.trim_ascii();
        match (banner, &mut body) {
            _ if line.is_empty() => {}
            (None, _) => banner = Some(Banner::parse(line)?),
            _ if line.starts_with('%') => {}
            (Some(banner), None) => body = Some(Body::new(banner, line)?),
            (_, Some(body)) => body.add(line)?,
        }
        Ok(())
    })?;
    match (banner, body) {
        (_, Some(body)) => body.finish(notes),
        (Some(_), None) => refuse!("the file ends before the line of sizes; copy it again"),
        (None, None) => Err(InputError::no_values()),
    }
}

impl Banner {
    fn parse(line: &str) -> Result<Self> {
        if !has_banner(line) {
            refuse!(
                "{} is not a Matrix Market banner; start the file with a line such as \
                 `%%MatrixMarket matrix coordinate real general`",
                quoted(line)
            );
        }
        let mut words = Fields(line).skip(1);
        let vector = choose(words.next(), &[("matrix", false), ("vector", true)])?;
        let dense = choose(words.next(), &[("coordinate", false), ("array", true)])?;
        let fields = [
            ("real", Field::Real),
            ("double", Field::Real),
            ("integer", Field::Integer),
            ("unsigned-integer", Field::Integer),
            ("complex", Field::Complex),
            ("pattern", Field::Pattern),
        ];
        let field = choose(words.next(), &fields)?;
        let symmetries = [
            ("general", Symmetry::General),
            ("symmetric", Symmetry::Symmetric),
            ("skew-symmetric", Symmetry::Skew),
            ("hermitian", Symmetry::Hermitian),
        ];
        let symmetry = choose(words.next().or(vector.then_some("general")), &symmetries)?;
        if dense && field == Field::Pattern {
            refuse!("an array cannot be a pattern; write `coordinate`, or name the values' type");
        }
        Ok(Self { vector, dense, field, symmetry })
    }
}

fn choose<T: Copy>(word: Option<&str>, choices: &[(&str, T)]) -> Result<T> {
    let found = choices.iter().find(|(name, _)| word.is_some_and(|w| w.eq_ignore_ascii_case(name)));
    found.map(|(_, choice)| *choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
        let word = word.map_or("nothing".into(), quoted);
        InputError::new(format!("the banner has {word} where it needs {}", names.join(" or ")))
    })
}

/// What follows the banner.
struct Body {
    banner: Banner,
    shape: [u32; 2],
    declared: u64,
    seen: u64,
    /// Where an array's next value goes. Arrays run down each column in turn.
    cursor: [u32; 2],
    /// Whether an entry was seen above the diagonal, and below it.
    triangles: [bool; 2],
    entries: Entries,
    /// How many integers were too long for a real, and how many entries of a pattern had a value.
    rounded: usize,
    ignored: usize,
}

/// Whether the integer that is `written` differs from its `value` as a real.
fn is_rounded(written: &str, value: f64) -> bool {
    value.abs() >= 2f64.powi(53)
        && written.trim_start_matches(['+', '-', '0']) != format!("{:.0}", value.abs())
}

impl Body {
    fn new(banner: Banner, line: &str) -> Result<Self> {
        let names =
            ["rows", "columns", "entries"].into_iter().zip([true, !banner.vector, !banner.dense]);
        let names: Vec<_> = names.filter_map(|(name, needed)| needed.then_some(name)).collect();
        let sizes: Vec<_> = Fields(line).take(4).collect();
        if sizes.len() != names.len() {
            refuse!("{} is not the line of sizes, `{}`", quoted(line), names.join(" "));
        }
        let rows = sparse::dimension(sizes[0])?;
        let columns = if banner.vector { 1 } else { sparse::dimension(sizes[1])? };
        if banner.symmetry != Symmetry::General && rows != columns {
            refuse!("a {rows} by {columns} matrix has no symmetry; write `general` in the banner");
        }
        let (cells, diagonal) = (u64::from(rows) * u64::from(columns), u64::from(rows));
        let last = sizes[sizes.len() - 1];
        let declared = match (banner.dense, banner.symmetry) {
            (true, Symmetry::General) => cells,
            (true, Symmetry::Skew) => (cells - diagonal) / 2,
            (true, _) => (cells + diagonal) / 2,
            (false, _) => match decimal(last.as_bytes()) {
                Some(count) => count,
                None => refuse!("{} is not a number of entries; correct it", quoted(last)),
            },
        };
        Ok(Self {
            banner,
            shape: [rows, columns],
            declared,
            seen: 0,
            cursor: [u32::from(banner.symmetry == Symmetry::Skew), 0],
            triangles: [false; 2],
            entries: Entries::default(),
            rounded: 0,
            ignored: 0,
        })
    }

    fn add(&mut self, line: &str) -> Result<()> {
        let Banner { vector, dense, field, .. } = self.banner;
        if self.seen == self.declared {
            refuse!("this entry is one more than the {} declared; correct the sizes", self.seen);
        }
        self.seen += 1;
        let mut fields = Fields(line);
        let mut next = |what: &str| match fields.next() {
            Some(field) => Ok(field),
            None => refuse!("{} has no {what}; correct it, or the banner", quoted(line)),
        };
        let at = if dense {
            self.advance()
        } else {
            let row = sparse::index(next("row")?, self.shape[0])?;
            [row, if vector { 0 } else { sparse::index(next("column")?, self.shape[1])? }]
        };
        let written = if field == Field::Pattern { "1" } else { next("value")? };
        let value = sparse::value(written)?;
        self.rounded += usize::from(field == Field::Integer && is_rounded(written, value));
        let imaginary = match field {
            Field::Complex => Some(sparse::value(next("imaginary part")?)?),
            Field::Integer if value.fract() != 0.0 => {
                refuse!("{value} is not an integer; write `real` in the banner")
            }
            _ => None,
        };
        let is_extra = |extra: &str| !extra.starts_with('%');
        let has_more = fields.next().is_some_and(is_extra);
        if has_more && field == Field::Pattern && !fields.next().is_some_and(is_extra) {
            self.ignored += 1;
        } else if has_more {
            refuse!("{} has too many numbers; correct it, or the banner", quoted(line));
        }
        self.store(at, value, imaginary)
    }

    fn advance(&mut self) -> [u32; 2] {
        let at @ [row, column] = self.cursor;
        self.cursor = match self.banner.symmetry {
            _ if row + 1 < self.shape[0] => [row + 1, column],
            Symmetry::General => [0, column + 1],
            Symmetry::Skew => [column + 2, column + 1],
            _ => [column + 1, column + 1],
        };
        at
    }

    fn store(&mut self, [row, column]: [u32; 2], value: f64, imaginary: Option<f64>) -> Result<()> {
        let zero = value == 0.0 && imaginary.unwrap_or(0.0) == 0.0;
        if zero && self.banner.dense {
            return Ok(());
        }
        self.entries.push(&[row, column], value, imaginary)?;
        let (value, imaginary) = match self.banner.symmetry {
            Symmetry::General => return Ok(()),
            Symmetry::Skew if row == column && !zero => {
                refuse!("a skew-symmetric matrix has zeros on its diagonal; remove this entry")
            }
            _ if row == column => return Ok(()),
            Symmetry::Symmetric => (value, imaginary),
            Symmetry::Skew => (-value, imaginary.map(|part| -part)),
            Symmetry::Hermitian => (value, imaginary.map(|part| -part)),
        };
        self.triangles[usize::from(row > column)] = true;
        self.entries.push(&[column, row], value, imaginary)
    }

    fn finish(self, notes: &mut Vec<String>) -> Result<Value> {
        if self.seen < self.declared {
            refuse!(
                "the file ends after {} of the {} declared; copy it again, or correct the sizes",
                counted(self.seen as usize, "value"),
                self.declared
            );
        }
        if self.rounded > 0 {
            notes.push(format!(
                "rounded {} over 2^53, since a matrix holds 64-bit reals",
                counted(self.rounded, "integer")
            ));
        }
        if self.ignored > 0 {
            notes.push(format!(
                "ignored {}, since the banner says `pattern`; write `real` there to read values",
                counted(self.ignored, "value")
            ));
        }
        if self.triangles == [true; 2] {
            let note = "the file has entries on both sides of the diagonal, and each was mirrored; \
                        if it lists the whole matrix, write `general` in the banner";
            notes.push(note.into());
        }
        let tensor = self.entries.into_tensor(self.shape.to_vec(), notes)?;
        if !self.banner.dense || self.banner.field == Field::Complex {
            return Ok(tensor.into());
        }
        // The file has spelled out its cells, so the limit for a sparse one need not apply.
        Ok(densified(&tensor, MAX_ITEMS)?.into())
    }
}
