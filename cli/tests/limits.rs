//! Past a limit the refusal is short, and needs no more than 1 GiB of address space.

use std::process::{Command, Stdio};

use crate::shell::{Ran, Shell};

#[track_caller]
fn assert_refused(shell: &Shell, arguments: &str, status: i32, message: &str) {
    let ran = match cfg!(target_os = "linux") {
        true => {
            let mut command = Command::new("sh");
            command.args(["-c", "ulimit -v 1048576; exec \"$0\" \"$@\"", env!("CARGO_BIN_EXE_vpiac")]);
            command.args(arguments.split(' ')).current_dir(shell.0.path()).stdin(Stdio::null());
            Ran::of(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
        }
        false => shell.run(arguments),
    };
    assert!(ran.err.len() < 2000, "{arguments}: {} bytes, from {:.500}", ran.err.len(), ran.err);
    ran.fails(status, message);
}

#[test]
fn a_file_that_is_too_large() {
    let shell = Shell::new();
    shell.write("big.vpc", vec![b' '; (16 << 20) + 1]).write("p.vasm", ".include \"big.vpc\"");
    for arguments in
        ["run big.vpc", "run p.vasm", "run dot --machine big.vpc", "debug dot --batch -x big.vpc"]
    {
        assert_refused(&shell, arguments, 2, "larger than the limit of 16 MiB");
    }
    if cfg!(unix) {
        assert_refused(&shell, "run /dev/zero", 2, "larger than the limit of 16 MiB");
        assert_refused(&shell, "run sum --input /dev/zero", 3, "line 1 is longer than the limit of 32 MiB");
    }
}

#[test]
fn a_literal_that_is_too_long() {
    let (shell, digits) = (Shell::new(), "7".repeat(200_000));
    shell.write("p.vasm", format!("li f0, 0.{digits}")).write("p.fpcore", format!("(FPCore () 0.{digits})"));
    shell.write("p.vpc", format!("int main() {{ cout << 0.{digits}; }}")).write("d", format!("0.{digits}"));
    for (arguments, status, limit) in [
        ("run p.vasm", 2, "100,000"),
        ("run sum --input d", 3, "100,000"),
        ("run p.fpcore", 2, "10,000"),
        ("run p.vpc", 2, "10,000"),
    ] {
        assert_refused(&shell, arguments, status, &format!("{limit} characters"));
    }
}

#[test]
fn a_message_quotes_only_a_part_of_a_long_line() {
    let (shell, name) = (Shell::new(), "n".repeat(100_000));
    shell.write("p.vasm", format!("{name}: jmp {name}x")).write("t.vasm", format!("{name}: ret"));
    assert_refused(&shell, "run p.vasm", 2, "p.vasm:1:100007");
    assert_refused(&shell, "run t.vasm", 3, "t.vasm:1: `ra` holds -1");
}
