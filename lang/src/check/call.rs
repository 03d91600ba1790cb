//! Calls of a program's own functions, and the choice among overloads.

use vpiac_isa::diagnostic::{Checked, Fault};
use vpiac_isa::wording::counted;

use super::conversion::obstacle;
use super::{Checker, Meaning};
use crate::builtin::Builtin;
use crate::span::Span;
use crate::syntax::{self, Name};
use crate::tree::{Expr, FunctionId, Home, Kind, Variable};
use crate::types::{Integer, Type};
use crate::wording::listed;

/// An argument, or `None` for a list, which takes its type from its parameter.
type Argument = Option<Expr>;

/// How far a value is from a type. Gaining an attribute is near, and losing digits is far.
fn distance(from: &Type, to: &Type) -> u32 {
    let (a, b) = (from.numeric().unwrap_or_default(), to.numeric().unwrap_or_default());
    let gained = [a.complex != b.complex, a.interval != b.interval, b.long && !a.long];
    let between = match (from, to) {
        _ if from == to => 0,
        (Type::Integer(Integer::Bool), &Type::INT) => 1,
        (Type::Integer(_), Type::Integer(_)) => 2,
        (Type::Integer(_), _) => 3,
        (_, Type::Integer(_)) => 16,
        _ => 8 * u32::from(a.long && !b.long),
    };
    between + gained.into_iter().map(u32::from).sum::<u32>()
}

impl Checker<'_> {
    pub(super) fn call(&mut self, name: &Name, written: &[syntax::Expr], span: Span) -> Checked<Expr> {
        let builtin = Builtin::find(&name.text);
        let overloads = match (self.names.get(&name.text), builtin) {
            (Some(Meaning::Functions(overloads)), _) => overloads.clone(),
            (None, Some(_)) if self.spoilt.contains(&name.text) && !Builtin::is_standard(&name.text) => {
                return Err(Fault::ECHO);
            }
            (_, Some(builtin)) => return self.builtin_call(builtin, name, written, span),
            (Some(Meaning::Variable(_)), None) => {
                let error = name.span.error(format!("`{}` is a variable, and not a function", name.text));
                return Err(error.help("an index stands in brackets, and a product needs its `*`"));
            }
            (None, None) => return Err(self.undeclared(&name.text, name.span, "function")),
        };
        let is_list = |argument: &syntax::Expr| matches!(argument.kind, syntax::Kind::List(_));
        let arguments = written.iter().map(|it| (!is_list(it)).then(|| self.expression(it)).transpose());
        let arguments: Vec<Argument> = arguments.collect::<Checked<_>>()?;

        let cost = |&id: &FunctionId| Some((self.cost(id, name, &arguments, span).ok()?, id));
        let mut viable: Vec<_> = overloads.iter().filter_map(cost).collect();
        viable.sort_by_key(|&(cost, _)| cost);
        let yields = viable.first().is_none_or(|&(cost, _)| cost > 0 && Builtin::is_standard(&name.text));
        if let Some(builtin) =
            builtin.filter(|it| yields && it.arity() == written.len() && !written.iter().any(is_list))
        {
            return self.builtin(builtin, name, arguments.into_iter().flatten().collect(), span);
        }
        let id = match (&viable[..], &overloads[..]) {
            ([(best, _), (next, _), ..], _) if best == next => {
                return Err(self.no_choice("more than one", name, &overloads));
            }
            ([(_, id), ..], _) => *id,
            ([], &[only]) => {
                return Err(self.cost(only, name, &arguments, span).err().unwrap_or(Fault::ECHO));
            }
            ([], _) => return Err(self.no_choice("no", name, &overloads)),
        };
        self.bind(id, arguments, written, span)
    }

    /// How badly a function suits the arguments, or why it does not.
    fn cost(&self, id: FunctionId, name: &Name, arguments: &[Argument], span: Span) -> Checked<u32> {
        let function = &self.program.functions[id.0];
        if function.is_main() {
            return Err(name.span.error("`main` cannot be called").help("move its work to another function"));
        } else if function.parameters.len() != arguments.len() {
            let wanted = counted(function.parameters.len(), "argument");
            let error = span.error(format!("`{}` takes {wanted}, not {}", name.text, arguments.len()));
            return Err(error.help(format!("it is `{}`", self.signature(id))));
        }
        let parameters = function.parameters.iter().map(|parameter| &self.program.variables[parameter.0]);
        let costs = parameters.zip(arguments).map(|(parameter, argument)| match argument {
            Some(argument) => self.argument_cost(parameter, argument),
            None if parameter.ty.is_array() || is_changed(parameter) => {
                Err(span.error(format!("`{}` cannot be a list", parameter.name)).help("pass a variable"))
            }
            None => Ok(u32::from(parameter.ty.aggregate().is_none())),
        });
        costs
            .sum::<Checked<_>>()
            .map_err(|error| error.help(format!("the function is `{}`", self.signature(id))))
    }

    fn argument_cost(&self, parameter: &Variable, argument: &Expr) -> Checked<u32> {
        let (from, to) = (&argument.ty, &parameter.ty);
        let help = if to.is_array() {
            let (given, wanted) = (from.lengths(), to.lengths());
            let fits =
                given.len() == wanted.len() && given.iter().zip(wanted).all(|(&a, b)| b.is_none() || a == b);
            (!fits || from.cell() != to.cell())
                .then_some("arrays agree in their elements, and in all lengths but the first")
        } else if is_changed(parameter) {
            (from != to).then_some("a reference takes a variable of just its type")
        } else {
            obstacle(from, to)
        };
        if let Some(help) = help {
            return Err(argument
                .span
                .error(format!("this argument is `{from}`, and its parameter `{to}`"))
                .help(help));
        } else if is_changed(parameter) {
            self.check_changeable(argument)?;
        }
        Ok(if to.is_array() { 0 } else { distance(from, to) })
    }

    fn bind(
        &mut self,
        id: FunctionId,
        arguments: Vec<Argument>,
        written: &[syntax::Expr],
        span: Span,
    ) -> Checked<Expr> {
        let mut operands = Vec::new();
        for (index, (argument, written)) in arguments.into_iter().zip(written).enumerate() {
            let ty = self.program.variables[self.program.functions[id.0].parameters[index].0].ty.clone();
            operands.push(match argument {
                None => self.value(written, &ty)?,
                Some(array) if ty.is_array() => array,
                Some(argument) => self.convert(argument, &ty)?,
            });
        }
        self.calls.entry(id).or_insert(span);
        Ok(Expr::new(Kind::Call(id), operands, self.program.functions[id.0].result.clone(), span))
    }

    fn no_choice(&self, how_many: &str, name: &Name, overloads: &[FunctionId]) -> Fault {
        let list = listed(overloads.iter().map(|&id| self.signature(id)), "\n  ", 1000);
        let error = name.span.error(format!("{how_many} `{}` suits these arguments", name.text));
        error.help(format!("cast them to choose among:\n  {list}"))
    }

    fn signature(&self, id: FunctionId) -> String {
        let function = &self.program.functions[id.0];
        let show = |parameter: &Variable| {
            let is_reference = parameter.home == Home::Reference && !parameter.ty.is_array();
            let constant = if parameter.constant { "const " } else { "" };
            format!("{constant}{}{}", parameter.ty, if is_reference { "&" } else { "" })
        };
        let parameters = function.parameters.iter().map(|id| show(&self.program.variables[id.0]));
        format!("{} {}({})", function.result, function.name, listed(parameters, ", ", 200))
    }
}

/// Whether a function can change the argument of this parameter.
fn is_changed(parameter: &Variable) -> bool {
    parameter.home == Home::Reference && !parameter.constant
}
