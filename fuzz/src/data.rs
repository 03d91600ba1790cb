//! An input gives the same values whether it comes at once, a few bytes at a time, or in UTF-16; and no digit of a
//! row is lost or made up.

use std::io::{self, Read};

use vpiac_text::data::{Mark, Values};
use vpiac_text::lines::decode;

use crate::{project, refused};

/// A sparse matrix has far more values than bytes.
const MOST_VALUES: usize = 5000;

/// The examples' inputs, the manual's, and some exports.
pub fn seeds() -> Vec<Vec<u8>> {
    let exports: [&[u8]; 7] = [
        b"Title,,\r\n,,\r\nx,\"y, z\",w\r\n1.5,\"[2, 3]\",-4e1\r\n\"(1, 2)\",5,6\r\n",
        b"\xef\xbb\xbfsep=;\nL\xe4nge;b\n1,5;2\n;\n3;4,25\n",
        b"\xff\xfe1\0,\x005\0\t\x002\0\r\0\n\0",
        b"1,5 2,5\r3 4\r",
        b"%%MatrixMarket matrix array complex hermitian\n2 2\n1 0\n2 3\n4 0\n",
        b"%%MatrixMarket matrix coordinate real skew-symmetric\n% a\n3 3 2\n2 1 1.5\n3 1 -2\n",
        b"%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n",
    ];
    [project::files(&["programs"], "in"), exports.map(Vec::from).into()].concat()
}

struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let length = 1 + self.0.len() % 3;
        self.0.read(&mut bytes[..length])
    }
}

/// Each value with its line, or the first fault.
type Content = Result<Vec<(String, u64)>, String>;

/// What an input has, and the notes on it.
fn read(reader: impl Read, mark: Option<Mark>) -> (Content, Vec<String>) {
    let (mut values, mut notes) = (Values::new("d", reader).with_mark(mark), Vec::new());
    let tokens = std::iter::from_fn(|| values.next(&mut notes).transpose()).take(MOST_VALUES);
    (tokens.map(|token| token.map(|token| (token.text, token.place.line))).collect(), notes)
}

/// Whether the bytes are values from start to end.
pub fn check(bytes: &[u8]) -> bool {
    let mark = [None, None, Some(Mark::Point), Some(Mark::Comma)][bytes.len() % 4];
    let whole = read(bytes, mark);
    let text = decode(bytes).ok();
    // A code page is guessed from what has arrived.
    if str::from_utf8(bytes).is_ok() && !bytes.contains(&0) {
        assert_eq!(read(Trickle(bytes), mark), whole);
    }
    if let Some(text) = text.as_ref().filter(|text| !text.is_empty()) {
        let wide = Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes));
        assert_eq!(read(Trickle(&wide), mark).0.ok().as_ref(), whole.0.as_ref().ok());
    }
    let (values, notes) = match whole {
        (Ok(values), notes) => (values, notes),
        (Err(cause), _) => return refused(cause),
    };
    // Comments, headings and matrices aside, the digits of the values are those of the text.
    if let Some(text) = text.filter(|text| !text.contains(['#', '%']) && values.len() < MOST_VALUES)
        && !notes.iter().any(|note| note.starts_with("skipped"))
    {
        let digits = |text: &str| String::from_iter(text.chars().filter(char::is_ascii_digit));
        assert_eq!(String::from_iter(values.iter().map(|(value, _)| digits(value))), digits(&text));
    }
    true
}
