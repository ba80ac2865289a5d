//! Verbs on sparse arguments. The first of these that applies is taken:
//!
//! 1. An algorithm on the stored entries: atomic verbs, most structural ones, `{` and `}`,
//!    commutative reductions along any axis, and the matrix product.
//! 2. A verb that only passes its arguments on, such as a train, runs as it is.
//! 3. A verb with a frame is applied to each sparse cell.
//! 4. The arguments are made dense, and the result sparse again where J's is.

use super::amend::is_gerund;
use crate::array::cells::{self, Rank};
use crate::array::{Array, Type, product};
use crate::error::Result;
use crate::primitives::Primitive;
use crate::runtime::{Action, Derivation, Interpreter, Ranks, Value, Verb};
use crate::verbs::atomic::{self, Dyadic};
use crate::verbs::sparse::arithmetic::{self, Reduction};
use crate::verbs::sparse::{self, Entries, index, structure};
use crate::verbs::{copy, shape};

/// The primitives whose results stay sparse when they have to go through the dense form.
const SPARSE_MONADS: [Primitive; 7] =
    [word!(">"), word!(";"), word!("="), word!("~."), word!("~:"), word!("{."), word!("{:")];
const SPARSE_DYADS: [Primitive; 14] = [
    word!("$"),
    word!(","),
    word!(",."),
    word!(",:"),
    word!("#"),
    word!("{"),
    word!("{."),
    word!("}."),
    word!("|."),
    word!("-."),
    word!("e."),
    word!("/:"),
    word!("\\:"),
    word!("|:"),
];

/// The modifiers that only hold a noun, to pass it to a verb or give it as a result.
const HOLDERS: [Primitive; 8] = [
    word!("&"),
    word!("@"),
    word!("@:"),
    word!("::"),
    word!("[."),
    word!("]."),
    word!("]:"),
    word!("\""),
];

/// A primitive modifier's operands, with the nouns that it will look into made dense.
#[inline]
pub fn operands(modifier: Primitive, mut operands: Derivation) -> Result<Derivation> {
    let Derivation { left, right, .. } = &mut operands;
    for (operand, gives_ranks) in [(Some(left), false), (right.as_mut(), modifier == word!("\""))] {
        if let Some(Value::Noun(noun)) = operand
            && noun.ty() == Type::Sparse
            && (gives_ranks || !HOLDERS.contains(&modifier))
        {
            *noun = noun.to_dense()?;
        }
    }
    Ok(operands)
}

/// Every application with a sparse argument comes here.
pub fn apply(j: &mut Interpreter, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array> {
    let stored = match &x {
        Some(x) => dyad_on_entries(j, verb, x, &y)?,
        None => monad_on_entries(j, verb, &y)?,
    };
    if let Some(result) = stored {
        return Ok(result);
    }
    if !passes_arguments_on(verb) {
        return through_dense(j, verb, x, y);
    }
    let Ranks { monad, left, right } = verb.cell_ranks;
    let x_frame = x.as_ref().map_or(&[][..], |x| frame(x, left));
    let y_frame = frame(&y, if x.is_some() { right } else { monad });
    if x_frame.is_empty() && y_frame.is_empty() || is_atomic(j, verb, x.is_some()) {
        return j.act(verb, x, y);
    }
    let frame = cells::agree(x_frame, y_frame)?;
    if product(frame) == 0 || sparse::shape(&y).len() == y_frame.len() && x.is_none() {
        return through_dense(j, verb, x, y);
    }
    let mut x_cell = x.as_ref().map(|x| cell_reader(x, x_frame.len(), frame)).transpose()?;
    let mut y_cell = cell_reader(&y, y_frame.len(), frame)?;
    sparse_if_possible(cells::tabulate(frame, None, &mut |number| {
        j.act(verb, x_cell.as_mut().map(|cell| cell(number)).transpose()?, y_cell(number)?)
    })?)
}

fn frame(y: &Array, rank: Rank) -> &[usize] {
    let shape = sparse::shape(y);
    &shape[..rank.frame_rank(shape.len())]
}

/// Gives the cell of `y`, under its first `axes` axes, for each position of a frame.
fn cell_reader(
    y: &Array,
    axes: usize,
    frame: &[usize],
) -> Result<impl FnMut(usize) -> Result<Array>> {
    let entries = y.as_sparse().map(Entries::new).transpose()?;
    Ok(move |number: usize| {
        let number = number / product(&frame[axes..]);
        match &entries {
            _ if axes == 0 => Ok(y.clone()),
            Some(entries) => index::cell(entries, axes, number)?.into_array(),
            None => Ok(y.view(number * product(&y.shape()[axes..]), &y.shape()[axes..])),
        }
    })
}

fn passes_arguments_on(verb: &Verb) -> bool {
    use Action::*;
    match &verb.action {
        Primitive(row) => {
            row.constant().is_some()
                || matches!(
                    row.primitive,
                    word!("$.") | word!("$:") | word!("[") | word!("]") | word!("\":")
                )
        }
        Name(_) | Constant(_) | Explicit(_) | Agenda(..) | Reflex(_) | Rank(_) => true,
        Atop(..) | Compose(..) | Hook(..) | Fork(..) | BondLeft(..) | BondRight(..) => true,
        Valences(..) | Obverse(..) => true,
        Other(_) => {
            [word!("^:"), word!("::"), word!("&."), word!("&.:")]
                .into_iter()
                .any(|modifier| verb.derived_by(modifier).is_some())
                || matches!(verb.foreign(), Some((3, 0 | 1 | 3)))
        }
        _ => false,
    }
}

/// Whether a composition is made of atomic verbs, so that it may be given whole arrays.
fn is_atomic(j: &Interpreter, verb: &Verb, dyadic: bool) -> bool {
    let is_kernel = |verb: &Verb, dyadic: bool| {
        let verb = j.resolved(verb);
        match &verb.action {
            Action::BondLeft(noun, u) | Action::BondRight(u, noun) if !dyadic => {
                noun.is_atom() && j.resolved(u).atomic_dyad.is_some()
            }
            _ if dyadic => verb.atomic_dyad.is_some(),
            _ => verb.atomic_monad.is_some(),
        }
    };
    match &verb.action {
        Action::Atop(u, v) => {
            is_kernel(u, false) && (is_kernel(v, dyadic) || is_atomic(j, v, dyadic))
        }
        Action::Compose(u, v) => is_kernel(u, dyadic) && is_kernel(v, false),
        Action::BondLeft(..) | Action::BondRight(..) => is_kernel(verb, dyadic),
        _ => false,
    }
}

fn through_dense(j: &mut Interpreter, verb: &Verb, x: Option<Array>, y: Array) -> Result<Array> {
    let stays_sparse = match (&verb.action, &x) {
        (Action::Primitive(row), None) => SPARSE_MONADS.contains(&row.primitive),
        (Action::Primitive(row), Some(x)) => match row.primitive {
            word!("/:") | word!("\\:") | word!("-.") | word!("e.") => x.ty() == Type::Sparse,
            word!("$") | word!("#") | word!("i.") => y.ty() == Type::Sparse,
            other => SPARSE_DYADS.contains(&other),
        },
        (Action::Key(_) | Action::Other(_), _) => false,
        _ => true,
    };
    let result = j.apply(verb, x.as_ref().map(Array::to_dense).transpose()?, y.to_dense()?)?;
    if stays_sparse { sparse_if_possible(result) } else { Ok(result) }
}

fn sparse_if_possible(y: Array) -> Result<Array> {
    if sparse::can_store(y.ty()) { sparse::sparse(&y) } else { Ok(y) }
}

fn monad_on_entries(j: &mut Interpreter, verb: &Verb, y: &Array) -> Result<Option<Array>> {
    let Some(parts) = y.as_sparse() else { return Ok(None) };
    let (entries, tolerance) = (|| Entries::new(parts), j.settings.tolerance);
    if let Some(op) = verb.atomic_monad {
        return arithmetic::monad(parts, &mut |y| atomic::monad(op, y, tolerance)).map(Some);
    }
    let (inserted, axis) = match &verb.action {
        Action::Rank(u) => (j.resolved(u).clone(), frame(y, verb.cell_ranks.monad).len()),
        _ => (verb.clone(), 0),
    };
    if let Some(mut reducer) = Reducer::new(j, &inserted).filter(|_| axis < parts.shape.len()) {
        return arithmetic::reduce(&entries()?, axis, &mut reducer)?.into_array().map(Some);
    }
    let (one, last, items) = (Array::atom(1i64), Array::atom(-1i64), parts.shape[0]);
    let result = match verb.primitive() {
        Some(word!("$")) => return Array::counts(&parts.shape).map(Some),
        Some(word!("#")) => return Ok(Some(Array::count(items))),
        Some(word!("I.")) if parts.shape.len() == 1 && parts.element.as_integer() == Some(0) => {
            let Entries { indices, values, .. } = entries()?;
            return copy::copy(&values, &shape::ravel(&indices)?, None).map(Some);
        }
        Some(word!(",")) => structure::ravel(&entries()?),
        Some(word!(",.")) => structure::ravel_items(&entries()?),
        Some(word!(",:")) => structure::itemize(&entries()?),
        Some(word!("|.")) => structure::reverse(&entries()?),
        Some(word!("|:")) => structure::reverse_axes(&entries()?),
        Some(word!("}.")) => structure::drop(&one, &entries()?),
        Some(word!("}:")) => structure::drop(&last, &entries()?),
        Some(word!("{.")) if items > 0 => index::cell(&entries()?, 1, 0),
        Some(word!("{:")) if items > 0 => index::cell(&entries()?, 1, items - 1),
        _ => return Ok(None),
    };
    result?.into_array().map(Some)
}

fn dyad_on_entries(
    j: &mut Interpreter,
    verb: &Verb,
    x: &Array,
    y: &Array,
) -> Result<Option<Array>> {
    let tolerance = j.settings.tolerance;
    let on_atoms = |op| move |x, y| atomic::dyad(op, x, y, tolerance);
    let Some(element) = y.as_sparse().or(x.as_sparse()).map(|parts| &parts.element) else {
        return Ok(None);
    };
    let entries = |y: &Array| Entries::of(y, element);
    let is_storable = |y: &Array| y.ty() == Type::Sparse || sparse::can_store(y.ty());
    let are_storable = is_storable(x) && is_storable(y);
    if let Some(op) = verb.atomic_dyad.filter(|_| are_storable) {
        return arithmetic::dyad(x, y, &mut on_atoms(op)).map(Some);
    }
    let are_arrays = are_storable && !sparse::shape(x).is_empty() && !sparse::shape(y).is_empty();
    let on_dense_list = x.ty() != Type::Sparse && x.rank() <= 1;
    let result = match (&verb.action, verb.primitive()) {
        (_, Some(word!("-:"))) if are_storable => {
            let same = sparse::shape(x) == sparse::shape(y) && {
                let equal = arithmetic::dyad(x, y, &mut on_atoms(Dyadic::Equal))?;
                arithmetic::all(&entries(&equal)?)?
            };
            return Ok(Some(Array::atom(same)));
        }
        (_, Some(word!("{."))) if on_dense_list => Some(structure::take(x, &entries(y)?)?),
        (_, Some(word!("}."))) if on_dense_list => Some(structure::drop(x, &entries(y)?)?),
        (_, Some(word!("|."))) if on_dense_list => Some(structure::rotate(x, &entries(y)?)?),
        (_, Some(word!("|:"))) if on_dense_list => Some(structure::transpose(x, &entries(y)?)?),
        (_, Some(word!("$"))) if on_dense_list => structure::reshape(x, &entries(y)?)?,
        (_, Some(word!("{"))) if x.ty() != Type::Sparse => index::from(x, &entries(y)?)?,
        (_, Some(word!(","))) if are_arrays => structure::append(&entries(x)?, &entries(y)?)?,
        (Action::Dot(u, v), _) if are_arrays && j.resolved(v).is(word!("*")) => {
            let sum = j.resolved(u).clone();
            let Some(mut sum) = Reducer::new(j, &sum).filter(|sum| sum.op == Dyadic::Plus) else {
                return Ok(None);
            };
            let mut times = on_atoms(Dyadic::Times);
            let terms = arithmetic::product_terms(&entries(x)?, &entries(y)?, &mut times)?;
            terms.map(|terms| arithmetic::reduce(&terms, terms.rank() - 1, &mut sum)).transpose()?
        }
        _ => match verb.derived_by(word!("}")).and_then(|operands| operands.left.as_noun()) {
            Some(m) if y.ty() == Type::Sparse && !is_gerund(m) => {
                Some(index::amend(&x.to_dense()?, &m.to_dense()?, &entries(y)?)?)
            }
            _ => None,
        },
    };
    result.map(Entries::into_array).transpose()
}

/// `u/`, for a `u` that may take its items in any order.
struct Reducer<'a> {
    j: &'a mut Interpreter,
    inserted: &'a Verb,
    op: Dyadic,
}

impl<'a> Reducer<'a> {
    fn new(j: &'a mut Interpreter, inserted: &'a Verb) -> Option<Self> {
        use Dyadic::*;
        let Action::Insert(u) = &inserted.action else { return None };
        let op = j.resolved(u).atomic_dyad?;
        matches!(op, Plus | Times | Min | Max | Or | And).then_some(Self { j, inserted, op })
    }
}

impl Reduction for Reducer<'_> {
    fn combine(&mut self, x: Array, y: Array) -> Result<Array> {
        atomic::dyad(self.op, x, y, self.j.settings.tolerance)
    }

    fn insert(&mut self, y: Array) -> Result<Array> {
        self.j.monad(self.inserted, y)
    }
}
