//! Source files to bytecode, and bytecode to modules.
//!
//! The first byte of a compiled file says what follows it.

use std::ffi::CString;
use std::slice;

use rquickjs::loader::{ImportAttributes, Loader, Resolver};
use rquickjs::{Coerced, Ctx, Error, Function, Module, Object, Result, Value, qjs};

use crate::bindings::axprof::script::modules;
use crate::meter::unmetered;

/// Bytecode that gives a CommonJS module's function.
const COMMON: u8 = b'C';
/// The bytecode of an ECMAScript module.
const MODULE: u8 = b'M';
/// The text of a syntax error.
const ERROR: u8 = b'E';

/// Like Node, takes a file for CommonJS unless it can only be an ECMAScript module.
pub fn compile(ctx: &Ctx<'_>, path: &str, source: &str, wanted: Option<&str>) -> Vec<u8> {
    let source = source.trim_start_matches('\u{feff}');
    let source = source.strip_prefix("#!").map_or(source.into(), |rest| format!("//{rest}"));
    let found = wanted.map(|name| format!("typeof {name} === 'function' ? {name} : undefined"));
    let found = found.as_deref();
    let common = || {
        let tail = found.map(|it| format!(";module.wanted = {it};")).unwrap_or_default();
        let head = "(function (exports, require, module, __filename, __dirname) {";
        bytecode(ctx, path, format!("{head}{source}\n{tail}}})"), COMMON)
    };
    let module = || {
        let tail = found.map(|it| format!("\n;export const AXPROF_WANTED = {it};"));
        bytecode(ctx, path, source.clone() + &tail.unwrap_or_default(), MODULE)
    };
    let is_declaration = |line: &str| ["import ", "export "].iter().any(|it| line.starts_with(it));
    let compiled = match path.rsplit('.').next() {
        Some("mjs") => module(),
        Some("cjs") => common(),
        _ if source.lines().any(is_declaration) => module().or_else(|why| common().or(Err(why))),
        _ => common().or_else(|why| module().or(Err(why))),
    };
    compiled.unwrap_or_else(|why| [&[ERROR], why.as_bytes()].concat())
}

fn bytecode(
    ctx: &Ctx<'_>,
    path: &str,
    source: String,
    kind: u8,
) -> std::result::Result<Vec<u8>, String> {
    // Each run reads the runtime again, and nothing asks for the text of its functions.
    let stripped = if path.starts_with("axprof:") { qjs::JS_WRITE_OBJ_STRIP_SOURCE } else { 0 };
    let writing = qjs::JS_WRITE_OBJ_BYTECODE | stripped;
    let (path, length) = (CString::new(path).unwrap_or_default(), source.len());
    let source = source + "\0";
    let form = if kind == MODULE { qjs::JS_EVAL_TYPE_MODULE } else { qjs::JS_EVAL_TYPE_GLOBAL };
    let (raw, flags) = (ctx.as_raw().as_ptr(), form | qjs::JS_EVAL_FLAG_COMPILE_ONLY);
    // SAFETY: both texts end in a null byte, and the engine's buffer is copied before it is freed.
    // The compiled value is left to the instance, which ends after this call.
    unsafe {
        let code =
            qjs::JS_Eval(raw, source.as_ptr().cast(), length as _, path.as_ptr(), flags as _);
        if qjs::JS_IsException(code) {
            return Err(syntax_error(&ctx.catch()));
        }
        let mut length = 0;
        let start = qjs::JS_WriteObject(raw, &mut length, code, writing as _);
        if start.is_null() {
            return Err(syntax_error(&ctx.catch()));
        }
        let bytes = [&[kind], slice::from_raw_parts(start, length as usize)].concat();
        qjs::js_free(raw, start.cast());
        Ok(bytes)
    }
}

/// The message, and on the next line its place.
fn syntax_error(thrown: &Value<'_>) -> String {
    let field = |name| thrown.as_object()?.get::<_, Coerced<String>>(name).ok().map(|it| it.0);
    ["message", "stack"].map(|name| field(name).unwrap_or_default()).join("\n")
}

/// The function of the CommonJS module at `path`, or `null` for an ECMAScript module.
pub fn common<'js>(ctx: Ctx<'js>, path: String) -> Result<Value<'js>> {
    unmetered(|| match modules::compiled(&path).as_deref() {
        Some([COMMON, code @ ..]) => {
            let raw = ctx.as_raw().as_ptr();
            // SAFETY: `compile` wrote this bytecode. Each value is checked, and has one owner.
            unsafe {
                let flags = qjs::JS_READ_OBJ_BYTECODE as _;
                let mut value = qjs::JS_ReadObject(raw, code.as_ptr(), code.len() as _, flags);
                if !qjs::JS_IsException(value) {
                    value = qjs::JS_EvalFunction(raw, value);
                }
                if qjs::JS_IsException(value) {
                    return Err(Error::Exception);
                }
                Ok(Value::from_raw(ctx.clone(), value))
            }
        }
        Some([ERROR, text @ ..]) => {
            let text = String::from_utf8_lossy(text);
            let (message, stack) = text.split_once('\n').unwrap_or_default();
            let make: Function = ctx.globals().get("SyntaxError")?;
            let error: Object = make.call((message,))?;
            error.set("stack", stack)?;
            Err(ctx.throw(error.into_value()))
        }
        Some(_) => Ok(Value::new_null(ctx.clone())),
        None => Err(Error::new_loading(&path)),
    })
}

/// Loads ECMAScript modules. The runtime's `modules.cjs` finds them, and writes one to stand for each
/// CommonJS module that is imported.
pub struct Imports(pub fn(&Ctx<'_>, &str, (&str, &str)) -> Result<String>);

impl Resolver for Imports {
    fn resolve<'js>(
        &mut self,
        ctx: &Ctx<'js>,
        base: &str,
        name: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<String> {
        unmetered(|| self.0(ctx, "resolveImport", (name, base)))
    }
}

impl Loader for Imports {
    fn load<'js>(
        &mut self,
        ctx: &Ctx<'js>,
        path: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<Module<'js>> {
        let is_code = !path.ends_with(".json");
        match unmetered(|| is_code.then(|| modules::compiled(path)).flatten()) {
            Some(code) if code.first() == Some(&MODULE) => {
                // SAFETY: `compile` wrote this bytecode, and it is never freed.
                let module = unmetered(|| unsafe { Module::load(ctx.clone(), &code.leak()[1..]) })?;
                module.meta()?.set("url", format!("file:///{path}"))?;
                Ok(module)
            }
            _ => {
                let source = self.0(ctx, "facade", (path, ""))?;
                unmetered(|| Module::declare(ctx.clone(), path, source))
            }
        }
    }
}

/// Stands for every import while compiling, when the engine wants them though it runs nothing.
pub struct NoImports;

impl Resolver for NoImports {
    fn resolve<'js>(
        &mut self,
        _: &Ctx<'js>,
        _: &str,
        _: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<String> {
        Ok("nothing".into())
    }
}

impl Loader for NoImports {
    fn load<'js>(
        &mut self,
        ctx: &Ctx<'js>,
        name: &str,
        _: Option<ImportAttributes<'js>>,
    ) -> Result<Module<'js>> {
        Module::declare(ctx.clone(), name, "")
    }
}
