//! Characters that mislead the eye.

use std::fmt;
use std::sync::LazyLock;

use unicode_security::confusable_detection::skeleton;

/// A character that cannot be seen, or that passes for an ASCII one. It displays by its Unicode name.
///
/// ```
/// use vpiac_isa::Impostor;
///
/// assert_eq!(Impostor::first_in("1\u{a0}000").unwrap().to_string(), "U+00A0 NO-BREAK SPACE");
/// assert_eq!(
///     Impostor::first_in("\u{430}dd").unwrap().to_string(),
///     "U+0430 CYRILLIC SMALL LETTER A, which only looks like `a`"
/// );
/// assert_eq!(Impostor::first_in("größe\t= 漢"), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Impostor {
    character: char,
    /// `None` if it is invisible.
    twin: Option<char>,
}

impl Impostor {
    /// `character`, if it is one.
    pub fn new(character: char) -> Option<Self> {
        if character.is_ascii_graphic() || matches!(character, ' ' | '\t' | '\n' | '\r') {
            return None;
        }
        // The fillers of Hangul count as letters, but leave no mark.
        let is_filler = matches!(character, '\u{115f}' | '\u{1160}' | '\u{3164}' | '\u{ffa0}');
        let is_invisible = is_filler || character.is_whitespace() || character.escape_debug().len() > 1;
        let twin = if is_invisible { None } else { Some(twin(character)?) };
        Some(Self { character, twin })
    }

    /// The first one in `text`.
    pub fn first_in(text: &str) -> Option<Self> {
        // A look-up costs microseconds, and a message concerns only the start of a long text.
        text.chars().filter(|character| !character.is_ascii_graphic()).take(1000).find_map(Self::new)
    }

    /// "; it holds U+…", to end a message about `text`; or nothing.
    pub fn remark_on(text: &str) -> String {
        Self::first_in(text).map(|impostor| format!("; it holds {impostor}")).unwrap_or_default()
    }
}

/// A text as the eye takes it.
pub(crate) fn as_seen(text: &str) -> String {
    text.chars().filter_map(|it| Impostor::new(it).map_or(Some(it), |impostor| impostor.twin)).collect()
}

/// The ASCII character that another is mistaken for: by its full-width form, or by Unicode's list of confusables (UTS #39).
fn twin(character: char) -> Option<char> {
    fn shape(character: char) -> String {
        skeleton(character.encode_utf8(&mut [0; 4])).collect()
    }
    static ASCII: LazyLock<Vec<(char, String)>> =
        LazyLock::new(|| ('!'..='~').map(|it| (it, shape(it))).collect());
    match character {
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(character) - 0xfee0),
        '—' => Some('-'),
        _ => {
            let own = shape(character);
            let alike = ASCII.iter().filter(|(_, shape)| *shape == own).map(|&(ascii, _)| ascii);
            alike.min_by_key(|&ascii| !own.starts_with(ascii))
        }
    }
}

impl fmt::Display for Impostor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "U+{:04X}", u32::from(self.character))?;
        match unicode_names2::name(self.character) {
            Some(name) => write!(f, " {name}")?,
            None if self.character.is_control() => write!(f, ", a control character")?,
            None => {}
        }
        self.twin.map_or(Ok(()), |twin| write!(f, ", which only looks like `{twin}`"))
    }
}
