//! Assembly gives errors or a sound program.
//!
//! Form feeds cut the input into files, named `0`, `1` and so on. The first is assembled, and may include the others.

use std::io;

use vpiac_isa::program::{Program, Source};
use vpiac_isa::{assemble, assemble_alone, disassemble, object};

use crate::{project, refused};

/// The examples, the library, the assembler's tests and the manual; and files that include each other.
pub fn seeds() -> Vec<Vec<u8>> {
    let folders = ["programs", "isa/library", "isa/tests/errors", "isa/tests/fixtures"];
    let includes =
        ".include \"1\"\n.include \"2\"\nexit N\x0c.include \"2\"\n.const N = M + 1\x0c.const M = 2";
    [project::files(&folders, "vasm"), project::blocks("docs/assembly.md", "vasm"), vec![includes.into()]]
        .concat()
}

/// Whether the bytes assemble.
pub fn check(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let files = Vec::from_iter(text.split('\x0c'));
    let include = |_: &str, path: &str| {
        let text =
            path.parse().ok().and_then(|index: usize| files.get(index)).ok_or(io::ErrorKind::NotFound)?;
        Ok(Source { name: path.into(), text: text.to_string() })
    };
    match assemble("0", files[0], include) {
        Ok(program) => check_forms(&program),
        Err(errors) => {
            assert!(errors.to_string().starts_with("error: "), "{errors}");
            return refused(errors);
        }
    }
    true
}

/// A program must be valid, and come back from its object file and from its disassembly.
pub(crate) fn check_forms(program: &Program) {
    assert_eq!(object::read(&object::write(program)).as_ref(), Ok(program));
    let again = assemble_alone("", &disassemble(program)).unwrap_or_else(|errors| panic!("{errors}"));
    let shown =
        |program: &Program| Vec::from_iter(program.code.iter().map(|instruction| instruction.row().opcode));
    assert_eq!((shown(&again), &again.data), (shown(program), &program.data));
}
