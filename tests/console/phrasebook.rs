//! `)help` shows one entry of the phrasebook at a time, so none may lean on another.

use super::*;

#[test]
fn each_entry_runs_by_itself() {
    let folder = Folder::new();
    let entries = include_str!("../../docs/phrasebook.md").split("\n### ");
    let mut arguments = vec!["--check".to_owned()];
    for (index, entry) in entries.filter(|entry| entry.contains("```j")).enumerate() {
        arguments.push(format!("{index}.md"));
        folder.write(&format!("{index}.md"), entry);
    }
    assert!(arguments.len() > 50);
    let (status, printed) = folder.run(&Vec::from_iter(arguments.iter().map(String::as_str)));
    assert_eq!(status, 0, "{printed}");
}

#[test]
fn reading_an_entry_writes_no_file() {
    let folder = Folder::new();
    let (status, printed) = folder.pipe(&["--ascii"], ")help csv");
    assert_holds(&printed, &["writecsv 'stock.csv'", "+-----------+-----+", "|item "]);
    assert_eq!((status, folder.path("stock.csv").exists()), (0, false));
}
