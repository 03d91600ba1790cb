//! S-expressions.

use std::cell::OnceCell;
use std::fmt;
use std::rc::Rc;

use logos::Logos;
use vpiac_isa::diagnostic::Checked;
use vpiac_isa::literal::NumberLiteral;

use crate::limits;
use crate::span::Span;

#[derive(Logos, Clone, Copy)]
#[logos(skip r"\s+")]
#[logos(skip(r";[^\n]*", allow_greedy = true))]
enum Token {
    #[regex(r"[(\[]")]
    Open,
    #[regex(r"[)\]]")]
    Close,
    #[regex(r#""([^"\\]|\\(.|\n))*""#)]
    Text,
    #[regex(r#"[^\s()\[\]";]+"#)]
    Atom,
}

#[derive(Clone, Debug)]
pub struct Term<'a> {
    pub shape: Shape<'a>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Shape<'a> {
    Number(Rc<Number>),
    Symbol(&'a str),
    Text(String),
    List(Vec<Term<'a>>),
}

/// One may stand in many places, and is spelt only once.
#[derive(Debug)]
pub struct Number {
    pub value: NumberLiteral,
    text: OnceCell<String>,
}

impl Number {
    /// As the assembler reads it.
    pub fn text(&self) -> &str {
        self.text.get_or_init(|| self.value.to_string())
    }
}

impl Shape<'_> {
    pub fn number(value: NumberLiteral) -> Self {
        Self::Number(Rc::new(Number { value, text: OnceCell::new() }))
    }
}

impl<'a> Term<'a> {
    pub fn symbol(&self) -> Option<&'a str> {
        if let Shape::Symbol(symbol) = self.shape { Some(symbol) } else { None }
    }

    pub fn list(&self) -> Option<&[Self]> {
        if let Shape::List(terms) = &self.shape { Some(terms) } else { None }
    }

    /// The symbol that starts a list, and the rest.
    pub fn form(&self) -> Option<(&'a str, &[Self])> {
        let (head, rest) = self.list()?.split_first()?;
        Some((head.symbol()?, rest))
    }

    /// The same, with every part of it said to stand at `span`.
    pub fn moved_to(self, span: Span) -> Self {
        let shape = match self.shape {
            Shape::List(terms) => Shape::List(terms.into_iter().map(|term| term.moved_to(span)).collect()),
            atom => atom,
        };
        Self { shape, span }
    }
}

impl fmt::Display for Term<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.shape {
            Shape::Number(x) => f.write_str(x.text()),
            Shape::Symbol(symbol) => f.write_str(symbol),
            Shape::Text(text) => write!(f, "{text:?}"),
            Shape::List(terms) => {
                write!(f, "({})", terms.iter().map(Self::to_string).collect::<Vec<_>>().join(" "))
            }
        }
    }
}

pub fn read(text: &str) -> Checked<Vec<Term<'_>>> {
    // Each open bracket, with the terms that came before it.
    let (mut open, mut terms) = (Vec::<(Span, Vec<Term>)>::new(), Vec::new());
    let mut count = 0;
    for (token, bytes) in Token::lexer(text).spanned() {
        let (spelt, mut span) = (&text[bytes.clone()], Span::from(bytes));
        let shape = match token {
            Err(()) => return Err(span.error("this string is never closed").help("end it with `\"`")),
            Ok(Token::Open) => {
                limits::LISTS.check(open.len() + 1, span)?;
                open.push((span, std::mem::take(&mut terms)));
                continue;
            }
            Ok(Token::Close) => {
                let stray = || span.error(format!("this `{spelt}` closes nothing")).help("remove it");
                let (opener, outer) = open.pop().ok_or_else(stray)?;
                if text[opener.start..].starts_with('(') != (spelt == ")") {
                    let error =
                        span.error(format!("this `{spelt}` closes a `{}`", &text[opener.start..opener.end]));
                    return Err(error.help("a bracket before it is missing, or is of the wrong kind"));
                }
                span = opener.to(span);
                terms.shrink_to_fit();
                Shape::List(std::mem::replace(&mut terms, outer))
            }
            Ok(Token::Text) => {
                Shape::Text(spelt[1..spelt.len() - 1].replace("\\\"", "\"").replace("\\\\", "\\"))
            }
            Ok(Token::Atom) => atom(spelt, span)?,
        };
        count += 1;
        limits::TERMS.check(count, span)?;
        terms.push(Term { shape, span });
    }
    match open.pop() {
        Some((opener, _)) => {
            Err(opener.error("this bracket is never closed").help("count the brackets after it"))
        }
        None => Ok(terms),
    }
}

fn atom(spelt: &str, span: Span) -> Checked<Shape<'_>> {
    if !spelt
        .trim_start_matches(['+', '-'])
        .trim_start_matches('.')
        .starts_with(|it: char| it.is_ascii_digit())
    {
        return limits::NAME.check_characters(spelt, span).map(|()| Shape::Symbol(spelt));
    }
    limits::NUMBER.check_characters(spelt, span)?;
    spelt.parse().map(Shape::number).map_err(|cause| {
        span.error(format!("this is not a number: {cause}"))
            .help("numbers look like `42`, `1e-3`, `3/8` and `0x1.8p3`")
    })
}
