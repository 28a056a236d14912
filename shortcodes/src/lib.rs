//! castex for Zola: sets a site up, and puts results into a built one. For castex's own crates: not a
//! stable API.
#![doc(hidden)]

mod articles;
mod config;
mod init;
mod page;
mod prose;
mod render;
mod scan;
mod site;
mod versions;

pub use init::init;
pub use render::render;
