//! Calls: gathering the arguments, and binding them to a macro's parameters.

use stencast_compiler::operand::{CallId, Escape, NameId, Reg, Src};
use stencast_compiler::{CallSite, FunctionKind};

use super::closure::Closure;
use super::machine::{Machine, Outcome};
use super::members::member;
use super::window::{Values, Window};
use crate::raw::cursor::Position;
use crate::template::{suggest, unknown_callee};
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
        let names = &self.constants[site.keywords.range()];
        let mut gathered = Gathered { values: self.values(site.arguments), names, spread_names: None };
        if site.has_spread() {
            gathered.spread(self.state, site)?;
        }
        Ok(gathered)
    }

    /// Gives a call's arguments to a function written in Rust.
    #[inline(always)]
    fn invoke(&self, site: &CallSite, function: impl Fn(Args<'_, 'r>) -> Result<Value<'r>>) -> Result<Value<'r>> {
        let names = &self.constants[site.keywords.range()];
        let copy = |src: &Src| self.src(*src).clone();
        let result = match self.template.program.sources(site.arguments) {
            _ if site.has_spread() => function(self.gather(site)?.args()),
            [a] => function(Args::with_keywords(std::slice::from_ref(self.src(*a)), names)),
            [a, b] => function(Args::with_keywords(&[copy(a), copy(b)], names)),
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
    #[inline(always)]
    pub(super) fn call(&mut self, printed: Option<Escape>, dst: Reg, callee: Reg, call: CallId) -> Result<()> {
        let window = self.window();
        let (callee, site) = (window.reg(callee).clone(), &window.template.call(call).site);
        match callee.as_closure() {
            Some(closure) if !site.has_spread() => {
                let (template, constants) = (window.template, window.constants);
                let (caller, base) = (self.frame().base, self.registers.len());
                for src in template.program.sources(site.arguments) {
                    let value =
                        if src.is_constant() { &constants[src.index()] } else { &self.registers[caller + src.index()] };
                    self.registers.push(value.clone());
                }
                self.enter_closure(
                    closure,
                    base,
                    &constants[site.keywords.range()],
                    self.outcome(closure, printed, dst),
                )
            }
            Some(_) => {
                let gathered = window.gather(site)?;
                self.call_value(printed, dst, &callee, gathered.args())
            }
            None => {
                let result = window.invoke(site, |args| window.state.call(&callee, args))?;
                self.window().set(dst, result);
                Ok(())
            }
        }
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

    fn call_value(&mut self, printed: Option<Escape>, dst: Reg, callee: &Value<'r>, args: Args<'_, 'r>) -> Result<()> {
        let Some(closure) = callee.as_closure() else {
            let result = self.state.call(callee, args)?;
            self.window().set(dst, result);
            return self.state.check_memory(0);
        };
        self.enter_with(closure, args, self.outcome(closure, printed, dst))
    }

    /// A call writes straight to the output if its result would be printed unchanged.
    #[inline(always)]
    fn outcome(&self, closure: &Closure<'r>, printed: Option<Escape>, dst: Reg) -> Outcome {
        let (safe, writes_text) = (closure.is_safe(self.state), closure.function().kind != FunctionKind::Expression);
        let in_place = writes_text && printed.is_some_and(|escape| safe || !self.escapes(escape));
        if in_place { Outcome::Printed } else { Outcome::Value { dst, safe } }
    }

    pub(super) fn enter_with(&mut self, closure: &Closure<'r>, args: Args<'_, 'r>, outcome: Outcome) -> Result<()> {
        let base = self.registers.len();
        self.registers.extend_from_slice(args.values());
        self.enter_closure(closure, base, args.names(), outcome)
    }

    /// The arguments are in the registers from `base` on, and the last of them are passed under `names`.
    #[inline(always)]
    fn enter_closure(
        &mut self,
        closure: &Closure<'r>,
        base: usize,
        names: &[Value<'r>],
        outcome: Outcome,
    ) -> Result<()> {
        let function = closure.function();
        let has_extras = function.takes_caller | function.takes_kwargs | function.takes_varargs;
        let (given, taken) = (self.registers.len() - base, function.parameters.length());
        if has_extras || !names.is_empty() || !(function.required..=taken).contains(&given) {
            self.bind(closure, base, names)?;
        } else if given < taken {
            self.registers.extend((given..taken).map(|_| Value::undefined_at(Why::NOT_GIVEN, None)));
        }
        let context = (!self.state.runs_in(&closure.context)).then(|| closure.context.clone());
        self.enter(Position::start(closure.template, closure.index as usize, false), base, outcome, context)?;
        let frame = self.frame();
        (frame.outer, frame.level) = (closure.captured.clone(), closure.level as usize);
        Ok(())
    }

    /// Turns the arguments into one value for each parameter.
    #[inline(never)]
    fn bind(&mut self, closure: &Closure<'r>, base: usize, names: &[Value<'r>]) -> Result<()> {
        let (state, function, registers) = (self.state, closure.function(), &mut self.registers);
        let parameters = &closure.template.names[function.parameters.range()];
        state.charge(parameters.len() * names.len() / 4)?;
        let given = registers.len() - base - names.len();
        if given > parameters.len() && !function.takes_varargs {
            return Err(refusal(closure, &format!("takes at most {} arguments, not {given}", parameters.len())));
        }
        // The keyword arguments, last first.
        let mut named = Values::new();
        names.iter().for_each(|_| named.push(registers.pop().unwrap_or_default()));
        let extra = function.takes_varargs.then(|| Value::tuple(registers.drain(base + given.min(parameters.len())..)));
        let (unfilled, first_unfilled) = (parameters.get(given..).unwrap_or_default(), registers.len());
        registers.extend(unfilled.iter().zip(given..).map(|(parameter, index)| match index < function.required {
            true => Value::undefined_at(Why::PARAMETER, Some(parameter)),
            false => Value::undefined_at(Why::NOT_GIVEN, None),
        }));
        let (mut caller, mut kwargs) = (None, Table::default());
        for name in names {
            let value = named.pop().unwrap_or_default();
            if let Some(at) = unfilled.iter().position(|parameter| parameter.is(name)) {
                registers[first_unfilled + at] = value;
            } else if function.takes_caller && name.as_str() == Some("caller") {
                caller = Some(value).filter(|caller| !caller.is_none());
            } else if function.takes_kwargs {
                kwargs.insert(state, name.clone(), value)?;
            } else {
                let name = name.as_str().unwrap_or_default();
                let known: Vec<_> = parameters.iter().map(|parameter| parameter.text().to_owned()).collect();
                let error = refusal(closure, &format!("takes no further keyword argument `{name}`"));
                return Err(suggest(error, name, &known));
            }
        }
        if function.takes_caller {
            registers.push(caller.unwrap_or_else(|| Value::undefined("No caller defined")));
        }
        if function.takes_kwargs {
            registers.push(kwargs.into());
        }
        registers.extend(extra);
        Ok(())
    }
}

#[cold]
fn refusal(closure: &Closure<'_>, reason: &str) -> Error {
    Error::runtime(format!("`{}` {reason}", closure.name().and_then(Value::as_str).unwrap_or("caller")))
}
