//! Keeps each outcome under a key made of the engine and of all that ran before it.

use castex_core::{Job, Outcome, files};

use crate::{Session, cache};

pub fn run(engine_id: &str, session: &mut Session, jobs: &[Job]) -> anyhow::Result<Vec<Outcome>> {
    let folder = cache::folder("results")?;
    let mut key = engine_id.to_string();
    let mut outcomes = Vec::new();
    let mut has_run = false;
    for job in jobs {
        key = cache::key([key, serde_json::to_string(job)?, format!("{:?}", job.time_limit)]);
        let path = folder.join(&key);
        let kept = std::fs::read(&path).ok().and_then(|json| serde_json::from_slice(&json).ok());
        if let Some(outcome) = kept {
            cache::touch(&path);
            session.assume(job, &outcome);
            outcomes.push(outcome);
            continue;
        }
        has_run = true;
        let outcome = session.run(job)?;
        if session.was_cut_short() {
            // On a less busy machine it may finish, and the later cells then see another session.
            key = cache::key([key.as_str(), "cut short"]);
        } else {
            // A cache that cannot be written only makes the next build slower.
            let _ = files::write(&path, &serde_json::to_vec(&outcome)?);
        }
        outcomes.push(outcome);
    }
    // Looking at every file is worth it now and then: about one build in 256.
    if has_run && key.starts_with("00") {
        cache::prune(&folder);
    }
    Ok(outcomes)
}
