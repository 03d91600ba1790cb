//! The host: its integers, its traps, and how it runs beside the unit.

use vpiac_isa::assemble_alone;
use vpiac_sim::probe::{Stall, Statistics};
use vpiac_sim::{Cycle, End, Fault};

use crate::bench::{MACHINE, MEMORY_WORDS, Ran, attempt, run, run_on, watch};
use crate::operands::cases;

fn measure(source: &str) -> (Ran, Statistics) {
    let mut statistics = Statistics::new(&assemble_alone("test", source).unwrap());
    let ran = watch(source, &mut statistics);
    let stalls: u64 = Stall::ALL.into_iter().map(|cause| statistics.stalled(cause)).sum();
    assert_eq!(ran.outcome.instructions + stalls, ran.outcome.cycles.0, "every cycle issues or has a cause");
    assert_eq!(statistics.cycles_by_pc().iter().sum::<u64>(), ran.outcome.cycles.0);
    (ran, statistics)
}

#[test]
fn integers_agree_with_wider_ones() {
    for mut draw in cases("integers", 200) {
        let [a, b] = [(); 2].map(|()| {
            let choices = [0, 1, -1, 64, i64::MIN, i64::MAX, draw.rng.i64(-70..70), draw.rng.i64(..)];
            i128::from(draw.rng.choice(choices).unwrap())
        });
        let (unsigned, power) = (|n: i128| n.rem_euclid(1 << 64), 2i128.pow(b.rem_euclid(64) as u32));
        let high = ((unsigned(a) as u128 * unsigned(b) as u128) >> 64) as i128;
        let orders =
            [("eq", a == b), ("ne", a != b), ("lt", a < b), ("le", a <= b), ("gt", a > b), ("ge", a >= b)];
        let mut results = vec![("add", a + b), ("sub", a - b), ("mul", a * b), ("mulhu", high)];
        results.extend([
            ("and", a & b),
            ("or", a | b),
            ("xor", a ^ b),
            ("ltu", (unsigned(a) < unsigned(b)).into()),
        ]);
        results.extend([("shl", a * power), ("shr", unsigned(a) / power), ("sar", a.div_euclid(power))]);
        results.extend(orders.map(|(op, holds)| (op, holds.into())));
        results.extend((b != 0).then(|| [("div", a / b), ("rem", a % b)]).into_iter().flatten());
        for (op, want) in results {
            let ran =
                run(&format!("mov x1, {a}\n mov x2, {b}\n {op} x3, x1, x2\n {op} x4, x1, {b}\n neg x5, x1"));
            assert_eq!(ran.x[3..6], [want, want, -a].map(|n| n as i64), "{}", ran.source);
        }
        for (op, taken) in orders
            .map(|(op, holds)| (format!("b{op} x1, {b}"), holds))
            .into_iter()
            .chain([("beqz x1".into(), a == 0), ("bnez x1".into(), a != 0)])
        {
            assert_eq!(
                run(&format!("mov x1, {a}\n {op}, over\n mov x2, 1\n over:")).x[2],
                i64::from(!taken),
                "{op}"
            );
        }
    }
}

#[test]
fn calls_nest_on_a_stack() {
    let factorial = "
            read x1
            call factorial
            print x2
            exit 7
        factorial:
            mov x2, 1
            beqz x1, back
            sub sp, sp, 2
            st ra, [sp]
            st x1, [sp + 1]
            sub x1, x1, 1
            call factorial
            ld x1, [sp + 1]
            ld ra, [sp]
            add sp, sp, 2
            mul x2, x2, x1
        back: ret";
    let ran = run_on(&MACHINE, factorial, "20", &mut ());
    assert_eq!((ran.output.as_str(), ran.outcome.end), ("2432902008176640000", End::Exit(7)));
}

#[test]
fn settings_read_back_and_zero_stays_zero() {
    let ran = run(
        "getprec x1\n prec double\n getprec x2\n round up\n getround x3\n mov zero, 5\n lt zero, f0, f0\n add x4, zero, 0",
    );
    assert_eq!(ran.x[..5], [0, 32, 0, 2, 0]);
}

#[test]
fn each_trap_names_its_instruction_and_cause() {
    let outside = |address: i64| Fault::Address { address: address.into(), words: MEMORY_WORDS as u64 };
    for (code, fault) in [
        ("ld x1, [-1]", outside(-1)),
        ("st x1, [sp]", outside(MEMORY_WORDS)),
        ("ild v0, [sp - NUMBER]", outside(MEMORY_WORDS)),
        ("dot f0, 3, double [1, -1], double [0]", outside(-1)),
        ("dot f0, -1, [0], [0]", Fault::Terms(-1)),
        ("rem x1, x1, x0", Fault::DivideByZero),
        ("prec x0", Fault::Precision(0)),
        ("prec sp", Fault::Precision(MEMORY_WORDS)),
        ("round sp", Fault::Rounding(MEMORY_WORDS)),
        ("exit sp", Fault::ExitStatus(MEMORY_WORDS)),
        ("ret", Fault::Return(99)),
        ("iread v0", Fault::InputEnded("an interval")),
        ("trap \"enough\"", Fault::Requested("enough".into())),
    ] {
        let ran = attempt(&format!("mov ra, 99\n li f0, 1.5\n print f0\n {code}\n print \"never\""));
        assert_eq!((ran.outcome.end, ran.output.as_str()), (End::Trap { pc: 3, fault }, "1.5"), "{code}");
    }
    let huge = attempt("mov x1, 0x7fffffffffffffff\n idot v0, x1, [0, x1], [0]").outcome.end;
    assert!(matches!(huge, End::Trap { pc: 1, fault: Fault::Address { .. } }), "{huge:?}");
}

#[test]
fn the_cycle_limit_stops_a_run_inside_an_instruction() {
    let ran = attempt("nop\n dot f0, 1 << 60, double [0, 0], double [0, 0]");
    assert_eq!((ran.outcome.end, ran.outcome.cycles), (End::CycleLimit { pc: 1 }, Cycle(5_000_000)));
}

#[test]
fn integer_work_hides_under_the_units() {
    let divide = "li f0, 1/3\n div f0, f0, f0\n";
    assert_eq!(
        measure(&format!("{divide}{}", "add x1, x1, 1\n".repeat(50))).0.outcome.cycles,
        run(divide).outcome.cycles
    );
}

#[test]
fn latencies_are_the_machine_files() {
    for (code, cause, cycles) in [
        ("ld x1, [0]\n add x1, x1, 1", Stall::Load, 1),
        ("mul x1, x1, 3\n add x1, x1, 1", Stall::IntegerResult, 2),
        ("div x1, x1, 3\n nop\n mov x1, 1", Stall::IntegerResult, 18),
        ("jmp on\n on: nop", Stall::Branch, 1),
        ("lt x1, f0, f0\n nop\n beqz x1, on\n on:", Stall::UnitResult, 0),
    ] {
        assert_eq!(measure(code).1.stalled(cause), cycles, "{code}");
    }
}

#[test]
fn running_ahead_never_shows() {
    let slow = "li f0, 1/3\n li f1, 1/7\n";
    for (code, cause, output) in [
        ("st f0, [0]\n ld x1, [32]\n print x1", Stall::MemoryOrder, "-6148914691236517206"),
        ("st f0, [0]\n ld f1, [0]\n st x0, [32]\n print.d f1", Stall::MemoryOrder, "0.3333"),
        ("gt x1, f0, f1\n print x1", Stall::UnitResult, "1"),
        ("print f0\n print \"!\"", Stall::Drain, "0.3333"),
        (
            "div f0, f0, f1\n prec 1\n round up\n print f0",
            Stall::UnitBusy,
            "2.333333333333333333333333333333",
        ),
    ] {
        let (ran, statistics) = measure(&format!("{slow}{code}"));
        assert!(ran.output.starts_with(output) && statistics.stalled(cause) > 0, "{code}: {}", ran.output);
    }
}

#[test]
fn the_unit_has_the_bus_first() {
    assert_eq!(measure("li f0, 1/3\n ld x1, [0]").1.stalled(Stall::Bus), 32);
}
