//! Running text, as its lines or its words.

use super::ReadOptions;
use super::error::{InputError, Result, Tally, quoted, refuse};
use super::notation::{Notation, Survey};
use super::packer::Packer;
use super::text::{Chunks, Fields, Lines, for_each_line};
use crate::value::{Type, Value};

/// Each line that is not blank, trimmed. With `header`, the first is left out.
pub(super) fn lines(text: &mut dyn Chunks, header: bool, notes: &mut Vec<String>) -> Result<Value> {
    let (mut items, mut header) = (Packer::new(&Type::Text, Notation::Point), header);
    for_each_line(text, |number, line| match line.trim() {
        "" => Ok(()),
        line if std::mem::take(&mut header) => {
            notes.push(format!("took line {number} as the header: {}", quoted(line)));
            Ok(())
        }
        line => items.push(line),
    })?;
    finish(items)
}

/// What white space separates: numbers, or words without the punctuation around them.
pub(super) fn words(
    text: &str,
    declared: &Type,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Value> {
    let item = match declared {
        Type::Any => &Type::Any,
        Type::List(item) if matches!(**item, Type::Any | Type::Bool | Type::Real | Type::Text) => {
            item
        }
        _ => refuse!("--format words gives a flat list, but the spec declares `{declared}`"),
    };
    let item = if *item == Type::Any { natural_type(text, notes) } else { item.clone() };
    if item == Type::Text {
        let mut items = Packer::new(&item, Notation::Point);
        for word in text.split_whitespace().map(|word| word.trim_matches(is_punctuation)) {
            if !word.is_empty() {
                items.push(word)?;
            }
        }
        return finish(items);
    }
    let notation = Notation::infer(Fields(text).take(10_000), options.decimal, false);
    notes.extend(notation.note().filter(|_| options.decimal.is_none()));
    let (mut items, mut missing) = (Packer::new(&item, notation), Tally::default());
    for_each_line(&mut Some(text), |number, line| {
        for cell in Fields(line) {
            if items.is_missing(cell) { missing.add(number) } else { items.push(cell)? }
        }
        Ok(())
    })?;
    notes.extend(missing.note("skipped", "value", "marked as missing"));
    finish(items)
}

fn natural_type(text: &str, notes: &mut Vec<String>) -> Type {
    /// Once the items are known to be text, more are seen only to word the note.
    const ENOUGH: usize = 1000;
    let mut survey = Survey::default();
    let cells = (1..).zip(Lines(text)).flat_map(|(at, line)| Fields(line).map(move |c| (at, c)));
    for (seen, (line, cell)) in cells.enumerate() {
        survey.see(line, cell);
        if seen >= ENOUGH && survey.found_text() {
            break;
        }
    }
    notes.extend(survey.note());
    if survey.found_numbers() { Type::Real } else { Type::Text }
}

#[inline]
fn is_punctuation(c: char) -> bool {
    c.is_ascii_punctuation()
        || matches!(c, '¡' | '«' | '»' | '¿' | '\u{2010}'..='\u{2027}' | '‹' | '›' | '、' | '。')
}

fn finish(items: Packer) -> Result<Value> {
    if items.len() == 0 { Err(InputError::no_values()) } else { Ok(items.into_list().into()) }
}
