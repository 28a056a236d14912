//! Calls the TypeScript that the build shares with the page, in QuickJS.

use std::cell::OnceCell;

use anyhow::{Context as _, anyhow};
use rquickjs::{CatchResultExt, Context, Function, Object, Runtime, Value};
use serde::Serialize;
use serde::de::DeserializeOwned;

thread_local! {
    static CONTEXT: OnceCell<Result<Context, String>> = const { OnceCell::new() };
}

fn start() -> Result<Context, String> {
    let context = Runtime::new().and_then(|runtime| Context::full(&runtime));
    let context = context.map_err(|error| error.to_string())?;
    context.with(|js| {
        let script = castex_assets::build_script();
        js.eval::<(), _>(script).catch(&js).map_err(|error| error.to_string())
    })?;
    Ok(context)
}

/// Calls a function of `assets/src/build/main.ts`.
pub fn call<T: DeserializeOwned>(name: &str, argument: &impl Serialize) -> anyhow::Result<T> {
    let argument = serde_json::to_string(argument)?;
    let answer = CONTEXT.with(|context| {
        context.get_or_init(start).clone()?.with(|js| {
            let answer = || -> rquickjs::Result<String> {
                let function: Function = js.globals().get::<_, Object>("castex")?.get(name)?;
                let answer: Value = function.call((js.json_parse(argument)?,))?;
                js.json_stringify(answer)?.map_or(Ok("null".into()), |json| json.to_string())
            };
            answer().catch(&js).map_err(|error| error.to_string())
        })
    });
    let fault = || format!("a fault in castex's own `{name}`");
    let answer = answer.map_err(|error| anyhow!(error)).with_context(fault)?;
    serde_json::from_str(&answer).with_context(fault)
}
