//! Programs, and sessions on them.

use std::path::Path;

use fastrand::Rng;
use vpiac_debug::{Reply, Session};
use vpiac_isa::format::Precision;
use vpiac_isa::program::Program;
use vpiac_lang::Target;
use vpiac_lang::symbols::Symbols;
use vpiac_sim::machine::Machine;
use vpiac_sim::replay::{Rig, Timeline};
use vpiac_sim::{Settings, Transcript};

/// `count` generators, the same on every run. The variable `VPIAC_CASES` multiplies their number.
pub fn cases(count: u64) -> impl Iterator<Item = Rng> {
    (0..count * std::env::var("VPIAC_CASES").map_or(1, |factor| factor.parse().unwrap())).map(Rng::with_seed)
}

/// The coprocessor with changes to its file, and with little enough memory to be compared whole.
pub fn machine(changes: &[(&str, &str)]) -> Machine {
    let mut text = include_str!("../../../sim/machines/coprocessor.ron").to_owned();
    for (old, new) in [("memory_words: 4194304", "memory_words: 65536")].iter().chain(changes) {
        assert!(text.contains(old), "{old}");
        text = text.replace(old, new);
    }
    Machine::from_ron(&text).unwrap()
}

pub struct Subject {
    pub program: Program,
    pub symbols: Option<Symbols>,
    pub machine: Machine,
    pub settings: Settings,
    pub input: String,
}

impl Subject {
    #[track_caller]
    pub fn new(name: &str, text: &str) -> Self {
        Self::for_target(Target::PAPER, name, text)
    }

    #[track_caller]
    pub fn for_target(target: Target, name: &str, text: &str) -> Self {
        let built = match name.ends_with(".vasm") {
            true => vpiac_isa::assemble_alone(name, text).map(|program| (program, None)),
            false => target.compile(name, text).map(|it| (it.program, Some(it.symbols))),
        };
        let (program, symbols) = built.unwrap_or_else(|errors| panic!("{errors}\n{text}"));
        let machine = machine(&[]);
        Self { program, symbols, machine, settings: Settings::default(), input: String::new() }
    }

    pub fn example(name: &str) -> Self {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../programs").join(name);
        let input = std::fs::read_to_string(path.with_extension("in")).unwrap_or_default();
        Self { input, ..Self::new(name, &std::fs::read_to_string(path).unwrap()) }
    }

    pub fn at(self, words: usize) -> Self {
        Self { settings: self.settings.with_precision(Precision::words(words).unwrap()), ..self }
    }

    /// Gives what `work` does, and the console afterwards.
    pub fn timeline<T>(&self, work: impl FnOnce(Timeline) -> T) -> (T, Transcript) {
        let mut console = Transcript::new(&self.input);
        let mut rig = Rig::new(&mut console, Default::default());
        (work(Timeline::new(&self.machine, &self.program, self.settings, &mut rig).unwrap()), console)
    }

    /// `work` is given a function from a command to its reply, or to `error: ` and its fault.
    pub fn session<T>(&self, work: impl FnOnce(&mut dyn FnMut(&str) -> String) -> T) -> (T, Transcript) {
        let mut console = Transcript::new(&self.input);
        let mut rig = Rig::new(&mut console, Default::default());
        let timeline = Timeline::new(&self.machine, &self.program, self.settings, &mut rig).unwrap();
        let mut session = Session::new(timeline, &self.program, self.symbols.as_ref());
        let result = work(&mut |command| match session.execute(command) {
            Ok(Reply::Text(text)) => text.trim_end().into(),
            Ok(other) => format!("{other:?}"),
            Err(cause) => format!("error: {cause}"),
        });
        (result, console)
    }

    /// Each command's reply must contain its text.
    #[track_caller]
    pub fn dialogue(&self, exchanges: &[(&str, &str)]) {
        let replies: Vec<_> =
            self.session(|ask| exchanges.iter().map(|(command, _)| ask(command)).collect()).0;
        for (index, ((command, wanted), reply)) in exchanges.iter().zip(&replies).enumerate() {
            let is_right =
                reply.contains(wanted) && reply.starts_with("error") == wanted.starts_with("error");
            assert!(is_right, "`{command}` lacks `{wanted}`:\n{}", replies[..=index].join("\n--\n"));
        }
    }
}

/// The value in a reply to `print`, unless it is not available.
#[track_caller]
pub fn printed(reply: &str) -> Option<&str> {
    (!reply.starts_with("<not available"))
        .then(|| reply.split_once(" = ").unwrap_or_else(|| panic!("{reply}")).1)
}
