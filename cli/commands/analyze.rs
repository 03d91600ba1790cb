//! `vpiac analyze`.

use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};
use vpiac_lang::findings::{Claim, Findings, Loop, Place, Variable};

use crate::failure::{Failure, Status};
use crate::{load, output, render};

#[derive(Args)]
#[command(after_help = "Example: vpiac analyze hilbert")]
pub struct Arguments {
    /// Source (.vpc), or the name of a built-in example
    program: PathBuf,
    /// Print one JSON object, instead of the annotated source
    #[arg(long)]
    json: bool,
}

pub fn main(Arguments { program, json }: Arguments) -> Status {
    let source = load::source(&program)?;
    let findings = vpiac_lang::analyze(&source.name, &source.text).map_err(Failure::Source)?;
    output::warn(&findings.remarks);
    match json {
        true => output::print_line(object(&findings)),
        false => output::print(render::findings::annotated(&source.text, &findings)),
    }
    .map(|()| 0)
}

fn object(findings: &Findings) -> Value {
    let claims = |all: &[Claim], key| {
        all.iter().map(|claim| place(&claim.place, key, claim.is_proved)).collect::<Vec<_>>()
    };
    let functions = findings.functions.iter().map(|function| {
        let relations = function.relations.as_deref();
        json!({"function": function.name, "relations": relations.unwrap_or_default(), "returns": relations.is_some()})
    });
    json!({
        "variables": findings.variables.iter().map(variable).collect::<Vec<_>>(),
        "asserts": claims(&findings.asserts, "proved"),
        "accesses": claims(&findings.accesses, "in_bounds"),
        "arithmetic": claims(&findings.arithmetic, "fits"),
        "loops": findings.loops.iter().map(repetition).collect::<Vec<_>>(),
        "relations": functions.collect::<Vec<_>>(),
    })
}

fn place(Place { line, column, text }: &Place, key: &str, truth: bool) -> Value {
    json!({"line": line, "column": column, "text": text, key: truth})
}

fn variable(Variable { function, name, line, values, bits, width }: &Variable) -> Value {
    json!({
        "function": function,
        "name": name,
        "line": line,
        "min": values.lo(),
        "max": values.hi(),
        "modulus": values.modulus(),
        "residue": values.residue(),
        "bits": bits,
        "width": width,
    })
}

fn repetition(Loop { place: Place { line, column, .. }, hindrance, trips, runs }: &Loop) -> Value {
    let references = hindrance.iter().flat_map(|hindrance| &hindrance.references);
    json!({
        "line": line,
        "column": column,
        "parallel": hindrance.is_none(),
        "trips": trips,
        "runs": runs,
        "reason": hindrance.as_ref().map(|hindrance| &hindrance.reason),
        "references": references.map(|(at, writes)| place(at, "writes", *writes)).collect::<Vec<_>>(),
    })
}
