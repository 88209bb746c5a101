//! Long calls: without the GIL, and stopped by Ctrl-C.

use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use matching_market::Budget;
use matching_market::popular::matroid_core::parallel;
use pyo3::prelude::*;

use crate::failure::{Failure, Outcome};

/// How long a signal may wait.
const PATIENCE: Duration = Duration::from_millis(30);

fn budget(seconds: Option<f64>) -> Outcome<Budget<'static>> {
    match seconds {
        None | Some(f64::INFINITY) => Ok(Budget::unlimited()),
        Some(seconds) => match Duration::try_from_secs_f64(seconds) {
            Ok(limit) => Ok(Budget::unlimited().with_time(limit)),
            Err(_) => Err(Failure::invalid("time_limit is a number of seconds, 0 or more")),
        },
    }
}

/// Where the work on a market runs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum WorkThread {
    /// On the caller's thread: it calls into Python, or a thread would cost more than the work.
    Caller,
    Background,
}

impl WorkThread {
    /// Below this many entries, any step without a budget ends before a signal would be missed.
    pub(crate) const SMALL: usize = 5000;

    pub(crate) fn for_entries(entries: usize) -> Self {
        if entries < Self::SMALL { Self::Caller } else { Self::Background }
    }

    pub(crate) fn run<T: Send + 'static>(
        self,
        py: Python,
        work: impl FnOnce(&mut Budget) -> Outcome<T> + Send + 'static,
    ) -> Outcome<T> {
        match self {
            Self::Caller => in_place(py, None, work),
            Self::Background => in_background(py, None, work),
        }
    }
}

/// Runs the work on a thread of its own, while this one watches for signals. After a signal the
/// work is abandoned, and ends at its next look at the budget. So it must never call into Python.
pub(crate) fn in_background<T: Send + 'static>(
    py: Python,
    seconds: Option<f64>,
    work: impl FnOnce(&mut Budget) -> Outcome<T> + Send + 'static,
) -> Outcome<T> {
    let abandoned = Arc::new(AtomicBool::new(false));
    let is_abandoned = Arc::clone(&abandoned);
    let mut budget =
        budget(seconds)?.with_observer(move |_| match is_abandoned.load(Ordering::Relaxed) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        });
    let (sender, receiver) = mpsc::channel();
    // Nobody listens to work that was abandoned, so a failure to send is none.
    let worker = std::thread::Builder::new().spawn(move || _ = sender.send(work(&mut budget)));
    let worker = worker.map_err(PyErr::from)?;
    py.detach(move || {
        loop {
            match receiver.recv_timeout(PATIENCE) {
                Ok(outcome) => return outcome,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    panic::resume_unwind(worker.join().expect_err("only a panic sends nothing"))
                }
            }
            if let Err(signal) = Python::attach(|py| py.check_signals()) {
                abandoned.store(true, Ordering::Relaxed);
                return Err(signal.into());
            }
        }
    })
}

/// An exception on its way through Rust code that has no place for one.
struct Raised(PyErr);

/// Leaves the computation at once, for [`in_place`] to raise the exception. This is no panic, and
/// prints nothing.
pub(crate) fn raise(error: PyErr) -> ! {
    panic::resume_unwind(Box::new(Raised(error)))
}

/// Runs work that calls into Python, on the caller's thread, where its callables expect to be.
pub(crate) fn in_place<T: Send>(
    py: Python,
    seconds: Option<f64>,
    work: impl FnOnce(&mut Budget) -> Outcome<T> + Send,
) -> Outcome<T> {
    let mut last_look = Instant::now();
    let mut budget = budget(seconds)?.with_observer(move |_| {
        if last_look.elapsed() > PATIENCE {
            Python::attach(|py| py.check_signals()).unwrap_or_else(|signal| raise(signal));
            last_look = Instant::now();
        }
        ControlFlow::Continue(())
    });
    // Matroids are immutable, so nothing that outlives the work is left half changed.
    let work = AssertUnwindSafe(|| parallel::on_this_thread(|| work(&mut budget)));
    match py.detach(|| panic::catch_unwind(work)) {
        Ok(outcome) => outcome,
        Err(payload) => match payload.downcast::<Raised>() {
            Ok(raised) => Err(raised.0.into()),
            Err(other) => panic::resume_unwind(other),
        },
    }
}
