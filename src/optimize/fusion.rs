//! Chains of atomic verbs on large arrays, run a cache-sized block at a time on all cores.
//!
//! Each block goes through the ordinary kernels, so only the order of the work changes. At any
//! error or change of type the fused loop gives up, and the plain evaluation decides.

use super::promotion;
use crate::array::{Array, Element, Type, product};
use crate::error::ErrorKind;
use crate::kernel::parallel;
use crate::number::{Complex, Tolerance};
use crate::runtime::modifiers::inserted_op;
use crate::runtime::optimizer::BEYOND_CACHE;
use crate::runtime::{Action, Interpreter, Ranks, Verb};
use crate::verbs::aggregate;
use crate::verbs::atomic::{self, Dyadic, Monadic};
use std::ops::Range;

const BLOCK: usize = 2048;
const BLOCKS_PER_TASK: usize = 16;

/// A tree of atomic verbs over numbered inputs.
#[derive(Clone)]
pub enum Formula {
    Input(usize),
    Monad(Monadic, Box<Formula>),
    Dyad(Dyadic, Box<Formula>, Box<Formula>),
}

/// An input's atoms, in a form that other threads can read.
#[derive(Clone, Copy)]
enum Atoms<'a> {
    Booleans(&'a [bool]),
    Bytes(&'a [u8]),
    Integers(&'a [i64]),
    Floats(&'a [f64]),
    Complexes(&'a [Complex]),
}

impl<'a> Atoms<'a> {
    fn of(array: &'a Array) -> Option<Self> {
        Some(match array.ty() {
            Type::Boolean => Self::Booleans(array.data()),
            Type::Char => Self::Bytes(array.data()),
            Type::Integer => Self::Integers(array.data()),
            Type::Float => Self::Floats(array.data()),
            Type::Complex => Self::Complexes(array.data()),
            _ => return None,
        })
    }

    /// A block of the atoms; a single atom stands for all of them.
    fn block(self, range: Range<usize>) -> Array {
        fn block<T: Element>(atoms: &[T], range: Range<usize>) -> Array {
            if let [atom] = atoms {
                Array::atom(atom.clone())
            } else {
                Array::list(atoms[range].to_vec())
            }
        }
        match self {
            Self::Booleans(atoms) => block(atoms, range),
            Self::Bytes(atoms) => block(atoms, range),
            Self::Integers(atoms) => block(atoms, range),
            Self::Floats(atoms) => block(atoms, range),
            Self::Complexes(atoms) => block(atoms, range),
        }
    }
}

impl Formula {
    /// Whether there are two passes to join, of which the last may be a reduction by blocks.
    pub fn is_worth_fusing(&self, total: Option<Dyadic>) -> bool {
        match total {
            Some(op) => can_total(op) && self.verb_count() > 0,
            None => self.verb_count() > 1,
        }
    }

    fn verb_count(&self) -> usize {
        match self {
            Formula::Input(_) => 0,
            Formula::Monad(_, y) => 1 + y.verb_count(),
            Formula::Dyad(_, x, y) => 1 + x.verb_count() + y.verb_count(),
        }
    }

    fn on_block(
        &self,
        inputs: &[Atoms],
        range: &Range<usize>,
        tolerance: Tolerance,
    ) -> Option<Array> {
        match self {
            Formula::Input(number) => Some(inputs[*number].block(range.clone())),
            Formula::Monad(op, y) => {
                let y = y.on_block(inputs, range, tolerance)?;
                let (y_type, result) = (y.ty(), atomic::monad(*op, y, tolerance).ok()?);
                (result.is_atom() || promotion::monad_is_uniform(*op, y_type, result.ty()))
                    .then_some(result)
            }
            Formula::Dyad(op, x, y) => {
                let (y, x) =
                    (y.on_block(inputs, range, tolerance)?, x.on_block(inputs, range, tolerance)?);
                let (x_type, y_type, result) =
                    (x.ty(), y.ty(), atomic::dyad(*op, x, y, tolerance).ok()?);
                (result.is_atom() || promotion::dyad_is_uniform(*op, x_type, y_type, result.ty()))
                    .then_some(result)
            }
        }
    }

    /// The value for inputs that are atoms or large arrays of one shape. With `total`, the inputs
    /// are lists, and the value is reduced by that verb without ever being whole.
    pub fn run(
        &self,
        inputs: &[&Array],
        total: Option<Dyadic>,
        tolerance: Tolerance,
    ) -> Option<Array> {
        let shape = inputs.iter().find(|input| input.len() >= BEYOND_CACHE)?.shape();
        let usable = |input: &&'_ Array| input.is_atom() || input.shape() == shape;
        let inputs = inputs.iter().map(|input| Atoms::of(input).filter(|_| usable(input)));
        let inputs = inputs.collect::<Option<Vec<_>>>()?;
        if total.is_some() && shape.len() > 1 {
            return None;
        }
        let len = product(shape);
        let block = |number: usize| {
            self.on_block(&inputs, &(number * BLOCK..len.min((number + 1) * BLOCK)), tolerance)
        };
        let Some(op) = total else { return gather(len, BLOCK, &block)?.reshaped(shape).ok() };
        // The kernels also sum a long list as the sums of such blocks, so the bits are the same.
        let reduce = |list: Array| {
            let result = if list.len() > 1 {
                aggregate::reduce(op, &list, 0, tolerance)?.ok()?
            } else {
                return None;
            };
            promotion::dyad_is_uniform(op, list.ty(), list.ty(), result.ty()).then_some(result)
        };
        reduce(gather(len.div_ceil(BLOCK), 1, &|number| reduce(block(number)?))?)
    }
}

/// Whether an insertion of this verb may be done by blocks.
pub fn can_total(op: Dyadic) -> bool {
    matches!(op, Dyadic::Plus | Dyadic::Min | Dyadic::Max)
}

type Blocks<'a> = dyn Fn(usize) -> Option<Array> + Sync + 'a;

/// A list of `len` atoms from numbered blocks of `size`, if they all have one type.
fn gather(len: usize, size: usize, block: &Blocks) -> Option<Array> {
    fn gather_as<T: Element + Copy + Send>(
        len: usize,
        size: usize,
        block: &Blocks,
    ) -> Option<Array> {
        let atoms = parallel::build(len, size * BLOCKS_PER_TASK, &|task, sink| {
            for start in task.clone().step_by(size) {
                let block =
                    block(start / size).filter(|block| block.len() == size.min(len - start));
                let atoms =
                    block.as_ref().and_then(Array::as_slice::<T>).ok_or(ErrorKind::Domain)?;
                sink.extend(atoms.iter().copied());
            }
            Ok(())
        });
        atoms.ok().map(Array::list)
    }
    match block(0)?.ty() {
        Type::Boolean => gather_as::<bool>(len, size, block),
        Type::Integer => gather_as::<i64>(len, size, block),
        Type::Float => gather_as::<f64>(len, size, block),
        Type::Complex => gather_as::<Complex>(len, size, block),
        _ => None,
    }
}

/// Translates a tacit verb that is atomic throughout.
struct Translator<'a> {
    j: &'a Interpreter,
    inputs: Vec<&'a Array>,
    budget: usize,
}

impl<'a> Translator<'a> {
    fn input(&mut self, array: &'a Array) -> Formula {
        self.inputs.push(array);
        Formula::Input(self.inputs.len() - 1)
    }

    fn constant(&mut self, noun: &'a Array) -> Option<Formula> {
        noun.is_atom().then(|| self.input(noun))
    }

    /// A formula used twice would be computed twice, so only an input may be.
    fn shared(formula: &Formula) -> Option<Formula> {
        matches!(formula, Formula::Input(_)).then(|| formula.clone())
    }

    fn verb(&mut self, verb: &'a Verb, x: Option<Formula>, y: Formula) -> Option<Formula> {
        self.budget = self.budget.checked_sub(1)?;
        let verb = self.j.resolved(verb);
        match (&verb.action, x) {
            (_, None) if let Some(op) = verb.atomic_monad => Some(Formula::Monad(op, y.into())),
            (_, Some(x)) if let Some(op) = verb.atomic_dyad => {
                Some(Formula::Dyad(op, x.into(), y.into()))
            }
            (Action::Primitive(row), x) => {
                // The argument that is dropped must be one that cannot fail.
                let (kept, dropped) = match (row.selects_left()?, x) {
                    (true, Some(x)) => (x, Some(y)),
                    (_, x) => (y, x),
                };
                dropped.is_none_or(|dropped| dropped.verb_count() == 0).then_some(kept)
            }
            (Action::Atop(u, v), x) => {
                let inner = self.verb(v, x, y)?;
                self.verb(u, None, inner)
            }
            (Action::Compose(u, v), x) => {
                let x = x.map_or(Some(None), |x| self.verb(v, None, x).map(Some))?;
                let y = self.verb(v, None, y)?;
                self.verb(u, x, y)
            }
            (Action::BondLeft(m, v), None) => {
                let m = self.constant(m)?;
                self.verb(v, Some(m), y)
            }
            (Action::BondRight(u, n), None) => {
                let n = self.constant(n)?;
                self.verb(u, Some(y), n)
            }
            (Action::Reflex(u), x) => {
                let x = x.or_else(|| Self::shared(&y))?;
                self.verb(u, Some(y), x)
            }
            (Action::Hook(f, g), x) => {
                let x = x.or_else(|| Self::shared(&y))?;
                let right = self.verb(g, None, y)?;
                self.verb(f, Some(x), right)
            }
            (Action::Fork(f, g, h), x) => {
                let left = match &f.action {
                    Action::Constant(m) if f.cell_ranks == Ranks::INFINITE => self.constant(m)?,
                    _ => self.verb(
                        f,
                        x.as_ref().map_or(Some(None), |x| Self::shared(x).map(Some))?,
                        Self::shared(&y)?,
                    )?,
                };
                let right = self.verb(h, x, y)?;
                self.verb(g, Some(left), right)
            }
            _ => None,
        }
    }
}

/// The result of a tacit verb that is a chain of atomic ones, if its arguments are large.
#[inline]
pub fn of_verb(j: &Interpreter, verb: &Verb, x: Option<&Array>, y: &Array) -> Option<Array> {
    let is_large = y.len() >= BEYOND_CACHE || x.is_some_and(|x| x.len() >= BEYOND_CACHE);
    if is_large { translate_and_run(j, verb, x, y) } else { None }
}

fn translate_and_run(j: &Interpreter, verb: &Verb, x: Option<&Array>, y: &Array) -> Option<Array> {
    let mut translator = Translator { j, inputs: Vec::new(), budget: 100 };
    let (x, y) = (x.map(|x| translator.input(x)), translator.input(y));
    let (total, chain) = match &verb.action {
        Action::Atop(u, v)
            if verb.cell_ranks == Ranks::INFINITE
                && let Some(op) = inserted_op(j, u) =>
        {
            (Some(op), v)
        }
        _ => (None, verb),
    };
    let formula = translator.verb(chain, x, y).filter(|formula| formula.is_worth_fusing(total))?;
    formula.run(&translator.inputs, total, j.settings.tolerance)
}
