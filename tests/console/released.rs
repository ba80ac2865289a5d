//! What the first release stored opens whole. Its history is in the tests of the prompt.

use super::*;

fn released_folder() -> Folder {
    let folder = Folder::new();
    for file in
        fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/016c0af")).unwrap()
    {
        let file = file.unwrap();
        fs::copy(file.path(), folder.0.path().join(file.file_name())).unwrap();
    }
    folder
}

#[test]
fn its_data_reads_back_with_its_types() {
    let script = "load 'values.ijs'
        same=: -:!.0 *. -:&(3!:0 L: 0)
        values same 3!:2 fread 'values.bin'
        sparse (-: *. -:&(3!:0)) 3!:2 fread 'sparse.bin'
        (fread 'values.bin') -: 3!:1 values
        (4 {. values) same 3!:2 fread 'big-endian.bin'\n";
    assert_eq!(released_folder().pipe(&[], script), success("1\n1\n1\n1\n"));
}

#[test]
fn its_transcript_checks_and_loads() {
    let folder = released_folder();
    let checked = folder.run(&["--check", "session.ijx"]);
    assert_eq!(checked, success("session.ijx: 6 sentences, no differences\n"));
    let (status, printed) = folder.pipe(&[], ")load session.ijx\n(area 3 4 5) , mean 1 2\n");
    assert!(status == 0 && printed.ends_with("6 1.5\n"), "{printed}");
}
