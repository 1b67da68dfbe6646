//! QuickJS as an interpreter for axprof-host.
//!
//! This crate binds the engine to the host. What a script sees, such as `require` and `process`, is
//! the JavaScript in `../node`, which the host hands over like any other source.

mod bindings;
mod code;
mod engine;
mod host;
mod meter;
mod wire;

use rquickjs::convert::List;
use rquickjs::{BigInt, Object};

use bindings::axprof::plugin::types::{Argument, Node, Parameter};
use bindings::exports::axprof::plugin::algorithm::{self, Description};
use bindings::exports::axprof::script::interpreter::{self, Role};
use engine::call;

struct QuickJs;

bindings::export!(QuickJs);

impl interpreter::Guest for QuickJs {
    fn compile(path: String, source: Vec<u8>, wanted: Option<String>) -> Vec<u8> {
        engine::compile(&path, &String::from_utf8_lossy(&source), wanted.as_deref())
    }

    fn examine(path: String) -> Result<Role, String> {
        let List((role, name)): List<(String, String)> =
            engine::with(|ctx| call(ctx, "examine", (path,)))?;
        Ok(match role.as_str() {
            "program" => Role::Program,
            "plugin" => Role::Plugin,
            _ => Role::Function(name),
        })
    }

    fn open(path: String, role: Role) -> Result<(), String> {
        let (role, name) = match &role {
            Role::Program => ("program", ""),
            Role::Plugin => ("plugin", ""),
            Role::Function(name) => ("function", name.as_str()),
        };
        engine::with(|ctx| call(ctx, "open", (path, role, name)))
    }

    fn main() -> Result<i32, String> {
        engine::with(|ctx| {
            meter::begin(ctx);
            call(ctx, "main", ())
        })
    }
}

impl algorithm::Guest for QuickJs {
    fn describe() -> Description {
        let parameter = |it: Object<'_>| {
            let default = it.get::<_, Option<Object>>("default")?;
            let default = default.as_ref().map(wire::scalar).transpose()?;
            Ok(Parameter { name: it.get("name")?, summary: String::new(), default })
        };
        let described = engine::with(|ctx| {
            let said: Object = call(ctx, "describe", ())?;
            let parameters = said.get::<_, Vec<Object>>("parameters")?.into_iter().map(parameter);
            Ok(Description {
                name: said.get("name")?,
                summary: said.get("summary")?,
                parameters: parameters.collect::<rquickjs::Result<_>>()?,
                spec: None,
            })
        });
        described.expect("`open` has made the description")
    }

    fn load(input: Vec<Node>) -> Result<(), String> {
        engine::with(|ctx| call(ctx, "load", (input,)))
    }

    fn run(arguments: Vec<Argument>, seed: u64) -> Result<Vec<Node>, String> {
        engine::with(|ctx| {
            meter::begin(ctx);
            let given = arguments.into_iter().map(|it| List((it.name, Node::from(it.value))));
            let seed = BigInt::from_u64(ctx.clone(), seed)?;
            let nodes: Vec<Object> = call(ctx, "run", (given.collect::<Vec<_>>(), seed))?;
            nodes.iter().map(wire::node).collect()
        })
    }
}
