//! The command, as its users meet it.

mod analyze;
mod compare;
mod debug;
mod examples;
mod failures;
mod files;
mod help;
mod input;
#[cfg(unix)]
mod interrupt;
mod limits;
mod op;
mod report;
mod run;
mod saved;
mod shell;
mod software;
mod source;
mod sweep;
#[cfg(unix)]
mod terminal;
mod trace;
mod variants;

/// Runs every `console` block of the README and the manual. `TRYCMD=overwrite` rewrites their outputs.
#[test]
fn the_manuals_examples_are_true() {
    trycmd::TestCases::new().case("README.md").case("docs/*.md");
}
