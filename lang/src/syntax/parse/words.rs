//! C++'s keywords: those that the language has, and what to write in the place of the others.

use vpiac_isa::diagnostic::Fault;

use crate::span::Span;
use crate::syntax::token::Token;

/// Those that can start a declaration.
pub const SPECIFIERS: [&str; 12] = [
    "auto",
    "bool",
    "const",
    "constexpr",
    "double",
    "inline",
    "int",
    "long",
    "signed",
    "static",
    "unsigned",
    "void",
];

const OTHERS: [&str; 17] = [
    "break",
    "case",
    "continue",
    "default",
    "do",
    "else",
    "false",
    "for",
    "goto",
    "if",
    "return",
    "static_cast",
    "switch",
    "true",
    "typedef",
    "using",
    "while",
];

pub fn is_reserved(token: Token) -> bool {
    SPECIFIERS.contains(&token.text) || OTHERS.contains(&token.text) || refusal(token.text).is_some()
}

const POINTERS: (&str, &str) = ("pointers", "pass a reference, as in `int &n`, or an array, as in `int a[]`");
const TEMPLATES: (&str, &str) = (
    "templates",
    "the built-in types take no parameters: write `vector` or `complex`; and overload a function for each type",
);

fn refusal(word: &str) -> Option<(&'static str, &'static str)> {
    Some(match word {
        "class" | "struct" | "union" | "public" | "private" | "operator" | "this" | "virtual" => {
            ("classes and structures", "use separate variables, arrays or vectors")
        }
        "template" | "typename" => TEMPLATES,
        "new" | "delete" | "nullptr" | "->" => POINTERS,
        "enum" => ("enumerations", "use constants, as in `const int RED = 0;`"),
        "float" => ("numbers of type `float`", "use `double`"),
        "char" | "short" => {
            ("integers of type `char` or `short`", "use `int`; strings and characters can only be printed")
        }
        "sizeof" => ("`sizeof` and its like", "name the length with a constant; a vector has `size()`"),
        "try" | "catch" | "throw" => ("exceptions", "use `assert` or `exit`"),
        "namespace" | "::" => ("namespaces other than `std`", "drop the qualifier"),
        "extern" => ("declarations from other files", "put the whole program in one file"),
        _ => return None,
    })
}

fn error(span: Span, (what, help): (&str, &str)) -> Fault {
    span.error(format!("{what} are not supported")).help(help)
}

/// The error for a token that belongs to a part of C++ which the language lacks.
pub fn unsupported(token: Token) -> Option<Fault> {
    refusal(token.text).map(|refusal| error(token.span, refusal))
}

pub fn pointer(span: Span) -> Fault {
    error(span, POINTERS)
}

pub fn template(span: Span) -> Fault {
    error(span, TEMPLATES)
}
