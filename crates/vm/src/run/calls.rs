//! Calls: gathering the arguments, and binding them to a macro's parameters.

use stencast_compiler::operand::{CallId, Escape, NameId, Reg};
use stencast_compiler::{CallSite, FunctionKind};

use super::closure::Closure;
use super::machine::{Machine, Outcome};
use super::members::member;
use super::window::{Values, Window};
use crate::raw::cursor::Position;
use crate::template::suggest;
use crate::template::unknown_callee;
use crate::value::Why;
use crate::{Args, Error, ErrorKind, Result, State, Table, Value, View};

/// A call's arguments, copied out of the registers.
struct Gathered<'r> {
    values: Values<'r>,
    names: &'r [Value<'r>],
    /// All the names, if a `**entries` has added some.
    spread_names: Option<Vec<Value<'r>>>,
}

impl<'r> Gathered<'r> {
    #[inline]
    fn args(&self) -> Args<'_, 'r> {
        Args::with_keywords(&self.values, self.spread_names.as_deref().unwrap_or(self.names))
    }

    /// Replaces the last one or two values by their items and entries.
    #[cold]
    fn spread(&mut self, state: &State<'r>, site: &CallSite) -> Result<()> {
        let entries = site.spread_keywords.then(|| self.values.pop()).flatten();
        if let Some(items) = site.spread.then(|| self.values.pop()).flatten() {
            self.values.insert_many(self.values.len() - self.names.len(), items.to_vec(state)?);
        }
        let Some(entries) = entries else { return Ok(()) };
        entries.reject_if_undefined()?;
        let entries = entries
            .as_dict()
            .ok_or_else(|| Error::runtime(format!("`**` needs a dict, not a value of type {}", entries.type_name())))?;
        if let Some(twice) =
            self.names.iter().filter_map(Value::as_str).find(|name| entries.get_str(state, name).is_some())
        {
            return Err(Error::runtime(format!("argument `{twice}` is given twice")));
        }
        state.reserve_items(entries.length(state).saturating_mul(2))?;
        let names = self.spread_names.insert(self.names.to_vec());
        for [name, value] in entries.iter(state)? {
            if !name.is_str() {
                return Err(Error::runtime("the names of keyword arguments must be strings"));
            }
            names.push(name);
            self.values.push(value);
        }
        Ok(())
    }
}

impl<'r> Window<'_, 'r> {
    #[inline]
    fn gather(&self, site: &CallSite) -> Result<Gathered<'r>> {
        let names = &self.template.constants()[site.keywords.range()];
        let mut gathered = Gathered { values: self.values(site.arguments), names, spread_names: None };
        if site.spread || site.spread_keywords {
            gathered.spread(self.state, site)?;
        }
        Ok(gathered)
    }

    /// Gives a call's arguments to a function written in Rust.
    #[inline(always)]
    fn invoke(&self, site: &CallSite, function: impl FnOnce(Args<'_, 'r>) -> Result<Value<'r>>) -> Result<Value<'r>> {
        let result = match self.template.program.sources(site.arguments) {
            [only] if site.is_positional() => function(Args::new(std::slice::from_ref(self.src(*only)))),
            _ => function(self.gather(site)?.args()),
        };
        self.state.check_memory(0)?;
        result
    }

    #[inline(never)]
    pub(super) fn call_builtin(&self, call: CallId) -> Result<Value<'r>> {
        let site = &self.template.call(call).site;
        let index = site.callee.unwrap_or_default() as usize;
        match &self.template.callees[index] {
            Some(function) => self.invoke(site, |args| function.invoke(self.state, args)),
            None => {
                let callee = self.template.program.callees().nth(index).expect("the verifier checked the callee");
                Err(unknown_callee(callee, self.state.host, ErrorKind::Runtime))
            }
        }
    }

    /// The result of the call, if it is one of a method of a string, a list or a dict.
    #[inline(never)]
    pub(super) fn call_builtin_method(&self, name: NameId, call: CallId) -> Result<Option<Value<'r>>> {
        let site = &self.template.call(call).site;
        let method = self.each(site.arguments).next().and_then(|receiver| self.name(name).methods.of(receiver));
        method.map(|method| self.invoke(site, |args| method(self.state, args))).transpose()
    }
}

impl<'r> Machine<'_, '_, 'r> {
    pub(super) fn call(&mut self, printed: Option<Escape>, dst: Reg, callee: Reg, call: CallId) -> Result<()> {
        let window = self.window();
        let (callee, gathered) = (window.reg(callee).clone(), window.gather(&window.template.call(call).site)?);
        self.call_value(printed, dst, &callee, gathered.args())
    }

    pub(super) fn call_method(&mut self, printed: Option<Escape>, dst: Reg, name: NameId, call: CallId) -> Result<()> {
        let (state, window) = (self.state, self.window());
        let (name, gathered) = (window.name(name), window.gather(&window.template.call(call).site)?);
        let (receiver, args) = gathered.args().split_first()?;
        if let View::Object(object) = receiver.view()
            && let Some(result) = object.call_method(state, name.text(), args)?
        {
            self.window().set(dst, result);
            return state.check_memory(0);
        }
        self.call_value(printed, dst, &member(state, receiver, name)?, args)
    }

    #[inline]
    fn call_value(&mut self, printed: Option<Escape>, dst: Reg, callee: &Value<'r>, args: Args<'_, 'r>) -> Result<()> {
        let Some(closure) = callee.as_closure() else {
            let result = self.state.call(callee, args)?;
            self.window().set(dst, result);
            return self.state.check_memory(0);
        };
        let safe = closure.is_safe(self.state);
        let writes_text = closure.function().kind != FunctionKind::Expression;
        let in_place = writes_text && printed.is_some_and(|escape| safe || !self.escapes(escape));
        self.enter_closure(closure, args, if in_place { Outcome::Printed } else { Outcome::Value { dst, safe } })
    }

    #[inline]
    pub(super) fn enter_closure(&mut self, closure: &Closure<'r>, args: Args<'_, 'r>, outcome: Outcome) -> Result<()> {
        let base = self.registers.len();
        self.bind(closure, args)?;
        let context = (!self.state.runs_in(&closure.context)).then(|| closure.context.clone());
        self.enter(Position::start(closure.template, closure.index as usize, false), base, outcome, context)?;
        let frame = self.frame();
        (frame.outer, frame.level) = (closure.captured.clone(), closure.level as usize);
        Ok(())
    }

    /// Pushes the values of a function's parameters.
    #[inline]
    fn bind(&mut self, closure: &Closure<'r>, args: Args<'_, 'r>) -> Result<()> {
        let (state, function) = (self.state, closure.function());
        let parameters = &closure.template.names[function.parameters.range()];
        let (given, extra) = args.positional().split_at(args.positional().len().min(parameters.len()));
        self.registers.extend_from_slice(given);
        state.charge(parameters.len() * args.names().len() / 4)?;
        let mut named = 0;
        let mut take = |name: &str| args.keyword(name).inspect(|_| named += 1).cloned();
        for (index, parameter) in parameters.iter().enumerate().skip(given.len()) {
            let missing = || match index < function.required {
                true => Value::undefined_at(Why::PARAMETER, Some(parameter)),
                false => Value::undefined_at(Why::NOT_GIVEN, None),
            };
            self.registers.push(take(parameter.text()).unwrap_or_else(missing));
        }
        if function.takes_caller {
            let caller = take("caller").filter(|caller| !caller.is_none());
            self.registers.push(caller.unwrap_or_else(|| Value::undefined("No caller defined")));
        }
        let is_left = |name: &Value<'r>| {
            let name = name.as_str();
            !(function.takes_caller && name == Some("caller")
                || parameters[given.len()..].iter().any(|it| Some(it.text()) == name))
        };
        let mut left = args.keywords().filter(|(name, _)| named < args.names().len() && is_left(name));
        if function.takes_kwargs {
            let mut table = Table::default();
            left.try_for_each(|(name, value)| table.insert(state, name.clone(), value.clone()).map(drop))?;
            self.registers.push(table.into());
        } else if let Some((name, _)) = left.next() {
            let name = name.as_str().unwrap_or_default();
            let known: Vec<_> = parameters.iter().map(|parameter| parameter.text().to_owned()).collect();
            return Err(suggest(
                refusal(closure, &format!("takes no further keyword argument `{name}`")),
                name,
                &known,
            ));
        }
        if function.takes_varargs {
            self.registers.push(Value::tuple(extra.iter().cloned()));
        } else if !extra.is_empty() {
            return Err(refusal(
                closure,
                &format!("takes at most {} arguments, not {}", parameters.len(), args.positional().len()),
            ));
        }
        Ok(())
    }
}

#[cold]
fn refusal(closure: &Closure<'_>, reason: &str) -> Error {
    Error::runtime(format!("`{}` {reason}", closure.name().and_then(Value::as_str).unwrap_or("caller")))
}
