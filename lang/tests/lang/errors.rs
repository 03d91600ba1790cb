//! The compiler's messages. Each file in `tests/errors` has a comment `error: message | help` on every line that is
//! wrong; each part of it must occur in what the compiler says of that line. Warnings and notes are marked likewise.

use std::fs;

use vpiac_isa::Diagnostics;
use vpiac_lang::{Arguments, compile, compile_fpcore};

use crate::support::{files, in_main};

#[test]
fn messages_stand_on_the_lines_that_expect_them() {
    for path in files("errors") {
        let (name, text) = (path.display().to_string(), fs::read_to_string(&path).unwrap());
        let (result, comment) = match name.ends_with(".fpcore") {
            true => (compile_fpcore(&name, &text, None, Arguments::Suggested), "; "),
            false => (compile(&name, &text), "// "),
        };
        assert_eq!(result.is_err(), text.contains("error: "), "{name}");
        let said = result.map_or_else(|errors| errors, |compiled| compiled.remarks);

        let marks =
            text.lines().zip(1..).filter_map(|(text, line)| Some((line, text.split_once(comment)?.1)));
        let (lines, marks): (Vec<u32>, Vec<&str>) = marks.unzip();
        assert_eq!(said.entries().iter().map(|entry| entry.line).collect::<Vec<_>>(), lines, "{said}");
        for (entry, mark) in said.entries().iter().zip(marks) {
            let whole = format!("{} {}", entry.message, entry.help.join(" "));
            let (severity, parts) = mark.split_once(": ").unwrap();
            assert_eq!(format!("{:?}", entry.severity).to_lowercase(), severity, "{name}: {whole}");
            assert!(
                !entry.help.is_empty() && parts.split(" | ").all(|part| whole.contains(part)),
                "{name}: {whole}"
            );
        }
    }
}

#[test]
fn an_error_shows_its_place_its_cause_and_a_hint() {
    let errors = compile("mean.vpc", "main() {\r\n  interval π;\r\n  double x = π / 2;\r\n}").unwrap_err();
    let shown = "\
error: cannot convert `interval` to `double`
 --> mean.vpc:3:14
  |
3 |   double x = π / 2;
  |              ^^^^^
  |
  = help: that would lose the enclosure; pick a number with `mid()`, `inf()` or `sup()`";
    assert_eq!(errors.to_string(), shown);
}

#[test]
fn errors_are_capped() {
    let errors = compile("", &in_main(&"x = 1;\n".repeat(1000))).unwrap_err();
    assert_eq!(errors.entries().len(), Diagnostics::LIMIT);
}
