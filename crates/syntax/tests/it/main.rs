//! Tests of the front ends, through the public API.

mod jinja;
mod suggest;
