//! Statements.

use vpiac_isa::diagnostic::{Checked, Fault};

use super::Parser;
use crate::span::Span;
use crate::syntax::token::Class;
use crate::syntax::{Expr, Label, Loop, Statement};

impl Parser<'_> {
    /// The statements between braces. The caller opens their scope.
    pub(super) fn block(&mut self) -> Checked<Vec<Statement>> {
        let open = self.next().span;
        let mut statements = Vec::new();
        while !self.take("}") {
            if self.has_given_up() {
                return Err(Fault::ECHO);
            } else if self.peek().class == Class::End {
                self.faults.add(open.error("this `{` is never closed").help("add a `}`"));
                break;
            }
            statements.push(self.recovering(Self::statement).unwrap_or_else(Statement::Broken));
        }
        statements.shrink_to_fit();
        Ok(statements)
    }

    fn statement(&mut self) -> Checked<Statement> {
        self.nested(|parser| {
            let token = parser.next();
            let statement = match token.text {
                "if" => return parser.branch(),
                "for" => return parser.scoped(|parser| parser.counted_loop(token.span)),
                "while" => {
                    let (condition, body) = (Some(parser.condition()?), parser.body()?);
                    let span = token.span;
                    return Ok(Statement::Loop(Box::new(Loop {
                        start: None,
                        condition,
                        step: None,
                        body,
                        tests_first: true,
                        span,
                    })));
                }
                "switch" => return Ok(Statement::Switch(parser.condition()?, Box::new(parser.body()?))),
                "case" => return parser.conditional().and_then(|value| parser.labelled(Label::Case(value))),
                "default" => return parser.labelled(Label::Default(token.span)),
                "else" => {
                    return Err(token
                        .span
                        .error("this `else` has no `if`")
                        .help("a branch of several statements needs braces"));
                }
                "do" => {
                    let body = parser.body()?;
                    parser.expect("while")?;
                    let (condition, span) = (Some(parser.condition()?), token.span);
                    Statement::Loop(Box::new(Loop {
                        start: None,
                        condition,
                        step: None,
                        body,
                        tests_first: false,
                        span,
                    }))
                }
                "break" => Statement::Break(token.span),
                "continue" => Statement::Continue(token.span),
                "goto" => Statement::Goto(parser.name()?),
                "return" => Statement::Return(parser.optional_expression(";")?, token.span),
                _ => {
                    parser.at -= usize::from(token.class != Class::End);
                    return parser.without_keyword();
                }
            };
            parser.end_statement().map(|()| statement)
        })
    }

    fn without_keyword(&mut self) -> Checked<Statement> {
        if self.is("{") {
            self.scoped(Self::block).map(Statement::Block)
        } else if Self::is_name(self.peek()) && self.ahead(1).text == ":" {
            self.name().and_then(|name| self.labelled(Label::Named(name)))
        } else {
            self.simple()
        }
    }

    /// A declaration, an expression or nothing; and a semicolon.
    fn simple(&mut self) -> Checked<Statement> {
        if self.take(";") || self.alias()? {
            Ok(Statement::EMPTY)
        } else if self.starts_type(self.peek()) && self.ahead(1).text != "(" {
            self.specifier().and_then(|specifier| self.declaration(specifier)).map(Statement::Declaration)
        } else if Self::is_name(self.peek())
            && Self::is_name(self.ahead(1))
            && self.types.get(self.peek().text).is_none()
        {
            Err(self.unknown_type())
        } else {
            let expression = self.expression()?;
            self.end_statement().map(|()| Statement::Expression(expression))
        }
    }

    fn labelled(&mut self, label: Label) -> Checked<Statement> {
        self.expect(":")?;
        let statement = if self.is("}") { Statement::EMPTY } else { self.statement()? };
        Ok(Statement::Labelled(label, Box::new(statement)))
    }

    /// What a branch or a loop governs.
    fn body(&mut self) -> Checked<Statement> {
        self.scoped(Self::statement)
    }

    fn condition(&mut self) -> Checked<Expr> {
        self.expect("(")?;
        if self.starts_type(self.peek()) && Self::is_name(self.ahead(1)) {
            let error = self.peek().span.error("a condition cannot declare a variable");
            return Err(error.help("declare it on the line before"));
        }
        let condition = self.expression()?;
        self.expect(")").map(|()| condition)
    }

    fn optional_expression(&mut self, closer: &str) -> Checked<Option<Expr>> {
        if self.is(closer) { Ok(None) } else { self.expression().map(Some) }
    }

    fn branch(&mut self) -> Checked<Statement> {
        let (condition, then) = (self.condition()?, self.body()?);
        let otherwise = if self.take("else") { Some(Box::new(self.body()?)) } else { None };
        Ok(Statement::If(condition, Box::new(then), otherwise))
    }

    fn counted_loop(&mut self, span: Span) -> Checked<Statement> {
        self.expect("(")?;
        if (2..5).any(|count| self.ahead(count).text == ":") && self.starts_type(self.peek()) {
            return Err(span.error("loops over a range are not supported").help("count with an index"));
        }
        let start = Some(self.simple()?);
        let condition = self.optional_expression(";")?;
        self.expect(";")?;
        let step = self.optional_expression(")")?;
        self.expect(")")?;
        Ok(Statement::Loop(Box::new(Loop {
            start,
            condition,
            step,
            body: self.body()?,
            tests_first: true,
            span,
        })))
    }
}
