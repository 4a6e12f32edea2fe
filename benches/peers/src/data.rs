//! The Rust structs that every engine starts from.

/// Defines the workloads' structs with the given derives.
///
/// It is a macro so that the benchmarks can define the same structs with Stencast's derive, on which this package
/// must not depend.
#[macro_export]
macro_rules! define_data {
    ($($derive:path),*) => {
        #[derive($($derive),*)]
        pub struct Table {
            pub table: Vec<Vec<u32>>,
        }

        #[derive($($derive),*)]
        pub struct Teams {
            pub year: u16,
            pub teams: Vec<Team>,
        }

        #[derive($($derive),*)]
        pub struct Team {
            pub name: String,
            pub score: u32,
        }

        #[derive($($derive),*)]
        pub struct Fortunes {
            pub items: Vec<Fortune>,
        }

        #[derive($($derive),*)]
        pub struct Fortune {
            pub id: u32,
            pub message: String,
        }

        #[derive($($derive),*)]
        pub struct Shop {
            pub category: String,
            pub path: String,
            pub user: Option<Person>,
            pub site: Site,
            pub products: Vec<Product>,
        }

        #[derive($($derive),*)]
        pub struct Person {
            pub name: String,
        }

        #[derive($($derive),*)]
        pub struct Site {
            pub name: String,
            pub year: u16,
            pub links: Vec<Link>,
        }

        #[derive($($derive),*)]
        pub struct Link {
            pub url: String,
            pub label: String,
        }

        #[derive($($derive),*)]
        pub struct Product {
            pub id: u32,
            pub title: String,
            pub visible: bool,
            pub stock: u32,
            pub preorder: bool,
            pub discount: u32,
            pub featured: bool,
            pub summary: String,
            pub cents: u32,
            pub tags: Vec<String>,
            pub seller: Option<Person>,
        }

        #[derive($($derive),*)]
        pub struct Thread {
            pub comments: Vec<Comment>,
        }

        #[derive($($derive),*)]
        pub struct Comment {
            pub author: String,
            pub hidden: bool,
            pub text: String,
            pub replies: Vec<Comment>,
        }

        #[derive($($derive),*)]
        pub struct Rules {
            pub orders: Vec<Order>,
        }

        #[derive($($derive),*)]
        pub struct Order {
            pub id: u32,
            pub paid: bool,
            pub refunded: bool,
            pub total: u32,
            pub country: String,
            pub weight: u32,
            pub fragile: bool,
            pub lines: Vec<u32>,
            pub note: String,
            pub customer: Customer,
            #[serde(skip_serializing_if = "Option::is_none")]
            pub coupon: Option<String>,
        }

        #[derive($($derive),*)]
        pub struct Customer {
            pub tier: String,
            pub blocked: bool,
            pub note: String,
        }
    };
}

define_data!(serde::Serialize, serde::Deserialize);
