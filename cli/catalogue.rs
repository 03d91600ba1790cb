//! The programs that are built into the command.

pub struct Example {
    /// Its name in `programs/`.
    pub file: &'static str,
    pub source: &'static str,
    /// What it reads when no other input is given.
    pub input: &'static str,
}

impl Example {
    pub fn find(name: &str) -> Option<&'static Self> {
        EXAMPLES.iter().find(|example| example.name() == name)
    }

    pub fn name(&self) -> &'static str {
        self.file.split('.').next().unwrap_or_default()
    }

    /// The comment on its first line.
    pub fn summary(&self) -> &'static str {
        self.source.lines().next().unwrap_or_default().trim_start_matches(['#', '/', ';', ' '])
    }
}

macro_rules! example {
    ($file:literal $(, $input:literal)?) => {
        Example {
            file: $file,
            source: include_str!(concat!("../programs/", $file)),
            input: concat!($(include_str!(concat!("../programs/", $input)))?),
        }
    };
}

/// In the order that a newcomer might read them.
pub const EXAMPLES: &[Example] = &[
    example!("dot.vasm"),
    example!("rump.vasm"),
    example!("horner.vasm"),
    example!("logistic.vasm"),
    example!("basel.vasm"),
    example!("refine.vasm"),
    example!("matrix.vasm"),
    example!("newton.vasm"),
    example!("variance.vasm", "variance.in"),
    example!("integral.vasm"),
    example!("minimum.vasm"),
    example!("orbit.vasm"),
    example!("sum.vpc", "sum.in"),
    example!("rows.vpc", "rows.in"),
    example!("sines.vpc", "sines.in"),
    example!("retry.vpc", "retry.in"),
    example!("muller.vpc"),
    example!("hilbert.vpc"),
    example!("taylor.vpc"),
    example!("root.fpcore"),
];
