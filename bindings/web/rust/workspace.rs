//! A session of the console, driven one sentence at a time.

use crate::editing::{names_as_json, utf16_length};
use crate::host::Browser;
use crate::outside;
use minij::Interpreter;
use minij::unstable::host::{Files, Kind};
use minij::unstable::{Flow, Hosted, Session, complete, help, words};
use serde_json::json;
use std::rc::Rc;
use wasm_bindgen::prelude::*;

const NO_EXIT: &str = "|interface error: a page has no program to exit; Restart clears the names\n";

#[wasm_bindgen]
pub struct Workspace {
    session: Session,
    host: Rc<Browser>,
}

#[wasm_bindgen]
impl Workspace {
    #[wasm_bindgen(constructor)]
    pub fn open() -> Self {
        let host = Rc::new(Browser::default());
        let mut session = Session::new(Interpreter::with_host(host.clone()));
        session.begin_conversation();
        session.keep_transcript();
        Self { session, host }
    }

    /// Makes the lines of a text the ones that wait.
    pub fn queue(&mut self, text: &str) {
        self.session.interpreter.limits().clear_interrupt();
        self.session.set_waiting(&Vec::from_iter(text.split('\n')));
    }

    #[wasm_bindgen(js_name = countWaiting)]
    pub fn count_waiting(&self) -> usize {
        self.session.count_waiting()
    }

    /// Runs the next line, which may read others. Says whether it went without an error.
    pub fn step(&mut self) -> bool {
        let line = self.session.next_waiting().unwrap_or_default();
        self.session.has_failed = false;
        match self.session.respond(&line) {
            Flow::Continue => !self.session.has_failed,
            Flow::Exit(_) => {
                outside::write(true, NO_EXIT.as_bytes());
                false
            }
        }
    }

    /// All that these lines would print if they were piped to the console.
    pub fn transcribe(&mut self, input: &str) -> String {
        self.session.interpreter.transcribe(input)
    }

    /// The visible names with their parts of speech, for [`crate::editing::Painter::learn`].
    pub fn names(&self) -> String {
        names_as_json(&words::visible_names(&self.session.interpreter))
    }

    /// What may replace the end of a text, as JSON: the length of that end, and the words.
    pub fn complete(&self, text: &str) -> String {
        let names = words::visible_names(&self.session.interpreter);
        let (length, words) = complete::candidates(text, &names, &self.host.disk);
        let kind = |word| names.get(word).map(ToString::to_string);
        let words = Vec::from_iter(words.iter().map(|word| json!([word, kind(word)])));
        json!({ "length": utf16_length(&text[text.len() - length..]), "words": words }).to_string()
    }

    pub fn help(&mut self, topic: &str) -> Option<String> {
        help::help(&mut self.session.interpreter, topic).ok()
    }

    /// Every path as JSON, with a number that changes when its bytes do.
    pub fn listing(&self) -> String {
        let nodes = self.host.disk.nodes();
        let versions = nodes.iter().map(|(path, node)| json!([path, node.version.get()]));
        serde_json::Value::from_iter(versions).to_string()
    }

    /// The bytes of a file, or none for a folder.
    pub fn read(&self, path: &str) -> Option<Vec<u8>> {
        let nodes = self.host.disk.nodes();
        nodes.get(path).filter(|node| node.kind == Kind::File).map(|node| node.bytes().clone())
    }

    pub fn put(&self, path: &str, bytes: Option<Vec<u8>>) -> Result<(), JsError> {
        Ok(self.host.disk.put(path, bytes.as_deref())?)
    }

    pub fn erase(&self, path: &str) -> Result<(), JsError> {
        Ok(self.host.disk.erase(path.as_bytes())?)
    }

    #[wasm_bindgen(js_name = eraseAll)]
    pub fn erase_all(&self) {
        self.host.disk.clear();
    }
}
