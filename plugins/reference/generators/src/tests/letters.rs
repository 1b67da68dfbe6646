use super::{assert_follows, rng};
use crate::letters::{haystack, letters};

#[test]
fn letters_of_any_width_follow_zipfs_law() {
    let text = letters(30_000, "aé語", 1.0, &mut rng()).unwrap();
    assert_eq!(text.chars().count(), 30_000);
    let place = |letter| "aé語".chars().position(|it| it == letter).unwrap();
    assert_follows(text.chars().map(place), &[1.0, 1.0 / 2.0, 1.0 / 3.0]);
    assert!(letters(1, "", 0.0, &mut rng()).unwrap_err().contains("`alphabet`"));
}

#[test]
fn a_needle_is_present_as_often_as_asked_and_at_any_place() {
    let mut rng = rng();
    let place = |_| {
        let made = haystack(23, 20, "abcdefgh", 0.0, 0.8, &mut rng).unwrap();
        assert_eq!((made.text.len(), made.needle.len()), (23, 20));
        made.text.find(&made.needle).unwrap_or(4)
    };
    assert_follows((0..5_000).map(place), &[0.2; 5]);
}

#[test]
fn a_needle_may_be_longer_than_its_text() {
    let made = haystack(2, 5, "a", 0.0, 1.0, &mut rng()).unwrap();
    assert_eq!((&*made.text, &*made.needle), ("aa", "aaaaa"));
}
