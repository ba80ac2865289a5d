//! The known word that a misspelt one was meant to be.

/// The candidate that a slip of the fingers would most likely turn into this word.
pub fn nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = (word.len() / 3).min(2);
    let lower = word.to_lowercase();
    let close = candidates.filter(|candidate| candidate.len().abs_diff(word.len()) <= allowed);
    let scored = close.map(|candidate| {
        (distance(lower.as_bytes(), candidate.to_lowercase().as_bytes()), candidate)
    });
    scored.filter(|&(distance, _)| distance <= allowed).min().map(|(_, candidate)| candidate)
}

/// How many letters must be added, dropped, changed or swapped with a neighbour.
fn distance(a: &[u8], b: &[u8]) -> usize {
    let mut table = vec![Vec::from_iter(0..=b.len())];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let changed = table[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let is_swap = i > 1 && j > 1 && (a[i - 1], a[i - 2]) == (b[j - 2], b[j - 1]);
            let swapped = if is_swap { table[i - 2][j - 2] + 1 } else { changed };
            row.push(changed.min(swapped).min(table[i - 1][j] + 1).min(row[j - 1] + 1));
        }
        table.push(row);
    }
    table[a.len()][b.len()]
}
