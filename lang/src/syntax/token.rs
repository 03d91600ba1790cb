//! Cuts the text into tokens, and does what little the preprocessor does.

use std::collections::HashMap;

use logos::{Lexer, Logos};
use vpiac_isa::diagnostic::{Checked, Fault, Faults};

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

/// The most tokens that one use of a macro may go through.
const LONGEST_MACRO: usize = 1000;

#[derive(Default)]
struct Preprocessor<'a> {
    macros: HashMap<&'a str, Vec<Token<'a>>>,
}

/// The program's tokens, with [`Class::End`] last.
pub fn tokens<'a>(text: &'a str, faults: &mut Faults) -> Vec<Token<'a>> {
    let mut preprocessor = Preprocessor::default();
    let mut tokens = Vec::new();
    let read = |(class, bytes): (Result<Class, ()>, std::ops::Range<usize>)| Token {
        class: class.unwrap_or(Class::Bad),
        text: &text[bytes.clone()],
        span: bytes.into(),
    };
    let all: Vec<_> =
        Class::lexer(text).spanned().map(read).filter(|it| it.class != Class::Comment).collect();
    for line in all.split(|token| token.class == Class::Newline) {
        match line {
            [Token { text: "#", .. }, directive @ ..] => drop(faults.check(preprocessor.obey(directive))),
            _ => {
                if let Some(bad) = line.iter().find(|token| token.class == Class::Bad) {
                    faults.add(explain(bad));
                }
                for &token in line {
                    faults.check(preprocessor.expand(token, &mut tokens));
                }
            }
        }
    }
    let end = tokens.last().map_or(0, |token| token.span.end);
    tokens.push(Token { class: Class::End, text: "", span: (end..end).into() });
    tokens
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
                self.macros.insert(name.text, body.to_vec());
            }
            [other, ..] => {
                let error = other
                    .span
                    .error(format!("the directive `#{}` is not supported in this form", other.text));
                return Err(error.help("the directives are `#include`, `#pragma` and `#define NAME value`"));
            }
        }
        Ok(())
    }

    /// Adds what a token stands for. As in C, a macro is not expanded inside itself. `std::` stands for nothing.
    fn expand(&self, used: Token<'a>, tokens: &mut Vec<Token<'a>>) -> Checked<()> {
        let first = [used];
        let mut open = vec![("", first.iter())];
        for _ in 0..2 * LONGEST_MACRO {
            let Some((_, body)) = open.last_mut() else { return Ok(()) };
            match body.next().map(|&token| (token, self.macros.get(token.text))) {
                None => drop(open.pop()),
                Some((token, Some(body))) if open.iter().all(|&(name, _)| name != token.text) => {
                    open.push((token.text, body.iter()));
                }
                Some((Token { text: "::", .. }, _)) if tokens.pop_if(|last| last.text == "std").is_some() => {
                }
                Some((token, _)) => tokens.push(Token { span: used.span, ..spelt_in_symbols(token) }),
            }
        }
        tokens.push(Token { class: Class::Bad, ..used });
        let error = used.span.error(format!("`{}` stands for more than {LONGEST_MACRO} tokens", used.text));
        Err(error.help("use a constant or a function"))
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
