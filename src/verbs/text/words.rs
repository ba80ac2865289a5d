//! Text cut into words, and words joined by blanks.

use crate::array::{Array, Type};
use crate::error::{Error, Result};
use crate::format::unicode::utf8;
use crate::limits::{memory, poll};
use crate::syntax::words::for_each_word;

/// A place in a text of this length fits a byte.
const SHORT_TEXT: usize = 64;

/// `;: y`
pub fn words(y: &Array) -> Result<Array> {
    let text = y.cast(Type::Char).or_else(|_| utf8(y).map(Array::list))?;
    let text = text.data::<u8>();
    // The span of an open quote is in `y`, not in the sentence.
    let unplaced = |error: Error| error.kind().because(error.detail());
    if text.len() <= SHORT_TEXT {
        return words_of_line(text).map_err(unplaced);
    }
    let mut words = memory::vec(text.len() / 4)?;
    // In a long text, words of one character share their storage.
    let mut singles = vec![None; if text.len() > 1000 { 256 } else { 0 }];
    let outcome = for_each_word(text, |word| {
        let spelling = &text[word.span];
        let copy = || Array::from_slice(&[spelling.len()], spelling);
        let word = match singles.get_mut(usize::from(spelling[0])).filter(|_| spelling.len() == 1) {
            Some(Some(single)) => Array::clone(single),
            Some(unseen) => unseen.insert(copy()?).clone(),
            None => copy()?,
        };
        memory::reserve(&mut words, 1)?;
        words.push(word);
        poll()
    });
    outcome.map_err(unplaced)?;
    Ok(Array::list(words))
}

/// The words are counted first, so that their boxes take one block.
fn words_of_line(text: &[u8]) -> Result<Array> {
    let (mut spans, mut count) = ([(0u8, 0u8); SHORT_TEXT], 0);
    for_each_word(text, |word| {
        (spans[count], count) = ((word.span.start as u8, word.span.len() as u8), count + 1);
        Ok(())
    })?;
    Ok(Array::tabulated(&[count], count, |at| {
        let (start, length) = (usize::from(spans[at].0), usize::from(spans[at].1));
        Array::tabulated(&[length], length, |at| text[start + at])
    }))
}

/// `;:^:_1 y`, if `y` is a list of boxed strings.
pub fn joined_words(y: &Array) -> Option<Result<Array>> {
    let words = y.as_slice::<Array>().filter(|_| y.rank() == 1 && !y.is_empty())?;
    let length =
        |word: &Array| (word.ty() == Type::Char && word.rank() <= 1).then(|| word.len() + 1);
    Some(memory::vec(words.iter().map(length).sum::<Option<_>>()?).map(|mut text| {
        for word in words {
            text.extend_from_slice(word.data::<u8>());
            text.push(b' ');
        }
        text.pop();
        Array::list(text)
    }))
}
