//! An object file gives an error or a sound program.
//!
//! The input is read as it is, and then as sections with a marker after each. Those are given the right lengths and
//! checksums, as the manual defines them, so that damage reaches the decoder.

use vpiac_isa::program::Program;
use vpiac_isa::{assemble_alone, object};

use crate::{assembly, project, refused, runs};

const MARKER: &[u8] = b"\xf5END";
const HEADER_BYTES: usize = 12;

/// The stored files, and the seeds of [`assembly`] without their text, which would draw most of the damage.
pub fn seeds() -> Vec<Vec<u8>> {
    let programs =
        assembly::seeds().into_iter().filter_map(|text| assemble_alone("", str::from_utf8(&text).ok()?).ok());
    let bare = programs.map(|program| object::write(&Program { sources: vec![], places: vec![], ..program }));
    let whole =
        object::write(&assemble_alone("a", "a: li f0, 0.1\nili v0, 2?\ntrap \"no\"\n.int 5").unwrap());
    let files = project::files(&["isa/tests/fixtures"], "vbin").into_iter().chain(bare).chain([whole]);
    files.map(|file| unseal(&file)).collect()
}

/// Whether the sections hold a program.
pub fn check(bytes: &[u8]) -> bool {
    let _ = object::read(bytes).map_err(refused);
    match object::read(&seal(bytes)) {
        Ok(program) => {
            assembly::check_forms(&program);
            runs::briefly(&program, &runs::papers(1 << 12));
        }
        Err(error) => {
            assert!(!error.to_string().contains("checksum"), "{error}");
            return refused(error);
        }
    }
    true
}

fn unseal(file: &[u8]) -> Vec<u8> {
    let (mut marked, mut rest) = (Vec::new(), &file[HEADER_BYTES..]);
    while let Some((length, after)) = rest.split_first_chunk() {
        let (contents, after) = after.split_at(u64::from_le_bytes(*length) as usize);
        marked.extend([contents, MARKER].concat());
        rest = &after[size_of::<u32>()..];
    }
    marked
}

fn seal(mut marked: &[u8]) -> Vec<u8> {
    let mut file = [&object::MAGIC[..], &object::VERSION.to_le_bytes()].concat();
    let mut checksum = crc32fast::Hasher::new();
    checksum.update(&file);
    while let Some(length) = marked.windows(MARKER.len()).position(|window| window == MARKER) {
        let section = [&(length as u64).to_le_bytes(), &marked[..length]].concat();
        checksum.update(&section);
        file.extend(section.into_iter().chain(checksum.clone().finalize().to_le_bytes()));
        marked = &marked[length + MARKER.len()..];
    }
    file
}
