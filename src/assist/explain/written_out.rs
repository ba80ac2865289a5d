//! A tacit verb written out with `x` and `y`, as a definition that gives the same results.

use super::unfold::{Flow, Unfolder};
use super::{as_one_word, phrase, text_of, verb_text};
use crate::array::Array;
use crate::array::cells::Rank;
use crate::assist::reference::rank_texts;
use crate::assist::words::names_in;
use crate::error::Result;
use crate::runtime::{Action, Form, Interpreter, Verb};

/// The sentences so far, each of which names a result that is used twice.
#[derive(Default)]
struct Writer {
    sentences: Vec<String>,
    /// Whether a primitive is used with a valence that it lacks, or a bond as a dyad. That is a
    /// power, which is seldom meant in the middle of a verb.
    is_undefined: bool,
    depth: usize,
}

const DEEPEST: usize = 8;

pub enum Valence {
    Written(String),
    /// The verb uses `$:`, which would mean something else in a definition.
    Recursive,
    /// Some part is not meant to be used so.
    Missing,
}

/// The explicit monad or dyad.
pub fn written_out(j: &mut Interpreter, verb: &Verb, is_dyad: bool) -> Result<Valence> {
    let mut writer = Writer::default();
    let definition = writer.definition(j, verb, is_dyad)?;
    Ok(if writer.is_undefined {
        Valence::Missing
    } else {
        definition.map_or(Valence::Recursive, Valence::Written)
    })
}

impl Writer {
    /// A definition for one cell, with the verb's rank.
    fn definition(
        &mut self,
        j: &mut Interpreter,
        verb: &Verb,
        is_dyad: bool,
    ) -> Result<Option<String>> {
        if verb.refers_to_itself || self.depth == DEEPEST {
            return Ok(None);
        }
        let mut inner = Self { depth: self.depth + 1, ..Self::default() };
        let x = is_dyad.then(|| String::from("x"));
        let mut unfolder = Unfolder::new(j, &mut inner);
        let is_name = matches!(verb.action, Action::Name(_));
        let result = if is_name {
            unfolder.verb(verb, x, "y".into())
        } else {
            unfolder.cell(verb, x, "y".into())
        }?;
        self.is_undefined |= inner.is_undefined;
        inner.sentences.push(result);
        let body = inner.sentences.join("\n  ");
        let uses = |wanted: &[&str]| names_in(&body).any(|name| wanted.contains(&name));
        // Braces take their part of speech and valence from the names that the body uses.
        let definition = match () {
            () if uses(&["u", "v", "m", "n"]) || is_dyad && !uses(&["x"]) => {
                format!("{{{{){}\n  {body}\n}}}}", if is_dyad { 'd' } else { 'm' })
            }
            () if body.contains('\n') => format!("{{{{\n  {body}\n}}}}"),
            () => format!("{{{{ {body} }}}}"),
        };
        let [monad, left, right] = rank_texts(verb.ranks);
        let rank = match verb.derived_by(word!("\"")).and_then(|derived| derived.n().ok()) {
            Some(ranks) => as_one_word(&text_of(j, &ranks.into())?),
            None if is_name || Self::is_one_cell(verb, is_dyad.then_some(&body), &body) => {
                return Ok(Some(definition));
            }
            None if !is_dyad => monad,
            None if left == right => left,
            None => format!("{left} {right}"),
        };
        Ok(Some(format!("{definition}\"{rank}")))
    }
}

impl Flow for Writer {
    type Noun = String;

    fn constant(&mut self, j: &mut Interpreter, noun: &Array) -> Result<String> {
        text_of(j, &noun.clone().into())
    }

    fn shared(&mut self, noun: String) -> String {
        if self.may_drop(&noun) {
            return noun;
        }
        let name = format!("t{}", self.sentences.len() + 1);
        self.sentences.push(format!("{name}=. {noun}"));
        name
    }

    /// A longer phrase may have effects.
    fn may_drop(&self, noun: &String) -> bool {
        as_one_word(noun) == *noun
    }

    fn is_one_cell(verb: &Verb, x: Option<&String>, _: &String) -> bool {
        let ranks = verb.cell_ranks;
        if x.is_some() {
            [ranks.left, ranks.right] == [Rank::INFINITE; 2]
        } else {
            ranks.monad == Rank::INFINITE
        }
    }

    fn apply(
        &mut self,
        j: &mut Interpreter,
        verb: &Verb,
        x: Option<String>,
        y: String,
    ) -> Result<String> {
        if let Form::Primitive(row) = verb.form {
            let name = if x.is_some() { row.help.second_name } else { row.help.name };
            self.is_undefined |= name.is_empty() || verb.is(word!("[:"));
        }
        let is_bond = matches!(verb.action, Action::BondLeft(..) | Action::BondRight(..));
        self.is_undefined |= is_bond && x.is_some();
        let has_parts = match &verb.action {
            Action::Rank(u) => matches!(
                j.resolved(u).action,
                Action::Atop(..) | Action::Hook(..) | Action::Fork(..)
            ),
            action => matches!(action, Action::Atop(..) | Action::Compose(..)),
        };
        let definition = if has_parts { self.definition(j, verb, x.is_some())? } else { None };
        let text = match definition.filter(|definition| !definition.contains('\n')) {
            Some(definition) => definition,
            None => verb_text(j, verb)?,
        };
        Ok(phrase(x.as_deref(), &text, &y))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_explicit_form_gives_the_same_results() {
        let verbs = [
            "+/ % #",
            "+/@*:",
            "<@+:",
            "-&*:",
            "(% +/)\"1",
            "2 * [ - ]",
            "[: (+/ % #) ,",
            "+/@(*\"1)",
            "<@,\"_1",
            "(- <./)@:+:",
            "+~ , -~",
            "1 2\"_ +\"1 0 ]",
            "]",
            "(+: : -)@]",
            "#@(2&+) + 3:",
            "+/\"1@(2 + ])",
            "<.@%",
            "Heron",
        ];
        let mut j = Interpreter::new();
        for text in verbs {
            let value = j.run_line(text.as_bytes()).unwrap().unwrap();
            for x in ["", "(1 + i. 2 3)"] {
                let form = written_out(&mut j, value.as_verb().unwrap(), !x.is_empty()).unwrap();
                let Valence::Written(form) = form else {
                    assert!(!x.is_empty() && ["#@(2&+) + 3:", "Heron"].contains(&text), "{text}");
                    continue;
                };
                let mut result =
                    |verb: &str| j.transcribe(&format!("f=: {verb}\n{x} f 9 - i. 2 3"));
                let (explicit, tacit) = (result(&form), result(text));
                assert!(
                    crate::same_output(&explicit, &tacit),
                    "{text} as {form}:\n{explicit}\n{tacit}"
                );
            }
        }
    }
}
