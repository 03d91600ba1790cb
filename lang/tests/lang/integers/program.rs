//! Integer programs, and their text. Only statements have effects, so the order of operands never matters.

use std::cell::Cell;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    Bool,
    Int,
    Unsigned,
    Long,
}

/// Every array that is declared with a list has this length.
pub const LENGTH: usize = 4;

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub is_array: bool,
    pub is_reference: bool,
}

/// A variable, or an element.
pub struct Place(pub Variable, pub Option<Box<Expr>>);

pub enum Expr {
    Literal(i128, Type),
    Load(Place),
    Cast(Type, Box<Expr>),
    Unary(&'static str, Box<Expr>),
    Binary(&'static str, Box<[Expr; 2]>),
    Conditional(Box<[Expr; 3]>),
}

pub struct Statement {
    pub kind: Kind,
    /// Both are set by [`Program::write`].
    pub line: Cell<u32>,
    pub last_line: Cell<u32>,
}

pub enum Kind {
    Declare(Variable, Vec<Expr>),
    /// An array, with a length that is found at run time.
    Allocate(Variable, Expr),
    Read(Place),
    Assert(Expr),
    /// `for (; condition; place operator= value)`, or a `do` if it does not test first.
    While {
        condition: Expr,
        step: (Place, &'static str, Expr),
        body: Vec<Statement>,
        tests_first: bool,
    },
    /// With an operator, or with "" for a plain assignment.
    Assign(Place, &'static str, Expr),
    Step(Place, &'static str),
    /// Skipped once `fuel` has run out, which bounds the recursion.
    Call(Place, usize, Vec<Expr>),
    Print(Expr),
    If(Expr, Vec<Statement>, Vec<Statement>),
    /// Its counter, its turns, and which of `for`, `while`, `do` and `goto` spells it.
    Loop(Variable, i128, u8, Vec<Statement>),
    /// Cases 0, 1 and so on, and then the default. Each falls into the next.
    Switch(Expr, Vec<Vec<Statement>>),
    Break,
    Continue,
    Return(Expr),
}

pub struct Function {
    pub result: Type,
    pub parameters: Vec<Variable>,
    pub body: Vec<Statement>,
}

pub struct Program {
    pub globals: Vec<Statement>,
    pub functions: Vec<Function>,
    pub main: Vec<Statement>,
    /// Lines whose expressions count as 0, and whose effects do not happen.
    pub struck: Vec<u32>,
}

pub const FUEL: i128 = 25;

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["bool", "int", "unsigned", "long"][*self as usize])
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let length = if self.is_array { format!("[{LENGTH}]") } else { String::new() };
        write!(f, "{} {}{}{length}", self.ty, if self.is_reference { "&" } else { "" }, self.name)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.name)?;
        self.1.iter().try_for_each(|index| write!(f, "[{index}]"))
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(n, Type::Bool) => write!(f, "{}", *n != 0),
            Self::Literal(n, ty) => write!(f, "{n}{}", ["", "", "u", "L"][*ty as usize]),
            Self::Load(place) => place.fmt(f),
            Self::Cast(ty, operand) => write!(f, "({ty})({operand})"),
            Self::Unary(operator, operand) => write!(f, "{operator}({operand})"),
            Self::Binary(name @ ("min" | "max"), operands) => {
                write!(f, "{name}({}, {})", operands[0], operands[1])
            }
            Self::Binary(operator, operands) => write!(f, "({} {operator} {})", operands[0], operands[1]),
            Self::Conditional(all) => write!(f, "({} ? {} : {})", all[0], all[1], all[2]),
        }
    }
}

fn list(items: &[impl ToString]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}

impl Program {
    pub fn write(&self) -> String {
        let mut lines = vec![format!("int fuel = {FUEL};")];
        self.block(&self.globals, &mut lines);
        let head = |index| {
            let Function { result, parameters, .. } = &self.functions[index];
            format!("{result} f{index}({})", list(parameters))
        };
        lines.extend((0..self.functions.len()).map(|index| head(index) + ";"));
        for (index, function) in self.functions.iter().enumerate() {
            lines.push(head(index) + " {");
            self.block(&function.body, &mut lines);
            lines.push("return 0; }".into());
        }
        lines.push("int main() {".into());
        self.block(&self.main, &mut lines);
        lines.join("\n") + "\n}\n"
    }

    fn block(&self, statements: &[Statement], lines: &mut Vec<String>) {
        for Statement { kind, line, last_line } in statements {
            line.set(lines.len() as u32 + 1);
            let is_struck = self.struck.contains(&line.get());
            let show = |expr: &Expr| if is_struck { "0".into() } else { expr.to_string() };
            let mut nest = |opener: String, body| {
                lines.push(opener);
                self.block(body, lines);
            };
            let last = match kind {
                Kind::Declare(variable, values) => {
                    format!("{variable} = {{{}}};", list(&values.iter().map(show).collect::<Vec<_>>()))
                }
                Kind::Allocate(Variable { ty, name, .. }, length) => format!("{ty} {name}[{length}];"),
                Kind::Assign(..) | Kind::Step(..) | Kind::Call(..) | Kind::Read(_) | Kind::Assert(_)
                    if is_struck =>
                {
                    ";".into()
                }
                Kind::Read(place) => format!("cin >> {place};"),
                Kind::Assert(condition) => format!("assert({condition});"),
                Kind::While { condition, step: (place, operator, by), body, tests_first } => {
                    let step = format!("{place} {operator}= {by}");
                    nest(
                        if *tests_first { format!("for (; {condition}; {step}) {{") } else { "do {".into() },
                        body,
                    );
                    if *tests_first { "}".into() } else { format!("}} while ({step}, {condition});") }
                }
                Kind::Assign(place, operator, value) => format!("{place} {operator}= {value};"),
                Kind::Step(place, operator) => format!("{place}{operator}{operator};"),
                Kind::Call(place, index, arguments) => {
                    format!("if (fuel-- > 0) {place} = f{index}({});", list(arguments))
                }
                Kind::Print(value) => format!("cout << {} << endl;", show(value)),
                Kind::If(condition, then, otherwise) => {
                    nest(format!("if ({}) {{", show(condition)), then);
                    nest("} else {".into(), otherwise);
                    "}".into()
                }
                Kind::Loop(Variable { name: i, .. }, turns, spelling, body) => {
                    let (opener, closer) = match spelling {
                        0 => (format!("for (int {i} = 1; {i} <= {turns}; ++{i}) {{"), "}".into()),
                        1 => (format!("int {i} = 0; while ({i}++ < {turns}) {{"), "}".into()),
                        2 => (format!("int {i} = 1; do {{"), format!("}} while (++{i} <= {turns});")),
                        _ => (
                            format!("int {i} = 0; top_{i}: {i} += 1; do {{"),
                            format!("}} while (0); if ({i} < {turns}) goto top_{i};"),
                        ),
                    };
                    nest(format!("{{ {opener}"), body);
                    closer + " }"
                }
                Kind::Switch(value, cases) => {
                    for (number, case) in cases.iter().enumerate() {
                        let before =
                            if number == 0 { format!("switch ({}) {{", show(value)) } else { "}".into() };
                        let label = if number + 1 == cases.len() {
                            "default".into()
                        } else {
                            format!("case {number}")
                        };
                        nest(format!("{before} {label}: {{"), case);
                    }
                    "} }".into()
                }
                Kind::Break => "break;".into(),
                Kind::Continue => "continue;".into(),
                Kind::Return(value) => format!("return {};", show(value)),
            };
            lines.push(last);
            last_line.set(lines.len() as u32);
        }
    }
}
