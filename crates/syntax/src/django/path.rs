//! Template names that start with `./` or `../`.

/// The template that `name` means in the template `current`; `None` if the name is not relative.
///
/// # Errors
///
/// Says so if the name leads above the top folder.
pub fn resolve_relative_name(current: &str, name: &str) -> Result<Option<String>, String> {
    if !name.starts_with("./") && !name.starts_with("../") {
        return Ok(None);
    }
    let folder = current.rsplit_once('/').map_or("", |(folder, _)| folder);
    let mut parts = Vec::new();
    for part in folder.split('/').chain(name.split('/')) {
        match part {
            "" | "." => {}
            ".." if parts.pop().is_some() => {}
            ".." => return Err(format!("`{name}` leads outside the folders of templates, seen from `{current}`")),
            _ => parts.push(part),
        }
    }
    Ok(Some(parts.join("/")))
}
