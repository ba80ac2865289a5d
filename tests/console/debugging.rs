//! After an error, at a stop and under a profile, on a pipe.

use super::*;
use minij::Interpreter;

const PROGRAM: &str = "dot=: +/@:*
inner=: 4 : 0
table=. i. 2 3
x dot y
)
outer=: 3 : 0
weights=. 1 2
r=. weights inner y
r + 1
)
";

/// What is printed after the program, which is the same with and without the optimiser.
#[track_caller]
fn printed(input: &str) -> String {
    let [fast, plain] = [true, false].map(|is_optimizing| {
        let mut j = Interpreter::new();
        j.set_optimizing(is_optimizing);
        j.transcribe(&format!("{PROGRAM}{input}"))
    });
    assert_eq!(fast, plain);
    fast
}

#[test]
fn the_frames_of_an_error_can_be_listed_and_used() {
    let hot = "0 $ outer\"1 ] 50 2 $ 1\n0 $ {{ for. i. 50 do. outer 1 2 end. }} 0\n";
    let commands =
        ")stack\n)in 100 * y\n)in k=. 77\n)in 1 + 'a'\n)in k\n)up\n)in weights\n)up\n)down";
    assert_holds(
        &printed(&format!("{hot}outer 4 5 6\n{commands}")),
        &[
            "> in inner, line 2: x dot y\n    x      integer  2    1 2\n    y      integer  3    4 5 6\n",
            "    table  integer  2 3  0 1 2 / 3 4 5\n  in outer, line 2: r=. weights inner y\n",
            "400 500 600\n|domain error",
            "77\n> in outer",
            "1 2\n|index error: this is the outermost frame\n> in inner",
        ],
    );
}

#[test]
fn frames_are_freed_by_the_next_sentence_and_by_whoever_catches_the_error() {
    assert_holds(&printed("outer 4 5 6\n0\n)stack"), &["did not fail inside a definition"]);
    let start = "fail=: {{ 'a' + big=. i. y }}\nbefore=: 7!:0 ''\n";
    for failing in [
        "fail 1e6",
        "{{ try. fail y catch. end. }} 1e6",
        "fail :: 0: 1e6",
        "1e6 {{ fail x }}\"0 ''",
    ] {
        let input = format!("{start}{failing}\necho 'freed' , \": 1e6 > (7!:0 '') - before");
        assert_holds(&Folder::new().pipe(&[], input).1, &["freed1"]);
    }
    let within = "{{ (7!:0 '') - before [ y {{ fail x }}\"0 '' [ fail :: 0: y }}";
    assert_eq!(Folder::new().pipe(&[], format!("{start}1e6 > {within} 1e6")), success("1\n"));
}

#[test]
fn a_deep_recursion_keeps_both_ends_and_the_library_is_left_out() {
    let text =
        printed("r=: {{ if. y do. r y - 1 else. perm _1 end. }}\nr 500\n)stack\n)up 999\n)in y");
    assert_holds(
        &text,
        &["> in r", "atom  0\n", "... 492 more calls", "atom  500\n> in r", "\n500\n"],
    );
    assert!(!text.contains("in perm"), "{text}");
}

#[test]
fn a_failed_assertion_shows_what_it_compared() {
    assert_holds(
        &printed("f=: {{ assert. (0 < # y) *. y = /:~ y }}\nf 1 3 2 4\nassert 3 -: dot~ 1 1"),
        &[
            "|compared: x = y\n|   x is an integer list of length 4: 1 3 2 4\n",
            "1 2 3 4\n|   it fails for 2 of 4, first at index 1\n",
            "|compared: x -: y\n|   x is an integer atom: 3\n|   y is an integer atom: 2\n",
        ],
    );
}

#[test]
fn an_error_in_a_tacit_verb_shows_its_step_and_cell() {
    for (sentence, parts) in [
        (
            "outer 4 5 6",
            &["|step: x * y\n", "length 2: 1 2\n", "length 3: 4 5 6\n|   in dot\n"][..],
        ),
        (
            "({~ {.)\"1 ] 20 30 2 $ 0 (1198}) 2 (64}) 1200 $ 1",
            &["x { y", "cell at index 1 2 of 20 30"],
        ),
        ("(1 2&dot)&.> 3 4 ; 5 6 7", &["|   in dot\n|   in the box at index 1 of 2"]),
        ("(2&{)\\. 1 2 3", &["length 2: 2 3", "in application 2"]),
        ("(1 2&+)@(3 # outer) 1 1", &["|step: x + y", "length 3: 4 4 4"]),
        ("'a'&+`($:@<:)@.* 3", &["|step: x + y", "y is an integer atom: 0"]),
    ] {
        assert_holds(&printed(sentence), parts);
    }
}

#[test]
fn no_effect_is_repeated_for_a_report_and_no_wrong_value_shown() {
    let count = "n=: 0\ncount=: {{ y [ n=: n + 1 }}\n";
    for (input, end) in [
        (format!("{count}1 2 dot count 1 2 3\nn"), "^^^\n1\n"),
        (format!("{count}{{{{ assert. 5 = count y }}}} 1\nn"), "^\n1\n"),
        ("1 2 dot 1 2 3 [ echo 'once'".into(), "^^^\n"),
        ("1 2 dot ? 3 # 100".into(), "^^^\n"),
        ("{{ 1 2 dot y=. y + 1 }} 1 2 3".into(), "^\n"),
    ] {
        let text = printed(&input);
        assert!(text.ends_with(end) && text.matches("once\n").count() < 2, "{text}");
    }
}

#[test]
fn a_stopped_call_is_looked_into_changed_and_stepped() {
    let input = ")stop outer 2\nouter 3 4\nweights=. 10 20\n)step\n)up\n)in weights\n)next\n)out\nr\n)continue";
    assert_holds(
        &printed(input),
        &[
            "in outer, line 2",
            "in inner, line 1",
            "> in outer",
            "\n10 20\n",
            "in inner, line 2",
            "in outer, line 3\n110\n111\n",
        ],
    );
    assert_holds(&printed(")step outer 1 1\n)next\n)next\n)next\nouter 1 1"), &["line 3\n4\n4\n"]);
}

#[test]
fn a_stop_holds_in_code_that_has_been_compiled_or_could_be_lifted() {
    let warm =
        "f=: {{ 1 + y }}\nloop=: {{ for_i. i. y do. f i end. }}\n$ f\"0 i. loop 500\n)stop f\n";
    for sentence in ["loop 500", "f\"0 i. 500"] {
        let text =
            printed(&format!("{warm}{sentence}\n)continue\n)continue\n100 * y\n)abandon\n'end'"));
        assert!(text.ends_with("200\nend\n"), "{text}");
    }
}

#[test]
fn wrong_stops_and_steps_say_what_is_wrong() {
    assert_holds(
        &printed(
            ")stop dot\n)stop outer 9\n)stop nothing\n)stop outer x\n)next\n)unstop outer\n)stop",
        ),
        &[
            "no explicit definition",
            "lines are 1 to 3",
            "value error",
            "a number",
            "no call is stopped",
            "no stop in outer",
            "no stops",
        ],
    );
}

/// The numbers are those that J 9.7 gives.
#[test]
fn the_verbs_of_the_debugger_take_a_call_on() {
    let start = "g=: 4 : 0\na=. x + 1\nif. a > 0 do.\nb=. a + y\nend.\nb * 2\n)\nf=: 3 : 0\nt=. 5\nr=. t g y\nr + 1\n)\ndbr 1\n";
    for (input, end) in [
        ("f 'a'\ny=. 3\ndbrun ''", "\n19\n"),
        ("f 'a'\nb=. 100\ndbnxt ''", "\n201\n"),
        ("f 'a'\ndbret 7", "\n8\n"),
        ("f 'a'\nb=. 4\ndbjmp 4", "\n9\n"),
        ("f 'a'\ndbcut ''\ny=. 2\ndbrun ''", "\n17\n"),
        ("f 'a'\n; 1 2 3 {\"1 }. dbstack ''", "\n3 2 3 0 1 3\n"),
        ("f 'a'\nf 'b'\ndbr 0\n$ dbstk ''", "\n0 9\n"),
        ("dblxs 'dbret 41'\nf 'a'", "42\n"),
        ("{{ try. f y catch. 9 end. }} 'a'\nf :: 8: 'a'", "9\n8\n"),
        ("dbss 'g 0'\nf 1", "15\n"),
        ("dbss 'g :1 4'\nf 1\ndbrun ''\nb\ndbrun ''", "\n7\n15\n"),
        ("dbss 'f 1'\nf 1\ndbinto ''\ndbover ''\na\ndbout ''\nr\ndbover ''", "\n14\n15\n"),
        ("dbstops 'f g'\ndbsq ''", "f *:*;g *:*;\n"),
    ] {
        let text = printed(&format!("{start}{input}"));
        assert!(text.ends_with(end), "{input}\n{text}");
    }
}

#[test]
fn a_script_stops_for_standard_input_and_the_wait_is_not_timed() {
    let folder = Folder::new();
    folder.write("a.ijs", format!("{PROGRAM}dbr 1\ndbss 'outer 2'\necho outer 1 1\necho 'end'"));
    assert_holds(&folder.pipe(&["a.ijs"], "r=. 41\n)continue").1, &["at a.ijs:9", "42\nend\n"]);
    assert_eq!(folder.pipe(&["a.ijs"], "exit 7").0, 7);
    let (status, text) = folder.run(&["a.ijs"]);
    assert!(status == 1 && !text.contains("end"), "{text}");
    let endless = "f=: {{ while. 1 do. end. }}\n)step f 0\n)continue\n6 * 7";
    assert_holds(&folder.pipe(&["--time-limit", "0.2"], endless).1, &["time limit", "42"]);
}

#[test]
fn a_profile_counts_calls_and_finds_the_line_that_waits() {
    let script = "slow=: 3 : 0\nbig=. i. 1e6\n6!:3 ] 0.3\n# big\n)\nsmall=: {{ y + 1 }}
main=: 3 : 0\nfor_i. i. 3000 do. small i end.\nslow small\"0 i. 500\n)\necho main 0\n";
    let folder = Folder::new();
    folder.write("a.ijs", script);
    let by_command = folder.pipe(&["-i", "a.ijs"], ")profile main 0");
    for (status, text) in [folder.run(&["--profile", "a.ijs"]), by_command] {
        assert_eq!(status, 0, "{text}");
        let row = |start: &str| {
            let line = text.lines().find(|line| line.starts_with(start));
            Vec::from_iter(line.unwrap_or_else(|| panic!("{text}")).split_whitespace())
        };
        assert_eq!((row("small ")[1], row("slow ")[1]), ("3500", "1"), "{text}");
        assert_eq!(row("slow ").last(), Some(&"MB"), "{text}");
        assert!(row("slow, a.ijs:3 ").ends_with(&["6!:3", "]", "0.3"]), "{text}");
    }
    assert_fails(folder.pipe(&[], ")profile {{ y + 'a' }} 1"), &["in all", "domain error"]);
}

#[test]
fn explain_repeats_no_effect_and_changes_no_result() {
    let text =
        printed("n=: 0\nf=: {{ n=: n + y }}\n)explain f\"0 ] 1 2 3\n)explain f&.> 10 ; 20\nn");
    assert_holds(&text, &["cell 1 of 3", "line by line", "1 3 6", "box 1 of 2", "\n36\n"]);
    let text = printed(")explain {{ for_i. i. y do. t=. i end. 2 * t }} 1e6");
    assert_holds(&text, &["more turns", "1999998"]);
}

#[test]
fn the_example_of_each_command_runs() {
    let folder = Folder::new();
    for command in minij::unstable::session::COMMANDS.iter().filter(|it| it.name != "edit") {
        let (status, text) = folder.pipe(&[], command.example);
        let shows_a_failure = ["stack", "in", "up", "down"].contains(&command.name);
        assert_eq!(text.matches(" error: ").count(), usize::from(shows_a_failure), "{text}");
        assert_eq!(status, i32::from(shows_a_failure), "{text}");
    }
}
