//! Caps on time, memory and files: each gives an error, and the names survive it.

use super::*;

#[test]
fn the_time_limit_stops_each_sentence_and_is_not_caught() {
    let input = "a=: 6\n3 : 'while. 1 do. try. 0 catch. end. end.' 0\n>:^:_ ] 0\na * 7\n";
    let ran = Folder::new().pipe(&["--time-limit", "1"], input);
    assert_fails(ran, &["|time limit", "|time limit", "42"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_cap_of_the_system_gives_an_error() {
    for (cap, sentence, error) in [
        ("-d 500000", "(1 + $:) 1 [ b=: 250e6 $ 'b'", "|stack error"),
        ("-d 500000", "5!:5 <'b' [ b=: 2e7 $ 123456789012 3", "|out of memory"),
        ("-d 200000", "0!:0 ] 2e7 $ '1' , LF", "|out of memory"),
        ("-d 200000", "1!:1 < 1e8 $ 'a'", "|out of memory"),
        ("-d 200000", "# ;: 1e8 $ 'a '", "|out of memory"),
        ("-d 500000", "1 (+/ D: 1e9) 1e4 $ 1", "|out of memory"),
        ("-d 200000", "(3e6 $ +`-)`:6", "|out of memory"),
        ("-d 200000", "(+`-)@.(3e6 $ 0 1)", "|out of memory"),
        ("-d 200000", "\". 3e6 $ '+-'", "|out of memory"),
        ("-d 200000", "3 : (3e6 $ '+-')", "|out of memory"),
        ("-d 200000", "(4e7 $ 200 { a.) rxmatch 'a' [ require 'regex'", "|out of memory"),
        ("-f 1", "(1e5 $ 'a') 1!:2 <'long'", "cannot write"),
    ] {
        let folder = Folder::new();
        folder.write("input", format!("a=: 6\n{sentence}\na * 7\n"));
        let script = format!("ulimit {cap}; exec \"$0\" < input 2>&1");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_minij")]).current_dir(folder.path(""));
        assert_holds(&String::from_utf8_lossy(&shell.output().unwrap().stdout), &[error, "42"]);
    }
}
