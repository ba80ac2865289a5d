//! The conventions of `stdlib/`: each public name is documented, and a user's names break nothing.

use minij::Interpreter;
use serde_json::Value;
use std::collections::HashSet;
use std::path::Path;
use std::{env, fs};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A name that a script defines at the start of a line, and the comment directly above it.
struct Definition {
    name: String,
    comment: String,
}

impl Definition {
    fn is_public(&self) -> bool {
        !self.name.ends_with('_')
    }

    fn name_without_locale(&self) -> &str {
        let parts = self.name.strip_suffix('_').and_then(|name| name.rsplit_once('_'));
        parts.map_or(&self.name, |(name, _)| name)
    }
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(Path::new(ROOT).join(path)).unwrap()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_')
}

fn definitions() -> Vec<Definition> {
    let mut found = Vec::new();
    for entry in fs::read_dir(Path::new(ROOT).join("stdlib")).unwrap() {
        let mut comment = String::new();
        let mut in_body = false;
        for line in read(entry.unwrap().path()).lines() {
            if in_body {
                in_body = line != ")";
                continue;
            }
            if let Some(text) = line.strip_prefix("NB.") {
                comment += text;
                continue;
            }
            let comment = std::mem::take(&mut comment);
            let name = line.split_once("=:").map_or("", |(name, _)| name);
            if !name.is_empty() {
                in_body = ["0 : 0", "1 : 0", "2 : 0", "3 : 0", "4 : 0"]
                    .iter()
                    .any(|opening| line.contains(opening));
                found.push(Definition { name: name.into(), comment });
            }
        }
    }
    found
}

#[test]
fn each_public_name_has_a_comment_and_is_in_the_manual() {
    let manual =
        ["library", "addons", "files", "data"].map(|page| read(format!("docs/{page}.md"))).concat();
    for Definition { name, comment } in definitions().into_iter().filter(Definition::is_public) {
        let usage = comment.split_once(':').map_or("", |(usage, _)| usage);
        assert!(
            words(usage).any(|word| word == name),
            "the comment on {name} does not start with its usage"
        );
        assert!(manual.contains(&format!("`{name}`")), "the manual does not list {name}");
    }
}

#[test]
fn no_name_is_defined_twice() {
    let mut seen = HashSet::new();
    for definition in definitions() {
        let name = definition.name_without_locale();
        // In locale j, a helper would hide a public name that is spelled the same.
        assert!(seen.insert(name.to_owned()), "{name} is defined twice");
    }
}

/// Runs the library's cases with every name that a case does not mention hidden by a useless noun.
#[test]
fn a_users_names_break_nothing() {
    let definitions = definitions();
    for file in ["library/library", "seeds/library", "regressions/library", "regressions/names"] {
        for line in read(format!("tests/cases/{file}.jsonl")).lines() {
            let case: Value = serde_json::from_str(line).unwrap();
            let (input, expected) = (case["j"].as_str().unwrap(), case["out"].as_str().unwrap());
            let names = definitions.iter().map(Definition::name_without_locale);
            let hidden = names.filter(|name| !words(input).any(|word| word == *name));
            let hidden: String = hidden.map(|name| format!("{name}_mine_ ")).collect();

            let scratch = tempfile::tempdir().unwrap();
            env::set_current_dir(&scratch).unwrap();
            let mut interpreter = Interpreter::new();
            assert_eq!(
                interpreter
                    .transcribe(&format!("'{hidden}'=: <'hidden'\n('mine';'z') 18!:2 <'base'")),
                ""
            );
            let printed = interpreter.transcribe(input);
            env::set_current_dir(ROOT).unwrap();
            assert!(
                minij::same_output(&printed, expected),
                "   {input}\n--- expected\n{expected}--- printed\n{printed}"
            );
        }
    }
}
