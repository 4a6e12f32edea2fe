//! Calls of filters, tests and methods, which need no frame.

use stencast_compiler::operand::{CallId, NameId};

use super::Dispatch;
use crate::template::SimpleCall;
use crate::{Args, Builtin, Result, Value};

impl<'r> Dispatch<'_, '_, 'r> {
    #[inline(always)]
    pub(super) fn call_builtin(&mut self, call: CallId) -> Result<Value<'r>> {
        match &self.cursor.template().call(call).simple {
            Some(simple @ SimpleCall { builtin: Some(builtin), .. }) => self.call_simply(*builtin, simple),
            _ => self.window().call_builtin(call),
        }
    }

    /// The result of the call, if it is one of a method of a string, a list or a dict.
    #[inline(always)]
    pub(super) fn call_method(&mut self, name: NameId, call: CallId) -> Result<Option<Value<'r>>> {
        let Some(simple) = &self.cursor.template().call(call).simple else {
            return self.window().call_builtin_method(name, call);
        };
        let method = self.cursor.name(name).methods.of(self.src(simple.arguments[0]));
        method.map(|method| self.call_simply(method, simple)).transpose()
    }

    #[inline(always)]
    fn call_simply(
        &self,
        builtin: Builtin,
        &SimpleCall { arguments: [a, b, c], count, .. }: &SimpleCall,
    ) -> Result<Value<'r>> {
        let result = match count {
            1 => builtin(self.state, Args::new(std::slice::from_ref(self.src(a))))?,
            2 => builtin(self.state, Args::new(&[self.src(a).clone(), self.src(b).clone()]))?,
            _ => builtin(self.state, Args::new(&[self.src(a).clone(), self.src(b).clone(), self.src(c).clone()]))?,
        };
        self.state.check_memory(0).map(|()| result)
    }
}
