//! Runs the bundled TypeScript. Each thread has a QuickJS of its own, and only JSON goes in and out.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use anyhow::{Context as _, anyhow};
use rquickjs::{CatchResultExt, Context, Function, Object, Runtime, Value};
use serde::de::DeserializeOwned;
use serde_json::value::{RawValue, to_raw_value};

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

/// Unlike `json!`, this does not parse a large scene and print it again.
pub fn object(fields: &[(&str, Box<RawValue>)]) -> serde_json::Result<Box<RawValue>> {
    to_raw_value(&fields.iter().map(|(name, json)| (name, json)).collect::<BTreeMap<_, _>>())
}

pub fn fault_in(name: &str) -> String {
    format!("a fault in castex's own `{name}`")
}

/// Calls a function of `assets/src/build/main.ts`.
pub fn call<T: DeserializeOwned>(name: &str, request: &RawValue) -> anyhow::Result<T> {
    let answer = CONTEXT.with(|context| {
        context.get_or_init(start).clone()?.with(|js| {
            let answer = || -> rquickjs::Result<String> {
                let function: Function = js.globals().get::<_, Object>("castex")?.get(name)?;
                let answer: Value = function.call((js.json_parse(request.get())?,))?;
                js.json_stringify(answer)?.map_or(Ok("null".into()), |json| json.to_string())
            };
            answer().catch(&js).map_err(|error| error.to_string())
        })
    });
    let fault = || fault_in(name);
    let answer = answer.map_err(|error| anyhow!(error)).with_context(fault)?;
    serde_json::from_str(&answer).with_context(fault)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_function_an_exception_and_a_wrong_reply_are_errors() {
        let fault = |name| format!("{:#}", call::<bool>(name, &object(&[]).unwrap()).unwrap_err());
        assert!(fault("nothing").starts_with("a fault in castex's own `nothing`"));
        assert!(fault("jobOf").contains("of undefined"), "{}", fault("jobOf"));
        assert!(fault("plainCodeRules").contains("expected a boolean"));
    }
}
