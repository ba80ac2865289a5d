//! Patterns of names: `*` is any run, `?` any character, `[a-z]` a set, and `\` makes the next plain.

/// A character of UTF-8, or a byte that is part of none.
type Letter = Result<char, u8>;

pub struct Pattern(Vec<Letter>);

fn letters(bytes: &[u8]) -> Vec<Letter> {
    let chunks = bytes.utf8_chunks();
    chunks
        .flat_map(|chunk| {
            chunk.valid().chars().map(Ok).chain(chunk.invalid().iter().copied().map(Err))
        })
        .collect()
}

impl Pattern {
    /// The pattern, unless the text can only stand for itself.
    pub fn new(text: &[u8]) -> Option<Self> {
        text.iter().any(|byte| b"*?[\\".contains(byte)).then(|| Self(letters(text)))
    }

    pub fn matches(&self, name: &[u8]) -> bool {
        let name = letters(name);
        let (mut pattern, mut name) = (&self.0[..], &name[..]);
        // Only the last star ever needs to take more.
        let mut after_star: Option<(&[Letter], &[Letter])> = None;
        loop {
            if let [Ok('*'), rest @ ..] = pattern {
                (pattern, after_star) = (rest, Some((rest, name)));
            } else if pattern.is_empty() && name.is_empty() {
                return true;
            } else if let Some(rest) = name.first().and_then(|&first| after_match(pattern, first)) {
                (pattern, name) = (rest, &name[1..]);
            } else if let Some((rest, [_, shorter @ ..])) = after_star {
                (pattern, name, after_star) = (rest, shorter, Some((rest, shorter)));
            } else {
                return false;
            }
        }
    }
}

/// The rest of a pattern, if its first element matches a letter.
fn after_match(pattern: &[Letter], letter: Letter) -> Option<&[Letter]> {
    let (is_match, rest) = match pattern {
        [] => return None,
        [Ok('?'), rest @ ..] => (true, rest),
        [Ok('['), set @ ..] if let Some(outcome) = match_set(set, letter) => outcome,
        [Ok('\\'), plain, rest @ ..] | [plain, rest @ ..] => (*plain == letter, rest),
    };
    is_match.then_some(rest)
}

/// Whether a letter is in the set that follows `[`, and what follows the set, if it is closed.
fn match_set(set: &[Letter], letter: Letter) -> Option<(bool, &[Letter])> {
    let is_negated = matches!(set.first()?, Ok('!' | '^'));
    let (mut rest, mut is_in) = (&set[usize::from(is_negated)..], false);
    loop {
        let is_member;
        (is_member, rest) = match rest {
            [] => return None,
            [Ok('['), Ok(':'), name @ ..]
                if let Some(end) = name.windows(2).position(|pair| pair == [Ok(':'), Ok(']')]) =>
            {
                let class: String = name[..end].iter().flatten().collect();
                (letter.is_ok_and(|character| is_in_class(character, &class)), &name[end + 2..])
            }
            [low, Ok('-'), high, rest @ ..] if *high != Ok(']') => {
                ((*low..=*high).contains(&letter), rest)
            }
            [Ok('\\'), plain, rest @ ..] | [plain, rest @ ..] => (*plain == letter, rest),
        };
        is_in |= is_member;
        if let [Ok(']'), after @ ..] = rest {
            return Some((is_in != is_negated, after));
        }
    }
}

fn is_in_class(character: char, class: &str) -> bool {
    match class {
        "alnum" => character.is_alphanumeric(),
        "alpha" => character.is_alphabetic(),
        "blank" => matches!(character, ' ' | '\t'),
        "cntrl" => character.is_control(),
        "digit" => character.is_ascii_digit(),
        "graph" => !character.is_control() && !character.is_whitespace(),
        "lower" => character.is_lowercase(),
        "print" => !character.is_control(),
        "punct" => character.is_ascii_punctuation(),
        "space" => character.is_whitespace(),
        "upper" => character.is_uppercase(),
        "xdigit" => character.is_ascii_hexdigit(),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_escapes_and_stray_bytes_match_as_in_the_shell() {
        for (pattern, name, is_match) in [
            (&b"[a-c]"[..], &b"-"[..], false),
            (b"[a-]", b"-", true),
            (b"[]a]", b"]", true),
            (b"[!]]", b"a", true),
            (b"a[", b"a[", true),
            (b"[[]1]", b"[1]", true),
            (b"\\*", b"a", false),
            (b"[[:digit:]x]*", b"7up", true),
            (b"?", "é".as_bytes(), true),
            (b"\xe9*", b"\xe8", false),
        ] {
            assert_eq!(Pattern::new(pattern).unwrap().matches(name), is_match, "{pattern:?}");
        }
    }
}
