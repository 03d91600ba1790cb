//! What each command does, on programs whose course is plain.

use vpiac_debug::Session;
use vpiac_sim::Cycle;

use crate::support::{Subject, cases};

const FIBONACCI: &str = "long calls;
long fib(int n) {
    calls++;
    if (n < 2)
        return n;
    return fib(n - 1) + fib(n - 2);
}
int main() {
    long sum = 0;
    for (int i = 3; i < 6; i++)
        sum += fib(i);
    cout << sum;
}";

#[test]
fn steps_go_into_over_and_out_of_calls() {
    Subject::new("fib.vpc", FIBONACCI).dialogue(&[
        ("reverse-step", "error: the run is at its start"),
        ("start", "main at fib.vpc:9"),
        ("finish", "error: this is the outermost frame"),
        ("next 2", "main at fib.vpc:11"),
        ("next", "main at fib.vpc:10"),
        ("", "main at fib.vpc:11"),
        ("p calls", "= 5"),
        ("rn 2", "main at fib.vpc:11"),
        ("p calls", "= 0"),
        ("s", "fib at fib.vpc:3"),
        ("s 3", "fib at fib.vpc:3"),
        ("bt", "#1  fib(n = 3) at fib.vpc:6\n#2  main() at fib.vpc:11"),
        ("reverse-finish", "fib at fib.vpc:6"),
        ("finish", "It returned $3 = 2"),
        ("until 12", "main at fib.vpc:12"),
        ("p sum", "= 10"),
        ("c", "exited with status 0"),
        ("c", "error: the run has ended"),
        ("p calls", "= 29"),
        ("rs 2", "fib.vpc:12"),
    ]);
}

#[test]
fn breakpoints_stop_alike_in_both_directions() {
    Subject::new("fib.vpc", FIBONACCI).session(|ask| {
        for command in
            ["break fib if n == 2", "watch sum", "break if calls % 7 == 6", "break cycle 333", "break 12"]
        {
            assert!(!ask(command).starts_with("error"));
        }
        let stops: Vec<_> =
            std::iter::repeat_with(|| ask("continue")).take_while(|it| !it.contains("exited")).collect();
        // fib(2) is called 1, 2 and 3 times; the sum is set and then thrice changed; 29 calls pass 6, 13, 20 and 27.
        assert_eq!(stops.len(), 6 + 4 + 4 + 1 + 1, "{stops:#?}");
        for stop in stops.iter().rev() {
            assert_eq!(&ask("reverse-continue"), stop);
        }
        assert!(ask("reverse-continue").contains("at its start"));
    });
}

#[test]
fn breakpoints_can_be_managed() {
    Subject::new("fib.vpc", FIBONACCI).dialogue(&[
        ("tbreak fib", "Temporary breakpoint 1 at fib.vpc:3"),
        ("b fib.vpc:11", "Breakpoint 2 at fib.vpc:11"),
        ("b 11 if n > 1", "error: `n` is not in scope before fib.vpc:11"),
        ("b fob", "error: `fob` is no line, function or label; did you mean `fib`?"),
        ("b 99", "error: fib.vpc has lines 1 to 13"),
        ("ignore 2 1", ""),
        ("r", "Temporary breakpoint 1, fib at"),
        ("c", "Breakpoint 2, main"),
        ("p i", "= 4"),
        ("i b", "Breakpoint 2 at fib.vpc:11; hits: 2"),
        ("cond 2 i == 3", "if i == 3"),
        ("rc", "Breakpoint 2, main"),
        ("p i", "= 3"),
        ("dis 2", ""),
        ("r", "exited"),
        ("en", ""),
        ("r", "Breakpoint 2"),
        ("d 2", ""),
        ("d 2", "error: there is no breakpoint 2"),
    ]);
}

/// The addition and the branch issue while the division is still in the unit.
#[test]
fn a_stop_behind_a_long_instruction_sees_its_result() {
    let source =
        ".reg x = f0, n = x1 \n li x, 1 \n li f1, 2 \n again: div x, x, f1 \n add n, n, 1 \n blt n, 9, again";
    Subject::new("halve.vasm", source).dialogue(&[
        ("break 5 if x < 1/8", ""),
        ("continue", "halve.vasm:5"),
        ("info locals", "n = 3\nx = 0.0625"),
        ("info registers x", "<awaits `div f0, f0, f1`"),
        ("stepi", "halve.vasm:6"),
        ("info locals", "n = 4\nx = 0.0625"),
        ("delete", ""),
        ("reverse-stepi 2", "halve.vasm:4"),
        ("print x", "= 0.125"),
    ]);
}

#[test]
fn conditions_are_exact() {
    let source = "prec 32 \n ili v0, [1, 0x1.0000000000000000000000000000000000000001p0] \n li f0, 0.1 \n ili v1, [empty] \n nop";
    let holding = [
        "wid(v0) == 2^-160 && wid(v0) > 2^-160 - 1e-9000 && !(wid(v0) > 0x1p-160)",
        "f0 != 0.1 && abs(f0 - 0.1) < 2^-2051",
        "v0 >= 1 && !(v0 > 1) && v0 < 1.1 && subset(v0, [1, 2]) && !subset([1, 2], v0)",
        "empty(v1) && !(wid(v1) > 0) && !(v1 < 1) && subset(v1, v0)",
        "-2^2 == -4 && 2^3^2 == 512 && 7 % 4 * 2 == 6 && 1 - 2 - 3 == -4 && 1/0 == INFINITY",
        "$flags & 1 == 1 && $precision == 32 && length(f0) == 32 && mig([-1, 2]) == 0",
    ];
    Subject::new("exact.vasm", source).session(|ask| {
        ask("until 5");
        holding.iter().for_each(|it| assert!(ask(&format!("print {it}")).ends_with("= true"), "{it}"));
        let values = [
            ("2/3", "about 0.66666666666666667"),
            ("1e-30", "1e-30"),
            ("-12.5", "-12.5"),
            ("1 - 1e-20", "about 1"),
            ("1/800", "0.00125"),
        ];
        values.iter().for_each(|(it, text)| {
            assert_eq!(ask(&format!("print {it}")).split_once(" = ").unwrap().1, *text)
        });
    });
}

#[test]
fn a_trap_leaves_the_state_before_it() {
    let source = "int main() {\nvector v(3, 1);\nfor (int i = 0; ; i++)\nv[i] = i;\n}";
    Subject::new("bounds.vpc", source).dialogue(&[
        ("run", "Trap: index 3 is out of bounds: the size is 3\nmain at bounds.vpc:4"),
        ("info locals", "v = {0, 1, 2}\ni = 3"),
        ("reverse-next 3", "bounds.vpc:4"),
        ("info locals", "v = {0, 1, 1}\ni = 2"),
    ]);
    // The host has run past the instruction that traps.
    Subject::new("ahead.vasm", "li f0, 1e30 \n toint x1, f0 \n mov x2, 5 \n nop").dialogue(&[
        ("break 4", ""),
        ("run", "too large for a 64-bit integer\nahead.vasm:2"),
        ("print x2", "= 0"),
        ("reverse-stepi", "ahead.vasm:2"),
        ("reverse-stepi", "ahead.vasm:1"),
    ]);
    let mut endless = Subject::new("endless.vasm", "li f0, 3 \n again: sqrt f0, f0 \n jmp again");
    endless.settings.max_cycles = Cycle(20);
    endless.dialogue(&[
        ("run", "limit of 20 cycles"),
        ("print f0", "= 3"),
        ("rsc", "cycle 19"),
        ("sc 5", "limit"),
    ]);
}

#[test]
fn the_hardware_is_shown_bit_for_bit() {
    let source =
        "x: .double 1.5, -2 \n n: .int -7 \n ld f1, double [x] \n ili v0, [-3, 0] \n mul f2, f1, f1 \n nop";
    Subject::new("bits.vasm", source).dialogue(&[
        ("x/2f x", "0:  1.5\n       1:  -2"),
        ("x/d", "2:  -7"),
        ("x/x x", "0x3ff8000000000000"),
        ("x -1", "error: address -1 is outside main memory"),
        ("cycle", "brought 0x3ff8000000000000 from [0]"),
        ("goto end", "exited"),
        ("info headers v0", "v0.lo     0x8001a001  normal    -            1       1      1"),
        ("info words f1", "0  0xc000000000000000  f1 word 0"),
        ("info latches", "product        0x90000000000000000000000000000000"),
        ("info accumulator", "0x9000000000000000_0000000000000000"),
        ("print/x f2", "0x1.2p+1"),
    ]);
}

#[test]
fn words_are_completed() {
    let subject = Subject::new("fib.vpc", FIBONACCI);
    let (mut console, program) = (vpiac_sim::Transcript::default(), &subject.program);
    let mut rig = vpiac_sim::replay::Rig::new(&mut console, Default::default());
    let timeline =
        vpiac_sim::replay::Timeline::new(&subject.machine, program, subject.settings, &mut rig).unwrap();
    let vocabulary = Session::new(timeline, program, subject.symbols.as_ref()).vocabulary();
    for (line, start, word) in [
        ("reverse-f", 0, "reverse-finish"),
        ("i la", 2, "latches"),
        ("b fi", 2, "fib"),
        ("b 3 if 1+ca", 9, "calls"),
    ] {
        assert_eq!(vocabulary.complete(line), Some((start, vec![word.into()])));
    }
}

#[test]
fn no_command_line_panics() {
    let commands = "r start starti c s n si ni sc fin u goto rc rs rn rsi rni rsc reverse-finish b tb watch cond ignore d clear dis en \
                    p p/x display undisplay whatis x x/3v x/9i x/2n l disas bt f up down set help é i";
    let words = "0 1 2 7 300 1e30 18446744073709551615 - , * *3 ( ) [ ] . ' $ $1 $sp v0 f1 x1 n i sum calls fib main if cycle wid( é / ^ \
                 == && 1,2 9,3 @5 end words headers r units locals args a program digits elements";
    let (commands, words): (Vec<_>, Vec<_>) =
        (commands.split_whitespace().collect(), words.split_whitespace().collect());
    let mut bare = Subject::new("bare.vasm", "call f \n exit 1 \n f: ili v0, 3 \n ret");
    (bare.program.places, bare.program.sources) = Default::default();
    let complex = Subject::new("z.vpc", "int main() { cvector n(2, 1); \n cout << exp(n[0]); }");
    let subjects = [
        Subject::new("fib.vpc", FIBONACCI),
        Subject::example("dot.vasm"),
        Subject::new("empty.vasm", ""),
        bare,
        complex,
    ];
    let mut accepted = 0;
    for (subject, mut rng) in subjects.iter().cycle().zip(cases(20)) {
        subject.session(|ask| {
            for _ in 0..300 {
                let arguments: Vec<_> = (0..rng.usize(..4).saturating_sub(rng.usize(..2)))
                    .map(|_| words[rng.usize(..words.len())])
                    .collect();
                let line = format!("{} {}", commands[rng.usize(..commands.len())], arguments.join(" "));
                accepted += usize::from(!ask(&line).starts_with("error"));
            }
        });
    }
    assert!(accepted > 1000, "{accepted}");
}

#[test]
fn empty_intervals_are_one_set_and_literals_are_exact_or_refused() {
    Subject::new("fib.vpc", FIBONACCI).dialogue(&[
        ("p [empty] == [empty]", "= true"),
        ("p [empty] != [empty] || [empty] == [1, 2] || [empty] <= [empty] || 0/0 == 0/0", "= false"),
        ("p 1e39000 / 1e38999", "= 10"),
        ("p 1e50000 / 1e49999", "error: `1e50000` is beyond"),
        ("p [1e-50000, 1]", "error: `[1e-50000, 1]` is beyond"),
    ]);
}
