//! Help and completions.

use crate::shell::Shell;

fn subcommands(shell: &Shell) -> Vec<String> {
    let help = shell.run("--help").ok();
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    names.filter(|name| !["", "help"].contains(name)).map(String::from).collect()
}

/// The examples run in the order of the help, so that one may read what another has written.
#[test]
fn each_subcommands_help_has_an_example_that_works() {
    let shell = Shell::new();
    let names = subcommands(&shell);
    assert!(names.len() >= 12, "{names:?}");
    for name in names {
        let help = shell.run(&format!("{name} --help")).ok();
        let (_, example) =
            help.rsplit_once("Example: vpiac ").unwrap_or_else(|| panic!("{name} has no example"));
        let example = example.replace('\n', " ");
        let example = example.split(" > ").next().unwrap();
        // What stands between quotes is one word.
        let words = example.split('\'').zip([false, true].into_iter().cycle());
        let words: Vec<_> = words
            .flat_map(|(text, quoted)| if quoted { vec![text] } else { text.split_whitespace().collect() })
            .collect();
        assert_eq!(words[0], name);
        let ran = shell.command(&name).args(&words[1..]).stdin(std::process::Stdio::null()).output().unwrap();
        assert!(ran.status.success(), "{example}: {}", String::from_utf8_lossy(&ran.stderr));
    }
}

#[test]
fn every_shell_completes_every_subcommand() {
    let shell = Shell::new();
    for name in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = shell.run(&format!("completions {name}")).ok();
        assert!(subcommands(&shell).iter().all(|subcommand| script.contains(subcommand)), "{name}");
    }
}

#[test]
fn bash_completes_names_and_values() {
    let shell = Shell::new();
    shell.write("vpiac.bash", shell.run("completions bash").ok());
    for (line, offers) in [
        ("sw", "sweep"),
        ("run ru", "rump"),
        ("run dot --max", "--max-cycles"),
        ("area --set multiplier_s", "multiplier_stages"),
        ("trace dot --format j", "jsonl"),
        ("op isq", "isqr isqrt"),
    ] {
        let script = format!(
            "source vpiac.bash; COMP_WORDS=(vpiac {line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _vpiac vpiac ${{COMP_WORDS[COMP_CWORD]}} ${{COMP_WORDS[COMP_CWORD - 1]}}; echo $(printf '%s\\n' ${{COMPREPLY[@]}} | sort)"
        );
        let bash =
            std::process::Command::new("bash").args(["-c", &script]).current_dir(shell.0.path()).output();
        let Ok(bash) = bash else { return eprintln!("there is no bash, so nothing is tested") };
        assert_eq!(String::from_utf8_lossy(&bash.stdout).trim(), offers, "{line}");
    }
}
