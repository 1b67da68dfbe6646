//! Macros that compile only while an item is as they state it. Nothing that they write is run.
//!
//! Types given to them may use the lifetime `'a`, which stands for any lifetime.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::panic::{RefUnwindSafe, UnwindSafe};

use serde::Serialize;
use serde::de::DeserializeOwned;

/// Names a set of traits.
macro_rules! alias {
    ($name:ident = $($bounds:tt)+) => {
        pub trait $name: $($bounds)+ {}
        impl<T: $($bounds)+> $name for T {}
    };
}

alias!(Auto = Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
alias!(Data = Auto + Debug + Clone);
alias!(Stored = Data + PartialEq + Serialize + DeserializeOwned);
alias!(Failure = std::error::Error + 'static);

/// The type of a place, in a form that does not coerce to any other.
pub fn type_of<T>(_: &T) -> PhantomData<T> {
    PhantomData
}

/// Stands for a value of any type.
pub fn any<T>() -> T {
    unreachable!("pins are compiled and never run")
}

/// Type-checks statements.
macro_rules! compiles {
    ($($body:tt)*) => {
        const _: fn(&()) = {
            #[allow(clippy::needless_lifetimes, reason = "some of the statements name it")]
            fn pin<'a>(_: &'a ()) {
                $($body)*
            }
            pin
        };
    };
}

/// Each struct has these public fields, of these types.
macro_rules! fields {
    ($($owner:ty { $($field:ident: $type:ty),+ $(,)? })+) => {
        compiles! {$($(
            let _: std::marker::PhantomData<$type> =
                crate::pins::type_of(&crate::pins::any::<$owner>().$field);
        )+)+}
    };
}

/// Each enum has these variants, which hold these types. It may have more.
macro_rules! variants {
    ($($owner:ident {
        $($name:ident $(($($item:ty),+))? $({ $($field:ident: $type:ty),+ })?),+ $(,)?
    })+) => {
        compiles! {$($(
            let _: $owner = $owner::$name
                $(($(crate::pins::any::<$item>()),+))?
                $({ $($field: crate::pins::any::<$type>()),+ })?;
        )+)+}
    };
}

/// Like `variants`, for enums that users may match with no wildcard, and so can have no more.
macro_rules! all_variants {
    ($($owner:ident { $($name:ident $(($($item:ty),+))?),+ $(,)? })+) => {
        variants! { $($owner { $($name $(($($item),+))?),+ })+ }
        compiles! {$(
            match crate::pins::any::<$owner>() {
                $($owner::$name { .. })|+ => {}
            }
        )+}
    };
}

/// Each function or constant has this type.
macro_rules! signatures {
    ($($item:path: $type:ty;)+) => {
        compiles! { $(let _: $type = $item;)+ }
    };
}

/// Each type before a colon implements the traits after it.
macro_rules! traits {
    ($($($type:ty),+: [$($bounds:tt)+])+) => {
        $(compiles! {
            fn implements<T: $($bounds)+>() {}
            $(implements::<$type>();)+
        })+
    };
}

/// The two sides of each equation are one type.
macro_rules! same_types {
    ($($left:ty = $right:ty;)+) => {
        compiles! { $(let _: std::marker::PhantomData<$left> = std::marker::PhantomData::<$right>;)+ }
    };
}
