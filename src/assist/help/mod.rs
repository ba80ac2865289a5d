//! `)help`: the commands, one word of J, one name, one topic, or a search of them all.

mod entry;
mod layout;
mod library;
mod phrasebook;
mod search;
#[cfg(test)]
mod tests;

use super::hints;
use crate::error::Result;
use crate::runtime::{Interpreter, Value};
use crate::syntax::words::words;
use entry::Entry;
use layout::Width;
use search::Fit;

const ADVICE: [&str; 3] = [
    "Ask in your own words, as in `)help read a file`, `)help average` or `)help debug`, or for a word \
     of J, as in `)help /.` or `)help Heron`. New to J? Try `)help start` and `)help topics`.",
    "Tab completes, Up recalls, and Ctrl-R searches the history.",
    "Ctrl-C clears the line or stops a sentence. Ctrl-D leaves.",
];
const MOST_MATCHES: usize = 12;

pub fn help(j: &mut Interpreter, topic: &str) -> Result<String> {
    let width = Width::of(j.host.screen());
    let all = entry::all();
    let topic = match topic.as_bytes() {
        [b'\'', _, .., b'\''] | [b'"', _, .., b'"'] => &topic[1..topic.len() - 1],
        _ => topic,
    };
    let is_word_of_j = |entry: &&Entry| {
        !matches!(entry, Entry::Name(_) | Entry::Topic(_) | Entry::Script(_))
            && entry.is_spelled(topic)
    };
    let own = own_name(topic, &all, j)?;
    Ok(if topic.is_empty() {
        overview(width)
    } else if topic.eq_ignore_ascii_case("topics") {
        contents(width)
    } else if let Some(own) = own {
        let is_called = |(fit, entry): &(Fit, &Entry)| {
            *fit <= Fit::Akin && matches!(entry, Entry::Topic(_) | Entry::Command(_))
        };
        let mut found = search::search(topic, &all);
        found.retain(is_called);
        // A topic whose very title is hidden could not be asked for in another way.
        let (hidden, others) =
            found.iter().map(|found| found.1).partition::<Vec<_>, _>(|it| it.key() == topic);
        own + &pages(&hidden, &others, &all, j, width)
    } else if let Some(entry) = all.iter().find(is_word_of_j) {
        pages(&[entry], &[], &all, j, width)
    } else if let Some(advice) = hints::for_symbol(topic, j) {
        width.paragraph(&advice)
    } else if let Some(rows) = phrase(topic, &all) {
        width.list(&rows)
    } else {
        answer(topic, &all, j, width)
    })
}

/// Whether a word is one by which people look for a topic.
pub(super) fn has_topic(word: &str) -> bool {
    phrasebook::topics()
        .any(|topic| topic.names().iter().any(|name| name.eq_ignore_ascii_case(word)))
}

fn overview(width: Width) -> String {
    let [ask, keys, more_keys] =
        ADVICE.map(|text| width.paragraph(&text.replace('`', &layout::CODE.to_string())));
    let commands = width.definitions(&Vec::from_iter(entry::commands().iter().map(Entry::row)));
    format!("{commands}\n{ask}\n{keys}{more_keys}")
}

fn contents(width: Width) -> String {
    let rows = phrasebook::chapters().map(|(chapter, topics)| {
        let titles = topics.map(|topic| format!("{0}{1}{0}", layout::CODE, topic.title));
        (chapter.into(), Vec::from_iter(titles).join(", "))
    });
    width.definitions(&Vec::from_iter(rows))
}

/// The definition of a name that is the user's own, and not the library's.
fn own_name(name: &str, all: &[Entry], j: &mut Interpreter) -> Result<Option<String>> {
    let is_here = j.locales.entries(j.locales.current()).any(|(known, _)| known.text == name);
    let is_ours = all.iter().any(|entry| matches!(entry, Entry::Name(_)) && entry.is_spelled(name));
    Ok(match j.lookup(name).filter(|_| is_here || !is_ours) {
        Some(Value::Noun(noun)) => Some(format!("{name} is {}\n", noun.description())),
        Some(value) => Some(format!(
            "{name} is the {} {}",
            value.class(),
            String::from_utf8_lossy(&j.show(&value)?)
        )),
        None => None,
    })
}

/// A line for each primitive of a phrase such as `+/\`.
fn phrase(text: &str, all: &[Entry]) -> Option<Vec<(String, String)>> {
    let row = |word: &str| {
        all.iter()
            .find(|entry| matches!(entry, Entry::Primitive(_)) && entry.is_spelled(word))
            .map(Entry::row)
    };
    let words = words(text.as_bytes()).ok()?;
    let words = words.iter().map(|word| text.get(word.span.clone()).unwrap_or(""));
    let rows: Vec<_> =
        words.filter(|word| !matches!(*word, "(" | ")")).map(row).collect::<Option<_>>()?;
    Some(rows).filter(|rows| !rows.is_empty())
}

/// The entries that are called so, or else the best that a search finds, and a list of the next best.
fn answer(question: &str, all: &[Entry], j: &mut Interpreter, width: Width) -> String {
    let found = search::search(question, all);
    let is_shown = |entry: &&Entry| match entry {
        Entry::Name(_) => entry.is_spelled(question),
        Entry::Script(script) => script.is_required && entry.is_spelled(question),
        Entry::Command(command) => command.name == question,
        _ => false,
    };
    let mut shown = Vec::from_iter(all.iter().filter(is_shown));
    let topic =
        found.iter().find(|(fit, entry)| *fit <= Fit::Akin && matches!(entry, Entry::Topic(_)));
    // What works as it is typed comes before the topic, and what needs `require` after it.
    let is_at_hand = |entry: &&Entry| match entry {
        Entry::Name(name) => !name.script.is_required,
        _ => matches!(entry, Entry::Command(_)),
    };
    shown.sort_by_key(|entry| !is_at_hand(entry));
    let place = shown.partition_point(is_at_hand);
    shown.splice(place..place, topic.map(|found| found.1));

    let mut text = String::new();
    if shown.is_empty() {
        text.extend(hints::for_name(question).map(|advice| width.paragraph(&advice)));
    }
    let worst = if shown.is_empty() { Fit::Touched(usize::MAX) } else { Fit::Called };
    let others = Vec::from_iter(found.iter().filter(|found| found.0 <= worst).map(|found| found.1));
    if shown.is_empty() && text.is_empty() {
        shown.extend(others.first());
        if let Some((Fit::Touched(_), _)) = found.first() {
            text = width.paragraph(&format!("Nothing matches all of {question}. The nearest is:"));
        }
    }
    text += &pages(&shown, &others, all, j, width);
    if !text.is_empty() {
        return text;
    }
    let names = Vec::from_iter(all.iter().flat_map(Entry::names).map(|name| name.to_lowercase()));
    let advice = match hints::nearest(
        question,
        names.iter().flat_map(|name| name.split(' ').chain([&**name])),
    ) {
        Some(near) => format!("Did you mean {near}?"),
        None => ")help topics lists the topics, and )vocabulary the primitives.".into(),
    };
    width.paragraph(&format!("Nothing matches {question}. {advice}"))
}

/// Some entries in full, with an example where one is known, and then a list of related ones.
fn pages(
    shown: &[&Entry],
    others: &[&Entry],
    all: &[Entry],
    j: &mut Interpreter,
    width: Width,
) -> String {
    let mut text = Vec::from_iter(shown.iter().map(|entry| entry.page(j, width))).join("\n");
    let mut related = Vec::new();
    for entry in shown {
        if let Entry::Topic(topic) = entry {
            related.extend(
                topic
                    .see_also()
                    .filter_map(|key| all.iter().find(|it| it.is_spelled(key)))
                    .cloned(),
            );
        }
    }
    if let [
        entry @ (Entry::Name(_) | Entry::Foreign { .. } | Entry::Script(_) | Entry::Command(_)),
        ..,
    ] = shown
        && !shown.iter().any(|entry| matches!(entry, Entry::Topic(_)))
    {
        let key = entry.key();
        let using = phrasebook::topics().find(|topic| topic.shows(&key));
        text.extend(using.map(|topic| entry::example(topic, j)));
        let naming =
            phrasebook::topics().filter(|topic| topic.see_also().any(|other| other == key));
        related.extend(using.into_iter().chain(naming).map(Entry::Topic));
    }
    let mut rows = Vec::new();
    for row in related.iter().chain(others.iter().copied()).map(Entry::row) {
        if !rows.contains(&row) && shown.iter().all(|entry| entry.row() != row) {
            rows.push(row);
        }
    }
    if !rows.is_empty() {
        text += "See also:\n";
        text += &width.list(&rows[..rows.len().min(MOST_MATCHES)]);
    }
    if rows.len() > MOST_MATCHES {
        text += &format!("... and {} more\n", rows.len() - MOST_MATCHES);
    }
    text
}
