//! The blocks that hold an index, along one dimension.

/// Where the blocks of each length around one index start, and the window that covers them all.
#[derive(Debug, Clone)]
pub struct Reach {
    /// The first index of the window.
    pub first: u32,
    /// The window's length, at most 2B - 1.
    pub length: u32,
    /// The block of length b starts at `first + heads[b - 1]`.
    pub heads: Vec<u32>,
}

impl Reach {
    /// A reach for blocks up to `max` long, still to be centred.
    pub fn new(max: usize) -> Self {
        Self { first: 0, length: 0, heads: vec![0; max] }
    }

    #[inline]
    pub fn centre_on(&mut self, index: u32) {
        let (mut before, mut from) = (0, 0);
        for (offset, length) in self.heads.iter_mut().zip(1..) {
            *offset = index % length;
            (before, from) = (before.max(*offset), from.max(length - *offset));
        }
        self.heads.iter_mut().for_each(|offset| *offset = before - *offset);
        (self.first, self.length) = (index - before, before + from);
    }

    /// The last index of the window that a tensor can have.
    pub fn last(&self) -> u32 {
        self.first.saturating_add(self.length - 1)
    }
}
