//! White space as Python sees it, and so Jinja and Django.

/// Python counts the four ASCII separator controls as white space, which Unicode does not.
pub fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\x1c'..='\x1f')
}
