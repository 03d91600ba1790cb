//! `vpiac timing`.

use clap::Args;
use serde_json::{Value, json};
use vpiac_isa::format::Precision;
use vpiac_isa::instruction::UnitOp;
use vpiac_sim::baseline::Method;

use crate::failure::Status;
use crate::measure::{SAMPLES, TERMS, median};
use crate::options::{MachineOption, MethodOption};
use crate::output;
use crate::render::table;

#[derive(Args)]
#[command(after_help = "Example: vpiac timing --precision 3,5,7")]
pub struct Arguments {
    #[command(flatten)]
    machine: MachineOption,
    #[command(flatten)]
    method: MethodOption,
    /// The precisions to measure on a coprocessor, or in software intervals
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "double,1,2,4,8,16,32")]
    precision: Vec<Precision>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn main(arguments: Arguments) -> Status {
    let machine = arguments.machine.load()?;
    let in_doubles = |method: Method| (method.name().into(), Precision::Double, Some(method));
    let columns: Vec<(String, Precision, Option<Method>)> = match arguments.method.on(&machine)? {
        method @ (None | Some(Method::SoftwareIntervals)) => {
            arguments.precision.iter().map(|&it| (it.to_string(), it, method)).collect()
        }
        Some(method) if arguments.method.is_given() => vec![in_doubles(method)],
        Some(_) => [Method::Double, Method::DoubleIntervals].map(in_doubles).into(),
    };
    let mut rows = Vec::new();
    for row in UnitOp::ROWS {
        let cycles = columns.iter().map(|&(_, precision, method)| median(&machine, row, precision, method));
        let cycles = cycles.collect::<Result<Vec<_>, _>>()?;
        if cycles.iter().any(Option::is_some) {
            rows.push((row.mnemonic, cycles));
        }
    }

    let names = || columns.iter().map(|(name, ..)| name.clone());
    if arguments.json {
        let entry = |(op, cycles): (_, Vec<Option<u64>>)| json!({"op": op, "cycles": Value::from_iter(names().zip(cycles))});
        let instructions = Value::from_iter(rows.into_iter().map(entry));
        let (name, cycle_ns) = (&machine.name, machine.cycle_ns());
        output::print_line(
            json!({"machine": name, "cycle_ns": cycle_ns, "dot_terms": TERMS, "instructions": instructions}),
        )?;
    } else {
        let heading = ["cycles".into()].into_iter().chain(names()).collect();
        let cells = |(op, cycles): (&str, Vec<Option<u64>>)| {
            [op.into()]
                .into_iter()
                .chain(cycles.iter().map(|it| it.map_or("-".into(), |it| it.to_string())))
                .collect()
        };
        let has_gaps = rows.iter().any(|(_, cycles)| cycles.contains(&None));
        output::print_line(table("lr", [heading].into_iter().chain(rows.into_iter().map(cells))))?;
        output::remark(format_args!(
            "\nMedians of {SAMPLES} runs on `{}`, from issue to the last write, with random positive operands that\n\
             fill the precision. A dot product has {TERMS} terms. A cycle is {} ns.",
            machine.name,
            machine.cycle_ns(),
        ));
        if has_gaps {
            output::remark("A dash is where the machine's memories are too small.");
        }
    }
    Ok(0)
}
