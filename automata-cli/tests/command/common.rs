//! Running programs in a temporary folder.

use process_control::{ChildExt, Control};
use std::path::Path;
use std::process::{Child, Command, Output, Stdio};
use std::time::Duration;

/// The longest that a test waits for a program.
const PATIENCE: Duration = Duration::from_secs(5 * 60);

/// Waits for `child`, and stops it if it does not end by itself.
pub fn finish(child: Child) -> Output {
    let waiting = child.controlled_with_output().time_limit(PATIENCE).terminate_for_timeout();
    waiting.wait().unwrap().expect("the program does not end").into_std_lossy()
}

/// Like `Command::output`, with a bound on the wait.
pub fn run(command: &mut Command) -> Output {
    let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    finish(child.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}")))
}

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_automata");

pub struct Folder(tempfile::TempDir);

pub struct Run {
    pub status: i32,
    pub output: String,
    pub errors: String,
}

impl Folder {
    pub fn new(files: &[(&str, &[u8])]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, bytes)| folder.write(name, bytes));
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, bytes: &[u8]) {
        std::fs::write(self.path().join(name), bytes).unwrap();
    }

    pub fn run(&self, arguments: &[&str], input: &str) -> Run {
        self.run_other(PROGRAM, arguments, input)
    }

    pub fn run_other(&self, program: impl AsRef<Path>, arguments: &[&str], input: &str) -> Run {
        self.write("input", input.as_bytes());
        let input = std::fs::File::open(self.path().join("input")).unwrap();
        let output = run(Command::new(program.as_ref())
            .current_dir(self.path())
            .args(arguments)
            .stdin(input));
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: output.status.code().unwrap(),
            output: text(output.stdout),
            errors: text(output.stderr),
        }
    }
}

impl Run {
    /// The output of a run that must succeed.
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.output, self.errors);
        self.output
    }

    #[track_caller]
    pub fn fails(self, status: i32, message: &str) {
        assert!(
            self.status == status && self.errors.contains(message),
            "{}: {}",
            self.status,
            self.errors
        );
    }
}
