//! Jinja's filters, by topic.

mod html;
mod layout;
mod numbers;
mod ordering;
mod selection;
mod sequences;
mod text;
mod urlize;
mod values;

use crate::Catalog;

pub const TOPICS: &[Catalog] = &[
    html::FILTERS,
    layout::FILTERS,
    numbers::FILTERS,
    ordering::FILTERS,
    selection::FILTERS,
    sequences::FILTERS,
    text::FILTERS,
    urlize::FILTERS,
    values::FILTERS,
];
