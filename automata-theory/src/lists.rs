//! Collecting and sorting, with little code for each type.
//!
//! The standard library's are tuned for an optimized build, and compile a dozen functions for each
//! iterator or key. A macro is built without optimization, and its user waits for that.

use std::cmp::Ordering;

/// `Vec::from_iter`.
pub fn vec_of<I: IntoIterator>(items: I) -> Vec<I::Item> {
    let mut list = Vec::new();
    for item in items {
        list.push(item);
    }
    list
}

/// [`vec_of`], at the end of a chain.
pub trait CollectVec: Iterator + Sized {
    fn collect_vec(self) -> Vec<Self::Item> {
        vec_of(self)
    }
}

impl<I: Iterator> CollectVec for I {}

/// Sorts `items`, and keeps the order of those with equal keys.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    arrange(items, &|a, b| key(a).cmp(&key(b)));
}

/// The different `items`, in order.
pub fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    arrange(&mut items, &T::cmp);
    items.dedup();
    items
}

fn arrange<T>(items: &mut [T], compare: &dyn Fn(&T, &T) -> Ordering) {
    if items.len() > 1 {
        let places = places(items.len(), &|a, b| compare(&items[a], &items[b]));
        permute(places, &mut |a, b| items.swap(a, b));
    }
}

/// By item: where it belongs.
fn places(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let (mut order, mut places) = (Vec::from_iter(0..length), vec![0; length]);
    order.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    (0..length).for_each(|place| places[order[place]] = place);
    places
}

fn permute(mut places: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for index in 0..places.len() {
        while places[index] != index {
            let place = places[index];
            swap(index, place);
            places.swap(index, place);
        }
    }
}

#[test]
fn it_agrees_with_the_standard_sort() {
    let mut random = fastrand::Rng::with_seed(1);
    for length in 0..40 {
        let mut ours = Vec::from_iter((0..length).map(|index| (random.u8(..9), index)));
        let mut theirs = ours.clone();
        sort_by_key(&mut ours, |it| it.0);
        theirs.sort_by_key(|it| it.0);
        assert_eq!(ours, theirs);
    }
}
