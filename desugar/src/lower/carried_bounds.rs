//! Lets code use a `T` as its upper bound, where `T` stays a type variable: in a class, or if its bound mentions it.
//!
//! The core has no bounded type variables, so each value *carries* the bound: `T <: Sized` is written `T && Sized`. The
//! use is then a cast, which the checker settles by the form of the type, and whoever supplies a `T` shows that it is a
//! `Sized`. As the argument for a parameter with the same bound, `T` stays as it is, since the class or the function adds
//! that.

use ferritic_frontend::tree::walk::{nested_types, plain, substitute};
use ferritic_frontend::tree::{self, ClassId, Program, TypeParamId};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    Constructor, DataDef, DataId, DataType, Function, Mentions, Rewriter, Substitution, Term, TermKind, Type, Var,
    alpha_equal,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use super::output::UnorderedProgram;
use super::terms::cast;
use super::types::is_nothing;
use crate::errors::{Construct, Fallible, unsupported};
use crate::hierarchy::Hierarchies;

/// The bounds that values can carry, by the type variable.
#[derive(Default)]
pub struct CarriedBounds {
    bounds: FxHashMap<Var, Type>,
    /// Whether any code relies on one. If none does, the program is simpler without them.
    is_needed: bool,
    /// The first pattern that would fix a type argument which has a bound written into it.
    fixing_pattern: Option<Span>,
}

impl Lowering<'_> {
    pub(super) fn find_carried_bounds(&mut self) {
        let scala = self.scala;
        let of_classes = scala.classes().flat_map(|(_, class)| &class.type_params);
        let params = of_classes.chain(scala.functions().flat_map(|(_, function)| &function.type_params)).copied();
        let is_candidate = |param: &TypeParamId| {
            !self.type_params.has_stand_in(*param)
                && matches!(scala[*param].upper, Some(tree::Type::Class(class, _)) if scala[class].collection().is_none())
        };
        for param in able_to_carry(scala, self.hierarchies, params.filter(is_candidate).collect()) {
            // A class that cannot be lowered is reported where it is defined or used.
            if let Ok(bound) = self.ty(&bound_of(scala, param), Span::default()) {
                self.carried.bounds.insert(self.type_params.var(param), bound);
            }
        }
    }

    /// A value of a type variable as one of the class `to`, which Scala has found to be among its bounds.
    pub(super) fn as_bound(&mut self, value: Term, var: Var, to: &Type) -> Fallible<Term> {
        let Some(bound) = self.carried.bounds.get(&var).filter(|bound| bound.same_shape(to)) else {
            return unsupported(value.span(), Construct::UseOfBound);
        };
        self.carried.is_needed = true;
        Ok(cast(value, bound.clone()))
    }

    /// Notes a pattern that shows these equations of a subject of the class. No constructor builds an `Expr[T && Sized]`.
    pub(super) fn note_fixed_bounds(&mut self, class: ClassId, subject: &Type, equations: &[(Var, Type)], span: Span) {
        let Some(subject) = subject.as_data() else { return };
        let params = self.type_params.vars(&self.scala[self.hierarchies.root(class)].type_params);
        let bounds = &self.carried.bounds;
        let is_fixed = |var: &Var| {
            bounds.contains_key(var) && equations.iter().any(|(own, ty)| own == var && !matches!(ty, Type::Var(_)))
        };
        for (at, arg) in subject.args.iter().enumerate() {
            let stays = matches!(arg, Type::Var(_)) && params.get(at).is_some_and(|param| bounds.contains_key(param));
            if !stays && Mentions::of_type(arg).type_vars.iter().any(is_fixed) {
                self.carried.fixing_pattern.get_or_insert(span);
            }
        }
    }

    /// Gives the pass that writes the bounds into the lowered program, if it needs them.
    pub(super) fn bound_writer(&mut self) -> Option<BoundWriter> {
        if !self.carried.is_needed {
            return None;
        }
        let mut data_params = FxHashMap::default();
        for (id, class) in self.scala.classes().filter(|(_, class)| class.parents.is_empty()) {
            if let Some(Ok(data)) = self.data.of_hierarchy(self.hierarchies.leader(id))
                && !class.type_params.is_empty()
            {
                data_params.insert(data, self.type_params.vars(&class.type_params));
            }
        }
        Some(BoundWriter {
            bounds: std::mem::take(&mut self.carried.bounds),
            written_params: self.type_params.all_vars().collect(),
            data_params,
            function_params: FxHashMap::default(),
            site: Span::default(),
            misfit: None,
            fixing_pattern: self.carried.fixing_pattern,
        })
    }
}

fn bound_of(scala: &Program, param: TypeParamId) -> tree::Type {
    scala[param].upper.as_ref().map_or(tree::Type::Any, plain)
}

/// Leaves out the parameters that would make one Scala type two types of the core, and then those that rely on them.
fn able_to_carry(scala: &Program, hierarchies: &Hierarchies, mut params: Vec<TypeParamId>) -> Vec<TypeParamId> {
    while !params.is_empty() {
        let mut unable: Vec<TypeParamId> =
            scala.classes().flat_map(|(class, _)| at_odds_with_root(scala, hierarchies, class, &params)).collect();
        unable.extend(params.iter().filter(|param| needs_bounds_inside(scala, &bound_of(scala, **param), &params)));
        unable.extend(scala.classes().flat_map(|(class, _)| held_by_their_bounds(scala, hierarchies, class)));
        if !unable.iter().any(|param| params.contains(param)) {
            break;
        }
        params.retain(|param| !unable.contains(param));
    }
    params
}

/// A dispatcher passes values between a class and its root, so a parameter must carry the same bound in both. Gives the
/// parameters of the two for which that fails.
fn at_odds_with_root(
    scala: &Program,
    hierarchies: &Hierarchies,
    class: ClassId,
    carrying: &[TypeParamId],
) -> Vec<TypeParamId> {
    let root = hierarchies.root(class);
    let (own, of_root) = (&scala[class].type_params, &scala[root].type_params);
    let is_other_generic_root =
        |other: ClassId| other != root && scala[other].parents.is_empty() && !scala[other].type_params.is_empty();
    if own.is_empty() && of_root.is_empty() {
        return Vec::new();
    }
    if hierarchies.classes(class).any(is_other_generic_root) {
        return [&own[..], of_root].concat();
    }
    let passed = hierarchies.args_passed_to(class, root);
    let mut at_odds: Vec<TypeParamId> =
        own.iter().copied().filter(|param| !passed.contains(&tree::Type::Param(*param))).collect();
    for (arg, &root_param) in passed.iter().zip(of_root) {
        if let &tree::Type::Param(param) = arg
            && (carrying.contains(&param) != carrying.contains(&root_param)
                || bound_of(scala, param) != substitute(&bound_of(scala, root_param), of_root, &passed))
        {
            at_odds.extend([param, root_param]);
        }
    }
    at_odds
}

/// The parameters whose bounds hold the class, if that has fields. A data type cannot recur through an intersection.
fn held_by_their_bounds(scala: &Program, hierarchies: &Hierarchies, class: ClassId) -> Vec<TypeParamId> {
    let is_own = |held: ClassId| hierarchies.leader(held) == hierarchies.leader(class);
    let is_held = |param: &TypeParamId| {
        !scala[class].fields.is_empty() && hierarchies.held_by(&bound_of(scala, *param)).into_iter().any(is_own)
    };
    scala[class].type_params.iter().copied().filter(is_held).collect()
}

/// Whether a bound would itself have to be written with bounds, as in `T <: Ordered[T]`, where that would never end.
fn needs_bounds_inside(scala: &Program, bound: &tree::Type, carrying: &[TypeParamId]) -> bool {
    let carries = |ty: &tree::Type| matches!(ty, tree::Type::Param(param) if carrying.contains(param));
    let tree::Type::Class(class, args) = bound else { return true };
    let stays_plain = |param: &TypeParamId, arg: &tree::Type| carrying.contains(param) && carries(arg);
    let mut args = scala[*class].type_params.iter().zip(args);
    args.any(|(param, arg)| !stays_plain(param, arg) && nested_types(arg).any(carries))
}

/// Writes `T && B` for each `T` that carries the bound `B`.
pub struct BoundWriter {
    bounds: FxHashMap<Var, Type>,
    /// The variables for Scala's type parameters. Lowering makes others, which are only passed on.
    written_params: FxHashSet<Var>,
    /// The type parameters of each hierarchy's root.
    data_params: FxHashMap<DataId, Vec<Var>>,
    function_params: FxHashMap<Var, Vec<Var>>,
    /// The code that is being rewritten.
    site: Span,
    /// The first place with a type argument that is below its bound in Scala, but not in the core.
    misfit: Option<Span>,
    fixing_pattern: Option<Span>,
}

impl BoundWriter {
    pub fn write_into(mut self, program: &mut UnorderedProgram) -> Fallible<()> {
        if let Some(pattern) = self.fixing_pattern {
            return unsupported(pattern, Construct::FixedBoundedParameter);
        }
        self.note_functions(program.functions.iter().map(|lowered| &lowered.function));
        for definition in &mut program.data {
            self.write_into_data(definition);
        }
        for lowered in &mut program.functions {
            self.site = lowered.function.span;
            lowered.function = self.function(&lowered.function);
        }
        self.misfit.map_or(Ok(()), |site| unsupported(site, Construct::ArgumentBelowBound))
    }

    fn note_functions<'f>(&mut self, functions: impl Iterator<Item = &'f Function>) {
        self.function_params.extend(functions.map(|function| (function.name, function.type_params.clone())));
    }

    fn write_into_data(&mut self, definition: &mut DataDef) {
        self.site = definition.span;
        let params = self.data_params.get(&definition.family).cloned().unwrap_or_default();
        for constructor in &mut definition.constructors {
            let result = self.arguments(&params, &constructor.result);
            let fields = self.telescope(constructor.declared_fields());
            let type_params = constructor.declared_params().to_vec();
            *constructor = Constructor::new(constructor.name, type_params, result, fields, constructor.singleton);
        }
    }

    fn arguments(&mut self, params: &[Var], args: &[Type]) -> Vec<Type> {
        let mut written = Vec::new();
        for (at, arg) in args.iter().enumerate() {
            let bound = params.get(at).and_then(|param| self.bounds.get(param));
            let bound = bound.map(|bound| Substitution::of_types(params, args).ty(bound));
            if bound.as_ref().is_some_and(|bound| !self.fits(arg, bound)) {
                self.misfit.get_or_insert(self.site);
            }
            // A narrower bound of the argument's own would be lost.
            let is_added = |var: &Var, bound: &Type| self.bounds.get(var).is_none_or(|own| alpha_equal(own, bound));
            let stays = matches!((arg, &bound), (Type::Var(var), Some(bound)) if is_added(var, bound));
            written.push(if stays { arg.clone() } else { self.ty(arg) });
        }
        written
    }

    /// Whether the values of an argument are represented as those of the bound are.
    fn fits(&self, arg: &Type, bound: &Type) -> bool {
        let Type::Var(var) = arg.unrefined() else { return is_nothing(arg) || arg.same_shape(bound) };
        self.bounds.get(var).map_or(!self.written_params.contains(var), |own| own.same_shape(bound))
    }
}

impl Rewriter for BoundWriter {
    fn ty(&mut self, ty: &Type) -> Type {
        let bound = if let Type::Var(var) = ty { self.bounds.get(var) } else { None };
        match bound {
            Some(bound) => Type::intersection(ty.clone(), bound.clone()),
            None => self.type_parts(ty),
        }
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        let params = self.data_params.get(&ty.id).cloned().unwrap_or_default();
        let args = self.arguments(&params, &ty.args);
        DataType { args, index: ty.index.as_ref().map(|index| self.term(index)), ..*ty }
    }

    fn term(&mut self, term: &Term) -> Term {
        if term.span() != Span::default() {
            self.site = term.span();
        }
        if let TermKind::Fix(group, _) = term.kind() {
            self.note_functions(group.functions.iter());
        }
        if let TermKind::TypeApply(callee, args) = term.kind()
            && let Some(params) = callee.as_var().and_then(|name| self.function_params.get(&name)).cloned()
        {
            return Term::new(TermKind::TypeApply(callee.clone(), self.arguments(&params, args)), term.span());
        }
        self.term_parts(term)
    }
}
