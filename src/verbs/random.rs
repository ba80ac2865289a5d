//! `?` and `?.`: roll and deal. From the same seed they give the numbers that J gives, so each
//! kind of argument spends the generator's words just as it does there.

use crate::array::{Array, Type};
use crate::error::{Result, ensure};
use crate::kernel::generators::{Flip, Twister};
use crate::kernel::vector::vectorized;
use crate::limits::{memory, poll};
use crate::number::Extended;
use hashbrown::{HashMap, HashSet};

/// An extended roll is made of groups of this many decimal digits.
const GROUP: usize = 4;
const RADIX: u64 = 10u64.pow(GROUP as u32);

#[derive(Clone)]
pub enum Generator {
    Twister(Box<Twister>),
    Flip(Box<Flip>),
}

impl Generator {
    /// The generator of `?`.
    pub fn new(seed: u64) -> Self {
        Self::Twister(Box::new(Twister::new(seed)))
    }

    /// The generator that each call of `?.` starts afresh.
    pub fn fixed() -> Self {
        Self::Flip(Box::new(Flip::new(16807)))
    }

    #[inline]
    fn word(&mut self) -> u64 {
        match self {
            Self::Twister(twister) => twister.word(),
            Self::Flip(flip) => flip.word(),
        }
    }

    fn draws<T>(&mut self, count: usize, map: impl Fn(u64) -> T) -> Result<Vec<T>> {
        let mut draws = memory::vec(count)?;
        match self {
            Self::Twister(twister) => twister.extend(&mut draws, count, map),
            Self::Flip(flip) => draws.extend((0..count).map(|_| map(flip.word()))),
        }
        Ok(draws)
    }

    /// A residue of a word, which is drawn again if it is in the last, incomplete multiple.
    #[inline]
    fn residue(&mut self, modulus: u64) -> u64 {
        loop {
            let word = self.word();
            let residue = word % modulus;
            if word - residue <= modulus.wrapping_neg() {
                return residue;
            }
        }
    }

    /// Whether a number below this bound is a scaled fraction, and not a residue.
    #[inline]
    fn scales(&self, bound: u64) -> bool {
        matches!(self, Self::Twister(_)) && bound < 1 << 50
    }

    #[inline]
    fn below(&mut self, bound: u64) -> i64 {
        if self.scales(bound) { scaled(self.word(), bound) } else { self.residue(bound) as i64 }
    }
}

/// A float strictly between 0 and 1.
#[inline(always)]
fn fraction(word: u64) -> f64 {
    let half_steps = (word ^ 1 << 63) >> 11 | 1;
    half_steps as i64 as f64 / (1u64 << 53) as f64
}

#[inline(always)]
fn scaled(word: u64, bound: u64) -> i64 {
    ((u128::from(word ^ 1 << 63) * u128::from(bound)) >> 64) as i64
}

/// `? y`. Takes any frame.
pub fn roll(y: &Array, generator: &mut Generator) -> Result<Array> {
    if let Some(bound @ 3..) = y.as_atom::<i64>() {
        return Ok(Array::atom(generator.below(bound as u64)));
    }
    if y.is_empty() {
        return Array::fills(Type::Boolean, y.shape());
    }
    if let Some(ones) = y.as_slice::<bool>() {
        if y.len() > 1 && !ones.contains(&true) {
            return Ok(Array::new(y.shape(), generator.draws(y.len(), fraction)?));
        }
        return y.try_map(|&one: &bool| Ok(if one { 0.0 } else { fraction(generator.word()) }));
    }
    if y.ty().is_exact() && y.values()?.iter().all(|bound: &Extended| bound.signum() > 0) {
        return y.cast(Type::Extended)?.try_map(|bound| roll_extended(bound, generator));
    }
    let y = y.cast(Type::Integer)?;
    let bounds = y.data::<i64>();
    let (least, most) =
        vectorized!(bounds.iter().fold((i64::MAX, 0), |(low, high), &n| (n.min(low), n.max(high))));
    ensure!(least >= 0, Domain, "a roll needs a bound that is not negative");
    match least {
        0 => roll_with_fractions(&y, generator),
        _ if least < most => y.try_map(|&bound: &i64| Ok(generator.residue(bound as u64) as i64)),
        2 if y.is_atom() => Ok(Array::atom(generator.below(2) == 1)),
        2 => Ok(Array::new(y.shape(), roll_bits(y.len(), generator)?)),
        _ => Ok(Array::new(y.shape(), roll_alike(least as u64, y.len(), generator)?)),
    }
}

fn roll_with_fractions(y: &Array, generator: &mut Generator) -> Result<Array> {
    // J rolls integers as far as the first zero, and then starts again.
    for &bound in y.data::<i64>().iter().take_while(|&&bound| bound > 0) {
        generator.residue(bound as u64);
    }
    y.try_map(|&bound: &i64| match bound {
        0 => Ok(fraction(generator.word())),
        _ => Ok(generator.residue(bound as u64) as f64),
    })
}

/// Each group of eight takes one bit from each byte of a word. The rest take a word of their own.
fn roll_bits(count: usize, generator: &mut Generator) -> Result<Vec<bool>> {
    let mut bits = memory::vec(count)?;
    for block in 0..=count / 64 {
        let word = generator.word();
        for shift in 0..(count / 8 - block * 8).min(8) {
            bits.extend((word >> shift).to_le_bytes().map(|byte| byte & 1 == 1));
        }
    }
    let word = generator.word();
    bits.extend((0..count % 8).map(|shift| word >> shift & 1 == 1));
    Ok(bits)
}

fn roll_alike(bound: u64, count: usize, generator: &mut Generator) -> Result<Vec<i64>> {
    if generator.scales(bound) {
        return generator.draws(count, |word| scaled(word, bound));
    }
    let mut rolls = memory::vec(count)?;
    if bound > 1 && bound.is_power_of_two() {
        let width = bound.ilog2() as usize;
        for _ in 0..count / (64 / width) {
            let word = generator.word();
            rolls.extend(
                (0..64 / width).map(|field| (word >> (field * width) & (bound - 1)) as i64),
            );
        }
    }
    rolls.extend((rolls.len()..count).map(|_| generator.residue(bound) as i64));
    Ok(rolls)
}

/// Rolls groups of digits from the last to the first, and again if their number is too large.
fn roll_extended(bound: &Extended, generator: &mut Generator) -> Result<Extended> {
    if let Some(bound) = bound.two_words().filter(|bound| bound >> 127 == 0) {
        let count = (bound - 1).checked_ilog10().unwrap_or(0) / GROUP as u32;
        let top = ((bound - 1) / u128::from(RADIX).pow(count)) as u64 + 1;
        loop {
            let (mut roll, mut weight) = (0, 1u128);
            roll_groups(count as usize, top, generator, |group| {
                (roll, weight) =
                    (roll + weight * u128::from(group), weight.wrapping_mul(RADIX.into()));
            });
            if roll < bound {
                return Ok(Extended::from_i128(roll as i128));
            }
        }
    }
    let largest = (bound - &Extended::ONE).decimal()?.into_bytes();
    let count = (largest.len() - 1) / GROUP;
    let top = &largest[..largest.len() - count * GROUP];
    let top = top.iter().fold(0, |top, digit| 10 * top + u64::from(digit - b'0')) + 1;
    let mut digits = memory::filled(b'0', largest.len())?;
    loop {
        poll()?;
        let mut fields = digits.rchunks_mut(GROUP);
        roll_groups(count, top, generator, |mut group| {
            for digit in fields.next().into_iter().flatten().rev() {
                (*digit, group) = (b'0' + (group % 10) as u8, group / 10);
            }
        });
        if digits <= largest {
            return Extended::from_digits(&digits);
        }
    }
}

/// Rolls `count` whole groups, and then one below `top`.
#[inline(always)]
fn roll_groups(count: usize, top: u64, generator: &mut Generator, mut take: impl FnMut(u64)) {
    if count == 0 || top == RADIX {
        (0..=count).for_each(|_| take(scaled(generator.word(), top) as u64));
    } else {
        (0..count).for_each(|_| take(generator.residue(RADIX)));
        take(generator.residue(top));
    }
}

/// `x ? y`
pub fn deal(x: &Array, y: &Array, generator: &mut Generator) -> Result<Array> {
    let count = x.value::<i64>()?;
    let range = if y.ty().is_exact() { y.value()? } else { Extended::from(y.value::<i64>()?) };
    let possible = count >= 0 && Extended::from(count) <= range;
    ensure!(possible, Domain, "{count} different numbers cannot be dealt from {range}");
    let count = memory::atom_count(&[memory::length(count)])?;
    let Some(range) = range.to_i64().map(|range| range as u64) else {
        return distinct(count, || roll_extended(&range, generator)).map(Array::list);
    };
    let hand = match 3 * (count as u64) < range {
        true if generator.scales(range) => distinct(count, || Ok(generator.below(range)))?,
        true => shuffle_sparsely(count, range, generator)?,
        false => {
            let mut deck = memory::collect((0..memory::length(range)).map(|card| card as i64))?;
            for place in 0..count {
                deck.swap(place, place + generator.below(range - place as u64) as usize);
            }
            deck.truncate(count);
            deck
        }
    };
    Array::list(hand).cast(if x.ty().max(y.ty()).is_exact() {
        Type::Extended
    } else {
        Type::Integer
    })
}

/// The first `count` different results of `draw`.
fn distinct<T: Clone + Eq + std::hash::Hash>(
    count: usize,
    mut draw: impl FnMut() -> Result<T>,
) -> Result<Vec<T>> {
    memory::check_room(count.saturating_mul(4 * size_of::<T>()))?;
    let (mut hand, mut seen) = (memory::vec(count)?, HashSet::with_capacity(count));
    while hand.len() < count {
        poll()?;
        let card = draw()?;
        if seen.insert(card.clone()) {
            hand.push(card);
        }
    }
    Ok(hand)
}

/// The start of a shuffle, keeping only the cards that have moved.
fn shuffle_sparsely(count: usize, range: u64, generator: &mut Generator) -> Result<Vec<i64>> {
    memory::check_room(count.saturating_mul(48))?;
    let mut moved = HashMap::with_capacity(count);
    memory::try_collect((0..count).map(|place| {
        let (place, other) = (place as i64, place as i64 + generator.below(range - place as u64));
        let card = moved.remove(&place).unwrap_or(place);
        Ok(if other == place { card } else { moved.insert(other, card).unwrap_or(other) })
    }))
}
