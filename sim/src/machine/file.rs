//! Reading a machine file. What it leaves out is as in the paper's machine of its design.

use ron::extensions::Extensions;
use serde::Deserialize;

use super::{Added, Description, Design, HostParameters, Latches, MachineError, Parameters, Part, validate};

/// A file that says everything takes about two thousand.
const MOST_BYTES: usize = 1 << 16;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename = "Machine")]
struct File {
    version: u32,
    name: String,
    design: Design,
    #[serde(default)]
    parameters: Parameters,
    units: Option<Vec<Part>>,
    latches: Option<Latches>,
    overhead: Option<f64>,
    added: Option<Vec<Added>>,
    #[serde(default)]
    host: HostParameters,
}

pub(super) fn read(text: &str) -> Result<Description, MachineError> {
    /// Read after a fault, so that a later format is refused for its version and not for its new fields.
    #[derive(Deserialize)]
    #[serde(rename = "Machine")]
    struct Versioned {
        version: u32,
    }

    if text.len() > MOST_BYTES {
        return Err(MachineError::new(None, format!("a machine file may have at most {MOST_BYTES} bytes")));
    }
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    let File { version, name, design, parameters, units, latches, overhead, added, host } =
        options.from_str(text).map_err(|error| {
            match ron::from_str(text).map(|Versioned { version }| validate::version(version)) {
                Ok(Err(cause)) => MachineError::new(None, cause),
                _ => MachineError::new(
                    Some((error.span.start.line, error.span.start.col)),
                    error.code.to_string(),
                ),
            }
        })?;
    let paper = || design.paper();
    // A file with units of its own is in a technology of its own, to which our estimates do not belong.
    let added = added.unwrap_or_else(|| if units.is_some() { Vec::new() } else { paper().added.clone() });
    Ok(Description {
        version,
        name,
        design,
        parameters,
        units: units.unwrap_or_else(|| paper().units.clone()),
        latches: latches.unwrap_or_else(|| paper().latches),
        overhead: overhead.unwrap_or_else(|| paper().overhead),
        added,
        host,
    })
}
