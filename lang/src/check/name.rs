//! What a name stands for.

use vpiac_isa::diagnostic::{Checked, Fault};

use super::{Checker, Meaning};
use crate::builtin::{Builtin, CONSTANTS};
use crate::span::Span;
use crate::syntax::{self, Name};
use crate::tree::{Expr, Home, Kind, Variable, VariableId};
use crate::types::{Integer, Type};

const INTEGERS: [(&str, i64, Integer); 9] = [
    ("INT_MIN", i32::MIN as i64, Integer::Int),
    ("INT_MAX", i32::MAX as i64, Integer::Int),
    ("UINT_MAX", u32::MAX as i64, Integer::Unsigned),
    ("LONG_MIN", i64::MIN, Integer::Long),
    ("LONG_MAX", i64::MAX, Integer::Long),
    ("LLONG_MIN", i64::MIN, Integer::Long),
    ("LLONG_MAX", i64::MAX, Integer::Long),
    ("EXIT_SUCCESS", 0, Integer::Int),
    ("EXIT_FAILURE", 1, Integer::Int),
];

const NUMBERS: [(&str, &str); 5] = [
    ("INFINITY", "inf"),
    ("NAN", "nan"),
    ("DBL_EPSILON", "0x1p-52"),
    ("DBL_MIN", "0x1p-1022"),
    ("DBL_MAX", "0x1.fffffffffffffp1023"),
];

impl Checker<'_> {
    pub(super) fn add_variable(&mut self, name: &Name, ty: Type, home: Home, constant: bool) -> VariableId {
        if !name.text.is_empty() && self.names.get_innermost(&name.text).is_some() {
            let error = name.span.error(format!("`{}` is already declared in this scope", name.text));
            self.faults.add(error.help("choose another name, or drop the type to assign to it"));
        }
        let id = VariableId(self.program.variables.len());
        self.program.variables.push(Variable {
            name: name.text.clone(),
            ty,
            home,
            constant,
            outer: self.scope,
            last_inner: id,
        });
        self.names.declare(&name.text, Meaning::Variable(id));
        if home != Home::Global {
            self.scope = Some(id);
        }
        id
    }

    pub(super) fn variable(&mut self, id: VariableId, span: Span) -> Expr {
        let in_main = self.function.is_none_or(|function| self.program.functions[function.0].is_main());
        let variable = &mut self.program.variables[id.0];
        if variable.home == Home::Global && !in_main {
            variable.home = Home::Shared;
        }
        Expr::new(Kind::Variable(id), [], variable.ty.clone(), span)
    }

    pub(super) fn name(&mut self, name: &str, span: Span) -> Checked<Expr> {
        match self.names.get(name) {
            Some(&Meaning::Variable(id)) => match (self.constants.get(&id), &self.program.variables[id.0].ty)
            {
                (Some(&n), &Type::Integer(ty)) => Ok(Expr::integer(n, ty, span)),
                _ => Ok(self.variable(id, span)),
            },
            Some(Meaning::Functions(_)) => Err(span
                .error(format!("`{name}` is a function, and not a value"))
                .help(format!("call it: `{name}(...)`"))),
            None => predeclared(name, span).ok_or_else(|| self.undeclared(name, span, "variable")),
        }
    }

    pub(super) fn undeclared(&self, name: &str, span: Span, what: &str) -> Fault {
        if self.spoilt.contains(name) || self.faults.overflowed() {
            return Fault::ECHO;
        }
        let error = span.error(format!("there is no {what} `{name}`"));
        let help = match name {
            "printf" | "puts" | "cerr" | "clog" => "print with `cout << x`",
            "isnan" | "isinf" | "isfinite" => "a NaN has `x != x`, and an infinity `fabs(x) == INFINITY`",
            "fmod" | "cbrt" | "copysign" | "ldexp" | "frexp" | "erf" | "tgamma" | "norm" | "polar"
            | "rand" => "the language lacks this part of C++'s library; define it in the program",
            "scanf" => "read with `cin >> x`",
            "setw" | "setfill" => "values print at their own width; set them apart with `'\\t'`",
            "cin" | "cout" | "endl" => "the streams are used only as `cin >> x` and `cout << x << endl`",
            "pi" | "Pi" | "PI" if what == "variable" => "π is `M_PI`",
            _ => {
                let wanted =
                    |meaning: &Meaning| matches!(meaning, Meaning::Variable(_)) == (what == "variable");
                let own = self.names.iter().filter(|(_, meaning)| wanted(meaning)).map(|(name, _)| name);
                let built_in = Builtin::all().map(|(name, _)| name).filter(|_| what != "variable");
                let error = error.suggest(name, own.chain(built_in).chain(["cin", "cout", "endl"]));
                return if error.help.is_empty() { error.help("declare it before this use") } else { error };
            }
        };
        error.help(help)
    }

    /// Whether an expression is this one of the names that a program may hide, such as `cout`.
    pub(super) fn is_predeclared(&self, expr: &syntax::Expr, name: &str) -> bool {
        matches!(&expr.kind, syntax::Kind::Name(own) if own == name) && self.names.get(name).is_none()
    }
}

fn predeclared(name: &str, span: Span) -> Option<Expr> {
    let integer = INTEGERS.into_iter().find(|row| row.0 == name).map(|(_, n, ty)| Expr::integer(n, ty, span));
    let literal = NUMBERS.into_iter().find(|row| row.0 == name).map(|(_, text)| Kind::Literal(text.into()));
    let constant = CONSTANTS.iter().find(|constant| constant.name == name).map(Kind::Constant);
    integer.or(literal.or(constant).map(|kind| Expr::new(kind, [], Type::DOUBLE, span)))
}
