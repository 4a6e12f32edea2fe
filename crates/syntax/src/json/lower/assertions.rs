//! `$assert`.

use super::{Lowering, Statements};
use crate::Error;
use crate::ast::Branch;
use crate::json::{Content, Document, Member, Text};

impl<'a> Lowering<'_, 'a> {
    pub(super) fn assertions(&mut self, value: &Document<'a>, out: &mut Statements<'a>) {
        let each = if let Content::Array(each) = value.content { each } else { std::slice::from_ref(value) };
        for assertion in each {
            let Some((condition, message)) = condition_and_message(assertion) else {
                let message =
                    "an assertion must be an expression in a string, or an object with `condition` and `message`";
                self.report(Error::new(assertion.span, message));
                continue;
            };
            let test = self.recover(self.expressions.condition(condition));
            let reason = match message {
                Some(message) => self.recover(self.expressions.interpolate(message)),
                None => self.nodes.own_text(condition.value, condition.span),
            };
            let at = self.nodes.at(test.span);
            let reason = at.intrinsic("join_texts", &[at.list(&[at.string("assertion failed: "), reason])]);
            let fail = at.slice(&[at.run(at.intrinsic("fail", &[reason]))]);
            out.push(at.choice(&[Branch { test: self.nodes.truth(test), body: &[] }], fail));
        }
    }
}

fn condition_and_message<'a>(assertion: &Document<'a>) -> Option<(Text<'a>, Option<Text<'a>>)> {
    let text = |value: &Document<'a>| if let Content::String(text) = value.content { Some(text) } else { None };
    let Content::Object(members) = assertion.content else { return Some((text(assertion)?, None)) };
    let find = |name: &str| members.iter().find(|Member { key, .. }| key.value.eq_ignore_ascii_case(name));
    let message = match find("message") {
        Some(message) => Some(text(&message.value)?),
        None => None,
    };
    Some((text(&find("condition")?.value)?, message))
}
