//! What an author meets: real files, mistakes, limits, and the commands around a build.

mod barriers;
mod commands;
mod durability;
mod files;
mod limits;
mod mistakes;
mod preview;
mod safety;

use std::os::unix::fs::PermissionsExt;

use castex_tests::Project;

/// Its body starts on line 3.
fn article(preamble: &str, body: &str) -> String {
    format!(
        "\\documentclass{{article}}{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"
    )
}

fn fences<T: std::fmt::Display>(bodies: impl IntoIterator<Item = T>) -> String {
    bodies.into_iter().map(|body| format!("```giac\n{body}\n```\n\n")).collect()
}

/// Puts a shell script into the project's `bin`, which `with_only_bin` makes the whole path.
fn stand_in(project: &Project, name: &str, script: &str) {
    let path = format!("bin/{name}");
    project.write(&path, format!("#!/bin/sh\n{script}\n"));
    std::fs::set_permissions(project.path(&path), PermissionsExt::from_mode(0o755)).unwrap();
}

/// A project that finds no program but castex and its own stand-ins.
fn with_only_bin() -> Project {
    let project = Project::new();
    let folders = [project.path("bin"), castex_tests::program("")];
    project.with_variable("PATH", std::env::join_paths(folders).unwrap())
}
