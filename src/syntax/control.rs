//! Control structures, turned into a flat list of steps with jumps.

use crate::error::{Error, ErrorKind, Result};
use crate::limits::stack;

/// Every control word but those that carry a name.
pub const CONTROL_WORDS: [&str; 20] = [
    "assert.",
    "break.",
    "case.",
    "catch.",
    "catchd.",
    "catcht.",
    "continue.",
    "do.",
    "else.",
    "elseif.",
    "end.",
    "fcase.",
    "for.",
    "if.",
    "return.",
    "select.",
    "throw.",
    "try.",
    "while.",
    "whilst.",
];

pub fn is_control_word(word: &[u8]) -> bool {
    let is_named =
        || [&b"for_"[..], b"goto_", b"label_"].iter().any(|start| word.starts_with(start));
    word.len() > 2
        && word.ends_with(b".")
        && (is_named() || CONTROL_WORDS.iter().any(|known| known.as_bytes() == word))
}

/// A definition's body is a sequence of these.
#[derive(Clone, Copy)]
pub enum Piece<'a> {
    /// The sentence with this number.
    Sentence(usize),
    Control(&'a str),
}

#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// Runs a sentence, whose value becomes the result so far.
    Run(usize),
    /// Runs a sentence, whose value is kept for the step that tests it.
    Test(usize),
    Assert(usize),
    Jump(usize),
    JumpUnless(usize),
    /// Starts the loop with this number on the tested value.
    StartLoop(usize),
    NextItem {
        number: usize,
        exit: usize,
    },
    /// Keeps the tested value for the cases of the selection with this number.
    Select(usize),
    Case {
        number: usize,
        otherwise: usize,
    },
    Return,
    Throw,
}

/// The steps that a `try.` covers, and where it sends errors and throws.
#[derive(Clone, Debug)]
pub struct Handler {
    pub steps: std::ops::Range<usize>,
    pub on_error: Option<usize>,
    pub on_throw: Option<usize>,
}

#[derive(Default)]
pub struct Flow {
    pub steps: Vec<Step>,
    /// Innermost first.
    pub handlers: Vec<Handler>,
    /// For each `for.` and `select.`, the name of the loop's item if it has one.
    pub holders: Vec<Option<String>>,
}

impl Flow {
    fn targets(&self) -> impl Iterator<Item = (usize, usize)> {
        self.steps.iter().enumerate().filter_map(|(from, step)| Some((from, *{ *step }.target()?)))
    }

    pub fn has_loop(&self) -> bool {
        self.targets().any(|(from, to)| to <= from)
    }

    /// The steps that may run after this one when it succeeds. The end counts as a step.
    pub fn successors(&self, step: usize) -> impl Iterator<Item = usize> {
        let next = match self.steps[step] {
            Step::Jump(_) | Step::Throw => None,
            Step::Return => Some(self.steps.len()),
            _ => Some(step + 1),
        };
        next.into_iter().chain({ self.steps[step] }.target().copied())
    }

    /// The steps that may catch an error or a throw in this one.
    pub fn catchers(&self, step: usize) -> impl Iterator<Item = usize> {
        let handlers = self.handlers.iter().filter(move |handler| handler.steps.contains(&step));
        handlers.flat_map(|handler| handler.on_error.into_iter().chain(handler.on_throw))
    }
}

impl Step {
    /// The number of the sentence that the step runs.
    pub fn sentence(&self) -> Option<usize> {
        match *self {
            Step::Run(number) | Step::Test(number) | Step::Assert(number) => Some(number),
            _ => None,
        }
    }

    fn target(&mut self) -> Option<&mut usize> {
        match self {
            Step::Jump(target)
            | Step::JumpUnless(target)
            | Step::NextItem { exit: target, .. }
            | Step::Case { otherwise: target, .. } => Some(target),
            _ => None,
        }
    }
}

/// On an error, also gives the index of the piece at fault.
pub fn flow(pieces: &[Piece]) -> Result<Flow, (usize, Error)> {
    let mut builder = Builder { pieces, ..Builder::default() };
    match builder.body() {
        Ok(()) => Ok(builder.flow),
        Err(error) => Err((builder.blamed.unwrap_or(builder.next.saturating_sub(1)), error)),
    }
}

/// The jumps of `break.` and `continue.` in one loop, which wait for their targets.
#[derive(Default)]
struct Loop {
    breaks: Vec<usize>,
    continues: Vec<usize>,
}

#[derive(Default)]
struct Builder<'a> {
    pieces: &'a [Piece<'a>],
    next: usize,
    flow: Flow,
    loops: Vec<Loop>,
    /// The pieces that opened the structures now open.
    openers: Vec<usize>,
    blamed: Option<usize>,
    labels: Vec<(&'a str, usize)>,
    gotos: Vec<(&'a str, usize, usize)>,
}

fn control_error<T>(detail: String) -> Result<T> {
    Err(ErrorKind::Control.because(detail))
}

impl<'a> Builder<'a> {
    fn body(&mut self) -> Result<()> {
        if let Some(stray) = self.block(false)? {
            return control_error(format!("{stray} belongs to no control structure"));
        }
        for (label, step, piece) in std::mem::take(&mut self.gotos) {
            let mut targets = self.labels.iter().filter(|known| known.0 == label);
            let (Some(&(_, target)), None) = (targets.next(), targets.next()) else {
                self.blamed = Some(piece);
                return control_error(format!("goto_{label} needs exactly one label_{label}"));
            };
            self.aim(step, target);
        }
        Ok(())
    }

    fn here(&self) -> usize {
        self.flow.steps.len()
    }

    fn emit(&mut self, step: Step) -> usize {
        self.flow.steps.push(step);
        self.here() - 1
    }

    fn aim(&mut self, step: usize, to: usize) {
        if let Some(target) = self.flow.steps[step].target() {
            *target = to;
        }
    }

    fn aim_here(&mut self, steps: impl IntoIterator<Item = usize>) {
        steps.into_iter().for_each(|step| self.aim(step, self.here()));
    }

    /// Reads a block, and gives the control word that ends it. `tested` marks a test block.
    fn block(&mut self, tested: bool) -> Result<Option<&'a str>> {
        while let Some(&piece) = self.pieces.get(self.next) {
            self.next += 1;
            match piece {
                Piece::Sentence(number) if tested => _ = self.emit(Step::Test(number)),
                Piece::Sentence(number) => _ = self.emit(Step::Run(number)),
                Piece::Control(
                    word @ ("do." | "end." | "else." | "elseif." | "case." | "fcase." | "catch."
                    | "catchd." | "catcht."),
                ) => return Ok(Some(word)),
                Piece::Control(word) => {
                    self.openers.push(self.next - 1);
                    stack::deeper(|| self.structure(word, tested))?;
                    self.openers.pop();
                }
            }
        }
        Ok(None)
    }

    /// Reads a block that must end in one of these words.
    fn block_until(&mut self, tested: bool, endings: &[&str]) -> Result<&'a str> {
        let wanted = || endings.join(" or ");
        match self.block(tested)? {
            Some(word) if endings.contains(&word) => Ok(word),
            Some(word) => control_error(format!("{word} stands where {} is needed", wanted())),
            None => {
                self.blamed = self.openers.last().copied();
                control_error(format!("the definition ends before this gets its {}", wanted()))
            }
        }
    }

    fn structure(&mut self, word: &'a str, tested: bool) -> Result<()> {
        match word {
            "if." => return self.conditional(tested),
            "while." | "whilst." => return self.while_loop(word == "whilst.", tested),
            "select." => return self.selection(tested),
            "try." => return self.attempt(tested),
            "return." => _ = self.emit(Step::Return),
            "throw." => _ = self.emit(Step::Throw),
            "assert." => {
                let Some(&Piece::Sentence(number)) = self.pieces.get(self.next) else {
                    return control_error("assert. needs a sentence".into());
                };
                self.next += 1;
                self.emit(Step::Assert(number));
            }
            "break." | "continue." => {
                let jump = self.emit(Step::Jump(0));
                match self.loops.last_mut() {
                    Some(inner) if word == "break." => inner.breaks.push(jump),
                    Some(inner) => inner.continues.push(jump),
                    None => return control_error(format!("{word} is not in a loop")),
                }
            }
            _ => match word.split_once('_') {
                Some(("label", label)) => self.labels.push((label, self.here())),
                Some(("goto", label)) => {
                    let jump = self.emit(Step::Jump(0));
                    self.gotos.push((label, jump, self.next - 1));
                }
                item => return self.for_loop(item.map(|(_, name)| name), tested),
            },
        }
        Ok(())
    }

    fn conditional(&mut self, tested: bool) -> Result<()> {
        let mut exits = Vec::new();
        loop {
            self.block_until(true, &["do."])?;
            let skip = self.emit(Step::JumpUnless(0));
            let ending = self.block_until(tested, &["end.", "else.", "elseif."])?;
            if ending != "end." {
                exits.push(self.emit(Step::Jump(0)));
            }
            self.aim_here([skip]);
            if ending == "else." {
                self.block_until(tested, &["end."])?;
            }
            if ending != "elseif." {
                self.aim_here(exits);
                return Ok(());
            }
        }
    }

    fn while_loop(&mut self, body_first: bool, tested: bool) -> Result<()> {
        let entry = body_first.then(|| self.emit(Step::Jump(0)));
        let top = self.here();
        self.loops.push(Loop::default());
        self.block_until(true, &["do."])?;
        let exit = self.emit(Step::JumpUnless(0));
        self.aim_here(entry);
        self.loop_body(top, exit, tested)
    }

    fn for_loop(&mut self, item: Option<&str>, tested: bool) -> Result<()> {
        self.block_until(true, &["do."])?;
        let number = self.flow.holders.len();
        self.flow.holders.push(item.map(|name| name.trim_end_matches('.').into()));
        self.emit(Step::StartLoop(number));
        let top = self.emit(Step::NextItem { number, exit: 0 });
        self.loops.push(Loop::default());
        self.loop_body(top, top, tested)
    }

    fn loop_body(&mut self, top: usize, exit: usize, tested: bool) -> Result<()> {
        self.block_until(tested, &["end."])?;
        self.emit(Step::Jump(top));
        let Loop { breaks, continues } = self.loops.pop().unwrap_or_default();
        continues.into_iter().for_each(|jump| self.aim(jump, top));
        self.aim_here(breaks.into_iter().chain([exit]));
        Ok(())
    }

    fn selection(&mut self, tested: bool) -> Result<()> {
        const ENDINGS: [&str; 3] = ["end.", "case.", "fcase."];
        let mut word = self.block_until(true, &ENDINGS)?;
        let number = self.flow.holders.len();
        self.flow.holders.push(None);
        self.emit(Step::Select(number));
        let (mut exits, mut fall_through) = (Vec::new(), None);
        while word != "end." {
            self.block_until(true, &["do."])?;
            let case = self.emit(Step::Case { number, otherwise: 0 });
            self.aim_here(fall_through.take());
            let next = self.block_until(tested, &ENDINGS)?;
            let jump = self.emit(Step::Jump(0));
            if word == "fcase." {
                fall_through = Some(jump)
            } else {
                exits.push(jump)
            }
            self.aim_here([case]);
            word = next;
        }
        self.aim_here(exits.into_iter().chain(fall_through));
        Ok(())
    }

    fn attempt(&mut self, tested: bool) -> Result<()> {
        const ENDINGS: [&str; 4] = ["catch.", "catchd.", "catcht.", "end."];
        let start = self.here();
        let mut word = self.block_until(tested, &ENDINGS[..3])?;
        let mut handler = Handler { steps: start..self.here(), on_error: None, on_throw: None };
        let mut exits = Vec::new();
        while word != "end." {
            exits.push(self.emit(Step::Jump(0)));
            let target =
                if word == "catcht." { &mut handler.on_throw } else { &mut handler.on_error };
            if word == "catch." || target.is_none() {
                *target = Some(self.here());
            }
            word = self.block_until(tested, &ENDINGS)?;
        }
        self.aim_here(exits);
        self.flow.handlers.push(handler);
        Ok(())
    }
}
