//! Running points, on many threads.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;

use crc32fast::Hasher;
use vpiac_isa::object;
use vpiac_isa::program::Program;
use vpiac_lang::Target;
use vpiac_sim::baseline::Method;
use vpiac_sim::machine::Machine;
use vpiac_sim::{Console, End, Printed, Reading, Refusal, Settings};

use super::grid::Point;
use super::record::{Figures, Record, checksum};
use crate::failure::Failure;
use crate::input::Input;
use crate::load::{self, Loaded};
use crate::render::tidy;
use crate::simulate::Simulation;

/// What all the points share.
pub struct Job {
    base: Machine,
    programs: HashMap<Target, Program>,
    method: Option<Method>,
    /// But for the precision.
    settings: Settings,
    digits: Option<u32>,
    /// Ends with the input's end or its first fault.
    input: Vec<Reading>,
    pub sweep: String,
}

impl Job {
    pub fn new(
        base: &Machine,
        (loaded, input): (&Loaded, Input),
        points: &[Point],
        method: Option<Method>,
        settings: Settings,
        digits: Option<u32>,
    ) -> Result<Self, Failure> {
        let mut programs = HashMap::new();
        for point in points {
            let machine = point.machine(base)?;
            if let Entry::Vacant(entry) = programs.entry(load::target(&machine)) {
                entry.insert(loaded.program_for(&machine)?.into_owned());
            }
        }
        let input = whole_input(&loaded.program, input)?;

        // Names of files are left out: each shard may have its own path to them.
        let (mut hasher, mut program) = (Hasher::new(), loaded.program.clone());
        program.sources.iter_mut().for_each(|source| source.name.clear());
        hasher.update(&object::write(&program));
        let options = (env!("CARGO_PKG_VERSION"), base, method, settings.max_cycles, digits);
        hasher.update(format!("{options:?}").as_bytes());
        for token in input.iter().flatten().flatten() {
            hasher.update(format!("{}\n", token.text).as_bytes());
        }
        Ok(Self { base: base.clone(), programs, method, settings, digits, input, sweep: checksum(hasher) })
    }

    /// Starts on the points, in order. Their records come as they are finished. The threads do not outlive the process,
    /// and take no more points once nobody listens.
    pub fn start(
        self,
        points: Vec<Point>,
        threads: usize,
    ) -> Result<mpsc::Receiver<Result<Record, Failure>>, Failure> {
        let (sender, records) = mpsc::channel();
        let threads = threads.min(points.len());
        let shared = Arc::new((self, points, AtomicUsize::new(0)));
        for _ in 0..threads {
            let (shared, sender) = (Arc::clone(&shared), sender.clone());
            let work = move || {
                let (job, points, next) = &*shared;
                while let Some(&point) = points.get(next.fetch_add(1, Ordering::Relaxed))
                    && sender.send(job.run(point)).is_ok()
                {}
            };
            let started = thread::Builder::new().stack_size(8 << 20).spawn(work);
            started.map_err(|error| Failure::Input(format!("cannot start {threads} threads: {error}")))?;
        }
        Ok(records)
    }

    fn run(&self, point: Point) -> Result<Record, Failure> {
        let machine = point.machine(&self.base)?;
        let mut console = Listener { job: self, read: 0, output: Hasher::new() };
        let settings = self.settings.with_precision(point.precision);
        let ran = Simulation::new(&machine, &self.programs[&load::target(&machine)], self.method).and_then(
            |simulation| {
                let outcome = simulation.outcome(settings, &mut console)?;
                Ok((simulation.status(&outcome)?, outcome.cycles))
            },
        );
        let (cycle_ns, area_mm2) = (machine.cycle_ns(), tidy(machine.whole_area_mm2()));
        let estimate = machine.is_estimate() || machine.additions() != machine.added;
        let figures =
            Figures { cycle_ns, area_mm2, estimate, sweep: self.sweep.clone(), ..Figures::default() };
        let figures = match ran {
            Ok((exit, cycles)) => Figures {
                cycles: Some(cycles.0),
                time_ns: Some(machine.time_ns(cycles)),
                area_time: Some((area_mm2 * machine.time_ns(cycles)).round()),
                exit,
                output: Some(checksum(console.output)),
                ..figures
            },
            // With a word of ours first, no spreadsheet takes a file's name for a formula.
            Err(failure) => {
                let error = match (&failure, failure.in_brief()) {
                    (_, Some(trap)) => format!("stopped: {trap}"),
                    (Failure::Refusal(cause), _) => format!("refused: {cause}"),
                    _ => return Err(failure),
                };
                Figures {
                    exit: failure.status(),
                    error: Some(error.replace(char::is_control, " ")),
                    ..figures
                }
            }
        };
        Ok(Record { point, figures })
    }
}

/// All that a program could read. The input is left alone if it has no instruction that reads.
fn whole_input(program: &Program, input: Input) -> Result<Vec<Reading>, Failure> {
    let reads = program.code.iter().any(|it| matches!(it.row().mnemonic, "read" | "iread" | "more"));
    let (mut input, mut readings) = (input.kept(), Vec::new());
    while reads && readings.last().is_none_or(|last| matches!(last, Ok(Some(_)))) {
        match input.next(|_| {}) {
            Err(cause) if input.has_overflowed() => return Err(Failure::Input(cause)),
            reading => readings.push(reading),
        }
    }
    // Each run reads as much as it likes, so only what was guessed is told.
    input.close(&End::Stopped, 0);
    Ok(readings)
}

/// One run's console. Of the output it keeps only a checksum.
struct Listener<'a> {
    job: &'a Job,
    read: usize,
    output: Hasher,
}

impl Console for Listener<'_> {
    fn print(&mut self, item: Printed) -> Result<(), Refusal> {
        self.output.update(item.render(self.job.digits).as_bytes());
        Ok(())
    }

    fn read(&mut self) -> Reading {
        self.read += 1;
        self.job.input.get(self.read - 1).cloned().unwrap_or(Ok(None))
    }
}
