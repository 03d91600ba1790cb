//! What a row shows of its separator, and what else its commas could mean.

use super::Mark;
use super::piece::{self, Piece, is_natural, unsigned};
use super::row::Separator;

/// Only what is outside quotes and intervals counts.
#[derive(Default)]
pub struct Survey {
    /// A semicolon before a value; and one anywhere, which may only end the row.
    pub has_semicolon: bool,
    pub has_any_semicolon: bool,
    /// A tab between values; and one anywhere, which may only indent.
    pub has_tab: bool,
    has_any_tab: bool,
    pub has_point: bool,
    /// A brace or a parenthesis.
    pub has_notation: bool,
    pub has_quotes: bool,
    pub commas: usize,
    /// Stretches between white space, and those among them that read as a number with a decimal comma.
    words: usize,
    pub decimals: usize,
    /// Those that read so but for a comma at their end, if there are several words.
    pub listed: usize,
    /// Whether a comma stands between digits; and whether one such has a zero and another digit after it.
    pub has_tight_comma: bool,
    pub has_padding: bool,
    /// Whether white space alone stands between two values.
    pub has_gap: bool,
}

impl Survey {
    pub fn of(line: &str) -> Self {
        let (mut survey, mut word) = (Self::default(), 0..0);
        let (mut last, mut is_after_tab) = (Piece::Comma, false);
        let end = (Piece::Space, line.len()..line.len());
        for (piece, bytes) in piece::pieces(line).chain([end]) {
            match piece {
                Piece::Space | Piece::Tab => {
                    survey.has_any_tab |= piece == Piece::Tab;
                    is_after_tab |= piece == Piece::Tab && survey.words + word.len() > 0;
                    survey.count(&line[std::mem::replace(&mut word, bytes.end..bytes.end)]);
                    continue;
                }
                Piece::Semicolon => survey.has_any_semicolon = true,
                Piece::Comma => {
                    survey.commas += 1;
                    if let Some([b'0'..=b'9', _, next @ b'0'..=b'9', rest @ ..]) =
                        line.as_bytes().get(bytes.start.wrapping_sub(1)..)
                    {
                        survey.has_tight_comma = true;
                        survey.has_padding |= *next == b'0' && rest.first().is_some_and(u8::is_ascii_digit);
                    }
                }
                Piece::Bare | Piece::Quoted | Piece::Interval => {
                    survey.has_point |= line[bytes.clone()].contains('.');
                    survey.has_quotes |= piece == Piece::Quoted;
                    survey.has_gap |= matches!(last, Piece::Bare | Piece::Quoted | Piece::Interval);
                    survey.has_semicolon = survey.has_any_semicolon;
                    survey.has_tab = is_after_tab;
                }
                _ => survey.has_notation = true,
            }
            (word.end, last) = (bytes.end, piece);
        }
        survey.listed *= usize::from(survey.words > 1);
        survey
    }

    fn count(&mut self, word: &str) {
        self.words += usize::from(!word.is_empty());
        self.decimals += usize::from(has_decimal_comma(word));
        self.listed += usize::from(word.strip_suffix(',').is_some_and(has_decimal_comma));
    }

    /// The separator of a row whose commas are none.
    pub fn blank(&self) -> Separator {
        if self.has_any_tab { Separator::Tab } else { Separator::Space }
    }
}

/// Whether a text has one comma, with an integer before it and a digit after.
pub fn has_decimal_comma(text: &str) -> bool {
    text.split_once(',').is_some_and(|(whole, rest)| {
        is_natural(unsigned(whole))
            && rest.starts_with(|it: char| it.is_ascii_digit())
            && !rest.contains([',', '.'])
    })
}

/// Whether a text reads as well with its comma between thousands: `1,234`.
pub fn may_be_thousands(text: &str) -> bool {
    unsigned(text).split_once(',').is_some_and(|(whole, rest)| {
        whole.len() <= 3
            && !whole.starts_with('0')
            && rest.len() == 3
            && is_natural(whole)
            && is_natural(rest)
    })
}

/// The decimal mark that a row would have as one number, if it could be one: `1,5`, `1.234,5` or `1,234.5`.
pub fn as_one_number(text: &str) -> Option<Mark> {
    let is_grouped = |whole: &str, separator: char| {
        let mut groups = unsigned(whole).split(separator);
        groups.next().is_some_and(|first| is_natural(first) && first.len() <= 3 && !first.starts_with('0'))
            && groups.all(|group| is_natural(group) && group.len() == 3)
    };
    let is_decimal = |mark, separator| {
        text.split_once(mark).is_some_and(|(whole, rest)| is_grouped(whole, separator) && is_natural(rest))
    };
    if is_grouped(text, ',') || is_decimal('.', ',') {
        Some(Mark::Point)
    } else {
        (has_decimal_comma(text) || is_decimal(',', '.')).then_some(Mark::Comma)
    }
}
