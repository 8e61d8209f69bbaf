//! The packages that Cargo has fetched for the benchmark.

use std::path::{Path, PathBuf};
use std::{error::Error, process::Command};

/// Each package as `name@version`, with its directory.
pub fn packages() -> Result<Vec<(String, PathBuf)>, Box<dyn Error>> {
    let mut command = Command::new(env!("CARGO"));
    let output = command
        .args(["metadata", "--format-version=1"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout)?;
    let packages = metadata["packages"].as_array().into_iter().flatten().filter_map(|package| {
        let id = format!("{}@{}", package["name"].as_str()?, package["version"].as_str()?);
        Some((id, Path::new(package["manifest_path"].as_str()?).parent()?.to_owned()))
    });
    Ok(packages.collect())
}
