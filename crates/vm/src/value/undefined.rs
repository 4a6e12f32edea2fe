//! The value of what does not exist. It remembers why, for the message.

use super::{Heap, Name};
use crate::raw::value::Storage;
use crate::{Error, ErrorKind, Node, Result, State, UndefinedMode, Value, View, ops};

/// Why a value is undefined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Why(u16);

impl Why {
    /// No variable has the name.
    pub(crate) const VARIABLE: Why = Why(0);
    /// The key is a message.
    pub(crate) const HINT: Why = Why(1);
    /// A macro was called without the parameter.
    pub(crate) const PARAMETER: Why = Why(2);
    /// An `if` expression had no `else`. This one is lenient in every mode.
    pub(crate) const NO_ELSE: Why = Why(3);
    /// A parameter still waits for its default.
    pub(crate) const NOT_GIVEN: Why = Why(4);
    /// A default has read a parameter that waits for its own.
    pub(crate) const UNFILLED: Why = Why(5);
    /// A dict lacks the key. The values after this one stand for the other `OWNERS`.
    pub(crate) const DICT_MEMBER: Why = Why(6);
    pub(crate) const NAMESPACE_MEMBER: Why = Why(7);

    const OWNERS: [&str; 10] = ["dict", "Namespace", "list", "str", "int", "float", "bool", "tuple", "range", "none"];

    /// `owner` lacks the attribute or item.
    pub(crate) fn member_of(owner: &Value<'_>) -> Why {
        let name = owner.type_name();
        let index = Why::OWNERS.iter().position(|known| *known == name).unwrap_or(Why::OWNERS.len());
        Why(Why::DICT_MEMBER.0 + index as u16)
    }

    /// The owner of a missing member, in Jinja2's words.
    fn owner(self) -> Option<String> {
        Some(match Why::OWNERS.get(usize::from(self.0.checked_sub(Why::DICT_MEMBER.0)?)) {
            Some(&"none") => "None".to_owned(),
            Some(name) => format!("{name} object"),
            None => "object".to_owned(),
        })
    }
}

impl<'r> Value<'r> {
    /// An undefined value whose error message is `hint`.
    pub fn undefined(hint: &str) -> Value<'r> {
        Heap::Undefined(Why::HINT, hint.into()).into()
    }

    /// What looking for `key` in `owner` gives when it is not there.
    pub fn missing_member(owner: &Value<'r>, key: &Value<'r>) -> Value<'r> {
        Heap::Undefined(Why::member_of(owner), key.clone()).into()
    }

    #[inline(always)]
    pub(crate) fn undefined_at(why: Why, name: Option<&'r Name>) -> Value<'r> {
        Node::undefined(why.0, name).into()
    }

    #[inline(always)]
    pub(crate) fn undefined_variable(name: &'r Name) -> Value<'r> {
        Value::undefined_at(Why::VARIABLE, Some(name))
    }

    /// Whether it is what the variable `name` holds before it is assigned.
    #[inline]
    pub(crate) fn is_unassigned(&self, name: Node<'_>) -> bool {
        matches!(self.why_undefined(), Some((Why::VARIABLE, Some(own))) if own.as_str() == name.as_str())
    }

    /// Why it is undefined, and under which name or key.
    #[inline(always)]
    pub(crate) fn why_undefined(&self) -> Option<(Why, Option<&Value<'r>>)> {
        match self.storage() {
            Storage::Node(node) => node.as_undefined().map(|(why, name)| (Why(why), name.map(|name| name.key.value()))),
            Storage::Heap(Heap::Undefined(why, key)) => Some((*why, Some(key))),
            Storage::Heap(_) => None,
        }
    }

    /// Whether it is undefined.
    #[inline(always)]
    pub fn is_undefined(&self) -> bool {
        self.why_undefined().is_some()
    }

    /// What may be done with it, if it is undefined.
    #[inline]
    pub fn undefined_mode(&self, state: &State<'r>) -> Option<UndefinedMode> {
        let (why, _) = self.why_undefined()?;
        Some(if why == Why::NO_ELSE { UndefinedMode::Lenient } else { state.settings.undefined })
    }

    /// Fails if it is undefined, in any mode.
    #[inline]
    pub fn reject_if_undefined(&self) -> Result<()> {
        if self.is_undefined() { Err(self.undefined_error()) } else { Ok(()) }
    }

    /// Fails if it is undefined in the strict mode.
    #[inline]
    pub fn reject_if_strict(&self, state: &State<'r>) -> Result<()> {
        if self.undefined_mode(state) == Some(UndefinedMode::Strict) { Err(self.undefined_error()) } else { Ok(()) }
    }

    /// The error for using this undefined value.
    #[cold]
    pub fn undefined_error(&self) -> Error {
        let (why, key) = self.why_undefined().unwrap_or((Why::NOT_GIVEN, None));
        let is_index = key.is_some_and(|key| key.as_int().is_some());
        let key = key.map_or_else(String::new, describe_key);
        let message = match (why, why.owner()) {
            (_, Some(owner)) if owner == "None" => format!("`{key}` is undefined: none has no attributes or items"),
            (_, Some(owner)) if is_index => format!("the item `{key}` is undefined: the {owner} does not have it"),
            (_, Some(owner)) => format!("`{key}` is undefined: the {owner} has no such attribute or item"),
            (Why::HINT, _) => key,
            (Why::PARAMETER, _) => format!("parameter `{key}` was not provided"),
            (Why::NO_ELSE, _) => "an `if` expression was false and has no `else`".to_owned(),
            (Why::NOT_GIVEN, _) => "a parameter is used before it has its default".to_owned(),
            _ => format!("`{key}` is undefined"),
        };
        let site = self.as_node().and_then(Node::as_undefined).and_then(|(_, name)| name);
        Error::new(ErrorKind::Undefined, message).about(site.map(|name| std::ptr::from_ref(name).addr()))
    }

    /// Appends what this undefined value prints.
    pub(crate) fn write_undefined(&self, state: &State<'r>, out: &mut String) -> Result<()> {
        match self.undefined_mode(state) {
            Some(UndefinedMode::Strict | UndefinedMode::Unprintable) => return Err(self.undefined_error()),
            Some(UndefinedMode::Debug) => {}
            _ => return Ok(()),
        }
        let Some((why, Some(key))) = self.why_undefined() else { return Ok(()) };
        let name = key.as_str().unwrap_or_default();
        out.push_str("{{ ");
        match (why, why.owner()) {
            (_, Some(owner)) => {
                out.extend(["no such element: ", &owner, "["]);
                ops::write_repr(state, key, out)?;
                out.push(']');
            }
            (Why::HINT, _) => out.extend(["undefined value printed: ", name]),
            (Why::PARAMETER, _) => out.extend(["undefined value printed: parameter '", name, "' was not provided"]),
            _ => out.push_str(name),
        }
        out.push_str(" }}");
        Ok(())
    }
}

fn describe_key(key: &Value<'_>) -> String {
    const LONGEST: usize = 200;
    match key.view() {
        View::Str(text) => text[..text.floor_char_boundary(LONGEST)].to_owned(),
        View::Int(index) => format!("[{index}]"),
        _ => format!("[{}]", key.type_name()),
    }
}
