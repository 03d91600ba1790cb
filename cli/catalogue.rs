//! The programs that are built into the command.

pub struct Example {
    pub name: &'static str,
    pub source: &'static str,
    /// What it reads when no other input is given.
    pub input: &'static str,
}

impl Example {
    pub fn find(name: &str) -> Option<&'static Self> {
        EXAMPLES.iter().find(|example| example.name == name)
    }

    /// The comment on its first line.
    pub fn summary(&self) -> &'static str {
        self.source.lines().next().unwrap_or_default().trim_start_matches(['#', ' '])
    }
}

macro_rules! example {
    ($name:literal) => {
        example!($name, "")
    };
    ($name:literal with input) => {
        example!($name, include_str!(concat!("../programs/", $name, ".in")))
    };
    ($name:literal, $input:expr) => {
        Example { name: $name, source: include_str!(concat!("../programs/", $name, ".vasm")), input: $input }
    };
}

/// In the order that a newcomer might read them.
pub const EXAMPLES: &[Example] = &[
    example!("dot"),
    example!("rump"),
    example!("horner"),
    example!("logistic"),
    example!("basel"),
    example!("refine"),
    example!("matrix"),
    example!("newton"),
    example!("variance" with input),
    example!("integral"),
    example!("minimum"),
    example!("orbit"),
];
