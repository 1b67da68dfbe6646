//! The inverted index.

use axprof::{FromValue, IntoValue, Keys, Map, Value};

use crate::cluster::Samples;
use crate::job::{Emit, Job, Reduced};
use crate::table::Numbered;

/// `invindex`. The paper reports that no association of a word with a document is ever lost, which
/// holds only if that pair is the key: sampling then drops nothing but repeats.
pub struct InvertedIndex {
    words: Numbered,
    documents: Vec<u32>,
}

impl InvertedIndex {
    /// Cuts running text into documents of `length` words, numbered from 0.
    pub fn of_text(words: &Keys, length: u32) -> Result<Self, String> {
        generators::within("document_words", length, 1..=u32::MAX)?;
        let documents = (0..words.len() as u32).map(|position| position / length).collect();
        Ok(Self { words: Numbered::new(words), documents })
    }

    pub fn of_columns(words: &Keys, documents: &Keys) -> Result<Self, String> {
        let documents = Vec::from_value(documents.clone().into_value());
        let documents = documents.map_err(|error| error.under("documents"))?;
        Ok(Self { words: Numbered::new(words), documents })
    }
}

impl Job for InvertedIndex {
    type Key = [u32; 2];
    type Value = ();

    fn records(&self) -> usize {
        self.documents.len()
    }

    #[inline]
    fn map(&self, record: usize, out: &mut impl Emit<[u32; 2], ()>) {
        out.emit([self.words.ids[record], self.documents[record]], || ());
    }

    /// `word@document`.
    fn names(&self, keys: &[[u32; 2]]) -> Keys {
        let words = self.words.names(keys.iter().map(|&[word, _]| word)).into_value();
        let name = |(word, [_, document]): (Value, &[u32; 2])| match word {
            Value::Text(word) => format!("{word}@{document}"),
            number => format!("{number}@{document}"),
        };
        words.into_items().unwrap_or_default().into_iter().zip(keys).map(name).collect()
    }

    /// The documents of each word, in order of first appearance.
    fn reduce(&self, samples: &Samples<Self>) -> Reduced {
        let mut lists = vec![Vec::new(); self.words.distinct()];
        for &[word, document] in samples.keys() {
            lists[word as usize].push(f64::from(document));
        }
        let found = (0..).zip(lists).filter(|(_, documents)| !documents.is_empty());
        let (words, lists): (Vec<u32>, Vec<_>) = found.unzip();
        Map { keys: self.words.names(words), values: lists.into_iter().collect() }
    }
}
