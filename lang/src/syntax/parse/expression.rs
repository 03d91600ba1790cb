//! Expressions, by precedence climbing.

use vpiac_isa::diagnostic::Checked;

use super::{Parser, words};
use crate::span::Span;
use crate::syntax::token::Class;
use crate::syntax::{Binary, Expr, Kind, Unary, literal};
use crate::types::{Integer, Type};
use vpiac_analysis::graph::{Operator, Relation};

/// C's binary operators, from the loosest to the tightest.
const LEVELS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", "<=", ">", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

fn operator(symbol: &str) -> Option<Operator> {
    Operator::ALL.into_iter().find(|operator| operator.symbol() == symbol)
}

fn binary(symbol: &str) -> Option<(Binary, usize)> {
    let level = LEVELS.iter().position(|level| level.contains(&symbol))?;
    let relation = || Relation::ALL.into_iter().find(|relation| relation.symbol() == symbol);
    let logical = if symbol == "&&" { Binary::And } else { Binary::Or };
    Some((
        operator(symbol).map(Binary::Operator).or(relation().map(Binary::Relation)).unwrap_or(logical),
        level,
    ))
}

impl Parser<'_> {
    /// An expression that began at `start` and has just ended.
    fn since(&self, start: Span, kind: Kind) -> Expr {
        Expr { kind, span: start.to(self.behind()) }
    }

    pub(super) fn expression(&mut self) -> Checked<Expr> {
        self.nested(|parser| {
            let mut left = parser.assignment()?;
            while parser.take(",") {
                parser.descend()?;
                let (start, right) = (left.span, parser.assignment()?);
                left = parser.since(start, Kind::Binary(Binary::Comma, Box::new(left), Box::new(right)));
            }
            Ok(left)
        })
    }

    pub(super) fn assignment(&mut self) -> Checked<Expr> {
        let left = self.conditional()?;
        let operator = match self.peek().text.strip_suffix('=').map(|symbol| (symbol, operator(symbol))) {
            Some(("", operator) | (_, operator @ Some(_))) => operator,
            _ => return Ok(left),
        };
        self.next();
        let (start, right) = (left.span, self.nested(Self::assignment)?);
        Ok(self.since(start, Kind::Assign(operator, Box::new(left), Box::new(right))))
    }

    pub(super) fn conditional(&mut self) -> Checked<Expr> {
        let condition = self.binary(0)?;
        if !self.take("?") {
            return Ok(condition);
        }
        let (start, yes) = (condition.span, self.expression()?);
        self.expect(":")?;
        let no = self.nested(Self::assignment)?;
        Ok(self.since(start, Kind::Conditional(Box::new([condition, yes, no]))))
    }

    /// Operands, and the operators between them that are of this level or tighter.
    fn binary(&mut self, loosest: usize) -> Checked<Expr> {
        self.nested(|parser| {
            let mut left = parser.unary()?;
            while let Some((binary, level)) =
                binary(parser.peek().text).filter(|&(_, level)| level >= loosest)
            {
                parser.next();
                parser.descend()?;
                let (start, right) = (left.span, parser.binary(level + 1)?);
                left = parser.since(start, Kind::Binary(binary, Box::new(left), Box::new(right)));
            }
            Ok(left)
        })
    }

    fn unary(&mut self) -> Checked<Expr> {
        let token = self.peek();
        let unary = match token.text {
            "+" => Unary::Plus,
            "-" => Unary::Minus,
            "!" => Unary::Not,
            "~" => Unary::Complement,
            "*" | "&" if Self::is_name(self.ahead(1)) => return Err(words::pointer(token.span)),
            "++" | "--" => {
                let (operator, operand) = (self.step(), Box::new(self.nested(Self::unary)?));
                return Ok(self.since(token.span, Kind::Step { operator, postfix: false, operand }));
            }
            "(" if self.starts_type(self.ahead(1)) && !matches!(self.ahead(2).text, "(" | "{") => {
                self.next();
                let ty = self.type_name()?;
                self.expect(")")?;
                let operand = self.nested(Self::unary)?;
                return Ok(self.since(token.span, Kind::Construct(ty, vec![operand])));
            }
            _ => return self.nested(Self::postfix),
        };
        self.next();
        let operand = self.nested(Self::unary)?;
        Ok(self.since(token.span, Kind::Unary(unary, Box::new(operand))))
    }

    /// Takes `++` or `--`.
    fn step(&mut self) -> Operator {
        if self.next().text == "++" { Operator::Add } else { Operator::Subtract }
    }

    fn type_name(&mut self) -> Checked<Type> {
        self.specifier().and_then(Self::definite)
    }

    fn postfix(&mut self) -> Checked<Expr> {
        let mut operand = self.primary()?;
        loop {
            let start = operand.span;
            let kind = if self.take("[") {
                let index = self.assignment()?;
                if self.is(",") {
                    return Err(self
                        .peek()
                        .span
                        .error("an index is one integer")
                        .help("an entry of a matrix is `A[i][j]`"));
                }
                self.expect("]")?;
                Kind::Index(Box::new(operand), Box::new(index))
            } else if self.take(".") {
                let (name, mut operands) = (self.name()?, vec![operand]);
                if self.take("(") {
                    operands.extend(self.list(")", Self::assignment)?);
                }
                Kind::Member(name, operands)
            } else if self.is("++") || self.is("--") {
                Kind::Step { operator: self.step(), postfix: true, operand: Box::new(operand) }
            } else {
                return Ok(operand);
            };
            self.descend()?;
            operand = self.since(start, kind);
        }
    }

    fn primary(&mut self) -> Checked<Expr> {
        let token = self.peek();
        let kind = match (token.class, token.text) {
            (Class::Number, _) => literal::number(self.next())?,
            (Class::Text, _) => {
                let mut text = String::new();
                while self.peek().class == Class::Text {
                    text += &literal::unquote(self.next())?;
                }
                Kind::Text(text)
            }
            (Class::Character, _) => match literal::unquote(self.next())?.chars().collect::<Vec<_>>()[..] {
                [character] => Kind::Character(character),
                _ => {
                    return Err(token
                        .span
                        .error("single quotes hold one character")
                        .help("a string has double quotes"));
                }
            },
            (_, "true" | "false") => Kind::Integer((self.next().text == "true").into(), Integer::Bool),
            (_, "(") => {
                self.next();
                let inner = self.expression()?;
                self.expect(")")?;
                inner.kind
            }
            (_, "{") => {
                self.next();
                Kind::List(self.list("}", Self::assignment)?)
            }
            (_, "static_cast") => {
                self.next();
                self.expect("<")?;
                let ty = self.type_name()?;
                self.expect(">")?;
                Kind::Construct(ty, self.arguments()?)
            }
            _ if self.starts_type(token) => match (self.type_name()?, self.is("{")) {
                (ty, true) => Kind::Construct(ty, vec![self.primary()?]),
                (ty, false) => Kind::Construct(ty, self.arguments()?),
            },
            (_, "[") => return Err(self.expected("an expression", "an interval is written `interval(1, 2)`")),
            _ if !Self::is_name(token) => {
                return Err(
                    self.expected("an expression", "an operand is missing, or an operator is left over")
                );
            }
            _ if self.ahead(1).text == "<"
                && self.starts_type(self.ahead(2))
                && self.ahead(3).text == ">" =>
            {
                return Err(words::template(token.span));
            }
            _ if self.ahead(1).text == "(" => Kind::Call(self.name()?, self.arguments()?),
            _ => Kind::Name(self.name()?.text),
        };
        Ok(self.since(token.span, kind))
    }

    fn arguments(&mut self) -> Checked<Vec<Expr>> {
        self.expect("(")?;
        self.list(")", Self::assignment)
    }
}
