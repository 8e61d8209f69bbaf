//! Lets a logos before 0.16 generate its code.
//!
//! On some nested loops it panics, overflows its stack or never ends. So it runs in a process of its own.

use crate::version::Version;
use proc_macro2::TokenStream;
use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::{panic, path::Path, sync::mpsc, thread, time::Duration};

/// How long logos may take.
const PATIENCE: Duration = Duration::from_secs(10);

/// As much as rustc has.
const STACK_SIZE: usize = 16 << 20;

/// The code for the enum `item`, unless logos fails. Without a `sandbox` it is made in this process.
pub fn generate(version: Version, item: &str, sandbox: Option<&Path>) -> Option<TokenStream> {
    let Some(program) = sandbox else {
        let generate =
            if version <= Version::V13 { logos_13::generate } else { logos_15::generate };
        return panic::catch_unwind(|| item.parse().map(generate)).ok()?.ok();
    };
    let mut command = Command::new(program);
    command.args(["old-logos", &version.to_string()]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
    let written = child.stdin.take()?.write_all(item.as_bytes());
    let output =
        child.wait_with_output().ok().filter(|it| written.is_ok() && it.status.success())?;
    str::from_utf8(&output.stdout).ok()?.parse().ok()
}

/// What the sandbox prints for the enum on its standard input. It must end after this, as logos may still be at work.
pub fn old_logos_code(version: Version) -> Option<String> {
    let (item, (sender, receiver)) = (io::read_to_string(io::stdin()).ok()?, mpsc::channel());
    let work = move || sender.send(generate(version, &item, None)?.to_string()).ok();
    thread::Builder::new().stack_size(STACK_SIZE).spawn(work).ok()?;
    receiver.recv_timeout(PATIENCE).ok()
}
