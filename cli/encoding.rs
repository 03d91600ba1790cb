//! Text as editors and shells save it: UTF-8, or UTF-16 with a byte-order mark.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs_io::DecodeReaderBytes;

/// The same text in UTF-8. Bytes that are neither kind of text pass unchanged, for the reader to refuse.
pub fn utf8<'a>(mut reader: Box<dyn BufRead + 'a>) -> io::Result<Box<dyn BufRead + 'a>> {
    // These never occur in UTF-8. Looking at one byte alone cannot keep an interactive program waiting.
    let marked = matches!(reader.fill_buf()?.first(), Some(0xfe | 0xff));
    Ok(if marked { Box::new(BufReader::new(DecodeReaderBytes::new(reader))) } else { reader })
}

/// A whole file's text.
pub fn text(bytes: Vec<u8>) -> io::Result<String> {
    let mut decoded = Vec::new();
    utf8(Box::new(&bytes[..]))?.read_to_end(&mut decoded)?;
    String::from_utf8(decoded).map_err(|error| {
        let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
        let line = valid.split(|&byte| byte == b'\n').count();
        io::Error::other(format!("line {line} is not UTF-8 text; save the file as UTF-8"))
    })
}
