//! Builds the Scala value that a core value stands for.
//!
//! An instance is built by running its constructor, so one that breaks its class invariant cannot be built. The Scala
//! type settles what a core value leaves open: a `Char` and a `UInt16` are alike there, as are a pair and a `MutableMap`.

use ferritic_desugar::ConstructorOrigin;
use ferritic_frontend::tree::walk::substitute;
use ferritic_frontend::tree::{self, ClassId, Collection, FunctionId, LibraryClass, Type};
use ferritic_interpreter::{IntegerType, SkippedPart, Value};
use ferritic_systemfr::eval::{Table, Value as CoreValue};
use ferritic_systemfr::syntax::{BitsType, FloatType, Literal};

use super::{NoValue, ScalaRunner};
use crate::problem::Unbuildable;
use crate::stops::unrunnable;

/// An array of up to this many elements has each of them built by itself.
const LONGEST_DENSE: u32 = 64;

const NO_COUNTERPART: NoValue = NoValue::Unbuildable(Unbuildable::NoCounterpart);

impl<'a> ScalaRunner<'a> {
    pub(super) fn inputs<'t>(
        &mut self,
        values: &[CoreValue],
        types: impl IntoIterator<Item = &'t Type>,
    ) -> Result<Vec<Value<'a>>, NoValue> {
        let types: Vec<&Type> = types.into_iter().collect();
        if types.len() != values.len() {
            return Err(NO_COUNTERPART);
        }
        values.iter().zip(types).map(|(value, ty)| self.input(value, ty)).collect()
    }

    /// Where the type is a type parameter or `Any`, the value alone decides.
    pub(super) fn input(&mut self, value: &CoreValue, ty: &Type) -> Result<Value<'a>, NoValue> {
        let ty = bare(ty);
        let (collection, args) = match ty {
            Type::Class(class, args) => (self.code.tree[*class].collection(), &args[..]),
            _ => (None, &[][..]),
        };
        if let Some(built) = self.other_sequence(value, ty) {
            return built;
        }
        let [first, second] = [0, 1].map(|at| args.get(at).unwrap_or(&Type::Any));
        let built = match value {
            CoreValue::Literal(literal) => return Ok(scala_literal(literal, ty)),
            // A counterexample shows these as `BigInt`s.
            CoreValue::Abstract(number) => return Ok(Value::big_int(i64::from(*number))),
            CoreValue::Tuple(parts) => match (&parts[..], ty) {
                ([CoreValue::Map(entries), default], _) if collection == Some(Collection::MutableMap) => {
                    let (entries, default) = (self.entries(entries, first, second)?, self.input(default, second)?);
                    self.interpreter.mutable_map_of(entries, default)
                }
                (_, Type::Tuple(types)) => return self.inputs(parts, types).map(Value::tuple),
                (_, Type::Any | Type::Param(_)) => return self.inputs(parts, vec![ty; parts.len()]).map(Value::tuple),
                _ => return Err(NO_COUNTERPART),
            },
            CoreValue::Data(data, constructor, fields) => {
                return match (self.origins.constructors.get(&(*data, *constructor)), &fields[..]) {
                    (Some(ConstructorOrigin::Instance { class, members }), _) => {
                        self.instance(*class, members, fields, ty)
                    }
                    (Some(ConstructorOrigin::Boxed), [content]) => self.input(content, &Type::Any),
                    (Some(ConstructorOrigin::UnknownSubclass(class)), _) => {
                        Err(NoValue::Unbuildable(Unbuildable::UnknownSubclass(self.code.tree[*class].name.clone())))
                    }
                    // Only `@extern` code can look into any other value. One that is equal to itself alone will do.
                    (_, [CoreValue::Literal(Literal::Int(identity))]) => {
                        Ok(Value::tabulated(identity.try_into().map_err(|_| NO_COUNTERPART)?, Vec::new(), None))
                    }
                    _ => Err(NO_COUNTERPART),
                };
            }
            CoreValue::Set(members) => {
                let members = self.inputs(members, vec![first; members.len()])?;
                self.interpreter.set_of(members)
            }
            CoreValue::Bag(counts) => {
                let counts: Vec<_> =
                    counts.iter().map(|(key, count)| (key.clone(), CoreValue::int(count.clone()))).collect();
                let counts = self.entries(&counts, first, &Type::BigInt)?;
                self.interpreter.bag_of(counts)
            }
            CoreValue::Map(entries) => {
                let entries = self.entries(entries, first, second)?;
                self.interpreter.map_of(entries)
            }
            CoreValue::Array(array) => {
                let Some(rest) = array.rest.as_ref().filter(|_| array.length > LONGEST_DENSE) else {
                    let elements = (0..array.length).map(|at| self.input(array.get(at).ok_or(NO_COUNTERPART)?, first));
                    return elements.collect::<Result<_, _>>().map(Value::array);
                };
                let mut listed = Vec::new();
                for (at, element) in array.entries.range(..array.length) {
                    listed.push((*at as usize, self.input(element, first)?));
                }
                return Ok(Value::sparse_array(array.length as usize, listed, self.input(rest, first)?));
            }
            CoreValue::Table(table) => return self.function(table, ty),
            CoreValue::Inject(..) | CoreValue::Closure(_) => return Err(NO_COUNTERPART),
        };
        built.map_err(NoValue::WhileBuilding)
    }

    /// The core has a list for a `Vector` too. `None` if a `List` has the type.
    fn other_sequence(&mut self, list: &CoreValue, ty: &Type) -> Option<Result<Value<'a>, NoValue>> {
        let (tree, Type::Class(class, args)) = (self.code.tree, ty) else { return None };
        let named = |known| tree.classes().find(|(_, class)| class.known == Some(known)).map(|(id, _)| id);
        let holder = match tree[*class].known? {
            LibraryClass::IndexedSeq => named(LibraryClass::Vector)?,
            LibraryClass::Vector | LibraryClass::View | LibraryClass::OtherSeq => *class,
            _ => return None,
        };
        let elements = self.input(list, &Type::Class(named(LibraryClass::List)?, args.clone()));
        Some(elements.and_then(|list| self.interpreter.build(holder, vec![list]).map_err(NoValue::WhileBuilding)))
    }

    fn entries(
        &mut self,
        entries: &[(CoreValue, CoreValue)],
        key_type: &Type,
        value_type: &Type,
    ) -> Result<Vec<(Value<'a>, Value<'a>)>, NoValue> {
        entries.iter().map(|(key, value)| Ok((self.input(key, key_type)?, self.input(value, value_type)?))).collect()
    }

    fn instance(
        &mut self,
        class: ClassId,
        members: &[FunctionId],
        fields: &[CoreValue],
        ty: &Type,
    ) -> Result<Value<'a>, NoValue> {
        let tree = self.code.tree;
        let (declared, type_args) = (&tree[class], type_args_of(tree, class, ty));
        let (parameters, state) = fields.split_at_checked(declared.fields.len()).ok_or(NO_COUNTERPART)?;
        let types: Vec<Type> =
            declared.fields.iter().map(|it| substitute(&it.ty, &declared.type_params, &type_args)).collect();
        let mut parameters = self.inputs(parameters, &types)?;
        self.settle_fields(class, &mut parameters)?;
        let state = self.inputs(state, members.iter().map(|member| &tree[*member].result))?;
        members.iter().try_for_each(|member| self.refuse_singleton(tree[*member].name_span))?;

        let skipped_before = self.interpreter.skipped().len();
        let instance = self.interpreter.build(class, parameters).map_err(NoValue::WhileBuilding)?;
        if !members.is_empty() {
            let state: Vec<_> = members.iter().copied().zip(state).collect();
            if !self.interpreter.set_members(&instance, &state).map_err(NoValue::WhileBuilding)? {
                return Err(NoValue::Unbuildable(Unbuildable::UnreachableState(declared.name.clone())));
            }
        }
        // An invariant that was not checked may be false.
        let mut skipped = self.interpreter.skipped()[skipped_before..].iter();
        match skipped.find(|skipped| skipped.part != SkippedPart::Code) {
            Some(skipped) => Err(NoValue::Unbuildable(Unbuildable::Unchecked(unrunnable(self.code, skipped.cause)))),
            None => Ok(instance),
        }
    }

    fn function(&mut self, table: &Table, ty: &Type) -> Result<Value<'a>, NoValue> {
        let (params, result) = match ty {
            Type::Function(params, result) => (&params[..], &**result),
            _ => (&[][..], &Type::Any),
        };
        let mut rows = Vec::new();
        for (args, listed) in &table.rows {
            let types = (0..args.len()).map(|at| params.get(at).unwrap_or(&Type::Any));
            rows.push((self.inputs(args, types)?, self.input(listed, result)?));
        }
        let otherwise = table.otherwise.as_ref().map(|otherwise| self.input(otherwise, result)).transpose()?;
        Ok(Value::tabulated(table.identity, rows, otherwise))
    }
}

/// Without the refinements and the index around it.
pub(super) fn bare(mut ty: &Type) -> &Type {
    while let Type::Refined(_, base, _) | Type::IndexedAt(base, _) = ty {
        ty = base;
    }
    ty
}

fn scala_literal<'a>(literal: &Literal, ty: &Type) -> Value<'a> {
    match literal {
        Literal::Unit => Value::Unit,
        Literal::Bool(truth) => Value::Boolean(*truth),
        Literal::Int(number) => Value::big_int(number),
        Literal::Bits(BitsType::CHAR, code) if !matches!(ty, Type::Bits { .. }) => {
            Value::Integer(IntegerType::Char, code.into())
        }
        Literal::Bits(bits, number) => {
            Value::Integer(IntegerType::Bits { width: bits.width as u16, signed: bits.signed }, number.into())
        }
        Literal::Real(number) => Value::real(number.clone()),
        Literal::Float(number) if number.ty() == FloatType::F32 => Value::Float(number.value() as f32),
        Literal::Float(number) => Value::Double(number.value()),
        Literal::String(units) => Value::string(units.to_vec()),
    }
}

/// The type arguments of a class in a value that has the type of one of its ancestors. `Any` where that does not say.
fn type_args_of(tree: &tree::Program, class: ClassId, ty: &Type) -> Vec<Type> {
    let declared = &tree[class];
    let mut args = vec![Type::Any; declared.type_params.len()];
    let Type::Class(ancestor, known) = ty else { return args };
    if *ancestor == class {
        return known.clone();
    }
    if let Some(parent) = declared.parents.iter().find(|parent| tree[parent.class].linearization.contains(ancestor)) {
        for (passed, arg) in parent.type_args.iter().zip(type_args_of(tree, parent.class, ty)) {
            if let Some(at) = declared.type_params.iter().position(|param| *passed == Type::Param(*param)) {
                args[at] = arg;
            }
        }
    }
    args
}
