//! Gerunds: values as boxed nouns (atomic representations), and the conjunctions that use them.

use super::{expect_verb, insert, trains};
use crate::array::cells::{self, Rank};
use crate::array::{Array, Type, assembly};
use crate::error::{Result, ensure, fail};
use crate::limits::{memory, poll, stack};
use crate::primitives::Primitive;
use crate::runtime::{
    Action, Definition, Derivation, Draft, Form, Interpreter, ModifierForm, Name, Ranks, Value,
    Verb,
};
use crate::verbs::{index_forms, join, shape};
use std::cell::Cell;

fn node(head: Array, parts: Array) -> Array {
    Array::list(vec![head, parts])
}

fn branch<'a>(head: Array, parts: impl IntoIterator<Item = &'a Value>) -> Result<Array> {
    let parts = parts.into_iter().map(representation).collect::<Result<_>>()?;
    Ok(node(head, Array::list(parts)))
}

/// The atomic representation of a value, without its outer box.
pub fn representation(value: &Value) -> Result<Array> {
    poll()?;
    stack::deeper(|| match value {
        Value::Noun(noun) => Ok(node(Array::string("0"), noun.clone())),
        Value::Verb(verb) => match &verb.form {
            Form::Primitive(row) => Ok(Array::string(row.primitive.spelling())),
            Form::Name(name) => Ok(Array::string(name.text)),
            Form::Train(parts) => branch(Array::string(parts.len().to_string()), parts),
            Form::Derived(written) => of_derivation(written),
            Form::Definition(definition) => of_definition(definition),
        },
        Value::Modifier(modifier) => match &modifier.form {
            ModifierForm::Primitive(row) => Ok(Array::string(row.primitive.spelling())),
            ModifierForm::Train(parts) => branch(Array::string("4"), parts),
            ModifierForm::Derived(written, _) => of_derivation(written),
            ModifierForm::Definition(definition) => of_definition(definition),
        },
    })
}

fn of_derivation(written: &Derivation) -> Result<Array> {
    let head = representation(&Value::Modifier(written.modifier.clone()))?;
    branch(head, [&written.left].into_iter().chain(&written.right))
}

fn of_definition(definition: &Definition) -> Result<Array> {
    let lines: Vec<_> = definition.lines.iter().map(Array::string).collect();
    let text = match &lines[..] {
        [] => Array::string(""),
        [line] => line.clone(),
        _ => assembly::assemble(&[lines.len()], &lines, None)?,
    };
    branch(Array::string(":"), &[Array::count(definition.kind.into()).into(), text.into()])
}

/// The value that an atomic representation, without its outer box, stands for.
pub fn from_representation(j: &mut Interpreter, written: &Array) -> Result<Value> {
    poll()?;
    if let Some(bytes) = written.as_slice::<u8>().filter(|_| written.rank() <= 1) {
        let word = String::from_utf8_lossy(bytes);
        return match Primitive::spelled(&word) {
            Some(primitive) => Ok(j.vocabulary.value(primitive)),
            None if let Ok(name) = Name::new(&word) => j.mention(name),
            _ => fail!(Domain, "'{word}' in a gerund is neither a primitive nor a name"),
        };
    }
    let Some([head, parts]) = written.as_slice::<Array>().filter(|_| written.rank() == 1) else {
        fail!(Domain, "{} does not represent a verb", written.description());
    };
    let is_train = match head.as_slice::<u8>() {
        Some(b"0") => return Ok(parts.clone().into()),
        head => matches!(head, Some(b"2" | b"3" | b"4")),
    };
    let Some(parts) = parts.as_slice::<Array>() else { fail!(Domain, "operands must be boxed") };
    let mut written: Vec<_> = parts.iter().take(4).collect();
    if !is_train {
        written.insert(written.len().min(1), head);
    }
    ensure!(matches!(written.len(), 2 | 3), Length, "a phrase has two or three parts");
    let parts = written.into_iter().map(|part| stack::deeper(|| from_representation(j, part)));
    let parts: Vec<_> = parts.collect::<Result<_>>()?;
    ensure!(
        is_train || matches!(parts[1], Value::Modifier(_)),
        Domain,
        "a modifier is needed here"
    );
    trains::combine(j, &parts)
}

pub fn verb(j: &mut Interpreter, written: &Array) -> Result<Verb> {
    expect_verb(from_representation(j, written)?)
}

fn boxes(gerund: &Array) -> Result<&[Array]> {
    ensure!(gerund.rank() <= 1, Rank, "a gerund is a list, not {}", gerund.description());
    ensure!(!gerund.is_empty(), Length, "the gerund is empty");
    match gerund.as_slice() {
        Some(boxes) => Ok(boxes),
        None => fail!(Domain, "a verb or a gerund is needed, not {}", gerund.description()),
    }
}

/// The verbs of a gerund, of which there is at least one.
pub fn verbs(j: &mut Interpreter, gerund: &Array) -> Result<Vec<Verb>> {
    memory::try_collect(boxes(gerund)?.iter().map(|written| verb(j, written)))
}

/// A verb that is each of these in turn, from one call to the next.
pub fn cycle(verbs: &[Verb]) -> Result<Verb> {
    let (verbs, next) = (verbs.to_vec(), Cell::new(0));
    let form = Form::Train(vec![verbs[0].clone().into(); 2]);
    let run = move |j: &mut Interpreter, x, y| {
        j.apply(&verbs[next.replace((next.get() + 1) % verbs.len())], x, y)
    };
    Draft::new(form, Ranks::INFINITE, Action::Other(Box::new(run))).build()
}

/// What the two or three verbs of a gerund for `^:` or `}` make of the arguments: a new x, the
/// operand, and a new y.
pub fn arguments(
    j: &mut Interpreter,
    verbs: &[Verb],
    x: Option<Array>,
    y: Array,
) -> Result<(Option<Array>, Array, Array)> {
    let (for_x, last_two) = verbs.split_at(verbs.len() - 2);
    let new_y = j.apply(&last_two[1], x.clone(), y.clone())?;
    let operand = j.apply(&last_two[0], x.clone(), y.clone())?;
    let new_x = match (x, for_x) {
        (Some(x), [verb]) => Some(j.dyad(verb, x, y)?),
        (x, _) => x,
    };
    Ok((new_x, operand, new_y))
}

/// ``u`v``
pub fn tie(_: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let gerund = |operand: &Value| match operand {
        Value::Noun(noun) => Ok(noun.clone()),
        verb => representation(verb).map(Array::boxed),
    };
    let right = operands.right.as_ref().unwrap_or(&operands.left);
    join::append(&gerund(&operands.left)?, &gerund(right)?, None).map(Value::Noun)
}

/// ``m`:n``
pub fn evoke(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let gerund = operands.m()?;
    match operands.n()?.value::<i64>()? {
        0 => {
            let verbs = verbs(j, &shape::ravel(&gerund)?)?;
            operands.closure(Ranks::INFINITE, move |j, x, y| {
                cells::tabulate(gerund.shape(), None, &mut |index| {
                    j.apply(&verbs[index], x.clone(), y.clone())
                })
            })
        }
        3 => insert::of_gerund(j, operands),
        6 => {
            let parts = boxes(&gerund)?.iter().map(|written| from_representation(j, written));
            let parts = memory::try_collect(parts)?;
            j.phrase(parts)
        }
        other => fail!(Domain, "a gerund is evoked with 0, 3 or 6, not {other}"),
    }
}

/// `m@.v` and `m@.n`
pub fn agenda(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    let gerund = operands.m()?;
    if let Some(indices) = operands.right_noun() {
        return picked(j, boxes(&gerund)?, &indices);
    }
    let action = Action::Agenda(verbs(j, &gerund)?, operands.v()?);
    operands.verb(Ranks::INFINITE, action)
}

/// The phrase of the parts at some indices, where a box stands for parentheses.
fn picked(j: &mut Interpreter, gerund: &[Array], indices: &Array) -> Result<Value> {
    ensure!(indices.rank() <= 1, Rank, "@. picks with a list, not {}", indices.description());
    if let Some(index) = indices.as_integer() {
        return from_representation(j, &gerund[index_forms::position(index, gerund.len())?]);
    }
    let parts = match indices.as_slice::<Array>() {
        Some(groups) => memory::try_collect(
            groups.iter().map(|group| stack::deeper(|| picked(j, gerund, group))),
        )?,
        None => {
            let part = |&at: &i64| {
                from_representation(j, &gerund[index_forms::position(at, gerund.len())?])
            };
            memory::try_collect(indices.values()?.iter().map(part))?
        }
    };
    j.phrase(parts)
}

/// Applies the verb that `selector` picks. An array of picks is a frame, with one for each cell.
pub fn choose(
    j: &mut Interpreter,
    verbs: &[Verb],
    selector: &Verb,
    x: Option<Array>,
    y: Array,
) -> Result<Array> {
    let picks = j.apply(selector, x.clone(), y.clone())?;
    apply_picked(j, verbs, &picks, x, y)
}

#[inline]
pub fn apply_picked(
    j: &mut Interpreter,
    verbs: &[Verb],
    picks: &Array,
    x: Option<Array>,
    y: Array,
) -> Result<Array> {
    match picks.as_integer() {
        Some(pick) => j.apply(&verbs[index_forms::position(pick, verbs.len())?], x, y),
        None => choose_for_cells(j, verbs, picks, x, y),
    }
}

#[inline(never)]
fn choose_for_cells(
    j: &mut Interpreter,
    verbs: &[Verb],
    picks: &Array,
    x: Option<Array>,
    y: Array,
) -> Result<Array> {
    let (picks, frame) = (picks.cast(Type::Integer)?, picks.shape());
    let cell_rank = |argument: &Array| {
        cells::agree(frame, argument.shape())?;
        Ok::<_, crate::Error>(Rank::new(argument.rank().saturating_sub(frame.len()) as i64))
    };
    let longest = y.rank().max(x.as_ref().map_or(0, Array::rank));
    ensure!(
        frame.len() <= longest,
        Rank,
        "@. got {} for an argument of rank {longest}",
        picks.description()
    );
    let mut picks = picks.data::<i64>().iter();
    let mut apply = |x, y| {
        poll()?;
        j.apply(&verbs[index_forms::position(*picks.next().unwrap_or(&0), verbs.len())?], x, y)
    };
    match &x {
        None => cells::monad(&y, cell_rank(&y)?, None, &mut |y| apply(None, y)),
        Some(x) => cells::dyad((x, cell_rank(x)?), (&y, cell_rank(&y)?), None, &mut |x, y| {
            apply(Some(x), y)
        }),
    }
}
