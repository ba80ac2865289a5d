//! `)save`, `)load` and `)edit`.

use super::*;

const WORKSPACE: &str = "require 'stats'
floats=: 0.1 1e300 _ __ , % 3
bytes=: 'x' , LF , CR , 200 { a.
mixed=: (i. 0 3) ; (<<'a') ; 1r3 ; (u: 945) ; (s: ' a b') ; (2.5 - 1.5) ; 2j1 ; !30x
sparse=: $. i. 2 3
zero=: *:
after=: <@zero
both=: 3 : 0
y + 1
:
x + y
)
braces=: {{
  NB. it's doubled
  y * 2
}}
pair=: (3 : ('1' ; 'y + 1')) , 3 : ('2' ; 'y + 2')
scan=: /\\
atop=: {{ u@v }}
shared_z_=: 3
coclass 'Counter'
create=: 3 : 'count=: y'
next=: 3 : 'count=: count + 1'
cocurrent 'base'
coerase 1 conew 'Counter'
counter=: 5 conew 'Counter'
";
const PROBE: &str = "+/ (* i.@#) a. i. 3!:1 (5!:1 nl '')\nafter 1 2\npair 1\nnext__counter ''\nshared\nmedian 1 2 9\n";

#[test]
fn a_workspace_loads_back_equal() {
    let folder = Folder::new();
    let (status, before) = folder.pipe(&[], format!("{WORKSPACE})save work.ijs\n{PROBE}"));
    assert!(status == 0 && before.ends_with("2 3\n6\n3\n2\n"), "{before}");
    assert_eq!(folder.pipe(&[], format!(")load work.ijs\n{PROBE}")), success(&before));
    assert_eq!(folder.pipe(&[], format!("load 'work.ijs'\n{PROBE}")), success(&before));
    let script = folder.read("work.ijs");
    assert_holds(
        &script,
        &["require 'stats'\n", "zero=: *:\nafter=: ", "braces=: {{\n  NB.", "0.1 1e300 _ __ 0.3"],
    );
    assert!(!script.contains("median=:") && !script.contains("ARGV"), "{script}");
}

#[test]
fn a_transcript_is_taken_up_quietly_past_its_old_errors() {
    for file in ["day.ijx", "day.md"] {
        let folder = Folder::new();
        let first = "a=: 6\necho 'noise'\n2 2 $ 1 2 1000 2000\na + 'x'\nf=: 3 : 0\ny * a\n)\n)step f 1\n)continue";
        folder.pipe(&[], format!("{first}\n)save {file}"));
        let second = format!(")load {file}\nb=: f 7\nb\n)save {file}");
        let (status, printed) = folder.pipe(&[], second);
        assert!(status == 0 && printed.starts_with("42\nThe old"), "{printed}");
        assert_eq!(folder.pipe(&[], format!(")load {file}\nb + 1")), success("43\n"));
        assert_eq!(folder.run(&["--check", file]).0, 0);
    }
}

#[test]
fn a_load_ends_at_a_new_error() {
    let folder = Folder::new();
    folder.write("a.ijx", "   a=: 1\n   1 + gone 2\n3\n   a=: 2\n");
    folder.write("b.ijs", "   a=: 3\n   1 + gone 2\n   a=: 4\n");
    folder.write("self.ijx", "   )load self.ijx\n");
    assert_fails(
        folder.pipe(&[], ")load a.ijx\n10 * a"),
        &["value error: gone", "a.ijx:2", "10\n"],
    );
    assert_fails(
        folder.pipe(&[], ")load b.ijs\n10 * a"),
        &["value error: gone", "b.ijs:2", "30\n"],
    );
    assert_fails(folder.pipe(&[], ")load self.ijx\n6 * 7"), &["loads itself", "42"]);
    assert_fails(folder.pipe(&[], ")load none.ijx"), &["none.ijx does not exist"]);
}

#[cfg(unix)]
#[test]
fn an_edit_that_does_not_parse_is_kept_for_the_next() {
    let folder = Folder::new();
    fs::create_dir(folder.path("it's here")).unwrap();
    // The first edit breaks the definition, and the second mends what the first has left.
    let editor = "if grep -q if. \"$1\"; then e='s/if. //'; else e='s/y + 1/if. y + 100/'; fi
sed \"$e\" \"$1\" > edited && cat edited > \"$1\"";
    folder.write("editor", editor);
    folder.write(
        "input",
        "f=: 3 : 0\nNB. one more\ny + 1\n)\n)edit f\nf 1\n)edit f\nf 1\n)save a.ijx\n",
    );
    let mut command = folder.command(&[]);
    command.env("VISUAL", "").env("EDITOR", "sh editor").env("TMPDIR", folder.path("it's here"));
    let output = command.stdin(fs::File::open(folder.path("input")).unwrap()).output().unwrap();
    assert_holds(
        &String::from_utf8_lossy(&output.stderr),
        &["control error", "the text is kept in"],
    );
    assert_eq!(String::from_utf8_lossy(&output.stdout), "2\n101\n");
    assert_eq!(fs::read_dir(folder.path("it's here")).unwrap().count(), 0);
    assert_eq!(folder.run(&["--check", "a.ijx"]).0, 0, "{}", folder.read("a.ijx"));
}
