//! The terminal as a front end: the command line, the prompt and checked transcripts.
//!
//! It uses only what the library offers to any front end.

mod arguments;
mod input;
mod output;
mod prompt;
mod terminal;
mod transcript;

use crate::unstable::host::system::{self, System};
use crate::unstable::host::{self, Host, Stream};
use crate::unstable::session::{self, PROMPT};
use crate::unstable::{self, Colours, Flow, Hosted, Session, error, report, unfinished, words};
use crate::{Array, Error, ErrorKind, Interpreter};
use arguments::{Arguments, Task};
use prompt::Prompt;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;
use terminal::Terminal;

type Result<T> = std::result::Result<T, Error>;

/// The whole of the `minij` program.
pub fn run_console() -> ExitCode {
    run_console_on(std::env::args_os().collect()).into()
}

/// The same for a command line, which starts with the program. Gives the exit status.
pub fn run_console_on(words: Vec<std::ffi::OsString>) -> u8 {
    let arguments = arguments::parse(words).unwrap_or_else(|error| error.exit());
    system::survive_file_size_cap();
    let status = match &arguments.task {
        Task::Check { files, update } => check(files, *update, &arguments),
        _ => run(&arguments),
    };
    match output::flush() {
        Err(cause) if status == 0 && cause.kind() != io::ErrorKind::BrokenPipe => {
            let _ = output::write_error(
                format!("minij: cannot write the output: {cause}\n").as_bytes(),
            );
            1
        }
        _ => status as u8,
    }
}

/// A fresh workspace on a terminal, as the command line asks for it.
fn open(terminal: Rc<Terminal>, arguments: &Arguments) -> Result<Session> {
    let mut interpreter = Interpreter::with_host(terminal);
    let untimed = |cause| error(ErrorKind::Interface, format!("cannot keep the time: {cause}"));
    interpreter.set_time_limit(arguments.time_limit).map_err(untimed)?;
    let mut session = Session::new(interpreter);
    if arguments.ascii {
        session.draw_boxes_in_ascii();
    }
    Ok(session)
}

fn has_colours() -> bool {
    system::colours() != Colours::None
}

fn bytes_of(path: &Path) -> &[u8] {
    path.as_os_str().as_encoded_bytes()
}

/// Does the task, then reads sentences if it should. Gives the exit status.
fn run(arguments: &Arguments) -> i32 {
    let terminal = Rc::<Terminal>::default();
    let session = match open(terminal.clone(), arguments) {
        // The process ends next, which frees the workspace faster than dropping it would.
        Ok(session) => Box::leak(Box::new(session)),
        Err(error) => {
            let _ = output::write_error(format!("minij: {}\n", error.detail()).as_bytes());
            return 1;
        }
    };
    session::keep_panics_quiet();
    session.set_painting_errors(io::stderr().is_terminal() && has_colours());
    let (limits, has_keyboard) =
        (session.interpreter.limits(), arguments.stays && io::stdin().is_terminal());
    if has_keyboard {
        let limits = limits.clone();
        // Without the handler Ctrl-C ends the process, as it does for a script.
        let _ = ctrlc::set_handler(move || limits.interrupt());
    }
    if arguments.stays {
        session.keep_transcript();
    }
    // A profile is of the script, or of all the sentences if there is none.
    let has_task = arguments.task != Task::Nothing || !arguments.lines.is_empty();
    let begin = |session: &mut Session| {
        let flow = session.attempt(|session| start(session, arguments));
        if has_task {
            print_profile(session);
        }
        flow
    };
    // Ctrl-C ends a wait between sentences too.
    let flow = limits.apply(|| match begin(session) {
        Flow::Continue if has_keyboard && arguments.edits => {
            converse(session, &terminal, !has_task)
        }
        Flow::Continue if arguments.stays => {
            session.set_echoing(arguments.echo);
            read_plainly(session, &terminal, has_keyboard || arguments.prompts)
        }
        flow => flow,
    });
    print_profile(session);
    match flow {
        Flow::Exit(status) => status,
        Flow::Continue => i32::from(session.has_failed && !has_keyboard),
    }
}

/// Ends the profile, if there is one. It goes where errors do, and so stays out of a script's output.
fn print_profile(session: &mut Session) {
    let text = session.end_profile();
    if !text.is_empty() {
        // A failure shows again at the last flush.
        let _ = output::write_error(text.as_bytes());
    }
}

fn start(session: &mut Session, arguments: &Arguments) -> Result<()> {
    let argv = arguments.argv.iter().map(|word| unstable::string(word.as_encoded_bytes()));
    session.interpreter.set("ARGV_z_", argv.collect::<Vec<Array>>())?;
    if arguments.profiles {
        session.begin_profile()?;
    }
    match &arguments.task {
        Task::Script(path) => {
            let source = host::read_source(&System, bytes_of(path))?;
            session.run_script(&source.text, Some(&path.to_string_lossy()), arguments.echo)?
        }
        Task::Sentences(sentences) => {
            session.set_echoing(arguments.echo);
            sentences.iter().for_each(|text| session.queue(text));
            session.enter_waiting()?
        }
        Task::Nothing | Task::Check { .. } => {}
    }
    match arguments.lines.join("\n") {
        lines if lines.is_empty() => Ok(()),
        // jconsole runs them as the body of a verb, so they may hold control structures.
        lines if unfinished::has_bare_control(&lines) => {
            session.run_script(&format!("0 0 $ (3 : 0) ''\n{lines}\n0\n)"), None, arguments.echo)
        }
        lines => session.run_script(&lines, None, arguments.echo),
    }
}

/// Reads sentences from standard input, without the editor.
fn read_plainly(session: &mut Session, terminal: &Rc<Terminal>, prompts: bool) -> Flow {
    let shared = terminal.clone();
    session.read_at_stops(Some(Rc::new(move |session| next_sentence(session, &shared, prompts))));
    let mut flow = session
        .attempt(|session| terminal.expect_sentences(prompts).map(|text| session.queue(&text)));
    while flow == Flow::Continue
        && let Some(line) = next_sentence(session, terminal, prompts)
    {
        flow = session.respond(&line);
    }
    flow
}

/// The next line, after a prompt if those are printed. Ctrl-C only brings another prompt.
fn next_sentence(session: &mut Session, terminal: &Terminal, prompts: bool) -> Option<Vec<u8>> {
    loop {
        if prompts {
            // As in J, the prompt is twice as long while a call is stopped.
            let prompt = PROMPT.repeat(1 + usize::from(session.stopped_in().is_some()));
            terminal.write(Stream::Output, prompt.as_bytes()).ok()?;
        }
        match session.next_waiting().or_else(|| terminal.next_line()) {
            None if prompts && session.interpreter.limits().clear_interrupt() => {
                terminal.write(Stream::Output, b"\n").ok()?
            }
            line => return line,
        }
    }
}

/// Reads sentences from the keyboard until Ctrl-D. Errors there are no failure of the run.
fn converse(session: &mut Session, terminal: &Rc<Terminal>, greets: bool) -> Flow {
    let flow = session.attempt(|_| {
        let prompt =
            Prompt::new().map_err(|cause| error(ErrorKind::Interface, cause.to_string()))?;
        terminal.prompt.replace(Some(prompt));
        Ok(())
    });
    if terminal.prompt.borrow().is_none() {
        return flow;
    }
    session.begin_conversation();
    if greets && output::is_terminal() {
        let version = env!("CARGO_PKG_VERSION");
        let greeting = format!("minij {version}. Type J, or )help for help. Ctrl-D leaves.\n");
        let _ = terminal.write(Stream::Output, greeting.as_bytes());
    }
    let shared = terminal.clone();
    session.read_at_stops(Some(Rc::new(move |session| next_typed(session, &shared))));
    while let Some(line) = next_typed(session, terminal) {
        if let exit @ Flow::Exit(_) = session.respond(&line) {
            return exit;
        }
    }
    Flow::Exit(0)
}

/// The next line of what has been entered at the prompt, which is shown when there is none left.
fn next_typed(session: &mut Session, terminal: &Terminal) -> Option<Vec<u8>> {
    let mut has_input = true;
    while has_input && session.count_waiting() == 0 {
        session.attempt(|session| {
            let prompt = session.stopped_in().map_or(PROMPT.into(), |name| format!("({name}) "));
            let piece = terminal.ask(&prompt, words::visible_names(&session.interpreter));
            has_input = piece.inspect(|piece| session.queue(piece)).is_some();
            Ok(())
        });
        session.interpreter.limits().clear_interrupt();
    }
    session.next_waiting()
}

/// `--check` and `--update`. Gives the exit status.
fn check(files: &[PathBuf], update: bool, arguments: &Arguments) -> i32 {
    session::keep_panics_quiet();
    let has_colour = output::is_terminal() && has_colours();
    let check_file = |path: &Path| -> Result<(String, bool)> {
        let session = open(Rc::default(), arguments)?;
        // A transcript may change the working folder.
        let (folder, outcome) = (std::env::current_dir(), transcript::check(path, session));
        if let Ok(folder) = folder {
            let lost = |cause| {
                error(
                    ErrorKind::FileAccess,
                    format!("cannot return to {}: {cause}", folder.display()),
                )
            };
            std::env::set_current_dir(&folder).map_err(lost)?;
        }
        let outcome = outcome?;
        let (name, total, wrong) = (path.display(), outcome.sentences, outcome.differences.len());
        let mut text: String =
            outcome.differences.iter().map(|found| found.describe(path, has_colour)).collect();
        let sentences = if total == 1 { "sentence" } else { "sentences" };
        let (mended, mut is_good) = (outcome.stale_outputs(), wrong == 0);
        if wrong == 0 {
            text += &format!("{name}: {total} {sentences}, no differences\n");
        } else if update {
            is_good = outcome.differences.iter().all(|found| found.stray.is_none());
            outcome.update(path)?;
            text += &format!("{name}: updated the output of {mended} of {total} {sentences}\n");
        } else {
            text += &format!("{name}: differences in {wrong} of {total} {sentences}\n");
        }
        Ok((text, is_good))
    };
    let mut status = 0;
    for path in files {
        // A write that fails here fails again in the last flush, which reports it.
        let _ = match session::without_panic(|| check_file(path)) {
            Ok((text, is_good)) => {
                status |= i32::from(!is_good);
                output::write(text.as_bytes())
            }
            Err(error) => {
                status = 1;
                output::write_error(report(&error).as_bytes())
            }
        };
    }
    status
}
