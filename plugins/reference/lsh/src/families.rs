//! One family of hash functions for each metric.

use axprof::Rng;

use crate::Steps;
use crate::tables::EMPTY_TUPLE;

/// For L1: the cell of a randomly shifted grid (Andoni and Indyk, 2008).
pub struct Grid {
    offsets: Vec<f64>,
    width: f64,
}

impl Grid {
    pub fn random<S: Steps>(dimensions: usize, width: f64, rng: &mut Rng) -> Self {
        Self { offsets: (0..dimensions).map(|_| S::offset(width, rng)).collect(), width }
    }

    #[inline]
    pub fn hash<S: Steps>(&self, point: &[f64]) -> u64 {
        let cell = |(x, offset): (&f64, &f64)| S::cell((x - offset) / self.width) as u64;
        point.iter().zip(&self.offsets).map(cell).fold(EMPTY_TUPLE, S::combine)
    }
}

/// For L2: the segment of a random line on which a point falls (Datar et al., 2004).
pub struct Projection {
    line: Hyperplane,
    offset: f64,
    width: f64,
}

impl Projection {
    pub fn random<S: Steps>(dimensions: usize, width: f64, rng: &mut Rng) -> Self {
        Self { line: Hyperplane::random(dimensions, rng), offset: S::offset(width, rng), width }
    }

    #[inline]
    pub fn hash<S: Steps>(&self, point: &[f64]) -> u64 {
        S::cell((self.line.height(point) - self.offset) / self.width) as u64
    }
}

/// For angles: the side of a random hyperplane through the origin (Charikar, 2002).
pub struct Hyperplane {
    normal: Vec<f64>,
}

impl Hyperplane {
    pub fn random(dimensions: usize, rng: &mut Rng) -> Self {
        Self { normal: (0..dimensions).map(|_| rng.normal()).collect() }
    }

    #[inline]
    fn height(&self, point: &[f64]) -> f64 {
        point.iter().zip(&self.normal).map(|(x, normal)| x * normal).sum()
    }

    #[inline]
    pub fn hash(&self, point: &[f64]) -> u64 {
        (self.height(point) >= 0.0).into()
    }
}
