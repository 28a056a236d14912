//! Keeps each outcome under a key made of the engine and of all that ran before it.

use std::path::Path;

use castex_core::console::Task;
use castex_core::{Job, Outcome, files};

use crate::{Session, cache};

/// Without the `engine_id`, nothing is read from the cache or kept in it.
pub fn run(
    engine_id: Option<&str>,
    session: &mut Session,
    jobs: &[Job],
) -> anyhow::Result<Vec<Outcome>> {
    // A cache that cannot be written only makes the next build slower.
    let folder = engine_id.and_then(|_| cache::folder("results").ok());
    let mut key = engine_id.unwrap_or_default().to_string();
    let (mut outcomes, mut task) = (Vec::new(), None);
    for job in jobs {
        key = cache::key([key, serde_json::to_string(job)?, format!("{:?}", job.time_limit)]);
        let path = folder.as_ref().map(|folder| folder.join(&key));
        if let Some(outcome) = path.as_ref().and_then(|path| kept(path, &key)) {
            session.assume(job, &outcome);
            outcomes.push(outcome);
            continue;
        }
        let progress = format!("running cell {} of {}", outcomes.len() + 1, jobs.len());
        task.get_or_insert_with(|| Task::start("")).describe(progress);
        let outcome = session.run(job)?;
        if session.was_cut_short() {
            // On a less busy machine it may finish, and the later cells then see another session.
            key = cache::key([key.as_str(), "cut short"]);
        } else if let Some(path) = path {
            let json = serde_json::to_string(&outcome)?;
            _ = files::write(&path, format!("{}\n{json}", cache::key([&key, &json])).as_bytes());
        }
        outcomes.push(outcome);
    }
    // Looking at every file is worth it now and then: about one build in 256.
    if let Some(folder) = folder.filter(|_| task.is_some() && key.starts_with("00")) {
        cache::prune(&folder);
    }
    Ok(outcomes)
}

/// An entry starts with a hash of its key and its content, since damaged JSON can still be JSON.
fn kept(path: &Path, key: &str) -> Option<Outcome> {
    let entry = std::fs::read_to_string(path).ok()?;
    let (_, json) =
        entry.split_once('\n').filter(|&(hash, json)| hash == cache::key([key, json]))?;
    cache::touch(path);
    serde_json::from_str(json).ok()
}
