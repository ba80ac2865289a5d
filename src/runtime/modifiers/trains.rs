//! Two or three values side by side: a hook, a fork, an application, or a train of modifiers.

use super::derive;
use crate::error::{Result, fail};
use crate::runtime::Class::{Adverb as A, Conjunction as C, Noun as N, Verb as V};
use crate::runtime::{
    Action, Derivation, Draft, Form, Interpreter, Modifier, ModifierForm, Ranks, Value, Verb,
};

/// The value of two or three parts, whatever their parts of speech.
pub fn combine(j: &mut Interpreter, parts: &[Value]) -> Result<Value> {
    use Value::{Modifier as Mod, Noun, Verb as Vb};
    let action = match parts {
        [left @ (Noun(_) | Vb(_)), Mod(adverb)] if adverb.class == A => {
            return derive(j, adverb, left.clone(), None);
        }
        [left @ (Noun(_) | Vb(_)), Mod(conjunction), right @ (Noun(_) | Vb(_))]
            if conjunction.class == C =>
        {
            return derive(j, conjunction, left.clone(), Some(right.clone()));
        }
        [Vb(verb), Noun(y)] => return j.call(verb, None, y.clone()).map(Noun),
        [Noun(x), Vb(verb), Noun(y)] => return j.call(verb, Some(x.clone()), y.clone()).map(Noun),
        [Vb(f), Vb(g)] => Action::Hook(f.clone(), g.clone()),
        [Vb(f), Vb(g), Vb(h)] if j.resolved(f).is(word!("[:")) => {
            Action::Atop(g.clone(), h.clone())
        }
        [Vb(f), Vb(g), Vb(h)] => Action::Fork(f.clone(), g.clone(), h.clone()),
        [Noun(m), Vb(g), Vb(h)] => Action::Fork(super::rank::constant(j, m)?, g.clone(), h.clone()),
        _ => return modifier_train(parts.to_vec()),
    };
    Draft::new(Form::Train(parts.to_vec()), Ranks::INFINITE, action).build().map(Vb)
}

/// The fork `f g h`.
pub fn fork(j: &mut Interpreter, f: impl Into<Value>, g: Verb, h: Verb) -> Result<Verb> {
    super::expect_verb(combine(j, &[f.into(), g.into(), h.into()])?)
}

fn modifier_train(parts: Vec<Value>) -> Result<Value> {
    let classes: Vec<_> = parts.iter().map(Value::class).collect();
    let class = match classes[..] {
        [N | V, C] | [C, N | V] | [A, _] if classes[..] != [A, N] => A,
        [A, A, A] | [A, V, V] | [N | V, C, A] | [A, C, N | V] => A,
        [C, A | C] | [N | V | C, V, C] | [C, V, V] | [A, A, V] | [C, A, A] => C,
        [N | V | A, C, C] | [A, C, A] | [C, C, _] => C,
        _ => {
            let names: Vec<_> = classes.iter().map(ToString::to_string).collect();
            fail!(Syntax, "{} is not a phrase", names.join(" "))
        }
    };
    Modifier::new(class, ModifierForm::Train(parts)).map(Value::Modifier)
}

/// Applies a train of modifiers. Each modifier that stands where an operand would takes the
/// train's own operands, and the results are combined.
pub fn apply(j: &mut Interpreter, parts: &[Value], operands: Derivation) -> Result<Value> {
    let (u, v) = (operands.left, operands.right);
    let classes: Vec<_> = parts.iter().map(Value::class).collect();
    // An adverb takes the operand on its own side.
    let mut fed = |index: usize, side: &Value| match &parts[index] {
        Value::Modifier(it) if it.class == A => derive(j, it, side.clone(), None),
        Value::Modifier(it) => {
            derive(j, it, u.clone(), Some(v.clone().unwrap_or_else(|| u.clone())))
        }
        other => Ok(other.clone()),
    };
    let (right, part) = (v.as_ref().unwrap_or(&u), |index: usize| parts[index].clone());
    let phrase = match classes[..] {
        [N | V, C] => vec![part(0), part(1), u.clone()],
        [C, N | V] => vec![u.clone(), part(0), part(1)],
        [A, C] => vec![fed(0, &u)?, part(1), u.clone()],
        [C, C] => vec![fed(0, &u)?, fed(1, &u)?],
        [_, _] | [A, V, V] => [fed(0, &u)?].into_iter().chain(parts[1..].iter().cloned()).collect(),
        [A, A, V] => vec![fed(0, &u)?, fed(1, right)?, part(2)],
        [_, A, A] => {
            let first = fed(0, &u)?;
            vec![combine(j, &[first, part(1)])?, part(2)]
        }
        _ => vec![fed(0, &u)?, part(1), fed(2, right)?],
    };
    combine(j, &phrase)
}
