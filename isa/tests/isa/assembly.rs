//! What the assembler makes of correct programs.

use vpiac_isa::format::{Element, Rounding};
use vpiac_isa::instruction::{Address, FReg, HostOp, Instruction, Int, Slot, Target, UnitOp, Vector, XReg};
use vpiac_isa::program::{Datum, Program, Source};
use vpiac_isa::{assemble, assemble_alone};

use crate::support::{interval, number};

fn program(text: &str) -> Program {
    let program = assemble_alone("test.vasm", text).unwrap();
    program.validate().unwrap();
    program
}

fn shown(text: &str) -> Vec<String> {
    let program = program(text);
    program.code.iter().map(|instruction| program.show(instruction)).collect()
}

#[test]
fn operands_pick_the_row() {
    let (x, f) = (|index| XReg::new(index).unwrap(), |index| FReg::new(index).unwrap());
    let code = program(
        "add x1, sp, -2
         ADD.D f1, f2, f3
         round zero
         round x0
         dot f0, x3, double [x1 - 2*NUMBER, ra], [7]",
    )
    .code;
    let vector = |base, offset, element, stride| Vector {
        first: Slot { address: Address { base, offset }, element },
        stride,
    };
    let a = vector(x(1), -66, Element::Double, Int::Register(XReg::RA));
    let b = vector(XReg::ZERO, 7, Element::Long, Int::Constant(1));
    let wanted = [
        HostOp::Add { d: x(1), a: XReg::SP, b: Int::Constant(-2) }.into(),
        Instruction::Unit { op: UnitOp::Add { d: f(1), a: f(2), b: f(3) }, double: true },
        HostOp::SetRounding { mode: Rounding::Zero }.into(),
        HostOp::RestoreRounding { mode: XReg::ZERO }.into(),
        UnitOp::Dot { d: f(0), n: Int::Register(x(3)), a, b }.into(),
    ];
    assert_eq!(code, wanted);
}

#[test]
fn expressions_have_the_values_that_rust_gives() {
    macro_rules! agree {
        ($($expression:expr),*) => {$(
            let text = concat!(".int ", stringify!($expression)).replace('!', "~");
            assert_eq!(program(&text).data, [Datum::Integer($expression)], "{text}");
        )*};
    }
    agree!(2 + 3 * 4, (2 + 3) * 4, 20 - 6 - 3, 100 / 7 / 2, -7 / 2, -7 % 3, -(2 - 5), !5 + 1);
    agree!(1 << 63, -3 << 4, -64 >> 2, 0xf0 ^ 0b1_1000, 1_000_000, -9223372036854775808);
    let data = program(r".int 1 | 6 ^ 3 & 5, 1 << 2 + 1, 0xffff_ffff_ffff_fffe, 'é', '\n', ';'").data;
    assert_eq!(data, [7, 8, -2, 233, 10, 59].map(Datum::Integer));
}

#[test]
fn labels_name_code_or_data() {
    let text = "
        top:  mov x1, SIZE
        a:    .int 1, 2
              jmp end
        b:
        .const SIZE = c - a
        also: .interval 1, 2
              .space b + DINTERVAL
        c:    .double 0
              ld x1, [also + x2 + 1]
        end:";
    assert_eq!(shown(text), ["mov x1, 138", "jmp end", "ld x1, [x2 + 3]"]);
    let labels: Vec<_> = program(text).labels.into_iter().map(|label| (label.name, label.target)).collect();
    assert_eq!(labels, [("top".into(), Target(0)), ("end".into(), Target(3))]);
}

#[test]
fn constants_name_every_kind_of_literal() {
    let text = r#"
        .const N = 8/2, THIRD = 1/3, HALF = 7 / 2, MINUS_ZERO = -0, R = 2.5e-1
        .const BOX = [-R, N + 1], MEASURED = 3.56?1, WORD = "né\t\"\x41\u{3c0}#;"
        .reg sum = total, total = v3
        li f0, -THIRD
        li f0, N * HALF
        li f0, MINUS_ZERO
        li f0, 0xffffffffffffffff
        ili sum, BOX
        ili sum, MEASURED
        ili sum, R
        ili sum, [N,]
        print WORD"#;
    let numbers = ["li f0, -1/3", "li f0, 12", "li f0, -0", "li f0, 18446744073709551615"];
    let intervals = ["ili v3, [-0.25, 5]", "ili v3, [3.55, 3.57]", "ili v3, [0.25]", "ili v3, [4, inf]"];
    assert_eq!(shown(text), [&numbers[..], &intervals, &[r#"print "né\t\"Aπ#;""#]].concat());
}

#[test]
fn equal_literals_are_stored_once() {
    assert_eq!(program("li f0, 0.5\nli f0, 3\nli f1, 1/2").numbers, ["0.5", "3"].map(number));
}

#[test]
fn braces_and_pairs_flatten() {
    let text = "
        .double {{1, -2},  # a row
                 {(3, 4), (2 + 3)
                  -6,},
        }, {}, nan
        .dinterval {[1, 2], ([], 5?)}";
    let numbers = ["1", "-2", "3", "4", "5", "-6", "nan"]
        .map(|text| Datum::Number(Element::Double, number(text).into()));
    let intervals =
        ["[1, 2]", "[]", "[4.5, 5.5]"].map(|text| Datum::Interval(Element::Double, interval(text).into()));
    assert_eq!(program(text).data, [&numbers[..], &intervals].concat());
}

#[test]
fn how_a_file_was_saved_does_not_matter() {
    let text = "größe:\tnop ; μ\n\n\u{a0}jmp größe\n";
    assert_eq!(program(text).location(1), Some(("test.vasm", 3, "\u{a0}jmp größe")));
    for saved in [format!("\u{feff}{text}"), text.replace('\n', "\r\n"), text.replace('\n', "\r")] {
        assert_eq!(program(&saved), program(text));
    }
}

#[test]
fn a_file_is_included_once() {
    let files = |_: &str, path: &str| {
        let text = if path == "outer" { ".include \"inner\"\nnop" } else { "\nroutine: ret" };
        Ok(Source { name: path.into(), text: text.into() })
    };
    let text = "call routine\nhere: .include \"outer\"\n.include \"inner\"\njmp here";
    let program = assemble("main", text, files).unwrap();
    let places: Vec<_> = (0..program.code.len()).filter_map(|pc| program.location(pc)).collect();
    let inner = ("inner", 2, "routine: ret");
    assert_eq!(places, [("main", 1, "call routine"), inner, ("outer", 2, "nop"), ("main", 4, "jmp here")]);
}

#[test]
fn a_chain_of_definitions_may_be_long() {
    let chain: String = (0..10_000).map(|n| format!(".const C{n} = C{} + 1\n", n + 1)).collect();
    assert_eq!(shown(&format!("{chain}.const C10000 = 0\nmov x1, C0")), ["mov x1, 10000"]);
}

#[test]
fn every_word_of_the_language_takes_any_case() {
    let source = "
        .include \"std:precision\"
        .const big = inf
        .reg r = v15
        .double nan, -infinity, 0x1.ap1
        .dinterval [empty], [1, inf]
        .space 1
        prec double
        round zero
        add sp, ra, zero
        mul.d f31, f0, f1
        cidot (v0, r), x1, double [x2, x3], [x4]";
    let expected = assemble_alone("", source).unwrap();
    let alternate = |(at, c): (usize, char)| if at % 2 == 0 { c } else { c.to_ascii_uppercase() };
    let (head, rest) = source.split_once("big").unwrap();
    let mixed: String = rest.char_indices().map(alternate).collect();
    for rest in [rest.to_uppercase(), mixed.replace(" R ", " r ").replace(" R)", " r)")] {
        let program =
            assemble_alone("", &format!("{}big{rest}", head.replace(".include", ".Include"))).unwrap();
        assert_eq!((&program.code, &program.data), (&expected.code, &expected.data));
    }
}

#[test]
fn a_name_of_the_programs_own_comes_before_a_register_in_capitals() {
    let program = assemble_alone("", ".const X2 = 7, ZERO = 8 \n add X1, SP, X2 \n exit ZERO").unwrap();
    assert_eq!(Vec::from_iter(program.code.iter().map(|it| program.show(it))), ["add x1, x30, 7", "exit 8"]);
}
