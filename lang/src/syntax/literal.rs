//! The values of C's literals.

use vpiac_isa::diagnostic::Checked;
use vpiac_isa::literal::NumberLiteral;

use super::Kind;
use super::token::Token;
use crate::types::{Integer, Type};

pub fn number(token: Token) -> Checked<Kind> {
    let text = token.text.replace('\'', "").to_ascii_lowercase();
    let marks: &[char] = if text.starts_with("0x") { &['.', 'p'] } else { &['.', 'e'] };
    if !text.contains(marks) {
        return integer(token, &text);
    }
    if text.ends_with('f') && !text.starts_with("0x") {
        return Err(token.span.error("there is no type `float`").help("drop the `f`"));
    }
    let text = text.strip_suffix('l').unwrap_or(&text);
    match text.parse::<NumberLiteral>() {
        Ok(_) => Ok(Kind::Number(text.into())),
        Err(cause) => Err(token.span.error(format!("this is not a number: {cause}")).help(SPELLINGS)),
    }
}

const SPELLINGS: &str = "numbers look like `42`, `0x2a`, `42u`, `42L`, `0.5` and `1e-30`";

/// An integer has the first of C's types that holds it.
fn integer(token: Token, text: &str) -> Checked<Kind> {
    let numeral = text.trim_end_matches(['u', 'l']);
    let (digits, radix) = match numeral.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0b", digits)) => (digits, 2),
        _ => (numeral, if numeral.starts_with('0') { 8 } else { 10 }),
    };
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        let help = if radix == 8 { "a leading 0 makes an integer octal" } else { SPELLINGS };
        return Err(token.span.error("this is not an integer").help(help));
    }
    let types: &[Integer] = match &text[numeral.len()..] {
        "" if radix == 10 => &[Integer::Int, Integer::Long],
        "" => &[Integer::Int, Integer::Unsigned, Integer::Long],
        "u" => &[Integer::Unsigned],
        "l" | "ll" => &[Integer::Long],
        _ => return Err(token.span.error("there is no type `unsigned long`").help("use `L` or `u` alone")),
    };
    let typed = |n| types.iter().find(|ty| ty.holds(n)).map(|&ty| Kind::Integer(n, ty));
    i64::from_str_radix(digits, radix).ok().and_then(typed).ok_or_else(|| {
        let widest = Type::from(types[types.len() - 1]);
        let error = token.span.error(format!("this integer is too large for `{widest}`"));
        error.help("with `.0` after it, it is a number, and may have any length")
    })
}

/// What stands between a token's quotes.
pub fn unquote(token: Token) -> Checked<String> {
    let mut characters = token.text[1..token.text.len() - 1].chars().peekable();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        if character != '\\' {
            text.push(character);
            continue;
        }
        let escape = characters.next().unwrap_or_default();
        let mut code = |first: Option<u32>, radix, most| {
            let digits = std::iter::from_fn(|| characters.next_if(|it| it.is_digit(radix))?.to_digit(radix));
            first
                .into_iter()
                .chain(digits.take(most))
                .reduce(|code, digit| code * radix + digit)
                .and_then(char::from_u32)
        };
        let meant = match escape {
            '0'..='7' => code(escape.to_digit(8), 8, 2).filter(char::is_ascii),
            'x' => code(None, 16, 2).filter(char::is_ascii),
            'u' => code(None, 16, 4),
            '\\' | '"' | '\'' | '?' => Some(escape),
            _ => "abtnvfr".find(escape).map(|index| char::from(7 + index as u8)),
        };
        text.push(meant.ok_or_else(|| {
            let error = token.span.error(format!("`\\{escape}` does not start a character here"));
            error.help("a backslash itself is `\\\\`, and numeric escapes stop at `\\x7f`")
        })?);
    }
    Ok(text)
}
