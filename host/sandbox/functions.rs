//! Calling the helper functions that a spec uses.

use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::Serialize;
use wasmtime::component::TypedFunc;

use super::bindings::{functions, wire};
use super::descriptors::Holder;
use super::guest::Guest;
use super::session::Session;
use super::state::reading;
use super::{decode, encode};
use crate::model::{LoadError, RunError};
use crate::value::Value;

/// An instance whose memory has grown past this is not used again, so that leaks stay harmless.
const REUSED_MEMORY_BYTES: u64 = 64 << 20;

/// What one helper function says of itself.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Signature {
    /// The name that a spec calls.
    pub name: String,
    /// One line about it.
    pub summary: String,
    /// The names of its arguments, in order.
    pub arguments: Vec<String>,
    /// The type of its result, as a spec writes it.
    pub returns: String,
}

/// The export `call`, taking arguments that are borrowed and not copied.
type CallExport<'a> =
    TypedFunc<(&'a str, &'a [Vec<encode::Node<'a>>]), (Result<Vec<wire::Node>, String>,)>;

struct Instance {
    session: Session,
    exports: functions::Guest,
    call: CallExport<'static>,
}

/// A guest's `functions` interface.
pub struct Functions {
    guest: Guest,
    indices: functions::GuestIndices,
    /// A spec may call a helper once per item, so instances are kept between calls.
    idle: Mutex<Vec<Instance>>,
}

impl Functions {
    /// The functions that `guest` exports, if any.
    pub fn of(guest: &Guest) -> Result<Option<Self>, LoadError> {
        let indices = guest.export("functions", functions::GuestIndices::new)?;
        Ok(indices.map(|indices| Self { guest: guest.clone(), indices, idle: Mutex::default() }))
    }

    /// Asks which functions there are.
    pub fn describe(&self) -> Result<Vec<Signature>, RunError> {
        let Instance { mut session, exports, .. } = self.start()?;
        let described = session.call(async |store| exports.call_describe(store).await)?;
        let signature = |functions::Signature { name, summary, arguments, returns }| Signature {
            name,
            summary,
            arguments,
            returns,
        };
        Ok(described.into_iter().map(signature).collect())
    }

    /// The same functions, with instances of their own. An instance's earlier calls can change the
    /// fuel of its next, so only a thread that has one to itself gets figures that repeat.
    pub fn apart(&self) -> Self {
        Self { guest: self.guest.clone(), indices: self.indices.clone(), idle: Mutex::default() }
    }

    /// Calls the function `name`, and gives the fuel that it took.
    pub fn call(&self, name: &str, arguments: &[Value]) -> Result<(Value, u64), RunError> {
        let arguments: Vec<_> = arguments.iter().map(encode::nodes).collect();
        let reused = self.idle().pop();
        let reused = reused.and_then(|mut idle| idle.session.renew().is_ok().then_some(idle));
        let mut instance = reused.map_or_else(|| self.start(), Ok)?;
        let call: CallExport<'_> = instance.call;
        let called = async |store: &mut _| Ok(call.call_async(store, (name, &arguments)).await?.0);
        let result = instance.session.try_call(called)?;
        let fuel = reading(&instance.session.store).fuel;
        let state = instance.session.store.data();
        let holds_many_files = state.holder.as_ref().is_some_and(Holder::has_turn);
        if !holds_many_files
            && state.allocations.memory_bytes() <= REUSED_MEMORY_BYTES
            && state.log.text().is_empty()
        {
            self.idle().push(instance);
        }
        Ok((decode::value(result)?, fuel))
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Instance>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn start(&self) -> Result<Instance, RunError> {
        let limits = self.guest.runtime.settings.limits.for_tools();
        let (session, (exports, call)) = Session::start(&self.guest, limits, 0, |store, found| {
            let exports = self.indices.load(&mut *store, found)?;
            let call = exports.func_call().func().typed(&*store)?;
            Ok((exports, call))
        })?;
        Ok(Instance { session, exports, call })
    }
}
