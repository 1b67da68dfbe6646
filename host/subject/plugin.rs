//! The public handle to a subject, and the table of the kinds that are loaded from files.

use std::sync::Arc;

use super::compiled::{Build, Compiled};
use super::function::Function;
use super::untrusted::Untrusted;
use super::{Source, Subject, native, script, wasm};
use crate::model::{Description, Error, Limits, budget};
use crate::sandbox::Sandbox;
use crate::value::{Params, Value};

/// What a call of a native function takes from the budget.
const NATIVE_WORK: u64 = 5_000_000;

type Load = fn(&Sandbox, Source) -> Result<Arc<dyn Subject>, Error>;

/// A kind of subject that comes from a file.
struct Loader {
    /// Whether a file is of this kind.
    takes: fn(&Source) -> bool,
    load: Load,
}

/// The first that takes a file loads it.
const LOADERS: &[Loader] = &[
    Loader { takes: Source::is_wasm, load: wasm::load },
    Loader { takes: Source::is_script, load: script::load },
];

/// An implementation that is ready to run. Clones share it.
#[derive(Clone)]
pub struct Plugin(Arc<dyn Subject>);

impl Plugin {
    /// Compiles a plugin, or opens a script in its interpreter, and asks it about itself.
    pub fn load(sandbox: &Sandbox, source: Source) -> Result<Self, Error> {
        let loader = LOADERS.iter().find(|loader| (loader.takes)(&source));
        // The sandbox says best what is wrong with a file that is of no kind.
        loader.map_or(wasm::load as _, |loader| loader.load)(sandbox, source).map(Self)
    }

    /// A trusted function of input, parameters and seed, called directly. It is given every parameter
    /// of the spec. Nothing meters it, so only accuracy claims can be checked, and the budget takes
    /// each call to last a millisecond.
    pub fn native(
        name: &str,
        run: impl Fn(&Value, &Params, u64) -> Value + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(Function::new(name, NATIVE_WORK, run)))
    }

    /// Like [`Self::native`], with as many runs for a budget as a plugin that spends this `fuel` gets.
    #[doc(hidden)]
    pub fn simulated(
        fuel: u64,
        run: impl Fn(&Value, &Params, u64) -> Value + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(Function::new("simulated", budget::INSTANCE + fuel, run)))
    }

    /// A command that is trusted, and speaks the protocol of plain programs outside the sandbox.
    pub(crate) fn command(line: &str, limits: Limits) -> Result<Self, Error> {
        Ok(Self(Arc::new(native::Command::new(line, limits)?)))
    }

    /// A function that is trusted, in the user's own Python.
    pub(crate) fn native_python(source: Source, limits: Limits) -> Result<Self, Error> {
        Ok(Self(Arc::new(native::Python::new(source, limits)?)))
    }

    /// What the plugin says of itself.
    pub fn description(&self) -> &Description {
        self.0.description()
    }

    /// The spec to use when none is named: `NAME.axspec` beside `NAME.wasm`, else the one it carries.
    pub fn own_spec(&self) -> Result<Option<Source>, Error> {
        self.0.own_spec()
    }

    /// Whether `source` is a subject of some kind, and so not a spec.
    pub(crate) fn is_subject(source: &Source) -> bool {
        LOADERS.iter().any(|loader| (loader.takes)(source))
    }

    /// The same plugin, of which nothing is believed.
    pub(crate) fn untrusted(self) -> Self {
        Self(Arc::new(Untrusted::new(self.0)))
    }

    pub(super) fn of(subject: Arc<dyn Subject>) -> Self {
        Self(subject)
    }

    /// The same program, with what is known of it from its `build`.
    pub(crate) fn of_build(self, build: Build) -> Self {
        Self(Arc::new(Compiled { program: self.0, build }))
    }

    /// The same plugin, under other limits.
    pub(crate) fn limited(self, limits: Limits) -> Self {
        self.0.limited(limits).map_or(self, Self)
    }

    pub(crate) fn subject(&self) -> &dyn Subject {
        &*self.0
    }
}
