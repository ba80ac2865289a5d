//! When two outputs count as the same. They may differ in trailing blanks, in the characters that
//! draw boxes, in the kind of a blank, and in everything about an error but its class.

const BOX_CHARACTERS: &str = "┌┬┐├┼┤└┴┘│─";
const ASCII_BOX_CHARACTERS: &str = "+++++++++|-";

/// The classes of error whose names do not end in "error".
const OTHER_CLASSES: [&str; 12] = [
    "assertion failure",
    "attention interrupt",
    "fold limit",
    "ill-formed name",
    "ill-formed number",
    "no result",
    "non-unique sparse elements",
    "noun result was required",
    "open quote",
    "out of memory",
    "read-only data",
    "uncaught throw.",
];

pub fn has_box_characters(text: &str) -> bool {
    text.contains(|character| BOX_CHARACTERS.contains(character))
}

pub fn with_ascii_boxes(line: &str) -> String {
    let pairs = BOX_CHARACTERS.chars().zip(ASCII_BOX_CHARACTERS.chars());
    let plain = |old: char| pairs.clone().find(|pair| pair.0 == old).map_or(old, |pair| pair.1);
    line.chars().map(|old| if old.is_ascii() { old } else { plain(old) }).collect()
}

/// A line without what does not count.
pub fn plain_line(line: &str) -> String {
    with_ascii_boxes(line.trim_end()).replace('\u{a0}', " ")
}

/// `|length error`, if a line starts with the class of an error.
fn error_class(line: &str) -> Option<&str> {
    let text = line.strip_prefix('|')?;
    let is_word = |word: &str| {
        !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'-')
    };
    let named = text.split_once(" error").filter(|(words, _)| words.split(' ').all(is_word));
    let other = OTHER_CLASSES.iter().find(|class| text.starts_with(**class));
    let length =
        named.map(|(words, _)| words.len() + " error".len()).or(other.map(|class| class.len()))?;
    Some(&line[..=length])
}

/// Whether two outputs are the same, with the allowances of `minij --check`.
pub fn same_output(a: &str, b: &str) -> bool {
    normalised(&Vec::from_iter(a.lines())) == normalised(&Vec::from_iter(b.lines()))
}

/// The lines that count, as they count.
pub fn normalised(lines: &[&str]) -> Vec<String> {
    let mut kept = Vec::new();
    let mut is_in_error = false;
    for line in lines.iter().map(|line| plain_line(line)) {
        if let Some(class) = error_class(&line) {
            kept.push(class.into());
            is_in_error = true;
        } else if !(is_in_error && (line.starts_with('|') || line.starts_with("Press ENTER"))) {
            kept.push(line);
            is_in_error = false;
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_class_of_an_error_counts() {
        let lines = ["|file name error: x ", "|   f", "|open quote", "┌─┐", "|a error|"];
        assert_eq!(normalised(&lines[..4]), ["|file name error", "|open quote", "+-+"]);
        assert_eq!(normalised(&["|1 error|", "|2|"]), ["|1 error|", "|2|"]);
    }
}
