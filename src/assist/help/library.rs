//! The names of the library, as the comments in its scripts describe them.

use crate::foreign::library::{LIBRARIES, PRELUDE};

#[derive(Clone)]
pub struct Name {
    pub name: &'static str,
    /// The comment above its definition.
    pub comment: String,
    pub script: Script,
}

#[derive(Clone, Copy)]
pub struct Script {
    pub name: &'static str,
    /// Whether its names wait for `require`.
    pub is_required: bool,
    text: &'static str,
}

/// The scripts that define names for users.
pub fn scripts() -> impl Iterator<Item = Script> {
    let script = |is_required| {
        move |&(file, text): &(&'static str, &'static str)| Script {
            name: file.trim_end_matches(".ijs"),
            is_required,
            text,
        }
    };
    let all = PRELUDE.iter().map(script(false)).chain(LIBRARIES.iter().map(script(true)));
    all.filter(|script| script.names().next().is_some())
}

pub fn names() -> impl Iterator<Item = Name> {
    scripts().flat_map(Script::names)
}

impl Script {
    /// The comment that it starts with.
    pub fn purpose(self) -> String {
        let comment = self.text.lines().map_while(|line| line.strip_prefix("NB."));
        Vec::from_iter(comment.map(str::trim)).join(" ")
    }

    pub fn names(self) -> impl Iterator<Item = Name> {
        let mut comment = Vec::new();
        self.text.lines().filter_map(move |line| {
            if let Some(remark) = line.strip_prefix("NB.") {
                comment.push(remark.trim());
                return None;
            }
            let (comment, (name, _)) = (std::mem::take(&mut comment), line.split_once("=:")?);
            let is_public = !comment.is_empty() && !name.ends_with("_j_") && !name.contains(' ');
            is_public.then(|| Name { name, comment: comment.join(" "), script: self })
        })
    }
}
