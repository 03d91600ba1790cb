//! The parts of `(FPCore identifier (arguments) properties body)`, and the choice of one core among a file's.

use vpiac_isa::diagnostic::{Checked, Faults, Severity};

use super::read::{Shape, Term};
use crate::limits;
use crate::span::Span;
use crate::wording::listed;

pub struct Core<'a> {
    /// What other cores call it by.
    pub identifier: Option<&'a str>,
    pub arguments: Vec<Argument<'a>>,
    pub properties: Properties<'a>,
    pub body: &'a Term<'a>,
    /// Its first word.
    pub span: Span,
}

pub struct Argument<'a> {
    pub name: &'a str,
    /// Those of an array, each a number or a new name.
    pub sizes: &'a [Term<'a>],
    pub properties: Properties<'a>,
    pub span: Span,
}

/// Keys that start with a colon, each followed by its value.
#[derive(Clone, Copy, Default)]
pub struct Properties<'a>(&'a [Term<'a>]);

impl<'a> Properties<'a> {
    /// Those that some terms start with, and the other terms.
    pub fn split(terms: &'a [Term<'a>]) -> (Self, &'a [Term<'a>]) {
        let pairs =
            terms.chunks_exact(2).take_while(|pair| pair[0].symbol().is_some_and(|key| key.starts_with(':')));
        let (properties, rest) = terms.split_at(2 * pairs.count());
        (Self(properties), rest)
    }

    pub fn get(self, key: &str) -> Option<&'a Term<'a>> {
        self.0.chunks_exact(2).find(|pair| pair[0].symbol() == Some(key)).map(|pair| &pair[1])
    }
}

impl<'a> Core<'a> {
    pub fn new(term: &'a Term<'a>) -> Checked<Self> {
        const FORM: &str = "a core looks like `(FPCore (x) :name \"square\" (* x x))`";
        let Some(("FPCore", rest)) = term.form() else {
            return Err(term.span.error("this is not a core").help(FORM));
        };
        let span = term.list().map_or(term.span, |terms| terms[0].span);
        let identifier = rest.first().and_then(Term::symbol);
        let Some((Term { shape: Shape::List(arguments), .. }, rest)) =
            rest[identifier.is_some().into()..].split_first()
        else {
            return Err(span.error("this core has no list of arguments").help(FORM));
        };
        let (properties, body) = match Properties::split(rest) {
            (properties, [body]) => (properties, body),
            (_, []) => return Err(span.error("this core has no body").help(FORM)),
            (_, [_, extra, ..]) => return Err(extra.span.error("a core has only one body").help(FORM)),
        };
        limits::PARAMETERS.check(arguments.len(), span)?;
        let arguments = arguments.iter().map(Argument::new).collect::<Checked<_>>()?;
        Ok(Self { identifier, arguments, properties, body, span })
    }

    fn name(&self) -> Option<&str> {
        match self.properties.get(":name").map(|name| &name.shape) {
            Some(Shape::Text(name)) => Some(name),
            _ => self.identifier,
        }
    }
}

impl<'a> Argument<'a> {
    fn new(term: &'a Term<'a>) -> Checked<Self> {
        let (properties, parts) = match term.form() {
            Some(("!", rest)) => Properties::split(rest),
            _ => (Properties::default(), term.list().unwrap_or(std::slice::from_ref(term))),
        };
        match parts {
            [Term { shape: Shape::Symbol(name), span }, sizes @ ..] => {
                Ok(Self { name, sizes, properties, span: *span })
            }
            _ => Err(term
                .span
                .error("an argument starts with its name")
                .help("write `x`, or `(v n)` for n entries")),
        }
    }
}

/// The index of the core that has this name, identifier or number; or of the only one.
pub fn choose(cores: &[Core], wanted: Option<&str>, faults: &mut Faults) -> Checked<usize> {
    let Some(first) = cores.first() else {
        return Err(Span::default().error("this file has no core").help("one starts with `(FPCore`"));
    };
    let entry = |(at, core): (usize, &Core)| format!("{:>3}  {}", at + 1, core.name().unwrap_or("(no name)"));
    let list = listed(cores.iter().enumerate().map(entry), "\n", 4000);
    let list = format!("`--name` takes one of these names, or its number:\n{list}");
    let Some(wanted) = wanted else {
        let several = || first.span.error(format!("this file has {} cores", cores.len())).help(list);
        return (cores.len() == 1).then_some(0).ok_or_else(several);
    };
    let mut named = (0..cores.len())
        .filter(|&index| [cores[index].name(), cores[index].identifier].contains(&Some(wanted)));
    let numbered = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < cores.len());
    let chosen = named.next().or_else(numbered).ok_or_else(|| {
        let error = first.span.error(format!("this file has no core named `{wanted:.100}`"));
        error.suggest(wanted, cores.iter().filter_map(Core::name)).help(list)
    })?;
    for other in named {
        let note = cores[other].span.error("this core has the same name as the one that runs");
        faults.add(note.with_severity(Severity::Note).help(format!("pick it with `--name {}`", other + 1)));
    }
    Ok(chosen)
}
