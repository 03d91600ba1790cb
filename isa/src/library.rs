//! Routines in assembly that are built into the assembler. `.include "std:NAME"` brings one file of them.

/// What the name of a built-in file starts with.
pub const PREFIX: &str = "std:";

/// Each built-in file's name and text.
pub const FILES: [(&str, &str); 4] = [
    ("std:complex", include_str!("../library/complex.vasm")),
    ("std:cinterval", include_str!("../library/cinterval.vasm")),
    ("std:precision", include_str!("../library/precision.vasm")),
    ("std:heap", include_str!("../library/heap.vasm")),
];
