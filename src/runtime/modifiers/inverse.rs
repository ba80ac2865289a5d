//! Obverses: the table gives those of primitives, and rules here build those of derived verbs.

use super::purity::is_pure;
use super::{conjoin, derive, expect_verb, trains};
use crate::array::Array;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::stack;
use crate::primitives::Primitive;
use crate::runtime::commons::COMMONS;
use crate::runtime::row::Inverse;
use crate::runtime::{
    Action, Derivation, Form, Interpreter, Locative, Origin, Ranks, Value, Verb, definition,
    value_error,
};
use crate::verbs::atomic::Dyadic;
use crate::verbs::copy;

fn no_inverse() -> Error {
    ErrorKind::Domain.because("the verb has no known inverse").with_hint("give it one with u :. v")
}

/// The verb that a phrase of J makes, with `m` as its noun.
pub fn phrase(j: &mut Interpreter, text: &'static str, m: Option<&Array>) -> Result<Verb> {
    let known = COMMONS.with_borrow(|commons| commons.adverbs.get(text).cloned());
    let adverb = known
        .map_or_else(|| definition::define(Some(1), vec![text.into()], Origin::default()), Ok)?;
    COMMONS.with_borrow_mut(|commons| commons.adverbs.insert(text, adverb.clone()));
    let m = m.cloned().unwrap_or(Array::atom(false));
    let verb = trains::combine(j, &[m.into(), adverb]).and_then(expect_verb);
    verb.map_err(|error| if error.kind().is_exigent() { error } else { no_inverse() })
}

/// The verb that undoes the monad of `verb`.
pub fn of(j: &mut Interpreter, verb: &Verb) -> Result<Verb> {
    stack::deeper(|| match &verb.form {
        Form::Derived(written) if let Some(inverse) = by_modifier(j, written)? => Ok(inverse),
        _ => by_action(j, verb),
    })
}

/// The inverses of the modifiers that have no action of their own to go by.
fn by_modifier(j: &mut Interpreter, written: &Derivation) -> Result<Option<Verb>> {
    let with_left = |j: &mut Interpreter, left: Value| {
        derive(j, &written.modifier, left, written.right.clone()).and_then(expect_verb)
    };
    let inverse = match (written.modifier.primitive(), &written.left) {
        (Some(word!("^:")), Value::Verb(u)) if written.n()?.as_integer() == Some(-1) => u.clone(),
        (
            Some(word!("&.") | word!("&.:") | word!("^:") | word!("\"") | word!("L:")),
            Value::Verb(u),
        ) => {
            let undo = of(j, u)?;
            with_left(j, undo.into())?
        }
        (Some(word!("!.")), Value::Verb(u)) if u.is(word!("|.")) => j.verb(word!("]")),
        (Some(word!("!.")), Value::Verb(u)) => of(j, u)?,
        (Some(word!("!:")), Value::Noun(family)) => {
            match (family.as_integer(), written.n()?.as_integer()) {
                (Some(3), Some(1 | 3)) => phrase(j, "3!:2", None)?,
                (Some(3), Some(2)) => phrase(j, "3!:1", None)?,
                _ => return Ok(None),
            }
        }
        _ => return Ok(None),
    };
    Ok(Some(inverse))
}

fn by_action(j: &mut Interpreter, verb: &Verb) -> Result<Verb> {
    match &verb.action {
        Action::Primitive(row) => from_table(j, row.inverse, verb, None),
        Action::Name(name) => {
            let value = j.find(*name)?.cloned().ok_or_else(|| value_error(*name))?;
            let Some(locative) = name.locative else { return of(j, &expect_verb(value)?) };
            in_locale(j, locative, &expect_verb(value)?)
        }
        Action::Obverse(u, v) => conjoin(j, v.clone(), word!(":."), u.clone()),
        Action::Valences(u, _) | Action::Rounded { plain: u, .. } => of(j, u),
        Action::Atop(u, v) | Action::Compose(u, v) => {
            let (first, second) = (of(j, u)?, of(j, v)?);
            match &verb.form {
                Form::Train(_) => trains::fork(j, j.verb(word!("[:")), second, first),
                // As in J, the inverse takes the rank of `first` even where that gives another verb.
                _ if verb.derived_by(word!("@")).or(verb.derived_by(word!("&"))).is_some() => {
                    conjoin(j, second, word!("@"), first)
                }
                _ => conjoin(j, second, word!("@:"), first),
            }
        }
        Action::BondLeft(m, v) => bonded(j, m, v, Side::Left),
        Action::BondRight(u, n) => bonded(j, n, u, Side::Right),
        Action::Fork(f, g, h) => {
            let (undo, other) = match (constant(j, f), constant(j, h)) {
                (Some(m), _) => (bonded(j, &m, g, Side::Left)?, h),
                (_, Some(n)) => (bonded(j, &n, g, Side::Right)?, f),
                _ => return Err(no_inverse()),
            };
            let last = of(j, other)?;
            if last.is(word!("]")) { Ok(undo) } else { conjoin(j, last, word!("@:"), undo) }
        }
        Action::Reflex(u) => from_phrase(j, reflexive(j.resolved(u).primitive())),
        Action::Insert(u) if j.resolved(u).is(word!("*")) => Ok(j.verb(word!("q:"))),
        Action::Prefix(u) => {
            from_phrase(j, scan(super::partitions::inserted_op(j, u)).map(|pair| pair.0))
        }
        Action::Suffix(u) => {
            from_phrase(j, scan(super::partitions::inserted_op(j, u)).map(|pair| pair.1))
        }
        _ => Err(no_inverse()),
    }
}

/// The inverse of a locative's verb, found and run in its locale.
fn in_locale(j: &mut Interpreter, locative: Locative, verb: &Verb) -> Result<Verb> {
    let (locale, _) = j.locate(locative)?;
    j.locales.enter(locale);
    let inverse = of(j, verb);
    j.locales.leave();
    let inverse = inverse?;
    native(j, verb.clone(), move |j, y| {
        j.locales.enter(locale);
        let result = j.monad(&inverse, y);
        j.locales.leave();
        result
    })
}

/// A verb that is written `forward^:_1`.
fn native(
    j: &Interpreter,
    forward: Verb,
    run: impl Fn(&mut Interpreter, Array) -> Result<Array> + 'static,
) -> Result<Verb> {
    let (modifier, right) = (j.modifier(word!("^:")), Some(Array::atom(-1i64).into()));
    let written = Derivation { modifier, left: forward.into(), right };
    expect_verb(written.closure(Ranks::INFINITE, move |j, _, y| run(j, y))?)
}

fn from_phrase(j: &mut Interpreter, text: Option<&'static str>) -> Result<Verb> {
    phrase(j, text.ok_or_else(no_inverse)?, None)
}

fn from_table(
    j: &mut Interpreter,
    inverse: Inverse,
    forward: &Verb,
    m: Option<&Array>,
) -> Result<Verb> {
    match inverse {
        Inverse::None => Err(no_inverse()),
        Inverse::Phrase(text) => phrase(j, text, m),
        Inverse::Native(function) => {
            let m = m.cloned();
            let forward = m
                .clone()
                .map_or(Ok(forward.clone()), |m| conjoin(j, m, word!("&"), forward.clone()))?;
            native(j, forward, move |j, y| function(m.as_ref(), &y, j.settings.tolerance))
        }
    }
}

/// The value of a constant verb.
pub fn constant(j: &mut Interpreter, verb: &Verb) -> Option<Array> {
    let verb = j.resolved(verb).clone();
    match &verb.action {
        Action::Constant(noun) => Some(noun.clone()),
        Action::Primitive(row) => row.constant(),
        Action::Fork(..) | Action::Atop(..) if is_pure(j, &verb) && ignores_arguments(j, &verb) => {
            j.monad(&verb, Array::atom(false)).ok()
        }
        _ => None,
    }
}

/// Whether a verb only passes constants along. One of finite rank would repeat them over a frame.
fn ignores_arguments(j: &Interpreter, verb: &Verb) -> bool {
    let verb = j.resolved(verb);
    verb.cell_ranks == Ranks::INFINITE
        && match &verb.action {
            Action::Constant(_) => true,
            Action::Primitive(row) => row.constant().is_some(),
            Action::Atop(_, v) => ignores_arguments(j, v),
            Action::Fork(f, _, h) => ignores_arguments(j, f) && ignores_arguments(j, h),
            _ => false,
        }
}

/// Which argument of a dyad is bound.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
}

fn bonded(j: &mut Interpreter, m: &Array, dyad: &Verb, side: Side) -> Result<Verb> {
    let (dyad, on_left) = (j.resolved(dyad).clone(), side == Side::Left);
    let bond = |j: &mut Interpreter, verb: Verb| match side {
        Side::Left => conjoin(j, m.clone(), word!("&"), verb),
        Side::Right => conjoin(j, verb, word!("&"), m.clone()),
    };
    let foreign = dyad.foreign().map(|(family, _)| family);
    let text = match (&dyad.action, dyad.atomic_dyad) {
        (Action::Primitive(row), _) => {
            return from_table(j, row.bonded_inverses[side as usize], &dyad, Some(m));
        }
        (Action::Reflex(u), _) => {
            return bonded(j, m, u, if on_left { Side::Right } else { Side::Left });
        }
        (Action::Valences(_, v), _) => return bonded(j, m, v, side),
        (Action::Obverse(_, v), _) => return bond(j, v.clone()),
        (Action::Rank(u), _) => {
            let (bound, free) = if on_left {
                (dyad.ranks.left, dyad.ranks.right)
            } else {
                (dyad.ranks.right, dyad.ranks.left)
            };
            if bound.frame_rank(m.rank()) > 0 {
                return Err(no_inverse());
            }
            let undo = bonded(j, m, u, side)?;
            return super::rank::with_ranks(j, undo, Ranks::all(free));
        }
        (Action::Dot(u, v), _)
            if super::partitions::inserted_op(j, u) == Some(Dyadic::Plus) && v.is(word!("*")) =>
        {
            if on_left {
                "%.&m"
            } else {
                "+/ . *&(%.m)"
            }
        }
        // `x u^:n y` is `x&u^:n y`, which the opposite count undoes.
        _ if let Some(power) = dyad.derived_by(word!("^:")).filter(|_| on_left)
            && let Some(count) = power.n().ok().and_then(|n| n.as_integer()?.checked_neg()) =>
        {
            let opposite = conjoin(j, power.u()?, word!("^:"), Array::atom(count))?;
            return bond(j, opposite);
        }
        _ if let Some(fit) = dyad.derived_by(word!("!.")).filter(|_| on_left) => {
            let (u, fill, mask) = (j.resolved(&fit.u()?).clone(), fit.n(), m.clone());
            return match fill {
                Ok(fill) if u.is(word!("#")) => {
                    let forward = bond(j, dyad.clone())?;
                    native(j, forward, move |_, y| {
                        copy::expand(&mask, &y, Some(&fill).filter(|fill| !fill.is_empty()))
                    })
                }
                _ if u.derived_by(word!("^:")).is_some() => bonded(j, m, &u, side),
                _ => Err(no_inverse()),
            };
        }
        (_, Some(Dyadic::Bitwise(22 | 25))) => return bond(j, dyad.clone()),
        (_, Some(Dyadic::Bitwise(32..=34))) if on_left => return negated(j, m, &dyad),
        _ if on_left && foreign == Some(3) => return negated(j, m, &dyad),
        _ => return Err(no_inverse()),
    };
    phrase(j, text, Some(m))
}

/// `(-m)&dyad`
fn negated(j: &mut Interpreter, m: &Array, dyad: &Verb) -> Result<Verb> {
    let negative = j.monad(&j.verb(word!("-")), m.clone())?;
    conjoin(j, negative, word!("&"), dyad.clone())
}

/// The inverse of `u~`.
fn reflexive(u: Option<Primitive>) -> Option<&'static str> {
    Some(match u? {
        word!("+") => "-:",
        word!("*") => "%:",
        word!("^") => "{{ (- (* ^.) (-&(^. y)@[ % >:@^.@]) ])^:_ ] 1 >. ^. y }}\"0 :.(^~)",
        word!("j.") => "0.5j_0.5&*",
        word!(",") => "(<.@-:@# {. ]) :.(,~)",
        word!(",:") => "{. :.(,:~)",
        word!(";") => ">@{. :.(;~)",
        _ => return None,
    })
}

/// The inverses of `op/\` and of `op/\.`.
fn scan(op: Option<Dyadic>) -> Option<(&'static str, &'static str)> {
    Some(match op? {
        Dyadic::Plus => (r"(- |.!.0) :.(+/\)", r"(- 1&(|.!.0)) :.(+/\.)"),
        Dyadic::Times => (r"(% |.!.1) :.(*/\)", r"(% 1&(|.!.1)) :.(*/\.)"),
        Dyadic::Minus => (r#"((- |.!.0) *"_1 $&1 _1@#) :.(-/\)"#, r"(+ 1&(|.!.0)) :.(-/\.)"),
        Dyadic::Divide => (r#"((% |.!.1) ^"_1 $&1 _1@#) :.(%/\)"#, r"(* 1&(|.!.1)) :.(%/\.)"),
        Dyadic::Equal => (r"(= |.!.1) :.(=/\)", r"(= 1&(|.!.1)) :.(=/\.)"),
        Dyadic::NotEqual => (r"(~: |.!.0) :.(~:/\)", r"(~: 1&(|.!.0)) :.(~:/\.)"),
        _ => return None,
    })
}
