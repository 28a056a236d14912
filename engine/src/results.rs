//! Keeps each outcome under a key made of the engine and of all that ran before it.

use castex_core::console::Task;
use castex_core::{Job, Outcome};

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
        if let Some(outcome) = path.as_ref().and_then(|path| cache::recall(path, &key)) {
            session.take_as_done(job, &outcome);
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
            cache::keep(&path, &key, &outcome);
        }
        outcomes.push(outcome);
    }
    // Looking at every file is worth it now and then: about one build in 256.
    if let Some(folder) = folder.filter(|_| task.is_some() && key.starts_with("00")) {
        cache::prune(&folder);
    }
    Ok(outcomes)
}
