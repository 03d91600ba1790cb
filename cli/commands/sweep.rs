//! `vpiac sweep`.

use std::collections::HashMap;
use std::io::Write;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::thread;

use clap::{Args, ValueEnum};
use vpiac_isa::format::Precision;
use vpiac_sim::machine::{Design, Parameter};

use crate::failure::{Failure, Status};
use crate::interrupt;
use crate::options::{MethodOption, ProgramOptions};
use crate::output::{self, OutputFile};
use crate::setting::{self, Setting};
use crate::sweep::grid::{Grid, Shard};
use crate::sweep::journal::{self, Journal};
use crate::sweep::plot;
use crate::sweep::record::{Format, Record};
use crate::sweep::rows::Rows;
use crate::sweep::runner::Job;

#[derive(Args)]
#[command(
    after_help = "--set and --precision take lists, such as 16,32,64 or on,off or 1..8, and every combination is run. \
With no --set and one precision, the three multipliers are compared.

Example: vpiac sweep horner --set multiplier_bits=16,32,64 --precision 1,4,32 --plot horner.svg"
)]
pub struct Arguments {
    #[command(flatten)]
    options: ProgramOptions<Precisions>,
    #[command(flatten)]
    method: MethodOption,
    /// How to give the rows [default: table; for -o, by its extension]
    #[arg(long)]
    format: Option<FormatName>,
    /// The same as `--format jsonl`
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Add each row to this file as it is finished. Rows that the file has are not run again
    #[arg(short, long, value_name = "FILE.csv|FILE.jsonl")]
    output: Option<PathBuf>,
    /// Empty that file first
    #[arg(long, requires = "output")]
    overwrite: bool,
    /// Take finished rows from these files too, such as those of all the shards
    #[arg(long, value_name = "FILE", num_args = 1..)]
    from: Vec<PathBuf>,
    /// Plot time against area here, with the Pareto front
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Run only part I of N, counting from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// How many runs at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

#[derive(Args)]
struct Precisions {
    /// The precisions that the program starts at: 1 to 32 words of 64 bits, or `double`
    #[arg(long, value_name = "LIST", default_value = "4", value_parser = precisions)]
    precision: ::std::vec::Vec<Precision>,
}

fn precisions(text: &str) -> Result<Vec<Precision>, String> {
    setting::list(text, |item| item.parse::<Precision>().map_err(|error| error.to_string()))
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Table,
    Csv,
    Jsonl,
}

impl Arguments {
    fn grid(&self) -> Result<Grid, Failure> {
        let (base, precisions) = (self.options.machine.base()?, &self.options.start.precision);
        let mut settings = self.options.machine.settings.clone();
        if settings.is_empty() && precisions.len() == 1 && base.design == Design::Coprocessor {
            settings.push(Setting { parameter: Parameter::MultiplierBits, values: vec![16, 32, 64] });
        }
        let mut grid = Grid::new(base, precisions, &settings)?;
        self.shard.inspect(|&shard| grid.keep(shard));
        Ok(grid)
    }

    /// The format of the rows, unless they go only into a table.
    fn format(&self) -> Result<Option<Format>, Failure> {
        let extension =
            self.output.as_deref().map(|path| path.extension().unwrap_or_default().to_ascii_lowercase());
        Ok(Some(match (self.format, extension.as_ref().map(|it| it.to_str().unwrap_or_default())) {
            _ if self.json => Format::JsonLines,
            (Some(FormatName::Csv), _) => Format::Csv,
            (Some(FormatName::Jsonl), _) | (_, Some("jsonl" | "json" | "ndjson")) => Format::JsonLines,
            (_, Some("csv")) => Format::Csv,
            (_, None) => return Ok(None),
            (_, Some(_)) => {
                return Err(Failure::Input(
                    "-o takes rows: end its name in .csv or .jsonl, or give one of those as --format. A plot goes to --plot".into(),
                ));
            }
        }))
    }
}

pub fn main(arguments: Arguments) -> Status {
    let (options, grid, format) = (&arguments.options, arguments.grid()?, arguments.format()?);
    let base = options.machine.base()?;
    let (mut loaded, input) = options.load_for(base)?;
    let (method, settings) = (arguments.method.on(base)?, options.settings_at(Precision::default()));
    let job = Job::new(base, (&loaded, input), &grid.points, method, settings, options.digits.digits)?;

    let mut rows = Rows { points: &grid.points, finished: HashMap::new(), journal: None, stream: None };
    let mut taken = Vec::new();
    for path in &arguments.from {
        taken.extend(
            journal::read(path, &job.sweep).map_err(|cause| Failure::file(path.display(), cause))?.records,
        );
    }
    match (&arguments.output, format) {
        (Some(path), Some(format)) => {
            let (journal, records) =
                Journal::open(path, format, &job.sweep, arguments.overwrite, &loaded.files)?;
            rows.finished = records.into_iter().map(|record| (record.point, record)).collect();
            rows.journal = Some(journal);
        }
        (_, format) => rows.stream = format.map(|format| (format, 0)),
    }
    loaded.files.extend(arguments.from.iter().chain(&arguments.output).cloned());
    let picture = arguments
        .plot
        .as_deref()
        .map(|path| Ok((OutputFile::create(path, &loaded.files)?, path)))
        .transpose()?;

    output::print(rows.stream.map(|(format, _)| format.heading()).unwrap_or_default())?;
    taken.into_iter().try_for_each(|record| rows.add(record))?;
    let waiting: Vec<_> =
        grid.points.iter().copied().filter(|point| !rows.finished.contains_key(point)).collect();
    if waiting.len() < grid.points.len() {
        let (known, all) = (grid.points.len() - waiting.len(), grid.points.len());
        output::note(format_args!("{known} of the {all} rows were finished already"));
    }
    let cores = arguments.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    interrupt::catch();
    rows.gather(waiting.len(), &job.start(waiting, cores)?)?;

    let records = rows.close(&grid)?;
    if let Some((file, path)) = picture {
        draw(file, path, &options.program, &records, &grid.varied)?;
    }
    if records.len() < grid.points.len() {
        let hint = if arguments.output.is_some() {
            "the same command will go on"
        } else {
            "with -o, a sweep can go on later"
        };
        output::remark(format_args!(
            "interrupted after {} of {} rows; {hint}",
            records.len(),
            grid.points.len()
        ));
        return Ok(interrupt::STATUS);
    }
    // A row that fails says so, and the others stand.
    Ok(records
        .first()
        .filter(|_| records.iter().all(|it| it.figures.error.is_some()))
        .map_or(0, |it| it.figures.exit))
}

fn draw(
    mut file: OutputFile,
    path: &Path,
    program: &Path,
    records: &[Record],
    varied: &[Parameter],
) -> Result<(), Failure> {
    let name = program.file_name().unwrap_or_default().to_string_lossy();
    let svg = plot::svg(&format!("{name}: time against area"), records, varied);
    file.write_all(svg.as_bytes()).map_err(|error| Failure::writing(path.display(), error))?;
    file.commit()
}
