//! The members of a file's root.

use crate::Error;
use crate::ast::Literal;
use crate::json::{Content, Document, Member};

#[derive(Default)]
pub struct Directives<'a> {
    /// An object or an array.
    pub template: Option<Document<'a>>,
    /// An object.
    pub scope: Option<Document<'a>>,
    pub module: Option<&'a str>,
    /// A name, or an array of names.
    pub extend: Option<Document<'a>>,
}

impl<'a> Directives<'a> {
    pub fn of(root: &Document<'a>) -> Result<Directives<'a>, Error> {
        let Content::Object(members) = root.content else {
            let error = Error::new(root.span, "the root of a JSON template must be an object");
            return Err(error.with_help(r#"put the value in one: `{"$template": ...}`"#));
        };
        let mut directives = Directives::default();
        members.iter().try_for_each(|member| directives.add(member))?;
        directives.check()?;
        Ok(directives)
    }

    fn add(&mut self, &Member { key, value }: &Member<'a>) -> Result<(), Error> {
        let name = key.value.to_ascii_lowercase();
        let must_be = |what: &str| Err(Error::new(value.span, format!("`{name}` must be {what}")));
        let is_repeated = match (name.as_str(), value.content) {
            ("$template", Content::Object(_) | Content::Array(_)) => self.template.replace(value).is_some(),
            ("$template", _) => return must_be("an object or an array"),
            ("$scope", Content::Object(_)) => self.scope.replace(value).is_some(),
            ("$scope", _) => return must_be("an object"),
            ("$module", Content::String(text)) => self.module.replace(text.value).is_some(),
            ("$module", _) => return must_be("a string"),
            ("$extend", Content::String(_) | Content::Array(_) | Content::Scalar(Literal::None)) => {
                self.extend.replace(value).is_some()
            }
            ("$extend", _) => return must_be("a module's name or an array of names"),
            ("$files" | "$copy", _) => {
                let message = format!("`{name}` is not supported: a template has one output, and reads no files");
                return Err(Error::new(key.span, message));
            }
            _ => false,
        };
        if is_repeated { Err(Error::new(key.span, format!("`{name}` is given twice"))) } else { Ok(()) }
    }

    fn check(&self) -> Result<(), Error> {
        let array = self.template.filter(|template| matches!(template.content, Content::Array(_)));
        match (self.module, self.extend, array) {
            (Some(_), Some(extend), _) => Err(Error::new(extend.span, "a module cannot have `$extend`")),
            (Some(_), _, Some(array)) => Err(Error::new(array.span, "a module's `$template` must be an object")),
            (_, Some(_), Some(array)) => Err(Error::new(array.span, "after `$extend`, `$template` must be an object")),
            _ => Ok(()),
        }
    }
}
