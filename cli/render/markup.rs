//! Users' text inside HTML and SVG.

/// `text` as the content of an element or of a quoted attribute, in HTML or XML. A character that neither allows
/// becomes U+FFFD.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\'' => escaped += "&#39;",
            '\t' | '\n' | '\r' => escaped.push(character),
            '\0'..' ' | '\x7f'..='\u{9f}' | '\u{fffe}' | '\u{ffff}' => {
                escaped.push(char::REPLACEMENT_CHARACTER)
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_and_forbidden_characters_are_defused() {
        assert_eq!(escape("<a b=\"c\" d='e'>&lt;"), "&lt;a b=&quot;c&quot; d=&#39;e&#39;&gt;&amp;lt;");
        assert_eq!(escape("π\t\0\x1b\u{ffff}\n"), "π\t\u{fffd}\u{fffd}\u{fffd}\n");
    }
}
