//! What only a terminal gets: colour and progress.

use std::fs::File;
use std::io::Read;
use std::process::Child;

use nix::pty::{Winsize, openpty};

use crate::interrupt::interrupt;
use crate::shell::Shell;

/// Starts a command with a terminal for its standard error, and gives the screen's end of that.
fn on_terminal(shell: &Shell, arguments: &str, no_color: Option<&str>) -> (Child, File) {
    let pty = openpty(&Winsize { ws_row: 24, ws_col: 100, ws_xpixel: 0, ws_ypixel: 0 }, None).unwrap();
    let mut command = shell.command(arguments);
    command.env_clear().env("TERM", "xterm").envs(no_color.map(|value| ("NO_COLOR", value)));
    (command.stderr(pty.slave).spawn().unwrap(), pty.master.into())
}

/// What the screen gets, up to and with `phrase`.
fn until(screen: &mut File, phrase: &str) -> String {
    let mut shown = Vec::new();
    while !shown.ends_with(phrase.as_bytes()) {
        let mut byte = [0];
        screen.read_exact(&mut byte).unwrap_or_else(|_| panic!("no `{phrase}` in {}", shown.escape_ascii()));
        shown.extend(byte);
    }
    String::from_utf8(shown).unwrap()
}

#[test]
fn colour_respects_no_color() {
    let shell = Shell::new();
    shell.write("p.vasm", "bogus");
    for (arguments, word) in [("run p.vasm", "p.vasm"), ("run dot --bogus", "found")] {
        for (no_color, is_coloured) in [(None, true), (Some(""), true), (Some("1"), false)] {
            let (mut child, mut screen) = on_terminal(&shell, arguments, no_color);
            assert_eq!(until(&mut screen, word).contains('\x1b'), is_coloured, "{arguments} {no_color:?}");
            child.wait().unwrap();
        }
        assert!(!shell.run(arguments).err.contains('\x1b'));
    }
}

#[test]
fn a_long_run_shows_progress_on_a_terminal_and_nowhere_else() {
    let shell = Shell::new();
    shell.write("p.vasm", "again: jmp again");
    // It starts first, so it has run as long when the other shows its progress twice.
    let piped = shell.command("run p.vasm").spawn().unwrap();
    let (child, mut screen) = on_terminal(&shell, "run p.vasm", None);
    assert!(until(&mut screen, "Ctrl-C stops it").contains("coprocessor: "));
    until(&mut screen, "Ctrl-C stops it");
    let [piped, shown] = [piped, child].map(interrupt);
    assert_eq!((piped.status, shown.status, shown.out.as_str()), (130, 130, ""));
    assert!(!piped.err.contains("Ctrl-C") && !piped.err.contains(['\r', '\x1b']), "{piped:?}");
    // The line is wiped before the summary.
    assert!(until(&mut screen, "ns a cycle").rsplit("Ctrl-C").next().unwrap().contains("\x1b[2K"));
}
