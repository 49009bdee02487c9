//! Chooses the case of an `inline match`.
//!
//! scalac takes the first case that the static type or the constant value of the scrutinee is known to match. The tree
//! may know less than scalac does. So a case is chosen only if it is known to match, and no value of the scrutinee could
//! match an earlier one. More knowledge then leads to the same case, and so does running the match.

use ferritic_frontend::tree::walk::subexpressions;
use ferritic_frontend::tree::{
    ClassId, ClassKind, Expr, ExprKind as E, Pattern, PatternKind, Program, Type, VariableId,
};
use rustc_hash::FxHashMap;

use super::constants::{exact_constant, without_empty_blocks};
use crate::hierarchy::without_upcasts;

/// The types of the arguments that were bound to parameters. scalac goes by those, and not by the declared ones.
pub type ArgumentTypes = FxHashMap<VariableId, Type>;

/// What scalac is sure to know of a scrutinee.
pub struct Scrutinee {
    ty: Type,
    /// A literal.
    pub value: Option<Expr>,
}

impl Scrutinee {
    /// `None` if evaluating it may do something, since scalac may leave that out.
    pub fn of(program: &Program, arguments: &ArgumentTypes, code: &Expr) -> Option<Scrutinee> {
        let value = exact_constant(program, code).map(|literal| Expr { kind: E::Literal(literal), ..code.clone() });
        (value.is_some() || is_inert(code)).then(|| Scrutinee { ty: static_type(program, arguments, code), value })
    }

    /// Whether it matches, if that is the same for every value that it may have.
    pub fn matches(&self, program: &Program, pattern: &Pattern) -> Option<bool> {
        match &pattern.kind {
            PatternKind::Wildcard => Some(true),
            PatternKind::Bind(_, inner) => self.matches(program, inner),
            PatternKind::TypeTest => is_instance(program, &self.ty, &pattern.ty),
            PatternKind::Constructor(parts) => {
                is_instance(program, &self.ty, &pattern.ty).filter(|is| !is || parts.iter().all(only_binds))
            }
            PatternKind::Equals(other) => {
                let value = self.value.as_ref().filter(|value| value.ty == other.ty)?;
                Some(exact_constant(program, value)? == exact_constant(program, other)?)
            }
            // Whether scalac reduces these depends on its version, but it cannot take one that fails.
            PatternKind::Alternatives(options) => {
                options.iter().all(|option| self.matches(program, option) == Some(false)).then_some(false)
            }
            PatternKind::Tuple(_) | PatternKind::Extractor { .. } => None,
        }
    }
}

/// The type that scalac has for an argument, or else a wider one.
pub fn static_type(program: &Program, arguments: &ArgumentTypes, code: &Expr) -> Type {
    let inner = core_of(code);
    if !has_scalacs_type(program, inner) || is_retyped(program, code) {
        return code.ty.clone();
    }
    let argument = if let E::Variable(variable) = inner.kind { arguments.get(&variable) } else { None };
    argument.unwrap_or(&inner.ty).clone()
}

/// scalac gives a case of an enum the type of the enum, and may infer other type arguments.
fn has_scalacs_type(program: &Program, code: &Expr) -> bool {
    if let E::Call(call) = &code.kind {
        return call.type_args.is_empty();
    }
    if let (E::New(_), Type::Class(class, _)) = (&code.kind, &code.ty) {
        return !program[*class].is_enum_value;
    }
    matches!(code.kind, E::Variable(_) | E::This | E::Literal(_) | E::Field(..) | E::Operator(..))
}

/// Whether the mark is on the expression, or on what it only wraps.
fn is_retyped(program: &Program, code: &Expr) -> bool {
    let inner = core_of(code);
    inner.is_retyped
        || subexpressions(program, code).take_while(|part| !std::ptr::eq(*part, inner)).any(|part| part.is_retyped)
}

fn core_of(code: &Expr) -> &Expr {
    let inner = without_upcasts(without_empty_blocks(code));
    if std::ptr::eq(inner, code) { code } else { core_of(inner) }
}

fn is_inert(code: &Expr) -> bool {
    let kind = &core_of(code).kind;
    matches!(kind, E::Variable(_) | E::This | E::Literal(_))
        || matches!(kind, E::New(args) if args.is_empty())
        || matches!(kind, E::Field(owner, ..) if is_inert(owner))
}

fn only_binds(pattern: &Pattern) -> bool {
    matches!(&pattern.kind, PatternKind::Wildcard)
        || matches!(&pattern.kind, PatternKind::Bind(_, inner) if only_binds(inner))
}

/// Whether all values of `own` are instances of `tested`, or none is.
fn is_instance(program: &Program, own: &Type, tested: &Type) -> Option<bool> {
    let is_primitive = |ty: &Type| {
        matches!(ty, Type::Unit | Type::Boolean | Type::Char | Type::Float | Type::Double | Type::String | Type::BigInt)
            || matches!(ty, Type::Bits { width: 8 | 16 | 32 | 64, signed: true })
    };
    if let (Type::Class(class, _), Type::Class(other, args)) = (own, tested) {
        if program[*class].derives_from(*other) {
            return (args.is_empty() || own == tested).then_some(true);
        }
        // A class outside the program may extend an open trait together with any other open class.
        let open =
            |of: ClassId| program.classes().map(|(_, it)| it).filter(move |it| !it.closed && it.derives_from(of));
        let may_mix = |one, other| open(one).any(|it| it.kind == ClassKind::Trait) && open(other).next().is_some();
        let is_shared = program.classes().any(|(_, it)| it.derives_from(*class) && it.derives_from(*other));
        return (!is_shared && !may_mix(*class, *other) && !may_mix(*other, *class)).then_some(false);
    }
    let is_known = |ty: &Type| is_primitive(ty) || matches!(ty, Type::Class(..));
    (is_known(own) && is_known(tested)).then_some(own == tested)
}
