//! Phase 1: the lines of a program, with each `.include` replaced by the lines of its file.

use std::collections::HashMap;
use std::io;
use std::ops::Range;
use std::rc::Rc;

use super::phrase::{DEEPEST, Phrase};
use super::token::{Class, File, TextRoom};
use crate::diagnostic::{Checked, Fault, Span};
use crate::library;
use crate::program::Source;

const DEEPEST_INCLUDE: usize = 32;
/// Bytes, as on Linux.
const LONGEST_PATH: usize = 4096;

pub struct Loader<'a> {
    include: &'a mut dyn FnMut(&str, &str) -> io::Result<Source>,
    room: TextRoom,
    files: Vec<Rc<File>>,
    by_name: HashMap<String, usize>,
    /// The files being read, outermost first.
    open: Vec<usize>,
    /// A file, and a range of its tokens.
    lines: Vec<(u32, Range<u32>)>,
}

impl<'a> Loader<'a> {
    pub fn new(include: &'a mut dyn FnMut(&str, &str) -> io::Result<Source>) -> Self {
        let (room, by_name) = (TextRoom::new(), HashMap::new());
        Self { include, room, files: Vec::new(), by_name, open: Vec::new(), lines: Vec::new() }
    }

    /// Loads the first file, and all that it includes.
    pub fn load(&mut self, name: &str, text: &str) -> Checked<()> {
        match self.room.read(text).and_then(|()| File::new(0, name, text, &self.room)) {
            Ok(file) => self.enter(file),
            Err(limit) => {
                // A fault needs a file to point into, and none of this one is worth quoting.
                self.files.extend(File::new(0, name, "", &TextRoom::new()).map(Rc::new));
                Err(Fault::new(Span { file: 0, bytes: 0..0 }, limit.to_string()))
            }
        }
    }

    fn enter(&mut self, file: File) -> Checked<()> {
        let file = Rc::new(file);
        self.files.push(Rc::clone(&file));
        self.by_name.insert(file.source.name.clone(), file.index);
        self.open.push(file.index);
        for tokens in cut_lines(&file)? {
            let line = Phrase::new(&file, tokens.clone());
            if line.first().text().eq_ignore_ascii_case(".include") && line.skip(1).text() != ":" {
                self.follow(line.skip(1))?;
            } else {
                self.lines.push((file.index as u32, tokens));
            }
        }
        self.open.pop();
        Ok(())
    }

    fn follow(&mut self, path: Phrase) -> Checked<()> {
        let Source { name, text } = self.read(path)?;
        self.room.read(&text).map_err(|limit| path.passes(limit))?;
        match self.by_name.get(&name) {
            Some(seen) if self.open.contains(seen) => {
                let cycle = self.open.iter().skip_while(|&file| file != seen).chain([seen]);
                let names: Vec<_> = cycle.map(|&file| self.files[file].source.name.as_str()).collect();
                Err(path.fault(format!("a file includes itself: {}", names.join(" -> "))))
            }
            Some(_) => Ok(()),
            None if self.open.len() > DEEPEST_INCLUDE => {
                Err(path.fault(format!("includes nest more than {DEEPEST_INCLUDE} deep")))
            }
            None => {
                let file = File::new(self.files.len(), &name, &text, &self.room);
                drop(text);
                self.enter(file.map_err(|limit| path.passes(limit))?)
            }
        }
    }

    fn read(&mut self, path: Phrase) -> Checked<Source> {
        if !path.is(Class::Text) {
            return Err(path.instead_of("a file's name in double quotes"));
        }
        match path.unquote()? {
            name if name.len() > LONGEST_PATH => {
                Err(path.fault(format!("this name is longer than {LONGEST_PATH} bytes")))
            }
            name if name.starts_with(library::PREFIX) => built_in(&name, path),
            name => (self.include)(&path.file.source.name, &name)
                .map_err(|error| path.fault(format!("cannot include {}: {error}", path.text()))),
        }
    }

    pub fn lines(&self) -> impl Iterator<Item = Phrase<'_>> {
        self.lines.iter().map(|(file, tokens)| Phrase::new(&self.files[*file as usize], tokens.clone()))
    }

    pub fn into_sources(self) -> Vec<Source> {
        let only = |file| Rc::into_inner(file).expect("no file is still being read");
        self.files.into_iter().map(|file: Rc<File>| only(file).source).collect()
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
fn cut_lines(file: &File) -> Checked<Vec<Range<u32>>> {
    let (mut lines, mut braces, mut start) = (Vec::new(), Vec::new(), 0);
    for (index, token) in (0..).zip(Phrase::new(file, 0..file.tokens.len() as u32).tokens()) {
        match token.text() {
            "{" if braces.len() == DEEPEST => return Err(token.too_deep()),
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
