//! Included files, and the files that commands write.

use crate::shell::Shell;

#[test]
fn includes_are_found_from_the_file_that_names_them() {
    let shell = Shell::new();
    shell.write("src/p.vasm", ".include \"../lib/a.vasm\"\n.include \"../lib/../lib/b.vasm\"\n print \"!\"");
    shell.write("lib/a.vasm", ".include \"b.vasm\"\n print \"a\"").write("lib/b.vasm", "print \"b\"");
    assert_eq!(shell.run("run src/p.vasm").ok(), "ba!");
    shell.write("lib/b.vasm", "\n trap \"here\"").run("run src/p.vasm").fails(3, "b.vasm:2: here");
    shell.write("lib/b.vasm", ".include \"../src/p.vasm\"").run("run src/p.vasm").fails(2, "includes itself");
    shell.write("lib/b.vasm", ".include \"c.vasm\"").run("run src/p.vasm").fails(2, "b.vasm:1:10");
}

#[test]
fn a_failed_command_leaves_an_existing_file_as_it_was() {
    let shell = Shell::new();
    shell.write("bad.vasm", "bogus").write("traps.vasm", "nop\n trap \"no\"").write("old", "precious");
    for (arguments, status) in [
        ("asm bad.vasm -o old", 2),
        ("trace bad.vasm -o old", 2),
        ("op --trace old add 1", 2),
        ("op --trace old toint nan", 3),
        ("trace traps.vasm -o old", 3),
    ] {
        assert_eq!(
            (shell.run(arguments).status, shell.read("old")),
            (status, b"precious".to_vec()),
            "{arguments}"
        );
    }
    assert_eq!(shell.listing(), ["bad.vasm", "old", "old.partial", "traps.vasm"]);
    shell.run("trace traps.vasm -o new").fails(3, "the cycles that ran are in new");
    assert_eq!(shell.read("new"), shell.read("old.partial"));
}

#[test]
fn a_command_never_writes_over_its_input() {
    let shell = Shell::new();
    shell.write("p.vasm", ".include \"q.vasm\"").write("q.vasm", "nop").write("p.in", "1");
    for arguments in ["asm p.vasm -o ./p.vasm", "asm p.vasm -o q.vasm", "trace p.vasm --input p.in -o p.in"] {
        shell.run(arguments).fails(2, "it is one of the command's inputs");
    }
}

#[cfg(unix)]
#[test]
fn links_permissions_and_devices_are_respected() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let shell = Shell::new();
    let path = |name: &str| shell.0.path().join(name);
    shell.write("real", "old");
    std::fs::set_permissions(path("real"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real", path("link")).unwrap();
    shell.run("asm dot -o link").ok();
    assert!(path("link").is_symlink() && shell.read("real").starts_with(&vpiac_isa::object::MAGIC[..]));
    assert_eq!(path("real").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert!(shell.run("trace dot --cycles ..1 -o /dev/stdout").ok().contains("cycle"));
}

#[cfg(target_os = "linux")]
#[test]
fn files_that_the_shell_has_opened_keep_their_contents() {
    let shell = Shell::new();
    let open = |name: &str| {
        std::fs::File::options().read(true).append(true).open(shell.0.path().join(name)).unwrap()
    };
    shell.write("log", "earlier\n").write("data", "1 2");
    assert!(
        shell
            .command("trace dot --cycles ..1 -o /dev/stdout")
            .stdout(open("log"))
            .status()
            .unwrap()
            .success()
    );
    assert!(shell.read("log").starts_with(b"earlier\n  cycle"));
    let refused = shell.command("trace variance -o data").stdin(open("data")).output().unwrap();
    assert_eq!((refused.status.code(), shell.read("data")), (Some(2), b"1 2".to_vec()));
}

#[test]
fn a_trace_reaches_its_file_though_nobody_reads_the_programs_output() {
    let shell = Shell::new();
    shell.write("p.vasm", "read x1\n again: print \"line\\n\"\n sub x1, x1, 1\n bnez x1, again");
    let mut child = shell.command("trace p.vasm --format jsonl -o t").spawn().unwrap();
    drop(child.stdout.take());
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), b"100").unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(shell.read("t").iter().filter(|&&byte| byte == b'\n').count(), 1 + 100 * 3 + 99);
}
