//! Which script assigned each global name, which is how a script finds its own folder.

use super::sentence::{Sentence, Token};
use super::{Copula, Interpreter, Name};
use foldhash::HashMap;
use std::rc::Rc;

#[derive(Default)]
pub struct Scripts {
    pub files: Vec<Rc<str>>,
    /// An index into the files, by a name without its locale.
    assigners: HashMap<&'static str, usize>,
}

fn without_locale(name: Name) -> &'static str {
    name.text
        .strip_suffix('_')
        .and_then(|rest| rest.rsplit_once('_'))
        .map_or(name.text, |parts| parts.0)
}

impl Scripts {
    /// Notes the names that a line of a file assigns.
    pub(super) fn note(&mut self, file: &Rc<str>, sentence: &Sentence) {
        let index = self.files.iter().rposition(|known| known == file).unwrap_or(self.files.len());
        if index == self.files.len() {
            self.files.push(file.clone());
        }
        for pair in sentence.tokens.windows(2) {
            if let [(Token::Name(name), _), (Token::Copula(Copula::Global), _)] = pair {
                self.assigners.insert(without_locale(*name), index);
            }
        }
    }
}

impl Interpreter {
    pub(crate) fn script_of(&mut self, name: Name) -> Option<usize> {
        self.find(name).ok()??;
        self.scripts.assigners.get(without_locale(name)).copied()
    }
}
