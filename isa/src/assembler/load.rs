//! Phase 1: the lines of a program, with each `.include` replaced by the lines of its file.

use std::io;
use std::ops::Range;
use std::rc::Rc;

use super::phrase::Phrase;
use super::token::{Class, File};
use crate::diagnostic::Checked;
use crate::library;
use crate::program::Source;

const DEEPEST_INCLUDE: usize = 32;

pub struct Loader<'a> {
    include: &'a mut dyn FnMut(&str, &str) -> io::Result<Source>,
    files: Vec<Rc<File>>,
    /// The files being read, outermost first.
    open: Vec<usize>,
    /// A file, and a range of its tokens.
    lines: Vec<(usize, Range<usize>)>,
}

impl<'a> Loader<'a> {
    pub fn new(include: &'a mut dyn FnMut(&str, &str) -> io::Result<Source>) -> Self {
        Self { include, files: Vec::new(), open: Vec::new(), lines: Vec::new() }
    }

    pub fn load(&mut self, name: &str, text: &str) -> Checked<()> {
        let file = Rc::new(File::new(self.files.len(), name, text));
        self.files.push(Rc::clone(&file));
        self.open.push(file.index);
        for tokens in cut_lines(&file)? {
            let line = Phrase::new(&file, tokens.clone());
            if line.first().text().eq_ignore_ascii_case(".include") && line.skip(1).text() != ":" {
                self.follow(line.skip(1))?;
            } else {
                self.lines.push((file.index, tokens));
            }
        }
        self.open.pop();
        Ok(())
    }

    fn follow(&mut self, path: Phrase) -> Checked<()> {
        if !path.is(Class::Text) {
            return Err(path.instead_of("a file's name in double quotes"));
        }
        let name = path.unquote()?;
        let source = if name.starts_with(library::PREFIX) {
            built_in(&name, path)?
        } else {
            (self.include)(&path.file.source.name, &name)
                .map_err(|error| path.fault(format!("cannot include {}: {error}", path.text())))?
        };
        match self.files.iter().position(|file| file.source.name == source.name) {
            Some(seen) if self.open.contains(&seen) => {
                let cycle = self.open.iter().skip_while(|&&file| file != seen).chain([&seen]);
                let names: Vec<_> = cycle.map(|&file| self.files[file].source.name.as_str()).collect();
                Err(path.fault(format!("a file includes itself: {}", names.join(" -> "))))
            }
            Some(_) => Ok(()),
            None if self.open.len() > DEEPEST_INCLUDE => {
                Err(path.fault(format!("includes nest more than {DEEPEST_INCLUDE} deep")))
            }
            None => self.load(&source.name, &source.text),
        }
    }

    pub fn lines(&self) -> impl Iterator<Item = Phrase<'_>> {
        self.lines.iter().map(|(file, tokens)| Phrase::new(&self.files[*file], tokens.clone()))
    }

    pub fn sources(&self) -> Vec<Source> {
        self.files.iter().map(|file| file.source.clone()).collect()
    }
}

fn built_in(name: &str, path: Phrase) -> Checked<Source> {
    let file = library::FILES.into_iter().find(|(known, _)| *known == name);
    file.map(|(name, text)| Source { name: name.into(), text: text.into() }).ok_or_else(|| {
        let names = library::FILES.map(|(name, _)| name).join(", ");
        path.fault(format!("{} is not built in", path.text())).help(format!("the built-in files are {names}"))
    })
}

/// The lines that are not blank. A label is a line of its own, and a line goes on while a brace is open.
fn cut_lines(file: &File) -> Checked<Vec<Range<usize>>> {
    let (mut lines, mut braces, mut start) = (Vec::new(), Vec::new(), 0);
    for (index, token) in Phrase::new(file, 0..file.tokens.len()).tokens().enumerate() {
        match token.text() {
            "{" => braces.push(token),
            "}" if braces.pop().is_none() => return Err(token.fault("this `}` closes nothing")),
            ":" if index == start + 1 && braces.is_empty() => {
                lines.push(start..index + 1);
                start = index + 1;
            }
            _ if token.is(Class::Newline) && braces.is_empty() => {
                lines.extend((start < index).then_some(start..index));
                start = index + 1;
            }
            _ => {}
        }
    }
    braces.pop().map_or(Ok(lines), |brace| Err(brace.fault("this `{` is never closed")))
}
