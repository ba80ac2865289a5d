//! `)help`: the commands, one word of J, one name, or a search of them all.

use super::reference::{self, GRAMMAR};
use super::session::COMMANDS;
use super::table::{columns, shortened, wrapped};
use crate::api::Hosted;
use crate::assist::hints;
use crate::error::Result;
use crate::foreign::FAMILIES;
use crate::foreign::library::{LIBRARIES, PRELUDE};
use crate::host::{Clock, Files, Host, Processes};
use crate::runtime::{Class, Interpreter, Value};
use crate::syntax::words::{Word, words};
use crate::vocabulary::{self, Summary};
use std::rc::Rc;

const KEYS: &str = "
For example:  )help /.   )help grade   )help Heron   )explain (+/ % #) 1 2 6

Tab completes, Up recalls, and Ctrl-R searches the history.
Ctrl-C clears the line or stops a sentence. Ctrl-D leaves.
";
const MOST_MATCHES: usize = 30;

#[rustfmt::skip]
const OTHER_NAMES: &[(&str, &str)] = &[
    ("<.", "min minimum"), (">.", "max maximum"), ("+.", "gcd"), ("*.", "lcm"), ("-", "subtract"), ("*", "multiply"),
    ("+", "add"), ("%:", "sqrt"), ("^", "exp pow"), ("~.", "unique distinct"), ("|", "modulo remainder absolute"),
    (",", "concatenate join flatten"), ("#", "length count filter replicate"), ("$", "size dimensions"),
    ("!", "binomial choose"), ("{", "index select"), ("i.", "range iota find"), ("?", "random shuffle"),
    ("o.", "sine cosine tangent trigonometry"), ("\":", "string"), ("\".", "eval parse"), (",.", "zip"),
    ("/", "reduce sum product fold outer"), ("\\", "scan cumulative window"), ("/.", "group"), ("\"", "map"),
    ("^:", "loop iterate repeat"), (";.", "split"), ("}", "update"), ("for.", "loop"), ("while.", "loop"),
];

/// A name of the library, with the comment above its definition.
struct Entry {
    name: &'static str,
    comment: Vec<&'static str>,
    /// What to `require` for it, unless it is in the prelude.
    library: Option<&'static str>,
}

pub fn help(j: &mut Interpreter, topic: &str) -> Result<String> {
    Ok(if topic.is_empty() {
        let rows = COMMANDS.map(|it| [format!("){} {}", it.name, it.argument), it.purpose.into()]);
        columns(&rows) + KEYS
    } else if let Some(word) = vocabulary::summaries().find(|word| word.spelling == topic) {
        primitive(word) + &example(word.help.example, j)
    } else if let Some(text) = name(topic, j)? {
        text + &see_also(topic)
    } else if let Some([words, name, summary, sentence]) = grammar(topic) {
        format!("{words}  {name}\n{}{}", wrapped(summary), example(sentence, j))
    } else {
        foreign(topic).or_else(|| phrase(topic)).unwrap_or_else(|| search(topic))
    })
}

/// A line for each primitive of a phrase such as `+/\`.
fn phrase(topic: &str) -> Option<String> {
    let row = |word: &Word| {
        let found = vocabulary::summaries().find(|it| it.spelling == &topic[word.span.clone()])?;
        Some([
            found.spelling.into(),
            shortened(&format!("{}: {}", reference::names(found), found.help.summary), 66),
        ])
    };
    let rows: Vec<_> = words(topic.as_bytes()).ok()?.iter().map(row).collect::<Option<_>>()?;
    Some(columns(&rows))
}

/// What other languages call a primitive.
fn other_names(spelling: &str) -> &'static str {
    OTHER_NAMES.iter().find(|(known, _)| *known == spelling).map_or("", |(_, names)| names)
}

fn grammar(topic: &str) -> Option<[&'static str; 4]> {
    let general = topic
        .split_once('_')
        .filter(|_| topic.ends_with('.'))
        .map(|(word, _)| format!("{word}_name."));
    let is_meant = |word: &str| word == topic || Some(word) == general.as_deref();
    GRAMMAR.into_iter().find(|row| row[0].split(' ').any(is_meant))
}

/// The help on `m!:n`, or on the whole family `m!:`.
fn foreign(topic: &str) -> Option<String> {
    let rows = foreigns().filter(|[spelling, ..]| {
        spelling == topic || topic.ends_with(':') && spelling.starts_with(topic)
    });
    let rows: Vec<_> = rows.map(|[spelling, _, help]| [spelling, help]).collect();
    (!rows.is_empty()).then(|| columns(&rows))
}

fn foreigns() -> impl Iterator<Item = [String; 3]> {
    FAMILIES.iter().flat_map(|family| {
        family.rows.iter().map(|row| {
            [format!("{}!:{}", family.number, row.number), String::new(), row.help.into()]
        })
    })
}

fn primitive(word: Summary) -> String {
    let Summary { spelling, class, help, .. } = word;
    let heading = match word.ranks.map(reference::rank_texts) {
        Some([monad, left, right]) => {
            let mut rows = vec![
                [format!("  {spelling} y"), help.name.into(), format!("rank {monad}")],
                [
                    format!("x {spelling} y"),
                    help.second_name.into(),
                    format!("ranks {left} {right}"),
                ],
            ];
            rows.retain(|row| !row[1].is_empty());
            columns(&rows)
        }
        None => {
            format!("{spelling}  {} ({class}{})\n", reference::names(word), derived_ranks(word))
        }
    };
    heading + &wrapped(help.summary)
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

/// A sentence and its result. It runs in a workspace of its own, since it may assign.
fn example(sentence: &str, user: &Interpreter) -> String {
    let mut j = Interpreter::with_host(Rc::new(Borrowed(user.host.clone())));
    j.settings.style = user.settings.style;
    format!("Example:  {sentence}\n{}", j.transcribe(sentence))
}

fn entries() -> impl Iterator<Item = Entry> {
    let scripts = PRELUDE.iter().map(|(_, text)| (None, text));
    let scripts =
        scripts.chain(LIBRARIES.iter().map(|(file, text)| (file.strip_suffix(".ijs"), text)));
    scripts.flat_map(|(library, text)| {
        let mut comment = Vec::new();
        text.lines().filter_map(move |line| {
            if let Some(remark) = line.strip_prefix("NB.") {
                comment.push(remark.trim());
                return None;
            }
            let (comment, (name, _)) = (std::mem::take(&mut comment), line.split_once("=:")?);
            let is_public = !comment.is_empty() && !name.ends_with('_') && !name.contains(' ');
            is_public.then_some(Entry { name, comment, library })
        })
    })
}

/// The user's own definition of a name, or else the library's comment on it.
fn name(topic: &str, j: &mut Interpreter) -> Result<Option<String>> {
    let is_own = j.locales.entries(j.locales.current()).any(|(name, _)| name.text == topic);
    let entry = entries().find(|entry| entry.name == topic.strip_suffix("_z_").unwrap_or(topic));
    Ok(Some(match (j.lookup(topic), entry.filter(|_| !is_own)) {
        (value, Some(Entry { comment, library, .. })) => {
            let require = library
                .filter(|_| value.is_none())
                .map(|library| format!("It needs: require '{library}'\n"));
            wrapped(&comment.join(" ")) + &require.unwrap_or_default()
        }
        (Some(Value::Noun(noun)), None) => format!("{topic} is {}\n", noun.description()),
        (Some(value), None) => format!(
            "{topic} is the {} {}",
            value.class(),
            String::from_utf8_lossy(&j.show(&value)?)
        ),
        (None, None) => return Ok(None),
    }))
}

/// The primitives that have a word in their names.
fn see_also(topic: &str) -> String {
    let has_word = |word: &Summary| {
        let names = reference::names(*word) + " " + other_names(word.spelling);
        names.split([' ', ',']).any(|name| name.eq_ignore_ascii_case(topic))
    };
    let line = |word: Summary| format!("See also {}  {}\n", word.spelling, reference::names(word));
    vocabulary::summaries().filter(has_word).map(line).collect()
}

/// The words and names whose help holds every word of the topic, matches of a name first.
fn search(topic: &str) -> String {
    let primitives = vocabulary::summaries()
        .map(|word| [word.spelling.into(), reference::names(word), word.help.summary.into()]);
    let grammar = GRAMMAR.map(|[words, name, summary, _]| {
        [words.split(' ').next().unwrap_or(words), name, summary].map(String::from)
    });
    let library =
        entries().map(|entry| [entry.name.into(), String::new(), entry.comment.join(" ")]);
    let all: Vec<[String; 3]> =
        primitives.chain(grammar).chain(library).chain(foreigns()).collect();

    let wanted = topic.to_lowercase();
    let holds = |texts: &[String]| {
        let text = format!(" {}", texts.join(" ").to_lowercase().replace(['-', '(', '\''], " "));
        wanted.split([' ', '-']).all(|word| text.contains(&format!(" {word}")))
    };
    let is_called = |row: &[String; 3]| holds(&[other_names(&row[0]).into()]);
    let mut found: Vec<_> = all.iter().filter(|row| holds(&row[..]) || is_called(row)).collect();
    if found.is_empty() {
        let near = hints::nearest(
            topic,
            all.iter().flat_map(|row| row[1].split([' ', ',']).chain([&*row[0]])),
        );
        let advice = near.map_or(")vocabulary lists the primitives.".into(), |near| {
            format!("Did you mean {near}?")
        });
        return format!("Nothing matches {topic}. {advice}\n");
    }
    found.sort_by_key(|row| !holds(&row[..2]) && !is_called(row));
    let row = |[word, names, summary]: &[String; 3]| {
        let separator = if names.is_empty() { "" } else { ": " };
        [word.clone(), shortened(&format!("{names}{separator}{summary}"), 66)]
    };
    let more = found
        .len()
        .checked_sub(MOST_MATCHES + 1)
        .map(|more| format!("... and {} more\n", more + 1));
    columns(&Vec::from_iter(found.into_iter().take(MOST_MATCHES).map(row)))
        + &more.unwrap_or_default()
}
