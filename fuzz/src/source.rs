//! Source gives errors, or a program that runs alike for every target and bears out what is proved of it.
//!
//! A byte that is not UTF-8 takes the place of the word that it stands in, and picks another. So changing one byte
//! can change a whole name, type or number.

use vpiac_isa::Diagnostics;
use vpiac_isa::format::Precision;
use vpiac_lang::{Compiled, Target};
use vpiac_sim::{Coprocessor, Cycle, End, Fault, Printed, Settings, Transcript};

use crate::{project, refused, runs};

const WORDS: &str = "0 1 2 -1 0.5 1e999999 31 64 1u 1L INT_MAX LONG_MIN INFINITY NAN M_PI true \
    int long unsigned bool void auto const double interval complex cinterval vector cvector ivector matrix \
    vp_real vp_interval vp_cinterval vp_ivector vp_cimatrix return goto break continue if else while do switch case \
    default sin pow abs min mid hull subset empty dot transpose size rows precision swap assert exit cin cout";

/// The examples, and the compiler's tests.
pub fn seeds() -> Vec<Vec<u8>> {
    let folders = ["programs", "benches/loops", "lang/tests/errors", "lang/tests/proofs"];
    [project::files(&folders, "vpc"), project::files(&["lang/tests/cpp"], "cpp")].concat()
}

/// Whether the bytes compile.
pub fn check(bytes: &[u8]) -> bool {
    let text = spelt(bytes, WORDS);
    let (ran, findings) =
        (check_compiler(|target| target.compile("", &text)), vpiac_lang::analyze("", &text));
    assert_eq!(ran.is_some(), findings.is_ok(), "{text}");
    if let (Some(Ran { end: Some(Err((line, Fault::Requested(cause)))), .. }), Ok(findings)) =
        (&ran, findings)
        && cause.starts_with("the assertion failed")
    {
        assert!(findings.asserts.iter().any(|it| it.place.line == *line && !it.is_proved), "{text}");
    }
    ran.is_some()
}

/// The text, where each stray byte picks one of these `words`, or else one from earlier in the text.
pub(crate) fn spelt(bytes: &[u8], words: &str) -> String {
    let is_letter = |it: char| it.is_ascii_alphanumeric() || it == '_';
    let (mut text, mut is_in_word) = (String::new(), false);
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid().trim_start_matches(|it| is_in_word && is_letter(it));
        if let Some(&byte) = chunk.invalid().first() {
            text.truncate(text.trim_end_matches(is_letter).len());
            let earlier = text.rsplit(|it| !is_letter(it)).filter(|word| (1..20).contains(&word.len()));
            let word = words.split_whitespace().chain(earlier).nth(usize::from(byte - 0x80));
            text += &String::from(word.unwrap_or("x"));
            is_in_word = true;
        }
    }
    text
}

#[derive(Debug, PartialEq)]
pub(crate) struct Ran {
    /// The exit status, or a trap and its line. `None` if it ran out of cycles or of memory.
    end: Option<Result<u8, (u32, Fault)>>,
    printed: Vec<Printed>,
}

/// Compiles one text for the paper's machine, and again with all its checks and the fewest registers. `None` if it is
/// refused.
pub(crate) fn check_compiler(compile: impl Fn(Target) -> Result<Compiled, Diagnostics>) -> Option<Ran> {
    let compiled = match compile(Target::PAPER) {
        Ok(compiled) => compiled,
        Err(errors) => {
            let is_ours = |message: &str| message.starts_with("the code does not assemble");
            assert!(!errors.entries().iter().any(|it| is_ours(&it.message)), "{errors}");
            assert!(errors.to_string().contains("error: "), "{errors}");
            refused(errors);
            return None;
        }
    };
    assert!(!compiled.remarks.to_string().starts_with("error: "), "{}", compiled.remarks);
    check_symbols(&compiled);
    let plain = compile(Target::new(16, 8).unwrap().keeping_checks(true)).unwrap();
    let [ran, expected] = [&compiled, &plain].map(run);
    let text = &compiled.program.sources[0].text;
    if ran.end.is_some() && expected.end.is_some() {
        assert_eq!(ran, expected, "{text}");
    }
    assert!(ran.printed.iter().zip(&expected.printed).all(|(a, b)| a == b), "{text}");
    Some(ran)
}

/// Some statements lie in functions, and their variables can be looked for.
fn check_symbols(Compiled { symbols, .. }: &Compiled) {
    for statement in symbols.statements().iter().step_by(symbols.statements().len() / 4 + 1) {
        assert!(symbols.function_at(statement.pc).is_some());
        symbols
            .visible(statement.pc)
            .for_each(|variable| drop(symbols.locate(variable, statement.pc, false)));
    }
}

fn run(Compiled { program, .. }: &Compiled) -> Ran {
    let [machine, _] = runs::papers(1 << 16);
    let settings =
        Settings::default().with_precision(Precision::words(1).unwrap()).with_max_cycles(Cycle(10_000));
    let mut console = Transcript::new("2 2 1 2 3 4 5 6");
    let end = Coprocessor::new(&machine, program, settings, &mut console, &mut ()).map(|mut it| it.run().end);
    let end = match end {
        Ok(End::Exit(status)) => Some(Ok(status)),
        Ok(End::Trap { fault: Fault::Requested(cause), .. }) if cause.starts_with("out of memory") => None,
        Ok(End::Trap { pc, fault }) => {
            let is_ours = matches!(
                fault,
                Fault::Address { .. }
                    | Fault::Return(_)
                    | Fault::ExitStatus(_)
                    | Fault::Rounding(_)
                    | Fault::Terms(_)
                    | Fault::NotANumber(_)
                    | Fault::NotAnInterval(_)
                    | Fault::RegisterFileFull { .. }
            );
            assert!(!is_ours, "{fault}\n{}", program.sources[0].text);
            Some(Err((program.location(pc as usize).unwrap().1, fault)))
        }
        _ => None,
    };
    Ran { end, printed: console.printed }
}
