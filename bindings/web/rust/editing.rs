//! What an editor must know at once, even while a sentence runs. Places count UTF-16 units.

use minij::unstable::words::{self, Names, Role};
use minij::unstable::{Class, compare, highlight, unfinished};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use wasm_bindgen::prelude::*;

const CLASSES: [Class; 4] = [Class::Noun, Class::Verb, Class::Adverb, Class::Conjunction];

pub fn utf16_length(text: &str) -> usize {
    text.encode_utf16().count()
}

fn byte_place(text: &str, units: usize) -> usize {
    let mut passed = 0;
    let is_past = |character: char| {
        passed += character.len_utf16();
        passed > units
    };
    text.find(is_past).unwrap_or(text.len())
}

pub fn names_as_json(names: &Names) -> String {
    Value::from_iter(names.iter().map(|(name, class)| (name, class.to_string()))).to_string()
}

/// Colours text as the console does.
#[wasm_bindgen]
#[derive(Default)]
pub struct Painter {
    names: Names,
}

#[wasm_bindgen]
impl Painter {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the names of a workspace.
    pub fn learn(&mut self, names: &str) -> Result<(), JsError> {
        let names: BTreeMap<String, String> = serde_json::from_str(names)?;
        let class = |text: &str| CLASSES.into_iter().find(|class| class.to_string() == text);
        self.names =
            names.into_iter().filter_map(|(name, text)| Some((name, class(&text)?))).collect();
        Ok(())
    }

    /// The coloured stretches as JSON: a start, an end, and the console's code for the colour.
    pub fn paint(&self, text: &str, cursor: Option<usize>) -> String {
        let text = text.replace('\x1b', "?");
        let cursor = cursor.map(|cursor| byte_place(&text, cursor));
        let painted = format!("0m{}", highlight::painted(&text, cursor, &self.names));
        let mut end = 0;
        let stretches = painted.split("\x1b[").filter_map(|stretch| {
            let (code, word) = stretch.split_once('m')?;
            let start = end;
            end += utf16_length(word);
            (code != "0" && start < end).then(|| json!([start, end, code]))
        });
        Value::from_iter(stretches).to_string()
    }

    /// The start and the end of the word at a place in a line, if there is help on it.
    #[wasm_bindgen(js_name = topicAt)]
    pub fn topic_at(&self, line: &str, place: usize) -> Option<Vec<usize>> {
        let (roles, place) = (words::roles(line, &self.names), byte_place(line, place));
        let at = roles.iter().position(|(span, _)| span.contains(&place))?;
        let word = |at: usize| roles.get(at).map_or("", |(span, _)| &line[span.clone()]);
        let is_number = |at| word(at).parse::<u32>().is_ok();
        // A foreign has one meaning, in three words.
        let foreign = (at.max(2) - 1..=at + 1)
            .find(|&at| is_number(at - 1) && word(at) == "!:" && is_number(at + 1));
        let is_literal = word(at).starts_with(|first| matches!(first, '\'' | '_' | '0'..='9'));
        let (first, last) = match (foreign, roles[at].1) {
            (Some(middle), _) => (middle - 1, middle + 1),
            (_, Role::Speech(Class::Noun)) if is_literal => return None,
            (_, Role::Speech(_) | Role::Control) => (at, at),
            (_, Role::Other) if matches!(word(at), "=." | "=:") => (at, at),
            _ => return None,
        };
        Some([roles[first].0.start, roles[last].0.end].map(|end| utf16_length(&line[..end])).into())
    }
}

/// Whether a text ends inside a definition.
#[wasm_bindgen(js_name = isUnfinished)]
pub fn is_unfinished(text: &str) -> bool {
    unfinished::split(text).is_none()
}

/// Whether two outputs are the same, with the allowances of `minij --check`.
#[wasm_bindgen(js_name = sameOutput)]
pub fn same_output(first: &str, second: &str) -> bool {
    compare::same_output(first, second)
}
