//! Puts a tacit verb in line: its parts in the order of `runtime::apply`, with jumps for `@.`, `^:` and `/`.

use super::{Effort, Writer};
use crate::array::cells::Rank;
use crate::array::{Array, Type};
use crate::engine::code::{Indices, Operand, Operation};
use crate::optimize::rules;
use crate::runtime::modifiers::{amend, conjoin};
use crate::runtime::{Action, Ranks, Value, Verb};
use crate::verbs::atomic::{Dyadic, Monadic};
use smallvec::SmallVec;

type Arguments = (Option<Operand>, Operand);

/// An agenda is a chain of tests, so a longer one is left to the runtime.
const MOST_CASES: usize = 8;
/// The most atoms in a constant that is computed ahead.
const LARGEST_CONSTANT: usize = 256;

/// Whether an action is made of parts that instructions can stand for.
pub fn has_parts(action: &Action, is_dyad: bool) -> bool {
    use Action::*;
    match action {
        Atop(..) | Compose(..) | Hook(..) | Fork(..) | Reflex(_) | Constant(_) => true,
        Rank(_) | Valences(..) | Obverse(..) | Rounded { .. } => true,
        BondLeft(..) | BondRight(..) => !is_dyad,
        Agenda(verbs, _) => verbs.len() <= MOST_CASES,
        Insert(u) => !is_dyad && !u.is_atomic(true) && has_parts(&u.action, true),
        Power(_, Value::Noun(count)) => {
            count.as_integer().is_some_and(is_count) || is_endless(count)
        }
        Power(..) => true,
        _ => false,
    }
}

/// The largest integer stands for infinity.
fn is_count(count: i64) -> bool {
    (0..i64::MAX).contains(&count)
}

fn is_endless(count: &Array) -> bool {
    count.as_atom() == Some(f64::INFINITY)
}

fn operands((x, y): Arguments, last: Option<Operand>) -> SmallVec<[Operand; 4]> {
    [y].into_iter().chain(x).chain(last).collect()
}

impl Writer<'_> {
    /// The verb that a name is sure to stand for.
    pub(super) fn through_names(&self, verb: &Verb) -> Verb {
        let mut verb = verb;
        for _ in 0..self.steady.len() {
            let Action::Name(name) = verb.action else { break };
            match self.steady.iter().find(|known| known.0 == name) {
                Some((_, Value::Verb(value))) if !value.refers_to_itself => verb = value,
                _ => break,
            }
        }
        verb.clone()
    }

    pub(super) fn is_in_line(&self, verb: &Verb, is_dyad: bool) -> bool {
        // A rank on a primitive is there for its frames, which the runtime has kernels for.
        let is_for_frames = matches!(&verb.action, Action::Rank(u) if matches!(u.action, Action::Primitive(_) | Action::Insert(_)));
        self.instructions.len() < self.in_line_until
            && !is_for_frames
            && !verb.is_atomic(is_dyad)
            && has_parts(&verb.action, is_dyad)
            && !rules::has_rule(self.j, verb, is_dyad)
    }

    /// Applies a verb to whole arguments.
    pub(super) fn verb(&mut self, verb: &Verb, x: Option<Operand>, y: Operand) -> Operand {
        let verb = &self.through_names(verb);
        if !self.is_in_line(verb, x.is_some()) {
            return self.apply(verb, x, y);
        }
        let ranks = verb.cell_ranks;
        let is_whole = match x {
            Some(_) => Ranks { monad: Ranks::INFINITE.monad, ..ranks } == Ranks::INFINITE,
            None => ranks.monad == Ranks::INFINITE.monad,
        };
        let test = match verb.action {
            Action::Rounded { .. } => Operation::JumpUnlessAtoms,
            // Sparse arguments are made dense for a power or an insertion.
            _ if !is_whole || matches!(verb.action, Action::Power(..) | Action::Insert(_)) => {
                Operation::JumpUnlessCells(ranks)
            }
            _ => return self.action(verb, x, y),
        };
        let shared = operands(self.shared((x, y)), None);
        self.either(test, &shared, &|it| it.on_cells(verb, x, y), &|it| it.apply(verb, x, y))
    }

    fn on_cells(&mut self, verb: &Verb, x: Option<Operand>, y: Operand) -> Operand {
        match &verb.action {
            Action::Rounded { plain, .. } => self.action(plain, x, y),
            _ => self.action(verb, x, y),
        }
    }

    /// One of two ways to a value, which both use up the same claims. The test jumps to the second.
    fn either(
        &mut self,
        test: Operation,
        tested: &[Operand],
        first: &dyn Fn(&mut Self) -> Operand,
        second: &dyn Fn(&mut Self) -> Operand,
    ) -> Operand {
        let (otherwise, end, result) = (self.label(), self.label(), self.temporary());
        self.jump(test, tested, otherwise);
        let claims = self.claims.clone();
        let value = first(self);
        self.store(value, result.register());
        self.jump(Operation::Jump, &[], end);
        self.claims[..claims.len()].copy_from_slice(&claims);
        self.place(otherwise);
        let value = second(self);
        self.store(value, result.register());
        self.place(end);
        result
    }

    fn shared(&mut self, (x, y): Arguments) -> Arguments {
        (x.map(|x| self.share(x)), self.share(y))
    }

    /// Applies a verb to arguments that are wanted again afterwards.
    fn verb_on_shared(&mut self, verb: &Verb, arguments: Arguments) -> Operand {
        let (x, y) = self.shared(arguments);
        self.verb(verb, x, y)
    }

    /// Applies a verb that has parts to cells of its ranks.
    pub(super) fn action(&mut self, verb: &Verb, x: Option<Operand>, y: Operand) -> Operand {
        match (&verb.action, x) {
            (Action::Constant(noun), _) => self.instead(noun.clone(), x, y),
            (Action::Atop(u, v), _) | (Action::Compose(u, v), None) => {
                let inner = self.verb(v, x, y);
                self.verb(u, None, inner)
            }
            (Action::Compose(u, v), Some(x)) => {
                let (right, left) = (self.verb(v, None, y), self.verb(v, None, x));
                self.verb(u, Some(left), right)
            }
            (Action::BondLeft(m, v), _) => {
                let m = self.constant(m.clone());
                self.verb(v, Some(m), y)
            }
            (Action::BondRight(u, n), _) => {
                let n = self.constant(n.clone());
                self.verb(u, Some(y), n)
            }
            (Action::Hook(f, g), _) => {
                let x = x.unwrap_or_else(|| self.share(y));
                let right = self.verb(g, None, y);
                self.verb(f, Some(x), right)
            }
            (Action::Fork(f, g, h), _) => {
                let (right, left) = (self.verb_on_shared(h, (x, y)), self.verb(f, x, y));
                self.verb(g, Some(left), right)
            }
            (Action::Reflex(u), _) => {
                let x = x.unwrap_or_else(|| self.share(y));
                self.verb(u, Some(y), x)
            }
            (Action::Rank(u) | Action::Obverse(u, _), _)
            | (Action::Valences(u, _), None)
            | (Action::Valences(_, u), Some(_)) => self.verb(u, x, y),
            (Action::Agenda(verbs, selector), _) => {
                let pick = self.verb_on_shared(selector, (x, y));
                self.cases(verb, verbs, 0, pick, (x, y))
            }
            (Action::Insert(u), _) => {
                let tested = self.share(y);
                self.either(Operation::JumpUnlessItems, &[tested], &|it| it.inserted(u, y), &|it| {
                    it.value(Operation::Insert(u.clone()), &[y])
                })
            }
            (Action::Power(u, Value::Noun(count)), _) if is_endless(count) => {
                self.until_settled(u, x, y)
            }
            (Action::Power(u, Value::Verb(counter)), _) => {
                let count = self.verb_on_shared(counter, (x, y));
                self.conditional(u, count, x, y)
            }
            (Action::Power(u, count), _) => {
                let count = self.constant(count.clone());
                self.counted(u, count, x, y)
            }
            _ => unreachable!("only an action that has parts is put in line"),
        }
    }

    /// A constant in place of the arguments.
    fn instead(&mut self, noun: Array, x: Option<Operand>, y: Operand) -> Operand {
        [y].into_iter().chain(x).for_each(|argument| self.discard(argument));
        self.constant(noun)
    }

    fn cases(
        &mut self,
        agenda: &Verb,
        verbs: &[Verb],
        index: usize,
        pick: Operand,
        (x, y): Arguments,
    ) -> Operand {
        let Some(verb) = verbs.get(index) else {
            return self.value(Operation::Choose(agenda.clone()), &operands((x, y), Some(pick)));
        };
        let (test, tested) = (Operation::JumpUnlessEqual(index as i64), self.share(pick));
        let picked = |it: &mut Self| {
            // The pick is an integer, which costs nothing to leave where it is.
            it.spend(pick);
            it.verb(verb, x, y)
        };
        self.either(test, &[tested], &picked, &|it| {
            it.cases(agenda, verbs, index + 1, pick, (x, y))
        })
    }

    /// A temporary that holds the value, and that nothing else has a claim on.
    fn variable(&mut self, value: Operand) -> Operand {
        self.value(Operation::Copy, &[value])
    }

    /// `u^:v`, where v is nearly always a test.
    fn conditional(&mut self, u: &Verb, count: Operand, x: Option<Operand>, y: Operand) -> Operand {
        let never = |it: &mut Self| {
            it.spend(count);
            x.into_iter().for_each(|x| it.discard(x));
            y
        };
        let once = |it: &mut Self| {
            it.spend(count);
            it.verb(u, x, y)
        };
        let often =
            |it: &mut Self| it.value(Operation::Repeat(u.clone()), &operands((x, y), Some(count)));
        let tested = self.share(count);
        self.either(Operation::JumpUnlessEqual(0), &[tested], &never, &|it| {
            let tested = it.share(count);
            it.either(Operation::JumpUnlessEqual(1), &[tested], &once, &often)
        })
    }

    fn counted(&mut self, u: &Verb, count: Operand, x: Option<Operand>, y: Operand) -> Operand {
        let (left, state) = (self.variable(count), self.variable(y));
        let (top, end) = (self.label(), self.label());
        self.place(top);
        self.write(Operation::CountDown, &[], left.register());
        self.aim(end);
        self.end_calm();
        let shared = x.map(|x| self.share(x));
        let next = self.verb(u, shared, state);
        self.store(next, state.register());
        self.jump(Operation::Jump, &[], top);
        self.place(end);
        x.into_iter().for_each(|x| self.discard(x));
        self.share(state)
    }

    fn inserted(&mut self, u: &Verb, y: Operand) -> Operand {
        let primitive = |it: &mut Self, primitive, operands: &[Operand]| {
            operands.iter().for_each(|&operand| _ = it.share(operand));
            it.value(Operation::Apply(it.j.verb(primitive)), operands)
        };
        let count = primitive(self, word!("#"), &[y]);
        let left = self.value(Operation::Apply(self.j.verb(word!("<:"))), &[count]);
        let state = primitive(self, word!("{"), &[y, left]);
        let (top, end) = (self.label(), self.label());
        self.place(top);
        self.write(Operation::CountDown, &[], left.register());
        self.aim(end);
        self.end_calm();
        let item = primitive(self, word!("{"), &[y, left]);
        let next = self.verb(u, Some(item), state);
        self.store(next, state.register());
        self.jump(Operation::Jump, &[], top);
        self.place(end);
        self.discard(y);
        self.share(state)
    }

    fn until_settled(&mut self, u: &Verb, x: Option<Operand>, y: Operand) -> Operand {
        let (state, top, end) = (self.variable(y), self.label(), self.label());
        self.place(top);
        let next = self.verb_on_shared(u, (x, state));
        self.write(Operation::JumpUnlessSettled, &[next], state.register());
        self.aim(top);
        self.place(end);
        x.into_iter().for_each(|x| self.discard(x));
        state
    }

    /// Applies a verb by one instruction, or by none.
    pub(super) fn apply(&mut self, verb: &Verb, x: Option<Operand>, y: Operand) -> Operand {
        if let Some(noun) = self.computed_ahead(verb, x, y) {
            return self.instead(noun, x, y);
        }
        match (&verb.action, x) {
            (Action::Primitive(row), _) if let Some(left) = row.selects_left() => {
                let (kept, dropped) = match x {
                    Some(x) if left => (x, Some(y)),
                    _ => (y, x),
                };
                dropped.into_iter().for_each(|dropped| self.discard(dropped));
                return kept;
            }
            (Action::Primitive(_), Some(x))
                if verb.is(word!("{")) && self.boxing_of(x).is_some() =>
            {
                return self.indexing(Operation::Select, &[y], x);
            }
            (_, Some(x))
                if let Some(Ok(m)) = verb.derived_by(word!("}")).map(|written| written.m())
                    && !amend::is_gerund(&m) =>
            {
                let indices = self.constant(m);
                return self.amend(x, indices, y);
            }
            (_, None) if let Some(both) = self.joined_to_last(verb, y) => return both,
            _ => {}
        }
        self.value(Operation::Apply(verb.clone()), &operands((x, y), None))
    }

    /// Turns `f x g y` into `x f@:g y` where that has a rule.
    fn joined_to_last(&mut self, outer: &Verb, y: Operand) -> Option<Operand> {
        (rules::may_end_in(outer) && !outer.refers_to_itself && self.is_fresh(y)).then_some(())?;
        let last = self.instructions.last_mut()?;
        let Operation::Apply(inner) = &last.operation else { return None };
        let both = conjoin(self.j, outer.clone(), word!("@:"), inner.clone()).ok()?;
        rules::has_rule(self.j, &both, last.operands.len() == 2).then_some(())?;
        (last.operation, last.span) = (Operation::Apply(both), self.span.clone());
        Some(y)
    }

    pub(super) fn amend(&mut self, x: Operand, indices: Operand, y: Operand) -> Operand {
        self.indexing(|form| Operation::Amend(None, form), &[y, x], indices)
    }

    /// The maker of a value, if that is `<` or `<"1`.
    fn boxing_of(&mut self, operand: Operand) -> Option<(usize, Indices)> {
        let at = self.maker_of(operand)?;
        let (Operation::Apply(verb), [_]) =
            (&self.instructions[at].operation, &self.instructions[at].operands[..])
        else {
            return None;
        };
        match &verb.action {
            Action::Rank(u) if u.is(word!("<")) && verb.cell_ranks.monad == Rank(1) => {
                Some((at, Indices::BoxedRows))
            }
            _ => verb.is(word!("<")).then_some((at, Indices::Boxed)),
        }
    }

    /// An instruction that takes indices, without making the box or the pair that they may be.
    fn indexing(
        &mut self,
        operation: fn(Indices) -> Operation,
        first: &[Operand],
        indices: Operand,
    ) -> Operand {
        let boxing = self.boxing_of(indices);
        let (last, form) =
            match boxing.map(|(at, form)| (self.instructions.remove(at).operands[0], form)) {
                Some((contents @ Operand::Last(_), Indices::Boxed))
                    if let Some(pair) = self.absorb_append(contents) =>
                {
                    (pair.to_vec(), Indices::BoxedPair)
                }
                Some((contents, form)) => (vec![contents], form),
                None => (Vec::new(), Indices::AsGiven),
            };
        let mut operands: SmallVec<_> = first.iter().map(|&operand| self.spend(operand)).collect();
        let whole = self.spend(indices);
        operands.extend(if last.is_empty() { vec![whole] } else { last });
        let result = self.temporary();
        self.push(operation(form), operands, result.register());
        result
    }

    /// The result of a constant verb, or of a cheap primitive on constants that no setting affects.
    fn computed_ahead(&mut self, verb: &Verb, x: Option<Operand>, y: Operand) -> Option<Array> {
        if let (Action::Primitive(_), Some(noun)) =
            (&verb.action, crate::runtime::modifiers::inverse::constant(self.j, verb))
        {
            return Some(noun);
        }
        let noun = |operand| {
            let noun = self.constant_of(operand)?.as_noun()?;
            (noun.len() <= LARGEST_CONSTANT && !noun.ty().is_exact() && noun.ty() != Type::Sparse)
                .then(|| noun.clone())
        };
        let (y, x) = (noun(y)?, x.map_or(Some(None), |x| noun(x).map(Some))?);
        let is_small = |shape: &Array| {
            let size = |axes: &[i64]| {
                axes.iter().try_fold(1u64, |size, axis| size.checked_mul(axis.unsigned_abs()))
            };
            shape.rank() <= 1
                && shape.values().is_ok_and(|axes| {
                    size(&axes).is_some_and(|size| size <= LARGEST_CONSTANT as u64)
                })
        };
        // Tolerance is a setting, and it only affects floats.
        let is_plain =
            |noun: &Array| matches!(noun.ty(), Type::Boolean | Type::Integer | Type::Char);
        let are_plain = x.iter().chain([&y]).all(is_plain);
        use Dyadic::{Divide, Minus, Plus, Power, Times};
        let is_cheap = match (&verb.action, verb.primitive(), &x) {
            (Action::Insert(u), _, Some(x)) => {
                are_plain
                    && x.len() * y.len() <= LARGEST_CONSTANT
                    && u.atomic_dyad.is_some_and(is_untolerant)
            }
            (_, Some(word!(",") | word!(",.") | word!(",:") | word!(";") | word!("|.")), _)
            | (_, Some(word!("{.") | word!("{:") | word!("}:") | word!("#") | word!("$")), None)
            | (_, Some(word!("<") | word!(">") | word!("|:") | word!(";:")), None)
            | (_, Some(word!("}.")), Some(_)) => true,
            (_, Some(word!("{")), Some(x)) => is_plain(x),
            (_, Some(word!("#")), Some(x)) => x.is_atom() && is_small(x),
            (_, Some(word!("i.") | word!("i:")), None) => is_small(&y),
            (_, Some(word!("$") | word!("{.")), Some(x)) => is_small(x),
            (_, Some(word!("i.") | word!("e.") | word!("-.")), Some(_))
            | (_, Some(word!("=")), None) => are_plain,
            (_, Some(_), Some(_)) => verb.atomic_dyad.is_some_and(|op| {
                matches!(op, Plus | Minus | Times | Divide | Power)
                    || are_plain && is_untolerant(op)
            }),
            (_, Some(_), None) => matches!(
                verb.atomic_monad,
                Some(Monadic::Negate | Monadic::SquareRoot | Monadic::PiTimes | Monadic::Increment)
            ),
            _ => false,
        };
        (is_cheap && self.effort == Effort::Most).then(|| self.j.apply(verb, x, y).ok())?
    }
}

/// Whether a verb makes no use of tolerance on integers and characters.
fn is_untolerant(op: Dyadic) -> bool {
    use Dyadic::*;
    matches!(op, Plus | Minus | Times | Equal | NotEqual | Less | Greater | Min | Max | Residue)
}
