//! One long operation gives way to the time limit, as it does to Ctrl-C, and the names survive it.
//!
//! Each takes many times the limit even in a release build, and its arguments cost next to nothing.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// What the console prints for some lines, errors included.
fn output(time_limit: &str, input: &str) -> String {
    let (mut reader, writer) = std::io::pipe().unwrap();
    let mut child = Command::new(env!("CARGO_BIN_EXE_minij"))
        .args(["--time-limit", time_limit])
        .stdin(Stdio::piped())
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let text = std::io::read_to_string(&mut reader).unwrap();
    child.wait().unwrap();
    text
}

fn assert_stops(sentence: &str) {
    let start = Instant::now();
    let text = output("1", &format!("kept=: 6\nkept=: {sentence}\nkept * 7\n"));
    assert!(text.starts_with("|time limit") && text.ends_with("\n42\n"), "{sentence}: {text}");
    assert!(start.elapsed() < Duration::from_secs(60), "{sentence} ran on");
}

#[test]
fn long_integers_give_way() {
    for sentence in [
        "\": <: 2x ^ 200000000",
        "5!:5 <'long' [ long=: <: 2x ^ 200000000",
        "%: <: 2x ^ 260000001",
        "(>: 2x ^ 260000000) <.@% _3 + 2x ^ 130000001",
        "(3x ^ 20000000) +. 5x ^ 14000000",
        "(3x ^ 20000000) % 5x ^ 14000000",
        "1 p: <: 2x ^ 57885161",
        "! 10000000x",
        "0 \". 'x' ,~ 7e7 $ '7'",
    ] {
        assert_stops(sentence);
    }
}

#[test]
fn matrices_and_polynomials_give_way() {
    for sentence in ["%. 7000 7000 $ 0.5 , 1 o. i. 7002", "p. 1 o. i. 200000"] {
        assert_stops(sentence);
    }
}

/// A system this large is solved in parts, with a poll between them.
#[test]
fn a_system_in_parts_has_the_same_solution() {
    let input = "a=: ?. 1400 1400 $ 0\nb=: i. 1400 2\n1e_4 > >./ | , b - (a +/ . * b) %. a\n";
    assert_eq!(output("600", input), "1\n");
}
