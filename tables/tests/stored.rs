//! The stored tables are what the generator gives.

use std::path::Path;
use std::{env, fs};

#[test]
fn the_stored_tables_are_the_generators() {
    for file in vpiac_tables::files() {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(file.path);
        if env::var_os("VPIAC_BLESS").is_some_and(|value| value == "1") {
            fs::write(&path, &file.bytes).unwrap();
        }
        assert!(fs::read(&path).unwrap() == file.bytes, "{} is stale: test with VPIAC_BLESS=1", file.path);
    }
}
