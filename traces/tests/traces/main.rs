//! The golden traces, and each format read back and held to the JSON Lines trace.

mod bounds;
mod control_word;
mod golden;
mod json_lines;
mod kanata;
mod kanata_reader;
mod perfetto;
mod samples;
mod selection;
mod support;
mod vcd;
