//! A web page with filters of the site's own, and an object that borrows from the request.

use stencast::{Args, Environment, Keywords, Object, Result, Value, context};

const PAGE: &str = "\
<h1>Hello, {{ visitor.name|first_word }}</h1>
{%- for product in products %}
<p>{{ product.name }}: {{ product.cents|money(symbol='£') }}{% if visitor.may('edit') %} <a href=\"/edit\">edit</a>{% endif %}</p>
{%- endfor %}";

struct Visitor<'a> {
    name: &'a str,
    rights: &'a [&'a str],
}

impl Object for Visitor<'_> {
    fn attribute(&self, name: &str) -> Result<Option<Value>> {
        Ok((name == "name").then(|| self.name.into()))
    }

    fn call_method(&self, name: &str, args: &mut Args) -> Result<Option<Value>> {
        match name {
            "may" => Ok(Some(self.rights.contains(&args.take()?).into())),
            _ => Ok(None),
        }
    }
}

fn first_word(text: &str) -> Option<&str> {
    text.split_whitespace().next()
}

fn money(cents: u64, keywords: Keywords) -> Result<String> {
    let symbol = keywords.get::<Option<&str>>("symbol")?.unwrap_or("€");
    Ok(format!("{symbol}{}.{:02}", cents / 100, cents % 100))
}

fn main() -> Result<()> {
    let mut env = Environment::new();
    env.add_filter("first_word", first_word);
    env.add_filter("money", money);
    env.add_template("shop.html", PAGE)?;

    let visitor = Visitor { name: "<Ada> King", rights: &["read"] };
    let products = [context! { name => "Tea & cake", cents => 705 }];
    let page = env.get_template("shop.html")?.configure().object("visitor", &visitor).render(context! { products })?;

    assert_eq!(page, "<h1>Hello, &lt;Ada&gt;</h1>\n<p>Tea &amp; cake: £7.05</p>");
    println!("{page}");
    Ok(())
}
