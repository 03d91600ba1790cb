//! A program that is too large or too deep is refused, and one that only looks so is not.

use vpiac_isa::instruction::HostOp;
use vpiac_isa::object::{self, ObjectError};
use vpiac_isa::program::{Datum, Limit, Program, Source};
use vpiac_isa::{Diagnostics, assemble, assemble_alone};

use crate::support::number;

/// The line and the message of the only error, which is short.
fn refusal(result: Result<Program, Diagnostics>) -> (u32, String) {
    let errors = result.unwrap_err();
    let [error] = errors.entries() else { panic!("{errors}") };
    assert!(errors.to_string().len() < 1000);
    (error.line, error.message.clone())
}

/// Assembles `text` among files that all hold `included`.
fn among(text: &str, included: &str) -> Result<Program, Diagnostics> {
    assemble("", text, |_, path| Ok(Source { name: path.into(), text: included.into() }))
}

#[test]
fn nesting_is_bounded() {
    for (opener, closer) in [("(", ")"), ("-", ""), ("1|2^3&4<<5+6*(", ")"), ("{", "}"), ("[", "]")] {
        let text = format!(".int {}1{}", opener.repeat(20_000), closer.repeat(20_000));
        assert_eq!(refusal(assemble_alone("", &text)).1, "this nests more than 64 deep");
    }
    let text = ".include \"x\"";
    let endless = |from: &str, path: &str| Ok(Source { name: format!("{from}/{path}"), text: text.into() });
    assert_eq!(refusal(assemble("", text, endless)).1, "includes nest more than 32 deep");
}

#[test]
fn a_file_that_is_included_twice_at_every_level_is_assembled_once() {
    let level = |k: u32| if k < 32 { format!(".include \"{}\"\n", k + 1).repeat(2) } else { "nop".into() };
    let include = |_: &str, path: &str| Ok(Source { name: path.into(), text: level(path.parse().unwrap()) });
    assert_eq!(assemble("0", &level(0), include).unwrap().code.len(), 1);
}

#[test]
fn text_is_bounded_with_all_that_it_includes() {
    let includes = |count| ".include \"a\"\n".repeat(count);
    assert!(among(&includes(Limit::FILES.most - 1), "").is_ok());
    assert_eq!(refusal(among(&includes(Limit::FILES.most), "")), (4096, Limit::FILES.to_string()));
    assert_eq!(refusal(among(&includes(2000), &"#".repeat(1 << 16))), (1024, Limit::BYTES.to_string()));
    assert_eq!(refusal(among(&"#".repeat(Limit::BYTES.most + 1), "")), (1, Limit::BYTES.to_string()));
    assert!(refusal(among(&format!(".include \"{}\"", "a".repeat(5000)), "")).1.contains("longer than 4096"));
}

#[test]
fn a_long_constant_is_paid_for_where_it_is_used() {
    let start = format!(".const S = \"{}\"\n", "a".repeat(1 << 16));
    let aliases: String = (0..2000).map(|k| format!(".const S{k} = S\n")).collect();
    assert!(assemble_alone("", &(start.clone() + &aliases)).is_ok());
    let uses = start + &"print S\n".repeat(2000);
    assert_eq!(refusal(assemble_alone("", &uses)), (1026, Limit::COPIES.to_string()));
}

#[test]
fn a_long_string_is_cut_short_in_one_instruction_and_whole_in_a_disassembly() {
    let text = "é".repeat(1000);
    let program = assemble_alone("", &format!("print \"{text}\"")).unwrap();
    assert_eq!(program.show(&program.code[0]), format!("print \"{}...\"", &text[..400]));
    assert!(program.disassembly().to_string().contains(&text));
}

#[test]
fn an_object_file_is_held_to_the_same_limits() {
    let read = |program| object::read(&object::write(&program)).unwrap_err();
    let numbers = vec![number("inf"); Limit::LITERALS.most + 1];
    assert_eq!(read(Program { numbers, ..Program::default() }), ObjectError::Size(Limit::LITERALS));
    let sources = vec![Source { name: String::new(), text: String::new() }; Limit::FILES.most + 1];
    assert_eq!(read(Program { sources, ..Program::default() }), ObjectError::Size(Limit::FILES));
    let (code, data) = (vec![HostOp::Nop {}.into()], vec![Datum::Zeros(0); Limit::ITEMS.most]);
    assert_eq!(read(Program { code, data, ..Program::default() }), ObjectError::Size(Limit::ITEMS));
}
