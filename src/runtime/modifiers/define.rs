//! The conjunction `:`.

use super::translate::translate;
use crate::array::Array;
use crate::error::{Result, fail};
use crate::runtime::{Action, Derivation, Interpreter, Ranks, Value, definition};

/// `m : n` defines from text, which 0 says is on the lines that follow; `u : v` joins two valences.
pub fn define(j: &mut Interpreter, operands: Derivation) -> Result<Value> {
    if let Some(u) = operands.left_verb() {
        let v = operands.v()?;
        let ranks = Ranks { monad: u.ranks.monad, ..v.ranks };
        let atomic = (u.atomic_monad, v.atomic_dyad);
        let mut parts = operands.parts(ranks, Action::Valences(u, v)).taking_any_frame();
        (parts.atomic_monad, parts.atomic_dyad) = atomic;
        return parts.build().map(Value::Verb);
    }
    let (kind, text) = (operands.m()?.value::<i64>()?, operands.n()?);
    let follows = text.as_integer() == Some(0);
    let origin = j.origin().below(usize::from(follows));
    let mut lines = || if follows { j.read_definition() } else { definition::lines_of(&text) };
    match kind {
        0 if follows => {
            let text: Vec<_> =
                lines()?.into_iter().flat_map(|line| line.into_iter().chain([b'\n'])).collect();
            Ok(Array::list(text).into())
        }
        0 => Ok(text.into()),
        1..=4 => definition::define(Some(kind as u8), lines()?, origin),
        9 => definition::define(None, lines()?, origin),
        13 => {
            let lines = lines()?;
            translate(j, lines, origin)
        }
        _ => fail!(Domain, "the kinds of definition are 0 to 4, 9 and 13, not {kind}"),
    }
}
