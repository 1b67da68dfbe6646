//! A file's bytes, with gzip undone.

use std::io::{self, Cursor, ErrorKind, Read, Take};

use flate2::read::MultiGzDecoder;

use super::error::{InputError, Result, refuse};

/// Any gzip file may expand to this size. Past it, [`MAX_EXPANSION`] applies.
const FREE_EXPANSION: u64 = 256 << 20;
/// The most bytes out for each byte in. Real data stays far below; gzip itself reaches 1000.
const MAX_EXPANSION: u64 = 200;
/// Enough to know a file by.
const START: u64 = 512;

const GZIP: &[u8] = b"\x1f\x8b";
const UNPACK: &str = "unpack it, or pipe its content to `--input -`";
const AS_CSV: &str = "save the table as CSV";
pub(super) const AS_MATRIX_MARKET: &str =
    "write its matrix with scipy.io.mmwrite, or as CSV with writematrix";
const AS_PGM: &str = "convert it to PGM";

/// Files that users may try and that have no reader: offset, signature, name, mend.
const FOREIGN: &[(usize, &[u8], &str, &str)] = &[
    (0, b"\xd0\xcf\x11\xe0", "an old or encrypted Excel workbook", "save it as .xlsx or CSV"),
    (0, b"MATLAB 5.0 MAT-file", "a MATLAB file", AS_MATRIX_MARKET),
    (0, b"MATLAB 7.3 MAT-file", "a MATLAB file", AS_MATRIX_MARKET),
    (0, b"\x89HDF\r\n", "an HDF5 file", AS_CSV),
    (0, b"\x89PNG", "a PNG image", AS_PGM),
    (0, b"\xff\xd8\xff", "a JPEG image", AS_PGM),
    (0, b"\xfd7zXZ", "compressed with xz", UNPACK),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK),
    (4, b"1AY&SY", "compressed with bzip2", UNPACK),
    (0, GZIP, "compressed with gzip twice", UNPACK),
    (257, b"ustar\0", "a tar archive", UNPACK),
    (257, b"ustar  \0", "a tar archive", UNPACK),
];

/// A stream whose first bytes can be looked at before it is read.
pub(super) struct Bytes<'a> {
    start: Cursor<Vec<u8>>,
    rest: Box<dyn Read + 'a>,
}

impl<'a> Bytes<'a> {
    pub fn open(reader: Box<dyn Read + 'a>) -> Result<Self> {
        let mut bytes = Self::peek(reader)?;
        if bytes.start().starts_with(GZIP) {
            let decoder = MultiGzDecoder::new(bytes.take(u64::MAX));
            bytes = Self::peek(Box::new(Gunzip { decoder, produced: 0 }))?;
        }
        for (offset, signature, what, mend) in FOREIGN {
            if bytes.start().get(*offset..).is_some_and(|rest| rest.starts_with(signature)) {
                refuse!("this is {what}; {mend}");
            }
        }
        Ok(bytes)
    }

    fn peek(mut rest: Box<dyn Read + 'a>) -> Result<Self> {
        let mut start = Vec::new();
        rest.by_ref().take(START).read_to_end(&mut start)?;
        if (start.len() as u64) < START {
            // A terminal would wait for a second end of input.
            rest = Box::new(io::empty());
        }
        Ok(Self { start: Cursor::new(start), rest })
    }

    pub fn start(&self) -> &[u8] {
        self.start.get_ref()
    }
}

impl Read for Bytes<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.start.read(buffer)? {
            0 => self.rest.read(buffer),
            count => Ok(count),
        }
    }
}

struct Gunzip<'a> {
    /// The `Take` only counts the compressed bytes.
    decoder: MultiGzDecoder<Take<Bytes<'a>>>,
    produced: u64,
}

impl Read for Gunzip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let failure = |message: String| io::Error::other(InputError::new(message));
        let count = self.decoder.read(buffer).map_err(|cause| match cause.kind() {
            ErrorKind::InvalidInput | ErrorKind::InvalidData | ErrorKind::UnexpectedEof => {
                failure(format!("the gzip data is damaged or cut short ({cause}); copy it again"))
            }
            _ => cause,
        })?;
        self.produced += count as u64;
        let consumed = u64::MAX - self.decoder.get_ref().limit();
        if self.produced > FREE_EXPANSION && self.produced / MAX_EXPANSION > consumed {
            return Err(failure(format!(
                "the gzip data expands more than {MAX_EXPANSION} times, past {} MiB; \
                 if that is right, {UNPACK}",
                FREE_EXPANSION >> 20
            )));
        }
        Ok(count)
    }
}
