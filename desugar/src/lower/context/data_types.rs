//! The data types of the core program, and what each stands for in Scala.
//!
//! There are three kinds: one for each hierarchy of classes, one for each foreign type that only `@extern` code can
//! look into, and one for `Any`, which gains a constructor for each simple type that the program puts in it.

use std::ops::Index;

use ferritic_frontend::tree::ClassId;
use ferritic_source::Span;
use ferritic_systemfr::syntax::{BitsType, Constructor, DataDef, DataId, FloatType, Param, Type, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Requests;
use crate::errors::Fallible;
use crate::lower::output::{ConstructorId, LoweredFunction, UnorderedProgram};
use crate::origins::{ConstructorOrigin, Origins};

/// The data types so far, indexed by their identities.
#[derive(Default)]
pub struct DataTypes {
    definitions: Vec<DataDef>,
    /// By the leader of the hierarchy. An error is kept, so that each later use fails in the same way.
    of_hierarchies: FxHashMap<ClassId, Fallible<DataId>>,
    /// By the source text of the type.
    of_foreign_types: FxHashMap<String, DataId>,
    of_any: Option<DataId>,
    /// The data types that stand for hierarchies.
    of_classes: FxHashSet<DataId>,
    with_invariant: FxHashSet<ConstructorId>,
    origins: FxHashMap<(DataId, usize), ConstructorOrigin>,
}

impl Index<DataId> for DataTypes {
    type Output = DataDef;

    fn index(&self, id: DataId) -> &DataDef {
        &self.definitions[id.0 as usize]
    }
}

impl DataTypes {
    pub fn definitions(&self) -> &[DataDef] {
        &self.definitions
    }

    /// `None` if the hierarchy has not been declared yet.
    pub fn of_hierarchy(&self, leader: ClassId) -> Option<Fallible<DataId>> {
        self.of_hierarchies.get(&leader).cloned()
    }

    /// Adds a data type with no constructors yet, so that the fields of its constructors can mention it.
    pub fn declare_hierarchy(&mut self, leader: ClassId, name: &str, span: Span, type_params: Vec<Var>) -> DataId {
        let id = self.add(name, span, type_params);
        self.of_hierarchies.insert(leader, Ok(id));
        self.of_classes.insert(id);
        id
    }

    /// Completes a declared hierarchy, or records why that failed.
    pub fn define_hierarchy(
        &mut self,
        leader: ClassId,
        id: DataId,
        constructors: Fallible<Vec<Constructor>>,
    ) -> Fallible<DataId> {
        match constructors {
            Ok(constructors) => {
                self.definitions[id.0 as usize].constructors = constructors;
                Ok(id)
            }
            Err(error) => {
                self.of_hierarchies.insert(leader, Err(error.clone()));
                Err(error)
            }
        }
    }

    /// The hierarchy that the data type stands for, if any.
    pub fn leader_of(&self, id: DataId) -> Option<ClassId> {
        self.of_hierarchies.iter().find(|(_, data)| data.as_ref().ok() == Some(&id)).map(|(leader, _)| *leader)
    }

    pub fn set_invariant(&mut self, id: DataId, invariant: Var) {
        self.definitions[id.0 as usize].invariant = Some(invariant);
    }

    pub fn note_origin(&mut self, id: ConstructorId, origin: ConstructorOrigin) {
        self.origins.insert((id.data, id.constructor), origin);
    }

    pub fn note_class_invariant(&mut self, constructor: ConstructorId) {
        self.with_invariant.insert(constructor);
    }

    pub fn foreign(&mut self, text: &str, span: Span) -> DataId {
        if let Some(id) = self.of_foreign_types.get(text) {
            return *id;
        }
        let id = self.add_opaque(text, span);
        self.of_foreign_types.insert(text.into(), id);
        id
    }

    /// The data type for `Any`. If it is new, `span` becomes the position of its definition.
    pub fn any(&mut self, span: Span) -> DataId {
        let id = self.of_any.unwrap_or_else(|| self.add_opaque("Any", span));
        self.of_any = Some(id);
        id
    }

    /// Once values of any type can go into `Any`, it is as large as `Top`, and no quantifier may range over it.
    pub fn let_any_hold_everything(&mut self) {
        let any = self.any(Span::default());
        let fields = &mut self.definitions[any.0 as usize].constructors[0].fields;
        if fields.iter().all(|field| field.ty != Type::Top) {
            fields.push(Param::new(Var::fresh("value"), Type::Top));
        }
    }

    /// The types that a value of any type variable may turn out to have, once it goes into an `Any`.
    pub fn revealed_types(&self) -> Vec<(&Type, Span)> {
        let Some(any) = self.of_any.map(|id| &self[id]) else { return Vec::new() };
        if any.constructors[0].fields.iter().all(|field| field.ty != Type::Top) {
            return Vec::new();
        }
        any.constructors[1..].iter().map(|testable| (&testable.fields[0].ty, any.span)).collect()
    }

    pub fn is_any(&self, ty: &Type) -> bool {
        ty.as_data().is_some_and(|data| self.of_any == Some(data.id))
    }

    /// The constructor of `Any` that holds the type, if the JVM can tell its values from all others.
    pub fn constructor_in_any(&mut self, ty: &Type, span: Span) -> Option<ConstructorId> {
        let ty = ty.unrefined();
        let name = format!("identity[{}]", self.runtime_class_name(ty)?);
        let data = self.any(span);
        let constructors = &mut self.definitions[data.0 as usize].constructors;
        // The first constructor is the one for all other values.
        let known = (1..constructors.len()).find(|at| constructors[*at].fields[0].ty == *ty);
        let constructor = known.unwrap_or_else(|| {
            constructors.push(plain_constructor(name, vec![Param::new(Var::fresh("value"), ty.clone())]));
            constructors.len() - 1
        });
        self.origins.insert((data, constructor), ConstructorOrigin::Boxed);
        Some(ConstructorId { data, constructor })
    }

    /// Puts the data types together with the functions.
    pub fn into_program(self, functions: Vec<LoweredFunction>, requests: &Requests) -> UnorderedProgram {
        let origins = Origins { functions: requests.origins(), constructors: self.origins, ..Origins::default() };
        UnorderedProgram {
            data: self.definitions,
            functions,
            with_invariant: self.with_invariant,
            origins,
            stand_in_uses: Vec::new(),
        }
    }

    /// Scala's name for a type, if a class of the JVM holds exactly its values.
    fn runtime_class_name(&self, ty: &Type) -> Option<&str> {
        match ty {
            Type::Unit => Some("Unit"),
            Type::Bool => Some("Boolean"),
            Type::Int => Some("BigInt"),
            Type::String => Some("String"),
            Type::Float(FloatType::F32) => Some("Float"),
            Type::Float(FloatType::F64) => Some("Double"),
            Type::Bits(BitsType::CHAR) => Some("Char"),
            Type::Bits(BitsType { width: 8, signed: true }) => Some("Byte"),
            Type::Bits(BitsType { width: 16, signed: true }) => Some("Short"),
            Type::Bits(BitsType { width: 32, signed: true }) => Some("Int"),
            Type::Bits(BitsType { width: 64, signed: true }) => Some("Long"),
            Type::Data(data) if data.args.is_empty() && self.of_classes.contains(&data.id) => Some(&self[data.id].name),
            // The JVM forgets what the parts of these are.
            Type::Data(_) | Type::Var(_) | Type::Pi(_) | Type::Sigma(_) => None,
            Type::Set(_) | Type::Bag(_) | Type::Map(_) | Type::Array(_) => None,
            // These have no class of their own.
            Type::Bits(_) | Type::Real | Type::Nat | Type::Top | Type::Sum(_) => None,
            Type::Forall(_) | Type::Poly(..) | Type::Refine(_) | Type::Subset(_) | Type::Equal(..) => None,
        }
    }

    /// Adds a type of which all that is known is that it has many values.
    fn add_opaque(&mut self, name: &str, span: Span) -> DataId {
        let id = self.add(name, span, Vec::new());
        let unknown = plain_constructor(format!("unknown[{name}]"), identity_fields());
        self.definitions[id.0 as usize].constructors.push(unknown);
        id
    }

    fn add(&mut self, name: &str, span: Span, type_params: Vec<Var>) -> DataId {
        let id = DataId(self.definitions.len() as u32);
        let constructors = Vec::new();
        self.definitions.push(DataDef {
            name: name.into(),
            span,
            type_params,
            constructors,
            invariant: None,
            family: id,
        });
        id
    }
}

/// The fields of a constructor for values that the program cannot see into: just a number that tells them apart.
pub fn identity_fields() -> Vec<Param> {
    vec![Param::new(Var::fresh("identity"), Type::Int)]
}

fn plain_constructor(name: String, fields: Vec<Param>) -> Constructor {
    Constructor::new(name.into(), Vec::new(), Vec::new(), fields, false)
}
