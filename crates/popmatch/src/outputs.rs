//! Making output files: none replaces an input, and none is left half written by an interrupt.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, Once, PoisonError};

use matching_market::{Error, OutputFile};

static PARTIAL_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static OPTION_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Makes these inputs of every output. Any command can have them, even one that reads nothing else.
pub fn protect(option_files: Vec<PathBuf>) {
    *OPTION_FILES.lock().unwrap_or_else(PoisonError::into_inner) = option_files;
}

/// An output file whose temporary file does not outlive an interrupt.
pub fn create(path: &Path, inputs: &[PathBuf]) -> Result<OutputFile, Error> {
    static WATCHER: Once = Once::new();
    WATCHER.call_once(watch);
    // The lock is held from before the file exists, so the watcher cannot miss it.
    let mut partial_files = PARTIAL_FILES.lock().unwrap_or_else(PoisonError::into_inner);
    let option_files = OPTION_FILES.lock().unwrap_or_else(PoisonError::into_inner);
    // A shell may have opened the same file as standard input.
    let standard_input = [PathBuf::from("/dev/stdin")];
    let file = OutputFile::create(path, &[inputs, &option_files, &standard_input].concat())?;
    partial_files.extend(file.partial_path().map(Path::to_owned));
    Ok(file)
}

#[cfg(unix)]
fn watch() {
    use signal_hook::consts::{SIGINT, SIGTERM};

    let armed = [SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal));
    let Ok(mut signals) = signal_hook::iterator::Signals::new(armed) else { return };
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

/// Whether the caller had the signal ignored, as a shell does for a job in the background. Only Linux
/// tells without unsafe code.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|digits| u128::from_str_radix(digits.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

#[cfg(not(unix))]
fn watch() {}
