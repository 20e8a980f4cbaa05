//! Formulas as JSON, in the form that `docs/formats.md` describes.

use serde_json::{Value, json};
use takebe_notation::{Format, Spelling};

use super::infix::Infix;
use super::{listed, sign};
use crate::Formula;

/// An object with the version, the free variables, the formula in the text syntax, and its tree.
/// The variables in `free` are listed even if the formula lacks them.
pub(crate) fn json(formula: &Formula, names: &[String], free: &[usize], booleans: &[usize]) -> Value {
    let variables: Vec<_> = listed(formula, free).into_iter().map(|variable| &names[variable]).collect();
    let text = Infix::new(&Spelling::new(Format::Text, names), booleans).formula(formula, " ");
    let tree = tree(formula, names, booleans);
    object([("version", 1.into()), ("variables", json!(variables)), ("text", text.into()), ("formula", tree)])
}

/// `json!` would copy the values, and so each term once for every level above it.
fn object<const N: usize>(members: [(&str, Value); N]) -> Value {
    members.into_iter().collect()
}

fn tree(formula: &Formula, names: &[String], booleans: &[usize]) -> Value {
    let trees = |parts: &[Formula]| parts.iter().map(|part| tree(part, names, booleans)).collect::<Value>();
    let named =
        |variables: &[usize]| variables.iter().map(|variable| names[*variable].as_str()).collect::<Value>();
    match formula {
        Formula::Constant(truth) => Value::Bool(*truth),
        Formula::Atom(atom) if let Some((variable, truth)) = atom.as_boolean(booleans) => {
            json!({"boolean": names[variable], "is": truth})
        }
        Formula::Atom(atom) => {
            let variables = atom.polynomial.variables();
            let terms = atom.polynomial.terms().map(|(exponents, coefficient)| {
                let exponents = variables.iter().map(|variable| exponents[*variable]).collect();
                Value::Array(vec![exponents, coefficient.to_string().into()])
            });
            let polynomial = object([("variables", named(&variables)), ("terms", terms.collect())]);
            object([("polynomial", polynomial), ("relation", sign(atom.relation, Format::Json).into())])
        }
        Formula::And(parts) => object([("and", trees(parts))]),
        Formula::Or(parts) => object([("or", trees(parts))]),
        Formula::Exists(bound, body) => {
            object([("exists", named(bound)), ("formula", tree(body, names, booleans))])
        }
        Formula::Forall(bound, body) => {
            object([("forall", named(bound)), ("formula", tree(body, names, booleans))])
        }
    }
}
