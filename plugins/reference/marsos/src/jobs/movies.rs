//! Jobs whose record is a movie with all its reviews. They know a tuple's key only after reading it.

use axprof::{Keys, Map};

use crate::cluster::Samples;
use crate::job::{Emit, Job, Reduced};
use crate::table::{Numbered, numbers};

/// A user's number, and the rating.
type Review = (u32, f64);

/// The reviews of each movie. Movies and users are numbered in order of first appearance.
pub struct Movies {
    reviews: Vec<Vec<Review>>,
    users: usize,
}

impl Movies {
    pub fn new(movies: &Keys, users: &Keys, ratings: &Keys) -> Result<Self, String> {
        let (movies, users) = (Numbered::new(movies), Numbered::new(users));
        let mut reviews = vec![Vec::new(); movies.distinct()];
        for (row, rating) in numbers(ratings, "ratings")?.into_iter().enumerate() {
            reviews[movies.ids[row] as usize].push((users.ids[row], rating));
        }
        Ok(Self { reviews, users: users.distinct() })
    }

    fn mean_rating(&self, movie: usize) -> f64 {
        let reviews = &self.reviews[movie];
        reviews.iter().map(|&(_, rating)| rating).sum::<f64>() / reviews.len() as f64
    }
}

/// `hmovies`: emits ⟨mean rating in half stars, 1⟩.
pub struct MovieHistogram<'a>(pub &'a Movies);

impl Job for MovieHistogram<'_> {
    type Key = i32;
    type Value = ();

    fn records(&self) -> usize {
        self.0.reviews.len()
    }

    fn map(&self, movie: usize, out: &mut impl Emit<i32, ()>) {
        out.emit((2.0 * self.0.mean_rating(movie)).round() as i32, || ());
    }

    fn names(&self, keys: &[i32]) -> Keys {
        keys.iter().map(|&halves| f64::from(halves) / 2.0).collect()
    }
}

/// `classification`: emits ⟨the centroid of greatest cosine similarity, 1⟩.
pub struct Classification<'a> {
    movies: &'a Movies,
    clusters: usize,
    /// For each user, the centroids' coordinates that are not zero. A centroid has length 1.
    centroids: Vec<Vec<(usize, f64)>>,
}

impl<'a> Classification<'a> {
    /// The centroids are the first `clusters` movies.
    pub fn new(movies: &'a Movies, clusters: u16) -> Result<Self, String> {
        generators::within("clusters", clusters, 1..=u16::MAX)?;
        let mut centroids = vec![Vec::new(); movies.users];
        for (cluster, reviews) in movies.reviews.iter().take(clusters.into()).enumerate() {
            let length = reviews.iter().map(|&(_, rating)| rating * rating).sum::<f64>().sqrt();
            for &(user, rating) in reviews.iter().filter(|_| length > 0.0) {
                centroids[user as usize].push((cluster, rating / length));
            }
        }
        Ok(Self { movies, clusters: movies.reviews.len().min(clusters.into()), centroids })
    }

    /// The movie's own length scales all its similarities alike. A tie goes to the first cluster.
    fn nearest(&self, movie: usize) -> u16 {
        let mut products = vec![0.0; self.clusters];
        for &(user, rating) in &self.movies.reviews[movie] {
            for &(cluster, coordinate) in &self.centroids[user as usize] {
                products[cluster] += rating * coordinate;
            }
        }
        let better = |best: usize, at: usize| if products[at] > products[best] { at } else { best };
        (1..self.clusters).fold(0, better) as u16
    }
}

impl Job for Classification<'_> {
    type Key = u16;
    type Value = ();

    fn records(&self) -> usize {
        self.movies.reviews.len()
    }

    fn map(&self, movie: usize, out: &mut impl Emit<u16, ()>) {
        out.emit(self.nearest(movie), || ());
    }

    fn names(&self, keys: &[u16]) -> Keys {
        keys.iter().collect()
    }
}

/// `kmeans`: emits ⟨nearest centroid, the whole movie⟩. The measure is the movie's mean rating.
pub struct KMeans<'a>(pub Classification<'a>);

impl Job for KMeans<'_> {
    type Key = u16;
    type Value = (f64, Vec<Review>);

    fn records(&self) -> usize {
        self.0.records()
    }

    fn map(&self, movie: usize, out: &mut impl Emit<u16, Self::Value>) {
        let movies = self.0.movies;
        out.emit(self.0.nearest(movie), || {
            (movies.mean_rating(movie), movies.reviews[movie].clone())
        });
    }

    fn names(&self, keys: &[u16]) -> Keys {
        self.0.names(keys)
    }

    /// The new centroids: the mean of each cluster's movies, with a coordinate for each user.
    fn reduce(&self, samples: &Samples<Self>) -> Reduced {
        let centroids = samples.values().map(|sample| {
            let mut centroid = vec![0.0; self.0.movies.users];
            for &(user, rating) in sample.tuples.iter().flat_map(|movie| &movie.value.1) {
                centroid[user as usize] += rating / sample.tuples.len() as f64;
            }
            centroid
        });
        Map { keys: samples.keys().collect(), values: centroids.collect() }
    }
}
