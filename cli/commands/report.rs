//! `vpiac report`.

use std::io::Write;
use std::ops::Range;
use std::path::PathBuf;

use clap::Args;
use vpiac_sim::Cycle;
use vpiac_sim::baseline::Method;

use crate::bench::{Bench, Compared, Rivals, SoftwareOption};
use crate::failure::{Failure, Status};
use crate::interrupt;
use crate::options::{MethodOption, ProgramOptions, window};
use crate::output::{self, OutputFile};
use crate::render::comparison::Comparison;
use crate::report::{Report, Subject, Widths, Window};

#[derive(Args)]
#[command(
    after_help = "The page follows the run on --machine, and compares it with the others as `compare` does.\n\n\
                  Example: vpiac report logistic --cycles 5000..6000 -o logistic.html"
)]
pub struct Arguments {
    #[command(flatten)]
    options: ProgramOptions,
    #[command(flatten)]
    method: MethodOption,
    /// Write the page here
    #[arg(short, long, value_name = "FILE.html")]
    output: PathBuf,
    /// The cycles that the block diagram can show: from A up to but not including B, and at most 20,000
    /// [default: the first 1,000, or the last before a trap]
    #[arg(long, value_name = "A..B", value_parser = window)]
    cycles: Option<Range<Cycle>>,
    #[command(flatten)]
    software: SoftwareOption,
}

pub fn main(arguments: Arguments) -> Status {
    let Arguments { options, method, output, cycles, software } = arguments;
    let machine = options.machine.load()?;
    let method = method.on(&machine)?;
    if software.no_software && method == Some(Method::SoftwareIntervals) {
        return Err(Failure::Input("`--no-software` leaves out the run that `--method` asks for".into()));
    }
    let rivals = Rivals::with(machine);
    let (loaded, input) = options.load()?;
    // From here on, Ctrl-C leaves no draft behind.
    interrupt::catch();
    let mut file = OutputFile::create(&output, &loaded.files)?;

    // The comparison comes first, since the window and the widths' columns depend on the runs' lengths.
    let unspilled = loaded.program_for(&rivals.ieee)?;
    let mut bench = Bench::new(&options, [&loaded.program, &unspilled], input);
    let Compared { comparison, statistics, .. } = bench.compare(&rivals, &software)?;
    if interrupt::is_pending() {
        return abandon(&comparison);
    }
    let subject = match method {
        None => Subject::coprocessor(&bench, &comparison.rows[0], statistics)?,
        Some(method) => Subject::ieee(&mut bench, &comparison, method)?,
    };
    let window = Window::record(&mut bench, &subject, cycles)?;
    let widths = Widths::measure(&mut bench, &comparison.rows[0])?;
    if interrupt::is_pending() {
        return abandon(&comparison);
    }

    let report = Report {
        name: &options.program.to_string_lossy(),
        program: &loaded.program,
        precision: options.settings().precision,
        rivals: &rivals,
        comparison: &comparison,
        subject: &subject,
        window: &window,
        widths: &widths,
    };
    file.write_all(report.html().as_bytes()).map_err(|error| Failure::writing(output.display(), error))?;
    file.commit()?;
    output::remark(format_args!("Wrote {}. {}", output.display(), window.extent()));
    subject.status
}

/// A page needs its runs again from their start. So Ctrl-C gets only the comparison so far, and no file is changed.
fn abandon(comparison: &Comparison) -> Status {
    output::remark(format_args!("{}\n\ninterrupted; no page was written", comparison.text(false)));
    Ok(interrupt::STATUS)
}
