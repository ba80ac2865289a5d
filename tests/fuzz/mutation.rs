//! Inputs made by damaging good ones.

use super::sentences;
use fastrand::Rng;
use serde_json::Value;

/// The inputs of some files of cases.
pub fn corpus(files: &[&str]) -> Vec<String> {
    let read = |file| {
        std::fs::read_to_string(format!("{}/tests/cases/{file}", env!("CARGO_MANIFEST_DIR")))
    };
    let text: String = files.iter().map(|file| read(file).unwrap()).collect();
    let cases = text.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    cases.map(|case| case["j"].as_str().unwrap().into()).collect()
}

/// Makes a few changes, each of which drops, repeats or replaces a stretch, or adds something new.
fn mutate<T: Clone>(random: &mut Rng, parts: &mut Vec<T>, novel: impl Fn(&mut Rng) -> Vec<T>) {
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=parts.len());
        let end = parts.len().min(start + random.usize(1..4));
        let (replaced, new) = match random.u8(..8) {
            0 => (start..end, Vec::new()),
            1 => (start..parts.len(), Vec::new()),
            2 => (start..start, parts[start..random.usize(start..=parts.len())].to_vec()),
            3 => (start..start, novel(random)),
            _ => {
                let new = novel(random);
                (start..parts.len().min(start + new.len()), new)
            }
        };
        parts.splice(replaced, new);
    }
}

pub fn mutated_bytes<'a>(
    random: &mut Rng,
    corpus: impl ExactSizeIterator<Item = &'a [u8]>,
) -> Vec<u8> {
    const TELLING: &[u8] =
        b"\0\x01\x02\x04\x08\x10\x20\x40\x7f\x80\xff\xe2\n\r\t'`~(){}.:_019exjrb";
    let mut bytes = random.choice(corpus).unwrap().to_vec();
    mutate(random, &mut bytes, |random| match random.u8(..6) {
        0 => vec![random.u8(..)],
        1 => vec![0xff; random.usize(2..9)],
        _ => vec![*random.choice(TELLING).unwrap()],
    });
    bytes
}

pub fn mutated_words(random: &mut Rng, corpus: &[String]) -> String {
    let text = random.choice(corpus).unwrap();
    let mut words: Vec<_> = text.split_inclusive([' ', '\n', '(', ')']).map(String::from).collect();
    mutate(random, &mut words, |random| vec![format!(" {} ", sentences::word(random))]);
    words.concat()
}

/// The text with some of its words replaced by others of its own.
pub fn shuffled_words(random: &mut Rng, text: &str) -> String {
    let is_free = |word: &&str| !word.contains(['(', ')', '\'', '\n', '!']) && !word.ends_with('.');
    let mut words: Vec<_> = text.split(' ').collect();
    let places: Vec<_> =
        (0..words.len()).filter(|&at| !words[at].is_empty() && is_free(&words[at])).collect();
    let later = &places[places.len() / 3..];
    for _ in 0..random.u8(1..8) {
        words[*random.choice(later).unwrap()] = words[*random.choice(later).unwrap()];
    }
    words.join(" ")
}
