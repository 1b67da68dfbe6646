//! How far the true probability of an event may be from its observed share.
//!
//! A distance between laws is the largest error over a family of events, and one fixed event has that
//! error. So the largest observed error, each with its margin added, bounds the distance with the
//! confidence of one margin, however many events there are.

/// A margin around `share` that holds after every number of independent `trials` at once, but for the
/// chance `beta`.
///
/// The mixture of Krichevsky and Trofimov (1981) is within 2 √n of the best likelihood, so by Ville's
/// inequality n times the divergence stays below ln(2 √n / β). Two lower bounds on the divergence then
/// give the margin: Pinsker's, and (p - q)² / 2 max(p, q), which is tighter for rare events.
pub fn margin(share: f64, trials: f64, beta: f64) -> f64 {
    if trials < 1.0 {
        return 1.0;
    }
    let divergence = (2.0 * trials.sqrt() / beta).ln() / trials;
    let rarer = share.min(1.0 - share).max(0.0);
    let if_rare = divergence + (divergence * (divergence + 2.0 * rarer)).sqrt();
    if_rare.min((divergence / 2.0).sqrt())
}

/// Like [`margin`], for the difference of two shares in independent samples of `trials` each. It is
/// twice the margin of the share of hits in one and misses in the other.
pub fn margin_of_difference(trials: f64, beta: f64) -> f64 {
    2.0 * margin(0.5, 2.0 * trials, beta)
}
