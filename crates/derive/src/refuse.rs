//! The uses of serde that cannot be honoured without converting the data.

use serde_derive_internals::Ctxt;
use serde_derive_internals::ast::{Container, Data, Field, Style, Variant};
use serde_derive_internals::attr::TagType;

pub(crate) fn unsupported(errors: &Ctxt, container: &Container<'_>) {
    let attrs = &container.attrs;
    let uses = [
        (attrs.type_into().is_some(), "`into`"),
        (attrs.remote().is_some(), "`remote`"),
        (attrs.is_packed(), "`repr(packed)`"),
    ];
    refuse(errors, &container.ident, uses);
    match &container.data {
        Data::Struct(style, fields) => check_fields(errors, *style, fields),
        Data::Enum(variants) => variants.iter().for_each(|variant| check_variant(errors, attrs.tag(), variant)),
    }
}

fn check_variant(errors: &Ctxt, tag: &TagType, variant: &Variant<'_>) {
    let shares_its_map = matches!((tag, variant.style), (TagType::Internal { .. }, Style::Newtype));
    let uses = [
        (variant.attrs.skip_serializing(), "a skipped variant"),
        (variant.attrs.serialize_with().is_some(), "`with` or `serialize_with`"),
        (shares_its_map && !variant.attrs.untagged(), "a newtype variant of an internally tagged enum"),
    ];
    refuse(errors, &variant.ident, uses);
    check_fields(errors, variant.style, &variant.fields);
}

fn check_fields(errors: &Ctxt, style: Style, fields: &[Field<'_>]) {
    for Field { attrs, original, .. } in fields {
        let uses = [
            (attrs.flatten() && !attrs.skip_serializing(), "`flatten`"),
            (attrs.serialize_with().is_some() && !attrs.skip_serializing(), "`with` or `serialize_with`"),
            (attrs.skip_serializing() && matches!(style, Style::Newtype), "skipping the only field"),
            (
                attrs.skip_serializing_if().is_some() && !matches!(style, Style::Struct),
                "`skip_serializing_if` on a field without a name",
            ),
        ];
        refuse(errors, original, uses);
    }
}

fn refuse<const N: usize>(errors: &Ctxt, place: &impl quote::ToTokens, uses: [(bool, &str); N]) {
    for (_, what) in uses.iter().filter(|(is_used, _)| *is_used) {
        errors.error_spanned_by(place, format!("`Data` cannot honour {what}; pass this type through serde instead"));
    }
}

#[cfg(test)]
mod tests {
    fn refusal(item: &str) -> String {
        crate::data::derive(&syn::parse_str(item).unwrap()).unwrap_err().to_string()
    }

    #[test]
    fn what_needs_a_conversion_is_refused() {
        for (item, cause) in [
            ("struct A { #[serde(flatten)] b: B }", "`flatten`"),
            ("struct A { #[serde(with = \"m\")] b: B }", "`serialize_with`"),
            ("#[serde(into = \"B\")] struct A;", "`into`"),
            ("struct A(#[serde(skip)] B);", "the only field"),
            ("struct A(B, #[serde(skip_serializing_if = \"f\")] B);", "without a name"),
            ("enum A { #[serde(skip)] B }", "a skipped variant"),
            ("#[serde(tag = \"t\")] enum A { B(C) }", "internally tagged"),
            ("struct A { b: B, #[serde(rename = \"b\")] c: B }", "two fields are named `b`"),
        ] {
            assert!(refusal(item).contains(cause), "{item}: {}", refusal(item));
        }
    }
}
