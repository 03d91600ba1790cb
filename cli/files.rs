//! Reading whole files, up to a size.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use vpiac_isa::object;
use vpiac_text::lines;

/// The most mebibytes in a file of text that is read whole, and in an object file.
const LARGEST_TEXT: u64 = 16;
pub const LARGEST_OBJECT: u64 = 64;

/// A program's file, which may be text or an object file.
pub fn bytes(path: &Path) -> io::Result<Vec<u8>> {
    read(path, |head| if head.starts_with(&object::MAGIC[..]) { LARGEST_OBJECT } else { LARGEST_TEXT })
}

/// A file's text, however it was saved.
pub fn text(path: &Path) -> io::Result<String> {
    lines::decode(&read(path, |_| LARGEST_TEXT)?)
}

/// Goes by what it has read and not by the file's size, which a device or a pipe does not have. `limit` gives the
/// mebibytes that a file may have, by how it starts.
pub fn read(path: &Path, limit: impl Fn(&[u8]) -> u64) -> io::Result<Vec<u8>> {
    let (mut file, mut bytes) = (File::open(path)?.take(object::MAGIC.len() as u64), Vec::new());
    file.read_to_end(&mut bytes)?;
    let limit = limit(&bytes);
    file.set_limit(limit << 20);
    file.read_to_end(&mut bytes)?;
    match bytes.len() as u64 > limit << 20 {
        true => Err(io::Error::other(format!("it is larger than the limit of {limit} MiB"))),
        false => Ok(bytes),
    }
}
