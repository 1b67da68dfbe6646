//! Fuel and memory, by phase.

use indexmap::IndexMap;

use super::limits::{METER_CALLS, PHASE_NAME_BYTES, PHASES};
use crate::model::{Cost, Fault, FaultKind, MemorySource, Usage};

/// What the host sees of an instance at one moment.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Reading {
    /// All fuel spent so far.
    pub fuel: u64,
    /// The size of linear memory.
    pub memory_bytes: u64,
}

#[derive(Debug, Clone, Copy, Default)]
struct Account {
    fuel: u64,
    heap_bytes: u64,
    grown_bytes: u64,
}

/// Splits what a guest spends between its phases.
#[derive(Debug, Default)]
pub(super) struct Meter {
    start: Reading,
    last: Reading,
    total: Account,
    phases: IndexMap<String, Account>,
    open: Option<usize>,
    paused: bool,
    heap_reported: bool,
    calls: u64,
}

impl Meter {
    /// A meter for a `run` that starts now.
    pub(super) fn start(now: Reading) -> Self {
        Self { start: now, last: now, ..Self::default() }
    }

    pub(super) fn is_paused(&self) -> bool {
        self.paused
    }

    /// The place of the open phase, in order of first entry.
    pub(super) fn open_phase(&self) -> Option<usize> {
        self.open
    }

    pub(super) fn open_phase_name(&self) -> Option<&str> {
        Some(self.phases.get_index(self.open?)?.0)
    }

    /// Whether it was started after a `load`.
    pub(super) fn follows_load(&self) -> bool {
        self.start.fuel > 0
    }

    pub(super) fn phase(&mut self, now: Reading, name: &str) -> Result<(), Fault> {
        self.call(now)?;
        self.open = self.phases.get_index_of(name);
        if self.open.is_none() {
            if self.phases.len() == PHASES || name.len() > PHASE_NAME_BYTES {
                let limits =
                    format!("{PHASES} phases, or one of more than {PHASE_NAME_BYTES} bytes");
                return Err(Fault::new(FaultKind::Meter, format!("named more than {limits}")));
            }
            self.open = Some(self.phases.insert_full(name.into(), Account::default()).0);
        }
        Ok(())
    }

    pub(super) fn set_paused(&mut self, now: Reading, paused: bool) -> Result<(), Fault> {
        self.call(now)?;
        self.paused = paused;
        Ok(())
    }

    pub(super) fn heap(&mut self, now: Reading, peak_bytes: u64) -> Result<(), Fault> {
        self.call(now)?;
        self.heap_reported = true;
        self.each_open(|account| account.heap_bytes = account.heap_bytes.max(peak_bytes));
        Ok(())
    }

    pub(super) fn finish(mut self, now: Reading) -> Usage {
        self.charge(now);
        let cost = |account: Account| Cost {
            fuel: account.fuel,
            memory_bytes: if self.heap_reported { account.heap_bytes } else { account.grown_bytes },
        };
        Usage {
            total: cost(self.total),
            phases: self.phases.into_iter().map(|(name, account)| (name, cost(account))).collect(),
            memory_source: if self.heap_reported {
                MemorySource::Heap
            } else {
                MemorySource::Pages
            },
            load_fuel: self.start.fuel,
            paused_fuel: now.fuel - self.start.fuel - self.total.fuel,
            load_memory_bytes: self.start.memory_bytes,
            end_memory_bytes: now.memory_bytes,
        }
    }

    /// A call costs the guest almost no fuel, so calls have a limit of their own.
    fn call(&mut self, now: Reading) -> Result<(), Fault> {
        self.calls += 1;
        if self.calls > METER_CALLS {
            let message = format!("called the meter more than {METER_CALLS} times");
            return Err(Fault::new(FaultKind::Meter, message));
        }
        self.charge(now);
        Ok(())
    }

    fn charge(&mut self, now: Reading) {
        let last = std::mem::replace(&mut self.last, now);
        if !self.paused {
            let grown_bytes = self.total.grown_bytes + (now.memory_bytes - last.memory_bytes);
            self.each_open(|account| {
                account.fuel += now.fuel - last.fuel;
                account.grown_bytes = grown_bytes;
            });
        }
    }

    fn each_open(&mut self, update: impl Fn(&mut Account)) {
        update(&mut self.total);
        if let Some(open) = self.open {
            update(&mut self.phases[open]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(fuel: u64) -> Reading {
        Reading { fuel, memory_bytes: 1 << 16 }
    }

    #[test]
    fn phases_add_up_and_pauses_are_left_out() {
        let mut meter = Meter::start(at(1000));
        meter.phase(at(1010), "insert").unwrap();
        meter.heap(at(1100), 64).unwrap();
        meter.phase(at(1110), "query").unwrap();
        meter.set_paused(at(1115), true).unwrap();
        meter.set_paused(at(1615), false).unwrap();
        meter.phase(at(1620), "insert").unwrap();
        meter.heap(at(1621), 16).unwrap();
        let usage = meter.finish(at(1621));
        assert_eq!(usage.phases["insert"], Cost { fuel: 101, memory_bytes: 64 });
        assert_eq!(usage.phases["query"], Cost { fuel: 10, memory_bytes: 0 });
        assert_eq!((usage.total.fuel, usage.paused_fuel, usage.load_fuel), (121, 500, 1000));
    }
}
