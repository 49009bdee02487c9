//! Writes claims as core text, each on one line, so that a line in a report names its claim.

use std::fmt::{Display, Formatter, Result};

use itertools::Itertools;

use crate::syntax::{Claim, Constructor, Helper, Operator, Term, Type};

const PRELUDE: &str = "\
type Opt[X] = case No case Yes(item: X)
type Sink[X] = case Sink(test: X -> Bool)
type Only[X] = case Only(item: X) invariant isOnly
def isOnly[X](only: bare Only[X]): Bool = forall (x: X) => x == only.Only.item
type Tag[X] = case OfBool(item: Bool): Tag[Bool] case OfBit: Tag[{i: Int | 0 <= i && i <= 1}] case OfInt: Tag[Int]
type Same[X, Y] = case Refl[Z]: Same[Z, Z]
type Chain = case End case Link(item: Bool, rest: Chain)
def isEmpty[X](): Bool = forall (x: X) => false
def isSingle[X](): Bool = forall (x: X, y: X) => x == y
def all[X](test: X -> Bool): Bool = forall (x: X) => test(x)
def pick[X](given: X): X = choose (x: X) => true
def constant[X](x: X): Bool -> X = fun (b: Bool) => x
def read[X](tag: Tag[X], other: X): X =
  typecase (tag) is OfBool then tag.OfBool.item
  else typecase (tag) is OfBit then 1 else typecase (tag) is OfInt then -1 else other
def coerce[X, Y](same: Same[X, Y], x: X): Y = typecase (same) is Refl[Z] then x else err[Y]
";

const HIDDEN: &str = "type Pack = case Pack[A](item: A, test: A -> Bool): Pack\n";

/// The definitions that claims use. The model has its own account of each.
pub fn prelude(has_subsets: bool) -> String {
    format!("{PRELUDE}{}", if has_subsets { HIDDEN } else { "" })
}

pub fn definition(name: &str, claim: &Claim) -> String {
    let params = claim.params.iter().map(|(var, ty)| format!("v{var}: {ty}")).join(", ");
    let requires = claim.requires.as_ref().map_or(String::new(), |holds| format!(" requires {holds}"));
    let function = format!("def {name}({params}){requires}: {} = {}", claim.result, claim.body);
    match claim.index {
        Some(index) => format!("fix[v{index}] {{ {function} }}"),
        None => function,
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Type::Unit | Type::Bool | Type::Int | Type::Nat | Type::Top => write!(f, "{self:?}"),
            Type::Between(low, high) => write!(f, "{{i: Int | {low} <= i && i <= {high}}}"),
            Type::Pair(0, first, second) => write!(f, "({first}, {second})"),
            Type::Pair(var, first, second) => write!(f, "(v{var}: {first}, {second})"),
            Type::Sum(left, right) => write!(f, "({left} + {right})"),
            Type::Function(0, domain, result) => write!(f, "(({domain}) -> {result})"),
            Type::Function(var, domain, result) => write!(f, "((v{var}: {domain}) -> {result})"),
            Type::Set(element) => write!(f, "Set[{element}]"),
            Type::Data(data, args) => write!(f, "{data:?}{}", type_arguments(args)),
            Type::Chain(index) => write!(f, "Chain at ({index})"),
            Type::Refine(var, base, holds) => write!(f, "{{v{var}: {base} | {holds}}}"),
            Type::Equal(left, right) => write!(f, "Eq({left}, {right})"),
            Type::Forall(var, domain, body) => write!(f, "(forall v{var}: {domain}. {body})"),
            Type::Bottom => write!(f, "{{}}"),
            Type::Singleton(base, only) => write!(f, "{{{base} = {only}}}"),
            Type::Intersection(left, right) => write!(f, "({left} && {right})"),
            Type::Union(left, right) => write!(f, "({left} || {right})"),
            Type::Exists(var, domain, body) => write!(f, "(exists v{var}: {domain}. {body})"),
            Type::Where(var, base, proposition) => write!(f, "{{v{var}: {base} where {proposition}}}"),
            Type::Judgement(term, ty) => write!(f, "[{term} : {ty}]"),
            Type::Complement(ty) => write!(f, "(!{ty})"),
            Type::If(test, then, otherwise) => write!(f, "(if {test} then {then} else {otherwise})"),
            Type::IfInhabited(test, then, otherwise) => write!(f, "(if type ({test}) then {then} else {otherwise})"),
            Type::Match(number, zero, var, above) => write!(f, "match({number}, {zero}, v{var} => {above})"),
            Type::Image(function, domain, among) => write!(f, "image({function}, {domain}, {among})"),
            Type::Preimage(function, result, among) => write!(f, "preimage({function}, {result}, {among})"),
        }
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Term::Var(var) => write!(f, "v{var}"),
            Term::Unit => write!(f, "()"),
            Term::Bool(value) => write!(f, "{value}"),
            Term::Int(value @ ..0) => write!(f, "({value})"),
            Term::Int(value) => write!(f, "{value}"),
            Term::Not(operand) => write!(f, "(!{operand})"),
            Term::Binary(operator, left, right) => write!(f, "({left} {} {right})", symbol(*operator)),
            Term::If(test, then, otherwise) => write!(f, "(if {test} then {then} else {otherwise})"),
            Term::Let(var, None, value, body) => write!(f, "(let v{var} = {value} in {body})"),
            Term::Let(var, Some(ty), value, body) => write!(f, "(let v{var}: {ty} = {value} in {body})"),
            Term::Pair(first, second) => write!(f, "({first}, {second})"),
            Term::Project(pair, at) => write!(f, "({pair}.{at})"),
            Term::Inject(side, ty, value) => write!(f, "{}[{ty}]({value})", ["left", "right"][*side]),
            Term::EitherMatch(sum, var, branches) => {
                write!(f, "either_match({sum}, v{var} => {}, v{var} => {})", branches[0], branches[1])
            }
            Term::Lambda(var, ty, body) => write!(f, "(fun (v{var}: {ty}) => {body})"),
            Term::Apply(function, argument) => write!(f, "{function}({argument})"),
            Term::Forall(var, ty, holds) => write!(f, "(forall (v{var}: {ty}) => {holds})"),
            Term::Choose(var, ty, holds) => write!(f, "(choose (v{var}: {ty}) => {holds})"),
            Term::Fold(ty, constructor, fields) => {
                write!(f, "fold[{ty}].{constructor:?}({})", fields.iter().join(", "))
            }
            Term::Is(value, constructor) => write!(f, "({value} is {constructor:?})"),
            Term::Field(value, constructor, at) => write!(f, "{value}.{constructor:?}.{}", field(*constructor, *at)),
            Term::SetOf(ty, elements) => write!(f, "#set_of[{ty}]({})", elements.iter().join(", ")),
            Term::Contains(ty, set, element) => write!(f, "#set_contains[{ty}]({set}, {element})"),
            Term::Call(helper, types, args) => {
                write!(f, "{}{}({})", name(*helper), type_arguments(types), args.iter().join(", "))
            }
            Term::Unpack(tester, holder) => write!(
                f,
                "(typecase (v{tester}) is Pack[A] \
                 then #cast[A -> Bool](v{tester}.Pack.test)(#cast[A](v{holder}.Pack.item)) else err[Bool])"
            ),
            Term::Cast(ty, value) => write!(f, "#cast[{ty}]({value})"),
            Term::Witnessed { var, domain, body, value, witness } => {
                write!(f, "(let packed: (exists v{var}: {domain}. {body}) = inst({value}, {witness}) in packed)")
            }
            Term::Error(ty) => write!(f, "err[{ty}]"),
        }
    }
}

fn type_arguments(types: &[Type]) -> String {
    if types.is_empty() { String::new() } else { format!("[{}]", types.iter().join(", ")) }
}

fn symbol(operator: Operator) -> &'static str {
    match operator {
        Operator::And => "&&",
        Operator::Or => "||",
        Operator::Equal => "==",
        Operator::Less => "<",
        Operator::Plus => "+",
        Operator::Minus => "-",
    }
}

fn field(constructor: Constructor, at: usize) -> &'static str {
    match (constructor, at) {
        (Constructor::Sink, _) => "test",
        (Constructor::Link, 1) => "rest",
        _ => "item",
    }
}

fn name(helper: Helper) -> &'static str {
    match helper {
        Helper::IsEmpty => "isEmpty",
        Helper::IsSingle => "isSingle",
        Helper::All => "all",
        Helper::Pick => "pick",
        Helper::Constant => "constant",
        Helper::Read => "read",
        Helper::Coerce => "coerce",
    }
}
