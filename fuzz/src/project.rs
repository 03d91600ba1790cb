//! The project's own files, as seeds. Paths start at the top of the repository.

use std::fs;
use std::path::{Path, PathBuf};

fn locate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// The files of some folders that have this extension, in the order of their names.
pub fn files(folders: &[&str], extension: &str) -> Vec<Vec<u8>> {
    let entries = folders.iter().flat_map(|folder| fs::read_dir(locate(folder)).expect(folder));
    let mut paths = Vec::from_iter(entries.map(|entry| entry.unwrap().path()));
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    assert!(!paths.is_empty(), "no .{extension} file in {folders:?}");
    paths.iter().map(|path| fs::read(path).unwrap()).collect()
}

/// The blocks of code in this language on a page of the manual.
pub fn blocks(page: &str, language: &str) -> Vec<Vec<u8>> {
    let text = fs::read_to_string(locate(page)).expect(page).replace('\r', "");
    let blocks = text.split("```").filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'));
    blocks.map(Vec::from).collect()
}
