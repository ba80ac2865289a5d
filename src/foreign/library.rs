//! The J scripts of `stdlib/`, built into the binary.

/// Pairs each script's file name with its text.
macro_rules! scripts {
    ($($file:literal),* $(,)?) => {
        &[$(($file, include_str!(concat!("../../stdlib/", $file)))),*]
    };
}

/// The scripts that run at start-up, in this order, in locale `z`.
pub const PRELUDE: &[(&str, &str)] = scripts![
    "words.ijs",
    "system.ijs",
    "debug.ijs",
    "strings.ijs",
    "text.ijs",
    "convert.ijs",
    "names.ijs",
    "classes.ijs",
    "files.ijs",
    "directories.ijs",
    "dates.ijs",
    "constants.ijs",
    "colours.ijs",
    "paths.ijs",
    "scripts.ijs",
    "regex.ijs",
    "plot.ijs",
    "articles.ijs",
];

/// The scripts that wait: libraries for `require`, which lists them in `addons.ijs`, and helpers
/// for their first use.
pub const LIBRARIES: &[(&str, &str)] = scripts![
    "addons.ijs",
    "congruence.ijs",
    "csv.ijs",
    "dsv.ijs",
    "folders.ijs",
    "json.ijs",
    "misc.ijs",
    "numeric.ijs",
    "pjson.ijs",
    "polynomial.ijs",
    "printf.ijs",
    "recurrence.ijs",
    "stats.ijs",
    "trees.ijs",
    "trig.ijs",
    "validate.ijs",
];

/// `0!:20 y`: the text of the script `stdlib/name.ijs`.
pub fn script(name: &str) -> Option<&'static str> {
    let mut scripts = PRELUDE.iter().chain(LIBRARIES);
    scripts.find(|(file, _)| file.strip_suffix(".ijs") == Some(name)).map(|&(_, text)| text)
}

#[cfg(test)]
mod tests {
    use crate::foreign::FAMILIES;

    #[test]
    fn the_manual_lists_every_foreign() {
        let manual = concat!(
            include_str!("../../docs/library.md"),
            include_str!("../../docs/files.md"),
            include_str!("../../docs/data.md"),
        );
        for family in FAMILIES {
            for foreign in family.rows {
                let row = format!("| `{}!:{}` |", family.number, foreign.number);
                assert!(manual.contains(&row), "the manual lacks {row} {} |", foreign.help);
            }
        }
    }
}
