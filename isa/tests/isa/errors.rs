//! The assembler's errors. Each file in `tests/errors` has a comment `# error: message | help` on every line
//! that is wrong; each part of it must occur in what the assembler says of that line.

use std::fs;
use std::path::Path;

use vpiac_isa::program::Source;
use vpiac_isa::{Diagnostics, assemble, assemble_alone};

#[test]
fn errors_stand_on_the_lines_that_expect_them() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/errors");
    let read = |name: &str| Ok(Source { name: name.into(), text: fs::read_to_string(folder.join(name))? });
    for file in fs::read_dir(&folder).unwrap() {
        let Source { name, text } = read(file.unwrap().file_name().to_str().unwrap()).unwrap();
        let errors = assemble(&name, &text, |_, path| read(path)).expect_err(&name);

        let marks =
            text.lines().zip(1..).filter_map(|(text, line)| Some((line, text.split_once("# error: ")?.1)));
        let (lines, marks): (Vec<u32>, Vec<&str>) = marks.unzip();
        assert_eq!(errors.entries().iter().map(|error| error.line).collect::<Vec<_>>(), lines, "{errors}");
        for (error, mark) in errors.entries().iter().zip(marks) {
            let said = format!("{} {}", error.message, error.help.join(" "));
            assert!(mark.split(" | ").all(|part| said.contains(part)), "{name}:{}: {said}", error.line);
        }
    }
}

#[test]
fn an_error_shows_its_line_and_the_forms_that_would_do() {
    let errors = assemble_alone("sum.vasm", "nop\r\nπ: add f0, f1, x2\r\n").unwrap_err();
    let error = &errors.entries()[0];
    assert_eq!((error.file.as_str(), error.line, error.column), ("sum.vasm", 2, 16));
    let shown = "\
error: expected a number register, found the integer register `x2`
 --> sum.vasm:2:16
  |
2 | π: add f0, f1, x2
  |                ^^
  |
  = help: the forms of `add` are:
            add d:x, a:x, b:int
            add d:f, a:f, b:f";
    assert_eq!(errors.to_string(), shown);
}

#[test]
fn an_error_in_an_included_file_names_that_file() {
    let library =
        |_: &str, path: &str| Ok(Source { name: format!("lib/{path}"), text: "\n\n  wrong".into() });
    let errors = assemble("main.vasm", ".include \"a.vasm\"", library).unwrap_err();
    let error = &errors.entries()[0];
    assert_eq!((error.file.as_str(), error.line, error.column), ("lib/a.vasm", 3, 3));
}

#[test]
fn errors_are_capped() {
    let errors = assemble_alone("", &"jmp nowhere\n".repeat(1000)).unwrap_err();
    assert_eq!(errors.entries().len(), Diagnostics::LIMIT);
    assert!(errors.to_string().ends_with("stopped after 20 errors"));
}
