//! The generated bindings. Each world has its own, so that a component can export any of them.

#![allow(missing_docs, clippy::undocumented_unsafe_blocks, reason = "generated code")]

pub(crate) use implementation::axprof::plugin::{log, meter, types};

pub mod implementation {
    wit_bindgen::generate!({
        path: "../../wit",
        world: "implementation",
        pub_export_macro: true,
        generate_unused_types: true,
    });
}

pub mod generator {
    wit_bindgen::generate!({
        path: "../../wit",
        world: "generator",
        pub_export_macro: true,
        with: { "axprof:plugin/types@1.0.0": crate::export::bindings::types, "axprof:plugin/log@1.0.0": crate::export::bindings::log },
    });
}

pub mod helpers {
    wit_bindgen::generate!({
        path: "../../wit",
        world: "helpers",
        pub_export_macro: true,
        with: { "axprof:plugin/types@1.0.0": crate::export::bindings::types, "axprof:plugin/log@1.0.0": crate::export::bindings::log },
    });
}
