use std::io::{self, Read};

use vpiac_text::data::{Mark, Values};

/// Gives one byte at a time, as a slow pipe may.
pub struct Trickle<'a>(pub &'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut bytes[..1])
    }
}

/// All the values, with a space between them; and the notes.
pub fn read_with(bytes: impl Read, mark: Option<Mark>) -> Result<(String, Vec<String>), String> {
    let (mut values, mut texts, mut notes) =
        (Values::new("d", bytes).with_mark(mark), Vec::new(), Vec::new());
    while let Some(token) = values.next(&mut notes)? {
        texts.push(token.text);
    }
    notes.extend(values.doubt());
    Ok((texts.join(" "), notes))
}

pub fn read(text: &str) -> Result<(String, Vec<String>), String> {
    read_with(text.as_bytes(), None)
}

/// Each text must give its values, and one note with each of these phrases.
#[track_caller]
pub fn assert_read(cases: &[(&str, &str, &[&str])]) {
    for (text, expected, phrases) in cases {
        let (values, notes) = read(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        assert_eq!(values, *expected, "{text:?}");
        let is_told = notes.iter().zip(*phrases).all(|(note, phrase)| note.contains(phrase));
        assert!(is_told && notes.len() == phrases.len(), "{text:?}: {notes:?}");
    }
}

#[track_caller]
pub fn assert_refused(cases: &[(&str, &str)]) {
    for (text, phrase) in cases {
        let result = read(text);
        assert!(result.as_ref().is_err_and(|error| error.contains(phrase)), "{text:?}: {result:?}");
    }
}
