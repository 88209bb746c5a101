use std::path::{Path, PathBuf};
use std::process::Command;

/// A scratch folder with a copy of the shipped examples, in which commands run.
pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.copy_from(&Path::new(env!("CARGO_MANIFEST_DIR")).join("examples"));
        folder
    }

    /// A scratch folder with a copy of one folder of made-up tables.
    pub fn data(name: &str) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.copy_from(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name));
        folder
    }

    /// A scratch folder with a copy of one folder of public data, which is not part of the project.
    pub fn shared(name: &str) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        let shared =
            std::env::var_os("POPMATCH_SHARED").expect("POPMATCH_SHARED names the public data");
        folder.copy_from(&Path::new(&shared).join("data").join(name));
        folder
    }

    pub fn copy_from(&self, source: &Path) {
        for entry in
            source.read_dir().unwrap().map(Result::unwrap).filter(|entry| entry.path().is_file())
        {
            std::fs::write(
                self.0.path().join(entry.file_name()),
                std::fs::read(entry.path()).unwrap(),
            )
            .unwrap();
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_popmatch"));
        command.args(shlex::split(line).unwrap()).current_dir(self.0.path());
        command
    }

    /// Runs `popmatch` with these arguments, and expects this exit code.
    #[track_caller]
    pub fn run(&self, line: &str, code: i32) -> Run {
        let run = Run::of(&mut self.command(line));
        assert_eq!(run.code, code, "{line}: {run:?}");
        run
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            code: output.status.code().unwrap_or(-1),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    #[track_caller]
    pub fn says(&self, part: &str) -> &Self {
        assert!(self.out.contains(part) || self.err.contains(part), "{part:?} is not in {self:?}");
        self
    }

    /// The matching without its ranks.
    pub fn pairs(&self) -> String {
        self.out.lines().map(|line| format!("{}\n", line.rsplitn(3, ',').last().unwrap())).collect()
    }
}
