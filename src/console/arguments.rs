//! The command line.

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

const USAGE: &str = "minij [OPTIONS] [SCRIPT [ARGUMENT]...]
       minij [OPTIONS] -e SENTENCE [ARGUMENT]...
       minij [OPTIONS] [SCRIPT [ARGUMENT]...] -js SENTENCE...
       minij --check|--update FILE...";

const NOTES: &str = "With no script, sentences come from the prompt or from standard input.
-js runs each argument as a line of a script and then reads sentences, as in jconsole.
jconsole's -jprofile, -prompt, -noel, -norl, -lib FILE and -jijx are accepted too.
The exit status is 0 on success, 1 after an error or a difference, and 2 for a wrong command line.
At the prompt, )help lists the commands.";

/// What to do before, or in place of, reading sentences.
#[derive(Debug, PartialEq, Eq)]
pub enum Task {
    Nothing,
    Script(PathBuf),
    /// `-e`: sentences whose results are shown.
    Sentences(Vec<String>),
    Check {
        files: Vec<PathBuf>,
        update: bool,
    },
}

#[derive(Debug)]
pub struct Arguments {
    pub task: Task,
    /// `-js`: the lines of a script, which runs after the task.
    pub lines: Vec<String>,
    /// Whether sentences are read once the task is done.
    pub stays: bool,
    /// Whether a prompt is printed even on a pipe.
    pub prompts: bool,
    /// Whether a terminal gets the line editor.
    pub edits: bool,
    pub echo: bool,
    pub ascii: bool,
    pub profiles: bool,
    pub time_limit: Option<Duration>,
    /// J's `ARGV`: the program, the script, and the script's arguments.
    pub argv: Vec<OsString>,
}

fn command() -> Command {
    let flag = |name: &'static str| Arg::new(name).long(name).action(ArgAction::SetTrue);
    let files = |name: &'static str| {
        let option = Arg::new(name).long(name).value_name("FILE").action(ArgAction::Append);
        option.num_args(0..).value_parser(value_parser!(PathBuf))
    };
    let running = ["sentence", "interactive", "echo", "profile", "script"];
    let script = Arg::new("script").value_name("SCRIPT").value_parser(value_parser!(OsString));
    let sentence = Arg::new("sentence").short('e').long("eval").value_name("SENTENCE");
    Command::new("minij")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .override_usage(USAGE)
        .after_help(NOTES)
        .args([
            (script.num_args(1..).trailing_var_arg(true))
                .help("A script to run, and the arguments that it finds in ARGV"),
            (sentence.action(ArgAction::Append).allow_hyphen_values(true))
                .help("Run a sentence and print its result; may be repeated"),
            flag("interactive").short('i').help("Stay at the prompt afterwards"),
            flag("echo").help("Print each sentence with its result"),
            flag("profile").help("Say afterwards which definitions and lines took the time"),
            flag("ascii").help("Draw boxes with + - |"),
            (Arg::new("time-limit").long("time-limit").value_name("SECONDS").value_parser(seconds))
                .help("Stop a script, or any one sentence that is read, after this long"),
            (files("check").conflicts_with_all(running))
                .help("Run transcripts (.ijx, or j blocks in Markdown) and compare their output"),
            (files("update").conflicts_with_all(running))
                .help("Run transcripts and rewrite the outputs that differ"),
        ])
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("a positive number of seconds is needed")
}

fn many<T: Clone + Send + Sync + 'static>(matches: &ArgMatches, name: &str) -> Vec<T> {
    matches.get_many(name).into_iter().flatten().cloned().collect()
}

/// jconsole's flags, which clap would read as runs of short options.
#[derive(Default)]
struct Jconsole {
    /// `-js` and all that follows it.
    lines: Vec<OsString>,
    has_profile: bool,
    prompts: bool,
    is_plain: bool,
}

impl Jconsole {
    /// Takes the flags out of the words. As in jconsole, they may follow the script.
    fn take(words: &mut Vec<OsString>) -> Self {
        let mut flags = Self::default();
        let mut rest = words.split_off(words.len().min(1)).into_iter();
        let (mut is_past_options, mut has_sentence) = (false, false);
        while let Some(word) = rest.next() {
            match word.to_str().unwrap_or_default() {
                "-prompt" => flags.prompts = true,
                "-noel" | "-norl" => flags.is_plain = true,
                // There is no other engine to load.
                "-lib" if rest.next().is_some() => {}
                "-js" => flags.lines.push(word),
                _ if !flags.lines.is_empty() => flags.lines.push(word),
                _ if is_past_options => words.push(word),
                "-jprofile" => flags.has_profile = true,
                "-jijx" => {}
                "--" => words.extend([word].into_iter().chain(rest.by_ref())),
                option @ ("-e" | "-ie" | "--eval" | "--time-limit") => {
                    has_sentence |= option != "--time-limit";
                    words.extend([word].into_iter().chain(rest.next()));
                }
                option if option.starts_with('-') && option != "-" => words.push(word),
                // jconsole has no -e, so the arguments of a sentence are all its own.
                _ if has_sentence => words.extend([word].into_iter().chain(rest.by_ref())),
                _ => {
                    is_past_options = true;
                    words.push(word);
                }
            }
        }
        flags
    }
}

/// Reads the program's name and arguments. `--help` and `--version` come back as errors.
pub fn parse(mut words: Vec<OsString>) -> Result<Arguments, clap::Error> {
    let Jconsole { lines, has_profile, prompts, is_plain } = Jconsole::take(&mut words);
    let matches = command().try_get_matches_from(&words)?;
    let (sentences, script) = (many::<String>(&matches, "sentence"), many(&matches, "script"));

    words.truncate(1);
    let update = matches.contains_id("update");
    let task = if update || matches.contains_id("check") {
        let files = [many(&matches, "check"), many(&matches, "update")].concat();
        if files.is_empty() {
            let kind = clap::error::ErrorKind::MissingRequiredArgument;
            return Err(command().error(kind, "name at least one transcript"));
        }
        Task::Check { files, update }
    } else if !sentences.is_empty() {
        words.push("-e".into());
        Task::Sentences(sentences)
    } else {
        let script = script.first().filter(|&script: &&OsString| script != "-");
        script.map_or(Task::Nothing, |script| Task::Script(script.into()))
    };
    words.extend(has_profile.then(|| "-jprofile".into()));
    words.extend(script);
    words.extend_from_slice(&lines);
    let is_as_jconsole = has_profile || prompts || !lines.is_empty();
    Ok(Arguments {
        lines: lines.iter().skip(1).map(|line| line.to_string_lossy().into()).collect(),
        stays: matches.get_flag("interactive") || task == Task::Nothing || is_as_jconsole,
        prompts,
        edits: !is_plain,
        echo: matches.get_flag("echo"),
        profiles: matches.get_flag("profile"),
        ascii: matches.get_flag("ascii"),
        time_limit: matches.get_one("time-limit").copied(),
        task,
        argv: words,
    })
}
