//! Cuts the text into tokens, and does what little the preprocessor does.

use std::cell::Cell;
use std::collections::HashMap;

use logos::{Lexer, Logos};
use vpiac_isa::diagnostic::{Checked, Fault, Faults};

use crate::limits;
use crate::span::Span;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\x0B\x0C]+|\\\r?\n")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
pub enum Class {
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Word,
    /// All that C's preprocessor takes for one number.
    #[regex(r"\.?[0-9]([0-9A-Za-z_.]|[eEpP][+-]|'[0-9A-Fa-f])*")]
    Number,
    #[regex(r#""([^"\\\n]|\\.)*""#)]
    Text,
    #[regex(r"'([^'\\\n]|\\.)*'")]
    Character,
    #[regex(r"[-+*/%&|^<>=!]=?|(<<|>>)=?|\+\+|--|&&|\|\||->|::|[~?:;,.(){}\[\]#]")]
    Symbol,
    #[token("/*", close_comment)]
    Comment,
    #[token("\n")]
    Newline,
    /// What the lexer has already complained of.
    Bad,
    End,
}

fn close_comment(lexer: &mut Lexer<Class>) -> bool {
    let end = lexer.remainder().find("*/");
    lexer.bump(end.map_or(lexer.remainder().len(), |end| end + 2));
    end.is_some()
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub class: Class,
    pub text: &'a str,
    /// For a token of a macro, where the macro was used.
    pub span: Span,
}

struct Macro<'a> {
    body: Vec<Token<'a>>,
    /// Whether it is being expanded. As in C, it is not expanded inside itself.
    is_open: Cell<bool>,
}

/// What counts towards the limits, so far.
#[derive(Default)]
struct Size {
    tokens: usize,
    bytes: usize,
}

impl Size {
    fn add(&mut self, text: &str, span: Span) -> Checked<()> {
        (self.tokens, self.bytes) = (self.tokens + 1, self.bytes + text.len());
        limits::TOKENS.check(self.tokens, span).and(limits::BYTES.check(self.bytes, span))
    }
}

#[derive(Default)]
struct Preprocessor<'a> {
    macros: HashMap<&'a str, Macro<'a>>,
    size: Size,
    tokens: Vec<Token<'a>>,
}

/// The program's tokens, with [`Class::End`] last.
///
/// # Errors
/// The limit that the text is past. Other faults are only noted.
pub fn tokens<'a>(text: &'a str, faults: &mut Faults) -> Checked<Vec<Token<'a>>> {
    let (mut preprocessor, mut line) = (Preprocessor::default(), Vec::new());
    for (class, bytes) in Class::lexer(text).spanned() {
        let token =
            Token { class: class.unwrap_or(Class::Bad), text: &text[bytes.clone()], span: bytes.into() };
        match token.class {
            Class::Comment => continue,
            Class::Newline => {
                preprocessor.line(&line, faults)?;
                line.clear();
                continue;
            }
            Class::Word => limits::NAME.check_characters(token.text, token.span)?,
            Class::Number => limits::NUMBER.check_characters(token.text, token.span)?,
            _ => {}
        }
        preprocessor.size.add(token.text, token.span)?;
        line.push(token);
    }
    preprocessor.line(&line, faults)?;
    let mut tokens = preprocessor.tokens;
    let end = tokens.last().map_or(0, |token| token.span.end);
    tokens.push(Token { class: Class::End, text: "", span: (end..end).into() });
    Ok(tokens)
}

fn explain(Token { text, span, .. }: &Token) -> Fault {
    match text.chars().next().unwrap_or_default() {
        '/' => Span::from(span.start..span.start + 2)
            .error("this comment is never closed")
            .help("end it with `*/`"),
        quote @ ('"' | '\'') => {
            span.error("this quote is never closed").help(format!("end it with `{quote}` on the same line"))
        }
        other => span
            .error(format!(
                "the character `{}` (U+{:04X}) has no meaning here",
                other.escape_debug(),
                other as u32
            ))
            .help("outside strings and comments, operators and quotes are ASCII"),
    }
}

impl<'a> Preprocessor<'a> {
    fn line(&mut self, line: &[Token<'a>], faults: &mut Faults) -> Checked<()> {
        if let [Token { text: "#", .. }, directive @ ..] = line {
            faults.check(self.obey(directive));
            return Ok(());
        } else if let Some(bad) = line.iter().find(|token| token.class == Class::Bad) {
            faults.add(explain(bad));
        }
        line.iter().try_for_each(|&token| self.expand(token))
    }

    fn obey(&mut self, directive: &[Token<'a>]) -> Checked<()> {
        match directive {
            [] | [Token { text: "include" | "pragma", .. }, ..] => {}
            [Token { text: "define", .. }, name, open, ..]
                if open.text == "(" && open.span.start == name.span.end =>
            {
                return Err(name.span.error("a macro cannot take arguments").help("write a function"));
            }
            [Token { text: "define", .. }, name @ Token { class: Class::Word, .. }, body @ ..] => {
                if let Some(bad) = body.iter().find(|token| token.class == Class::Bad) {
                    return Err(explain(bad));
                }
                self.macros.insert(name.text, Macro { body: body.to_vec(), is_open: Cell::new(false) });
            }
            [other, ..] => {
                let error = other
                    .span
                    .error(format!("the directive `#{:.40}` is not supported in this form", other.text));
                return Err(error.help("the directives are `#include`, `#pragma` and `#define NAME value`"));
            }
        }
        Ok(())
    }

    /// Adds what a token stands for. `std::` stands for nothing.
    fn expand(&mut self, used: Token<'a>) -> Checked<()> {
        let (mut open, mut next) = (Vec::new(), Some(used));
        loop {
            match next.map(|token| (token, self.macros.get(token.text))) {
                None => open.pop().into_iter().for_each(|(it, _): (&Macro, _)| it.is_open.set(false)),
                Some((_, Some(it))) if !it.is_open.replace(true) => open.push((it, it.body.iter())),
                Some((Token { text: "::", .. }, _))
                    if self.tokens.pop_if(|it| it.text == "std").is_some() => {}
                Some((token, _)) => self.tokens.push(Token { span: used.span, ..spelt_in_symbols(token) }),
            }
            let Some((_, body)) = open.last_mut() else { return Ok(()) };
            next = body.next().copied();
            next.map_or(Ok(()), |token| self.size.add(token.text, used.span))?;
        }
    }
}

fn spelt_in_symbols(token: Token) -> Token {
    let text = match token.text {
        "and" => "&&",
        "or" => "||",
        "not" => "!",
        "xor" => "^",
        _ => return token,
    };
    Token { class: Class::Symbol, text, ..token }
}
