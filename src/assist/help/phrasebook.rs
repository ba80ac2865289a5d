//! The topics of `docs/phrasebook.md`. That page is checked, so its examples are shown as they stand,
//! and one that writes a file does not do so when it is only read about.

use super::layout::CODE;
use crate::syntax::words::words;

const PAGE: &str = include_str!("../../../docs/phrasebook.md");

#[derive(Clone, Copy)]
pub struct Topic {
    pub title: &'static str,
    /// The paragraphs: its words, its text, perhaps an example, and what to see also.
    body: &'static str,
}

pub fn topics() -> impl Iterator<Item = Topic> {
    chapters().flat_map(|(_, topics)| topics)
}

pub fn chapters() -> impl Iterator<Item = (&'static str, impl Iterator<Item = Topic>)> {
    let headed = |text: &'static str| text.split_once('\n').unwrap_or((text, ""));
    PAGE.split("\n## ").skip(1).map(headed).map(move |(chapter, text)| {
        let topics = text.split("\n### ").skip(1).map(headed);
        (chapter.trim(), topics.map(|(title, body)| Topic { title: title.trim(), body }))
    })
}

impl Topic {
    /// The lines of the paragraph that starts with a heading.
    fn paragraph(self, heading: &str) -> impl Iterator<Item = &'static str> {
        let rest = self.body.split_once(heading).map_or("", |(_, rest)| rest);
        rest.lines().take_while(|line| !line.is_empty())
    }

    /// The title, and what else people call it.
    pub fn names(self) -> Vec<String> {
        let words = Vec::from_iter(self.paragraph("Words: ")).join(" ");
        [self.title].into_iter().chain(words.split(", ")).map(String::from).collect()
    }

    pub fn text(self) -> String {
        let after_words = self.body.trim_start().lines().skip_while(|line| !line.is_empty());
        let lines = after_words.skip(1).take_while(|line| !line.is_empty());
        Vec::from_iter(lines).join(" ").replace('`', &CODE.to_string())
    }

    /// Each sentence of the example, with what it prints.
    pub fn example(self) -> Vec<(&'static str, String)> {
        let mut example: Vec<(_, String)> = Vec::new();
        let lines = self.body.lines().skip_while(|&line| line != "```j").skip(1);
        for line in lines.take_while(|&line| line != "```") {
            match (line.strip_prefix("   "), example.last_mut()) {
                (None, Some((_, printed))) => printed.extend([line, "\n"]),
                (sentence, _) => example.push((sentence.unwrap_or(line), String::new())),
            }
        }
        example
    }

    pub fn see_also(self) -> impl Iterator<Item = &'static str> {
        self.paragraph("See also: ").flat_map(|line| line.split('`').skip(1).step_by(2))
    }

    /// Whether the example has this name, or this phrase of whole words.
    pub fn shows(self, phrase: &str) -> bool {
        let cut = |text: &str| -> Vec<String> {
            let words = words(text.as_bytes()).unwrap_or_default().into_iter();
            words.map(|word| String::from_utf8_lossy(&text.as_bytes()[word.span]).into()).collect()
        };
        let wanted = cut(phrase);
        let has = |sentence| cut(sentence).windows(wanted.len().max(1)).any(|run| run == wanted);
        self.body.contains(phrase) && self.example().into_iter().any(|(sentence, _)| has(sentence))
    }
}
