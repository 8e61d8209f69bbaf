//! Which logos a package uses, and under which name. Cargo knows, so it is asked.

use super::{manifests, version::Version};
use serde_json::Value;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

/// A logos that a package can use.
#[derive(Clone)]
pub struct Dependency {
    /// What its code calls the crate.
    pub name: String,
    pub version: Option<Version>,
    /// Why Cargo could not tell, if this is only what the manifests suggest.
    pub doubt: Option<String>,
}

/// Cargo's answers so far, by manifest.
#[derive(Default)]
pub struct Packages(HashMap<PathBuf, Vec<Dependency>>);

impl Packages {
    /// Those of the package that has the file at `path`.
    pub fn dependencies(&mut self, path: &Path) -> &[Dependency] {
        let path = path.canonicalize().unwrap_or_default();
        let Some(manifest) =
            path.ancestors().map(|it| it.join("Cargo.toml")).find(|it| it.is_file())
        else {
            return &[];
        };
        self.0.entry(manifest).or_insert_with_key(|manifest| match metadata(manifest) {
            Ok(metadata) => resolved(&metadata, manifest),
            Err(cause) => vec![Dependency { doubt: Some(cause), ..manifests::guess(manifest) }],
        })
    }
}

/// The JSON that `cargo` prints for `arguments`, or the first line of its error.
fn cargo(manifest: &Path, arguments: &[&str]) -> Result<Value, String> {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    // There it finds the project's configuration.
    command
        .args(arguments)
        .args(["--quiet", "--color=never"])
        .current_dir(manifest.with_file_name(""));
    let output =
        command.stdin(Stdio::null()).output().map_err(|cause| format!("cannot run it: {cause}"))?;
    serde_json::from_slice(&output.stdout).map_err(|_| {
        let errors = String::from_utf8_lossy(&output.stderr);
        errors
            .lines()
            .find_map(|it| it.strip_prefix("error: "))
            .unwrap_or("it gave no answer")
            .into()
    })
}

fn metadata(manifest: &Path) -> Result<Value, String> {
    let workspace = cargo(manifest, &["locate-project", "--workspace"])?;
    let lock =
        Path::new(workspace["root"].as_str().unwrap_or_default()).with_file_name("Cargo.lock");
    let (had_lock, before) = (lock.exists(), fs::read(&lock).ok());
    let metadata = cargo(manifest, &["metadata", "--format-version=1", "--all-features"]);
    // Cargo writes the lock file as it resolves, and `import` is to change only Rust files.
    let _ = match before {
        Some(before) if fs::read(&lock).is_ok_and(|now| now != before) => fs::write(&lock, before),
        None if !had_lock => fs::remove_file(&lock),
        _ => Ok(()),
    };
    metadata
}

fn resolved(metadata: &Value, manifest: &Path) -> Vec<Dependency> {
    fn list(value: &Value) -> impl Iterator<Item = &Value> + Clone {
        value.as_array().into_iter().flatten()
    }
    let packages = list(&metadata["packages"]);
    let own = packages.clone().find(|it| {
        it["manifest_path"]
            .as_str()
            .and_then(|it| fs::canonicalize(it).ok())
            .is_some_and(|it| it == manifest)
    });
    let node =
        list(&metadata["resolve"]["nodes"]).find(|it| own.is_some_and(|own| own["id"] == it["id"]));
    let all = packages.filter(|it| it["name"] == "logos").map(|package| {
        let edge =
            node.into_iter().flat_map(|it| list(&it["deps"])).find(|it| it["pkg"] == package["id"]);
        let version = package["version"].as_str().and_then(|it| it.parse().ok());
        (edge.and_then(|it| it["name"].as_str()), version.as_ref().map(Version::nearest))
    });
    let dependency = |(name, version): (Option<&str>, _)| Dependency {
        name: name.unwrap_or("logos").into(),
        version,
        doubt: None,
    };
    let direct = Vec::from_iter(all.clone().filter(|it| it.0.is_some()).map(dependency));
    // Without one of its own, it has what another crate exports.
    if direct.is_empty() { Vec::from_iter(all.max().map(dependency)) } else { direct }
}
