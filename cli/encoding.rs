//! Text as editors and shells save it: UTF-8, or UTF-16 with a byte-order mark.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs_io::DecodeReaderBytes;

/// Whether text starts with a byte that never occurs in UTF-8. Looking at one byte alone cannot keep an
/// interactive program waiting.
pub fn is_utf16(text: &[u8]) -> bool {
    matches!(text.first(), Some(0xfe | 0xff))
}

/// The same text in UTF-8. Bytes that are neither kind of text pass unchanged, for the reader to refuse.
pub fn utf8<'a>(mut reader: Box<dyn BufRead + 'a>) -> io::Result<Box<dyn BufRead + 'a>> {
    let marked = is_utf16(reader.fill_buf()?);
    Ok(if marked { Box::new(BufReader::new(DecodeReaderBytes::new(reader))) } else { reader })
}

/// A whole file's text. A lone carriage return becomes a line feed.
pub fn text(bytes: Vec<u8>) -> io::Result<String> {
    let mut decoded = Vec::new();
    utf8(Box::new(&bytes[..]))?.read_to_end(&mut decoded)?;
    for index in 0..decoded.len() {
        if decoded[index] == b'\r' && decoded.get(index + 1) != Some(&b'\n') {
            decoded[index] = b'\n';
        }
    }
    String::from_utf8(decoded).map_err(|error| {
        let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
        let line = valid.split(|&byte| byte == b'\n').count();
        io::Error::other(format!("line {line} is not UTF-8 text; save the file as UTF-8"))
    })
}
