//! Mangled source gives errors or a program that runs, and never a panic.

use std::fs;

use vpiac_lang::{Arguments, compile, compile_fpcore};
use vpiac_sim::Cycle;

use crate::support::{cases, files, pick, simulate, words};

const SCRAPS: &str = r#"( ) [ ] { } ; , . = * / - ++ & ? : " ' # é 漢 0 -1 0.5 1e999999 LONG_MIN INFINITY
    int bool void auto const vp_cimatrix cvector vp_real interval return goto sin size precision swap cin let* array ref"#;

/// Names and numbers, and each other character alone.
fn pieces(text: &str) -> Vec<&str> {
    let is_word = |it: char| it.is_alphanumeric() || it == '_';
    let (mut pieces, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let piece;
        (piece, rest) =
            rest.split_at(rest.find(|it| !is_word(it)).unwrap_or(rest.len()).max(first.len_utf8()));
        pieces.push(piece);
    }
    pieces
}

#[test]
fn mangled_source() {
    let mut paths = [files("cpp"), files("errors"), files("../../programs")].concat();
    paths.retain(|path| {
        ["cpp", "vpc", "fpcore"].map(Into::into).contains(&path.extension().unwrap().to_owned())
    });
    let (scraps, mut compiled): (Vec<_>, _) = (SCRAPS.split_whitespace().collect(), 0);
    for mut rng in cases(1000) {
        let path = pick(&mut rng, &paths);
        let text = fs::read_to_string(&path).unwrap();
        let mut pieces = pieces(&text);
        for _ in 0..rng.u8(1..4) {
            let (at, own) = (rng.usize(..pieces.len()), pick(&mut rng, &pieces));
            let scrap = pick(&mut rng, &scraps);
            pieces[at] = pick(&mut rng, &["", own, own, scrap]);
        }
        let text = pieces.concat();
        let result = match path.extension().unwrap() == "fpcore" {
            true => compile_fpcore("mangled", &text, None, Arguments::SuggestedOrInput),
            false => compile("mangled", &text),
        };
        match result {
            Ok(it) => {
                let end = simulate(&it.program, words(1).with_max_cycles(Cycle(5000)), "2 2 1 2 3 4 5 6").end;
                let is_ours =
                    |cause: &str| ["address", "register file", "`ra`"].iter().any(|it| cause.contains(it));
                assert!(!matches!(&end, Err((_, cause)) if is_ours(cause)), "{end:?}\n{text}");
                compiled += 1;
            }
            // The assembler would name another file.
            Err(errors) => {
                assert!(errors.entries().iter().all(|it| it.file == "mangled"), "{errors}\n{text}")
            }
        }
    }
    assert!(compiled > 50, "{compiled}");
}
