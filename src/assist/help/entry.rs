//! All that help knows of, each with a line for a list and a page of its own.

use super::layout::Width;
use super::library::{self, Name, Script};
use super::phrasebook::{self, Topic};
use crate::api::Hosted;
use crate::assist::reference::{self, GRAMMAR};
use crate::assist::session::{COMMANDS, Command};
use crate::assist::table::columns;
use crate::foreign::FAMILIES;
use crate::format::Style;
use crate::host::{Clock, Files, Host, Processes};
use crate::runtime::{Class, Interpreter};
use crate::vocabulary::{self, Summary};
use std::rc::Rc;

#[derive(Clone)]
pub enum Entry {
    Command(&'static Command),
    Primitive(Summary),
    Grammar([&'static str; 4]),
    Foreign { family: i64, number: i64, help: &'static str },
    Family(i64),
    Name(Name),
    Topic(Topic),
    Script(Script),
}

pub fn commands() -> Vec<Entry> {
    COMMANDS.iter().map(Entry::Command).collect()
}

pub fn all() -> Vec<Entry> {
    let mut all = commands();
    all.extend(vocabulary::summaries().map(Entry::Primitive));
    all.extend(GRAMMAR.map(Entry::Grammar));
    all.extend(phrasebook::topics().map(Entry::Topic));
    all.extend(library::names().map(Entry::Name));
    all.extend(library::scripts().map(Entry::Script));
    for family in FAMILIES {
        all.push(Entry::Family(family.number));
        all.extend(foreigns(family.number));
    }
    all
}

fn foreigns(family: i64) -> impl Iterator<Item = Entry> {
    let rows = FAMILIES.iter().filter(move |it| it.number == family).flat_map(|it| it.rows);
    rows.map(move |row| Entry::Foreign { family, number: row.number, help: row.help })
}

impl Entry {
    /// What to type after `)help` for it.
    pub fn key(&self) -> String {
        match self {
            Self::Command(Command { name, .. }) => format!("){name}"),
            Self::Primitive(word) => word.spelling.into(),
            Self::Grammar([words, ..]) => words.split(' ').next().unwrap_or(words).into(),
            Self::Foreign { family, number, .. } => format!("{family}!:{number}"),
            Self::Family(family) => format!("{family}!:"),
            Self::Name(name) => name.name.into(),
            Self::Topic(topic) => topic.title.into(),
            Self::Script(script) => script.name.into(),
        }
    }

    pub fn is_spelled(&self, word: &str) -> bool {
        match self {
            Self::Grammar([words, ..]) => {
                let named = word.split_once('_').filter(|_| word.ends_with('.'));
                let general = named.map(|(word, _)| format!("{word}_name."));
                words.split(' ').any(|known| known == word || Some(known) == general.as_deref())
            }
            Self::Name(name) => name.name == word.strip_suffix("_z_").unwrap_or(word),
            _ => self.key() == word,
        }
    }

    /// What it is called in English.
    pub fn names(&self) -> Vec<String> {
        match self {
            Self::Primitive(word) => vec![word.help.name.into(), word.help.second_name.into()],
            Self::Grammar([_, name, ..]) | Self::Command(Command { name, .. }) => {
                vec![name.to_string()]
            }
            Self::Topic(topic) => topic.names(),
            Self::Name(_) | Self::Script(_) => vec![self.key()],
            Self::Foreign { .. } | Self::Family(_) => Vec::new(),
        }
    }

    pub fn summary(&self) -> String {
        match self {
            Self::Command(Command { purpose: text, .. }) | Self::Foreign { help: text, .. } => {
                text.to_string()
            }
            Self::Primitive(word) => format!("{}: {}", reference::names(*word), word.help.summary),
            Self::Grammar([_, name, summary, _]) => format!("{name}: {summary}"),
            Self::Family(_) => "lists this family of foreigns".into(),
            Self::Name(name) => name.comment.clone(),
            Self::Topic(topic) => topic.text(),
            Self::Script(script) => script.purpose(),
        }
    }

    pub fn row(&self) -> (String, String) {
        match self {
            Self::Command(Command { name, argument, purpose, .. }) => {
                (format!("){name} {argument}").trim_end().into(), purpose.to_string())
            }
            _ => (self.key(), self.summary()),
        }
    }

    pub fn page(&self, j: &mut Interpreter, width: Width) -> String {
        let require = |script: Script| format!("It needs: require '{}'\n", script.name);
        match self {
            Self::Command(command) => {
                let example = command.example.lines().map(|line| shown(line, ""));
                width.definitions(&[self.row()])
                    + &width.paragraph(command.details)
                    + &String::from_iter(example)
            }
            Self::Foreign { .. } => width.definitions(&[self.row()]),
            Self::Primitive(word) => {
                heading(*word, width)
                    + &width.paragraph(word.help.summary)
                    + &run(word.help.example, j)
            }
            Self::Grammar([words, name, summary, example]) => {
                width.definitions(&[(words.to_string(), name.to_string())])
                    + &width.paragraph(summary)
                    + &run(example, j)
            }
            Self::Family(family) => {
                width.definitions(&Vec::from_iter(foreigns(*family).map(|it| it.row())))
            }
            Self::Name(name) if name.script.is_required && j.lookup(name.name).is_none() => {
                width.paragraph(&name.comment) + &require(name.script)
            }
            Self::Name(name) => width.paragraph(&name.comment),
            Self::Topic(topic) => {
                format!("{}\n{}{}", topic.title, width.paragraph(&topic.text()), example(*topic, j))
            }
            Self::Script(script) => {
                let names = Vec::from_iter(script.names().map(|name| name.name)).join(" ");
                let need = if script.is_required { require(*script) } else { String::new() };
                width.paragraph(&format!("The library {}: {}", script.name, script.purpose()))
                    + &width.paragraph(&format!("Names: {names}"))
                    + &need
            }
        }
    }
}

fn heading(word: Summary, width: Width) -> String {
    let Summary { spelling, class, help, .. } = word;
    let Some([monad, left, right]) = word.ranks.map(reference::rank_texts) else {
        let text = format!("{} ({class}{})", reference::names(word), derived_ranks(word));
        return width.definitions(&[(spelling.into(), text)]);
    };
    let mut rows = vec![
        [format!("  {spelling} y"), help.name.into(), format!("rank {monad}")],
        [format!("x {spelling} y"), help.second_name.into(), format!("ranks {left} {right}")],
    ];
    rows.retain(|row| !row[1].is_empty());
    columns(&rows)
}

/// The ranks of the verb that a modifier makes, if they are the same for any verb operands.
fn derived_ranks(word: Summary) -> String {
    let mut j = Interpreter::bare();
    let mut ranks_with = |operand: &str| {
        let right = if word.class == Class::Conjunction { operand } else { "" };
        let value = j.run_line(format!("{operand} {} {right}", word.spelling).as_bytes());
        Some(value.ok()??.as_verb()?.ranks)
    };
    match (ranks_with("+"), ranks_with(",")) {
        (Some(first), Some(second)) if first == second => {
            format!(", ranks {}", reference::rank_texts(first).join(" "))
        }
        (Some(_), Some(_)) => ", with ranks from its operands".into(),
        _ => String::new(),
    }
}

/// The files, the clock and the processes of a host that stays connected to its own interpreter.
struct Borrowed(Rc<dyn Host>);

impl Host for Borrowed {
    fn files(&self) -> &dyn Files {
        self.0.files()
    }

    fn clock(&self) -> &dyn Clock {
        self.0.clock()
    }

    fn processes(&self) -> &dyn Processes {
        self.0.processes()
    }
}

/// Sentences and their results. They run in a workspace of their own, since they may assign.
fn run(sentences: &str, user: &Interpreter) -> String {
    let mut j = Interpreter::with_host(Rc::new(Borrowed(user.host.clone())));
    j.settings.style = user.settings.style;
    sentences
        .lines()
        .map(|sentence| shown(sentence, &reference::outcome(sentence, &mut j)))
        .collect()
}

/// A topic's example, with its boxes in ASCII if the user's are.
pub fn example(topic: Topic, user: &Interpreter) -> String {
    let is_ascii = user.settings.style.box_characters == Style::ASCII_BOXES;
    let redrawn = |character| match "┌┬┐├┼┤└┴┘│─".chars().position(|it| it == character)
    {
        Some(at) if is_ascii => Style::ASCII_BOXES[at].into(),
        _ => character,
    };
    let shown = |(sentence, printed): (_, String)| {
        shown(sentence, &String::from_iter(printed.chars().map(redrawn)))
    };
    topic.example().into_iter().map(shown).collect()
}

/// After three spaces alone, the sentence would be run by whatever reads a saved transcript.
fn shown(sentence: &str, printed: &str) -> String {
    format!("Example:  {sentence}\n{printed}")
}
