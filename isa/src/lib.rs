//! What a program sees of the variable-precision interval arithmetic coprocessor.
//!
//! | Module | What it holds |
//! | --- | --- |
//! | [`format`](mod@format) | Numbers and intervals as the machine holds them; precisions, rounding modes and flags |
//! | [`literal`], [`print`](mod@print) | Text to numbers and back, with one correct rounding each way |
//! | [`instruction`] | The instruction table, from which the rest derive |
//! | [`program`] | Code, data and literals, ready to run |
//! | [`assembler`], [`object`] | Programs from assembly, and to and from bytes |
//! | [`diagnostic`], [`wording`] | Errors and warnings that quote their line, and pieces of other messages |
//!
//! The crate does no I/O, and runs nothing.
//!
//! ```
//! use vpiac_isa::format::Precision;
//! use vpiac_isa::{assemble_alone, disassemble, object, print};
//!
//! let source = "
//!     .reg x = v0
//!     ili x, [1/3, 2/3]
//!     isqr x, x
//!     iprint x
//! ";
//! let program = object::read(&object::write(&assemble_alone("square.vasm", source)?))?;
//! assert_eq!(program.show(&program.code[1]), "isqr v0, v0");
//! assert!(disassemble(&program).contains("# square.vasm:4: isqr x, x"));
//!
//! // The literal stayed exact, so it can be rounded to any precision.
//! let (thirds, _flags) = program.intervals[0].enclose(Precision::Double);
//! assert_eq!(print::decimal_interval(&thirds, 5), "[0.33333, 0.66667]");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod assembler;
pub mod diagnostic;
mod disassemble;
mod exact;
pub mod format;
mod impostor;
pub mod instruction;
mod library;
pub mod literal;
pub mod object;
pub mod print;
pub mod program;
mod reference;
mod spelling;
pub mod wording;

pub use assembler::{Diagnostics, assemble, assemble_alone};
pub use disassemble::disassemble;
pub use impostor::Impostor;
pub use reference::reference;
pub use spelling::nearest_name;
