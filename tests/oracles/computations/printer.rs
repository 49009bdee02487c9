//! Programs as Scala, with one function on each line and no parentheses that precedence makes needless.

use super::language::{Case, Expr, Function, PRELUDE, Pattern, Program, SHAPES, Statement, Type};

/// A whole file, in which the functions are members of the object `P`.
pub fn file(program: &Program) -> String {
    let printer = Printer { program };
    let classes = SHAPES.iter().zip(&program.areas).map(|(&(class, parent), area)| printer.class(class, parent, area));
    let lines: Vec<String> =
        classes.chain(program.functions.iter().map(|function| printer.function(function))).collect();
    format!("import stainless.lang._\n{PRELUDE}object P {{\n{}\n}}\nimport P._\n", lines.join("\n"))
}

/// A call of the function at this position.
pub fn call(program: &Program, function: usize, args: &[Expr]) -> String {
    expression(program, &Expr::Call(function, args.iter().cloned().enumerate().collect()))
}

pub fn expression(program: &Program, expr: &Expr) -> String {
    Printer { program }.expr(expr)
}

pub fn type_name(ty: Type) -> String {
    match ty {
        Type::Array => "Array[Int]".to_string(),
        Type::Cells => "Array[Cell]".to_string(),
        Type::Function => "Int => Int".to_string(),
        named => format!("{named:?}"),
    }
}

const PREFIX: u8 = 10;
const SIMPLE: u8 = 11;

fn level(expr: &Expr) -> u8 {
    match expr {
        Expr::Binary("mod", ..) => 1,
        Expr::Binary(operator, ..) => {
            let levels = ["|", "^", "&", "=!", "<>", "+-", "*/%"];
            2 + levels.iter().position(|starts| starts.contains(&operator[..1])).expect("it is an operator") as u8
        }
        Expr::Unary(..) | Expr::Number(Type::Int | Type::Long, _) | Expr::Block(..) => PREFIX,
        Expr::If(..) | Expr::Match(..) | Expr::Lambda(..) => 0,
        _ => SIMPLE,
    }
}

fn joined<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

struct Printer<'p> {
    program: &'p Program,
}

impl Printer<'_> {
    fn class(&self, name: &str, parent: Option<&str>, area: &Option<Expr>) -> String {
        let is_abstract = SHAPES.iter().any(|(_, parent)| *parent == Some(name));
        let head =
            if is_abstract { format!("sealed abstract class {name}") } else { format!("case class {name}(size: Int)") };
        let (extends, modifier) =
            parent.map_or((String::new(), ""), |parent| (format!(" extends {parent}"), "override "));
        let body = area
            .as_ref()
            .map_or(String::new(), |area| format!(" {{ {modifier}def area(k: Int): Int = {} }}", self.expr(area)));
        head + &extends + &body
    }

    fn function(&self, function: &Function) -> String {
        let params = joined(&function.params, ", ", |param| format!("{}: {}", param.name, type_name(param.ty)));
        let mut parts: Vec<String> =
            function.precondition.iter().map(|pre| format!("require({})", self.expr(pre))).collect();
        parts.extend(function.has_measure.then(|| format!("decreases({})", function.params[0].name)));
        parts.push(self.inside_braces(&function.body));
        let post = function
            .postcondition
            .as_ref()
            .map_or(String::new(), |post| format!(" ensuring (res => {})", self.expr(post)));
        format!("def {}({params}): {} = {{ {} }}{post}", function.name, type_name(function.result), parts.join("; "))
    }

    fn inside_braces(&self, expr: &Expr) -> String {
        match expr {
            Expr::Block(statements, result) => self.statements(statements) + &self.expr(result),
            _ => self.expr(expr),
        }
    }

    fn at(&self, least: u8, expr: &Expr) -> String {
        if level(expr) < least { format!("({})", self.expr(expr)) } else { self.expr(expr) }
    }

    fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Number(Type::Int, value) => value.to_string(),
            Expr::Number(Type::Long, value) => format!("{value}L"),
            Expr::Number(Type::BigInt, value) => format!("BigInt(\"{value}\")"),
            Expr::Number(ty, value) => format!("({value}: {ty:?})"),
            Expr::Boolean(value) => value.to_string(),
            Expr::Variable(name) => name.clone(),
            Expr::Unary(operator, operand) => format!("{operator}{}", self.at(SIMPLE, operand)),
            Expr::Binary(operator, left, right) => {
                format!("{} {operator} {}", self.at(level(expr), left), self.at(level(expr) + 1, right))
            }
            Expr::Convert(Type::BigInt, number) => format!("BigInt({})", self.expr(number)),
            Expr::Convert(ty, number) => format!("{}.to{ty:?}", self.at(SIMPLE, number)),
            Expr::If(condition, then, otherwise) => {
                format!("if ({}) {} else {}", self.expr(condition), self.expr(then), self.expr(otherwise))
            }
            Expr::Block(..) => format!("{{ {} }}", self.inside_braces(expr)),
            Expr::Match(scrutinee, cases) => {
                format!("{} match {{ {} }}", self.at(1, scrutinee), joined(cases, " ", |case| self.case(case)))
            }
            Expr::Build(name, args) => built(name, args, |arg| self.expr(arg)),
            Expr::Field(object, name) => format!("{}.{name}", self.at(SIMPLE, object)),
            // `Array(..)(i)` would pass `i` as the class tag.
            Expr::Index(array, index) if matches!(**array, Expr::Build(..)) => {
                format!("{}.apply({})", self.expr(array), self.expr(index))
            }
            Expr::Index(callee, arg) | Expr::Apply(callee, arg) => {
                format!("{}({})", self.at(SIMPLE, callee), self.expr(arg))
            }
            Expr::Call(callee, args) => {
                let callee = &self.program.functions[*callee];
                let named = !args.is_sorted_by_key(|(position, _)| *position);
                let label = |position: usize| {
                    if named { format!("{} = ", callee.params[position].name) } else { String::new() }
                };
                format!("{}({})", callee.name, joined(args, ", ", |(position, arg)| label(*position) + &self.expr(arg)))
            }
            Expr::Lambda(param, body) => format!("(({param}: Int) => {})", self.expr(body)),
            Expr::Area(shape, arg) => format!("{}.area({})", self.at(SIMPLE, shape), self.expr(arg)),
            Expr::SuperArea(arg) => format!("super.area({})", self.expr(arg)),
        }
    }

    fn case(&self, case: &Case) -> String {
        let guard = case.guard.as_ref().map_or(String::new(), |guard| format!(" if {}", self.at(1, guard)));
        format!("case {}{guard} => {}", pattern(&case.pattern), self.expr(&case.body))
    }

    fn statements(&self, statements: &[Statement]) -> String {
        joined(statements, "", |statement| self.statement(statement) + "; ")
    }

    fn statement(&self, statement: &Statement) -> String {
        match statement {
            Statement::Define { variable, value } => {
                let keyword = if variable.mutable { "var" } else { "val" };
                format!("{keyword} {}: {} = {}", variable.name, type_name(variable.ty), self.expr(value))
            }
            Statement::Assign { target, operator, value } => {
                format!(
                    "{} {}= {}",
                    self.expr(target),
                    operator.unwrap_or(""),
                    self.at(u8::from(operator.is_some()), value)
                )
            }
            Statement::Loop { counter, body, invariant } => {
                let (body, invariant) = (self.statements(body), self.expr(invariant));
                format!(
                    "(while ({counter} > 0) {{ decreases({counter}); {body}{counter} -= 1 }}) invariant ({invariant})"
                )
            }
            Statement::When(condition, body) => format!("if ({}) {{ {}}}", self.expr(condition), self.statements(body)),
            Statement::Assert(condition) => format!("assert({})", self.expr(condition)),
            Statement::ReturnIf(condition, value) => {
                format!("if ({}) return {}", self.expr(condition), self.expr(value))
            }
        }
    }
}

fn built<T>(name: &str, parts: &[T], show: impl Fn(&T) -> String) -> String {
    if parts.is_empty() { name.to_string() } else { format!("{name}({})", joined(parts, ", ", show)) }
}

fn pattern(printed: &Pattern) -> String {
    match printed {
        Pattern::Wildcard => "_".to_string(),
        Pattern::Bind(name, inner) if matches!(**inner, Pattern::Wildcard) => name.clone(),
        Pattern::Bind(name, inner) => format!("{name} @ {}", pattern(inner)),
        Pattern::Int(value) => value.to_string(),
        Pattern::Built(name, parts) => built(name, parts, pattern),
        Pattern::Either(first, second) => format!("({} | {})", pattern(first), pattern(second)),
    }
}
