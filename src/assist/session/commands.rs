//! The commands. They start with `)`, as no J sentence does.

use super::{Session, debugging, editing, saving};
use crate::assist::{explain, help, hints, reference, workspace};
use crate::error::{Error, ErrorKind, Result};

pub struct Command {
    pub name: &'static str,
    /// What follows the name. Brackets mean that it may be left out.
    pub argument: &'static str,
    pub purpose: &'static str,
    /// A paragraph, to be wrapped.
    pub details: &'static str,
    /// Lines to type, one after another. They may wait for input or touch files.
    pub example: &'static str,
    run: fn(&mut Session, &str) -> Result<()>,
}

macro_rules! commands {
    ($($name:literal $argument:literal => $run:path, $purpose:literal, $details:literal, $example:literal;)*) => {
        pub const COMMANDS: [Command; [$($name),*].len()] = [$(Command {
            name: $name,
            argument: $argument,
            purpose: $purpose,
            details: $details,
            example: $example,
            run: $run,
        }),*];
    };
}

commands! {
    "help" "[WORD]" => help, "describe a primitive or a name, or search for a word",
        "Alone, it lists the commands. With a primitive, a control word, a foreign or a name, it \
         describes that. Anything else is searched for.",
        ")help grade";
    "vocabulary" "" => vocabulary, "list the primitives",
        "Lists every primitive of J with its names.",
        ")vocabulary";
    "explain" "PHRASE" => explain, "take a verb apart, or show each step of a sentence",
        "Draws a tacit verb as a tree, and writes it out with x and y. A sentence is run, and each \
         step is shown with its shape and value: a definition line by line, a verb with rank by its \
         first cell, and a recursion through $:.",
        ")explain (+/ % #) 1 2 6";
    "names" "[LOCALE]" => names, "list the names, with their types and shapes",
        "Lists the names of the current locale or of another. The library's are in z.",
        "sides=: 3 4 5\n)names";
    "stack" "" => debugging::stack, "after an error or at a stop, list the calls and locals",
        "Lists the calls that the last error left, or those that are stopped, innermost first, each \
         with its line, its arguments and its locals. Nothing has to be switched on. They are kept \
         until the next sentence that is not a command. > marks the call that )in uses.",
        "last=: {{ n { y [ n=. # y }}\nlast 'abc'\n)stack";
    "in" "SENTENCE" => debugging::within, "run a sentence among the names of one of those calls",
        "Runs a sentence where the error was, or in the call that )up and )down have chosen, with \
         its arguments and locals. What it assigns with =. stays in that call.",
        "f=: {{ t { y [ t=. # y }}\nf 'abc'\n)in (t - 1) { y";
    "up" "[COUNT]" => debugging::up, "choose the caller, for )in",
        "Moves one call outwards in the list of )stack, or several, and shows that call.",
        "f=: {{ 5 { y }}\ng=: {{ f |. y }}\ng 'abc'\n)up\n)in y";
    "down" "[COUNT]" => debugging::down, "choose the call that it made",
        "Moves one call inwards in the list of )stack, or several, and shows that call.",
        "f=: {{ 5 { y }}\ng=: {{ f |. y }}\ng 'abc'\n)up\n)down";
    "stop" "[NAME [LINE]]" => debugging::stop, "set a breakpoint in a definition, or list them",
        "Stops each call of an explicit definition at its start, or before a line, numbered as in \
         the report of an error. Sentences then run among that call's names, until )step, )next, \
         )out, )continue or )abandon. Alone, it lists the stops.",
        "f=: {{ 1 + y }}\n)stop f\nf 4\ny\n)continue";
    "unstop" "[NAME]" => debugging::unstop, "remove the breakpoints of a definition, or all",
        "Removes the stops that )stop has set in one definition, or in all.",
        "f=: {{ 1 + y }}\n)stop f\n)unstop f\nf 4";
    "step" "[SENTENCE]" => debugging::step, "run to the next line, going into calls",
        "At a stop, runs up to the next line of any definition but the library's. With a sentence, \
         starts it and stops at the first such line.",
        "f=: {{ 1 + y }}\n)step f 4\n)step";
    "next" "" => debugging::next, "run to the next line of the stopped call",
        "Runs the line, with all that it calls, and stops at the next.",
        "f=: 3 : 0\nt=. 1 + y\nt * t\n)\n)step f 4\n)next\nt\n)continue";
    "out" "" => debugging::out, "finish the stopped call, and stop in its caller",
        "Runs the rest of the stopped call, and stops at the caller's next line.",
        "f=: {{ 1 + y }}\n)step f 4\n)out";
    "continue" "" => debugging::go_on, "go on from a stop",
        "Runs on from the stopped line, to the next stop or to the end.",
        "f=: {{ 1 + y }}\n)step f 4\n)continue";
    "abandon" "" => debugging::abandon, "give up the sentence that is stopped",
        "Ends the stopped call and its callers without running any more of them, as Ctrl-D does.",
        "f=: {{ 1 + y }}\n)step f 4\n)abandon";
    "time" "SENTENCE" => time, "give the time and space that a sentence takes",
        "Runs the sentence once, and gives its time and the most memory that it held.",
        ")time +/ i. 1e6";
    "profile" "SENTENCE" => debugging::profile, "find what is slow, by definition and by line",
        "Runs the sentence once. Gives the calls, the time and the memory of each explicit \
         definition, and then the lines that took longest. Ctrl-C ends it early, with what has been \
         measured. minij --profile does the same for a script.",
        "f=: {{ +/ /:~ ? y $ 100 }}\n)profile f\"0 ] 20 # 1e4";
    "edit" "NAME" => editing::edit, "change a definition in your editor",
        "Opens the name's definition in $VISUAL or $EDITOR, and runs the text when the editor ends. \
         If that fails, the name keeps its value and the next )edit opens the same text again.",
        "mean=: +/ % #\n)edit mean";
    "save" "FILE" => saving::save, "write a transcript, or with .ijs the names as a script",
        "FILE.ijx gets what was typed and printed, and FILE.md the same as Markdown, with its \
         pictures beside it. FILE.ijs gets the definitions and values, as a script that loads back \
         equal. A file that this session did not write is first moved aside.",
        "sides=: 3 4 5\n)save work.ijs";
    "load" "FILE" => saving::load, "run a script, or the sentences of a transcript",
        "Runs a script up to its first error. A transcript's sentences run without their output, \
         past those that had failed when it was saved, and become part of this session's transcript.",
        "sides=: 3 4 5\n)save work.ijx\n)load work.ijx";
}

/// Runs the text that follows `)`.
pub fn run(session: &mut Session, text: &str) -> Result<()> {
    let (name, argument) = text.split_once([' ', '\t']).unwrap_or((text, ""));
    let Some(command) = COMMANDS.iter().find(|command| command.name == name) else {
        return Err(unknown(name));
    };
    let argument = argument.trim();
    if argument.is_empty() && command.argument.starts_with(char::is_alphabetic) {
        let detail = format!("){name} {} will {}", command.argument, command.purpose);
        return Err(ErrorKind::Syntax.because(detail));
    }
    if command.argument.is_empty() && !argument.is_empty() && name != "vocabulary" {
        return Err(ErrorKind::Syntax.because(format!("){name} takes nothing after it")));
    }
    (command.run)(session, argument)
}

fn help(session: &mut Session, topic: &str) -> Result<()> {
    let text = help::help(&mut session.interpreter, topic)?;
    session.print(text)
}

fn vocabulary(session: &mut Session, _: &str) -> Result<()> {
    session.print(reference::vocabulary())
}

fn explain(session: &mut Session, phrase: &str) -> Result<()> {
    let (text, error) = explain::explain(&mut session.interpreter, phrase)?;
    session.print(text)?;
    error.map_or(Ok(()), Err)
}

fn time(session: &mut Session, sentence: &str) -> Result<()> {
    let text = workspace::time(&mut session.interpreter, sentence)?;
    session.print(text)?;
    session.streams.get().note_varying_output();
    Ok(())
}

fn names(session: &mut Session, locale: &str) -> Result<()> {
    let text = workspace::names(&mut session.interpreter, locale)?;
    session.print(text)
}

fn unknown(name: &str) -> Error {
    if name.is_empty() {
        return ErrorKind::Syntax.because("this ) closes no definition");
    }
    let hint = match hints::nearest(name, COMMANDS.iter().map(|command| command.name)) {
        Some(near) => format!("did you mean ){near}?"),
        None if matches!(name, "off" | "quit" | "exit") => hints::HOW_TO_LEAVE.into(),
        None => ")help lists the commands".into(),
    };
    ErrorKind::Syntax.because(format!("){name} is not a command")).with_hint(hint)
}

/// A transcript that held these would overwrite a file or start an editor whenever it was checked.
pub fn is_left_out_of_transcripts(line: &[u8]) -> bool {
    matches!(line.split_at_checked(5), Some((b")save" | b")edit", [b' ' | b'\t', ..])))
}
