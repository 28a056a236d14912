//! Has each of Giac's functions compiled for speed or for size, by editing LLVM's text before it is
//! optimised. A flag can only choose for a whole file, and every large file has both kinds.
//!
//! The functions in `port/hot.txt` are left to `-O2`. The others are made as small as can be, and lose
//! the code that runs destructors when an error passes through them, which is a fifth of their size.
//! So an error can leave a few temporary values behind in memory.

use std::collections::HashSet;
use std::sync::LazyLock;

pub const UNOPTIMISED: &str = "-S -emit-llvm -Xclang -disable-llvm-passes";

pub const HOT: &str = include_str!("../../port/hot.txt");

/// A function must unwind properly if it catches, or if it has the one class of Giac's whose destructor
/// does more than free memory.
const MUST_UNWIND: [&str; 2] = [" = catchswitch ", "log_output_redirect"];

pub fn tune(module: &str) -> String {
    static NAMES: LazyLock<HashSet<&str>> = LazyLock::new(|| HOT.lines().collect());
    tune_with(module, &NAMES)
}

fn tune_with(module: &str, hot: &HashSet<&str>) -> String {
    let mut parts = module.split("\ndefine ");
    let mut tuned = parts.next().unwrap_or_default().to_string();
    for function in parts {
        tuned += "\ndefine ";
        let (head, body) = function.split_once('\n').unwrap_or((function, ""));
        let name = head.split_once('@').and_then(|(_, rest)| rest.split('(').next());
        if name.is_some_and(|name| hot.contains(name.trim_matches('"'))) {
            tuned += function;
            continue;
        }
        tuned += &head.replacen(" #", " minsize optsize #", 1);
        tuned += "\n";
        if MUST_UNWIND.iter().any(|sign| body.contains(sign)) {
            tuned += body;
        } else {
            without_unwinding(body, &mut tuned);
        }
    }
    tuned
}

/// An `invoke` takes two lines. It is a call that names where to go on, and where to go after an error.
fn without_unwinding(body: &str, out: &mut String) {
    let mut lines = body.split_inclusive('\n').peekable();
    while let Some(line) = lines.next() {
        let next = lines.peek().and_then(|next| next.trim_start().strip_prefix("to label "));
        if let Some((label, _)) = next.and_then(|next| next.split_once(" unwind ")) {
            out.extend([&line.replacen("invoke ", "call ", 1), "  br label ", label, "\n"]);
            lines.next();
        } else {
            *out += line;
        }
    }
}

#[cfg(test)]
mod tests {
    const INVOKE: &str = "  %1 = invoke i32 @g(ptr %0)\n          to label %2 unwind label %3\n";

    fn tuned(name: &str, rest: &str) -> String {
        let module = format!("; top\ndefine hidden i32 @{name}(ptr %0) #4 {{\n{INVOKE}{rest}}}\n");
        super::tune_with(&module, &["hot"].into())
    }

    #[test]
    fn makes_a_cold_function_small() {
        let small = "; top\ndefine hidden i32 @cold(ptr %0) minsize optsize #4 {\n  \
            %1 = call i32 @g(ptr %0)\n  br label %2\n}\n";
        assert_eq!(tuned("cold", ""), small);
    }

    #[test]
    fn leaves_a_hot_function_alone() {
        assert!(tuned("hot", "").contains(&format!("@hot(ptr %0) #4 {{\n{INVOKE}")));
    }

    #[test]
    fn a_function_that_catches_still_unwinds() {
        let catching =
            tuned("cold", "  %4 = catchswitch within none [label %5] unwind to caller\n");
        assert!(catching.contains("minsize") && catching.contains(INVOKE));
    }
}
