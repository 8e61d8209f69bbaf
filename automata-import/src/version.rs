//! Which logos a file is written for.

use semver::VersionReq;
use std::{fmt, fs, path::Path, str::FromStr};
use toml::{Table, Value};

/// A version of logos, as far as its meaning goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Version {
    /// Or an older one.
    V12 = 12,
    V13,
    V14,
    V15,
    /// Or a newer one.
    #[default]
    V16,
}

impl Version {
    const ALL: [Version; 5] =
        [Version::V12, Version::V13, Version::V14, Version::V15, Version::V16];

    fn nearest(major: u64, minor: u64) -> Version {
        Version::ALL.into_iter().find(|&it| (major, minor) <= (0, it as u64)).unwrap_or_default()
    }

    /// The module of the runtime that stands in for it.
    pub(super) fn compat(self) -> &'static str {
        if self == Version::V12 {
            "automata_runtime::compat::infallible"
        } else {
            "automata_runtime::compat"
        }
    }
}

impl FromStr for Version {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Version, Self::Err> {
        let is_meant = |it: &Version| format!("{text}.").starts_with(&format!("{it}."));
        Version::ALL.into_iter().find(is_meant).ok_or("write 0.12, 0.13, 0.14, 0.15 or 0.16")
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "0.{}", *self as u8)
    }
}

/// What Cargo's files say about logos.
#[derive(Default)]
pub struct Dependency {
    pub version: Option<Version>,
    /// What the code calls the crate, if the manifest renames it.
    pub name: Option<String>,
}

impl Dependency {
    /// That of the package which has the file at `path`.
    pub fn of(path: &Path) -> Dependency {
        let path = path.canonicalize().unwrap_or_default();
        let tables = |name: &'static str| {
            path.ancestors()
                .filter_map(move |it| fs::read_to_string(it.join(name)).ok()?.parse::<Table>().ok())
        };
        let manifests = Vec::from_iter(tables("Cargo.toml"));
        let (name, requirement) = declared(&manifests).unzip();
        let requirement = requirement.flatten();
        let is_allowed =
            |version: &semver::Version| requirement.as_ref().is_none_or(|it| it.matches(version));
        let locked =
            tables("Cargo.lock").next().and_then(|lock| locked(&lock).filter(is_allowed).max());
        // Without a lock, Cargo would take the newest that is allowed.
        let newest = requirement.as_ref().and_then(|_| {
            (0..100)
                .rev()
                .flat_map(|minor| (0..10).map(move |patch| semver::Version::new(0, minor, patch)))
                .find(is_allowed)
        });
        Dependency {
            version: locked.or(newest).map(|it| Version::nearest(it.major, it.minor)),
            name: name.filter(|name| name != "logos").map(|name| name.replace('-', "_")),
        }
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
        ["dependencies", "dev-dependencies", "build-dependencies"]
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
