//! Every routine against num-bigint's, on random and awkward operands around each threshold.

use super::*;
use crate::kernel::generators::Twister;
use num_bigint::BigUint;
use num_integer::Integer;

pub fn big(words: &[u64]) -> BigUint {
    BigUint::new(words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]).collect())
}

#[track_caller]
fn assert_is(words: &[u64], expected: &BigUint) {
    assert!(words == expected.to_u64_digits(), "wrong result of {} words", words.len());
}

/// Numbers of one length: random, all ones, a power of the radix, with the largest signed digits,
/// of words that carry far, and random under a short top word.
pub fn samples(length: usize, random: &mut Twister) -> [Vec<u64>; 6] {
    let edges = [0, 0, 1, u64::MAX, u64::MAX, u64::MAX - 1, 1 << 63];
    let mut samples: [Vec<u64>; 6] = [
        (0..length).map(|_| random.word()).collect(),
        vec![u64::MAX; length],
        vec![0; length],
        vec![0x8000_8000_8000_8000; length],
        (0..length).map(|_| edges[(random.word() % 7) as usize]).collect(),
        (0..length).map(|_| random.word()).collect(),
    ];
    samples[5][length - 1] >>= random.word() % 64;
    for sample in &mut samples {
        sample[length - 1] = sample[length - 1].max(1);
    }
    samples
}

/// Checks pairs of samples of each pair of lengths: all of them, if they are short.
fn for_pairs(lengths: &[(usize, usize)], check: impl Fn(&[u64], &[u64])) {
    let mut random = Twister::new(11);
    for &(m, n) in lengths {
        let (left, right) = (samples(m, &mut random), samples(n, &mut random));
        for (i, a) in left.iter().enumerate() {
            for (j, b) in right.iter().enumerate() {
                if m + n < 100 || i == j || (i + 1) % 6 == j {
                    check(a, b);
                }
            }
        }
    }
}

fn all_pairs(lengths: &[usize]) -> Vec<(usize, usize)> {
    lengths
        .iter()
        .flat_map(|&m| lengths.iter().filter(move |&&n| n <= m).map(move |&n| (m, n)))
        .collect()
}

#[test]
fn rows_agree_with_the_plain_loops() {
    type Row = fn(&mut [u64], &[u64], u64) -> u64;
    let pairs: [(Row, Row); 5] = [
        (|a, b, _| rows::add(a, b).into(), |a, b, _| rows::plain::add(a, b).into()),
        (|a, b, _| rows::subtract(a, b).into(), |a, b, _| rows::plain::subtract(a, b).into()),
        (|a, _, word| rows::scale(a, word), |a, _, word| rows::plain::scale(a, word)),
        (rows::add_multiple, rows::plain::add_multiple),
        (rows::subtract_multiple, rows::plain::subtract_multiple),
    ];
    for_pairs(&(1..=66).map(|length| (length, length)).collect::<Vec<_>>(), |a, b| {
        for (quick, plain) in pairs {
            let (mut first, mut second) = (a.to_vec(), a.to_vec());
            assert_eq!(quick(&mut first, b, b[0]), plain(&mut second, b, b[0]));
            assert_eq!(first, second);
        }
    });
}

#[test]
fn products_agree() {
    let mut lengths = all_pairs(&[1, 2, 3, 27, 28, 29, 37, 38, 55, 57, 58, 97, 115, 116, 232]);
    lengths.extend([150, 200, 300, 330, 400, 550, 1100].map(|length| (length, length)));
    lengths.extend([(1000, 30), (900, 130), (2500, 70), (5000, 3500)]);
    for_pairs(&lengths, |a, b| {
        assert_is(&product(a, b).unwrap(), &(big(a) * big(b)));
        assert_is(&product(b, b).unwrap(), &(big(b) * big(b)));
    });
    for_pairs(&[(301, 150)], |a, b| {
        assert_is(&product::by_halves(a, b).unwrap(), &(big(a) * big(b)));
    });
}

#[test]
fn quotients_agree() {
    let mut lengths = all_pairs(&[1, 2, 3, 4, 7, 33, 63, 64, 65, 96, 169, 260]);
    lengths.extend([(700, 300), (718, 360), (720, 360), (1600, 1250), (1700, 180), (2000, 1000)]);
    for_pairs(&lengths, |a, b| {
        let divisor = Divisor::new(b, b.len()).unwrap();
        let multiple = big(a) / big(b) * big(b);
        for a in [big(a), multiple.clone(), multiple + big(b) - 1u8] {
            let ((quotient, remainder), a) = (a.div_rem(&big(b)), a.to_u64_digits());
            for (q, r) in [divide(&a, b).unwrap(), divisor.divide(&a).unwrap()] {
                assert_is(&q, &quotient);
                assert_is(&r, &remainder);
            }
        }
    });
}

#[test]
fn remainders_by_a_word_agree() {
    for_pairs(&[1, 6, 7, 31, 32, 33, 34, 35, 90].map(|length| (length, 1)), |a, b| {
        for divisor in [b[0] >> 1, b[0] >> 3, b[0] >> 40, 1 << 63].map(|word| word.max(1)) {
            let rest = word::remainder(a.iter().rev().copied(), divisor);
            assert_eq!(BigUint::from(rest), big(a) % divisor);
        }
    });
}

#[test]
fn square_roots_agree() {
    for_pairs(&[1, 2, 3, 4, 5, 6, 9, 31, 140, 300, 1400].map(|length| (length, length)), |a, b| {
        let square = big(b) * big(b);
        for n in [big(a), &square - 1u8, &square + 2u8 * big(b), square] {
            let (root, is_exact) = square_root(&n.to_u64_digits()).unwrap();
            assert_is(&root, &n.sqrt());
            assert_eq!(is_exact, big(&root).pow(2) == n);
        }
    });
}

#[test]
fn common_divisors_and_inverses_agree() {
    let mut lengths = all_pairs(&[1, 2, 3, 4, 5, 20, 119, 125]);
    lengths.extend([(370, 370), (380, 190), (520, 510)]);
    for_pairs(&lengths, |a, b| {
        let expected = big(a).gcd(&big(b));
        assert_is(&euclid::gcd(a, b).unwrap(), &expected);
        let (x, y) = (product(a, b).unwrap(), product(b, b).unwrap());
        assert_is(&euclid::gcd(&y, &x).unwrap(), &(&expected * big(b)));
        if a != [1] {
            let inverse = euclid::inverse(b, a).unwrap().map(|inverse| big(&inverse));
            assert_eq!(inverse.is_some(), expected == BigUint::ONE);
            assert!(inverse.is_none_or(|x| x < big(a) && x * big(b) % big(a) == BigUint::ONE));
        }
    });
}

#[test]
fn neighbouring_fibonacci_numbers_have_no_common_divisor() {
    let (mut a, mut b) = (BigUint::ONE, BigUint::ONE);
    for _ in 0..40_000 {
        a += &b;
        std::mem::swap(&mut a, &mut b);
    }
    assert_eq!(euclid::gcd(&a.to_u64_digits(), &b.to_u64_digits()).unwrap()[..], [1]);
}

#[test]
fn digits_agree() {
    let check = |n: BigUint| {
        let digits = n.to_string().into_bytes();
        assert!(decimal::written(&n.to_u64_digits()).unwrap() == digits);
        assert_is(&decimal::read(&digits).unwrap(), &n);
    };
    for length in [1, 2, 3, 4, 36, 37, 73, 129, 130, 300, 1600] {
        samples(length, &mut Twister::new(5)).iter().for_each(|n| check(big(n)));
    }
    for exponent in [18, 19, 20, 38, 57, 699, 700, 701, 2500, 2501, 21_000] {
        let power = BigUint::from(10u8).pow(exponent);
        [&power - 1u8, &power + 1u8, power].into_iter().for_each(check);
    }
    assert!(decimal::read(&[b'0'; 6000]).unwrap().is_empty());
}
