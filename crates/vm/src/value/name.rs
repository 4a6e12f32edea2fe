//! A name or constant key at one place in a template.

use crate::Frozen;

pub(crate) struct Name {
    pub(crate) key: Frozen,
}
