//! The radix methods against a merge sort, at sizes that the recorded cases do not reach.

use super::*;
use crate::array::product;
use crate::kernel::search::keys::mix;
use crate::number::Tolerance;
use crate::verbs::equality::matches;

fn array<T: Element>(shape: &[usize], atom: impl Fn(u64) -> T) -> Array {
    Array::collect(shape, (1..=product(shape) as u64).map(mix).map(atom)).unwrap()
}

fn check(y: &Array, direction: Direction) {
    let expected = Array::list(grade_by_comparing(y, direction).unwrap());
    assert!(grade(y, direction).unwrap().data::<i64>() == expected.data::<i64>(), "{y:?}");
    let (sorted, expected) = (sort_by(y, y, direction).unwrap(), from(&expected, y).unwrap());
    assert!(matches(&sorted, &expected, Tolerance::EXACT).unwrap(), "{y:?}");
}

#[test]
fn every_kind_of_key_agrees_with_the_total_order() {
    let word = |draw: u64| Array::string(&format!("{:b}", draw >> 40)[..(draw % 12) as usize]);
    let mixed = |draw: u64| match draw % 5 {
        0 => Array::atom((draw >> 60) as i64 - 8),
        1 => Array::atom((draw >> 58) as f64 / 4.0 - 8.0),
        2 => array(&[(draw >> 62) as usize], |other| ((draw ^ other) % 3) as i64 - 1),
        3 => word(draw),
        _ => array(&[(draw >> 62) as usize], |other| word((draw ^ other) | 1 << 63)),
    };
    for count in [2, 4, 5, 7, 12, 20, 32, 90, 1500] {
        for y in [
            array(&[count], |draw| draw as i64),
            array(&[count], |draw| (draw as i64) >> (draw % 64)),
            array(&[count], |draw| ((draw % 2) << 50 | draw >> 61) as i64),
            array(&[count], |draw| (draw % 40) as i64 - 9),
            array(&[count], |draw| draw as u8),
            array(&[count], |draw| draw % 3 == 0),
            array(&[count], |draw| ((draw as i64) >> 58) as f64 / 3.0),
            array(&[count, 70], |draw| draw % 50 == 0),
            array(&[count, 3], |draw| [i64::MIN, 0, 1, i64::MAX][draw as usize % 4]),
            array(&[count], |draw| Complex::new((draw % 5) as f64, (draw >> 60) as f64)),
            array(&[count], word),
            array(&[count], |draw| {
                Extended::from_i128(i128::from(draw as i64 >> 60) << 90 | i128::from(draw % 4))
            }),
            array(&[count], |draw| {
                Rational::new((draw as i64 >> 59).into(), (1 + (draw % 7) as i64).into())
            }),
            array(&[count, 2], mixed),
        ] {
            check(&y, Direction::Up);
            check(&y, Direction::Down);
        }
    }
}

#[test]
fn long_lists_are_dealt_into_buckets() {
    check(&array(&[70_000], |draw| (draw % 1000) as i64 - 500), Direction::Down);
    check(&array(&[70_000], |draw| (draw as i64) >> (draw % 64)), Direction::Up);
    check(&array(&[70_000], |draw| (draw as i64) as f64), Direction::Down);
}
