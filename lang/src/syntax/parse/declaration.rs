//! Types, variables and functions.

use vpiac_isa::diagnostic::{Checked, Fault};

use super::{Parser, words};
use crate::limits;
use crate::syntax::token::Token;
use crate::syntax::{Declaration, Declarator, Function, Item, Name, Specifier};
use crate::types::{Integer, Type};

impl Parser<'_> {
    /// `None` for one that only the parser needs.
    pub(super) fn item(&mut self) -> Checked<Option<Item>> {
        if self.take(";") || self.alias()? {
            return Ok(None);
        }
        let specifier = match (self.peek(), self.ahead(1).text) {
            (Token { text: "main", span, .. }, "(") => {
                Specifier { ty: Some(Type::INT), constant: false, span }
            }
            _ => self.specifier()?,
        };
        let opens_parameters = self.ahead(2).text == ")"
            || self.starts_type(self.ahead(2)) && self.ahead(3).text != "("
            || Self::is_name(self.ahead(2)) && Self::is_name(self.ahead(3));
        Ok(Some(match self.ahead(1).text == "(" && opens_parameters {
            true => Item::Function(self.function(specifier)?),
            false => Item::Variables(self.declaration(specifier)?),
        }))
    }

    /// Takes a `typedef` or a `using`, if one is next.
    pub(super) fn alias(&mut self) -> Checked<bool> {
        let (name, specifier) = if self.take("typedef") {
            let specifier = self.specifier()?;
            (self.name()?, specifier)
        } else if !self.take("using") {
            return Ok(false);
        } else if self.ahead(1).text == "=" {
            let name = self.name()?;
            self.next();
            (name, self.specifier()?)
        } else {
            self.take("namespace");
            self.name()?;
            return self.end_statement().map(|()| true);
        };
        self.types.declare(&name.text, Some(Self::definite(specifier)?));
        self.end_statement().map(|()| true)
    }

    pub(super) fn definite(specifier: Specifier) -> Checked<Type> {
        specifier.ty.ok_or_else(|| specifier.span.error("`auto` cannot stand here").help("name the type"))
    }

    pub(super) fn starts_type(&self, token: Token) -> bool {
        words::SPECIFIERS.contains(&token.text) || matches!(self.types.get(token.text), Some(Some(_)))
    }

    pub(super) fn specifier(&mut self) -> Checked<Specifier> {
        let first = self.peek();
        let (mut keywords, mut named, mut constant) = (Vec::new(), None, false);
        loop {
            match self.peek().text {
                "const" | "constexpr" => constant = true,
                "static" | "inline" if self.types.is_outermost() => {}
                "static" => {
                    return Err(self
                        .peek()
                        .span
                        .error("a local variable cannot be `static`")
                        .help("drop `static` from a constant, or make it a global"));
                }
                word if words::SPECIFIERS.contains(&word) => keywords.push(word),
                word => match self.types.get(word) {
                    Some(Some(ty)) if named.is_none() && keywords.is_empty() => named = Some(ty.clone()),
                    _ => break,
                },
            }
            self.next();
        }
        let span = first.span.to(self.behind());
        keywords.sort_unstable();
        let ty = match (named, keywords.as_slice()) {
            (None, []) => return Err(self.unknown_type()),
            (Some(_), []) if self.is("<") => return Err(words::template(self.peek().span)),
            (Some(ty), []) => Some(ty),
            (None, ["auto"]) => None,
            (None, ["void"]) => Some(Type::Void),
            (None, ["bool"]) => Some(Type::BOOL),
            (None, ["double"]) => Some(Type::DOUBLE),
            (None, ["int"] | ["signed"] | ["int", "signed"]) => Some(Type::INT),
            (None, ["unsigned"] | ["int", "unsigned"]) => Some(Integer::Unsigned.into()),
            (None, all) if all.iter().all(|word| ["int", "long", "signed"].contains(word)) => {
                Some(Type::LONG)
            }
            _ => {
                let help = "the integers are `int`, `long`, `unsigned` and `bool`; beyond `double` there is `vp_real`";
                return Err(span
                    .error(format!("there is no type `{:.40}`", &self.text[span.start..span.end]))
                    .help(help));
            }
        };
        if self.is("*") {
            Err(words::pointer(self.peek().span))
        } else {
            Ok(Specifier { ty, constant, span })
        }
    }

    /// The error for a next token that should be a type.
    pub(super) fn unknown_type(&self) -> Fault {
        let token = self.peek();
        if !Self::is_name(token) || !Self::is_name(self.ahead(1)) && !matches!(self.ahead(1).text, "&" | "<")
        {
            return self.expected(
                "a type",
                "a declaration looks like `int n;`, and other statements belong inside a function",
            );
        }
        let types = self.types.iter().filter(|(_, ty)| ty.is_some()).map(|(name, _)| name);
        let error = token.span.error(format!("there is no type `{}`", token.text));
        if token.text == "size_t" {
            return error.help("sizes and indices are `int` or `long`");
        }
        let error = error.suggest(token.text, types.chain(words::SPECIFIERS));
        if error.help.is_empty() {
            error.help("types include `int`, `long`, `double`, `interval` and `vp_ivector`")
        } else {
            error
        }
    }

    /// The rest of a declaration, with its semicolon.
    pub(super) fn declaration(&mut self, specifier: Specifier) -> Checked<Declaration> {
        let mut declarators = Vec::new();
        loop {
            let mut declarator = self.declarator(false)?;
            if self.take("(") {
                declarator.arguments = Some(self.list(")", Self::assignment)?);
            }
            if self.is("{") && declarator.arguments.is_none() || self.take("=") {
                declarator.value = Some(self.assignment()?);
            }
            declarators.push(declarator);
            if !self.take(",") {
                declarators.shrink_to_fit();
                return self.end_statement().map(|()| Declaration { specifier, declarators });
            }
        }
    }

    fn declarator(&mut self, may_be_nameless: bool) -> Checked<Declarator> {
        if self.is("*") {
            return Err(words::pointer(self.peek().span));
        }
        let reference = self.take("&");
        let name = match self.peek().text {
            "," | ")" | "[" if may_be_nameless => Name { text: String::new(), span: self.behind() },
            _ => self.name()?,
        };
        self.types.declare(&name.text, None);
        let mut lengths = Vec::new();
        while self.take("[") {
            limits::DIMENSIONS.check(lengths.len() + 1, name.span)?;
            lengths.push(if self.is("]") { None } else { Some(self.expression()?) });
            self.expect("]")?;
        }
        Ok(Declarator { name, reference, lengths, arguments: None, value: None })
    }

    fn function(&mut self, result: Specifier) -> Checked<Function> {
        let name = self.name()?;
        self.types.declare(&name.text, None);
        self.expect("(")?;
        if self.is("void") && self.ahead(1).text == ")" {
            self.next();
        }
        self.scoped(|parser| {
            let parameters = parser.list(")", Self::parameter)?;
            limits::PARAMETERS.check(parameters.len(), name.span)?;
            let body = if parser.is("{") { Some((parser.block()?, parser.behind())) } else { None };
            if body.is_none() {
                parser.end_statement()?;
            }
            Ok(Function { result, name, parameters, body })
        })
    }

    fn parameter(&mut self) -> Checked<(Specifier, Declarator)> {
        let parameter = (self.specifier()?, self.declarator(true)?);
        if self.is("=") {
            return Err(self
                .peek()
                .span
                .error("a parameter cannot have a default")
                .help("overload the function"));
        }
        Ok(parameter)
    }
}
