use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::*;

const CLEAN: &str = "café\nnaïve\n";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_to_save_a_text_gives_the_same_items() {
    let marked = format!("\u{feff}{CLEAN}");
    for content in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        "café\r\n\r\n naïve ".into(),
        "café\rnaïve\r".into(),
        gzip(&utf16(&marked, u16::to_le_bytes)),
        [gzip("café\n".as_bytes()), gzip("naïve\n".as_bytes())].concat(),
    ] {
        assert_eq!(reads("a", content, &list(Type::Text), json!(["café", "naïve"])), "");
    }
}

#[test]
fn windows_1252_is_read_with_a_note() {
    let notes = reads("a", b"caf\xe9\nit\x92s\n", &list(Type::Text), json!(["café", "it’s"]));
    says(&notes, &["Windows-1252", "--encoding"]);
}

#[test]
fn a_slip_far_down_a_western_text_does_not_refuse_it() {
    let content = [&b"it\x92s"[..], &[b'\n'; 200_000], b"haven\xb9t"].concat();
    reads("a", content, &list(Type::Text), json!(["it’s", "haven¹t"]));
}

#[test]
fn another_code_page_must_be_named() {
    let russian = b"one\n\xec\xee\xf0\xe5\n";
    refuses("a", russian, &list(Type::Text), &["line 2", "--encoding"]);
    reads("a --encoding cp1251", russian, &list(Type::Text), json!(["one", "море"]));
    refuses("a", b"ma\xb3y\n", &list(Type::Text), &["line 1", "--encoding"]);
    refuses("a --encoding klingon", "", &reals(), &["\"klingon\"", "--encoding"]);
}

#[test]
fn a_stray_byte_in_utf8_is_shown_with_its_line() {
    let content = [b"Zo\xeb\n", CLEAN.as_bytes()].concat();
    refuses("a", content, &list(Type::Text), &["line 1", "not valid UTF-8", "\\xeb"]);
}

#[test]
fn characters_and_line_ends_may_straddle_blocks() {
    for padding in 0..4 {
        let content = format!("{}{}\0", "\n".repeat(padding), "é\r\n".repeat(50_000));
        let error = attempt("a", &content, &list(Type::Text)).unwrap_err();
        assert_eq!(error.line(), Some(padding as u64 + 50_001), "{error}");
        reads("a", content.trim_end_matches('\0'), &list(Type::Text), json!(vec!["é"; 50_000]));
    }
}

#[test]
fn gzip_keeps_the_format_of_the_name_inside() {
    reads("a.tns.gz", gzip(b"2 1 5\n"), &Type::Matrix, json!([[0], [5]]));
}

#[test]
fn damaged_gzip_is_refused() {
    let whole = gzip("12345\n".repeat(1000).as_bytes());
    refuses("a.gz", &whole[..whole.len() - 6], &reals(), &["damaged or cut short"]);
}

#[test]
fn a_gzip_bomb_stops_at_the_limit() {
    let bomb = gzip(&[b'\n'; 1 << 20]).repeat(300);
    let mut bytes = Bytes::open(Box::new(&bomb[..])).unwrap();
    let error = InputError::from(io::copy(&mut bytes, &mut io::sink()).unwrap_err());
    says(&error.to_string(), &["more than 200 times", "--input -"]);
}

#[test]
fn an_endless_line_stops_at_the_limit() {
    let error = read_from("a", io::repeat(b'7'), &reals(), &ReadOptions::default()).unwrap_err();
    says(&error.to_string(), &["line 1", "16 MiB"]);
}

#[test]
fn an_old_workbook_is_named_for_what_it_is() {
    refuses("a.xls", b"\xd0\xcf\x11\xe0\xa1", &reals(), &["workbook", ".xlsx or CSV"]);
}
