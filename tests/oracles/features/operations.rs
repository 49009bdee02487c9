//! What an expression can be made of: variables, constructors, fields, methods and patterns are all operations.

use super::types::{Type, VARIABLE};

#[derive(Clone, Debug)]
pub struct Operation {
    /// Scala, with `$0`, `$1` and so on for the arguments. It can stand as a receiver, unless its result is `Unit`.
    pub text: String,
    pub params: Vec<Type>,
    pub result: Type,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// A name that keeps its value.
    Value,
    /// A name that may be assigned.
    Variable,
    Constructor,
    Reads,
    Writes,
    /// It matches a value of its result type, and binds names to its parameters.
    Pattern,
}

impl Operation {
    pub fn new(role: Role, text: impl Into<String>, params: impl IntoIterator<Item = Type>, result: &Type) -> Self {
        Operation { text: text.into(), params: params.into_iter().collect(), result: result.clone(), role }
    }

    pub fn is_generic(&self) -> bool {
        self.text.contains(VARIABLE) || self.params.iter().chain([&self.result]).any(|ty| ty.mentions(VARIABLE))
    }

    /// As it is seen from outside the definition that has the type parameter.
    pub fn generalised(&self) -> Operation {
        self.with_types(self.text.clone(), |ty| ty.with_parameter(&Type::variable()))
    }

    pub fn instantiated(&self, by: &Type) -> Operation {
        self.with_types(self.text.replace(VARIABLE, &by.to_string()), |ty| ty.with_variable(by))
    }

    fn with_types(&self, text: String, change: impl Fn(&Type) -> Type) -> Operation {
        Operation::new(self.role, text, self.params.iter().map(&change), &change(&self.result))
    }

    /// A member's operation, as it is written on a receiver.
    pub fn on(&self, receiver: &Type) -> Operation {
        let shifted = (0..self.params.len()).rev();
        let text = shifted.fold(self.text.clone(), |text, at| text.replace(&format!("${at}"), &format!("${}", at + 1)));
        let role = if self.role == Role::Writes { Role::Writes } else { Role::Reads };
        Operation::new(role, format!("$0.{text}"), [receiver].into_iter().chain(&self.params).cloned(), &self.result)
    }

    pub fn written_with(&self, args: &[String]) -> String {
        args.iter().enumerate().fold(self.text.clone(), |text, (at, arg)| text.replace(&format!("${at}"), arg))
    }
}

/// `$0, $1` for two.
pub fn holes(count: usize) -> String {
    (0..count).map(|at| format!("${at}")).collect::<Vec<_>>().join(", ")
}

/// The ways to read a `val` or a `var`, and to assign to the latter.
pub fn of_name(name: &str, ty: &Type, is_variable: bool) -> Vec<Operation> {
    let read = Operation::new(if is_variable { Role::Variable } else { Role::Value }, name, [], ty);
    let assign = is_variable.then(|| Operation::new(Role::Writes, format!("{name} = $0"), [ty.clone()], &Type::unit()));
    // An assignment often leaves a number as it was, and then shows nothing.
    let add = (is_variable && ty.name == "Int")
        .then(|| Operation::new(Role::Writes, format!("{name} += 3"), [], &Type::unit()));
    [read].into_iter().chain(assign).chain(add).collect()
}

/// A type of the library with its operations. A container has the variable where its items go.
pub fn library() -> Vec<(Type, Vec<Operation>)> {
    use Role::{Constructor, Pattern, Reads, Writes};
    let (item, int, unit, boolean) = (&Type::variable(), &Type::int(), &Type::unit(), &Type::boolean());
    let [long, big, any] = &["Long", "BigInt", "Any"].map(Type::named);
    let [array, option, list] = &["Array", "Option", "List"].map(|name| Type::applied(name, [item.clone()]));
    let pair = &Type::applied("Tuple", [item.clone(), int.clone()]);
    let thunk = &Type::function([], item.clone());
    let [map, measure, action] = &[item, int, unit].map(|result| Type::function([item.clone()], result.clone()));
    let op = |role, text, params: &[&Type], result| Operation::new(role, text, params.iter().copied().cloned(), result);
    let entry = |ty: &Type, operations: &[Operation]| (ty.clone(), operations.to_vec());
    vec![
        entry(long, &[op(Reads, "($0: Long)", &[int], long), op(Reads, "$0.toInt", &[long], int)]),
        entry(
            big,
            &[
                op(Reads, "($0: BigInt)", &[int], big),
                op(Reads, "($0 * 2)", &[big], big),
                op(Reads, "(if ($0 < BigInt(20)) 1 else 2)", &[big], int),
            ],
        ),
        entry(
            any,
            &[
                op(Constructor, "($0: Any)", &[int], any),
                op(Constructor, "($0.toLong: Any)", &[int], any),
                op(Reads, "((if ($0) $1 else 2L): Any)", &[boolean, int], any),
                op(Reads, "(if ($0.isInstanceOf[Long]) 1 else 2)", &[any], int),
                op(Pattern, "$0: Int", &[int], any),
            ],
        ),
        entry(
            array,
            &[
                op(Constructor, "(Array[$T]($0): Array[$T])", &[item], array),
                op(Reads, "({ val a = $0; if (a.length > 0) a(0) else $1 })", &[array, item], item),
                op(Writes, "({ val a = $0; if (a.length > 0) a(0) = $1 })", &[array, item], unit),
            ],
        ),
        entry(
            option,
            &[
                op(Constructor, "(Some[$T]($0): Option[$T])", &[item], option),
                op(Constructor, "(None[$T](): Option[$T])", &[], option),
                op(Reads, "($0 match { case Some(a) => a; case _ => $1 })", &[option, item], item),
                op(Reads, "$0.map[$T]($1)", &[option, map], option),
                op(Pattern, "Some($0)", &[item], option),
            ],
        ),
        entry(
            list,
            &[
                op(Constructor, "List[$T]($0)", &[item], list),
                op(Reads, "($1 :: $0)", &[list, item], list),
                op(Reads, "$0.reverse", &[list], list),
                op(Reads, "$0.map[$T]($1)", &[list, map], list),
                op(Reads, "($0 match { case Cons(a, _) => a; case _ => $1 })", &[list, item], item),
                op(Pattern, "Cons($0, $1)", &[item, list], list),
            ],
        ),
        entry(
            pair,
            &[
                op(Constructor, "(($0, $1))", &[item, int], pair),
                op(Reads, "$0._1", &[pair], item),
                op(Pattern, "($0, $1)", &[item, int], pair),
            ],
        ),
        entry(thunk, &[op(Reads, "$0.apply()", &[thunk], item)]),
        entry(map, &[op(Reads, "$0.apply($1)", &[map, item], item)]),
        entry(measure, &[op(Reads, "$0.apply($1)", &[measure, item], int)]),
        entry(action, &[op(Writes, "$0.apply($1)", &[action, item], unit)]),
    ]
}
