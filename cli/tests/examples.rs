//! The built-in programs give the answers that mathematics does, and their comments are true.

use std::path::Path;

use vpiac_isa::format::{Length, Precision, Rounding};
use vpiac_isa::literal::{IntervalLiteral, NumberLiteral};

use crate::shell::Shell;

/// The intervals in a program's output.
fn intervals(output: &str) -> Vec<IntervalLiteral> {
    let closed = output.split_inclusive(']').filter(|text| text.ends_with(']'));
    closed.map(|text| text[text.find('[').unwrap()..].parse().unwrap()).collect()
}

/// Whether two intervals share a point. A true value that is not a short fraction is given as a narrow interval.
fn meet(x: &IntervalLiteral, truth: &str) -> bool {
    let (x, truth) = (x.bounds().unwrap(), truth.parse::<IntervalLiteral>().unwrap().bounds().unwrap());
    IntervalLiteral::new(x.0, truth.1).is_ok() && IntervalLiteral::new(truth.0, x.1).is_ok()
}

fn digits(x: &IntervalLiteral) -> u32 {
    let round = |bound: NumberLiteral| bound.round(Precision::Words(Length::MAX), Rounding::Nearest).0;
    let (lo, hi) = x.bounds().unwrap();
    vpiac_isa::print::agreeing_digits(&round(lo), &round(hi)).unwrap_or(u32::MAX)
}

/// Each example's true values, and the digits that the last must have at four words. The long ones
/// come from Python's `fractions` and `decimal`, and from MPFR.
const TRUTHS: &[(&str, &[&str], u32)] = &[
    ("dot", &["97086"], u32::MAX),
    ("rump", &["-54767/66192"], 70),
    ("horner", &["1e-27"], 40),
    (
        "logistic",
        &[
            "0.63874032565425019962220136660615124933778747734307487949619546385688071968139413?1",
            "0.09569894876199435688168164890787995267545310207557349423666698090287938969442020?1",
            "0.40024123364953445336132301248425544369640368310595111521580035125442211384128125?1",
            "0.56963275783234488236390304829658875135080008936948873554663388563371312639369859?1",
            "0.12114913554806739934203915048926343909785080960153419095939909296065965798663457?1",
        ],
        15,
    ),
    (
        "basel",
        &[
            "3.14159265358979323846?1",
            "1.64483407184805976980608183331031090353799751949684175309020241734876637065430990?1",
        ],
        70,
    ),
    ("refine", &["990176025870222717970867/164874117215934539909207"], 30),
    ("matrix", &["0", "0", "0", "0", "1"], 70),
    (
        "newton",
        &[
            "1.53208888623795607040478530111083334787166491416079049170809056928431077771374945?1",
            "0.34729635533386069770343325353862959200075135436813877447248275626413164427802947?1",
            "-1.87938524157181676810821855464946293987241626852892926618057332554844242199177892?1",
        ],
        70,
    ),
    ("variance", &["0.035"], 55),
    (
        "integral",
        &["7.95492652101284527451321966532939432816134277181663857340059595538336060816469467?1"],
        68,
    ),
    ("minimum", &["-1.8995993491521133520001365652206359843762?1"], 14),
    (
        "orbit",
        &[
            "-0.65817815213981565505440225511422642826546782537263016345867505470724580233875308?1",
            "-0.27743629170116667478929636200767975198462494117144706135637987438093550289344071?1",
        ],
        60,
    ),
    ("sum", &["0x1.0000000000000000000000002p-1"], 0),
    ("rows", &["3", "0", "3", "0", "3", "0"], 0),
    ("sines", &["1", "-0.00003014435335948844921433028000865009959025580707?1"], 37),
    ("retry", &["0.7", "0.7", "0.7"], 6),
    (
        "muller",
        &[
            "223269667/35584007",
            "15975875822080267/2646751398406607",
            "990176025870222717970867/164874117215934539909207",
        ],
        30,
    ),
    (
        "hilbert",
        &[
            "-10", "990", "-23760", "240240", "-1261260", "3783780", "-6726720", "7001280", "-3938220",
            "923780",
        ],
        60,
    ),
    ("taylor", &["0", "-1.1"], 7),
    ("root", &["-0.00000300000000000900000000005400000000040500000000340200000003061800000028868400?1"], 60),
];

#[test]
fn every_example_encloses_its_true_values() {
    let shell = Shell::new();
    for (name, truths, least_digits) in TRUTHS {
        for options in
            ["--precision 4", "--precision 1", "--precision double", "--precision 32", "--machine ieee"]
        {
            // Some take too long, and two give up in doubles.
            if matches!(
                (*name, options),
                ("basel" | "minimum" | "hilbert", "--precision 32")
                    | ("taylor", "--precision 1" | "--precision double" | "--precision 32")
                    | ("refine" | "retry", "--machine ieee")
            ) {
                continue;
            }
            let answers = intervals(&shell.run(&format!("run {name} {options}")).ok());
            assert_eq!(answers.len(), truths.len(), "{name} {options}");
            assert!(
                answers.iter().zip(*truths).all(|(x, truth)| meet(x, truth)),
                "{name} {options}: {answers:?}"
            );
            assert!(options != "--precision 4" || digits(answers.last().unwrap()) >= *least_digits, "{name}");
        }
    }
}

#[test]
fn the_precisions_that_the_comments_name_behave_as_they_say() {
    let last_digits = |arguments| digits(intervals(&Shell::new().run(arguments).ok()).last().unwrap());
    assert_eq!(last_digits("run dot --precision 1"), 0);
    assert_eq!(last_digits("run rump --precision 1"), 0);
    assert!(last_digits("run rump --precision 2") > 30);
    assert_eq!(last_digits("run logistic --precision 2"), 0);
}

#[test]
fn the_catalogue_is_the_programs_folder() {
    let (shell, folder) = (Shell::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("programs"));
    let listing = shell.run("examples").ok();
    let listed: Vec<_> = listing.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert!(listed.iter().eq(TRUTHS.iter().map(|(name, ..)| name)));
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let source = shell.run(&format!("examples {name}")).ok();
        assert!(
            path.extension().unwrap() == "in" || source == std::fs::read_to_string(&path).unwrap(),
            "{name}"
        );
    }
}

#[test]
fn every_example_survives_an_object_file_and_disassembly() {
    let shell = Shell::new();
    for (name, ..) in TRUTHS {
        shell.run(&format!("asm {name} -o p.vbin")).ok();
        shell.write("p.vasm", shell.run("disasm p.vbin").ok());
        let input = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("programs/{name}.in"));
        let given = std::fs::read(input).map_or("", |input| {
            shell.write("p.in", input);
            " --input p.in"
        });
        let run = |program| {
            let run =
                shell.run(&format!("run {program} --precision 1 --max-cycles 1e6 --json{given}")).json();
            [run["output"].clone(), run["cycles"].clone()]
        };
        assert_eq!([run("p.vbin"), run("p.vasm")], [run(name), run(name)]);
    }
}
