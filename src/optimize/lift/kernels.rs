//! The primitives that have a form for a whole run of cells.

use super::Operand::{self, Each, Same};
use super::tree::Lifter;
use crate::array::cells::Rank;
use crate::array::{Array, Type, joined, product};
use crate::error::Result;
use crate::kernel::search::End;
use crate::primitives::Primitive;
use crate::runtime::Derivation;
use crate::verbs::atomic::Dyadic;
use crate::verbs::{
    aggregate, all_cells, base, boxes, equality, polynomial, primes, rotate, search, shape, sort,
};

impl Lifter<'_> {
    /// The framed form of a primitive, where it has one for these arguments.
    pub fn kernel(
        &mut self,
        primitive: Primitive,
        x: Option<&Operand>,
        y: &Operand,
    ) -> Option<Result<Operand>> {
        let (array, cell, tolerance) = (y.array(), y.cell_shape(), self.j.settings.tolerance);
        let reshaped = |cell: &[usize]| Some(array.reshaped(&joined(&[self.count], cell)));
        let result = match (x, primitive) {
            (None, word!("#")) => return Some(shape::tally(&y.cell(0)).map(Same)),
            (None, word!("$")) => return Some(shape::shape_of(&y.cell(0)).map(Same)),
            (None, word!(",")) => reshaped(&[product(cell)]),
            (None, word!(",:")) => reshaped(&joined(&[1], cell)),
            (None, word!(">")) if array.ty() != Type::Boxed => Some(Ok(array.clone())),
            (None, word!("<")) => Some(boxes::box_cells(array, Rank(-1))),
            (None, word!("{.")) => all_cells::head(array),
            (None, word!("{:")) => all_cells::tail(array),
            (None, word!("}.")) => all_cells::behead(array),
            (None, word!("}:")) => all_cells::curtail(array),
            (None, word!("|.")) => all_cells::reverse(array),
            (None, word!("|:")) => all_cells::transpose(array),
            (None, word!("/:") | word!("\\:")) if cell.len() == 1 => {
                sort::grade_rows(array, primitive == word!("\\:"))
            }
            (None, word!("~:")) => search::nub_sieve_of_rows(array),
            (None, word!("p:")) => Some(primes::nth_prime(array)),
            (None, word!("#.")) if !cell.is_empty() => same_kind(base::base_two(array), array.ty()),
            (Some(Each(x)), word!("/:") | word!("\\:"))
                if x.is_identical(array) && cell.len() == 1 =>
            {
                sort::sorted_rows(array, primitive == word!("\\:"))
            }
            (Some(Same(x)), word!("{.")) => all_cells::take(x, array),
            (Some(Same(x)), word!("}.")) => all_cells::drop(x, array),
            (Some(Same(x)), word!("|.")) => all_cells::rotate(x, array),
            (Some(Same(x)), word!("#")) => all_cells::copy(x, array),
            (Some(Same(x)), word!("$")) => all_cells::reshape(x, array),
            (Some(Same(x)), word!("#.")) if x.rank() <= 1 && !cell.is_empty() => {
                same_kind(base::base(x, array), x.ty().max(array.ty()))
            }
            (Some(Same(x)), word!("#:")) if x.rank() <= 1 && array.ty() != Type::Float => {
                same_kind(base::antibase(x, array, tolerance), x.ty().max(array.ty()))
            }
            (Some(Same(x)), word!("i.")) if cell.len() + 1 >= x.rank() => {
                Some(search::index_of(x, array, tolerance))
            }
            (Some(Same(x)), word!("I.")) if x.rank() == 1 => Some(search::interval_index(x, array)),
            (Some(Same(x)), word!("p."))
                if x.rank() <= 1 && x.ty().max(array.ty()) == Type::Float =>
            {
                Some(polynomial::evaluate(x, array))
            }
            (Some(Same(x)), word!("p:")) if matches!(x.as_integer(), Some(0 | 1)) => {
                Some(primes::prime_query(x, array))
            }
            (Some(Same(x)), word!("E.")) if x.rank() <= 1 && cell.len() == 1 => {
                Some(search::find(&x.view(0, &[1, x.len()]), array, tolerance))
            }
            (Some(Each(x)), word!("e.")) if !y.is_each() && x.rank() >= array.rank() => {
                Some(search::member(x, array, tolerance))
            }
            (Some(Each(x)), word!("i.") | word!("i:")) => {
                let end = if primitive == word!("i.") { End::First } else { End::Last };
                search::index_in_rows(x, (array, y.is_each()), end, tolerance)
            }
            (Some(x), word!("e.")) if y.is_each() => {
                search::member_of_rows(array, x.array(), x.is_each(), tolerance)
            }
            (Some(x), word!("|.")) if x.cell_shape().is_empty() => {
                all_cells::rotate_each(x.array(), array, true, y.is_each())
            }
            (Some(x), word!("{")) => all_cells::from(x.array(), array, x.is_each(), y.is_each()),
            (Some(x), word!(",")) => all_cells::append(x.array(), array, x.is_each(), y.is_each()),
            (Some(x), word!(",:") | word!(",.")) if cell.len() == 1 && x.cell_shape() == cell => {
                let both = all_cells::append(x.array(), array, x.is_each(), y.is_each())?.ok()?;
                let rows = both.reshaped(&[self.count, 2, cell[0]]).ok()?;
                if primitive == word!(",:") { Some(Ok(rows)) } else { all_cells::transpose(&rows) }
            }
            (Some(x), word!("-:")) if x.cell_shape() != cell => {
                return Some(Ok(Same(Array::atom(false))));
            }
            (Some(x), word!("-:"))
                if let Some(matched) = equality::match_cells(
                    x.array(),
                    array,
                    (self.count, product(cell)),
                    tolerance,
                ) =>
            {
                Some(matched)
            }
            (Some(x), word!("-:")) => {
                let Each(equal) = self.atomic(Dyadic::Equal, x.clone(), y.clone())? else {
                    return None;
                };
                aggregate::reduce(
                    Dyadic::And,
                    &equal.reshaped(&[self.count, product(cell)]).ok()?,
                    1,
                    tolerance,
                )
            }
            _ => None,
        };
        Some(result?.map(Each))
    }
}

/// `x |.!.fill y`
pub fn shift(fit: &Derivation, x: Option<&Operand>, y: &Operand) -> Option<Operand> {
    let amount = match x {
        _ if !fit.u().ok()?.is(word!("|.")) || y.cell_shape().is_empty() => return None,
        None => -1,
        Some(Same(x)) => x.as_integer()?,
        Some(Each(_)) => return None,
    };
    rotate::shift(&Array::list(vec![0, amount]), y.array(), &fit.n().ok()?).ok().map(Each)
}

/// A result, unless it overflowed to a type beyond that of its arguments.
fn same_kind(result: Result<Array>, arguments: Type) -> Option<Result<Array>> {
    result.ok().filter(|result| result.ty() <= arguments.max(Type::Integer)).map(Ok)
}
