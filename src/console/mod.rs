//! What a person sees: the command line, the prompt, the commands and checked transcripts.

mod arguments;
mod commands;
mod hints;
mod input;
mod output;
mod prompt;
mod session;
mod streams;
pub mod system;
mod transcript;
mod unfinished;
mod words;

pub use transcript::same_output;

use crate::array::Array;
use crate::error::{Error, ErrorKind, Result};
use crate::format::{colour, report::report};
use crate::limits;
use crate::runtime::Stream;
use crate::syntax::source;
use arguments::{Arguments, Task};
use prompt::Prompt;
use session::{Console, Flow};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// The whole of the `minij` program.
pub fn run_console() -> ExitCode {
    let arguments =
        arguments::parse(std::env::args_os().collect()).unwrap_or_else(|error| error.exit());
    limits::system::survive_file_size_cap();
    if let Some(Err(cause)) = arguments.time_limit.map(limits::timer::allow) {
        let _ = output::write_error(format!("minij: cannot keep the time: {cause}\n").as_bytes());
        return ExitCode::FAILURE;
    }
    let status = match &arguments.task {
        Task::Check { files, update } => check(files, *update, arguments.ascii),
        _ => run(&arguments),
    };
    match output::flush() {
        Err(cause) if status == 0 && cause.kind() != io::ErrorKind::BrokenPipe => {
            let _ = output::write_error(
                format!("minij: cannot write the output: {cause}\n").as_bytes(),
            );
            ExitCode::FAILURE
        }
        _ => ExitCode::from(status as u8),
    }
}

/// Does the task, then reads sentences if it should. Gives the exit status.
fn run(arguments: &Arguments) -> i32 {
    // The process ends next, which frees the workspace faster than dropping it would.
    let console = Box::leak(Box::new(Console::new(arguments.ascii)));
    session::keep_panics_quiet();
    let has_keyboard = arguments.stays && io::stdin().is_terminal();
    if has_keyboard {
        // Without the handler Ctrl-C ends the process, as it does for a script.
        let _ = ctrlc::set_handler(limits::interrupt);
    }
    console.streams.get().log = arguments.stays.then(Vec::new);
    let flow = match console.attempt(|console| start(console, arguments)) {
        Flow::Continue if has_keyboard && arguments.edits => {
            converse(console, arguments.task == Task::Nothing && arguments.lines.is_empty())
        }
        Flow::Continue if arguments.stays => {
            console.streams.get().echoes = arguments.echo;
            read_plainly(console, has_keyboard || arguments.prompts)
        }
        flow => flow,
    };
    match flow {
        Flow::Exit(status) => status,
        Flow::Continue => i32::from(console.has_failed && !has_keyboard),
    }
}

fn start(console: &mut Console, arguments: &Arguments) -> Result<()> {
    let argv = arguments.argv.iter().map(|word| Array::string(word.as_encoded_bytes()));
    console.define("ARGV_z_", Array::list(argv.collect()))?;
    match &arguments.task {
        Task::Script(path) => {
            console.run_script(&source::read(path)?.text, Some(path), arguments.echo)?
        }
        Task::Sentences(sentences) => {
            console.streams.get().echoes = arguments.echo;
            sentences.iter().for_each(|text| console.streams.get().queue(text));
            console.enter_waiting()?
        }
        Task::Nothing | Task::Check { .. } => {}
    }
    match arguments.lines.join("\n") {
        lines if lines.is_empty() => Ok(()),
        // jconsole runs them as the body of a verb, so they may hold control structures.
        lines if unfinished::has_bare_control(&lines) => {
            console.run_script(&format!("0 0 $ (3 : 0) ''\n{lines}\n0\n)"), None, arguments.echo)
        }
        lines => console.run_script(&lines, None, arguments.echo),
    }
}

/// Reads sentences from standard input, without the editor.
fn read_plainly(console: &mut Console, prompts: bool) -> Flow {
    console.streams.get().prompts = prompts;
    match console.attempt(|console| console.streams.get().expect_sentences()) {
        Flow::Continue => console.respond_to_all(),
        exit => exit,
    }
}

/// Turns a failure to write a whole file into an error that names the file and the cause.
pub fn unwritten(path: &Path) -> impl Fn(io::Error) -> Error {
    move |cause| match (limits::poll(), path.display()) {
        (Err(alarm), _) => alarm,
        (_, name) if cause.kind() == io::ErrorKind::NotFound => {
            ErrorKind::FileName.because(format!("cannot write {name}: its folder does not exist"))
        }
        (_, name) => ErrorKind::FileAccess.because(format!("cannot write {name}: {cause}")),
    }
}

/// Reads sentences from the keyboard until Ctrl-D. Errors there are no failure of the run.
fn converse(console: &mut Console, greets: bool) -> Flow {
    let flow = console.attempt(|console| {
        let prompt =
            Prompt::new().map_err(|cause| ErrorKind::Interface.because(cause.to_string()))?;
        console.streams.get().prompt = Some(prompt);
        Ok(())
    });
    if console.streams.get().prompt.is_none() {
        return flow;
    }
    if greets && output::is_terminal() {
        let version = env!("CARGO_PKG_VERSION");
        let greeting = format!("minij {version}. Type J, or )help for help. Ctrl-D leaves.\n");
        let _ = console.streams.get().print(Stream::Output, greeting.as_bytes());
    }
    let mut has_input = true;
    while has_input {
        console.attempt(|console| {
            has_input = console.streams.get().ask(words::visible_names(&console.interpreter));
            Ok(())
        });
        limits::clear_interrupt();
        while let Some(line) = console.next_waiting() {
            if let exit @ Flow::Exit(_) = console.respond(&line) {
                return exit;
            }
        }
    }
    Flow::Exit(0)
}

/// `--check` and `--update`. Gives the exit status.
fn check(files: &[PathBuf], update: bool, ascii: bool) -> i32 {
    session::keep_panics_quiet();
    let has_colour = output::is_terminal() && colour::is_wanted();
    let check_file = |path: &Path| -> Result<(String, bool)> {
        // A transcript may change the working folder.
        let (folder, outcome) = (system::files::current_folder(), transcript::check(path, ascii));
        if let Ok(folder) = folder {
            let lost = |cause| {
                ErrorKind::FileAccess
                    .because(format!("cannot return to {}: {cause}", folder.display()))
            };
            system::files::enter_folder(&folder).map_err(lost)?;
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
