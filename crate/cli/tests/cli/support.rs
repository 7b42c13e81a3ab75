//! Runs the command in a scratch folder.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A folder of one test's own. In its commands, `@name` is a fixture.
pub struct Folder(PathBuf);

pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fixtures").join(name)
}

impl Folder {
    pub fn new() -> Self {
        let test = std::thread::current().name().unwrap().replace("::", "-");
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{test}-{}", std::process::id()));
        std::fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.0.join(name), contents).unwrap();
        self
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.join(name)).unwrap()
    }

    /// Words are parted by spaces, but not between single quotation marks.
    pub fn run(&self, line: &str) -> Run {
        let parts = line.split('\'').enumerate();
        let words = parts.flat_map(|(i, part)| if i % 2 == 1 { vec![part] } else { part.split_whitespace().collect() });
        let output = Command::new(env!("CARGO_BIN_EXE_ratebook"))
            .args(words.map(|word| word.strip_prefix('@').map_or_else(|| word.into(), fixture)))
            .current_dir(&self.0)
            .output()
            .unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { code: output.status.code(), stdout, stderr }
    }

    /// The JSON of a command that must succeed.
    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        self.json_with_code(line, 0)
    }

    #[track_caller]
    pub fn json_with_code(&self, line: &str, code: i32) -> Value {
        let run = self.run(&format!("{line} --format json"));
        assert_eq!(run.code, Some(code), "{line}: {}", run.stderr);
        let json: Value = serde_json::from_str(&run.stdout).unwrap();
        assert!(json["notices"].is_array(), "{line}");
        json
    }

    /// Bad input exits 2, says why on stderr, and prints no result.
    #[track_caller]
    pub fn refuses(&self, line: &str, says: &str) {
        let run = self.run(line);
        assert_eq!((run.code, &*run.stdout), (Some(2), ""), "{line}");
        assert!(run.stderr.contains(says), "{line}: {}", run.stderr);
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.0);
    }
}

#[track_caller]
pub fn assert_close(actual: &Value, expected: f64) {
    assert!((actual.as_f64().unwrap() - expected).abs() <= 1e-6 * expected.abs(), "{actual} is not {expected}");
}

/// One field of each object in a list.
pub fn each<'a>(list: &'a Value, field: &str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|item| &item[field]).collect()
}
