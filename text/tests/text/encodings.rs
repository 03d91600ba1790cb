use std::io::{self, Read};

use vpiac_text::lines::{LONGEST_LINE, Lines, decode};

use crate::support::Trickle;

fn lines(reader: impl Read) -> io::Result<Vec<String>> {
    let mut lines = Lines::new(reader);
    std::iter::from_fn(|| lines.next(&mut || ()).transpose()).collect()
}

#[test]
fn every_unicode_form_and_line_end_gives_the_same_text() {
    // U+0A0D and U+010A have the bytes of line ends in them.
    let text = "# Größe \u{a0d}\u{10a} 𝜋\n\n1 2\nlast";
    for mark in ["", "\u{feff}"] {
        for end in ["\n", "\r\n", "\r"] {
            let saved = mark.to_owned() + &text.replace('\n', end);
            let forms: [Vec<u8>; 5] = [
                saved.bytes().collect(),
                saved.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                saved.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                saved.chars().flat_map(|it| u32::from(it).to_le_bytes()).collect(),
                saved.chars().flat_map(|it| u32::from(it).to_be_bytes()).collect(),
            ];
            for bytes in forms {
                assert_eq!(decode(&bytes).unwrap(), text, "{bytes:?}");
                assert_eq!(lines(Trickle(&bytes)).unwrap(), Vec::from_iter(text.lines()), "{bytes:?}");
            }
        }
    }
    assert_eq!(decode(b"a\r\nb\rc\n\r\n\xef\xbb\xbfd\r\n\x1a").unwrap(), "a\nb\nc\n\nd\n");
}

#[test]
fn windows_code_pages_are_told_apart() {
    use encoding_rs::{EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
    for (page, words) in [
        (WINDOWS_1252, "Résumé de la première étape, à 20 °C"),
        (WINDOWS_1252, "Größe"),
        (WINDOWS_1250, "Wyniki pomiarów długości i szerokości"),
        (WINDOWS_1251, "Результаты измерений"),
        (SHIFT_JIS, "この表は、昨日の実験で測定した値をまとめたものです"),
        (GBK, "这是测量结果的表格"),
        (EUC_KR, "측정 결과를 나타낸 표"),
    ] {
        let text = format!("nop\nprint \"{words}\" # {words}\n");
        assert_eq!(decode(&page.encode(&text).0).unwrap(), text);
    }
    assert_eq!(decode(b"# \xcf\x80\n# caf\xe9 cr\xe8me").unwrap(), "# π\n# café crème");
}

#[test]
fn what_is_not_text_is_named() {
    for (bytes, cause) in [
        (&b"1\n2 3\0\n"[..], "line 2 holds a zero byte"),
        (b"\xff\xfe1\0\n\0\0\xd8\n\0", "line 2 is damaged UTF-16"),
        (b"\xff\xfe1\0\n\x002", "line 2 is damaged UTF-16"),
        (b"PK\x03\x04\x14\0", "save the sheet as CSV"),
        (b"\x1f\x8b\x08\0", "compressed"),
    ] {
        let error = decode(bytes).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let endless = io::repeat(b'1').take(2 * LONGEST_LINE as u64);
    assert_eq!(lines(endless).unwrap_err().to_string(), "line 1 is longer than the limit of 32 MiB");
}

#[test]
fn a_line_is_given_without_waiting_for_the_next() {
    for answer in ["5\n", "5\r", "12\n", "123456\r"] {
        let mut reads = 0;
        let line = Lines::new(answer.as_bytes()).next(&mut || reads += 1).unwrap();
        assert_eq!((line.as_deref(), reads), (Some(answer.trim()), 1));
    }
}
