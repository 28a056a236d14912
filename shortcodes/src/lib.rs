//! castex for Zola: sets a site up, and puts results into a built one. For castex's own crates: not a
//! stable API.
#![doc(hidden)]

mod config;
mod init;
mod render;
mod scan;
mod versions;

pub use init::init;
pub use render::render;
