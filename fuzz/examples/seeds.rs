//! `seeds TARGET FOLDER` writes a target's seeds into a folder, for `fuzz/run`.

use std::path::Path;
use std::{env, fs};

use vpiac_fuzz::TARGETS;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, target, folder] = &Vec::from_iter(env::args())[..] else {
        return Err("usage: seeds TARGET FOLDER".into());
    };
    let Some((_, seeds)) = TARGETS.iter().find(|(name, _)| name == target) else {
        let names = Vec::from_iter(TARGETS.iter().map(|&(name, _)| name));
        return Err(format!("the targets are {}", names.join(", ")).into());
    };
    fs::create_dir_all(folder)?;
    for (index, seed) in seeds().iter().enumerate() {
        fs::write(Path::new(folder).join(format!("seed-{index}")), seed)?;
    }
    Ok(())
}
