//! Carries a run of cells through the tree of a verb.

use super::Operand::{self, Each, Same};
use super::groups::{Results, sorted_by};
use super::kernels::shift;
use super::{FIRST_RUN, RUN_ATOMS};
use crate::array::assembly::Assembler;
use crate::array::cells::{self, Rank};
use crate::array::{Array, Type, joined, product};
use crate::limits::{memory, poll, stack};
use crate::number::machine;
use crate::optimize::promotion;
use crate::runtime::modifiers::purity::is_pure;
use crate::runtime::modifiers::{insert, inverse, rank};
use crate::runtime::{Action, Derivation, Interpreter, Ranks, Value, Verb};
use crate::verbs::atomic::{self, Dyadic};
use crate::verbs::{copy, index_forms};

pub(super) struct Lifter<'a> {
    pub j: &'a mut Interpreter,
    pub count: usize,
    /// The most atoms that any array of the run has had.
    pub widest: usize,
    /// Once lifting has stopped because the cells go different ways, a number for each one's way.
    pub ways: Option<Array>,
    may_loop: bool,
    may_group: bool,
    /// The verbs that are being lifted. A recursion is left to the loop.
    open: Vec<Verb>,
}

impl<'a> Lifter<'a> {
    pub fn new(j: &'a mut Interpreter, count: usize, may_loop: bool, may_group: bool) -> Self {
        Self { j, count, widest: count, ways: None, may_loop, may_group, open: Vec::new() }
    }

    pub fn note(&mut self, operand: &Operand) {
        if operand.is_each() {
            self.widest = self.widest.max(operand.array().len());
        }
    }

    /// The number that all the cells have. If they differ, that is how to group them.
    pub fn agreed(&mut self, ways: impl Iterator<Item = i64>) -> Option<i64> {
        let ways: Vec<_> = ways.collect();
        if ways.iter().all(|&way| way == ways[0]) {
            return ways.first().copied();
        }
        self.ways = self.may_group.then(|| Array::list(ways));
        None
    }

    /// The operand as one value, if it is one or the cells agree on an integer.
    pub fn same(&mut self, operand: &Operand) -> Option<Operand> {
        if let Each(cells) = operand {
            let is_whole = cells.rank() == 1 && matches!(cells.ty(), Type::Boolean | Type::Integer);
            self.agreed(is_whole.then(|| cells.values().ok())??.iter().copied())?;
        }
        Some(Same(operand.cell(0)))
    }

    /// Lifts over other cells than the run's own, by which it cannot be grouped.
    fn over_others(
        &mut self,
        count: usize,
        lift: impl FnOnce(&mut Self) -> Option<Operand>,
    ) -> Option<Array> {
        let outer = (self.count, self.may_group);
        (self.count, self.may_group, self.widest) = (count, false, self.widest.max(count));
        let result = lift(self);
        (self.count, self.may_group) = outer;
        result?.spread(count).ok()
    }

    /// Applies a verb to each cell of the run; none means that it cannot be done this way.
    pub fn verb(&mut self, verb: &Verb, x: Option<Operand>, y: Operand) -> Option<Operand> {
        let has_sparse = x.iter().chain([&y]).any(|it| it.array().ty() == Type::Sparse);
        if has_sparse || poll().is_err() || !stack::has_room() {
            return None;
        }
        let varies = |operand: &Operand| operand.is_each() && !operand.array().is_empty();
        if !varies(&y) && !x.as_ref().is_some_and(varies) {
            is_pure(self.j, verb).then_some(())?;
            let result = self.j.apply(verb, x.map(|x| x.cell(0)), y.cell(0)).ok()?;
            return (result.ty() != Type::Sparse).then_some(Same(result));
        }
        let verb = self.j.resolved(verb).clone();
        if self.open.iter().any(|open| open.is_identical(&verb)) {
            return None;
        }
        self.open.push(verb.clone());
        let y_rank = if x.is_some() { verb.cell_ranks.right } else { verb.cell_ranks.monad };
        let frame_rank =
            |operand: &Operand, rank: Rank| rank.frame_rank(operand.cell_shape().len());
        let frames =
            (x.as_ref().map_or(0, |x| frame_rank(x, verb.cell_ranks.left)), frame_rank(&y, y_rank));
        let result = match frames {
            (0, 0) => self.action(&verb, x, y),
            _ => self.inner_frames(&verb, frames, x, y),
        };
        self.open.pop();
        result.inspect(|result| self.note(result))
    }

    /// A verb of lower rank than the cells: their own frames join the run's.
    fn inner_frames(
        &mut self,
        verb: &Verb,
        (x_frame, y_frame): (usize, usize),
        x: Option<Operand>,
        y: Operand,
    ) -> Option<Operand> {
        let left = x.as_ref().map_or(&[][..], |x| &x.cell_shape()[..x_frame]);
        let inner = joined(cells::agree(left, &y.cell_shape()[..y_frame]).ok()?, &[]);
        let frame = joined(&[self.count], &inner);
        let count = memory::atom_count(&frame).ok()?;
        if count == 0 || count > RUN_ATOMS * FIRST_RUN {
            return self.cell_by_cell(verb, x, y);
        }
        let flatten = |operand: Operand, own: usize| {
            if own == 0 && !operand.is_each() {
                return Ok(operand);
            }
            let cell = joined(&operand.cell_shape()[own..], &[]);
            let cells =
                operand.spread(self.count)?.reshaped(&joined(&[product(&frame[..=own])], &cell))?;
            match product(&inner[own..]) {
                1 => Ok(Each(cells)),
                repeats => copy::repeat_within(0, repeats, &cells).map(Each),
            }
        };
        let (x, y) = (x.map(|x| flatten(x, x_frame)).transpose().ok()?, flatten(y, y_frame).ok()?);
        let result = self.over_others(count, |lifter| lifter.action(verb, x, y))?;
        result.reshaped(&joined(&frame, result.item_shape())).ok().map(Each)
    }

    pub fn action(&mut self, verb: &Verb, x: Option<Operand>, y: Operand) -> Option<Operand> {
        let tolerance = self.j.settings.tolerance;
        match (&verb.action, x) {
            (_, None) if let Some(op) = verb.atomic_monad => {
                let (y_type, result) =
                    (y.array().ty(), atomic::monad(op, y.into_array(), tolerance).ok()?);
                promotion::monad_is_uniform(op, y_type, result.ty()).then_some(Each(result))
            }
            (_, Some(x)) if let Some(op) = verb.atomic_dyad => self.atomic(op, x, y),
            (Action::Constant(noun), _) => (noun.ty() != Type::Sparse).then(|| Same(noun.clone())),
            (Action::Atop(u, v), x) => {
                let inner = self.verb(v, x, y)?;
                self.verb(u, None, inner)
            }
            (Action::Compose(u, v), x) => {
                let y = self.verb(v, None, y)?;
                let x = x.map_or(Some(None), |x| self.verb(v, None, x).map(Some))?;
                self.verb(u, x, y)
            }
            (Action::BondLeft(m, v), None) => self.verb(v, Some(Same(m.clone())), y),
            (Action::BondRight(u, n), None) => self.verb(u, Some(y), Same(n.clone())),
            (Action::Hook(f, g), x) => {
                let x = x.unwrap_or_else(|| y.clone());
                let right = self.verb(g, None, y)?;
                self.verb(f, Some(x), right)
            }
            (Action::Fork(f, g, h), x) => {
                let right = self.verb(h, x.clone(), y.clone())?;
                let left = self.verb(f, x, y)?;
                self.verb(g, Some(left), right)
            }
            (Action::Reflex(u), x) => self.verb(u, Some(y.clone()), x.unwrap_or(y)),
            (Action::Rank(u) | Action::Obverse(u, _), x)
            | (Action::Valences(u, _), x @ None)
            | (Action::Valences(_, u), x) => self.verb(u, x, y),
            (Action::Rounded { plain, .. }, x)
                if !x.iter().chain([&y]).any(|it| it.array().ty().is_exact()) =>
            {
                self.verb(plain, x, y)
            }
            (Action::Insert(u), Some(x)) => {
                let ranks = Ranks { left: u.ranks.left, ..Ranks::INFINITE };
                self.verb(&rank::with_ranks(self.j, u.clone(), ranks).ok()?, Some(x), y)
            }
            (Action::Explicit(definition), x) => self.explicit(verb, definition, x, y),
            (Action::Primitive(row), x) if let Some(left) = row.selects_left() => {
                Some(x.filter(|_| left).unwrap_or(y))
            }
            (Action::Primitive(_), _) if let Some(noun) = inverse::constant(self.j, verb) => {
                Some(Same(noun))
            }
            (_, x) => match self.by_kernel(verb, x.as_ref(), &y) {
                None if self.ways.is_none() => self.cell_by_cell(verb, x, y),
                result => result,
            },
        }
    }

    /// The actions that have a form for a whole run, for some arguments.
    fn by_kernel(&mut self, verb: &Verb, x: Option<&Operand>, y: &Operand) -> Option<Operand> {
        if y.array().is_empty() || x.is_some_and(|x| x.array().is_empty()) {
            return None;
        }
        match (&verb.action, x) {
            (Action::Primitive(row), x) => match self.kernel(row.primitive, x, y) {
                Some(result) => result.ok(),
                None => self.ragged(row.primitive, x, y),
            },
            (Action::Insert(u), None) => self.insert(u, y),
            (Action::Prefix(u), None) => self.scan(u, true, y),
            (Action::Suffix(u), None) => self.scan(u, false, y),
            (Action::Prefix(u), Some(Same(width))) => self.windows(u, width, y),
            (Action::Key(u), None) => self.obliques(u, y),
            (Action::Dot(u, v), Some(x))
                if insert::is_sum_of_products(self.j, u, Dyadic::Plus, v) =>
            {
                self.product(x, y)
            }
            (Action::Power(u, count), x) => self.power(u, count, x, y),
            (Action::Agenda(verbs, selector), x) => self.agenda(verbs, selector, x, y),
            // A change of case goes atom by atom.
            (Action::Other(_), Some(Same(case))) if verb.foreign() == Some((3, 12)) => {
                self.j.dyad(verb, case.clone(), y.array().clone()).ok().map(Each)
            }
            (Action::Other(_), x) if let Some(fit) = verb.derived_by(word!("!.")) => {
                shift(fit, x, y)
            }
            (Action::Other(_), x) => self.undoing(verb.derived_by(word!("^:"))?, x, y),
            _ => None,
        }
    }

    pub fn atomic(&mut self, op: Dyadic, x: Operand, y: Operand) -> Option<Operand> {
        let types = (x.array().ty(), y.array().ty());
        let frames = (usize::from(x.is_each()), usize::from(y.is_each()));
        // The residues of whole floats are integers, which a cell must not lose to its neighbours.
        let has_whole_cell = (op, types) == (Dyadic::Residue, (Type::Integer, Type::Float))
            && (y.array().data::<f64>().chunks(product(y.cell_shape()).max(1)))
                .any(|cell| cell.iter().all(|&a| machine::is_whole_dividend(a)));
        let (x, y, tolerance) = (x.into_array(), y.into_array(), self.j.settings.tolerance);
        let result = atomic::dyad_framed(op, x, frames.0, y, frames.1, tolerance).ok()?;
        if has_whole_cell && result.ty() == Type::Float {
            return None;
        }
        promotion::dyad_is_uniform(op, types.0, types.1, result.ty()).then_some(Each(result))
    }

    fn power(
        &mut self,
        u: &Verb,
        count: &Value,
        x: Option<&Operand>,
        y: &Operand,
    ) -> Option<Operand> {
        let count = match count {
            Value::Verb(verb) => self.verb(verb, x.cloned(), y.clone())?,
            noun => Same(noun.as_noun()?.clone()),
        };
        let count = self.same(&count)?.array().as_integer().filter(|&count| count >= 0)?;
        (0..count).try_fold(y.clone(), |y, _| self.verb(u, x.cloned(), y))
    }

    /// `u^:_1`
    fn undoing(
        &mut self,
        written: &Derivation,
        x: Option<&Operand>,
        y: &Operand,
    ) -> Option<Operand> {
        let u =
            written.u().ok().filter(|_| written.n().is_ok_and(|n| n.as_integer() == Some(-1)))?;
        let resolved = self.j.resolved(&u).clone();
        match (&resolved.action, x) {
            (Action::BondLeft(radix, v), None) if v.is(word!("#.")) => self.digits(radix, y),
            (_, Some(Same(radix))) if resolved.is(word!("#.")) => self.digits(radix, y),
            (_, None) => {
                let undo = inverse::of(self.j, &u).ok()?;
                undo.derived_by(word!("^:")).is_none().then(|| self.verb(&undo, None, y.clone()))?
            }
            _ => None,
        }
    }

    /// Each verb of an agenda is lifted over the cells that pick it. If their results differ in
    /// kind, the whole run is grouped by its picks.
    fn agenda(
        &mut self,
        verbs: &[Verb],
        selector: &Verb,
        x: Option<&Operand>,
        y: &Operand,
    ) -> Option<Operand> {
        let picks = self.verb(selector, x.cloned(), y.clone())?;
        let picks = picks.spread(self.count).ok()?.cast(Type::Integer).ok()?;
        let groups = sorted_by(&picks).filter(|_| picks.rank() == 1)?;
        let picked = |places: &Array| {
            let pick = picks.data::<i64>()[places.data::<i64>()[0] as usize];
            verbs.get(index_forms::wrapped(pick, verbs.len()))
        };
        if let [all] = &groups[..] {
            return self.verb(picked(all)?, x.cloned(), y.clone());
        }
        let lift_group = |places: Array| {
            let (verb, y) = (picked(&places)?, y.at(&places)?);
            let x = x.map_or(Some(None), |x| x.at(&places).map(Some))?;
            let results = self.over_others(places.len(), |lifter| lifter.verb(verb, x, y))?;
            Some((places, Results::Alike(results)))
        };
        let parts = groups.into_iter().map(lift_group).collect::<Option<_>>();
        match parts.and_then(|parts| Results::merged(self.count, parts)) {
            Some(Results::Alike(all)) => Some(Each(all)),
            _ => self.same(&Each(picks)).and(None),
        }
    }

    fn cell_by_cell(&mut self, verb: &Verb, x: Option<Operand>, y: Operand) -> Option<Operand> {
        (self.may_loop && is_pure(self.j, verb)).then_some(())?;
        let mut results = Assembler::new(self.count);
        for index in 0..self.count {
            let result =
                self.j.apply(verb, x.as_ref().map(|x| x.cell(index)), y.cell(index)).ok()?;
            results.push(result).ok().filter(|()| results.are_alike())?;
        }
        results.finish(&[self.count], None).ok().filter(|all| all.ty() != Type::Sparse).map(Each)
    }
}
