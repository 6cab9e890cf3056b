//! `sokod solve` and `sokod verify`, as processes.

mod algorithms;
mod inputs;
mod output;
mod results;
mod resume;
#[path = "../common/snapshot.rs"]
mod snapshot;
#[cfg(unix)]
mod stopping;
mod usage;
mod verify;

use std::fs;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

const EASY: &str = "#####\n#@$.#\n#####\n";
/// The box is in a corner.
const UNSOLVABLE: &str = "#####\n#$@.#\n#####\n";
const UNPLAYABLE: &str = "#####\n#@$x#\n#####\n";

/// A folder that holds a level file, and in which the command runs.
struct Folder(TempDir);

impl Folder {
    fn with(levels: &str) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        fs::write(folder.0.path().join("in.xsb"), levels).unwrap();
        folder
    }

    fn command(&self, args: &str) -> Command {
        self.subcommand("solve", args)
    }

    fn subcommand(&self, name: &str, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sokod"));
        command.current_dir(self.0.path()).arg(name).args(args.split(' '));
        command
    }

    fn run(&self, args: &str) -> Run {
        self.command(args).output().unwrap().into()
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }

    fn open(&self, name: &str) -> fs::File {
        fs::File::open(self.0.path().join(name)).unwrap()
    }

    fn read(&self, name: &str) -> String {
        std::io::read_to_string(self.open(name)).unwrap()
    }
}

struct Run {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Run {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

impl Run {
    /// What stands at `pointer` in each line of JSON.
    fn column(&self, pointer: &str) -> Vec<Value> {
        let lines = self.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        lines.map(|line| line.pointer(pointer).cloned().unwrap_or_default()).collect()
    }
}

/// A level that takes any search far longer than a test runs: 3,200 boxes and goals, chequered.
fn endless() -> String {
    "84#|#@81-#|40(#-40(.$)-#|#-40($.)-#|)#82-#|84#\n".into()
}
