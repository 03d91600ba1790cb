//! Assembly that remembers which line of the source each of its own lines came from.

use vpiac_isa::assemble_alone;
use vpiac_isa::diagnostic::{Checked, Diagnostic};
use vpiac_isa::program::{Program, Source};

use crate::flow::Origin;
use crate::limits;
use crate::span::{Line, Lines};
use crate::symbols::Site;

/// Characters of a source line that its comment shows.
const QUOTED: usize = 100;

#[derive(Default)]
pub struct Listing {
    pub text: String,
    /// By line of the text.
    origins: Vec<Line>,
    /// The source line that was quoted last.
    current: Line,
    /// In the order of the code.
    pub sites: Vec<Site>,
    /// The number of the routine being written.
    pub(super) routine: usize,
    pub instructions: u32,
}

impl Listing {
    pub(super) fn put(&mut self, text: impl AsRef<str>) {
        for line in text.as_ref().split('\n') {
            self.text.extend([line.trim_end(), "\n"]);
            self.origins.push(self.current);
        }
    }

    /// What follows comes from this line, which a comment quotes unless it just has.
    pub(super) fn quote(&mut self, line: Line, lines: &Lines) {
        if std::mem::replace(&mut self.current, line) != line {
            let mut characters = lines.text(line).chars().map(|it| if it.is_control() { ' ' } else { it });
            let shown: String = characters.by_ref().take(QUOTED).collect();
            self.put(format!("# {line}: {shown}{}", characters.next().map_or("", |_| " ...")));
        }
    }

    pub(super) fn check_size(&self, lines: &Lines) -> Checked<()> {
        limits::ASSEMBLY.check(self.text.len(), lines.start(self.current.max(1)))
    }

    /// What follows comes from this step. If several are named in a row, control comes from any of them.
    pub(super) fn cite(&mut self, origin: &Origin) {
        let (pc, routine) = (self.instructions, self.routine);
        self.sites.push(Site { pc, routine, context: origin.context, point: origin.point });
    }

    /// Forgets the last step that was cited, if it has come to no instruction.
    pub(super) fn drop_idle_site(&mut self) {
        self.sites.pop_if(|site| site.pc == self.instructions);
    }

    pub(super) fn instruction(&mut self, mnemonic: &str, operands: &[String], remark: &str) {
        self.instructions += 1;
        let code = format!("        {mnemonic:<7} {}", operands.join(", "));
        self.put(if remark.is_empty() { code } else { format!("{code:<47} # {remark}") });
    }

    /// The program, whose places are those of the source. Built-in routines keep their own.
    ///
    /// # Errors
    /// A limit of the assembler's, on the line of the source that reaches it.
    pub fn assemble(&self, source: Source, lines: &Lines) -> Checked<Program> {
        let mut program = assemble_alone("", &self.text).map_err(|errors| {
            let Diagnostic { line, message, .. } = &errors.entries()[0];
            let origin = self.origins.get(*line as usize - 1).map_or(1, |&origin| origin.max(1));
            lines
                .start(origin)
                .error(format!("the code does not assemble: {message}"))
                .help("make the program smaller")
        })?;
        program.sources[0] = source;
        for place in program.places.iter_mut().filter(|place| place.source == 0) {
            place.line = self.origins[place.line as usize - 1];
        }
        Ok(program)
    }
}
