//! `)profile` and `--profile`: the costliest definitions and lines, as text.

use super::table::{columns, shortened};
use super::workspace::{bytes_text, time_text};
use crate::runtime::debug::Profile;
use crate::runtime::{Name, Origin};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::time::Duration;

const MOST_DEFINITIONS: usize = 20;
const MOST_LINES: usize = 10;
/// A line or a verb of the library with a smaller share of the time is left out.
const LEAST_SHARE: f64 = 0.005;
const LONGEST_TEXT: usize = 44;

fn place(name: Option<Name>, origin: &Origin) -> String {
    let file = origin.file.as_deref().map(|file| file.rsplit(['/', '\\']).next().unwrap_or(file));
    match (name, file, origin.line) {
        (Some(name), Some(file), line) => format!("{name}, {file}:{line}"),
        (Some(name), None, line) => format!("{name}, line {line}"),
        (None, Some(file), line) => format!("{file}:{line}"),
        (None, None, 0) => "prompt".into(),
        (None, None, line) => format!("line {line}"),
    }
}

pub fn text(profile: &Profile) -> String {
    let mut text = format!("{} in all\n", time_text(profile.total));
    for table in [definitions(profile), lines(profile)].into_iter().flatten() {
        text = text + "\n" + &table;
    }
    text
}

fn share(time: Duration, profile: &Profile) -> f64 {
    time.as_secs_f64() / profile.total.as_secs_f64().max(f64::MIN_POSITIVE)
}

fn percent(time: Duration, profile: &Profile) -> String {
    format!("{:.0}%", 100.0 * share(time, profile))
}

fn definitions(profile: &Profile) -> Option<String> {
    let mut costs: Vec<_> = profile.definitions.iter().filter(|cost| cost.calls > 0).collect();
    costs.retain(|cost| !cost.is_library || share(cost.own, profile) >= LEAST_SHARE);
    costs.sort_by_key(|cost| Reverse(cost.own));
    let heading = ["definition", "calls", "own time", "share", "with calls", "memory"];
    let mut rows = vec![heading.map(String::from)];
    for cost in costs.iter().take(MOST_DEFINITIONS) {
        let name = cost.body.name.get();
        let namesakes = costs.iter().filter(|other| other.body.name.get() == name).count();
        let name = match (name, namesakes, cost.body.is_dyad) {
            (Some(name), 1, _) => name.text.into(),
            (Some(name), _, true) => format!("x {name} y"),
            (Some(name), _, false) => format!("{name} y"),
            (None, ..) => {
                let first = cost.body.sentences.first().map_or(&[][..], |it| &it.line.text);
                format!("{{{{ {} }}}}", shortened(String::from_utf8_lossy(first).trim(), 20))
            }
        };
        let (own, total) = (time_text(cost.own), time_text(cost.total.max(cost.own)));
        let (calls, memory) = (cost.calls.to_string(), bytes_text(cost.bytes));
        rows.push([name, calls, own, percent(cost.own, profile), total, memory]);
    }
    let more = costs.len().checked_sub(MOST_DEFINITIONS + 1);
    let more = more.map_or(String::new(), |more| format!("... and {} more\n", more + 1));
    (!costs.is_empty()).then(|| columns(&rows) + &more)
}

fn lines(profile: &Profile) -> Option<String> {
    // A definition that is made again and again has new lines with the same text.
    let mut times = BTreeMap::<_, Duration>::new();
    for cost in profile.lines.values() {
        let text = shortened(String::from_utf8_lossy(&cost.line.text).trim(), LONGEST_TEXT);
        *times.entry((place(cost.definition, &cost.line.origin), text)).or_default() += cost.time;
    }
    let mut times = Vec::from_iter(times);
    times.retain(|&(_, time)| share(time, profile) >= LEAST_SHARE);
    times.sort_by_key(|&(_, time)| Reverse(time));
    let mut rows = vec![["line", "time", "share", ""].map(String::from)];
    for ((place, text), time) in times.into_iter().take(MOST_LINES) {
        rows.push([place, time_text(time), percent(time, profile), text]);
    }
    (rows.len() > 1).then(|| columns(&rows))
}
