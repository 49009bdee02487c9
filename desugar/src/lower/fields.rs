//! Builds instances of classes, and reads their fields.
//!
//! A constructor of the core has only the fields of its own class. Given `class Dog extends Animal(4)`, the field
//! `legs` of `Animal` is not stored: it is read through an *accessor*, a function that gives `4` for a `Dog`.

use ferritic_frontend::tree::{self, ClassId, Expr, ExprKind as E};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{Body, Function, Param, Rewriter, Substitution, Term, TermKind, Type, Var};

use super::Lowering;
use super::bounds::FieldAccess;
use super::context::FunctionRole;
use super::contracts::FunctionHeader;
use super::dispatch::CaseBranch;
use super::terms::fold;
use super::types::indexed;
use crate::errors::{Construct, Fallible, unsupported};

impl Lowering<'_> {
    /// `whole` is the `New` expression. With an `index`, the instance is built at that index of its recursive type.
    pub(super) fn new_instance(&mut self, args: &[Expr], whole: &Expr, index: Option<Term>) -> Fallible<Term> {
        let constructor =
            if let tree::Type::Class(class, _) = whole.ty { self.hierarchies.constructor_of(class) } else { None };
        let Some(constructor) = constructor else { return unsupported(whole.span, Construct::InstanceOfOtherType) };
        let mut ty = self.type_of(whole)?;
        if let Some(index) = index {
            ty = indexed(&ty, index)?;
        }
        let mut fields = Vec::new();
        for (at, arg) in self.exprs(args)?.into_iter().enumerate() {
            let arg = with_lower_index(arg, &ty)?;
            fields.push(self.convert_erased_field(arg, &whole.ty, at, FieldAccess::Store)?);
        }
        fold(&ty, constructor, fields, whole.span)
    }

    pub(super) fn read_field(&mut self, receiver: &Expr, class: ClassId, field: usize, span: Span) -> Fallible<Term> {
        let stored = self.stored_field(receiver, class, field, span)?;
        self.convert_erased_field(stored, &receiver.ty, field, FieldAccess::Read)
    }

    fn stored_field(&mut self, receiver: &Expr, class: ClassId, field: usize, span: Span) -> Fallible<Term> {
        if matches!(receiver.kind, E::This)
            && let Some(var) = self.scope.earlier_field(class, field)
        {
            return Ok(Term::var(var, span));
        }
        let of = self.expr(receiver)?;
        let data = self.data_id(class)?;
        if let [only] = self.hierarchies.instances(class)[..]
            && only.class == class
            && !only.unknown
        {
            return Ok(Term::new(TermKind::Field { of, data, constructor: only.constructor, field }, span));
        }
        let tree::Type::Class(own, args) = &receiver.ty else { return unsupported(span, Construct::FieldOfOtherType) };
        let types = self.types(&self.hierarchies.args_as(*own, args, class), span)?;
        Ok(Term::call(self.requests.request(FunctionRole::Accessor(class, field)), types, vec![of], span))
    }

    pub(super) fn accessor(&mut self, class: ClassId, field: usize, name: Var) -> Fallible<Function> {
        let span = self.scala[class].fields[field].span;
        let header = self.field_header(class, field)?;
        let body = self.by_case(class, &header, |this, branch| this.field_in_case(class, field, &header, branch))?;
        // What a subclass of the user's passes to a class of the library has to be checked.
        let mut cases = self.hierarchies.instances(class).into_iter();
        let library = cases.all(|case| self.library.is_trusted(self.scala[case.class].span));
        Ok(Function {
            library: library && self.library.is_trusted(span),
            ..header.with_body(name, Body::Visible(body), span)
        })
    }

    /// One branch of an accessor.
    fn field_in_case(
        &mut self,
        class: ClassId,
        field: usize,
        header: &FunctionHeader,
        mut branch: CaseBranch,
    ) -> Fallible<Term> {
        let case = branch.case;
        if let Some((subclass, argument)) = argument_passed(self.scala, case.class, class, field) {
            let (types, receiver) = self.as_instance_of(subclass, header, &mut branch, argument.span)?;
            let (type_params, this) = self.receiver(subclass, argument.span)?;
            let mut instance = Substitution::of_types(&type_params, &types);
            let this_type = instance.ty(&this.ty);
            return Ok(Term::bind(this.var, Some(this_type), receiver, instance.term(&self.expr(argument)?)));
        }
        let span = self.scala[class].fields[field].span;
        let this = Term::var(header.signature.params[0].var, span);
        if case.class == class && !case.unknown {
            return Ok(this.field(self.data_id(class)?, case.constructor, field));
        }
        let unknown = self.requests.request(FunctionRole::UnknownField(class, field));
        Ok(Term::call(unknown, header.type_args(), vec![this], span))
    }

    pub(super) fn unknown_field(&mut self, class: ClassId, field: usize, name: Var) -> Fallible<Function> {
        Ok(self.field_header(class, field)?.trusted(name, self.scala[class].fields[field].span))
    }

    fn field_header(&mut self, class: ClassId, field: usize) -> Fallible<FunctionHeader> {
        let declared = &self.scala[class].fields[field];
        let ty = self.ty(&declared.ty, declared.span)?;
        self.member_header(class, ty)
    }
}

/// The argument that instances of `class` have for a parameter of an ancestor, with the class that passes it.
fn argument_passed(scala: &tree::Program, class: ClassId, ancestor: ClassId, field: usize) -> Option<(ClassId, &Expr)> {
    scala[class].linearization.iter().find_map(|subclass| {
        let parent = scala[*subclass].parents.iter().find(|parent| parent.class == ancestor)?;
        Some((*subclass, parent.args.get(field)?))
    })
}

/// A lambda that is stored in a `D` at the index `n` takes a `D` at `n - 1`, which Scala's types cannot say.
fn with_lower_index(field: Term, instance: &Type) -> Fallible<Term> {
    let TermKind::Lambda(params, body) = field.kind() else { return Ok(field) };
    let Some(instance) = instance.as_data() else { return Ok(field) };
    let Some(index) = &instance.index else { return Ok(field) };
    let mut params: Vec<Param> = params.clone();
    for param in &mut params {
        if param.ty.as_data().is_some_and(|data| data.id == instance.id && data.index.is_none()) {
            param.ty = indexed(&param.ty, index.clone().minus(Term::int(1, field.span())))?;
        }
    }
    Ok(Term::new(TermKind::Lambda(params, body.clone()), field.span()))
}
