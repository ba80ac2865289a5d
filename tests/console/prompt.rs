//! The prompt, through a pseudo-terminal.

use super::*;
use std::os::fd::{FromRawFd, OwnedFd};
use std::os::unix::process::CommandExt;
use std::process::Child;
use std::ptr::null_mut;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

/// The editor turns bracketed paste on when it starts to read a line.
const READY: &str = "\x1b[?2004h";
const UP: &str = "\x1b[A";

struct Session {
    child: Child,
    keyboard: fs::File,
    screen: Receiver<Vec<u8>>,
    unread: Vec<u8>,
}

impl Session {
    fn start(folder: &Folder, no_colour: &str) -> Self {
        Self::of(folder.command(&[]), no_colour)
    }

    fn of(command: Command, no_colour: &str) -> Self {
        let mut session = Self::launch(command, no_colour);
        session.wait_for(READY);
        session
    }

    fn launch(mut command: Command, no_colour: &str) -> Self {
        let mut size = libc::winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 };
        let (mut ours, mut theirs) = (0, 0);
        // SAFETY: `openpty` fills in two new descriptors, which nothing else owns.
        let (keyboard, terminal) = unsafe {
            assert_eq!(
                libc::openpty(&mut ours, &mut theirs, null_mut(), null_mut(), &raw mut size),
                0
            );
            for descriptor in [ours, theirs] {
                libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC);
            }
            (fs::File::from_raw_fd(ours), OwnedFd::from_raw_fd(theirs))
        };
        let stream = || terminal.try_clone().unwrap();
        command.env("TERM", "xterm").env("NO_COLOR", no_colour);
        command.stdin(stream()).stdout(stream()).stderr(stream());
        // SAFETY: both calls are safe after a fork. They let the terminal send Ctrl-C as a signal.
        unsafe {
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY as _, 0);
                Ok(())
            });
        }
        let (sender, screen) = mpsc::channel();
        let mut reader = keyboard.try_clone().unwrap();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut buffer) {
                let _ = sender.send(buffer[..length].to_vec());
            }
        });
        Self { child: command.spawn().unwrap(), keyboard, screen, unread: Vec::new() }
    }

    fn plain(folder: &Folder) -> Self {
        Self::start(folder, "1")
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// What is printed up to and including some text.
    #[track_caller]
    fn wait_for(&mut self, text: &str) -> String {
        loop {
            if let Some(at) =
                self.unread.windows(text.len()).position(|part| part == text.as_bytes())
            {
                let read: Vec<_> = self.unread.drain(..at + text.len()).collect();
                return String::from_utf8_lossy(&read).replace('\r', "");
            }
            match self.screen.recv_timeout(Duration::from_secs(60)) {
                Ok(bytes) => self.unread.extend(bytes),
                Err(_) => panic!("no {text:?} in {:?}", String::from_utf8_lossy(&self.unread)),
            }
        }
    }

    /// Presses keys and Enter, and gives what is printed before the next prompt.
    #[track_caller]
    fn enter(&mut self, keys: &str) -> String {
        self.press(keys).press("\r").wait_for("\x1b[?2004l");
        self.wait_for(READY).strip_suffix(READY).unwrap().trim_matches('\n').into()
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn control_c_keeps_the_workspace_and_control_d_leaves() {
    let folder = Folder::new();
    let mut session = Session::plain(&folder);
    session.enter("a=: 42");
    session.press("a=: 0\x03").wait_for(READY);
    session.press("3 : 'echo 6 * 111 label_a. while. 1 do. end.' 0\r").wait_for("666");
    assert_holds(&session.press("\x03").wait_for(READY), &["|attention interrupt"]);
    assert_eq!(session.enter("a"), "42");
    session.press("\x04");
    assert_eq!(session.child.wait().unwrap().code(), Some(0));
}

#[test]
fn a_definition_is_recalled_and_edited_as_one_piece() {
    let folder = Folder::new();
    let mut session = Session::plain(&folder);
    session.enter("f=: 3 : 0\ry + 1\r)");
    assert_eq!(session.enter("f 1"), "2");
    drop(session);
    let mut session = Session::plain(&folder);
    let end_of_line = "\x05";
    session.enter(&format!("{UP}{UP}{UP}{end_of_line}00"));
    assert_eq!(session.enter("f 1"), "101");
}

#[test]
fn two_consoles_share_a_history_that_can_be_searched() {
    let folder = Folder::new();
    let mut sessions = [Session::plain(&folder), Session::plain(&folder)];
    for number in 0..6 {
        sessions[number % 2].enter(&format!("{number}00 + 1"));
    }
    let mut third = Session::plain(&folder);
    for number in 0..6 {
        assert_eq!(third.enter(&format!("\x12{number}00")), (100 * number + 1).to_string());
    }
}

#[test]
fn a_pasted_or_typed_ahead_block_runs_line_by_line() {
    let folder = Folder::new();
    let mut session = Session::plain(&folder);
    let printed = session.enter("\x1b[200~6 * 7\rf=: {{\r\ty * 2\r}}\r1 + 'a'\rf 50\r\x1b[201~");
    assert_holds(&printed, &["   6 * 7\n42\n", "|domain error", "   f 50\n100"]);
    session.press("a=: 111\ra * 3\ra * 5\r").wait_for("333");
    session.wait_for("555");
}

#[test]
fn tab_completes_names_control_words_commands_and_paths() {
    let folder = Folder::new();
    folder.write("some data.txt", "hello");
    let mut session = Session::plain(&folder);
    session.enter("zebras=: 7");
    assert_eq!(session.enter("1 + zeb\t"), "8");
    assert_eq!(session.enter("{{ whils\t 0 do. y end. }} 5"), "5");
    assert_eq!(session.enter("1!:1 <'some d\t'"), "hello");
    assert_holds(&session.enter(")nam\t"), &["zebras"]);
}

#[test]
fn parts_of_speech_have_colours_unless_no_color_is_set() {
    let folder = Folder::new();
    let line = "(+/ 12)";
    let coloured = "\x1b[1;7m(\x1b[0m\x1b[32m+\x1b[0m\x1b[33m/\x1b[0m \x1b[36m12\x1b[0m)";
    Session::start(&folder, "").press(line).wait_for(coloured);
    let mut session = Session::plain(&folder);
    let printed =
        session.press(line).press(" + 'a'\r").wait_for(READY) + &session.enter("plot i. 2 3");
    assert!(!printed.contains("\x1b[0m"), "{printed:?}");
}

#[test]
fn a_huge_result_is_cut_to_fit() {
    let folder = Folder::new();
    let printed = Session::plain(&folder).enter("i. 3000 2000");
    assert!(
        printed.lines().count() <= 24 && printed.lines().all(|line| line.chars().count() <= 80)
    );
    assert_holds(&printed, &["3000 2000"]);
}

#[test]
fn what_was_fitted_to_the_terminal_is_saved_so_that_it_checks() {
    let folder = Folder::new();
    let mut session = Session::plain(&folder);
    assert_holds(&session.enter("i. 300 2"), &["shape 300 2"]);
    session.enter("i. 1000 1000");
    session.enter("plot 1 2 3");
    assert_holds(&session.enter("(*: i. 9000)&+"), &["0 1 4 9", "..."]);
    session.enter(")save a.ijx");
    assert_holds(&folder.read("a.ijx"), &["598 599", "1000  NB. output varies\n   plot"]);
    assert_eq!(folder.run(&["--check", "a.ijx"]), success("a.ijx: 4 sentences, no differences\n"));
}

#[test]
fn a_habit_that_runs_gets_a_hint() {
    let folder = Folder::new();
    let mut session = Session::plain(&folder);
    assert_holds(&session.enter("2 == 2"), &["0", "hint", "a single ="]);
    assert_holds(&session.enter("v=: 1 2 -3"), &["hint", "_3"]);
    assert_eq!(session.enter("v - 1"), "_3 _2");
}

#[test]
fn a_misspelt_noun_that_gives_a_verb_gets_a_hint() {
    let folder = Folder::new();
    let mut session = Session::plain(&folder);
    session.enter("total=: 4");
    assert_holds(&session.enter("1 + totl"), &["1 + totl", "taken for a verb", "total?"]);
}

#[test]
fn a_command_can_use_the_terminal_and_be_stopped() {
    let folder = Folder::new();
    let mut session = Session::plain(&folder);
    session.press("2!:0 'echo $((6 * 111)) >&2; read a; echo $a$a'\r").wait_for("666");
    session.press("ab\r").wait_for("abab");
    session.wait_for(READY);
    for start in ["true", "stty sane"] {
        let command = "trap \"\" INT TERM; sleep 600 & echo $! > child; echo $((7 * 111)); wait";
        session.press(&format!("2!:1 '{start}; {command}'\r")).wait_for("777");
        assert_holds(&session.press("\x03").wait_for(READY), &["attention interrupt"]);
        system::assert_ends(&folder.read("child"));
        assert_eq!(session.enter("6 * 7"), "42");
    }
}

#[test]
fn the_history_is_kept_whole_on_a_full_disk() {
    for count in [3, 10_000] {
        let folder = Folder::new();
        let old: String = (0..count).map(|number| format!("{number}\n")).collect();
        let old = format!("#V2\n{old}");
        folder.write("history", &old);
        let mut command = folder.command(&[]);
        system::cap_files(&mut command, 16);
        let mut session = Session::of(command, "1");
        assert_holds(&session.enter("+/ 10 20 30 40"), &["history is not kept", "100"]);
        assert_eq!(folder.read("history"), old);
        Session::plain(&folder).enter("+/\\ 1");
        let new = folder.read("history");
        assert!(new.ends_with(&format!("{}\n+/\\\\ 1\n", count - 1)));
        assert_eq!(new.lines().count(), 1 + 10_000.min(count + 1));
    }
}

#[test]
fn the_history_of_the_first_release_opens_whole() {
    let folder = Folder::new();
    folder.write("history", include_str!("../released/016c0af/history"));
    let mut session = Session::plain(&folder);
    session.enter(&UP.repeat(5));
    assert_eq!(session.enter("area 3 4 5"), "6");
    assert!(folder.read("history").starts_with(include_str!("../released/016c0af/history")));
}

#[test]
fn the_terminal_can_be_read_without_the_editor() {
    let folder = Folder::new();
    let mut session = Session::launch(folder.command(&["-noel"]), "1");
    session.wait_for("   ");
    session.press("a=: 6\r6!:3 ] 600 [ echo a * 111\r").wait_for("666");
    session.press("\x03").wait_for("attention interrupt");
    assert!(!session.press("a * 7\r").wait_for("42").contains(READY));
    assert!(session.press("\x04").child.wait().unwrap().success());
}

#[test]
fn an_error_and_a_stop_are_looked_into_at_the_prompt() {
    let folder = Folder::new();
    let mut session = Session::plain(&folder);
    session.enter("f=: 3 : 0\rtwice=. 2 * y\rtwice { 'abc'\r)");
    assert_holds(&session.enter("f 4"), &["index error", "hint: )stack"]);
    assert_holds(&session.enter(")stack"), &["in f, line 2", "twice  integer  atom  8"]);
    assert_eq!(session.enter(")in twice + 1"), "9");
    session.enter(")stop f");
    assert_holds(&session.enter("f 1"), &["|stop", "line 1"]);
    session.wait_for("(f) ");
    assert_holds(&session.enter(")next"), &["line 2"]);
    assert_eq!(session.enter("10 * twi\t"), "20");
    assert_eq!(session.enter(")continue"), "c");
    session.enter("f 0");
    session.press("\x04").wait_for(READY);
    assert_holds(&session.enter(")step"), &["no call is stopped"]);
}

#[test]
fn an_open_definition_has_a_prompt_that_is_no_part_of_it() {
    let folder = Folder::new();
    for no_colour in ["", "1"] {
        let mut session = Session::start(&folder, no_colour);
        session.press("text=: 0 : 0\r").wait_for("┊  ");
        session.enter(" a\r)");
        assert_eq!(session.enter("a. i. text"), "32 97 10");
    }
    assert!(!folder.read("history").contains('┊'));
}

#[test]
fn a_pasted_transcript_runs_its_sentences_and_shows_once() {
    let folder = Folder::new();
    let mut session = Session::plain(&folder);
    let article = "   n=: 6\r   'six' ; n\r+---+-+\r|six|6|\r+---+-+\r   n * 7\r41\r";
    let printed = session.enter(&format!("\x1b[200~{article}\x1b[201~"));
    assert_holds(&printed, &["\x1b[8A\x1b[J", "│six│6│", "   n * 7\n42"]);
    assert!(!printed.contains("error") && !printed.contains("41"), "{printed}");
    // What has scrolled away cannot be erased, so it is not shown again.
    let printed = session.enter(&format!("\x1b[200~{}\x1b[201~", "   n + 1\r0\r".repeat(20)));
    assert_eq!(printed, ["7"; 20].join("\n"));
}

#[test]
fn a_wide_list_is_cut_between_numbers() {
    let folder = Folder::new();
    let printed = Session::plain(&folder).enter("100000 + i. 50");
    assert!(
        printed.ends_with(" 100010 ...\n... (shape 50)") && printed.find('\n') <= Some(80),
        "{printed}"
    );
}

#[test]
fn markdown_keeps_the_pictures_that_the_terminal_showed() {
    let folder = Folder::new();
    let mut session = Session::plain(&folder);
    for line in ["plot 1 4 9", "6 * 7", "viewmat i. 3 3", ")save my notes.md"] {
        session.enter(line);
    }
    let parts =
        ["plot 1 4 9", "````\n\n![Picture 1](my%20notes-1.svg)\n", "42", "(my%20notes-2.svg)"];
    assert_holds(&folder.read("my notes.md"), &parts);
    assert_holds(&folder.read("my notes-2.svg"), &["<svg", "</svg>"]);
    assert_eq!(folder.run(&["--check", "my notes.md"]).0, 0);
}

#[test]
fn the_editor_has_the_terminal() {
    let folder = Folder::new();
    folder.write("editor", "echo editing; read line; echo \"$line\" > \"$1\"");
    let mut command = folder.command(&[]);
    command.env("VISUAL", "sh editor");
    let mut session = Session::of(command, "1");
    session.press(")edit f\r").wait_for("editing");
    session.press("f=: *:\r").wait_for(READY);
    assert_eq!(session.enter("f 7"), "49");
}
