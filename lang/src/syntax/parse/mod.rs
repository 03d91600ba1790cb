//! Recursive descent. After an error the parser skips to the end of the statement, and goes on.

mod declaration;
mod expression;
mod statement;
mod words;

use std::collections::HashSet;

use vpiac_isa::Diagnostics;
use vpiac_isa::diagnostic::{Checked, Fault, Faults};

use super::token::{Class, Token, tokens};
use super::{Item, Name};
use crate::limits;
use crate::scopes::Scopes;
use crate::span::Span;
use crate::types::{Integer, Numeric, Type};

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token<'a>>,
    at: usize,
    /// What each name in scope is: a type, or something else that hides one.
    types: Scopes<Option<Type>>,
    depth: usize,
    /// How many statements have been skipped, with a message or without.
    skipped: usize,
    faults: &'a mut Faults,
}

pub fn parse(text: &str, faults: &mut Faults) -> Vec<Item> {
    let sized = [("int32_t", Integer::Int), ("uint32_t", Integer::Unsigned), ("int64_t", Integer::Long)];
    let built_in = (Numeric::all().map(|ty| (ty.to_string(), Some(ty.into()))))
        .chain(sized.map(|(name, ty)| (name.into(), Some(ty.into()))));
    let tokens = tokens(text, faults);
    let Some(tokens) = faults.check(tokens) else { return Vec::new() };
    let mut parser =
        Parser { text, tokens, at: 0, types: Scopes::new(built_in), depth: 0, skipped: 0, faults };
    let mut items = Vec::new();
    while parser.peek().class != Class::End && !parser.has_given_up() {
        items.extend(parser.recovering(Parser::item).unwrap_or_else(|names| Some(Item::Broken(names))));
    }
    items
}

impl<'a> Parser<'a> {
    /// Skipping a statement passes all those inside it again, so it is not done without end.
    fn has_given_up(&self) -> bool {
        self.faults.overflowed() || self.skipped > 2 * Diagnostics::LIMIT
    }

    fn ahead(&self, count: usize) -> Token<'a> {
        self.tokens[(self.at + count).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    fn next(&mut self) -> Token<'a> {
        let token = self.peek();
        self.at += usize::from(token.class != Class::End);
        token
    }

    /// The span of the last token taken.
    fn behind(&self) -> Span {
        self.tokens[self.at.saturating_sub(1)].span
    }

    fn is(&self, text: &str) -> bool {
        self.peek().text == text
    }

    fn take(&mut self, text: &str) -> bool {
        let found = self.is(text);
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Checked<()> {
        if self.take(text) {
            return Ok(());
        }
        let help = match text {
            ")" | "]" | "}" => "a bracket is still open, or an operator or a comma is missing".into(),
            _ => format!("insert `{text}`"),
        };
        Err(self.expected(&format!("`{text}`"), help))
    }

    /// A `;` that is missing at the end of a line is reported, and taken as read.
    fn end_statement(&mut self) -> Checked<()> {
        let (end, next) = (self.behind().end, self.peek());
        let ends_line = self.text.get(end..next.span.start).is_some_and(|gap| gap.contains('\n'));
        if next.text != ";" && (ends_line || matches!(next.text, "}" | "")) {
            let error =
                Span::from(end..end).error("expected `;`").help("every statement ends with a semicolon");
            self.faults.add(error);
            return Ok(());
        }
        self.expect(";")
    }

    /// The error for finding the next token in the place of `what`.
    fn expected(&self, what: &str, help: impl Into<String>) -> Fault {
        let token = self.peek();
        match token.class {
            Class::Bad => Fault::ECHO,
            Class::End => token.span.error(format!("expected {what}, found the end of the file")).help(help),
            _ => words::unsupported(token).unwrap_or_else(|| {
                token.span.error(format!("expected {what}, found `{:.40}`", token.text)).help(help)
            }),
        }
    }

    fn is_name(token: Token) -> bool {
        token.class == Class::Word && !words::is_reserved(token)
    }

    fn name(&mut self) -> Checked<Name> {
        if !Self::is_name(self.peek()) {
            return Err(self.expected("a name", "a name is letters, digits and `_`, and not a keyword"));
        }
        let token = self.next();
        Ok(Name { text: token.text.into(), span: token.span })
    }

    /// Items with commas between them, and then `closer`.
    fn list<T>(&mut self, closer: &str, mut item: impl FnMut(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        let mut items = Vec::new();
        while !(self.is(closer) && (items.is_empty() || closer == "}")) {
            items.push(item(self)?);
            if !self.take(",") {
                break;
            }
        }
        items.shrink_to_fit();
        self.expect(closer).map(|()| items)
    }

    /// Counts a level of the tree, until the enclosing [`nested`](Self::nested) ends.
    fn descend(&mut self) -> Checked<()> {
        self.depth += 1;
        limits::DEPTH.check(self.depth, self.peek().span)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let depth = self.depth;
        let result = self.descend().and_then(|()| parse(self));
        self.depth = depth;
        result
    }

    fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        self.types.open();
        let result = parse(self);
        self.types.close();
        result
    }

    /// Parses a statement or an item; or reports why not, skips it, and gives the names in it.
    fn recovering<T>(&mut self, parse: impl FnOnce(&mut Self) -> Checked<T>) -> Result<T, Vec<Name>> {
        let start = self.at;
        let result = parse(self);
        self.faults.check(result).ok_or_else(|| {
            self.skipped += 1;
            if self.has_given_up() {
                self.at = self.tokens.len() - 1;
                return Vec::new();
            }
            self.skip_statement(start);
            let names = self.tokens[start..self.at].iter().filter(|&&token| Self::is_name(token));
            let mut seen = HashSet::new();
            let names = names.filter(|token| seen.insert(token.text));
            names.map(|token| Name { text: token.text.into(), span: token.span }).collect()
        })
    }

    /// Goes past the first `;` or `}` from here on that ends the statement which began at `start`.
    fn skip_statement(&mut self, start: usize) {
        let failed = std::mem::replace(&mut self.at, start);
        let (mut braces, mut parentheses) = (0_usize, 0_isize);
        // A `for` has up to two semicolons in its parentheses.
        let mut spared = if self.is("for") { 2 } else { 0 };
        while self.peek().class != Class::End && !(self.is("}") && braces == 0 && self.at > start) {
            let ends = match self.next().text {
                "{" => {
                    (braces, spared) = (braces + 1, 0);
                    false
                }
                "}" => {
                    braces = braces.saturating_sub(1);
                    braces == 0 && !matches!(self.peek().text, ";" | ",")
                }
                text @ ("(" | ")") => {
                    parentheses += if text == "(" { 1 } else { -1 };
                    false
                }
                ";" if spared > 0 && parentheses > 0 => {
                    spared -= 1;
                    false
                }
                text => text == ";" && braces == 0,
            };
            if ends && self.at > failed && !self.is("else") {
                return;
            }
        }
    }
}
