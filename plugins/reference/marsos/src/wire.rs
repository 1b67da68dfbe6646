//! A map task's output, in transit.

use crate::cluster::Samples;
use crate::job::Job;
use crate::reservoir::Tuple;

/// As in Hadoop, each tuple is serialized with its key and grouped again on arrival, so a shuffled
/// tuple costs fuel that a dropped one does not. The keys' rates travel beside them.
pub(crate) struct Parcel<J: Job> {
    tuples: Vec<u8>,
    /// The task's reservoirs, emptied.
    metadata: Samples<J>,
}

impl<J: Job> Parcel<J> {
    pub fn pack(mut local: Samples<J>) -> Self {
        let mut tuples = Vec::new();
        for (key, reservoir) in &mut local {
            for Tuple { position, value } in std::mem::take(&mut reservoir.tuples) {
                tuples = postcard::to_extend(&(key, position.to_le_bytes(), value), tuples)
                    .expect("a job's keys and values can be serialized");
            }
        }
        Self { tuples, metadata: local }
    }

    pub fn unpack(mut self) -> Samples<J> {
        let mut rest = &self.tuples[..];
        while !rest.is_empty() {
            let ((key, position, value), after): ((J::Key, _, _), _) =
                postcard::take_from_bytes(rest).expect("a job's keys and values can be read back");
            self.metadata[&key]
                .tuples
                .push(Tuple { position: u32::from_le_bytes(position), value });
            rest = after;
        }
        self.metadata
    }
}
