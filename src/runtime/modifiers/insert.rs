//! `u/` and the conjunction `.`: insertion, tables, determinants and inner products.

use super::purity::is_pure;
use super::{conjoin, gerund, inverse, partitions, rank};
use crate::array::cells::Rank;
use crate::array::{Array, Type, cells};
use crate::error::{ErrorKind, Result, fail};
use crate::limits::{poll, stack};
use crate::number::Tolerance;
use crate::runtime::{Action, Derivation, Interpreter, Ranks, Repeated, Value, Verb};
use crate::verbs::atomic::{self, Dyadic};
use crate::verbs::{aggregate, all_cells, equality, join, matrix, shape, take};

/// `u/`; a gerund's verbs are inserted in turn.
pub fn insert(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    match operands.u() {
        Ok(u) => operands.verb(Ranks::INFINITE, Action::Insert(u)),
        Err(_) => conjoin(j, operands.left, word!("`:"), Array::count(3)).map(Value::Verb),
    }
}

/// `u/ y`
pub fn between_items(j: &mut Interpreter, u: &Verb, y: &Array) -> Result<Array> {
    if y.tally() > 1
        && !y.is_empty()
        && let Some(op) = j.resolved(u).atomic_dyad
        && let Some(result) = aggregate::reduce(op, y, 0, j.settings.tolerance)
    {
        return result;
    }
    in_turn(j, std::slice::from_ref(u), y)
}

/// Puts the verbs between the items of `y`, cyclically from the left, and evaluates from the right.
pub fn in_turn(j: &mut Interpreter, verbs: &[Verb], y: &Array) -> Result<Array> {
    let Some(last) = y.tally().checked_sub(1) else { return identity(j, &verbs[0], y) };
    let (left, right) = match y.is_empty() && verbs.iter().all(|verb| is_pure(j, verb)) {
        true => until_settled(j, verbs, y)?,
        false => (last, y.item(last)),
    };
    let mut first = Repeated::new(&verbs[0]);
    (0..left).rev().try_fold(right, |right, index| {
        poll()?;
        match verbs {
            [_] => first.apply(j, Some(y.item(index)), right),
            _ => j.dyad(&verbs[index % verbs.len()], y.item(index), right),
        }
    })
}

/// Inserts verbs between items that are all alike, and skips the rounds that would change nothing.
/// Gives the number of items that are left, and the result of the others.
fn until_settled(j: &mut Interpreter, verbs: &[Verb], y: &Array) -> Result<(usize, Array)> {
    /// Keeping a result to compare with stops it from growing in place, so this ends.
    const MOST_ROUNDS: usize = 64;
    let (item, mut left) = (y.item(0), y.tally() - 1);
    let mut right = item.clone();
    for _ in 0..(left / verbs.len()).min(MOST_ROUNDS) {
        let before = right.clone();
        for _ in verbs {
            left -= 1;
            right = j.dyad(&verbs[left % verbs.len()], item.clone(), right)?;
        }
        if before.ty() == right.ty() && equality::matches(&before, &right, Tolerance::EXACT)? {
            return Ok((left % verbs.len(), right));
        }
    }
    Ok((left, right))
}

/// The atom that leaves the other argument of an atomic verb unchanged.
pub fn identity_atom(j: &mut Interpreter, u: &Verb) -> Result<Option<Array>> {
    let u = j.resolved(u).clone();
    if let Some(op) = u.atomic_dyad {
        return Ok(aggregate::identity(op));
    }
    let under = u.derived_by(word!("&.")).or(u.derived_by(word!("&.:")));
    match (&u.action, under.or(u.derived_by(word!("m.")))) {
        (Action::Reflex(inner) | Action::Obverse(inner, _), _) => identity_atom(j, inner),
        (_, Some(written)) => {
            let Some(atom) = identity_atom(j, &written.u()?)? else { return Ok(None) };
            let Some(v) = written.right_verb() else { return Ok(Some(atom)) };
            let undo = inverse::of(j, &v)?;
            j.monad(&undo, atom).map(Some)
        }
        _ => Ok(None),
    }
}

/// The verb in J that gives `u/ y` on no items, where that is not one atom repeated.
pub fn identity_phrase(j: &Interpreter, u: &Verb) -> Option<&'static str> {
    match &j.resolved(u).action {
        Action::Primitive(row) => row.identity,
        Action::Dot(..) => Some("=@/:@{."),
        _ => None,
    }
}

fn identity(j: &mut Interpreter, u: &Verb, y: &Array) -> Result<Array> {
    if let Some(atom) = identity_atom(j, u)? {
        return atom.repeated(y.item_shape());
    }
    if matches!(j.resolved(u).action, Action::Insert(_)) {
        return j.monad(u, Array::empty_list(y.ty()));
    }
    let Some(phrase) = identity_phrase(j, u) else {
        fail!(Domain, "there are no items to insert between, and the verb has no identity element");
    };
    let verb = inverse::phrase(j, phrase, None)?;
    j.monad(&verb, y.clone())
}

/// The atomic verb that `u` pairs each atom of x with y by. A name keeps the rank that it had when
/// the phrase was built, which may not be that of its value now.
pub fn tabled_op(j: &Interpreter, u: &Verb) -> Option<Dyadic> {
    j.resolved(u).atomic_dyad.filter(|_| u.ranks.left == Rank::ATOM)
}

/// `x u/ y`
pub fn table(j: &mut Interpreter, u: &Verb, x: Array, y: Array) -> Result<Array> {
    if let Some(op) = tabled_op(j, u) {
        let frame = x.rank();
        return atomic::dyad_framed(op, x, frame, y, 0, j.settings.tolerance);
    }
    let ranks = Ranks { left: u.ranks.left, ..Ranks::INFINITE };
    j.dyad(&rank::with_ranks(j, u.clone(), ranks)?, x, y)
}

/// `u . v`
pub fn dot(_: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let action = Action::Dot(operands.u()?, operands.v()?);
    operands.verb(Ranks { monad: Rank(2), ..Ranks::INFINITE }, action)
}

pub fn is_sum_of_products(j: &Interpreter, u: &Verb, sum: Dyadic, v: &Verb) -> bool {
    partitions::inserted_op(j, u) == Some(sum) && tabled_op(j, v) == Some(Dyadic::Times)
}

/// `x u . v y`, which is `x u@(v"(1+lv,_)) y`.
pub fn inner_product(j: &mut Interpreter, u: &Verb, v: &Verb, x: Array, y: Array) -> Result<Array> {
    if is_sum_of_products(j, u, Dyadic::Plus, v)
        && let Some(result) = matrix::product(&x, &y)
    {
        return result;
    }
    if let Some(result) = small_product(j, u, v, &x, &y) {
        return Ok(result);
    }
    let left = Rank::new(i64::from(v.ranks.left.0) + 1);
    let row_times_y = rank::with_ranks(j, v.clone(), Ranks { left, ..Ranks::INFINITE })?;
    let product = conjoin(j, u.clone(), word!("@"), row_times_y)?;
    j.dyad(&product, x, y)
}

/// An inner product of two small tables by atomic verbs, from all its terms at once. Those must
/// keep the type of the arguments, or a row could get its type from another.
fn small_product(j: &Interpreter, u: &Verb, v: &Verb, x: &Array, y: &Array) -> Option<Array> {
    use Dyadic::{And, Max, Min, Or};
    let total = partitions::inserted_op(j, u).filter(|op| matches!(op, And | Max | Min | Or))?;
    let (&[_, 2..=64], &[_, columns]) = (x.shape(), y.shape()) else { return None };
    (1..=1 << 12).contains(&x.len().saturating_mul(columns)).then_some(())?;
    let (op, tolerance) = (tabled_op(j, v)?, j.settings.tolerance);
    let terms = atomic::dyad_framed(op, x.clone(), 1, y.clone(), 0, tolerance).ok()?;
    let is_exact = terms.ty() == Type::Boolean
        || matches!(total, Max | Min) && terms.ty() == x.ty().max(y.ty());
    is_exact.then(|| aggregate::reduce(total, &terms, 1, tolerance)?.ok())?
}

/// `u . v y`, by expansion along the first column.
pub fn determinant(j: &mut Interpreter, u: &Verb, v: &Verb, y: &Array) -> Result<Array> {
    if is_sum_of_products(j, u, Dyadic::Minus, v)
        && let Some(result) = matrix::determinant(y)
    {
        return result;
    }
    let y = if y.rank() < 2 { shape::ravel_items(y)? } else { y.clone() };
    let (rows, columns) = (y.tally(), y.item_len());
    if columns == 0 {
        return between_items(j, v, &Array::empty_list(Type::Boolean));
    }
    if columns == 1 {
        return j.monad(u, shape::ravel(&y)?);
    }
    let first_column = shape::ravel(&all_cells::subarray(&y, &[0, 0], &[rows, 1])?)?;
    let others = take::drop(&Array::counts(&[0, 1])?, &y)?;
    let minors = match rows {
        0 => Array::empty_list(Type::Boolean),
        _ => cells::tabulate(&[rows], None, &mut |row| {
            let minor = join::append(&others.items(0..row), &others.items(row + 1..rows), None)?;
            stack::deeper(|| determinant(j, u, v, &minor))
        })?,
    };
    inner_product(j, u, v, first_column, minors)
}

/// ``gerund`:3``
pub fn of_gerund(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let verbs = gerund::verbs(j, &operands.m()?)?;
    let ranks = Ranks { monad: Rank::INFINITE, ..Ranks::ATOMIC };
    let run = move |j: &mut Interpreter, x: Option<Array>, y| match x {
        None => in_turn(j, &verbs, &y),
        Some(_) => Err(ErrorKind::Valence.because("inserting a gerund takes no left argument")),
    };
    operands.parts(ranks, Action::Other(Box::new(run))).taking_any_frame().build().map(Value::Verb)
}
