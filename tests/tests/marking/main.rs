//! `castex mark`, and exercises as each host builds them.

mod answers;
mod class;
mod hosts;
