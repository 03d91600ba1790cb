//! Files as people save and type them.

use crate::shell::Shell;

const FILES: [(&str, &str); 7] = [
    (
        "p.VPC",
        "// Größe à 20 °C\nint main() {\n  vp_interval x;\n  cin >> x;\n  cout << \"Größe \" << x / 3;\n}\n",
    ),
    (
        "p.vasm",
        "# Größe\n.include \"q r.vasm\"\nIRead v0\nIPRINT v0\nLi f0, -INF\nPrint f0\nli f0, NaN\nprint f0\n",
    ),
    ("q r.vasm", "# Größe\nprint \"Größe \"\n"),
    ("p.fpcore", "; Größe\n(FPCore (x)\n (/ x 3))\n"),
    ("m.ron", "// Größe\n(version: 1, name: \"m\",\n design: Coprocessor, host: (bus: 2))\n"),
    ("d.csv", "Größe\n# Größe\n0.1\n"),
    ("script", "# Größe\nrun\n"),
];

#[test]
fn every_file_means_the_same_however_it_is_saved() {
    let savings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        // These characters have the same numbers in Windows-1252.
        |text| text.chars().map(|character| character as u8).collect(),
    ];
    let results = savings.map(|save| {
        let shell = Shell::new();
        for (name, text) in FILES {
            shell.write(&format!("mes données/{name}"), save(text));
        }
        let run = |command: &str| {
            let arguments = format!("{command} --machine @m.ron --input @d.csv").replace('@', "mes␣données/");
            shell.run(&arguments).ok()
        };
        let request = save("{\"op\": \"ADD\", \"args\": [\"1\", \"Inf\"]}\n");
        let batch = shell.feed("op --batch", request).ok();
        let commands =
            ["run @p.VPC --json", "run @p.vasm", "run @p.fpcore --json", "debug @p.VPC --batch -x @script"];
        (commands.map(run), batch)
    });
    let ([source, assembly, ..], batch) = &results[0];
    assert!(source.contains("Größe [0.0333") && batch.contains("\"text\":\"inf\""), "{results:?}");
    assert!(assembly.starts_with("Größe [0.0999") && assembly.ends_with("]-infnan"), "{assembly}");
    assert_eq!(results.iter().find(|result| **result != results[0]), None);
}

#[test]
fn an_invisible_or_look_alike_character_is_named() {
    let shell = Shell::new();
    shell.write("read.vasm", "read f0");
    for (file, text, name) in [
        ("p.vasm", "\u{430}dd x1, x1, 1", "U+0430 CYRILLIC SMALL LETTER A"),
        ("p.vasm", "li f0, 1\u{200b}", "U+200B ZERO WIDTH SPACE"),
        ("p.vasm", "print “a”", "U+201C LEFT DOUBLE QUOTATION MARK"),
        ("p.vpc", "int main() { return 1\u{37e} }", "U+037E GREEK QUESTION MARK"),
        ("p.vpc", "int main() { return 2 – 1; }", "U+2013 EN DASH"),
        ("p.vpc", "int c\u{43e}unt; int main() { return count; }", "U+043E CYRILLIC SMALL LETTER O"),
        ("p.vpc", "int \u{445}; int main() { return x; }", "U+0445 CYRILLIC SMALL LETTER HA"),
        ("p.fpcore", "(FPCore () (− 2 1))", "U+2212 MINUS SIGN"),
        ("m.ron", "(version:\u{a0}1)", "U+00A0 NO-BREAK SPACE"),
        ("d", "1\u{202f}000", "U+202F NARROW NO-BREAK SPACE"),
        ("script", "\u{441}ontinue", "U+0441 CYRILLIC SMALL LETTER ES"),
    ] {
        let command = match file {
            "m.ron" => "run dot --machine",
            "d" => "run read.vasm --input",
            "script" => "debug dot --batch -x",
            _ => "run",
        };
        shell
            .write(file, text)
            .run(&format!("{command} {file}"))
            .fails(if file == "d" { 3 } else { 2 }, name);
    }
    shell.run("run dot –-json").fails(2, "U+2013 EN DASH");
    shell.run("run d\u{43e}t").fails(2, "U+043E");
    shell.run("op \u{430}dd 1 2").fails(2, "U+0430");
}
