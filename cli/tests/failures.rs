//! Each kind of bad input gets its status, and a message with the place and the cause.

use vpiac_sim::machine::BUILT_IN;

use crate::shell::Shell;

#[test]
fn bad_command_lines() {
    for (arguments, message) in [
        ("run rumpp", "did you mean `rump`?"),
        ("run .", ".: "),
        ("run dot --precision 33", "`33` is not a precision"),
        ("run dot --max-cycles lots", "`lots` is not a whole number"),
        ("run dot --digits 0", "--digits"),
        ("run dot --input nowhere", "nowhere: "),
        ("run dot --machine cray", "the built-in machines are"),
        ("run dot --method double", "`--method` needs `--machine ieee`"),
        ("trace dot --cycles 9..9", "has no cycles"),
        ("trace dot -o nowhere/t.txt", "cannot write nowhere/t.txt"),
        ("examples dto", "did you mean `dot`?"),
        ("op --machine ieee add 1 2", "needs a coprocessor"),
        ("op add 1 two", "argument 2 of `add`"),
    ] {
        Shell::new().run(arguments).fails(2, message);
    }
}

#[test]
fn bad_source_is_reported_several_faults_at_a_time() {
    let shell = Shell::new();
    let ran = shell.write("p.vasm", "nop\n  imull v0, v0, v0\n jmp nowhere").run("run p.vasm");
    ["p.vasm:2:3", "`imul`", "p.vasm:3:6"].into_iter().for_each(|message| ran.fails(2, message));
    shell.write("p.vpc.txt", "int main() {}").run("run p.vpc.txt").fails(2, "is read as assembly");
    shell.write("p.vasm", ".space 1 << 40").run("run p.vasm").fails(2, "p.vasm: the program's data take");
}

#[test]
fn damaged_object_files() {
    let shell = Shell::new();
    shell.run("asm rump").ok();
    let good = shell.read("rump.vbin");
    let flipped = |at: usize| good.iter().enumerate().map(|(k, byte)| byte ^ u8::from(k == at)).collect();
    for bytes in [vec![], good[..good.len() / 2].to_vec(), flipped(0), flipped(good.len() / 2)] {
        shell.write("p.vbin", bytes).run("run p.vbin").fails(2, "p.vbin: ");
    }
}

#[test]
fn bad_machine_files() {
    let shell = Shell::new();
    let run = |good, bad| shell.write("m.ron", BUILT_IN[0].replace(good, bad)).run("run dot --machine m.ron");
    run("overhead: 0.6", "overhead: lots").fails(2, "m.ron:34:");
    run("load: 2", "load: 0").fails(2, "m.ron: `host.load` is 0");
}

#[test]
fn traps_keep_the_output_before_them() {
    let shell = Shell::new();
    for (code, message) in [
        ("ld x1, [-5]", "p.vasm:2: address -5 is outside main memory"),
        ("spin: jmp spin", "p.vasm:2: stopped at the limit of 1000 cycles"),
        ("ret", "p.vasm:2: `ra` holds -1, which is not a place to return to"),
        ("read x1", "p.vasm:2: the input ended"),
    ] {
        shell.write("p.vasm", format!("print \"before\"\n{code}"));
        for machine in ["coprocessor", "ieee"] {
            let ran = shell.run(&format!("run p.vasm --max-cycles 1e3 --machine {machine}"));
            ran.fails(3, message);
            assert_eq!(ran.out, "before");
        }
        let run = shell.run("run p.vasm --max-cycles 1e3 --json").json();
        assert!(
            run["output"] == "before" && run["exit"] == 3 && run["error"].as_str().unwrap().contains(message)
        );
    }
}

#[test]
fn endless_output_that_must_be_kept_is_a_limit() {
    let shell = Shell::new();
    shell.write("p.vasm", format!("nop\n again: print \"{}\"\n jmp again", "x".repeat(1 << 16)));
    shell.run("compare p.vasm").fails(3, "p.vasm:2: the output has passed the 64 MiB");
}
