//! What a component offers and imports.

use serde::Serialize;

use super::{Source, script};
use crate::model::{Description, Error};
use crate::sandbox::{Algorithm, Functions, Generator, Generators, Sandbox, Signature};

/// Everything that a component says of itself.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Inspection {
    /// Its path or bundled name.
    pub source: String,
    /// Its size.
    pub bytes: usize,
    /// The SHA-256 of its bytes.
    pub digest: String,
    /// The algorithm that it implements, if any.
    pub algorithm: Option<Description>,
    /// The generators that it offers.
    pub generators: Vec<Generator>,
    /// The helper functions that it offers.
    pub helpers: Vec<Signature>,
    /// The names of its imports.
    pub imports: Vec<String>,
    /// The names of its exports.
    pub exports: Vec<String>,
}

impl Inspection {
    /// Loads `source` and asks each of its interfaces to describe itself.
    pub fn of(sandbox: &Sandbox, source: &Source) -> Result<Self, Error> {
        if !source.is_wasm() && source.is_script() {
            let script = script::load(sandbox, source.clone())?;
            let (generators, helpers, imports, exports) = Default::default();
            return Ok(Self {
                source: source.name().into(),
                bytes: source.bytes().len(),
                digest: script.info().digest,
                algorithm: Some(script.description().clone()),
                generators,
                helpers,
                imports,
                exports,
            });
        }
        let guest = sandbox.load(source.name(), source.bytes())?;
        let failed = |fault| Error::tool(source.name(), fault);
        let algorithm =
            Algorithm::of(&guest)?.map(|it| it.describe()).transpose().map_err(failed)?;
        let generators =
            Generators::of(&guest)?.map(|it| it.describe()).transpose().map_err(failed)?;
        let helpers = Functions::of(&guest)?.map(|it| it.describe()).transpose().map_err(failed)?;
        Ok(Self {
            source: source.name().into(),
            bytes: source.bytes().len(),
            digest: guest.digest().into(),
            algorithm,
            generators: generators.unwrap_or_default(),
            helpers: helpers.unwrap_or_default(),
            imports: guest.imports(),
            exports: guest.exports(),
        })
    }
}
