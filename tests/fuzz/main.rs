//! Seeded fuzzing: whatever is typed or loaded, the console neither dies, panics nor stalls.
//!
//! Each target runs a few inputs. For a real search, give it time and a new seed:
//!
//!     FUZZ_SECONDS=600 FUZZ_SEED=7 cargo test --release --test fuzz

mod console;
mod engine;
#[path = "../../tools/programs/generator.rs"]
mod generator;
mod mutation;
mod sentences;

use console::Console;
use fastrand::Rng;
use mutation::{corpus, mutated_bytes, mutated_words};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs};

const FINDINGS_SHOWN: usize = 40;

fn setting(name: &str) -> Option<u64> {
    env::var(name).ok().map(|text| text.parse().expect("a whole number"))
}

/// Makes `count` trials, or as many as fit in `FUZZ_SECONDS`. A trial's error is a finding.
fn fuzz(count: usize, mut trial: impl FnMut(&mut Rng) -> Result<(), String>) {
    let mut random = Rng::with_seed(setting("FUZZ_SEED").unwrap_or(1));
    let end = setting("FUZZ_SECONDS").map(|seconds| Instant::now() + Duration::from_secs(seconds));
    let (mut trials, mut findings) = (0, Vec::new());
    while end.map_or(trials < count, |end| Instant::now() < end) && findings.len() < FINDINGS_SHOWN
    {
        findings.extend(trial(&mut random).err());
        trials += 1;
    }
    println!("{trials} trials");
    assert!(findings.is_empty(), "{}", findings.join("\n"));
}

fn fuzz_scripts(count: usize, mut script: impl FnMut(&mut Rng) -> Vec<u8>) {
    let mut console = Console::start();
    fuzz(count, |random| console.survives(&script(random)));
}

#[test]
fn words_and_literals() {
    let corpus = corpus(&["language/numbers.jsonl", "classic/old-spellings.jsonl"]);
    fuzz_scripts(1500, |random| {
        let text = match random.bool() {
            true => sentences::literal(random).into_bytes(),
            false => mutated_bytes(random, corpus.iter().map(String::as_bytes)),
        };
        let quoted = console::as_noun(&text);
        let readers = format!(";: {quoted}\n0 \". {quoted}\n");
        [readers.as_bytes(), &text].concat()
    });
}

#[test]
fn sentences_and_control_structures() {
    let corpus = corpus(&[
        "language/explicit.jsonl",
        "language/tacit.jsonl",
        "language/arrays.jsonl",
        "classic/calculus.jsonl",
        "classic/old-spellings.jsonl",
    ]);
    fuzz_scripts(1000, |random| match random.u8(..3) {
        0 => sentences::definition(random).into(),
        _ => mutated_words(random, &corpus).into(),
    });
}

#[test]
fn primitives_on_awkward_arguments() {
    fuzz_scripts(2000, |random| sentences::application(random).into());
}

#[test]
fn binary_representations() {
    let mut j = minij::Interpreter::new();
    let mut encode = |noun: &str, format: u8| {
        let bytes = j.eval(&format!("a. i. , {format} (3!:1) {noun}")).ok()?.to_integers().ok()?;
        Some(bytes.into_iter().map(|byte| byte as u8).collect::<Vec<_>>())
    };
    let pairs = sentences::nouns().flat_map(|noun| [0, 1, 10, 11].map(|format| (noun, format)));
    let mut corpus: Vec<_> = pairs.filter_map(|(noun, format)| encode(noun, format)).collect();
    corpus.retain(|bytes| bytes.len() < 2000);
    fuzz_scripts(1500, |random| {
        let bytes = console::as_noun(&mutated_bytes(random, corpus.iter().map(Vec::as_slice)));
        format!("r=: 0\nr=: 3!:2 ] {bytes}\n($ ; -:~ ; +~ :: 0: ; #@(3!:1) ; $@\":) r").into()
    });
}

#[test]
fn the_engine_agrees_with_the_plain_evaluator() {
    let mut pair = engine::Pair::new();
    fuzz(20, |random| {
        let program = generator::program(random.u64(..1 << 40), true);
        let program =
            if random.bool() { mutation::shuffled_words(random, &program) } else { program };
        pair.agrees(&program)
    });
}

/// Gives each reader damaged text as the noun `t`.
fn fuzz_readers(corpus: &[&str], readers: &str) {
    fuzz_scripts(150, |random| {
        let text = console::as_noun(&mutated_bytes(random, corpus.iter().map(|it| it.as_bytes())));
        format!("require 'csv json pjson printf'\nt=: {text}\n{readers}").into()
    });
}

#[test]
fn tables() {
    let corpus = [
        "a,b,c\r\n1,\"x \"\"y\"\"\",2.5e3\r\n\r\n-4,\"two\nlines\",NA\r\n",
        "\u{feff}sep=;\nStock\nitem;n;price\nbolt;12;0,25\ngear;(2);1.204,50\nTotal;10;\n",
        "# note\nid\tmass\n007\t12345678901234567890123\n8\t5%\n",
        "\0a\0|\0b\0\n\x001\0|\x002\0\n",
    ];
    let readers = "makecsv makenumcol fixcsv t\nmakenum (';' ; '<>') fixdsv t\nfixtable t
        ('decimal' ; ',' ; 'header' ; 0 ; 'skip' ; 1 ; 'footer' ; 1) fixtable t";
    fuzz_readers(&corpus, readers);
}

#[test]
fn json() {
    let corpus = [
        r#"{"a": [1, -2.5e-3, 12345678901234567890123, true, null], "b": {"": {}}, "a": []}"#,
        r#"[[[["\u00e9\ud83d\ude00\n\"", 1e308]], [], [0, 1]], "é"]"#,
    ];
    fuzz_readers(&corpus, "enc_json dec_json t\nenc_pjson_ dec_pjson_ t\nenc_json t");
}

#[test]
fn printf() {
    let formats = ["%-5s %+08.3f\\n", "%#x %*d", "%.*g%%", "%10j|%J", "%c\\101%S", "%e %999.20o"];
    fuzz_scripts(150, |random| {
        let format = mutated_bytes(random, formats.iter().map(|it| it.as_bytes()));
        let (format, [a, b]) =
            (console::as_noun(&format), [(); 2].map(|()| sentences::noun(random)));
        let lines = ["sprintf", "vsprintf"].map(|verb| format!("{format} {verb} {a} ; < {b}\n"));
        format!("require 'printf'\n{}{format} sprintf {a}", lines.concat()).into()
    });
}

#[test]
fn transcripts() {
    const FILES_PER_RUN: usize = 10;
    let plain =
        "   1 + 2\n3\n   f=: 3 : 0\n 'é' ; y\n)\n   f 10 200\n   100 ,. 2 3\n   {{\ny }} 1\n";
    let marked =
        format!("# Notes\n\n```j\n{plain}```\n\n- a\n  ~~~ j\n     2\n  ~~~\n```j\na=: 1\n```\n");
    let wide = format!("\u{feff}{marked}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let corpus: [Vec<u8>; 4] =
        [plain.into(), marked.replace('\n', "\r\n").into(), marked.into(), wide];
    let folder = tempfile::tempdir().unwrap();
    fuzz(8, |random| {
        let mut files = Vec::new();
        for index in 0..FILES_PER_RUN {
            let path = folder.path().join(format!("{index}.{}", ["ijx", "md", "ijs"][index % 3]));
            let bytes = mutated_bytes(random, corpus.iter().map(Vec::as_slice));
            fs::write(&path, &bytes).unwrap();
            files.push((path, bytes));
        }
        let loads = files.iter().map(|file| format!(")load {}\n", file.0.display()));
        let typed = folder.path().join("typed");
        fs::write(&typed, loads.collect::<String>() + ")save all.ijs\n)load all.ijs\n").unwrap();
        for flag in [None, Some("--check"), Some("--update")] {
            let mut command = Command::new(console::program());
            command.args(["--time-limit", "1"]);
            match flag {
                Some(flag) => {
                    command.arg(flag).args(files.iter().map(|it| &it.0)).stdin(Stdio::null())
                }
                None => command.stdin(fs::File::open(&typed).unwrap()),
            };
            let output = command.current_dir(&folder).output().unwrap();
            let printed = [output.stdout, output.stderr].concat();
            let printed = String::from_utf8_lossy(&printed);
            if !matches!(output.status.code(), Some(0 | 1)) || printed.contains(console::PANIC) {
                let texts = files.iter().map(|file| file.1.escape_ascii().to_string());
                return Err(format!("{printed}{:#?}", texts.collect::<Vec<_>>()));
            }
        }
        Ok(())
    });
}
