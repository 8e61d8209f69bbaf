//! A guess at the logos of a package that Cargo cannot resolve, as without a network.

use super::{cargo::Dependency, version::Version};
use semver::VersionReq;
use std::{fs, path::Path};
use toml::{Table, Value};

pub fn guess(manifest: &Path) -> Dependency {
    let tables = |name: &'static str| {
        let texts =
            manifest.ancestors().filter_map(move |it| fs::read_to_string(it.join(name)).ok());
        texts.filter_map(|text| text.parse::<Table>().ok())
    };
    let (name, requirement) = declared(&Vec::from_iter(tables("Cargo.toml"))).unzip();
    let requirement = requirement.flatten();
    let is_allowed =
        |version: &semver::Version| requirement.as_ref().is_none_or(|it| it.matches(version));
    let locked =
        tables("Cargo.lock").next().and_then(|lock| locked(&lock).filter(is_allowed).max());
    // Without a lock, Cargo would take the newest that is allowed.
    let all = (0..1000).rev().map(|index| semver::Version::new(0, index / 10, index % 10));
    let newest = all.filter(|_| requirement.is_some()).find(is_allowed);
    Dependency {
        name: name.map_or("logos".into(), |name| name.replace('-', "_")),
        version: locked.or(newest).as_ref().map(Version::nearest),
        doubt: None,
    }
}

/// The name and the requirement of the first dependency on logos in `manifests`, which go from a package outwards.
fn declared(manifests: &[Table]) -> Option<(String, Option<VersionReq>)> {
    let shared =
        || manifests.iter().filter_map(|it| it.get("workspace")?.get("dependencies")?.as_table());
    let own = manifests.iter().flat_map(|manifest| {
        let targets =
            manifest.get("target").and_then(Value::as_table).into_iter().flat_map(Table::values);
        [manifest].into_iter().chain(targets.filter_map(Value::as_table))
    });
    let lists = own.flat_map(|it| {
        ["dependencies", "dev-dependencies", "dev_dependencies", "build-dependencies"]
            .map(|key| it.get(key)?.as_table())
    });
    lists.flatten().chain(shared()).flatten().find_map(|(name, entry)| {
        let entry = if entry.get("workspace").is_some() {
            shared().find_map(|it| it.get(name))?
        } else {
            entry
        };
        let requirement =
            entry.get("version").unwrap_or(entry).as_str().and_then(|it| it.parse().ok());
        (entry.get("package").and_then(Value::as_str).unwrap_or(name) == "logos")
            .then(|| (name.clone(), requirement))
    })
}

fn locked(lock: &Table) -> impl Iterator<Item = semver::Version> {
    let packages = lock.get("package").and_then(Value::as_array).into_iter().flatten();
    let own = packages.filter(|it| it.get("name").and_then(Value::as_str) == Some("logos"));
    own.filter_map(|it| it.get("version")?.as_str()?.parse().ok())
}
