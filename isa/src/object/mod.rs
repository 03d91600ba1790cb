//! Object files: a [`Program`] as bytes. `docs/object-files.md` gives the format.
//!
//! ```
//! use vpiac_isa::{assemble_alone, object};
//!
//! let program = assemble_alone("third.vasm", "li f0, 1/3")?;
//! let mut bytes = object::write(&program);
//! assert_eq!(object::read(&bytes)?, program);
//! bytes.pop();
//! assert!(object::read(&bytes).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod code;
mod field;
mod tables;

use crc32fast::Hasher;

use crate::literal::LiteralError;
use crate::program::{Limit, Program, ProgramError, Room};
use field::{Decoded, Field, Reader, encode_list};

/// The first bytes of every object file. They are not text in UTF-8, and a change of line ends alters them.
pub const MAGIC: [u8; 8] = *b"\x89VBIN\r\n\x1a";

/// The version of the format that [`write()`] writes, and the newest that [`read`] reads.
pub const VERSION: u32 = 1;

/// Why bytes are not a program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ObjectError {
    /// They do not start with [`MAGIC`].
    #[error("not a vpiac object file: it does not start with the magic number")]
    NotAnObject,
    /// They have a version that this release does not know.
    #[error(
        "the object file has format version {0}, and this release reads version {VERSION}: \
         use a newer vpiac, or assemble the program again"
    )]
    Version(u32),
    /// A part of them cannot be read.
    #[error("at byte {offset}, in the object file's {part}: {damage}")]
    Damaged {
        /// The header, or a section.
        part: &'static str,
        /// Bytes from the start of the file to what cannot be read.
        offset: usize,
        /// What is wrong there.
        damage: Damage,
    },
    /// They are sound, but the program in them is not.
    #[error("the object file holds a broken program: {0}")]
    Program(#[from] ProgramError),
    /// The program in them is too large.
    #[error(transparent)]
    Size(#[from] Limit),
}

/// What is wrong with a part of an object file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Damage {
    /// It needs more bytes than there are.
    #[error("bytes are missing, so the file is cut short or damaged")]
    Truncated,
    /// It has changed since it was written.
    #[error("the checksum does not match, so the file is damaged")]
    Checksum,
    /// More follows where it should end.
    #[error("stray bytes follow its end")]
    Excess,
    /// A field has a value that means nothing.
    #[error("this is not {0}")]
    Not(&'static str),
    /// No row of the instruction table has this number.
    #[error("opcode {0:#x} is unknown to this release; a newer vpiac may have written it")]
    Opcode(u16),
    /// A literal's text does not parse.
    #[error("bad literal: {0}")]
    Literal(LiteralError),
}

/// The object file of a program.
///
/// [`read`] gives the program back if it is [valid](Program::validate), is within each [`Limit`] and names no
/// [reserved](crate::instruction::XReg::reserved) register, and refuses the file otherwise.
pub fn write(program: &Program) -> Vec<u8> {
    let Program { code, places, data, numbers, intervals, texts, sources, labels } = program;
    let mut file = [&MAGIC[..], &VERSION.to_le_bytes()].concat();
    let mut checksum = Hasher::new();
    checksum.update(&file);
    for contents in [
        encode_list(code),
        encode_list(data),
        encode_list(numbers),
        encode_list(intervals),
        encode_list(texts),
        encode_list(labels),
        encode_list(sources),
        encode_list(places),
    ] {
        let length = (contents.len() as u64).to_le_bytes();
        let sum = running_sum(&mut checksum, length, &contents);
        for part in [&length[..], &contents, &sum] {
            file.extend_from_slice(part);
        }
    }
    file
}

/// The program in an object file, [validated](Program::validate).
///
/// # Errors
/// If the bytes are not an object file, are damaged in any way, are of a newer format, or pass a [`Limit`].
pub fn read(bytes: &[u8]) -> Result<Program, ObjectError> {
    if bytes.is_empty() || !MAGIC.starts_with(&bytes[..bytes.len().min(MAGIC.len())]) {
        return Err(ObjectError::NotAnObject);
    }
    let mut file = Reader { bytes, at: 0, part: "header" };
    file.take(MAGIC.len())?;
    match u32::from_le_bytes(file.array()?) {
        VERSION => {}
        other => return Err(ObjectError::Version(other)),
    }
    let mut checksum = Hasher::new();
    checksum.update(&bytes[..file.at]);
    let [items, literals, files, places] =
        [Limit::ITEMS, Limit::LITERALS, Limit::FILES, Limit::ITEMS].map(Room::new);
    let program = Program {
        code: section(&mut file, &mut checksum, "code section", &items)?,
        data: section(&mut file, &mut checksum, "data section", &items)?,
        numbers: section(&mut file, &mut checksum, "number section", &literals)?,
        intervals: section(&mut file, &mut checksum, "interval section", &literals)?,
        texts: section(&mut file, &mut checksum, "string section", &literals)?,
        labels: section(&mut file, &mut checksum, "label section", &items)?,
        sources: section(&mut file, &mut checksum, "source section", &files)?,
        places: section(&mut file, &mut checksum, "line section", &places)?,
    };
    file.finish()?;
    Room::new(Limit::LINES).take(program.sources.iter().map(|source| source.text.lines().count()).sum())?;
    program.validate()?;
    Ok(program)
}

/// Reads a section, and decodes nothing of it until its checksum has matched.
fn section<T: Field>(
    file: &mut Reader,
    checksum: &mut Hasher,
    part: &'static str,
    room: &Room,
) -> Decoded<Vec<T>> {
    file.part = part;
    let (start, length) = (file.at, file.array()?);
    let contents = file.take(u64::from_le_bytes(length).try_into().unwrap_or(usize::MAX))?;
    let mut inside = Reader { bytes: &file.bytes[..file.at], at: file.at - contents.len(), part };
    if file.array()? != running_sum(checksum, length, contents) {
        return Err(file.damage(start, Damage::Checksum));
    }
    let items = inside.list(room)?;
    inside.finish()?;
    Ok(items)
}

/// A section's checksum covers all that came before it too, so sections cannot be swapped or spliced.
fn running_sum(checksum: &mut Hasher, length: [u8; 8], contents: &[u8]) -> [u8; 4] {
    checksum.update(&length);
    checksum.update(contents);
    checksum.clone().finalize().to_le_bytes()
}
