//! What the author of a template probably meant by a name that is undefined.

use stencast_syntax::suggest::closest;

use super::machine::Machine;
use crate::{NameKind, Template, Value};

/// The search for a misspelt key is bounded, since the data may be large.
const MOST_OWNERS: usize = 16;
const MOST_KEYS: usize = 1000;

impl<'r> Machine<'_, '_, 'r> {
    /// For the variable `name`. `after` is the source that follows it.
    pub(super) fn advice_on_variable(&self, template: &Template, name: &str, after: &str) -> Option<String> {
        let filter = if after.starts_with('(') { self.filter_for(name) } else { None };
        let mut known = self.state.visible_names();
        known.extend(template.program.locals().map(str::to_owned));
        match (name, filter, closest(name, known.iter().map(String::as_str))) {
            ("loop", ..) => Some("`loop` only exists inside a `for`".to_owned()),
            (_, Some(filter), _) => Some(use_filter(filter)),
            _ if after.starts_with(".html") => Some("if this is a template's name, put it in quotes".to_owned()),
            (.., meant) => meant.map(did_you_mean),
        }
    }

    /// For the attribute `name`, which ends the expression `written`. `after` is the source that follows it.
    pub(super) fn advice_on_attribute(&self, name: &str, written: &str, after: &str) -> Option<String> {
        if !after.starts_with('(') {
            let is_length = matches!(name, "length" | "len" | "size");
            return self.closest_key(name, written).or(self.filter_for(name).filter(|_| is_length).map(use_filter));
        }
        // Methods cannot be listed, but the common ones have a filter of the same name.
        let filters = self.state.host.names(NameKind::Filter);
        closest(name, filters.iter().map(String::as_str)).map(use_filter)
    }

    /// The filter that does what other languages call `name`.
    fn filter_for<'n>(&self, name: &'n str) -> Option<&'n str> {
        let filter = match name {
            "len" | "size" => "length",
            "str" => "string",
            "sorted" => "sort",
            "reversed" => "reverse",
            same => same,
        };
        self.state.host.filter(filter).map(|_| filter)
    }

    /// An undefined value does not keep its owner, so that is looked for again by following the dots in `written`.
    fn closest_key(&self, name: &str, written: &str) -> Option<String> {
        let (path, _) = written.rsplit_once('.')?;
        let (root, steps) = (path.split('.').next()?, path.split('.').skip(1));
        let member = |owner: Value<'r>, key: &str| owner.as_dict()?.get_str(self.state, key);
        // A root that is not in the data is a local variable, which may be in any register of the frame.
        let locals = self.registers.get(self.frames.last()?.base..)?.iter().filter(|value| value.as_dict().is_some());
        let roots = match member(self.state.data().clone(), root) {
            Some(given) => vec![given],
            None => locals.take(MOST_OWNERS).cloned().collect(),
        };
        roots.into_iter().find_map(|root| {
            let owner = steps.clone().try_fold(root, member)?;
            let keys: Vec<_> = owner.as_dict()?.iter(self.state).ok()?.take(MOST_KEYS).map(|[key, _]| key).collect();
            closest(name, keys.iter().filter_map(Value::as_str)).map(did_you_mean)
        })
    }
}

fn did_you_mean(name: &str) -> String {
    format!("did you mean `{name}`?")
}

fn use_filter(name: &str) -> String {
    format!("did you mean the filter, as in `value|{name}`?")
}
