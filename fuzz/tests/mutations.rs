//! Each target's check, on its seeds and on mutations of them that are the same on every run.

use std::panic;

use fastrand::Rng;

/// A test for each target: how many mutations it tries, and what percentage of them must be accepted.
macro_rules! targets {
    ($($target:ident: $cases:literal, $percent:literal;)*) => {$(
        #[test]
        fn $target() {
            try_mutations(&vpiac_fuzz::$target::seeds(), vpiac_fuzz::$target::check, $cases, $percent);
        }
    )*};
}

targets! {
    assembly: 300, 15;
    data: 2000, 25;
    fpcore: 400, 3;
    literal: 2000, 5;
    machine: 1000, 15;
    object: 500, 5;
    source: 200, 5;
    stream: 100, 20;
}

/// Punctuation, numbers at the ends of their ranges, and characters that are wide, invisible or several bytes long.
const SCRAPS: &str = "- + * / % ^ ~ ? . , : ; = < << # \\ \" ' ( ) [ ] { } \n \r \t \0 \x01 \x02 0 1 9 0x e99999 inf \
                      4294967296 9223372036854775807 9999999999999999999 é 漢 \u{301} \u{202e} \u{feff}";

/// The variable `VPIAC_CASES` multiplies the number of cases, for a longer search.
fn try_mutations(seeds: &[Vec<u8>], check: fn(&[u8]) -> bool, cases: u64, percent: u64) {
    let check = |bytes: &[u8]| {
        panic::catch_unwind(|| check(bytes)).unwrap_or_else(|_| panic!("on b\"{}\"", bytes.escape_ascii()))
    };
    assert!(seeds.iter().filter(|seed| check(seed)).count() > 0, "no seed is accepted");
    let cases = cases * std::env::var("VPIAC_CASES").map_or(1, |factor| factor.parse().unwrap());
    let accepted =
        (0..cases).filter(|&case| check(&mutation(seeds, &mut Rng::with_seed(case)))).count() as u64;
    println!("{accepted} of {cases} mutations are accepted");
    assert!(100 * accepted >= percent * cases, "too few mutations get past the first checks");
}

/// A seed with a few short runs of bytes replaced.
fn mutation(seeds: &[Vec<u8>], rng: &mut Rng) -> Vec<u8> {
    let scraps = Vec::from_iter(SCRAPS.split(' ').map(str::as_bytes));
    let mut bytes = rng.choice(seeds).unwrap().clone();
    for _ in 0..rng.choice([1, 1, 2, 4]).unwrap() {
        let other = rng.choice(seeds).unwrap();
        let scrap = match rng.u8(..8) {
            0 => Vec::new(),
            1 | 2 => vec![rng.u8(..)],
            3 => rng.choice(&scraps).unwrap().repeat(rng.usize(2..200)),
            4 | 5 => rng.choice(&scraps).unwrap().to_vec(),
            _ => other.iter().copied().skip(rng.usize(..=other.len())).take(rng.usize(1..20)).collect(),
        };
        let start = rng.usize(..=bytes.len());
        let cut = if rng.bool() { scrap.len().min(4) } else { rng.usize(..4) };
        bytes.splice(start..bytes.len().min(start + cut), scrap);
    }
    bytes
}
