//! Plain Rust functions as filters, tests and functions.

use std::sync::Arc;

use stencast_vm as vm;

use super::args::{Take, with_args};
use super::output::IntoValue;
use crate::{Output, Parameter};

/// A function or closure that templates can call: one of up to eight [`Parameter`]s that returns an [`Output`].
///
/// The parameters' types say how arguments are checked and converted; see [`FromValue`](crate::FromValue). A closure
/// must spell them out. They are filled by position, and arguments with names go to [`Keywords`](crate::Keywords).
/// `Signature` is always inferred.
///
/// ```
/// use stencast::{Environment, Error, Result};
///
/// fn hex(digits: &str, scale: Option<i64>) -> Result<i64> {
///     let number = i64::from_str_radix(digits, 16).map_err(Error::other)?;
///     number.checked_mul(scale.unwrap_or(1)).ok_or_else(|| Error::new("the number is too large"))
/// }
///
/// let mut env = Environment::new();
/// env.add_filter("hex", hex);
/// assert_eq!(env.render_str("{{ 'ff'|hex }} {{ '10'|hex(2) }}", ())?, "255 32");
/// assert!(env.render_str("{{ 'xyz'|hex }}", ()).is_err());
/// # Ok::<(), stencast::Error>(())
/// ```
///
/// The result may borrow from the arguments. Rust only infers that for a `fn`, and not for a closure:
///
/// ```
/// fn domain(address: &str) -> Option<&str> {
///     address.rsplit_once('@').map(|(_, domain)| domain)
/// }
///
/// let mut env = stencast::Environment::new();
/// env.add_filter("domain", domain);
/// assert_eq!(env.render_str("{{ 'ana@example.org'|domain }}", ())?, "example.org");
/// # Ok::<(), stencast::Error>(())
/// ```
///
/// If it panics, so does the render; the environment and the thread stay usable.
#[diagnostic::on_unimplemented(
    note = "each parameter needs a written type that is a `stencast::Parameter`, and the result must be a \
            `stencast::Output`",
    note = "the error of a `Result` must be `stencast::Error`; `map_err(stencast::Error::other)` converts any other"
)]
pub trait Function<Signature>: Invoke<Signature> + Send + Sync + 'static {}

/// The working part of [`Function`], which cannot be named outside this crate.
pub trait Invoke<Signature> {
    fn invoke<'r>(&self, state: &vm::State<'r>, args: vm::Args<'_, 'r>) -> vm::Result<vm::Value<'r>>;
}

pub(crate) fn host_function<Signature>(function: impl Function<Signature>) -> vm::Function {
    vm::Function::Host(Arc::new(move |state, args| function.invoke(state, args)))
}

/// A call with arguments of one lifetime. Unlike a bound on `Fn`, one on this trait need not name the result's type,
/// which may so depend on that lifetime.
pub trait Call<Arguments> {
    type Returned: IntoValue;

    fn call_with(&self, arguments: Arguments) -> Self::Returned;
}

// The `Fn` bound lets the compiler infer the parameters' types; the `Call` bound is the one that is used.
macro_rules! functions {
    ($(($($type:ident $argument:ident),*))*) => {$(
        impl<'a, F, R: Output, $($type: Parameter<'a>),*> Function<fn($($type),*) -> R> for F
        where
            F: Fn($($type),*) -> R + for<'b> Call<($($type::Borrowing<'b>,)*)> + Send + Sync + 'static,
        {
        }

        impl<F: Fn($($type),*) -> R, R: IntoValue, $($type),*> Call<($($type,)*)> for F {
            type Returned = R;

            #[inline]
            fn call_with(&self, ($($argument,)*): ($($type,)*)) -> R {
                self($($argument),*)
            }
        }

        impl<'a, F, R: Output, $($type: Parameter<'a>),*> Invoke<fn($($type),*) -> R> for F
        where
            F: for<'b> Call<($($type::Borrowing<'b>,)*)>,
        {
            fn invoke<'r>(&self, state: &vm::State<'r>, args: vm::Args<'_, 'r>) -> vm::Result<vm::Value<'r>> {
                let result = with_args(state, args, |args| {
                    $(let $argument = Take::take_from(args)?;)*
                    args.reject_extra_positional()?;
                    self.call_with(($($argument,)*)).into_value(state).map(Some).map_err(crate::Error)
                });
                result.map(Option::unwrap_or_default)
            }
        }
    )*};
}

functions! {
    ()
    (A a)
    (A a, B b)
    (A a, B b, C c)
    (A a, B b, C c, D d)
    (A a, B b, C c, D d, E e)
    (A a, B b, C c, D d, E e, G g)
    (A a, B b, C c, D d, E e, G g, H h)
    (A a, B b, C c, D d, E e, G g, H h, I i)
}
