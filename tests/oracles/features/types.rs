//! The types of generated programs. A definition has at most one type parameter.

use std::fmt;

/// The type parameter, inside the definition that has it.
const PARAMETER: &str = "T";
/// What stands for any type in the signature of a generic operation, and in its text.
pub const VARIABLE: &str = "$T";

#[derive(Clone, Debug, PartialEq)]
pub struct Type {
    pub name: String,
    pub args: Vec<Type>,
}

impl Type {
    pub fn named(name: &str) -> Type {
        Type::applied(name, [])
    }

    pub fn applied(name: &str, args: impl IntoIterator<Item = Type>) -> Type {
        Type { name: name.to_string(), args: args.into_iter().collect() }
    }

    pub fn int() -> Type {
        Type::named("Int")
    }

    pub fn boolean() -> Type {
        Type::named("Boolean")
    }

    pub fn unit() -> Type {
        Type::named("Unit")
    }

    pub fn parameter() -> Type {
        Type::named(PARAMETER)
    }

    pub fn variable() -> Type {
        Type::named(VARIABLE)
    }

    /// The last argument of the type is the result.
    pub fn function(params: impl IntoIterator<Item = Type>, result: Type) -> Type {
        Type::applied("Function", params.into_iter().chain([result]))
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.name == name || self.args.iter().any(|arg| arg.mentions(name))
    }

    pub fn has_parameter(&self) -> bool {
        self.mentions(PARAMETER)
    }

    pub fn with_parameter(&self, by: &Type) -> Type {
        self.replaced(PARAMETER, by)
    }

    pub fn with_variable(&self, by: &Type) -> Type {
        self.replaced(VARIABLE, by)
    }

    fn replaced(&self, name: &str, by: &Type) -> Type {
        if self.name == name {
            return by.clone();
        }
        Type::applied(&self.name, self.args.iter().map(|arg| arg.replaced(name, by)))
    }

    /// Whether some type in place of the variable makes this one `actual`. That type is left in `bound`.
    pub fn matches(&self, actual: &Type, bound: &mut Option<Type>) -> bool {
        if self.name == VARIABLE {
            return actual.name != "Unit" && bound.get_or_insert_with(|| actual.clone()) == actual;
        }
        (&self.name, self.args.len()) == (&actual.name, actual.args.len())
            && self.args.iter().zip(&actual.args).all(|(own, actual)| own.matches(actual, bound))
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let args: Vec<String> = self.args.iter().map(Type::to_string).collect();
        match (self.name.as_str(), &args[..]) {
            (name, []) => write!(f, "{name}"),
            ("Function", [params @ .., result]) => write!(f, "(({}) => {result})", params.join(", ")),
            ("Tuple", _) => write!(f, "({})", args.join(", ")),
            (name, _) => write!(f, "{name}[{}]", args.join(", ")),
        }
    }
}
