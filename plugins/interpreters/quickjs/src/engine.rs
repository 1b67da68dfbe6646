//! The one engine of an instance, with the runtime in `../node` loaded.

use std::cell::OnceCell;
use std::mem;

use rquickjs::function::{Func, IntoArgs};
use rquickjs::{
    Coerced, Context, Ctx, FromJs, Function, Object, Persistent, Result, Runtime, Value,
};

use crate::code::{self, Imports, NoImports};
use crate::host;
use crate::meter::Counting;

/// Where the engine throws a `RangeError`. The linker gives the stack more than this.
const STACK_BYTES: usize = 3 << 20;

const LOADER: &str = "axprof:node/modules.cjs";

thread_local! {
    static CONTEXT: OnceCell<Context> = const { OnceCell::new() };
    static HOST: OnceCell<Persistent<Object<'static>>> = const { OnceCell::new() };
}

fn context(runtime: &Runtime) -> Context {
    runtime.set_max_stack_size(STACK_BYTES);
    Context::full(runtime).expect("a guest that lacks memory is stopped by the host")
}

fn runtime() -> Runtime {
    Runtime::new_with_alloc(Counting).expect("a guest that lacks memory is stopped by the host")
}

pub fn compile(path: &str, source: &str, wanted: Option<&str>) -> Vec<u8> {
    let runtime = runtime();
    runtime.set_loader(NoImports, NoImports);
    let context = context(&runtime);
    let compiled = context.with(|ctx| code::compile(&ctx, path, source, wanted));
    // Nothing need be freed in an instance that is about to end.
    mem::forget((context, runtime));
    compiled
}

/// Does `work` in the engine. What it throws is the error.
pub fn with<T>(work: impl FnOnce(&Ctx<'_>) -> Result<T>) -> std::result::Result<T, String> {
    let start = || {
        let runtime = runtime();
        let ask = |ctx: &Ctx<'_>, hook: &str, given: (&str, &str)| call(ctx, hook, given);
        runtime.set_loader(Imports(ask), Imports(ask));
        runtime.set_host_promise_rejection_tracker(Some(Box::new(|ctx, promise, why, handled| {
            let _ = call::<()>(&ctx, "onRejection", (promise, why, handled));
        })));
        context(&runtime)
    };
    CONTEXT.with(|context| {
        let is_new = context.get().is_none();
        context.get_or_init(start).with(|ctx| {
            let booted = if is_new { boot(&ctx) } else { Ok(()) };
            booted.and_then(|()| work(&ctx)).map_err(|error| {
                let thrown = error.is_exception().then(|| ctx.catch().get::<Coerced<String>>());
                thrown.and_then(Result::ok).map_or_else(|| error.to_string(), |text| text.0)
            })
        })
    })
}

/// Runs the loader of modules, which puts its `hooks` on the host's object.
fn boot<'js>(ctx: &Ctx<'js>) -> Result<()> {
    let host = host::object(ctx)?;
    HOST.with(|kept| drop(kept.set(Persistent::save(ctx, host.clone()))));
    let loader: Function = code::common(ctx.clone(), LOADER.into())?.get()?;
    let require = Func::from(move |ctx: Ctx<'js>| self::host(&ctx));
    loader.call((Value::new_undefined(ctx.clone()), require, Object::new(ctx.clone())?))
}

fn host<'js>(ctx: &Ctx<'js>) -> Result<Object<'js>> {
    HOST.with(|host| host.get().cloned()).ok_or(rquickjs::Error::Unknown)?.restore(ctx)
}

/// Calls the runtime's `hook`.
pub fn call<'js, T: FromJs<'js>>(
    ctx: &Ctx<'js>,
    hook: &str,
    given: impl IntoArgs<'js>,
) -> Result<T> {
    host(ctx)?.get::<_, Object>("hooks")?.get::<_, Function>(hook)?.call(given)
}
