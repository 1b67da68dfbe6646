//! The file in which Gradescope says whose each folder is.

use std::collections::BTreeMap;

use yaml_rust2::parser::{Event, Parser};

use super::{File, Student};

pub(super) const METADATA: &str = "submission_metadata.yml";

/// It holds the results of every earlier attempt too, so it can be large.
const METADATA_BYTES: u64 = 512 << 20;

/// A mapping or a sequence that has begun.
#[derive(Default)]
struct Level {
    is_mapping: bool,
    /// The key whose value is being read.
    key: Option<String>,
}

/// The students of each folder. The file is read as events, so aliases cannot multiply its size, and
/// an identifier keeps its leading zeros.
pub(super) fn students(metadata: &File) -> Result<BTreeMap<String, Vec<Student>>, String> {
    let bytes = metadata.read(METADATA_BYTES).map_err(|cause| cause.to_string())?;
    let text = encoding_rs::UTF_8.decode(&bytes).0;
    let mut parser = Parser::new_from_str(&text);
    let (mut all, mut levels) = (BTreeMap::<_, Vec<Student>>::new(), Vec::<Level>::new());
    let mut anchored = BTreeMap::new();
    loop {
        let event = parser.next_token().map_err(|cause| cause.to_string())?.0;
        let scalar = match &event {
            Event::Scalar(text, _, 0, _) => Some(text.clone()),
            Event::Scalar(text, _, anchor, _) => {
                Some(anchored.entry(*anchor).or_insert(text.clone()).clone())
            }
            Event::Alias(anchor) => anchored.get(anchor).cloned(),
            _ => None,
        };
        let keys: Vec<_> = levels.iter().take(5).map(|it| it.key.as_deref()).collect();
        match (&event, &keys[..], &scalar) {
            (Event::StreamEnd, ..) => return Ok(all),
            (Event::MappingStart(..), [Some(folder), Some(":submitters"), None], _) => {
                all.entry(folder.to_string()).or_default().push(Student::default());
            }
            (_, [Some(folder), Some(":submitters"), None, Some(field)], Some(text)) => {
                let student = all.get_mut(*folder).and_then(|group| group.last_mut());
                match (student, *field) {
                    _ if ["~", "null"].contains(&&**text) => {}
                    (Some(student), ":name") => student.name = text.clone(),
                    (Some(student), ":sid") => student.id = text.clone(),
                    (Some(student), ":email") => student.email = text.clone(),
                    _ => {}
                }
            }
            _ => {}
        }
        match event {
            Event::MappingStart(..) => levels.push(Level { is_mapping: true, key: None }),
            Event::SequenceStart(..) => levels.push(Level::default()),
            _ => {
                if matches!(event, Event::MappingEnd | Event::SequenceEnd) {
                    levels.pop();
                }
                // In a mapping, keys and values take turns.
                if let Some(level) = levels.last_mut().filter(|level| level.is_mapping) {
                    level.key = level.key.is_none().then(|| scalar.unwrap_or_default());
                }
            }
        }
    }
}
