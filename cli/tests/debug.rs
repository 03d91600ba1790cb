//! Where the debugger's commands come from, and how it shares its streams with the program.

use crate::shell::Shell;

const ECHO: &str = "int main() {\nlong n;\nwhile (cin >> n)\ncout << \"<\" << n << \">\";\nreturn 7;\n}";

#[test]
fn input_is_read_once_and_output_printed_once() {
    let shell = Shell::new();
    shell.write("echo.vpc", ECHO).write("twice", "break 4 if n == 2\nrun\n\n# again\nrun\nprint n\n");
    let ran = shell.feed("debug echo.vpc --batch --ex start -x twice --ex continue", "1 2 3");
    assert_eq!((ran.status, ran.err.as_str()), (7, ""));
    let shown: Vec<_> = ran.out.lines().filter(|line| line.starts_with(['<', '$'])).collect();
    assert_eq!(shown, ["<1>", "$1 = 2", "<2><3>"]);
}

#[test]
fn piped_commands_leave_the_program_its_input_file() {
    let shell = Shell::new();
    shell.write("echo.vpc", ECHO).write("in", "4 5");
    let out = shell.feed("debug echo.vpc --input in", "break 4\ncontinue\n\nprint n\nquit\nprint n").ok();
    assert!(out.ends_with("$1 = 5\n"), "{out}");

    let ran = shell.feed("debug echo.vpc", "run");
    assert!(ran.status == 3 && ran.out.contains("give the program `--input FILE`"), "{ran:?}");
    assert!(shell.feed("debug sum", "run").ok().starts_with(&shell.run("run sum").ok()));
}

#[test]
fn a_bad_command_names_its_place_and_ends_its_file() {
    let shell = Shell::new();
    shell.write("script", "start\nprnt x\necho never").write("loop", "source loop");
    let ran = shell.feed("debug dot -x script", "echo later");
    ran.fails(2, "script:2: there is no command `prnt`; did you mean `print`?");
    assert!(ran.out.ends_with("later\n") && !ran.out.contains("never"), "{ran:?}");
    shell.run("debug dot -x loop").fails(2, "nest more than 16 deep");
    shell.run("debug dot -x missing").fails(2, "missing: ");
    shell.run("debug dot --machine ieee").fails(2, "`debug` steps the coprocessor");
}

#[test]
fn an_object_file_has_the_names_of_its_source() {
    let shell = Shell::new();
    shell.write("echo.vpc", ECHO).write("in", "4").write("a.vasm", ".include \"b.vasm\"\nmov n, 4\nnop\nnop");
    shell.write("b.vasm", ".reg n = x9");
    for source in ["echo.vpc", "a.vasm"] {
        shell.run(&format!("asm {source} -o it.vbin")).ok();
        let out = shell.feed("debug it.vbin --input in", "until 4\nprint n").ok();
        assert!(out.ends_with("$1 = 4\n"), "{out}");
    }
}
