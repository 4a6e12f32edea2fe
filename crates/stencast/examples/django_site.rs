//! Gives Django templates the three tags that need a web framework behind them: `url`, `static` and `csrf_token`.

use stencast::{Dialect, Environment, Error, Keywords, Rest, Result, Safe, State, ValueRef, context};

const ROUTES: [(&str, &str); 2] = [("menu", "/menu/"), ("order", "/menu/<dish>/order/")];

const PAGE: &str = r#"{% load static shop %}<link rel="stylesheet" href="{% static 'menu.css' %}">
<form method="post" action="{% url 'order' dish=dish.id %}">
  {% csrf_token %}
  <button>{{ dish.name }} for {{ dish.cents|euros }}</button>
</form>
{% url 'menu' as back %}<a href="{{ back }}">Back</a>"#;

/// Fills each `<parameter>` of a route from the argument of that name, or else from the next one without a name.
fn url(route: &str, positional: Rest<ValueRef>, keywords: Keywords) -> Result<String> {
    let found = ROUTES.iter().find(|(name, _)| *name == route);
    let (_, pattern) = found.ok_or_else(|| Error::new(format!("there is no route named `{route}`")))?;
    let mut positional = positional.0.into_iter();
    let mut fill = |segment: &str| {
        let Some(parameter) = segment.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) else {
            return Ok(segment.to_owned());
        };
        let value = keywords.get::<Option<ValueRef>>(parameter)?.or_else(|| positional.next());
        let text = value.ok_or_else(|| Error::new(format!("the route `{route}` needs `{parameter}`")))?.to_text()?;
        Ok(percent_encoding::utf8_percent_encode(&text, percent_encoding::NON_ALPHANUMERIC).to_string())
    };
    Ok(pattern.split('/').map(&mut fill).collect::<Result<Vec<_>>>()?.join("/"))
}

/// Each request has a token of its own, so it comes from the context. A form must not be sent without one.
fn csrf_token(state: &State) -> Result<Safe> {
    let token = state.lookup("csrf_token")?.to_text()?;
    if token.is_empty() {
        return Err(Error::new("the context has no `csrf_token`"));
    }
    Ok(Safe(format!(r#"<input type="hidden" name="csrfmiddlewaretoken" value="{}">"#, state.escape(&token))))
}

fn main() -> Result<()> {
    let mut env = Environment::with_dialect(Dialect::Django);
    env.add_template("dish.html", PAGE)?;
    env.add_tag("url", url);
    env.add_tag("static", |path: &str| format!("/static/{path}"));
    env.add_tag("csrf_token", csrf_token);
    env.add_library("shop");
    env.add_filter("euros", |cents: u32| format!("€{}.{:02}", cents / 100, cents % 100));

    let dish = context! { id => 7, name => "Fish & chips", cents => 950 };
    let page = env.get_template("dish.html")?.render(context! { dish, csrf_token => "made-for-this-request" })?;

    assert!(page.contains(r#"action="/menu/7/order/""#) && page.contains(r#"value="made-for-this-request""#));
    println!("{page}");
    Ok(())
}
