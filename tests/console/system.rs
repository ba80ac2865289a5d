//! Waits that can be stopped, full disks, and files that move.

use super::*;
use std::ffi::OsStr;
use std::os::unix::{ffi::OsStrExt, process::CommandExt};
use std::time::{Duration, Instant};

/// Makes the disk seem full to a command once a file has this many bytes.
pub fn cap_files(command: &mut Command, bytes: libc::rlim_t) {
    let limit = libc::rlimit { rlim_cur: bytes, rlim_max: bytes };
    // SAFETY: the call is safe after a fork.
    unsafe {
        command.pre_exec(move || {
            libc::setrlimit(libc::RLIMIT_FSIZE, &limit);
            Ok(())
        });
    }
}

fn is_running(process: &str) -> bool {
    let stat = fs::read_to_string(format!("/proc/{}/stat", process.trim()));
    // SAFETY: signal 0 only asks. An orphan that has ended may wait to be reaped.
    let exists = unsafe { libc::kill(process.trim().parse().unwrap(), 0) == 0 };
    exists && !stat.is_ok_and(|stat| stat.contains(") Z "))
}

#[track_caller]
pub fn assert_ends(process: &str) {
    let start = Instant::now();
    while is_running(process) {
        assert!(start.elapsed() < Duration::from_secs(20), "process {process} still runs");
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn the_time_limit_stops_a_command_and_all_that_it_started() {
    for sentence in [
        "2!:0 'sleep 600 & echo $! > child'",
        "2!:1 'sleep 600 & echo $! > child; wait'",
        "shell :: 0: 'trap \"\" TERM; (sleep 600 & echo $! > child); exec sleep 600 >&-'",
    ] {
        let folder = Folder::new();
        let ran = folder.pipe(&["--time-limit", "1"], format!("{sentence}\n6 * 7\n"));
        assert_fails(ran, &["|time limit", "42"]);
        assert_ends(&folder.read("child"));
    }
}

#[test]
fn a_command_ends_with_the_interpreter_unless_it_has_finished() {
    let folder = Folder::new();
    let sentence = "2!:1 'sleep 600 & echo $! > child; kill -9 $PPID; wait'";
    assert!(!folder.command(&["-e", sentence]).status().unwrap().success());
    assert_ends(&folder.read("child"));
    let ran = folder.run(&["-e", "# 2!:1 '(sleep 0.5; echo late) &'"]);
    assert_eq!(ran, success("0\nlate\n"));
}

#[test]
fn a_wait_for_a_pipe_ends_with_its_other_side_or_the_time_limit() {
    let folder = Folder::new();
    assert!(Command::new("mkfifo").arg(folder.path("pipe")).status().unwrap().success());
    for sentence in ["fread 'pipe'", "'a' fwrite 'pipe'", "(1e6 $ 'a') 1!:3 ] 1!:21 <'pipe'"] {
        assert_fails(folder.run(&["--time-limit", "0.3", "-e", sentence]), &["|time limit"]);
    }
    let sentence = "fread 'pipe' [ 2!:1 '(sleep 0.2; printf a; sleep 0.1; printf b) > pipe &'";
    assert_eq!(folder.run(&["-e", sentence]), success("ab\n"));
    let sentence = "0 0 $ (2e5 $ 'a') fwrite 'pipe' [ 2!:1 '(sleep 0.2; wc -c < pipe) &'";
    assert_eq!(folder.run(&["-e", sentence]).1.trim(), "200000");
    for sentence in ["1!:1 ] 1", "stdin ''"] {
        let (silent, _writer) = std::io::pipe().unwrap();
        let output =
            folder.command(&["--time-limit", "0.3", "-e", sentence]).stdin(silent).output();
        assert_holds(&String::from_utf8_lossy(&output.unwrap().stderr), &["|time limit"]);
    }
}

#[test]
fn a_full_disk_leaves_the_old_file() {
    for (name, arguments) in [
        ("a.ijx", &["--update", "a.ijx"][..]),
        ("a.ijx", &["-i", "-e", "i. 99", "-e", ")save a.ijx"]),
        ("a.svg", &["-e", "'a.svg' plot 1 2"]),
        ("a.png", &["-e", "'a.png' viewmat i. 2 2"]),
    ] {
        let folder = Folder::new();
        let mut command = folder.write(name, "   i. 99\n").command(arguments);
        cap_files(&mut command, 100);
        let output = command.output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert_holds(&String::from_utf8_lossy(&output.stderr), &["cannot write", name]);
        assert_eq!(folder.read(name), "   i. 99\n");
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
    }
}

#[test]
fn a_variable_need_not_be_utf8() {
    let folder = Folder::new();
    let mut command = folder.command(&["-e", "a. i. getenv 'A' , 233 { a."]);
    command.env(OsStr::from_bytes(b"A\xe9"), OsStr::from_bytes(b"\xff"));
    assert_eq!(command.output().unwrap().stdout, b"255\n");
}

#[test]
fn a_number_never_reaches_the_file_that_took_its_name() {
    let folder = Folder::new();
    let input =
        "h=: 1!:21 <'log'\n# shell 'mv log old; printf new > log'\nferase h\nh = 1!:21 <'log'\n";
    assert_eq!(folder.pipe(&[], input), success("0\n_1\n0\n"));
    assert_eq!(folder.read("log"), "new");
}

#[test]
fn a_walk_takes_names_as_they_are_and_ends_at_a_loop() {
    let folder = Folder::new();
    let tree = "mkdir -p d[1]/e d1; touch d[1]/e/f d1/g; ln -s .. d[1]/e/up; ln -s . d[1]/here";
    let input =
        format!("# shell '{tree}'\n> {{.\"1 dirtree 'd[1]'\n# dirpath 'd[1]'\nftype 'd[1]';'d?'\n");
    assert_eq!(folder.pipe(&[], input), success("0\nd[1]/e/f\n2\n2 0\n"));
}
