//! Text as people save it, and numbers as they export them.
//!
//! | Module | What it reads |
//! | --- | --- |
//! | [`lines`] | Any text: in UTF-8, UTF-16, UTF-32 or a Windows code page, with any line ends |
//! | [`data`] | A program's input: literals, tables and Matrix Market files, as one value after another |
//!
//! The crate opens no file, and computes with no value: each stays text, to be rounded once from its digits.
//!
//! ```
//! use vpiac_text::data::Values;
//!
//! let export = b"L\xe4nge;Breite\r\n1,5;0,1\r\n";
//! let (mut values, mut notes) = (Values::new("plots.csv", &export[..]), Vec::new());
//! let first = values.next(&mut notes)?.unwrap();
//! assert_eq!((first.text.as_str(), first.place.to_string().as_str()), ("1.5", "line 2 of plots.csv"));
//! assert_eq!(notes, ["skipped the heading `Länge;Breite` at line 1 of plots.csv"]);
//! # Ok::<(), String>(())
//! ```

pub mod data;
mod encoding;
pub mod lines;
