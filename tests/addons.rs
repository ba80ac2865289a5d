//! Finding and loading addons, from trees laid out as J's `addons` folder is.

use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs};

/// A scratch folder that is both the home and the current folder. Its name has a space.
struct Home(tempfile::TempDir);

impl Home {
    fn with(files: &[(&str, &str)]) -> Self {
        let home = Self(tempfile::Builder::new().prefix("año j ").tempdir().unwrap());
        for (name, text) in files {
            let path = home.root().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        home
    }

    fn root(&self) -> PathBuf {
        if cfg!(unix) { self.0.path().canonicalize().unwrap() } else { self.0.path().into() }
    }

    /// What the sentences print on both streams, with `HOME` for this folder.
    fn run(&self, addons: &[&str], sentences: &str) -> String {
        let (mut reader, writer) = std::io::pipe().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_minij"));
        command.current_dir(self.root()).env("HOME", self.root()).env_remove("MINIJ_ADDONS");
        if !addons.is_empty() {
            command.env("MINIJ_ADDONS", env::join_paths(addons).unwrap());
        }
        command.stdin(Stdio::piped()).stdout(writer.try_clone().unwrap()).stderr(writer);
        let mut child = command.spawn().unwrap();
        drop(command);
        child.stdin.take().unwrap().write_all(sentences.as_bytes()).unwrap();
        let mut printed = String::new();
        reader.read_to_string(&mut printed).unwrap();
        child.wait().unwrap();
        printed.replace(&self.root().to_string_lossy().replace('\\', "/"), "HOME")
    }
}

#[test]
fn each_spelling_of_a_name_is_the_same_script() {
    let home = Home::with(&[
        ("lib/data/jfiles/jfiles.ijs", "echo 'jfiles'"),
        ("lib/general/misc/pack.ijs", "echo 'pack'"),
        ("lib/math/misc/deep/er.ijs", "echo 'deeper'"),
    ]);
    let sentences = "require 'jfiles pack math/misc/deep/er'
        require 'data/jfiles' ; 'data/jfiles/jfiles' ; 'data\\jfiles' ; 'general/misc/pack'
        require '~addons/general/misc/pack.ijs' , LF , 'math/misc/deep/er'
        require jpath '~addons/general/misc/pack.ijs'
        load 'pack'";
    assert_eq!(home.run(&["lib"], sentences), "jfiles\npack\ndeeper\npack\n");
}

#[test]
fn the_first_folder_that_has_the_file_is_taken() {
    let home = Home::with(&[
        ("one/a/both/both.ijs", "echo 'one'"),
        ("two/a/both/both.ijs", "echo 'two'"),
        ("two/a/late/late.ijs", "echo fread '~addons/a/late/data.txt'"),
        ("two/a/late/data.txt", "data"),
    ]);
    let sentences = "require 'a/both a/late'
        jpath '~addons'
        jpath '~addons/a/late/new.txt'
        jpath '~addons/b/new.txt'
        jpath '~.addons/x'";
    assert_eq!(
        home.run(&["", "one/", "~/two"], sentences),
        "one\ndata\nHOME/one\nHOME/two/a/late/new.txt\nHOME/one/b/new.txt\nHOME/x\n"
    );
}

#[test]
fn the_users_own_folder_serves_without_the_variable() {
    let home = Home::with(&[(".minij/addons/a/b/b.ijs", "echo 'own'")]);
    assert_eq!(home.run(&[], "require 'a/b'"), "own\n");
    assert_eq!(home.run(&["lib"], "require :: 0: 'a/b'"), "0\n");
}

#[test]
fn a_relative_folder_stays_when_the_current_one_changes() {
    let home = Home::with(&[("lib/a/b/b.ijs", "echo 'found'")]);
    assert_eq!(home.run(&["lib"], "require 'a/b' [ 1!:44 'lib/a'"), "found\n");
}

#[test]
fn an_addon_wins_over_the_built_in_library() {
    let home = Home::with(&[
        ("lib/tables/csv/csv.ijs", "readcsv_z_=: 'theirs'\"_"),
        ("lib/format/printf/printf.ijs", "sprintf_z_=: 'theirs'\"_"),
        ("lib/stats/base/base.ijs", "cocurrent 'z'\nperm=: mean=: 'theirs'\"_"),
    ]);
    let sentences = "require 'csv printf stats numeric'
        (readcsv , sprintf , mean , perm) 0
        nc ;: 'makecsv median range'
        require '~system/stats.ijs'
        mean 1 2";
    assert_eq!(home.run(&["lib"], sentences), "theirstheirstheirstheirs\n_1 _1 3\n1.5\n");
}

#[test]
fn a_built_in_library_answers_to_the_names_of_its_addon() {
    let home = Home::with(&[]);
    for addon in ["tables/csv", "tables/dsv", "convert/json", "convert/pjson", "format/printf"] {
        let name = addon.split_once('/').unwrap().1;
        let path = format!("'~addons/{addon}/{name}.ijs'");
        for spelling in [format!("'{addon}'"), format!("'{name}'"), format!("jpath {path}"), path] {
            let sentences = format!("require {spelling}\n> {{: Loaded_j_");
            assert_eq!(home.run(&["lib"], &sentences), format!("{name}\n"), "{spelling}");
        }
    }
}

#[test]
fn a_missing_addon_falls_back_on_the_built_in_library_of_its_last_step() {
    assert_eq!(Home::with(&[]).run(&[], "require 'my/own/recurrence'\nnc < 'bm'"), "3\n");
}

#[test]
fn a_miss_says_where_it_looked_and_how_to_get_the_addon() {
    let home = Home::with(&[("two/stats/base/base.ijs", "")]);
    let printed = home.run(&["one", "two"], "require 'math/misc/numbers'");
    for part in [
        "|file name error",
        "math/misc/numbers.ijs in HOME/one or HOME/two",
        "MINIJ_ADDONS",
        "git clone https://github.com/jsoftware/math_misc \"HOME/one/math/misc\"",
    ] {
        assert!(printed.contains(part), "{printed}");
    }
    let printed = home.run(&["one", "two"], "load 'stats/base/test/all'");
    assert!(
        printed.contains("no stats/base/test/all.ijs") && !printed.contains("git"),
        "{printed}"
    );
    assert!(home.run(&[], "require 'socket'").contains("not offered"));
}

#[test]
fn a_file_of_the_users_is_not_mistaken_for_an_addon() {
    let home = Home::with(&[
        ("lib/a/b.ijs", "echo 'addon'"),
        ("a/b.ijs", "echo 'file'"),
        ("a/plain", "echo 'no extension'"),
        ("stats", "echo 'not a script'"),
    ]);
    assert_eq!(home.run(&["lib"], "load 'a/b.ijs a/plain stats'"), "file\nno extension\n");
}

#[test]
fn an_addon_requires_others_and_finds_its_own_files() {
    let stack = "require 'strings files regex task ~system/main/stdlib.ijs general/base'
script_z_ '~system/main/dates.ijs'
coclass 'pstack'
coinsert 'pbase j'
loc=. 3 : '> (4!:4 <''y'') { 4!:3 $0'
HERE=: getpath_j_ loc ''
load HERE , 'manifest.ijs'
create=: 3 : 'held=: y'
push=: 3 : 'held=: held , y'
newstack_z_=: conew&'pstack'
";
    let home = Home::with(&[
        ("lib/data/stack/stack.ijs", stack),
        ("lib/data/stack/manifest.ijs", "VERSION=: '1.0.2'\nFILES=: 0 : 0\nstack.ijs\n)\n"),
        ("lib/general/base/base.ijs", "coclass 'pbase'\ncount=: 3 : '# held'\n"),
    ]);
    let sentences = "require 'data/stack'
        s=: newstack 1 2
        count__s push__s 3
        HERE_pstack_ , VERSION__s
        (> coname '') , \": nc <'loc'";
    assert_eq!(home.run(&["lib"], sentences), "3\nHOME/lib/data/stack/1.0.2\nbase_1\n");
}

#[test]
fn a_script_may_add_folders_and_short_names() {
    let home = Home::with(&[("work/tool.ijs", "echo 'tool'")]);
    let sentences = "UserFolders_j_=: UserFolders_j_ , 'Work' ; jpath '~/work'
        buildpublic_j_ 'stats ~Work/tool'
        require 'stats'
        tofoldername_j_ > {: Loaded_j_";
    assert_eq!(home.run(&[], sentences), "tool\n~Work/tool.ijs\n");
}

#[test]
fn a_script_reads_its_words_and_its_input() {
    let home = Home::with(&[]);
    assert_eq!(home.run(&[], "isatty 0 1 2\nwcsize ''"), "0 0 0\n79 24\n");
    let sentences = "echo ; ; ,&.> boxopen&.> (' ' cut 'a -n5 b') getargs ''\nthe rest";
    assert_eq!(home.run(&[], sentences), "abn5the rest\n");
}
