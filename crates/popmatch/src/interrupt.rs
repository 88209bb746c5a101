//! Removing partial output files when the run is interrupted.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, Once, PoisonError};

use matching_market::{Error, OutputFile};

static PARTIAL_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// An output file whose temporary file does not outlive an interrupt.
pub fn create(path: &Path, inputs: &[PathBuf]) -> Result<OutputFile, Error> {
    static WATCHER: Once = Once::new();
    WATCHER.call_once(watch);
    // The lock is held from before the file exists, so the watcher cannot miss it.
    let mut partial_files = PARTIAL_FILES.lock().unwrap_or_else(PoisonError::into_inner);
    let file = OutputFile::create(path, inputs)?;
    partial_files.extend(file.partial_path().map(Path::to_owned));
    Ok(file)
}

#[cfg(unix)]
fn watch() {
    use signal_hook::consts::{SIGINT, SIGTERM};

    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else { return };
    std::thread::spawn(move || {
        for signal in &mut signals {
            let partial_files = PARTIAL_FILES.lock().unwrap_or_else(PoisonError::into_inner);
            for path in partial_files.iter() {
                // One that was put in place is gone already.
                let _ = std::fs::remove_file(path);
            }
            // Dying of the signal itself tells a calling shell to stop too.
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}

#[cfg(not(unix))]
fn watch() {}
