//! Every kind of table against the definitions, at sizes that the recorded cases do not reach.

use super::*;
use crate::kernel::search::keys::mix;
use crate::verbs::equality::matches;
use std::collections::HashMap;

const TOLERANCE: Tolerance = Tolerance::DEFAULT;

fn draws(count: usize, range: u64, seed: u64) -> impl Iterator<Item = u64> {
    (0..count as u64).map(move |index| mix(index + (seed << 32)) % range)
}

/// Floats in chains that cross the edges of cells, each near enough to match the next.
fn close(draw: u64) -> f64 {
    f64::from_bits(1.5f64.to_bits() + 150 * draw) * if draw.is_multiple_of(7) { -1.0 } else { 1.0 }
}

fn samples(count: usize, seed: u64) -> Vec<Array> {
    fn array<T: Element>(shape: &[usize], range: u64, seed: u64, atom: fn(u64) -> T) -> Array {
        Array::collect(shape, draws(product(shape), range, seed).map(atom)).unwrap()
    }
    let mixed = |draw: u64| match draw % 5 {
        0 => Array::atom(draw as i64 / 10),
        1 => Array::atom(Extended::from(draw as i64 / 10)),
        2 => Array::string(format!("w{}", draw / 10)),
        3 => Array::string(format!("w{}", draw / 10)).cast(Type::Char16).unwrap(),
        _ => Array::list(vec![Array::atom(draw / 10 % 2 == 1), Array::string("")]),
    };
    vec![
        array(&[count], 100, seed, |draw| draw as i64 - 50),
        array(&[count], 100, seed, |draw| mix(draw) as i64),
        array(&[count], 100, seed, |draw| draw as u8),
        array(&[count], 100, seed, |draw| Symbol::new(&[draw as u8])),
        array(&[count, 3], 4 + seed, seed, |draw| draw as i64),
        array(&[count, 3], 5, seed, |draw| mix(draw) as i64),
        array(&[count], 200, seed, close),
        array(&[count, 2], 20, seed, |draw| close(draw + 45)),
        array(&[count], 200, seed, |draw| Complex::new(close(draw), (draw % 3) as f64)),
        array(&[count], 200, seed, mixed),
        array(&[count], 200, seed, |draw| Array::list(vec![close(draw), 2.0])),
    ]
}

fn same_items(x: &Array, at: usize, y: &Array, other_at: usize) -> bool {
    matches(&x.item(at), &y.item(other_at), TOLERANCE).unwrap()
}

#[test]
fn searches_find_the_first_and_the_last_match() {
    for (items, needles) in [(300, 60), (1100, 12), (70, 3), (10, 5), (3, 400)] {
        for (x, y) in samples(items, 1).iter().zip(samples(needles, 2)) {
            let first = index_of(x, &y, TOLERANCE).unwrap();
            let last = index_of_last(x, &y, TOLERANCE).unwrap();
            let prepared = Lookup::new(x, TOLERANCE).unwrap().index_of(&y).unwrap();
            assert_eq!(prepared.data::<i64>(), first.data::<i64>());
            for needle in 0..needles {
                let found = || (0..items).filter(|&item| same_items(x, item, &y, needle));
                let expected = [found().next(), found().next_back()].map(|at| at.unwrap_or(items));
                let actual = [&first, &last].map(|all| all.data::<i64>()[needle] as usize);
                assert_eq!(actual, expected, "{x:?}");
            }
        }
    }
}

#[test]
fn an_item_joins_the_first_group_that_it_matches() {
    for y in samples(300, 3) {
        let Groups { of_item, firsts } = classify(&y, TOLERANCE).unwrap();
        for (item, &group) in of_item.iter().enumerate() {
            let expected = firsts.iter().position(|&first| same_items(&y, first, &y, item));
            assert_eq!(Some(group as usize), expected, "{y:?}");
            assert!(firsts[group as usize] <= item);
        }
    }
}

#[test]
fn large_tables_agree_with_a_map() {
    for (range, spread) in [(3000, 1), (3000, 1 << 40), (1 << 20, 1 << 30)] {
        let keys: Vec<_> = draws(70_000, range, 4).map(|draw| draw as i64 * spread).collect();
        let y = Array::list(keys.clone());
        let (groups, positions) =
            (classify(&y, TOLERANCE).unwrap(), index_of(&y, &y, TOLERANCE).unwrap());
        let mut firsts = HashMap::new();
        for (index, key) in keys.iter().enumerate() {
            let first = *firsts.entry(key).or_insert(index);
            assert_eq!(positions.data::<i64>()[index], first as i64);
            assert_eq!(groups.firsts[groups.of_item[index] as usize], first);
        }
        assert!(groups.firsts.is_sorted() && groups.firsts.len() == firsts.len());
    }
}

#[test]
fn patterns_are_found_across_windows_and_runs() {
    let text: Vec<_> = draws(300_000, 2, 5).map(|draw| b'a' + draw as u8).collect();
    let pattern = &text[262_140..][..9];
    let starts = (0..).zip(text.windows(9)).filter(|(_, window)| window == &pattern);
    let found = find_indices(&Array::string(pattern), &Array::string(&text), TOLERANCE).unwrap();
    assert_eq!(found.data::<i64>(), starts.map(|(start, _)| start).collect::<Vec<i64>>());
}

#[test]
fn a_few_rows_are_found_by_infinities_and_nans() {
    let (infinity, nan) = (f64::INFINITY, f64::NAN);
    let rows = Array::new(&[4, 2], vec![infinity, 1.0, -infinity, 1.0, nan, 1.0, -0.0, 1.0]);
    let needles = [0.0, nan, -infinity, infinity, 2.0].map(|head| [head, 1.0]).concat();
    for tolerance in [TOLERANCE, Tolerance::EXACT] {
        let found = index_of(&rows, &Array::new(&[5, 2], needles.clone()), tolerance).unwrap();
        assert_eq!(found.data::<i64>(), [3, 2, 1, 0, 4]);
    }
}

#[test]
fn many_needles_are_placed_as_each_is_alone() {
    let needles = draws(1100, 12, 6).map(|draw| if draw == 11 { f64::NAN } else { draw as f64 });
    let needles = Array::list(needles.collect());
    for bounds in [[2.0, 4.0, 4.0, 9.0], [9.0, 4.0, 4.0, 2.0], [2.0, 9.0, 1.0, 4.0]] {
        let bounds = Array::list(bounds.to_vec());
        let alone = |at| interval_index(&bounds, &needles.item(at)).unwrap().data::<i64>()[0];
        let places = interval_index(&bounds, &needles).unwrap();
        assert_eq!(places.data::<i64>(), (0..1100).map(alone).collect::<Vec<_>>());
    }
}

#[test]
fn many_boxed_strings_are_grouped_as_their_numbers_are() {
    let numbers: Vec<_> = draws(150_000, 120_000, 7).map(|draw| draw as i64).collect();
    let boxes = Array::list(numbers.iter().map(|it| Array::string(it.to_string())).collect());
    let expected = classify(&Array::list(numbers), TOLERANCE).unwrap();
    assert!(expected.firsts.len() > 1 << 16);
    assert_eq!(classify(&boxes, TOLERANCE).unwrap().of_item, expected.of_item);
}
