//! `--check` and `--update`.

use super::*;

#[test]
fn a_difference_is_shown_with_its_place() {
    let folder = Folder::new();
    folder.write("a.ijx", "   1 + 1\n2\n   i. 2 2\n0 1\n2 4\n   2 * 2\n5\n");
    let parts = ["a.ijx:3: i. 2 2\n 0 1\n-2 4\n+2 3\n", "a.ijx:6: 2 * 2\n-5\n+4\n", "2 of 3"];
    assert_fails(folder.run(&["--check", "a.ijx"]), &parts);
}

#[test]
fn boxes_blanks_and_the_detail_of_errors_may_differ() {
    let folder = Folder::new();
    folder.write(
        "a.ijx",
        "   <1\n+-+  \n|1|\n+-+\n   1 2 + 1 2 3\n|length error\n|   1 2    +1 2 3\n",
    );
    assert_eq!(folder.run(&["--check", "a.ijx"]).0, 0);
    folder.write("a.ijx", "   1 2 + 1 2 3\n|domain error\n");
    assert_fails(folder.run(&["--check", "a.ijx"]), &["-|domain error", "+|length error"]);
}

#[test]
fn each_file_has_its_own_workspace() {
    let folder = Folder::new();
    folder.write("a.ijx", "   a=: 1\n").write("b.ijx", "   4!:0 <'a'\n_1\n");
    assert_eq!(folder.run(&["--check", "a.ijx", "b.ijx"]).0, 0);
}

#[test]
fn an_update_changes_only_the_outputs_that_differ() {
    let markdown = |table: &str, sum: &str, boxed: &str| {
        format!(
            "# Title  \n\n```j\nf=: 3 : 0\n   y + 1\n)\n```\n\n```text\n   1 + 1\n9\n```\n\n\
             ```j\n   <1\n+-+ \n|1|\n+-+\n   ,. 1 1000\n{table}   f 1\n{sum}```\n\
             1. Item\n   ```j\n      <2\n{boxed}   ```\nThe end"
        )
    };
    let folder = Folder::new();
    folder.write("a.md", markdown("   7\n1000\n", "", "   0\n"));
    assert_eq!(folder.run(&["--update", "a.md"]).0, 0);
    assert_eq!(folder.read("a.md"), markdown("   1\n1000\n", "2\n", "   +-+\n   |2|\n   +-+\n"));
    assert_eq!(folder.run(&["--check", "a.md"]).0, 0);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
fn a_transcript_that_cannot_be_run_through_is_left_alone() {
    for (text, message) in [
        (
            "   1\n   f=: 3 : 0\ny\n   2\n",
            "a.ijx:2: the definition that begins here is never closed",
        ),
        ("   1\n   exit 0\n   2\n2\n", "a.ijx:2: the transcript goes on after an exit"),
        ("1 + 1\n2\n", "a.ijx:1: a transcript starts with a sentence"),
    ] {
        let folder = Folder::new();
        assert_fails(folder.write("a.ijx", text).run(&["--update", "a.ijx"]), &[message]);
        assert_eq!(folder.read("a.ijx"), text);
    }
}

#[cfg(unix)]
#[test]
fn an_update_follows_a_link_and_respects_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    let set_mode =
        |mode| fs::set_permissions(folder.path("a.ijx"), fs::Permissions::from_mode(mode));
    folder.write("a.ijx", "   1 + 1\n");
    symlink("a.ijx", folder.path("link.ijx")).unwrap();
    set_mode(0o444).unwrap();
    assert_fails(folder.run(&["--update", "link.ijx"]), &["cannot write link.ijx", "read-only"]);
    set_mode(0o640).unwrap();
    assert_eq!(folder.run(&["--update", "link.ijx"]).0, 0);
    assert_eq!(folder.read("a.ijx"), "   1 + 1\n2\n");
    assert_eq!(fs::metadata(folder.path("a.ijx")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn an_update_goes_to_its_own_file_after_a_change_of_folder() {
    let folder = Folder::new();
    fs::create_dir(folder.path("inner")).unwrap();
    folder.write("a.ijx", "   0 0 $ 1!:44 'inner'\n   1 + 1\n3\n");
    assert_eq!(folder.run(&["--update", "a.ijx"]).0, 0);
    assert!(folder.read("a.ijx").ends_with("1 + 1\n2\n") && !folder.path("inner/a.ijx").exists());
}

#[test]
fn output_that_varies_is_not_compared() {
    let folder = Folder::new();
    folder.pipe(&[], ")time a=: i. 3\na\n)save a.md\n");
    assert_holds(&folder.read("a.md"), &["i. 3  NB. output varies\n", "s, ", "0 1 2"]);
    assert_eq!(folder.run(&["--check", "a.md"]), success("a.md: 2 sentences, no differences\n"));
}

#[test]
fn an_update_keeps_what_is_not_output_and_says_where() {
    for stray in
        ["\nNow a product.\n\n", "  2 * 3\n6\n", "+/ 1 2\n3\n", "     2 * 3\n6\n", "  1 2\n1 2\n"]
    {
        let folder = Folder::new();
        let text = |sum: &str, product: &str| format!("   1 + 1\n{sum}{stray}   2 * 2\n{product}");
        let ran = folder.write("a.ijx", text("3\n", "")).run(&["--update", "a.ijx"]);
        assert_fails(ran, &["a.ijx:", "this is not output", "updated the output of 2"]);
        assert_eq!(folder.read("a.ijx"), text("2\n", "4\n"));
        folder.run(&["--update", "a.ijx"]);
        assert_eq!(folder.read("a.ijx"), text("2\n", "4\n"));
    }
}

#[test]
fn an_update_keeps_remarks_and_numeric_sentences() {
    for (stale, fresh) in [
        ("   1 + 1\n3\n\nNB. Next.\n   2\n", "   1 + 1\n2\n\nNB. Next.\n   2\n2\n"),
        ("   ,. 1 1000\n   1\n1000\n   5\n", "   ,. 1 1000\n   1\n1000\n   5\n5\n"),
        ("   ,. 1 1000\n   5\n", "   ,. 1 1000\n   1\n1000\n   5\n5\n"),
    ] {
        let folder = Folder::new();
        assert_eq!(folder.write("a.ijx", stale).run(&["--update", "a.ijx"]).0, 0);
        assert_eq!(folder.read("a.ijx"), fresh);
        assert_eq!(folder.run(&["--check", "a.ijx"]).0, 0);
    }
}

#[test]
fn a_fence_in_the_output_does_not_end_its_block() {
    let folder = Folder::new();
    folder.write("a.md", "```j\n   3 # '`'\n```\nProse\n```j\n   1\n```\n");
    assert_eq!(folder.run(&["--update", "a.md"]).0, 0);
    assert_eq!(folder.read("a.md"), "````j\n   3 # '`'\n```\n````\nProse\n```j\n   1\n1\n```\n");
    folder.pipe(&[], "5 # '`'\nr=: stdout 'open'\n)save b.md\n");
    assert_eq!(folder.run(&["--check", "a.md", "b.md"]).0, 0);
}
