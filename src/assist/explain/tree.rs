//! A verb as a tree, with what each part is called when the whole has one argument, and two.

use super::{behind_name, text_of};
use crate::assist::table::{columns, shortened};
use crate::error::Result;
use crate::limits::stack;
use crate::runtime::{Action, Form, Interpreter, Modifier, ModifierForm, Name, Value, Verb};

const MOST_ROWS: usize = 200;
const LONGEST_LABEL: usize = 30;

/// How a part is called.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Monad,
    Dyad,
    Either,
    Never,
}

/// The use of a part when the whole verb is a monad, and when it is a dyad.
type Uses = [Use; 2];

struct Tree<'a> {
    j: &'a mut Interpreter,
    rows: Vec<[String; 3]>,
    open_names: Vec<Name>,
}

/// `valences` has `false` if the verb is meant as a monad, and `true` if as a dyad.
pub fn draw(j: &mut Interpreter, value: &Value, valences: &[bool]) -> Result<String> {
    let uses = match valences {
        [false] => [Use::Monad; 2],
        [true] => [Use::Dyad; 2],
        _ => [Use::Monad, Use::Dyad],
    };
    let mut tree = Tree { j, rows: Vec::new(), open_names: Vec::new() };
    tree.add(value, uses, "", "")?;
    if tree.rows.len() >= MOST_ROWS {
        tree.rows.push(["...", "", ""].map(String::from));
    }
    if tree.rows.iter().any(|row| !row[2].is_empty()) {
        tree.rows.insert(0, ["", "with one argument", "with two"].map(String::from));
    }
    Ok(columns(&tree.rows))
}

/// What the dictionary calls a verb: "tally", "plus insert", "fork".
pub fn english(verb: &Verb, is_dyad: bool) -> String {
    let usage = if is_dyad { Use::Dyad } else { Use::Monad };
    let mut operands = verb.form.operands();
    match (operands.next(), operands.next()) {
        (Some(Value::Verb(u)), None) if u.primitive().is_some() => {
            format!("{} {}", name(u, use_of_part(verb, 0, usage)), name(verb, usage))
        }
        _ => name(verb, usage),
    }
}

fn name(verb: &Verb, usage: Use) -> String {
    let help = match &verb.form {
        _ if usage == Use::Never => return "-".into(),
        Form::Primitive(row) => row.help,
        Form::Name(_) => return "verb".into(),
        Form::Definition(_) => return "explicit verb".into(),
        Form::Train(parts) if parts.len() == 2 => return "hook".into(),
        Form::Train(_) if matches!(verb.action, Action::Atop(..)) => return "capped fork".into(),
        Form::Train(_) => return "fork".into(),
        Form::Derived(derived) => match derived.modifier.form {
            ModifierForm::Primitive(row) => row.help,
            _ => return derived.modifier.class.to_string(),
        },
    };
    let usage = match (&verb.form, &verb.action) {
        (_, Action::Compose(..) | Action::Valences(..)) => Use::Dyad,
        (_, Action::BondLeft(..) | Action::BondRight(..)) => Use::Monad,
        (Form::Derived(_), _) if help.second_name.is_empty() => Use::Monad,
        _ => usage,
    };
    let name = match usage {
        Use::Monad => help.name.into(),
        Use::Dyad => help.second_name.into(),
        _ => format!("{} or {}", help.name, help.second_name)
            .trim_start_matches(" or ")
            .trim_end_matches(" or ")
            .to_owned(),
    };
    if name.is_empty() { "undefined".into() } else { name.to_lowercase() }
}

/// How a verb that is called in some way calls its part at `index`.
fn use_of_part(verb: &Verb, index: usize, usage: Use) -> Use {
    let is_train = matches!(verb.form, Form::Train(_));
    let modifier =
        if let Form::Derived(derived) = &verb.form { derived.modifier.primitive() } else { None };
    match (&verb.action, modifier, index) {
        _ if usage == Use::Never => usage,
        (Action::Atop(..), _, 0 | 1) if is_train => Use::Monad,
        (Action::Fork(..), _, 1)
        | (Action::Hook(..), _, 0)
        | (Action::BondLeft(..) | Action::BondRight(..), ..) => Use::Dyad,
        (Action::Hook(..), ..) => Use::Monad,
        (Action::Valences(..), _, 0) => {
            if usage == Use::Dyad {
                Use::Never
            } else {
                Use::Monad
            }
        }
        (Action::Valences(..), _, _) => {
            if usage == Use::Monad {
                Use::Never
            } else {
                Use::Dyad
            }
        }
        (_, Some(word!("/") | word!("~") | word!("/..")), _) | (_, Some(word!(".")), 1) => {
            Use::Dyad
        }
        (_, Some(word!("\\") | word!("\\.") | word!("/.") | word!(";.")), _)
        | (_, Some(word!("@") | word!("@:") | word!(".")), 0)
        | (_, Some(word!("&") | word!("&:") | word!("&.") | word!("&.:")), 1) => Use::Monad,
        (
            _,
            Some(
                word!("@")
                | word!("@:")
                | word!("&")
                | word!("&:")
                | word!("&.")
                | word!("&.:")
                | word!("\"")
                | word!("^:")
                | word!("@.")
                | word!("::")
                | word!(":.")
                | word!("!.")
                | word!("f.")
                | word!("M.")
                | word!("L:")
                | word!("S:")
                | word!("}"),
            ),
            _,
        ) => usage,
        _ if is_train => usage,
        _ => Use::Either,
    }
}

impl Tree<'_> {
    /// Adds a value's row after `branch`, and the rows of its parts after `indent`.
    fn add(&mut self, value: &Value, uses: Uses, branch: &str, indent: &str) -> Result<()> {
        match value {
            _ if self.rows.len() >= MOST_ROWS => Ok(()),
            Value::Verb(verb) => stack::deeper(|| self.add_verb(verb, uses, branch, indent)),
            Value::Modifier(modifier) => self.add_modifier(modifier, branch, indent),
            Value::Noun(noun) => {
                let text = if noun.len() > 1000 { "...".into() } else { text_of(self.j, value)? };
                self.row(branch, &text, ["noun", "noun"].map(String::from));
                Ok(())
            }
        }
    }

    fn row(&mut self, branch: &str, label: &str, [first, second]: [String; 2]) {
        let second = if second == first { String::new() } else { second };
        self.rows.push([branch.to_owned() + &shortened(label, LONGEST_LABEL), first, second]);
    }

    fn add_verb(&mut self, verb: &Verb, uses: Uses, branch: &str, indent: &str) -> Result<()> {
        if let Some((name, value)) = behind_name(self.j, verb, &self.open_names) {
            self.open_names.push(name);
            self.add(&value.into(), uses, &format!("{branch}{name} is "), indent)?;
            self.open_names.pop();
            return Ok(());
        }
        let label = match &verb.form {
            Form::Derived(derived) => text_of(self.j, &Value::Modifier(derived.modifier.clone()))?,
            Form::Train(parts) => if parts.len() == 2 { "(f g)" } else { "(f g h)" }.into(),
            _ => text_of(self.j, &verb.clone().into())?,
        };
        self.row(branch, &label, uses.map(|usage| name(verb, usage)));
        let parts = verb.form.operands().enumerate();
        let mut parts: Vec<_> = parts
            .map(|(index, part)| (part.clone(), uses.map(|usage| use_of_part(verb, index, usage))))
            .collect();
        if let Action::Agenda(cases, _) = &verb.action {
            parts.splice(..1, cases.iter().map(|case| (case.clone().into(), uses)));
        }
        self.add_parts(&parts, indent)
    }

    fn add_modifier(&mut self, modifier: &Modifier, branch: &str, indent: &str) -> Result<()> {
        let (name, parts) = match &modifier.form {
            ModifierForm::Primitive(row) => (row.help.name.to_lowercase(), &[][..]),
            ModifierForm::Train(parts) => (modifier.class.to_string(), &parts[..]),
            ModifierForm::Definition(_) => (format!("explicit {}", modifier.class), &[][..]),
            ModifierForm::Derived(..) => (modifier.class.to_string(), &[][..]),
        };
        let label = text_of(self.j, &Value::Modifier(modifier.clone()))?;
        self.row(branch, &label, [name.clone(), name]);
        stack::deeper(|| {
            self.add_parts(
                &Vec::from_iter(parts.iter().map(|part| (part.clone(), [Use::Either; 2]))),
                indent,
            )
        })
    }

    fn add_parts(&mut self, parts: &[(Value, Uses)], indent: &str) -> Result<()> {
        for (index, (part, uses)) in parts.iter().enumerate() {
            let (branch, below) =
                if index + 1 == parts.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            self.add(part, *uses, &format!("{indent}{branch}"), &format!("{indent}{below}"))?;
        }
        Ok(())
    }
}
