//! Telling how a text is encoded.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

/// The code units of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Units {
    /// Bytes in each: 1, 2 or 4.
    pub width: usize,
    is_big_endian: bool,
}

impl Units {
    pub const BYTES: Self = Self { width: 1, is_big_endian: false };
    /// The bytes that [`of`](Self::of) looks at.
    pub const HEAD: usize = 4;

    /// By the byte-order mark; or without one, by where an ASCII first character has its zeros.
    pub fn of(head: &[u8]) -> Self {
        let (width, is_big_endian) = match head {
            [0xff, 0xfe, 0, 0, ..] | [1..0x80, 0, 0, 0, ..] => (4, false),
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..0x80, ..] => (4, true),
            [0xff, 0xfe, ..] | [1..0x80, 0, ..] => (2, false),
            [0xfe, 0xff, ..] | [0, 1..0x80, ..] => (2, true),
            _ => return Self::BYTES,
        };
        Self { width, is_big_endian }
    }

    /// The whole units in `bytes`.
    pub fn read(self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        bytes.chunks_exact(self.width).map(move |unit| match self.is_big_endian {
            true => unit.iter().fold(0, append),
            false => unit.iter().rfold(0, append),
        })
    }

    /// The text of UTF-16 or UTF-32, unless it is damaged.
    pub fn decode_wide(self, bytes: &[u8]) -> Option<String> {
        match self.width {
            _ if !bytes.len().is_multiple_of(self.width) => None,
            2 => char::decode_utf16(self.read(bytes).map(|unit| unit as u16)).map(Result::ok).collect(),
            _ => self.read(bytes).map(char::from_u32).collect(),
        }
    }
}

/// The likeliest code page of some lines, going by those that are not UTF-8. ASCII means the same in every answer.
pub fn code_page(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    const SAMPLE: usize = 1 << 16;
    let (mut detector, mut room) = (EncodingDetector::new(Iso2022JpDetection::Deny), SAMPLE);
    for line in bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| str::from_utf8(line).is_err()) {
        let sample = &line[..line.len().min(room)];
        detector.feed(sample, false);
        room -= sample.len();
    }
    detector.guess(None, Utf8Detection::Deny)
}

/// What a file is, if it starts as one of those that are mistaken for text.
pub fn other_format(head: &[u8]) -> Option<&'static str> {
    Some(match head {
        [b'P', b'K', 3, 4, ..] => "a workbook or a ZIP archive; save the sheet as CSV, or unpack it",
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "an Office document; save it as CSV or plain text",
        [0x1f, 0x8b, ..] | [0x28, 0xb5, 0x2f, 0xfd, ..] | [0xfd, b'7', b'z', b'X', ..] => {
            "compressed; unpack it"
        }
        [0x93, b'N', b'U', b'M', ..] => "a NumPy array; write it with `savetxt`",
        [b'{', b'\\', b'r', b't', ..] => "rich text; save it as plain text",
        _ => return None,
    })
}
