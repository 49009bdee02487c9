//! Makes an outline of the user's part of the typed tree.
//!
//! A reference to a definition of the user or of the `stainless` library requires a partner, unless the frontend made
//! it up. What is built in has none to require: scalac's `BigInt(1)` is a call, and ours is a literal.

use ferritic_frontend::tree::{
    Annotation, Call, ClassId, Expr, ExprKind, FunctionId, Literal, Operator, Origin, Owner, Pattern, PatternKind,
    Program, Statement, Type, walk,
};
use ferritic_source::{Sources, Span};

use crate::outline::{Definition, Mixin, Need, Node, Outline, Parent, Shape, Target};

pub fn outline(program: &Program, sources: &Sources) -> Outline {
    let mut outliner = Outliner { program, sources, outline: Outline::default() };
    for (id, class) in program.classes() {
        if outliner.is_users(class.span) {
            outliner.class(id);
        }
    }
    for (id, function) in program.functions() {
        if let Owner::Class(class) = function.owner
            && !program[class].span.contains(function.name_span)
        {
            outliner.mixin(class, id);
        } else if outliner.is_users(function.span) && function.owner != Owner::Local {
            outliner.function(id, Parent::Nothing);
        }
    }
    outliner.outline
}

struct Outliner<'a> {
    program: &'a Program,
    sources: &'a Sources,
    outline: Outline,
}

impl Outliner<'_> {
    fn is_users(&self, span: Span) -> bool {
        !self.sources.file(span.file).embedded
    }

    /// A definition's target and name. The folder of a library file is its package.
    fn identify(&self, span: Span, qualified_name: &str, name: &str) -> (Target, String) {
        let file = self.sources.file(span.file);
        if !file.embedded {
            return (Target::User(span), qualified_name.into());
        }
        match file.name.rsplit_once('/').filter(|(folder, _)| folder.starts_with("stainless")) {
            Some((folder, _)) => {
                let path = format!("{}.{qualified_name}", folder.replace('/', "."));
                (Target::Library(path.clone()), path)
            }
            None => (Target::BuiltIn(name.into()), qualified_name.into()),
        }
    }

    fn identify_class(&self, id: ClassId) -> (Target, String) {
        let class = &self.program[id];
        self.identify(class.span, &class.qualified_name, &class.name)
    }

    fn identify_function(&self, id: FunctionId) -> (Target, String) {
        let function = &self.program[id];
        self.identify(function.name_span, &function.qualified_name, &function.name)
    }

    fn class(&mut self, id: ClassId) {
        let class = &self.program[id];
        let (target, name) = self.identify_class(id);
        let inherits = class.linearization.iter().skip(1).map(|&ancestor| self.identify_class(ancestor)).collect();
        let definition =
            Definition { target, name, is_class: true, inherits, params: Vec::new(), result: Shape::Unknown };
        self.outline.definitions.push(definition);
        for field in &class.fields {
            let (target, name) = (Target::User(field.span), field.name.clone());
            let result = self.shape(&field.ty);
            // A parameter that overrides is a member too, which says what.
            let is_member = class.members.iter().any(|&member| self.program[member].name_span == field.span);
            if !is_member && class.span.contains(field.span) {
                let definition =
                    Definition { target, name, is_class: false, inherits: Vec::new(), params: Vec::new(), result };
                self.outline.definitions.push(definition);
            }
        }
        for parent in &class.parents {
            let node = self.add(self.identify_class(parent.class), class.span, Parent::Moved, Need::Optional);
            self.constructor_arguments(parent.class, &parent.args, node);
        }
        for statement in &class.statements {
            // What is known of the captured values is copied in from the code around the class.
            if class.span.contains(statement.span) {
                self.expr(statement, Parent::Moved);
            }
        }
    }

    /// For an inherited member that overrides across parents, the class has a forwarder, which stands at that member.
    fn mixin(&mut self, class: ClassId, forwarder: FunctionId) {
        let program = self.program;
        let declares = |class: ClassId, member: FunctionId| program[class].span.contains(program[member].name_span);
        let ancestors = &program[class].linearization;
        let Some(&owner) = ancestors.iter().find(|&&ancestor| declares(ancestor, forwarder)) else { return };
        let name = &program[forwarder].name;
        let member =
            self.identify(program[forwarder].name_span, &format!("{}.{name}", program[owner].qualified_name), name);
        for &overridden in &program[forwarder].overrides {
            let is_across = !program[owner].linearization.iter().any(|&base| declares(base, overridden));
            if is_across && self.is_users(program[class].span) {
                let overridden = self.identify_function(overridden);
                self.outline.mixins.push(Mixin { class: program[class].span, member: member.clone(), overridden });
            }
        }
    }

    fn function(&mut self, id: FunctionId, parent: Parent) {
        let function = &self.program[id];
        // A forwarder is made up, and stands at the name of what it forwards to.
        let is_forwarder = function
            .body
            .iter()
            .flat_map(|body| walk::subexpressions(self.program, body))
            .all(|part| part.span == function.name_span);
        let (target, name) = self.identify_function(id);
        self.outline.definitions.push(Definition {
            target,
            name,
            is_class: false,
            inherits: function.overrides.iter().map(|&overridden| self.identify_function(overridden)).collect(),
            params: self.params(id),
            result: self.shape(&function.result),
        });
        if let (Some(body), false) = (&function.body, is_forwarder) {
            self.expr(body, if matches!(function.owner, Owner::Class(_)) { Parent::Moved } else { parent });
        }
    }

    fn params(&self, function: FunctionId) -> Vec<Shape> {
        self.program[function].params.iter().map(|&param| self.shape(&self.program[param].ty)).collect()
    }

    fn expr(&mut self, expr: &Expr, parent: Parent) {
        let parent = self.still_under(parent, expr.span);
        match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal, expr, parent),
            ExprKind::Variable(id) => {
                let variable = &self.program[*id];
                let need = if variable.origin == Origin::Written { Need::Required } else { Need::Optional };
                if self.is_users(variable.span) {
                    self.value((Target::User(variable.span), variable.name.clone()), expr, parent, need);
                }
            }
            ExprKind::Call(call) => self.call(call, expr, parent),
            ExprKind::New(args) => {
                let Type::Class(class, _) = expr.ty else { return };
                // The frontend builds an instance from the default arguments, at the name of the class, to check them.
                let is_trial = !args.is_empty() && self.sources.text(expr.span) == self.program[class].name;
                let need = if is_trial && self.program[class].span.contains(expr.span) {
                    Need::Optional
                } else {
                    Need::Required
                };
                let node = self.value(self.identify_class(class), expr, parent, need);
                self.constructor_arguments(class, args, node);
            }
            ExprKind::Field(receiver, class, index) => {
                let class = &self.program[*class];
                let field = &class.fields[*index];
                let named = self.identify(field.span, &format!("{}.{}", class.qualified_name, field.name), &field.name);
                // The field that holds the outer instance stands at the outer class.
                let need = if field.span.contains(class.span) { Need::Optional } else { Need::Required };
                let node = self.value(named, expr, parent, need);
                self.outline.nodes[node].is_dispatched = true;
                self.expr(receiver, Parent::Operand(node, 0));
            }
            ExprKind::Operator(operator, operands) => {
                let node = self.value(built_in(operator_name(*operator)), expr, parent, Need::Optional);
                self.operands(node, 0, operands);
            }
            // A use of a by-name or an `inline` parameter is no call for scalac.
            ExprKind::Apply(delayed, args) if args.is_empty() && delayed.span == expr.span => {
                self.expr(delayed, parent)
            }
            ExprKind::Apply(function, args) => {
                let node = self.value(built_in("apply"), expr, parent, Need::Optional);
                self.operands(node, 0, std::iter::once(&**function).chain(args));
            }
            ExprKind::Project(tuple, index) => {
                let node = self.value(built_in(&format!("_{}", index + 1)), expr, parent, Need::Optional);
                self.expr(tuple, Parent::Operand(node, 0));
            }
            ExprKind::Convert(number) => {
                let name = format!("to{}", self.shape(&expr.ty).name());
                let node = self.value(built_in(&name), expr, parent, Need::Optional);
                self.expr(number, Parent::Operand(node, 0));
            }
            ExprKind::Tuple(parts) => {
                let node = self.value(built_in(&format!("Tuple{}", parts.len())), expr, parent, Need::Optional);
                self.operands(node, 1, parts);
            }
            ExprKind::Decreases(measures) => {
                self.add(built_in("decreases"), expr.span, parent, Need::Optional);
                for measure in measures {
                    self.expr(measure, Parent::Moved);
                }
            }
            ExprKind::Cast(value) => {
                self.tested(&expr.ty, expr.span, Need::Optional);
                self.expr(value, parent);
            }
            ExprKind::Require(condition) => self.contract("require", condition, expr, parent),
            ExprKind::Assert(condition) => self.contract("assert", condition, expr, parent),
            ExprKind::Ensuring { body, condition, .. } => {
                let node = self.check("Ensuring.ensuring", condition, expr, parent);
                self.expr(body, Parent::Operand(node, 0));
                self.expr(condition, Parent::Operand(node, 1));
            }
            ExprKind::If(condition, then, otherwise) => {
                self.construct("if", expr, parent, [&**condition, then, otherwise])
            }
            ExprKind::Assign(target, value) => self.construct("=", expr, parent, [&**target, value]),
            ExprKind::While { condition, body, invariants, .. } => {
                let parent = if invariants.is_empty() { parent } else { Parent::Moved };
                self.construct("while", expr, parent, [&**condition, body]);
                for invariant in invariants {
                    self.add(built_in("invariant"), expr.span.to(invariant.span), Parent::Moved, Need::Optional);
                    self.expr(invariant, Parent::Moved);
                }
            }
            ExprKind::Match(scrutinee, cases) => {
                let node = self.add(keyword("match"), expr.span, parent, Need::Optional);
                self.expr(scrutinee, Parent::Operand(node, 0));
                for (index, case) in cases.iter().enumerate() {
                    self.pattern(&case.pattern);
                    for part in case.guard.iter().chain([&case.body]) {
                        self.expr(part, Parent::Operand(node, index + 1));
                    }
                }
            }
            ExprKind::Block(statements, result) => {
                for statement in statements {
                    self.statement(statement, parent);
                }
                self.expr(result, parent);
            }
            ExprKind::Unimplemented => {
                self.add(built_in("???"), expr.span, parent, Need::Optional);
            }
            _ => {
                for child in walk::children(self.program, expr) {
                    self.expr(child, parent);
                }
            }
        }
    }

    /// A default argument is copied into each call, far from where it is written.
    fn still_under(&self, parent: Parent, span: Span) -> Parent {
        match parent {
            Parent::Operand(node, _) if !self.outline.nodes[node].span.contains(span) => Parent::Moved,
            _ => parent,
        }
    }

    fn statement(&mut self, statement: &Statement, parent: Parent) {
        match statement {
            Statement::Let(id, value) => {
                let variable = &self.program[*id];
                if variable.origin == Origin::Generated {
                    return self.expr(value, Parent::Moved);
                }
                self.outline.definitions.push(Definition {
                    target: Target::User(variable.span),
                    name: variable.name.clone(),
                    is_class: false,
                    inherits: Vec::new(),
                    params: Vec::new(),
                    result: self.shape(&variable.ty),
                });
                self.expr(value, parent);
            }
            Statement::Destructure(pattern, value) => {
                self.pattern(pattern);
                self.expr(value, Parent::Moved);
            }
            Statement::Function(function) => self.function(*function, parent),
            Statement::Expr(expr) => self.expr(expr, parent),
        }
    }

    fn call(&mut self, call: &Call, expr: &Expr, parent: Parent) {
        let named = self.identify_function(call.function);
        if let Some((source, pattern)) = self.case_generator(call) {
            let path = named.1.replace("withCase", "withFilter");
            let is_scalas = matches!(named.0, Target::BuiltIn(_));
            let filter = if is_scalas { built_in("withFilter") } else { (Target::Library(path.clone()), path) };
            let node = self.add(filter, expr.span, parent, Need::Required);
            self.expr(source, Parent::Operand(node, 0));
            return self.pattern(pattern);
        }
        let need = if self.is_made_up(call, expr.span) { Need::Optional } else { Need::Required };
        let node = self.value(named, expr, parent, need);
        self.outline.nodes[node].is_dispatched = !call.is_super;
        match self.outline.nodes[node].target {
            Target::Library(_) => {
                // The runtime library may have a method for an extension, whose first parameter precedes its name.
                let function = &self.program[call.function];
                let is_extension =
                    function.params.first().is_some_and(|&it| self.program[it].span < function.name_span);
                self.outline.nodes[node].params = Some(self.params(call.function).split_off(is_extension.into()));
                if is_extension {
                    return self.operands(node, 0, &call.args);
                }
            }
            // A stand-in may take as an argument what is the receiver of the real method.
            Target::BuiltIn(_) => {
                for operand in call.receiver.as_deref().into_iter().chain(&call.args) {
                    self.expr(operand, Parent::Moved);
                }
                return;
            }
            _ => {}
        }
        self.operands(node, 0, call.receiver.as_deref());
        self.operands(node, 1, &call.args);
    }

    /// The parts of `for (case pattern <- source)`. scalac calls `withFilter` there, and the frontend the library's
    /// `withCase`, with a function that it makes up from the pattern.
    fn case_generator<'e>(&self, call: &'e Call) -> Option<(&'e Expr, &'e Pattern)> {
        let function = &self.program[call.function];
        let (Some(source), [pick]) = (&call.receiver, &call.args[..]) else { return None };
        let ExprKind::Lambda(_, body) = &pick.kind else { return None };
        let ExprKind::Match(_, cases) = &body.kind else { return None };
        let is_made_up = function.name == "withCase" && !self.is_users(function.span) && pick.span < source.span;
        is_made_up.then(|| (&**source, &cases[0].pattern))
    }

    /// The frontend calls the `toString` that the JVM finds by itself when it joins strings. It also gives a local
    /// `@extern val` its value by a call.
    fn is_made_up(&self, call: &Call, span: Span) -> bool {
        let function = &self.program[call.function];
        let is_text = function.name == "toString" && !self.sources.text(span).contains("toString");
        is_text || function.annotations.has(Annotation::Extern) && function.span.contains(span)
    }

    /// The arguments for what a local class captures come first, and are made up.
    fn constructor_arguments(&mut self, class: ClassId, args: &[Expr], node: usize) {
        let class = &self.program[class];
        let is_captured = |span: Span| span == class.span || !class.span.contains(span);
        let captured = class.fields.iter().take_while(|field| is_captured(field.span)).count();
        self.operands(node, 1, args.iter().skip(captured));
    }

    fn operands<'e>(&mut self, node: usize, first: usize, operands: impl IntoIterator<Item = &'e Expr>) {
        for (position, operand) in (first..).zip(operands) {
            self.expr(operand, Parent::Operand(node, position));
        }
    }

    fn construct<const N: usize>(&mut self, word: &str, expr: &Expr, parent: Parent, operands: [&Expr; N]) {
        let node = self.add(keyword(word), expr.span, parent, Need::Optional);
        self.operands(node, 0, operands);
    }

    fn contract(&mut self, name: &str, condition: &Expr, expr: &Expr, parent: Parent) {
        let node = self.check(name, condition, expr, parent);
        self.expr(condition, Parent::Operand(node, 1));
    }

    /// A contract is that of `Predef`, or that of `StaticChecks`, which does not run.
    fn check(&mut self, path: &str, condition: &Expr, expr: &Expr, parent: Parent) -> usize {
        if condition.is_ghost {
            let path = format!("stainless.lang.StaticChecks.{path}");
            return self.add((Target::Library(path.clone()), path), expr.span, parent, Need::Required);
        }
        self.add(built_in(path.rsplit('.').next().unwrap_or(path)), expr.span, parent, Need::Optional)
    }

    fn pattern(&mut self, whole: &Pattern) {
        for pattern in walk::subpatterns(whole) {
            match &pattern.kind {
                PatternKind::Constructor(_) => self.tested(&pattern.ty, pattern.span, Need::Required),
                PatternKind::TypeTest | PatternKind::Tuple(_) => self.tested(&pattern.ty, pattern.span, Need::Optional),
                PatternKind::Equals(value) | PatternKind::Extractor { call: value, .. } => {
                    self.expr(value, Parent::Moved)
                }
                PatternKind::Wildcard | PatternKind::Bind(..) | PatternKind::Alternatives(_) => {}
            }
        }
    }

    /// The class that a pattern or a cast tests for.
    fn tested(&mut self, ty: &Type, span: Span, need: Need) {
        let named = match self.shape(ty) {
            Shape::Class { target, name, .. } => (target, name),
            Shape::Primitive(name) => built_in(name),
            Shape::Unknown => return,
        };
        self.add(named, span, Parent::Moved, need);
    }

    fn literal(&mut self, literal: &Literal, expr: &Expr, parent: Parent) {
        let text = match literal {
            Literal::Unit => return,
            Literal::Boolean(value) => value.to_string(),
            Literal::Integer(value) => value.to_string(),
            Literal::Floating(value) => value.to_bits().cast_signed().to_string(),
            Literal::String(units) => units.iter().map(u16::to_string).collect::<Vec<_>>().join(" "),
        };
        self.value((Target::Literal(text), self.sources.text(expr.span).into()), expr, parent, Need::Optional);
    }

    fn value(&mut self, named: (Target, String), expr: &Expr, parent: Parent, need: Need) -> usize {
        let node = self.add(named, expr.span, parent, need);
        self.outline.nodes[node].result = self.shape(&expr.ty);
        node
    }

    fn add(&mut self, (target, name): (Target, String), span: Span, parent: Parent, need: Need) -> usize {
        // The library's default arguments are copied into the user's calls.
        let is_made_up = !self.is_users(span) || target == Target::User(span) || matches!(target, Target::BuiltIn(_));
        let need = if is_made_up { Need::Optional } else { need };
        let node =
            Node { target, name, span, result: Shape::Unknown, params: None, parent, need, is_dispatched: false };
        self.outline.nodes.push(node);
        self.outline.nodes.len() - 1
    }

    fn shape(&self, ty: &Type) -> Shape {
        let class = |(target, name), args: &mut dyn Iterator<Item = &Type>| Shape::Class {
            target,
            name,
            args: args.map(|arg| self.shape(arg)).collect(),
        };
        match ty {
            Type::Boolean => Shape::Primitive("Boolean"),
            Type::Bits { width: 8, signed: true } => Shape::Primitive("Byte"),
            Type::Bits { width: 16, signed: true } => Shape::Primitive("Short"),
            Type::Bits { width: 32, signed: true } => Shape::Primitive("Int"),
            Type::Bits { width: 64, signed: true } => Shape::Primitive("Long"),
            Type::Char => Shape::Primitive("Char"),
            Type::Float => Shape::Primitive("Float"),
            Type::Double => Shape::Primitive("Double"),
            Type::BigInt => Shape::Primitive("BigInt"),
            Type::String => Shape::Primitive("String"),
            Type::Class(id, args) => class(self.identify_class(*id), &mut args.iter()),
            Type::Tuple(parts) => class(built_in(&format!("Tuple{}", parts.len())), &mut parts.iter()),
            // A by-name parameter has this type too, and scalac gives it that of its value.
            Type::Function(params, _) if params.is_empty() => Shape::Unknown,
            Type::Function(params, result) => {
                class(built_in(&format!("Function{}", params.len())), &mut params.iter().chain([&**result]))
            }
            Type::IndexedAt(inner, _) | Type::Refined(_, inner, _) => self.shape(inner),
            _ => Shape::Unknown,
        }
    }
}

fn built_in(name: &str) -> (Target, String) {
    (Target::BuiltIn(name.into()), name.into())
}

fn keyword(word: &str) -> (Target, String) {
    (Target::Keyword(word.into()), word.into())
}

fn operator_name(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "+",
        Operator::Subtract => "-",
        Operator::Multiply => "*",
        Operator::Divide => "/",
        Operator::Remainder => "%",
        Operator::Modulo => "mod",
        Operator::Negate => "unary_-",
        Operator::Less => "<",
        Operator::LessEqual => "<=",
        Operator::Greater => ">",
        Operator::GreaterEqual => ">=",
        Operator::Equal => "==",
        Operator::NotEqual => "!=",
        Operator::Not => "unary_!",
        Operator::And => "&&",
        Operator::Or => "||",
        Operator::Implies => "==>",
        Operator::BitAnd => "&",
        Operator::BitOr => "|",
        Operator::BitXor => "^",
        Operator::BitNot => "unary_~",
        Operator::ShiftLeft => "<<",
        Operator::ShiftRight => ">>",
        Operator::ShiftRightUnsigned => ">>>",
    }
}
