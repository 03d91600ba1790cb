//! Mangled source and object files give an error or a sound program, and never a panic.

use std::ops::Range;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use vpiac_isa::program::Program;
use vpiac_isa::{assemble_alone, disassemble, object};

use crate::manual::examples;
use crate::objects::VERSION_1;
use crate::support::seeded;

/// Pieces of the language, and characters that are wide, invisible or several bytes long.
const SCRAPS: &str = concat!(
    r#"[-\[\]{}(),:=+*/%^~?.\\"'#\n\r\t\x00 0-9]|<<|é|漢|\u{301}|\u{202e}|\u{feff}|"#,
    r"x1|v0|N|double|inf|e99999|0x|\.const |\.space |\.include |9{19}| {200}|漢{90}",
);

/// Replaces short runs of `items`, each at a random place.
fn mangle<T: Clone>(items: &mut Vec<T>, edits: Vec<(Index, usize, Vec<T>)>) {
    for (place, cut, scrap) in edits {
        let start = place.index(items.len() + 1);
        items.splice(start..items.len().min(start + cut), scrap);
    }
}

fn is_sound(program: &Program) -> Result<(), TestCaseError> {
    program.validate()?;
    let again = assemble_alone("", &disassemble(program))?;
    prop_assert_eq!((again.code.len(), &again.data), (program.code.len(), &program.data));
    Ok(())
}

/// Where the contents of each section lie.
fn sections(file: &[u8]) -> Vec<Range<usize>> {
    let (mut sections, mut at) = (Vec::new(), 12);
    while let Some(length) = file[at..].first_chunk() {
        let contents = at + 8..at + 8 + u64::from_le_bytes(*length) as usize;
        at = contents.end + 4;
        sections.push(contents);
    }
    sections
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn mangled_source(
        source in select(examples()),
        edits in vec((any::<Index>(), 0..4_usize, SCRAPS.prop_map(|scrap| scrap.chars().collect())), 1..6),
    ) {
        let mut characters = source.chars().collect();
        mangle(&mut characters, edits);
        match assemble_alone("mangled", &String::from_iter(characters)) {
            Ok(program) => is_sound(&program)?,
            Err(errors) => prop_assert!(errors.to_string().starts_with("error: ")),
        }
    }

    /// The checksums are made right again, as the manual defines them, so the damage reaches the decoder.
    #[test]
    fn mangled_object(
        victim in 0..8_usize,
        edits in vec((any::<Index>(), 0..3_usize, vec(prop_oneof![0..4_u8, any::<u8>()], 0..3)), 1..3),
    ) {
        let mut parts: Vec<_> = sections(VERSION_1).into_iter().map(|range| VERSION_1[range].to_vec()).collect();
        mangle(&mut parts[victim], edits);
        let (mut file, mut summed) = (VERSION_1[..12].to_vec(), VERSION_1[..12].to_vec());
        for contents in parts {
            let section = [&(contents.len() as u64).to_le_bytes()[..], &contents].concat();
            summed.extend(&section);
            file.extend(section.into_iter().chain(crc32fast::hash(&summed).to_le_bytes()));
        }
        match object::read(&file) {
            Ok(program) => is_sound(&program)?,
            Err(error) => prop_assert!(!error.to_string().contains("checksum")),
        }
    }
}
