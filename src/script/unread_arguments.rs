//! Finds the `--set` values that a script has no way to read, or will not read as they were meant.

use rhai::{AST, ASTNode, Expr};

use super::syntax;
use crate::error::nearest_name;

/// A warning for each key that the script never names.
pub fn warnings<'a>(ast: &AST, given: impl Iterator<Item = &'a String>) -> Vec<String> {
    let Some(read) = keys_read(ast) else { return Vec::new() };
    let warning = |key: &String| {
        let hint = match nearest_name(key, read.iter().map(String::as_str)) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None if read.is_empty() => "it takes no arguments".into(),
            None => format!("it reads {}", read.join(", ")),
        };
        format!("the script never reads the argument `{key}`; {hint}")
    };
    given.filter(|key| !read.contains(key)).map(warning).collect()
}

/// Text such as `True` or `0,5` was most likely meant as a boolean or a number, unless the script compares with that text.
pub fn doubt_on_text(key: &str, value: &serde_json::Value, script: &str) -> Option<String> {
    let text = value.as_str().filter(|text| !script.contains(&format!("\"{text}\"")))?;
    let meant = match text.to_lowercase().as_str() {
        "true" | "yes" | "on" => "true".into(),
        "false" | "no" | "off" => "false".into(),
        _ if !script.contains("split") && text.contains(',') => {
            Some(text.replacen(',', ".", 1)).filter(|number| number.parse::<f64>().is_ok())?
        }
        _ => return None,
    };
    Some(format!("the argument `{key}` is the text \"{text}\", which is not equal to {meant}; write {key}={meant}"))
}

/// Nothing if `args` is used whole or with a computed key, since any key may then be read.
fn keys_read(ast: &AST) -> Option<Vec<String>> {
    let mut uses = Vec::new();
    syntax::walk(ast, &mut |path| {
        if let [.., parent, ASTNode::Expr(Expr::Variable(variable, ..))] = path
            && variable.1 == "args"
            && !is_capture(parent)
        {
            uses.push(key_read(path));
        }
    });
    let mut keys: Vec<String> = uses.into_iter().collect::<Option<_>>()?;
    keys.sort();
    keys.dedup();
    Some(keys)
}

/// A closure's variables are handed to it by a hidden call. Its body shows how it uses them.
fn is_capture(parent: &ASTNode) -> bool {
    let (ASTNode::Expr(Expr::FnCall(call, _)) | ASTNode::Stmt(rhai::Stmt::FnCall(call, _))) = parent else {
        return false;
    };
    call.name == "curry"
}

/// The key in `args.key`, `args["key"]`, `args.get("key")` or `"key" in args`.
fn key_read(path: &[ASTNode]) -> Option<String> {
    let key = match (&path[path.len() - 2], syntax::links_after(path).first()) {
        (ASTNode::Expr(Expr::FnCall(call, _)), _) if call.name == "contains" => call.args.get(1)?,
        (_, Some(Expr::Property(property, _))) => return Some(property.2.to_string()),
        (_, Some(Expr::MethodCall(call, _))) if call.name == "get" || call.name == "contains" => call.args.first()?,
        (_, link) => link?,
    };
    if let Expr::StringConstant(key, _) = key { Some(key.to_string()) } else { None }
}
