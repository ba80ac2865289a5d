//! Pipes, scripts, options and exit statuses.

use super::*;
use std::io::{BufRead, BufReader};

#[test]
fn a_pipe_goes_on_after_an_error_and_keeps_order() {
    let ran = Folder::new().pipe(&[], "a=: 5\necho 1\n1 2 + 1 2 3\nf=: 3 : 0\na + y\n)\nf 1");
    let error = "|length error: the shapes 2 and 3 do not agree\n|   1 2 + 1 2 3\n|       ^\n";
    assert_eq!(ran, (1, format!("1\n{error}6\n")));
}

#[test]
fn a_script_is_quiet_and_sees_its_arguments() {
    let folder = Folder::new();
    folder.write("a.ijs", "#!/usr/bin/env minij\n1 + 1\necho ;:^:_1 }. ARGV\n");
    assert_eq!(
        folder.run(&["--ascii", "a.ijs", "-e", "--help", "é"]),
        success("a.ijs -e --help é\n")
    );
}

#[test]
fn a_script_stops_at_an_error_and_says_where() {
    let folder = Folder::new();
    folder.write("a.ijs", "f=: 3 : 0\nNB. pick\ny { 1 2\n)\necho f 7\necho 'on'\n");
    let output = folder.command(&["a.ijs"]).output().unwrap();
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(1), &b""[..]));
    let places = ["|index error", "y { 1 2", "in f, at a.ijs:3", "echo f 7", "at a.ijs:5"];
    assert_holds(&String::from_utf8_lossy(&output.stderr), &places);
}

#[test]
fn a_script_reads_a_pipe() {
    let folder = Folder::new();
    folder.write("a.ijs", "echo +/ \".;._2 stdin ''\n");
    assert_eq!(folder.pipe(&["a.ijs"], "1\n2\n"), success("3\n"));
}

#[test]
fn options_choose_what_is_run_and_shown() {
    let folder = Folder::new();
    folder.write("a.ijs", "a=: 4\na + 1\n");
    assert_eq!(folder.run(&["-e", "a=: 2", "-e", "- a"]), success("_2\n"));
    assert_eq!(folder.run(&["-e", "2 {:: ARGV", "word"]), success("word\n"));
    assert_eq!(folder.run(&["--ascii", "-e", "<1"]), success("+-+\n|1|\n+-+\n"));
    assert_eq!(folder.run(&["--echo", "a.ijs"]), success("   a=: 4\n   a + 1\n5\n"));
    assert_eq!(folder.pipe(&["--echo"], "1 + 1\n"), success("   1 + 1\n2\n"));
    assert_eq!(folder.pipe(&["a.ijs"], "a\n"), success(""));
    assert_eq!(folder.pipe(&["-i", "a.ijs"], "a\n"), success("4\n"));
    assert_eq!(folder.pipe(&["-js", "a=: 7", "a", "echo # ARGV"], "a\n"), success("5\n7\n"));
    assert_eq!(
        folder.run(&["--version"]),
        success(concat!("minij ", env!("CARGO_PKG_VERSION"), "\n"))
    );
    assert_holds(&folder.run(&["--help"]).1, &["Usage", "--echo", "--check"]);
}

#[test]
fn the_exit_status_tells_what_happened() {
    let folder = Folder::new();
    assert_eq!(folder.pipe(&[], "1\nexit 7\n2\n"), (7, "1\n".into()));
    assert_eq!(folder.run(&["-js", "exit 3"]).0, 3);
    assert_eq!(folder.run(&["--nonsense"]).0, 2);
    assert_eq!(folder.run(&["--check"]).0, 2);
    let (status, printed) = folder.run(&["-e", "1 + 'a'", "-e", "12345"]);
    assert!(status == 1 && !printed.contains("12345"));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut command = Folder::new().command(&["-e", "3 : 'while. 1 do. echo 1 end.' 0"]);
    command.current_dir(".").stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn output_is_not_held_back_by_a_wait_or_a_long_sentence() {
    let folder = Folder::new();
    let mut child =
        folder.command(&[]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    for (sentence, line) in [("1 + 1", "2"), ("6!:3 ] 600 [ echo 3", "3")] {
        writeln!(input, "{sentence}").unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), line);
    }
    child.kill().unwrap();
    child.wait().unwrap();
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    let folder = Folder::new();
    let full = fs::File::options().write(true).open("/dev/full").unwrap();
    let output = folder.command(&["-e", "i. 3"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_holds(&String::from_utf8_lossy(&output.stderr), &["No space left"]);
}

#[test]
fn a_pipe_gets_all_of_a_large_result() {
    let (_, printed) = Folder::new().run(&["-e", "i. 2000 50"]);
    assert_eq!(printed.split_whitespace().count(), 100_000);
}

#[test]
fn a_saved_session_passes_its_check() {
    let folder = Folder::new();
    let session = "  f=: 3 : 0\n   y * 1000\n)\n\n,. 1 , f 2\n1 + 'a'\n)save my notes.ijx\n";
    folder.pipe(&[], session);
    let start =
        "   f=: 3 : 0\n   y * 1000\n)\n   ,. 1 , f 2\n   1\n2000\n   1 + 'a'\n|domain error";
    assert!(folder.read("my notes.ijx").starts_with(start), "{}", folder.read("my notes.ijx"));
    assert_eq!(folder.run(&["--check", "my notes.ijx"]).0, 0);
    assert_fails(folder.pipe(&[], ")save nowhere/a.ijx\n"), &["nowhere/a.ijx", "does not exist"]);
}

#[test]
fn a_script_finds_its_own_file() {
    let folder = Folder::new();
    folder.write("a.ijs", "here=: 0\necho > (4!:4 <'here') { 4!:3 ''\necho 4!:4 <'unset'\n");
    assert_eq!(folder.run(&["a.ijs"]), success("a.ijs\n_1\n"));
}

#[test]
fn a_save_moves_a_strangers_file_aside() {
    let folder = Folder::new();
    folder.write("a.ijx", "theirs").write("a.ijx.~1~", "older");
    let ran = folder.pipe(&[], "1\n)save a.ijx\n2\n)save ./a.ijx\n");
    assert_eq!(ran, success("1\nThe old a.ijx is now a.ijx.~2~\n2\n"));
    let files = ["a.ijx", "a.ijx.~1~", "a.ijx.~2~"].map(|name| folder.read(name));
    assert_eq!(files, ["   1\n1\n   2\n2\n", "older", "theirs"]);
    folder.pipe(&[], ")save b.ijx\n'edited' fwrite 'b.ijx'\n)save b.ijx\n");
    assert_eq!(folder.read("b.ijx.~1~"), "edited");
}

#[test]
fn only_a_script_file_has_a_shebang() {
    assert_eq!(Folder::new().pipe(&[], "#!5\n#!1 2 3\n"), success("1\n3\n"));
}

#[test]
fn the_flags_of_jconsole_are_accepted() {
    let folder = Folder::new();
    folder.write("a.ijs", "a=: 4\necho ;:^:_1 }. ARGV\n");
    for (arguments, printed) in [
        (&["a.ijs", "b", "-js", "a=: a+1"][..], "a.ijs b -js a=: a+1\n5\n"),
        (&["--time-limit", "9", "-js", "a=: 1", "-noel"], "1\n"),
        (&["-js", "a=: 0", "for_n. 1 2 do.", "a=: a + n", "end."], "3\n"),
        (&["-js", "f=: 3 : 0", "if. y do. 7 end.", ")", "a=: f 1"], "7\n"),
        (&["-lib", "libj.so", "-norl", "-jprofile", "a.ijs"], "-jprofile a.ijs\n4\n"),
        (&["a.ijs", "-prompt"], "a.ijs\n   4\n   "),
        (&["--", "a.ijs", "-js", "1"], "a.ijs -js 1\n"),
        (&["-e", "2 {:: ARGV", "word", "-js"], "word\n"),
    ] {
        assert_eq!(folder.pipe(arguments, "a\n"), success(printed), "{arguments:?}");
    }
}
