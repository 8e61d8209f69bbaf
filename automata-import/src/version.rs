//! The versions of logos.

use std::{fmt, str::FromStr};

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

    pub(super) fn nearest(&semver::Version { major, minor, .. }: &semver::Version) -> Version {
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
