use super::{after_success, names};
use crate::runtime::Interpreter;
use std::fs;
use std::path::Path;

fn workspace() -> Interpreter {
    let mut j = Interpreter::new();
    j.transcribe("v=: 3 1 2\na=: 4\nb=: 2\ng=: +`-");
    j
}

#[test]
fn common_slips_get_a_hint() {
    let mut j = Interpreter::new();
    j.transcribe("total=: 4\nearly=: later + 1:\nlater=: 3");
    for (line, part) in [
        ("2 * totla + 1", "hint: did you mean total?"),
        ("heron 3 4 5", "hint: did you mean Heron?"),
        ("{{ cuont + count=. 1 }} 0", "hint: did you mean count?"),
        ("‘abc’", "curly"),
        ("3 − 2", "− is not a word"),
        ("3 − 2", "hint: J subtracts"),
        ("size = 3", "to assign, write size=:"),
        ("quit", "Ctrl-D"),
        ("help", ")help"),
        ("bm 1 2 4", "require 'recurrence'"),
        ("early 1", "hint: give later its value before"),
        (")hlep", "did you mean )help?"),
    ] {
        let printed = j.transcribe(line);
        assert!(printed.contains(part), "{line}\n{printed}");
    }
    assert!(!j.transcribe("zzzzzz 1").contains("hint"));
    assert!(!j.transcribe("plot ''").contains("plot.ijs"));
    assert_eq!(j.transcribe("require 'congruence'\n_5 linsol 1 2").lines().count(), 3);
}

#[test]
fn habits_that_fail_get_a_hint() {
    let mut j = workspace();
    #[rustfmt::skip]
    let habits = [
        ("sqrt 4", "%: 16"), ("sqrt(4)", "%: 16"), ("len(v)", "# 1 2 3"), ("range(10)", "i. 10"), ("True", "writes: 1"),
        ("mean v", "require 'stats'"), ("a > 0 and a < 5", "*."), ("print('hi')", "echo"), ("zeros(2,3)", "2 3 $ 0"),
        ("median v", "require 'stats'"), ("percentile v", ")help percentile"), ("hist v", "'hist' plot"),
        ("np.sum(v)", "+/"), ("np.linalg.det(v)", "-/ . *"), ("v.shape", "$ i."), ("math.pi", "1p1"), ("foo.frob()", "no methods"),
        ("10 / 2", "divides with %"), ("(+/v)/#v", "divides with %"), ("{{ k / y [ k=. 8 }} 4", "divides with %"), ("7 // 2", "<. 7 % 2"),
        ("v[0]", "indexes with {"), ("v[1:2]", "indexes with {"), ("v[:2]", "indexes with {"), ("{{ y[0] }} v", "indexes with {"),
        ("v(1)", "indexes with {"), ("v(end)", "last item"),
        ("[1, 2, 3]", "no brackets"), ("w = [1 2; 3 4]", "no brackets"), ("2 * .5", "0.5"), ("1 2 -3 4 5", "_3"),
        ("s=: \"a b\"", "single quotes"), ("\"it's\"", "single quotes"), ("print(\"Hello.\")", "single quotes"),
        ("x = 5", "to assign"), ("n=5", "to assign"), ("a := 3", "=:"), ("int n = 3;", "no declaration"), ("a + 1;", "no ;"),
        ("if a > 0 do.", "if. y > 0 do."), ("{{ if y > 0 do. 1 end. }} 1", "if. y > 0 do."), ("if y > 0 do.", "if. y > 0 do."),
        ("f=: 3 : 0\nif y > 0 do.\n1\nend.\n)", "if. y > 0 do."), ("f=: 3 : 0\nif. y do.\n1\nend\n)", "its own end."),
        ("{{ if. y do 1 end. }} 1", "do. ends in a dot"), ("{{ if. y do. 1 else 2 end. }} 1", "else."), ("{{ return y }} 1", "last sentence"),
        ("for i in range(10):", "for_item."), ("for i = 1:10", "for_item."), ("def f(x):", "{{ x + 2 * y }}"), ("f(x) = x+1", "{{ x + 2 * y }}"),
        ("lambda x: x+1", "{{ x + 2 * y }}"), ("// a comment", "NB."), ("a + 1 # adds one", "NB."), ("a > 0 ? 1 : 2", "if."),
        ("v .* v", "atom by atom"), ("v.^2", "atom by atom"), ("v'", "|:"), ("v @ v", "+/ . *"), ("v \\ v", "%."), ("a ~= 3", "~:"),
        ("1e-5", "1e_5"), ("0x1F", "16bff"), ("3+4i", "3j4"), ("1_000", "no marks"), ("2(3+4)", "needs its *"),
        ("+/⍳5", "has i."), ("a←3", "has =:"), ("{⍵+1} 2", "has y"), ("2 3⍴v", "has $"), ("a b", "join other nouns"),
    ];
    let unhinted = habits.iter().filter_map(|(line, part)| {
        let printed = j.transcribe(line);
        let hint = printed.split_once("|hint: ").map_or("", |(_, hint)| hint);
        (!hint.contains(part)).then(|| format!("{line}\n{printed}"))
    });
    let unhinted = String::from_iter(unhinted);
    assert!(unhinted.is_empty(), "{unhinted}");
}

#[test]
fn habits_that_run_get_a_hint_only_at_the_prompt() {
    let mut j = workspace();
    #[rustfmt::skip]
    let habits = [
        (".5", "0.5"), ("\"hello\"", "single quotes"), ("echo \"hello world\"", "single quotes"), ("a == b", "single ="),
        ("a!=b", "~:"), ("a <= 3", "<:"), ("a >= b", ">:"), ("2 ** 3", "^"), ("a && b", "*."), ("a || b", "+."), ("a += 1", "n=: n + 1"),
        ("a++", "n=: n + 1"), ("a <- 3", "=:"), ("1 2 -3", "_3"), ("w=: 1 -2 3", "_3"), ("v[0] + 1", "indexes"), ("v[a] = 1", "changes an item"), ("1:10", "i. 10"),
        ("[[1,2],[3,4]]", "no brackets"), ("{1,2,3}", "no brackets"), ("import numpy as np", "require"), ("if a > 0:", "if."),
        ("# some words", "NB."), ("f=: {{ y == 2 }}", "single ="),
    ];
    for (line, part) in habits {
        let gave_verb =
            matches!(j.run_line(line.as_bytes()), Ok(Some(value)) if value.as_noun().is_none());
        let hint = after_success(line, gave_verb, &j);
        assert!(hint.as_ref().is_some_and(|hint| hint.contains(part)), "{line}: {hint:?}");
        assert!(!j.transcribe(line).contains("hint"), "{line}");
    }
}

#[test]
fn other_faults_are_not_taken_for_habits() {
    let mut j = workspace();
    for line in [
        "g/ 'abc'",
        "+/ v + 1 2",
        "'a == b' + 1",
        "1 + 'a' NB. v[0] / 2",
        "{{ end + 'a' [ end=. y }} 1",
        "{{ k / y [ k=. g }} 'ab'",
        "+/\"1 \"2 'ab'",
    ] {
        let printed = j.transcribe(line);
        assert!(printed.contains("error") && !printed.contains("hint"), "{line}\n{printed}");
    }
}

#[test]
fn correct_j_gets_no_hint() {
    let j = workspace();
    let idioms = [
        "v*=i.3",
        "a -1",
        "5 - 3",
        "1,2,-3",
        "+/\"1 -1 2",
        "2 3 $ -1 2",
        "a[b=: 3",
        "+:^:a[0]5",
        "a ** b",
        "<\"0 \"1 v",
        "+/ .* v",
        "(\"1)(\"2)",
        "'say \"hi\"'",
        "\". \": 5",
        "a<-b",
        "v>=i.3",
        "[: +/ ]",
        "1 { v",
        "'*' 1 3} 'abcde'",
    ];
    let mut lines = Vec::from_iter(idioms.map(String::from));
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = |folder: &str| {
        fs::read_dir(root.join(folder))
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .filter(|path| path.extension().is_some_and(|it| it == "ijs" || it == "jsonl"))
            .map(|path| fs::read_to_string(path).unwrap())
    };
    for script in files("stdlib").chain(files("examples")) {
        lines.extend(script.lines().map(String::from));
    }
    for cases in files("tests/cases/language").chain(files("tests/cases/library")) {
        let cases =
            cases.lines().map(|case| serde_json::from_str::<serde_json::Value>(case).unwrap());
        for case in cases.filter(|case| !case["out"].as_str().unwrap().contains('|')) {
            lines.extend(case["j"].as_str().unwrap().lines().map(String::from));
        }
    }
    assert!(lines.len() > 5000);
    let names = crate::assist::words::visible_names(&j);
    lines.retain(|line| super::habits::in_any(&super::Line::new(line, &names, false)).is_some());
    assert!(lines.is_empty(), "{lines:#?}");
}

#[test]
fn what_is_offered_for_a_function_runs() {
    let mut j = Interpreter::new();
    for (called, sentence) in names::FUNCTIONS {
        assert!(called.split(' ').all(|name| j.lookup(name).is_none()), "J has one of: {called}");
        let printed = j.transcribe(sentence);
        assert!(!printed.starts_with('|'), "{sentence}\n{printed}");
    }
}
