//! The shape of the code: which way the layers run, and where the system and `unsafe` may appear.

use std::fs;
use std::path::Path;

/// Each may use those before it. `unstable` only passes on what the others offer.
#[rustfmt::skip]
const LAYERS: [&str; 20] = [
    "primitives", "error", "limits", "kernel", "number", "array", "syntax", "format", "verbs", "host",
    "runtime", "calculus", "foreign", "optimize", "engine", "vocabulary", "api", "assist", "unstable",
    "console",
];

/// The names at the root of the crate, and the layers that they come from.
const ROOT_NAMES: [(&str, &str); 5] = [
    ("Array", "array"),
    ("Error", "error"),
    ("ErrorKind", "error"),
    ("Interpreter", "runtime"),
    ("same_output", "assist"),
];

struct Source {
    /// From `src`, with `/` between its parts.
    path: String,
    layer: String,
    /// Names, `::` and single marks: the code without its comments, literals and unit tests.
    tokens: Vec<String>,
}

fn sources() -> Vec<Source> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut waiting, mut sources) = (vec![root.clone()], Vec::new());
    while let Some(file) = waiting.pop() {
        if file.is_dir() {
            waiting.extend(fs::read_dir(file).unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let path = file.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
        let is_root = matches!(&*path, "lib.rs" | "main.rs");
        if path.ends_with(".rs") && !path.ends_with("/tests.rs") && !is_root {
            sources.push(Source::new(&path, &fs::read_to_string(file).unwrap()));
        }
    }
    assert!(sources.len() > 100, "the sources were not found");
    sources
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The length of the comment or the literal that some code starts with.
fn skipped(code: &str) -> Option<usize> {
    let quoted = |quote| {
        let mut is_escaped = false;
        let end = code[1..].find(|next| {
            let is_end = next == quote && !is_escaped;
            is_escaped = next == '\\' && !is_escaped;
            is_end
        });
        end.map(|end| end + 2)
    };
    let through = |start: usize, end: &str| Some(start + code[start..].find(end)? + end.len());
    let raw = code.strip_prefix("br").or(code.strip_prefix('r'));
    match code.as_bytes() {
        [b'/', b'/', ..] => through(2, "\n"),
        [b'/', b'*', ..] => through(2, "*/"),
        [b'"', ..] => quoted('"'),
        [b'\'', second, ..] if *second == b'\\' || code.chars().nth(2) == Some('\'') => {
            quoted('\'')
        }
        _ => {
            let text = raw?.trim_start_matches('#').strip_prefix('"')?;
            let marks = "#".repeat(raw?.len() - text.len() - 1);
            through(code.len() - text.len(), &format!("\"{marks}"))
        }
    }
}

impl Source {
    fn new(path: &str, text: &str) -> Self {
        let (mut code, mut tokens) = (text.trim_start(), Vec::new());
        while let Some(first) = code.chars().next() {
            let length = skipped(code).unwrap_or_else(|| {
                let length = match first {
                    _ if is_in_name(first) => {
                        code.find(|next| !is_in_name(next)).unwrap_or(code.len())
                    }
                    _ if code.starts_with("::") => 2,
                    _ => first.len_utf8(),
                };
                tokens.push(code[..length].to_owned());
                length
            });
            code = code[length..].trim_start();
        }
        let marker = ["#", "[", "cfg", "(", "test", ")", "]", "mod"];
        while let Some(start) = tokens.windows(marker.len()).position(|found| found == marker) {
            let body = start + marker.len() + 1;
            tokens.drain(start..body + group_length(&tokens[body..]));
        }
        let layer = path.split(['/', '.']).next().unwrap().into();
        Self { path: path.into(), layer, tokens }
    }

    /// The first name of each path that goes on from `tokens[at]`, as in `a::b` or `a::{b, c::d}`.
    fn heads(&self, at: usize) -> Vec<&str> {
        match &self.tokens[at + 1..] {
            [colons, open, ..] if colons == "::" && open == "{" => {
                let group = &self.tokens[at + 2..];
                let (mut heads, mut index) = (Vec::new(), 1);
                while group[index] != "}" {
                    if matches!(&*group[index - 1], "{" | ",") {
                        heads.push(&*group[index]);
                    }
                    index += group_length(&group[index..]);
                }
                heads
            }
            [colons, name, ..] if colons == "::" => vec![name],
            _ => Vec::new(),
        }
    }

    fn heads_after(&self, name: &str) -> Vec<&str> {
        let places = (0..self.tokens.len()).filter(|&at| self.tokens[at] == name);
        places.flat_map(|at| self.heads(at)).collect()
    }

    /// What it takes from the root of the crate, by `crate` or by enough of `super`.
    fn root_names(&self) -> Vec<&str> {
        let depth = self.path.split('/').count() - usize::from(self.path.ends_with("/mod.rs"));
        let climb = vec!["super"; depth].join(" :: ");
        let climb: Vec<_> = climb.split(' ').collect();
        let climbs =
            self.tokens.windows(climb.len()).enumerate().filter(|(_, found)| **found == climb);
        let by_super = climbs.flat_map(|(at, _)| self.heads(at + climb.len() - 1));
        by_super.chain(self.heads_after("crate")).collect()
    }

    fn upward_uses(&self) -> Vec<&str> {
        let place = |name: &str| {
            let layer = ROOT_NAMES.iter().find(|root| root.0 == name).map_or(name, |root| root.1);
            LAYERS.iter().position(|known| *known == layer)
        };
        let own = place(&self.layer).unwrap_or_else(|| panic!("{} is in no layer", self.path));
        let mut names = self.root_names();
        names.retain(|name| place(name).is_none_or(|used| used > own));
        names
    }

    fn system_uses(&self) -> Vec<&str> {
        const MODULES: [&str; 7] = ["env", "fs", "net", "os", "path", "process", "thread"];
        #[rustfmt::skip]
        const NAMES: [&str; 16] = [
            "Instant", "SystemTime", "stdin", "stdout", "stderr", "print", "println", "eprint", "eprintln",
            "dbg", "libc", "jiff", "tempfile", "stacker", "ctrlc", "rustyline",
        ];
        let mut found = self.heads_after("std");
        found.retain(|name| MODULES.contains(name));
        // A function of ours may be called `print`.
        let named = self.tokens.windows(2).filter(|pair| pair[0] != "print" || pair[1] == "!");
        found.extend(named.map(|pair| &*pair[0]).filter(|name| NAMES.contains(name)));
        found
    }
}

/// The length of a group in braces, or else of one token.
fn group_length(tokens: &[String]) -> usize {
    let mut depth = 0;
    let closes = |token: &String| {
        depth += i32::from(token == "{") - i32::from(token == "}");
        depth == 0
    };
    tokens.iter().position(closes).unwrap() + 1
}

fn assert_none(offences: impl Fn(&Source) -> Vec<&str>, allowed_in: &[&str]) {
    let mut found = Vec::new();
    for source in sources().iter().filter(|source| !allowed_in.contains(&&*source.layer)) {
        found.extend(offences(source).iter().map(|name| format!("src/{}: {name}", source.path)));
    }
    assert!(found.is_empty(), "\n{}", found.join("\n"));
}

#[test]
fn each_layer_uses_only_those_before_it() {
    assert_none(Source::upward_uses, &[]);
}

#[test]
fn only_the_host_the_limits_and_the_console_name_the_operating_system() {
    assert_none(Source::system_uses, &["host", "limits", "console"]);
}

#[test]
fn only_a_front_end_chooses_the_systems_host() {
    assert_none(
        |source| {
            let names_it = source.heads_after("host").contains(&"system");
            Vec::from_iter(names_it.then_some("host::system"))
        },
        &["host", "api", "unstable", "console"],
    );
}

#[test]
fn unsafe_stays_in_the_lowest_layers_the_host_and_the_door_to_machine_code() {
    assert_none(
        |source| {
            let is_door = source.path == "engine/native/mod.rs";
            let tokens = source.tokens.iter().map(String::as_str);
            tokens.filter(|token| *token == "unsafe" && !is_door).collect()
        },
        &["limits", "kernel", "array", "host"],
    );
}

#[test]
fn the_console_uses_only_what_is_public() {
    let is_public = |name: &str| {
        matches!(name, "unstable" | "console") || ROOT_NAMES.iter().any(|root| root.0 == name)
    };
    assert_none(
        |source| source.root_names().into_iter().filter(|name| !is_public(name)).collect(),
        &LAYERS[..LAYERS.len() - 1],
    );
}

#[test]
fn offences_are_seen_in_code_and_nowhere_else() {
    let code = r##"
        use crate::{array::{Array, Type}, engine::Code}; // crate::api
        use std::{fmt, fs};
        fn f<'a>(_: &'a str) { ('"', "crate::api \" std::env", r#"" crate::api"#); super::super::foreign::g() }
        #[cfg(test)]
        mod tests { fn g() { crate::console::h(); println!(); } }
        fn h() { crate::Interpreter::new(); eprint!("") }
    "##;
    let source = Source::new("verbs/sample.rs", code);
    assert_eq!(source.upward_uses(), ["foreign", "engine", "Interpreter"]);
    assert_eq!(source.system_uses(), ["fs", "eprint"]);
}
