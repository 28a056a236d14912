//! From DVI to PDF, by way of dvips and Ghostscript, which is how PSTricks draws.

use super::run::Workshop;
use crate::programs::{self, Ending, Limit};

pub struct Failure {
    pub reason: String,
    /// All that the program printed.
    pub output: String,
}

/// `side` makes all pages squares of that many big points. The outer error is that a program
/// cannot be run at all.
pub fn make_pdf(
    workshop: &Workshop,
    side: Option<f64>,
    limit: Limit,
) -> anyhow::Result<Result<(), Failure>> {
    let mut dvips = workshop.command("dvips");
    // No commands in specials.
    dvips.args(["-R1", "-q", "-o"]).arg(workshop.file("ps"));
    let mut ghostscript = programs::distiller();
    if let Some(side) = side {
        dvips.arg("-T").arg(format!("{side}bp,{side}bp"));
        ghostscript.args(["WIDTH", "HEIGHT"].map(|it| format!("-dDEVICE{it}POINTS={side}")));
        ghostscript.arg("-dFIXEDMEDIA");
    }
    dvips.arg(workshop.file("dvi"));
    let [ps, pdf] = ["ps", "pdf"].map(|extension| format!("./{}.{extension}", workshop.job));
    ghostscript.current_dir(workshop.folder()).args(["-o", &pdf, &ps]);
    for (name, mut command) in [("dvips", dvips), ("Ghostscript", ghostscript)] {
        let run = programs::watch(&mut command, limit)?;
        // dvips goes on without a figure or a header that it cannot find.
        let omission = run.output.lines().find(|line| line.contains("Could not find"));
        let reason = match (run.ending, omission) {
            (Ending::Stopped, _) => {
                format!("{name} did not finish it in {} s", limit.time.as_secs())
            }
            (_, Some(line)) => line.to_string(),
            (Ending::Failed, _) => format!("{name}: {}", run.complaint()),
            (Ending::Succeeded, _) => continue,
        };
        return Ok(Err(Failure { reason, output: run.output }));
    }
    Ok(Ok(()))
}
