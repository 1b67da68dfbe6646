//! The files of a zip. None is inflated until it is wanted, and then only up to a limit.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read, Write};
use std::sync::Arc;

use flate2::read::DeflateDecoder;
use rawzip::extra_fields::ExtraFieldId;
use rawzip::{
    CompressionMethod, FileReader, RECOMMENDED_BUFFER_SIZE, ZipArchive, ZipArchiveEntryWayfinder,
    ZipFileHeaderRecord,
};

use super::file::{Content, File, LINK, MOST_FILES, reason_to_ignore, too_many_files};
use crate::grade::language::{FileKind, split_extension};

/// The limits on the zips within one submission, taken together.
const NESTED_DEPTH: usize = 3;
const NESTED_ZIPS: usize = 32;
const NESTED_BYTES: u64 = 256 << 20;
const NESTED_FILES: usize = 10_000;

/// The upper half of code page 437, which a name is in unless it is in UTF-8.
const CODE_PAGE: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                         └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

#[derive(Clone)]
pub(super) struct Member {
    archive: Arc<ZipArchive<FileReader>>,
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
    is_encrypted: bool,
}

impl Member {
    /// Writes its bytes, up to one past `most`, and counts them.
    pub(super) fn copy(&self, most: u64, to: &mut impl Write) -> io::Result<u64> {
        if self.is_encrypted {
            return Err(io::Error::other("it is protected by a password"));
        }
        let entry = self.archive.get_entry(self.place).map_err(damaged)?;
        // Deflate can spend any number of bytes on no output, so its input has a limit too.
        let stored = entry.reader().take(2 * most + 1024);
        let inflated: Box<dyn Read> = match self.method {
            CompressionMethod::STORE => Box::new(stored),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(stored)),
            other => {
                return Err(io::Error::other(format!(
                    "it is compressed by {other}, not by Deflate"
                )));
            }
        };
        io::copy(&mut entry.verifying_reader(inflated).take(most + 1), to)
    }
}

/// All that the zip in `file` holds. Of two entries with one path, the later counts.
pub(super) fn list(file: fs::File) -> io::Result<Vec<File>> {
    let mut buffer = vec![0; 4 * RECOMMENDED_BUFFER_SIZE];
    let archive = Arc::new(ZipArchive::from_file(file, &mut buffer).map_err(damaged)?);
    let (mut files, mut entries) = (BTreeMap::new(), archive.entries(&mut buffer));
    while let Some(entry) = entries.next_entry().map_err(damaged)? {
        let name = name_of(&entry).replace('\\', "/");
        let parts = name.split('/').filter(|part| !["", "."].contains(part));
        let mut path: Vec<_> = parts.map(String::from).collect();
        let ignored = (1..=path.len()).find_map(|end| Some((end, reason_to_ignore(&path[..end])?)));
        let content = match ignored {
            _ if path.is_empty() => continue,
            _ if name.starts_with('/') || name.contains('\0') || path.contains(&"..".into()) => {
                path = vec![name.chars().take(200).collect()];
                Content::Ignored("its path leads out of the zip")
            }
            Some((end, reason)) => {
                path.truncate(end);
                Content::Ignored(reason)
            }
            None if entry.mode().is_symlink() => Content::Ignored(LINK),
            None if name.ends_with('/') => Content::Folder,
            None => Content::Zipped(Member {
                archive: archive.clone(),
                place: entry.wayfinder(),
                method: entry.compression_method(),
                is_encrypted: entry.flags().is_encrypted(),
            }),
        };
        files.insert(path, content);
        if files.len() > MOST_FILES {
            return Err(too_many_files());
        }
    }
    Ok(files.into_iter().map(|(path, content)| File::new(path, content)).collect())
}

/// One submission's `files`, with each zip among them replaced by a folder of what it holds.
pub(in crate::grade) fn unpack_nested(files: &[File]) -> Result<Vec<File>, String> {
    let mut waiting: Vec<_> = files.iter().map(|file| (file.clone(), 0)).collect();
    let (mut unpacked, mut zips, mut bytes) = (Vec::new(), 0, 0);
    while let Some((file, depth)) = waiting.pop() {
        if FileKind::of(file.name()) != FileKind::Zip
            || file.is_folder()
            || file.ignored().is_some()
        {
            unpacked.push(file);
            continue;
        }
        let refusal = |why: &dyn std::fmt::Display| format!("{} is not opened: {why}", file.shown);
        zips += 1;
        if depth == NESTED_DEPTH || zips > NESTED_ZIPS {
            return Err(refusal(&format!(
                "a submission may have {NESTED_ZIPS} zips, nested at most {NESTED_DEPTH} deep"
            )));
        }
        let mut copy = tempfile::tempfile().map_err(|cause| refusal(&cause))?;
        bytes += file.copy(NESTED_BYTES - bytes, &mut copy).map_err(|cause| refusal(&cause))?;
        if bytes > NESTED_BYTES {
            return Err(refusal(&format!(
                "a submission's zips may take {} MiB",
                NESTED_BYTES >> 20
            )));
        }
        let mut folder = file.path.clone();
        folder.pop();
        folder.push(split_extension(file.name()).0.into());
        for inner in list(copy).map_err(|cause| refusal(&cause))? {
            let (path, shown) = ([&folder[..], &inner.path].concat(), inner.shown);
            let shown = format!("{}/{shown}", file.shown);
            waiting.push((File { path, shown, content: inner.content }, depth + 1));
        }
        if waiting.len() + unpacked.len() > NESTED_FILES + files.len() {
            return Err(refusal(&format!("a submission's zips may hold {NESTED_FILES} files")));
        }
    }
    unpacked.sort_by(|left, right| left.path.cmp(&right.path));
    Ok(unpacked)
}

fn name_of(entry: &ZipFileHeaderRecord<'_>) -> String {
    // This field has a version and a checksum, in five bytes, before the name.
    let mut fields = entry.extra_fields().filter(|it| it.0 == ExtraFieldId::INFO_ZIP_UNICODE_PATH);
    let bytes = fields.find_map(|it| it.1.get(5..)).unwrap_or(entry.file_path().as_bytes());
    let decoded = |&byte: &u8| match byte.checked_sub(128) {
        Some(upper) => CODE_PAGE.chars().nth(upper.into()).unwrap_or('?'),
        None => byte.into(),
    };
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(decoded).collect(), String::from)
}

fn damaged(cause: rawzip::Error) -> io::Error {
    io::Error::other(format!("it is not a zip, or is damaged ({cause})"))
}
