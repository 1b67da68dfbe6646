//! Generated inputs.

use axprof::{Record, Rng};
use generators::{Zipf, within};

/// The most rows of one input.
const MOST_ROWS: usize = 50_000_000;

/// A column of keys and one of values.
#[derive(Debug, Record)]
pub struct KeyedValues {
    key: Vec<u64>,
    value: Vec<f64>,
}

/// Keys by Zipf's law, with rare ones planted at random places, each with a value from 0 to 100.
#[axprof::generator]
pub fn keyed_values(
    /// How many tuples.
    #[default(100_000)]
    count: usize,
    /// How many common keys; they are numbered from 1.
    #[default(100)]
    keys: u64,
    /// Zipf's exponent: 0 is uniform, and more makes a few keys more frequent.
    #[default(1.1)]
    #[feature(frequency = [0.0, 0.5, 1.0, 1.5, 2.0, 3.0])]
    skew: f64,
    /// How many rare keys follow the common ones. They occur 1, 2, 3, 1, … times.
    #[default(10)]
    rare: u32,
    /// Whether the values rise through the input.
    #[default(false)]
    sorted: bool,
    rng: &mut Rng,
) -> Result<KeyedValues, String> {
    within("count", count, 0..=MOST_ROWS)?;
    let law = Zipf::new(keys, skew)?;
    let planted = (0..u64::from(rare)).flat_map(|at| (0..=at % 3).map(move |_| keys + 1 + at));
    let mut key: Vec<_> = planted.take(count + 1).collect();
    if key.len() > count {
        return Err(format!("`count` is {count}, too few for {rare} rare keys; lower `rare`"));
    }
    key.resize_with(count, || law.draw(rng));
    rng.shuffle(&mut key);
    let share =
        |at: usize| if sorted { (at as f64 + rng.real()) / count as f64 } else { rng.real() };
    Ok(KeyedValues { key, value: (0..count).map(share).map(|share| 100.0 * share).collect() })
}

/// Reviews, movie after movie.
#[derive(Debug, Default, Record)]
pub struct Ratings {
    movie: Vec<u32>,
    user: Vec<u64>,
    rating: Vec<u8>,
}

/// Ratings from 1 to 5, which follow a movie's quality and a user's leniency. None is repeated.
#[axprof::generator]
pub fn movie_ratings(
    /// How many reviews.
    #[default(100_000)]
    count: usize,
    /// The mean number of reviews of a movie; each has from one to about twice as many.
    #[default(10)]
    reviews: u16,
    /// How many users; at least four times `reviews`.
    #[default(1000)]
    users: u64,
    /// Zipf's exponent for how much each user reviews, up to 1.5.
    #[default(1.0)]
    #[feature(frequency = [0.0, 0.5, 1.0, 1.5])]
    skew: f64,
    rng: &mut Rng,
) -> Result<Ratings, String> {
    within("count", count, 0..=MOST_ROWS)?;
    within("reviews", reviews, 1..=1000)?;
    within("users", users, 4 * u64::from(reviews)..=u32::MAX.into())?;
    within("skew", skew, 0.0..=1.5)?;
    let (law, leniencies, mut all) = (Zipf::new(users, skew)?, rng.bits(), Ratings::default());
    let mut movie = 0;
    while all.user.len() < count {
        movie += 1;
        let (start, quality) = (all.user.len(), 3.4 + 0.6 * rng.normal());
        let end = count.min(start + 1 + rng.index(2 * usize::from(reviews) - 1));
        while all.user.len() < end {
            let user = law.draw(rng);
            if !all.user[start..].contains(&user) {
                let leniency = 0.4 * Rng::new(leniencies ^ user).normal();
                let stars = quality + leniency + 0.8 * rng.normal();
                all.movie.push(movie);
                all.user.push(user);
                all.rating.push(stars.round().clamp(1.0, 5.0) as u8);
            }
        }
    }
    Ok(all)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn rare_keys_are_planted_and_values_sorted_on_request() {
        let made = |sorted| keyed_values(1000, 5, 1.0, 4, sorted, &mut Rng::new(1)).unwrap();
        let times = |key| made(true).key.iter().filter(|&&other| other == key).count();
        assert_eq!([6, 7, 8, 9, 10].map(times), [1, 2, 3, 1, 0]);
        assert!(made(true).value.is_sorted() && !made(false).value.is_sorted());
        assert!(keyed_values(5, 5, 1.0, 3, true, &mut Rng::new(1)).is_err());
    }

    #[test]
    fn a_user_rates_a_movie_once_from_one_to_five() {
        let all = movie_ratings(5000, 10, 40, 1.5, &mut Rng::new(1)).unwrap();
        assert_eq!(all.movie.iter().zip(&all.user).collect::<HashSet<_>>().len(), 5000);
        assert_eq!(all.rating.into_iter().collect::<HashSet<_>>(), (1..=5).collect());
    }
}
