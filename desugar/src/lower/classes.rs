//! Turns a hierarchy of classes into one data type, and a class into the refinement of that type to its own cases.
//!
//! `List[T]` becomes a data type with the constructors `Cons` and `Nil`, and the class `Cons[T]` becomes
//! `{self: List[T] | self is Cons}`. So passing a subclass for its parent needs no conversion.

use std::cmp::Reverse;

use ferritic_frontend::tree::walk::{plain, substitute};
use ferritic_frontend::tree::{self, Annotation, ClassId, ClassKind};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{Constructor, DataId, Kind, Mentions, Param, Requirement, Term, Type, Var};

use super::Lowering;
use super::context::{FunctionRole, identity_fields};
use super::invariants::classes_with_invariants;
use super::output::ConstructorId;
use super::types::partial_function_type;
use crate::errors::{Construct, Fallible, unsupported};
use crate::gadts::loses_cases_at;
use crate::hierarchy::{ClassCase, is_at_every_argument, own_args, params_in};
use crate::origins::ConstructorOrigin;

impl Lowering<'_> {
    pub(super) fn class_type(&mut self, class: ClassId, args: &[tree::Type], span: Span) -> Fallible<Type> {
        if !self.hierarchies.agrees_with_instances(class) {
            return unsupported(span, Construct::RootWithOtherArguments);
        }
        let whole = Type::data(self.data_id(class)?, self.data_args(class, args, span)?);
        let var = Var::fresh("self");
        let test = self.is_instance(&Term::var(var, span), class)?;
        let is_whole = test.as_bool() == Some(true);
        let instances = if is_whole { whole } else { Type::refine(var, whole, Requirement::new(test, Kind::Cast)) };
        self.with_hidden_arguments(instances, class, args, span)
    }

    /// The data type does not show a hidden type argument, so a `Test[BigInt]` is a `Test` whose fields have the types
    /// that they have in one.
    fn with_hidden_arguments(
        &mut self,
        mut ty: Type,
        class: ClassId,
        args: &[tree::Type],
        span: Span,
    ) -> Fallible<Type> {
        let declared = &self.scala[class];
        for at in self.type_params.hidden_fields(class) {
            let constructor = self.hierarchies.constructor_of(class).expect("only a concrete class hides a type");
            let var = Var::fresh("self");
            let field = Term::var(var, span).field(self.data_id(class)?, constructor, at);
            let field_type =
                self.ty(&plain(&substitute(&declared.fields[at].ty, &declared.type_params, args)), span)?;
            ty = Type::refine_by_type(Param::new(var, ty), Type::judgement(field, field_type));
        }
        Ok(ty)
    }

    /// The test that a value of the class's hierarchy is an instance of the class.
    pub(super) fn is_instance(&mut self, value: &Term, class: ClassId) -> Fallible<Term> {
        let id = self.data_id(class)?;
        let instances = self.hierarchies.instances(class);
        if instances.len() == self.hierarchies.cases(class).len() {
            return Ok(Term::bool(true, value.span()));
        }
        let mut test = Term::bool(false, value.span());
        for case in instances {
            test = test.or(value.clone().is(id, case.constructor));
        }
        Ok(test)
    }

    /// The data type of the class's hierarchy, which is defined here if this is its first mention.
    pub(super) fn data_id(&mut self, class: ClassId) -> Fallible<DataId> {
        let leader = self.hierarchies.leader(class);
        if let Some(known) = self.data.of_hierarchy(leader) {
            return known;
        }
        // The first of the roots with the most type parameters gives the type its name and its parameters.
        let scala = self.scala;
        let roots = self.hierarchies.classes(class).map(|class| self.hierarchies.root(class));
        let root = &scala[roots.min_by_key(|root| Reverse(scala[*root].type_params.len())).unwrap_or(class)];
        let type_params = root.type_params.iter().map(|param| Var::written(scala[*param].name.as_str())).collect();
        let id = self.data.declare_hierarchy(leader, &root.name, root.span, type_params);
        let constructors = self.constructors(leader, id);
        self.data.define_hierarchy(leader, id, constructors)
    }

    /// A root with fewer type parameters than another of its hierarchy fills the rest with `Unit`.
    fn data_args(&mut self, class: ClassId, args: &[tree::Type], span: Span) -> Fallible<Vec<Type>> {
        let id = self.data_id(class)?;
        let args = self.hierarchies.args_as(class, args, self.hierarchies.root(class));
        let mut stand_ins = args.iter().flat_map(params_in).map(|param| self.type_params.last_stand_in(param));
        // One type variable is as good as another, unless two become one, which a signature would show.
        let loses_cases = |ty: &tree::Type| {
            !matches!(ty, tree::Type::Param(_)) && loses_cases_at(self.scala, self.hierarchies, class, ty)
        };
        if stand_ins.any(|stand_in| loses_cases(&stand_in)) {
            return unsupported(span, Construct::ErasedFixedArgument);
        }
        let mut args = self.types(&args, span)?;
        args.resize(self.data[id].type_params.len(), Type::Unit);
        Ok(args)
    }

    fn constructors(&mut self, leader: ClassId, data: DataId) -> Fallible<Vec<Constructor>> {
        let mut constructors = Vec::new();
        for case in self.hierarchies.cases(leader) {
            constructors.push(self.constructor(*case)?);
            let id = ConstructorId { data, constructor: case.constructor };
            let origin = if case.unknown {
                ConstructorOrigin::UnknownSubclass(case.class)
            } else {
                ConstructorOrigin::Instance { class: case.class, members: Vec::new() }
            };
            self.data.note_origin(id, origin);
            let has_invariant = !classes_with_invariants(self.scala, case.class).is_empty();
            if has_invariant {
                self.data.note_class_invariant(id);
            }
            if has_invariant || case.unknown {
                self.data.set_invariant(data, self.requests.request(FunctionRole::DataInvariant(leader)));
            }
        }
        Ok(constructors)
    }

    fn constructor(&mut self, case: ClassCase) -> Fallible<Constructor> {
        let scala = self.scala;
        let class = &scala[case.class];
        let mut result = self.data_args(case.class, &own_args(scala, case.class), class.span)?;
        let root = self.hierarchies.root(case.class);
        let passed = self.hierarchies.args_passed_to(case.class, root);
        for ((arg, passed), param) in result.iter_mut().zip(&passed).zip(&scala[root].type_params) {
            if is_at_every_argument(scala[*param].variance, passed) {
                *arg = Type::Var(Var::written(scala[*param].name.as_str()));
            }
        }
        let mut type_params: Vec<Var> = Mentions::of_type(&Type::tuple(result.clone())).type_vars.into_iter().collect();
        for &param in &class.type_params {
            if self.type_params.is_hidden(param) {
                type_params.push(self.type_params.var(param));
            }
        }
        let singleton = class.kind == ClassKind::Object;
        // A counterexample shows this name, so it is how Scala would build the value.
        let name = if case.unknown {
            format!("unknown[{}]", class.name)
        } else if class.case || singleton {
            class.name.clone()
        } else {
            format!("new {}", class.name)
        };
        let fields = if case.unknown { identity_fields() } else { self.fields(case.class)? };
        Ok(Constructor::new(name.into(), type_params, result, fields, singleton))
    }

    fn fields(&mut self, id: ClassId) -> Fallible<Vec<Param>> {
        let class = &self.scala[id];
        let outer = self.scope.enter_fields();
        let fields: Fallible<Vec<Param>> = class.fields.iter().map(|field| self.next_field(id, field)).collect();
        self.scope.leave_fields(outer);
        let mut fields = fields?;
        // Scala's types cannot say that a partial function needs to be safe only where its first field holds.
        if class.annotations.has(Annotation::PartialFunction)
            && let [is_defined, function] = &mut fields[..]
            && let Type::Pi(total) = &function.ty
            && let [domain] = &total.params[..]
        {
            function.ty = partial_function_type(is_defined.var, domain.ty.clone(), total.result.clone(), class.span);
        }
        Ok(fields)
    }

    fn next_field(&mut self, class: ClassId, field: &tree::Field) -> Fallible<Param> {
        let ty = self.ty(&field.ty, field.span)?;
        Ok(Param::new(self.scope.bind_next_field(class, &field.name), ty))
    }
}
