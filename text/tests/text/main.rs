//! The readers of text and of data.

mod encodings;
mod exports;
mod market;
mod support;
mod tables;
