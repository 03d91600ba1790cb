//! From text to an [`Expression`], by precedence climbing.

use std::str::FromStr;

use vpiac_isa::literal::{IntervalLiteral, NumberLiteral};
use vpiac_isa::wording::suggestion;

use super::{Expression, FUNCTIONS, Node, Real};
use crate::Checked;
use crate::value::Value;

/// Each with its precedence. One that begins another comes after it.
const BINARY: [(&str, u8); 16] = [
    ("||", 1),
    ("&&", 2),
    ("&", 5),
    ("==", 3),
    ("!=", 3),
    ("<=", 4),
    (">=", 4),
    ("<", 4),
    (">", 4),
    ("+", 6),
    ("-", 6),
    ("**", POWER),
    ("^", POWER),
    ("*", 7),
    ("/", 7),
    ("%", 7),
];
/// It binds tighter than a sign, and groups to the right.
const POWER: u8 = 8;
/// This bounds the depth of every recursion on an expression.
const MOST_OPERANDS: usize = 200;

struct Parser<'t> {
    rest: &'t str,
    operands: usize,
}

impl FromStr for Expression {
    type Err = String;

    fn from_str(text: &str) -> Checked<Self> {
        let mut parser = Parser { rest: text.trim(), operands: 0 };
        let root = parser.binary(0)?;
        match parser.rest {
            "" => Ok(Self { text: text.trim().into(), root }),
            rest if rest.starts_with('=') => Err("a run cannot be changed; to compare, write `==`".into()),
            _ => Err(parser.expected("an operator")),
        }
    }
}

impl<'t> Parser<'t> {
    fn expected(&self, what: &str) -> String {
        match self.rest {
            "" => format!("expected {what} at the end of the line"),
            rest => format!("expected {what} at `{}`", rest.chars().take(30).collect::<String>()),
        }
    }

    fn take(&mut self, bytes: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest.trim_start();
        taken
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.starts_with(token) && !self.take(token.len()).is_empty()
    }

    fn expect(&mut self, token: &str) -> Checked {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn word(&mut self) -> &'t str {
        self.take(self.rest.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(self.rest.len()))
    }

    fn count(&mut self) -> Checked {
        self.operands += 1;
        if self.operands > MOST_OPERANDS {
            Err(format!("an expression may have {MOST_OPERANDS} operands"))
        } else {
            Ok(())
        }
    }

    fn binary(&mut self, least: u8) -> Checked<Node> {
        let mut left = self.unary()?;
        while let Some((operator, precedence)) = BINARY.into_iter().find(|(it, _)| self.rest.starts_with(it))
            && precedence >= least
        {
            self.take(operator.len());
            left = Node::Apply(operator, vec![left, self.binary(POWER.min(precedence + 1))?]);
        }
        Ok(left)
    }

    fn unary(&mut self) -> Checked<Node> {
        self.count()?;
        if let Some(operator) = ["-", "+", "!", "*", "&"].into_iter().find(|it| self.eat(it)) {
            return Ok(Node::Apply(operator, vec![self.binary(POWER)?]));
        }
        let mut node = self.primary()?;
        loop {
            if self.eat("[") {
                node = Node::Apply("[]", vec![node, self.binary(0)?]);
                self.expect("]")?;
            } else if self.eat(".") {
                self.count()?;
                let name = self.word();
                node = self.call(name, vec![node])?;
            } else {
                return Ok(node);
            }
        }
    }

    fn primary(&mut self) -> Checked<Node> {
        if self.eat("(") {
            let inner = self.binary(0)?;
            return self.expect(")").map(|()| inner);
        } else if let Some(rest) = self.rest.strip_prefix('$') {
            self.rest = rest;
            return Ok(Node::MachineName(self.word().into()));
        } else if let Some((name, _)) = self.rest.strip_prefix('\'').and_then(|rest| rest.split_once('\'')) {
            self.take(name.len() + 2);
            return Ok(Node::Name(name.into()));
        } else if self.rest.starts_with('[') {
            let text = self.take(self.rest.find(']').map_or(self.rest.len(), |end| end + 1));
            let literal: IntervalLiteral =
                text.parse().map_err(|cause| format!("`{text}` is not an interval: {cause}"))?;
            let bounds =
                literal.bounds().map(|(lo, hi)| Ok::<_, String>([exact(&lo, text)?, exact(&hi, text)?]));
            return Ok(Node::Literal(Value::Range(bounds.transpose()?)));
        } else if self.rest.starts_with(|it: char| it.is_ascii_digit() || it == '.') {
            return self.number();
        }
        Ok(match self.word() {
            "" => return Err(self.expected("a value")),
            name if self.rest.starts_with('(') => self.call(name, Vec::new())?,
            truth @ ("true" | "false") => Node::Literal(Value::Truth(truth == "true")),
            "INFINITY" => Node::Literal(Value::Exact(Real::Infinite { negative: false })),
            name => Node::Name(name.into()),
        })
    }

    fn number(&mut self) -> Checked<Node> {
        let marks =
            if self.rest.starts_with("0x") || self.rest.starts_with("0X") { ['p', 'P'] } else { ['e', 'E'] };
        let is_part = |(at, it): (usize, char)| {
            it.is_alphanumeric()
                || matches!(it, '.' | '_')
                || matches!(it, '+' | '-') && self.rest[..at].ends_with(marks)
        };
        let text = self
            .take(self.rest.char_indices().find(|&it| !is_part(it)).map_or(self.rest.len(), |(at, _)| at));
        let literal: NumberLiteral =
            text.replace('_', "").parse().map_err(|cause| format!("`{text}` is not a number: {cause}"))?;
        Ok(Node::Literal(Value::Exact(exact(&literal, text)?)))
    }

    /// After a dot the parentheses may be left out.
    fn call(&mut self, name: &str, mut arguments: Vec<Node>) -> Checked<Node> {
        let names = || FUNCTIONS.iter().map(|&(name, _)| name);
        let known = FUNCTIONS.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        let (name, count) = known.ok_or_else(|| {
            format!("`{name}` is not one of the debugger's functions{}", suggestion(name, names()))
        })?;
        if self.eat("(") && !self.eat(")") {
            arguments.push(self.binary(0)?);
            while self.eat(",") {
                arguments.push(self.binary(0)?);
            }
            self.expect(")")?;
        }
        if arguments.len() != count {
            return Err(format!(
                "`{name}` takes {}",
                if count == 1 { "one argument" } else { "two arguments" }
            ));
        }
        Ok(Node::Apply(name, arguments))
    }
}

fn exact(literal: &NumberLiteral, text: &str) -> Checked<Real> {
    match literal.is_at_horizon() {
        true => Err(format!("`{text}` is beyond 2^±131072, where literals are no longer exact")),
        false => Ok(literal.into()),
    }
}
