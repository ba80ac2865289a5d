//! The primitives whose result has a length that depends on the values of a cell.
//! Each first has the cells agree on that length.

use super::Operand::{self, Each, Same};
use super::tree::Lifter;
use crate::array::{Array, Type, joined};
use crate::format::number::Spell;
use crate::primitives::Primitive;
use crate::verbs::atomic::{self, Dyadic, Monadic};
use crate::verbs::{aggregate, base, copy, primes, search, shape};

impl Lifter<'_> {
    pub fn ragged(
        &mut self,
        primitive: Primitive,
        x: Option<&Operand>,
        y: &Operand,
    ) -> Option<Operand> {
        let (array, cell_rank) = (y.array(), y.cell_shape().len());
        match (x, primitive) {
            (Some(x @ Each(_)), word!("{.") | word!("}.") | word!("$") | word!("#"))
                if x.cell_shape().is_empty() =>
            {
                let x = self.same(x)?;
                match y {
                    Each(_) => self.kernel(primitive, Some(&x), y)?.ok(),
                    Same(_) => self.verb(&self.j.verb(primitive), Some(x), y.clone()),
                }
            }
            (None, word!("i.")) => {
                let y = self.same(y)?;
                self.verb(&self.j.verb(primitive), None, y)
            }
            (Some(Each(counts)), word!("#")) => self.copy(counts, y.clone()),
            (None, word!("~.")) => self.copy(&search::nub_sieve_of_rows(array)?.ok()?, y.clone()),
            (None, word!("I.")) if array.ty() == Type::Boolean => {
                self.copy(array, Same(shape::counting(y.cell_shape()).ok()?))
            }
            (Some(x), word!("-.")) if cell_rank <= 1 && x.array().ty() == array.ty() => {
                let Each(found) = self.kernel(word!("e."), Some(x), y)?.ok()? else { return None };
                let kept = atomic::monad(Monadic::Not, found, self.j.settings.tolerance).ok()?;
                self.copy(&kept, x.clone())
            }
            (None, word!("\":")) => self.spelt(integer_atoms(y)?),
            (None, word!("#:")) => {
                self.in_digits(2, y).and_then(|y| base::antibase_two(y).ok()).map(Each)
            }
            (None, word!("q:")) => {
                integer_atoms(y)?;
                let factors = primes::factors(array).ok().filter(|all| !all.is_empty())?;
                let rows = factors.data::<i64>().chunks(factors.item_len());
                self.agreed(
                    rows.map(|row| row.iter().filter(|&&factor| factor > 1).count() as i64),
                )?;
                Some(Each(factors))
            }
            _ => None,
        }
    }

    /// `counts # y`, with a row of counts for each cell.
    fn copy(&mut self, counts: &Array, y: Operand) -> Option<Operand> {
        let (&length, item) = y.cell_shape().split_first()?;
        if counts.item_shape() != [length] || !matches!(counts.ty(), Type::Boolean | Type::Integer)
        {
            return None;
        }
        let totals = aggregate::reduce(Dyadic::Plus, counts, 1, self.j.settings.tolerance)?.ok()?;
        let total = usize::try_from(self.same(&Each(totals))?.array().as_integer()?).ok()?;
        let (all, shape) = (joined(&[counts.len()], item), joined(&[self.count, total], item));
        let items = y.spread(self.count).ok()?.reshaped(&all).ok()?;
        let copied = copy::copy(&shape::ravel(counts).ok()?, &items, None).ok()?;
        copied.reshaped(&shape).ok().map(Each)
    }

    fn spelt(&mut self, numbers: &[i64]) -> Option<Operand> {
        let digits = |number: &i64| number.unsigned_abs().checked_ilog10().unwrap_or(0) + 1;
        let width =
            self.agreed(numbers.iter().map(|n| i64::from(digits(n)) + i64::from(*n < 0)))?;
        let mut text = Vec::new();
        numbers.iter().for_each(|number| number.spell(0, &mut text));
        Some(Each(Array::new(&[self.count, width as usize], text)))
    }

    /// `radix #.^:_1 y`
    pub fn digits(&mut self, radix: &Array, y: &Operand) -> Option<Operand> {
        let numbers = self.in_digits(radix.as_integer().filter(|&radix| radix > 1)?, y)?;
        base::base_inverse(radix, numbers, self.j.settings.tolerance).ok().map(Each)
    }

    /// The cells, if they are numbers that have as many digits as each other.
    fn in_digits<'y>(&mut self, radix: i64, y: &'y Operand) -> Option<&'y Array> {
        // Longer numbers may get their length from a tolerant logarithm.
        let numbers =
            integer_atoms(y).filter(|all| all.iter().all(|&n| u32::try_from(n).is_ok()))?;
        let powers = std::iter::successors(Some(radix), |power| power.checked_mul(radix));
        let powers: Vec<_> = powers.take_while(|&power| power >> 32 == 0).collect();
        self.agreed(numbers.iter().map(|n| powers.partition_point(|power| power <= n) as i64))?;
        Some(y.array())
    }
}

fn integer_atoms(y: &Operand) -> Option<&[i64]> {
    y.array().as_slice().filter(|_| y.is_each() && y.cell_shape().is_empty())
}
