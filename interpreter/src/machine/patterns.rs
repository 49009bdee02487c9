//! Matches, type tests and casts. As on the JVM, a test sees a value's class and none of its type arguments.

use ferritic_frontend::tree::walk::subpatterns;
use ferritic_frontend::tree::{Annotation, Case, ClassKind, Collection, Expr, Pattern, PatternKind, Type};
use ferritic_source::Span;

use super::{Interpreter, Step, unrunnable};
use crate::integer::IntegerType;
use crate::stop::Check;
use crate::value::{Function, Scope, Value, View};

impl<'p> Interpreter<'p> {
    #[inline(never)]
    pub(super) fn eval_match(&mut self, on: &'p Expr, cases: &'p [Case], scope: &Scope<'p>, site: Span) -> Step<'p> {
        let value = self.eval(on, scope)?;
        match self.select_case(&value, cases, scope)? {
            Some((case, inner)) => self.eval(&case.body, &inner),
            None => self.fail(Check::Match, site),
        }
    }

    /// The first case that applies, with the scope of its body.
    #[inline(never)]
    pub(super) fn select_case(
        &mut self,
        value: &Value<'p>,
        cases: &'p [Case],
        scope: &Scope<'p>,
    ) -> Step<'p, Option<(&'p Case, Scope<'p>)>> {
        for case in cases {
            let mut inner = scope.clone();
            if self.matches(&case.pattern, value, &mut inner)?
                && case.guard.as_ref().map_or(Ok(true), |guard| self.test(guard, &inner))?
            {
                return Ok(Some((case, inner)));
            }
        }
        Ok(None)
    }

    #[inline(never)]
    pub(super) fn destructure(
        &mut self,
        pattern: &'p Pattern,
        initial: &'p Expr,
        scope: &mut Scope<'p>,
    ) -> Step<'p, ()> {
        let binder =
            |part: &Pattern| if let PatternKind::Bind(variable, _) = part.kind { Some(variable) } else { None };
        let binders: Vec<_> = subpatterns(pattern).filter_map(binder).collect();
        let value = if binders.iter().any(|variable| self.tree[*variable].annotations.has(Annotation::Ghost)) {
            self.as_ghost(initial.span, |this| this.eval(initial, scope))?
        } else {
            self.eval(initial, scope)?
        };
        if matches!(value, Value::Unknown(_)) {
            for variable in binders {
                *scope = scope.with_variable(variable, value.clone());
            }
            return Ok(());
        }
        if self.matches(pattern, &value, scope)? { Ok(()) } else { self.fail(Check::Match, pattern.span) }
    }

    fn matches(&mut self, pattern: &'p Pattern, value: &Value<'p>, scope: &mut Scope<'p>) -> Step<'p, bool> {
        self.deeper(|this| this.match_node(pattern, value, scope))
    }

    fn match_node(&mut self, pattern: &'p Pattern, value: &Value<'p>, scope: &mut Scope<'p>) -> Step<'p, bool> {
        if let Value::Unknown(cause) = value
            && !matches!(pattern.kind, PatternKind::Wildcard | PatternKind::Bind(..))
        {
            return unrunnable(*cause, pattern.span);
        }
        match &pattern.kind {
            PatternKind::Wildcard => Ok(true),
            PatternKind::Bind(variable, inner) => {
                *scope = scope.with_variable(*variable, value.clone());
                self.matches(inner, value, scope)
            }
            PatternKind::TypeTest => Ok(self.is_instance(value, &pattern.ty)),
            PatternKind::Constructor(parts) => self.match_constructor(pattern, parts, value, scope),
            PatternKind::Tuple(parts) => {
                let Value::Tuple(tuple) = value else { return Ok(false) };
                Ok(tuple.parts.len() == parts.len() && self.match_all(parts, &tuple.parts, scope)?)
            }
            PatternKind::Equals(expected) => {
                let expected = self.eval(expected, scope)?;
                self.equal_operands(&expected, value, pattern.span)
            }
            PatternKind::Alternatives(choices) => {
                for choice in choices {
                    if self.matches(choice, value, scope)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            PatternKind::Extractor { subject, call, result, succeeded, parts } => {
                *scope = scope.with_variable(*subject, value.clone());
                let extracted = self.eval(call, scope)?;
                *scope = scope.with_variable(*result, extracted);
                if !self.test(succeeded, scope)? {
                    return Ok(false);
                }
                for (part, inner) in parts {
                    let part = self.eval(part, scope)?;
                    if !self.matches(inner, &part, scope)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
        }
    }

    fn match_all(&mut self, patterns: &'p [Pattern], values: &[Value<'p>], scope: &mut Scope<'p>) -> Step<'p, bool> {
        for (pattern, value) in patterns.iter().zip(values) {
            if !self.matches(pattern, value, scope)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn match_constructor(
        &mut self,
        pattern: &'p Pattern,
        parts: &'p [Pattern],
        value: &Value<'p>,
        scope: &mut Scope<'p>,
    ) -> Step<'p, bool> {
        let Type::Class(class, _) = pattern.ty else { return Ok(false) };
        // The name of an object is evaluated, which initialises it, and compared with `==`.
        if self.tree[class].kind == ClassKind::Object && self.tree[class].fields.is_empty() {
            self.use_holders(class, scope, pattern.span)?;
            let object = self.object(class, Vec::new(), scope, pattern.span)?;
            return self.equal_operands(&object, value, pattern.span);
        }
        if self.tree[class].kind == ClassKind::Object {
            self.use_holders(class, scope, pattern.span)?;
            self.use_nested_object(class.0, scope, pattern.span)?;
        }
        let Value::Instance(instance) = value else { return Ok(false) };
        let Some(first_slot) = instance.layout.field_slot(class, 0) else { return Ok(false) };
        // Once the class is right, Scala 3 calls the `unapply` of the companion. Scala 2 just reads the fields.
        if !self.tree.scala_2_files.contains(&pattern.span.file) {
            self.use_companion(class, scope, pattern.span)?;
        }
        if instance.layout.has_variables {
            self.note_read(&instance.watchers);
        }
        for (slot, part) in (first_slot..).zip(parts) {
            if !self.matches(part, &instance.get(slot), scope)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline(never)]
    pub(super) fn cast(&mut self, inner: &'p Expr, whole: &'p Expr, scope: &Scope<'p>) -> Step<'p> {
        let value = self.eval(inner, scope)?;
        if matches!(value, Value::Null) {
            return Ok(Value::default_of(&whole.ty));
        }
        self.run.has_unchecked_cast |= matches!(whole.ty, Type::Param(_));
        if self.is_instance(&value, &whole.ty) { Ok(value) } else { self.fail(Check::Cast, whole.span) }
    }

    /// The JVM checks a cast to a type parameter only where generic code hands the value back to its caller.
    pub(super) fn cast_result(&mut self, result: Value<'p>, declared: &Type, call: &'p Expr) -> Step<'p> {
        let is_checked = self.run.has_unchecked_cast && matches!(declared, Type::Param(_)) && call.ty != Type::Unit;
        if is_checked && !matches!(result, Value::Null) && !self.is_instance(&result, &call.ty) {
            return self.fail(Check::Cast, call.span);
        }
        Ok(result)
    }

    fn is_instance(&self, value: &Value<'p>, ty: &Type) -> bool {
        match ty {
            Type::Any | Type::Param(_) | Type::Foreign(_) => !matches!(value, Value::Null),
            Type::Nothing => false,
            Type::Unit => matches!(value, Value::Unit),
            Type::Boolean => matches!(value, Value::Boolean(_)),
            Type::BigInt | Type::Bits { .. } | Type::Char => {
                matches!(value, Value::Integer(own, _) if Some(*own) == IntegerType::of(ty))
            }
            Type::Float => matches!(value, Value::Float(_)),
            Type::Double => matches!(value, Value::Double(_)),
            Type::Real => matches!(value, Value::Real(_)),
            Type::String => matches!(value, Value::String(_)),
            Type::Tuple(parts) => matches!(value, Value::Tuple(tuple) if tuple.parts.len() == parts.len()),
            Type::Function(params, _) => matches!(value, Value::Function(function) if takes(function, params.len())),
            Type::IndexedAt(base, _) | Type::Refined(_, base, _) => self.is_instance(value, base),
            Type::Class(class, _) => match self.tree[*class].collection() {
                Some(Collection::Set) => matches!(value, Value::Set(_)),
                Some(Collection::Bag) => matches!(value, Value::Bag(_)),
                Some(Collection::Map) => matches!(value, Value::Map(_)),
                Some(Collection::MutableMap) => matches!(value, Value::MutableMap(_)),
                Some(Collection::Array) => matches!(value, Value::Array(_)),
                None => matches!(value, Value::Instance(own) if self.tree[own.class()].linearization.contains(class)),
            },
        }
    }
}

fn takes(function: &Function, arity: usize) -> bool {
    match function {
        Function::Lambda(lambda) if lambda.view == View::Itself => lambda.params.len() == arity,
        Function::Lambda(_) => arity == 1,
        Function::Tabulated { rows, .. } => rows.first().is_none_or(|(args, _)| args.len() == arity),
    }
}
