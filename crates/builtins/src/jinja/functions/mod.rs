//! Jinja's global functions, by topic.

mod containers;
mod i18n;
mod lipsum;
mod repetition;

use crate::Catalog;

pub const TOPICS: &[Catalog] = &[containers::FUNCTIONS, i18n::FUNCTIONS, lipsum::FUNCTIONS, repetition::FUNCTIONS];
