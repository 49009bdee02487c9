//! Dumps the typed tree as text, with every grouping, conversion and type argument shown.
//!
//! The text is for tests and for debugging the typer. It is not Scala, and no report shows it.

use super::type_text::{ProgramTypes, TypePrinter};
use super::{Case, Expr, ExprKind, Literal, Pattern, PatternKind, Program, Statement, Type, VariableId};

fn listed<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

impl Program {
    fn type_printer(&self) -> impl TypePrinter {
        ProgramTypes { program: self, code: |expr: &Expr| self.print(expr) }
    }

    pub fn print_type(&self, ty: &Type) -> String {
        self.type_printer().whole(ty)
    }

    fn print_binder(&self, variable: VariableId) -> String {
        format!("{}: {}", self[variable].name, self.print_type(&self[variable].ty))
    }

    pub fn print(&self, expr: &Expr) -> String {
        let one = |expr: &Expr| self.print(expr);
        let ty = || self.print_type(&expr.ty);
        let all = |exprs: &[Expr]| listed(exprs, ", ", one);
        match &expr.kind {
            ExprKind::Literal(Literal::Unit) => "()".to_string(),
            ExprKind::Literal(Literal::Boolean(value)) => value.to_string(),
            ExprKind::Literal(Literal::Integer(value)) => value.to_string(),
            ExprKind::Literal(Literal::Floating(value)) => format!("{value:?}"),
            ExprKind::Literal(Literal::String(units)) => format!("{:?}", String::from_utf16_lossy(units)),
            ExprKind::Variable(variable) => self[*variable].name.clone(),
            ExprKind::This => "this".to_string(),
            ExprKind::Call(call) => {
                let receiver = match &call.receiver {
                    Some(_) if call.is_super => "super.".to_string(),
                    Some(receiver) => one(receiver) + ".",
                    None => String::new(),
                };
                let name = &self[call.function].name;
                let type_args = self.type_printer().type_arguments(&call.type_args);
                format!("{receiver}{name}{type_args}({})", all(&call.args))
            }
            ExprKind::Apply(function, args) => format!("{}.apply({})", one(function), all(args)),
            ExprKind::Lambda(params, body) => {
                format!("(({}) => {})", listed(params, ", ", |&param| self.print_binder(param)), one(body))
            }
            ExprKind::New(args) => format!("new {}({})", ty(), all(args)),
            ExprKind::Field(receiver, class, index) => {
                format!("{}.{}", one(receiver), self[*class].fields[*index].name)
            }
            ExprKind::Tuple(parts) => format!("({})", all(parts)),
            ExprKind::Project(tuple, index) => format!("{}._{}", one(tuple), index + 1),
            ExprKind::Repeated(parts) => format!("[{}]", all(parts)),
            ExprKind::Operator(operator, operands) => format!("{operator:?}({})", all(operands)),
            ExprKind::Convert(inner) => format!("{}.to[{}]", one(inner), ty()),
            ExprKind::Upcast(inner) => format!("({}: {})", one(inner), ty()),
            ExprKind::Cast(inner) => format!("{}.asInstanceOf[{}]", one(inner), ty()),
            ExprKind::If(condition, then, otherwise) => {
                format!("(if {} then {} else {})", one(condition), one(then), one(otherwise))
            }
            ExprKind::Match(scrutinee, cases) => {
                format!("({} match {})", one(scrutinee), listed(cases, " ", |case| self.print_case(case)))
            }
            ExprKind::Block(statements, result) => {
                format!(
                    "{{ {}; {} }}",
                    listed(statements, "; ", |statement| self.print_statement(statement)),
                    one(result)
                )
            }
            ExprKind::Ensuring { body, result, condition } => {
                format!("{}.ensuring({} => {})", one(body), self.print_binder(*result), one(condition))
            }
            ExprKind::Require(condition) => format!("require({})", one(condition)),
            ExprKind::Assert(condition) => format!("assert({})", one(condition)),
            ExprKind::Decreases(components) => format!("decreases({})", all(components)),
            ExprKind::While { condition, body, invariants, .. } => {
                format!("(while {} do {} invariant [{}])", one(condition), one(body), all(invariants))
            }
            ExprKind::Assign(target, value) => format!("({} = {})", one(target), one(value)),
            ExprKind::Return(value) => format!("(return {})", one(value)),
            ExprKind::Throw => "throw".to_string(),
            ExprKind::Unimplemented => "???".to_string(),
            ExprKind::Hidden => "<hidden>".to_string(),
        }
    }

    fn print_statement(&self, statement: &Statement) -> String {
        match statement {
            Statement::Let(variable, value) => format!("val {} = {}", self.print_binder(*variable), self.print(value)),
            Statement::Destructure(pattern, value) => {
                format!("val {} = {}", self.print_pattern(pattern), self.print(value))
            }
            Statement::Function(function) => format!("def {}", self[*function].name),
            Statement::Expr(expr) => self.print(expr),
        }
    }

    fn print_case(&self, case: &Case) -> String {
        let guard = case.guard.as_ref().map_or(String::new(), |guard| format!(" if {}", self.print(guard)));
        format!("case {}{guard} => {}", self.print_pattern(&case.pattern), self.print(&case.body))
    }

    fn print_pattern(&self, pattern: &Pattern) -> String {
        let all = |parts: &[Pattern], separator| listed(parts, separator, |part| self.print_pattern(part));
        match &pattern.kind {
            PatternKind::Wildcard => "_".to_string(),
            PatternKind::Bind(variable, inner) if matches!(inner.kind, PatternKind::Wildcard) => {
                self[*variable].name.clone()
            }
            PatternKind::Bind(variable, inner) => format!("{} @ {}", self[*variable].name, self.print_pattern(inner)),
            PatternKind::TypeTest => format!("_: {}", self.print_type(&pattern.ty)),
            PatternKind::Constructor(parts) => format!("{}({})", self.print_type(&pattern.ty), all(parts, ", ")),
            PatternKind::Tuple(parts) => format!("({})", all(parts, ", ")),
            PatternKind::Equals(value) => format!("`{}`", self.print(value)),
            PatternKind::Alternatives(choices) => format!("({})", all(choices, " | ")),
            PatternKind::Extractor { call, parts, .. } => {
                format!("<{}>({})", self.print(call), listed(parts, ", ", |(_, part)| self.print_pattern(part)))
            }
        }
    }
}
