//! Types. A hierarchy of classes is one data type, and a class is the refinement of it to its own cases.

use std::sync::Arc;

use ferritic_frontend::tree::{
    self, Annotation, ClassId, ClassKind, Collection, FunctionId, FunctionKind, TypeParamId, Variance,
};
use ferritic_source::{Diagnostic, Span};
use ferritic_systemfr::syntax::{
    BitsType, Constructor, DataDef, DataId, DataType, FloatType, Kind, Mentions, Origin, Param, Requirement, Signature,
    Term, TermKind, Type, Var,
};

use super::{Lowering, Role};
use crate::hierarchy::Case;
use crate::{Lowered, unsupported};

pub fn nothing(span: Span) -> Type {
    Type::refine(Var::fresh("nothing"), Type::Unit, Requirement::new(Term::bool(false, span), Kind::Unreachable))
}

/// Whether a core type stands for a `MutableMap`, and not for a pair that the user wrote.
pub fn is_mutable_map(ty: &Type) -> bool {
    let Type::Sigma(components) = ty.unrefined() else { return false };
    components.first().is_some_and(|entries| entries.var.origin() == Origin::MutableMapEntries)
}

pub fn is_nothing(ty: &Type) -> bool {
    matches!(ty, Type::Refine(by) if by.0.ty == Type::Unit && by.1.holds.as_bool() == Some(false) && by.1.reason.kind == Kind::Unreachable)
}

/// `{x: domain | pre(x)} => result`
pub fn partial_function(pre: Var, domain: Type, result: Type, span: Span) -> Signature {
    let argument = Var::fresh("argument");
    let defined =
        Requirement::new(Term::call(pre, Vec::new(), vec![Term::var(argument, span)], span), Kind::Precondition);
    Signature::plain(vec![Param::unnamed(Type::refine(argument, domain, defined))], result)
}

impl Lowering<'_> {
    pub(super) fn types(&mut self, types: &[tree::Type], span: Span) -> Lowered<Vec<Type>> {
        types.iter().map(|ty| self.ty(ty, span)).collect()
    }

    pub(super) fn ty(&mut self, ty: &tree::Type, span: Span) -> Lowered<Type> {
        Ok(match ty {
            tree::Type::Nothing => nothing(span),
            tree::Type::Unit => Type::Unit,
            tree::Type::Boolean => Type::Bool,
            tree::Type::BigInt => Type::Int,
            tree::Type::Bits { width, signed } => Type::Bits(BitsType { width: *width, signed: *signed }),
            tree::Type::Char => Type::Bits(BitsType::CHAR),
            tree::Type::Real => Type::Real,
            tree::Type::String => Type::String,
            tree::Type::Any => Type::data(self.any(span), Vec::new()),
            tree::Type::Float => Type::Float(FloatType::F32),
            tree::Type::Double => Type::Float(FloatType::F64),
            tree::Type::Param(param) => match self.stand_ins.get(param).cloned() {
                Some(bound) => self.ty(&bound, span)?,
                None => Type::Var(self.type_var(*param)),
            },
            tree::Type::Tuple(components) => Type::tuple(self.types(components, span)?),
            tree::Type::Function(params, result) => self.function_type(params, result, span)?,
            tree::Type::Class(class, args) => match self.scala[*class].collection() {
                Some(primitive) => collection(primitive, self.types(args, span)?, span)?,
                None => self.class_type(*class, args, span)?,
            },
            tree::Type::IndexedAt(inner, index) => {
                let (inner, index) = (self.ty(inner, span)?, self.expr(&index.0)?);
                indexed(&inner, index)?
            }
            tree::Type::Refined(variable, base, condition) => {
                let (base, var) = (self.ty(base, span)?, self.bind(*variable));
                Type::refine(var, base, Requirement::new(self.expr(&condition.0)?, Kind::Refinement))
            }
            tree::Type::Foreign(text) => Type::data(self.foreign(text, span), Vec::new()),
        })
    }

    pub(super) fn type_var(&mut self, param: TypeParamId) -> Var {
        *self.type_vars.entry(param).or_insert_with(|| Var::written(self.scala[param].name.as_str()))
    }

    pub(super) fn type_vars(&mut self, params: &[TypeParamId]) -> Vec<Var> {
        params.iter().map(|param| self.type_var(*param)).collect()
    }

    pub(super) fn class_type(&mut self, class: ClassId, args: &[tree::Type], span: Span) -> Lowered<Type> {
        let whole = Type::data(self.data_id(class)?, self.data_args(class, args, span)?);
        let var = Var::fresh("self");
        let test = self.is_instance(&Term::var(var, span), class)?;
        Ok(if test.as_bool() == Some(true) {
            whole
        } else {
            Type::refine(var, whole, Requirement::new(test, Kind::Cast))
        })
    }

    /// Whether a value of the class's hierarchy is an instance of the class.
    pub(super) fn is_instance(&mut self, value: &Term, class: ClassId) -> Lowered<Term> {
        let (id, instances) = (self.data_id(class)?, self.hierarchies.instances(class));
        if instances.len() == self.hierarchies.cases(class).len() {
            return Ok(Term::bool(true, value.span()));
        }
        Ok(instances.iter().fold(Term::bool(false, value.span()), |any, (case, _)| any.or(value.clone().is(id, *case))))
    }

    /// A root with fewer type parameters than another of its hierarchy fills the rest with `Unit`.
    fn data_args(&mut self, class: ClassId, args: &[tree::Type], span: Span) -> Lowered<Vec<Type>> {
        let id = self.data_id(class)?;
        let mut args = self.types(&self.hierarchies.args_as(class, args, self.hierarchies.root(class)), span)?;
        args.resize(self.data[id.0 as usize].type_params.len(), Type::Unit);
        Ok(args)
    }

    fn add_data(&mut self, name: &str, span: Span, type_params: Vec<Var>) -> DataId {
        let id = DataId(self.data.len() as u32);
        self.data.push(DataDef {
            name: name.into(),
            span,
            type_params,
            constructors: Vec::new(),
            invariant: None,
            family: id,
        });
        id
    }

    /// A type of which all that is known is that it has many values.
    pub(super) fn foreign(&mut self, text: &str, span: Span) -> DataId {
        if let Some(id) = self.foreign_ids.get(text) {
            return *id;
        }
        let id = self.add_data(text, span, Vec::new());
        let any = Constructor {
            name: format!("unknown[{text}]").into(),
            type_params: Vec::new(),
            result: Vec::new(),
            fields: identity(),
            singleton: false,
        };
        self.data[id.0 as usize].constructors.push(any);
        self.foreign_ids.insert(text.into(), id);
        id
    }

    pub(super) fn data_id(&mut self, class: ClassId) -> Lowered<DataId> {
        let (scala, hierarchies) = (self.scala, self.hierarchies);
        let leader = hierarchies.leader(class);
        if let Some(known) = self.data_ids.get(&leader) {
            return known.clone();
        }
        let roots = hierarchies.classes(class).map(|class| hierarchies.root(class));
        let root = &scala[roots.min_by_key(|root| std::cmp::Reverse(scala[*root].type_params.len())).unwrap_or(class)];
        let type_params = root.type_params.iter().map(|param| Var::written(scala[*param].name.as_str())).collect();
        let id = self.add_data(&root.name, root.span, type_params);
        self.data_ids.insert(leader, Ok(id));
        self.transparent.insert(id);
        let defined = self.define_cases(leader, id).map(|()| id);
        self.data_ids.insert(leader, defined.clone());
        defined
    }

    fn define_cases(&mut self, leader: ClassId, id: DataId) -> Lowered<()> {
        let (scala, mut constructors) = (self.scala, Vec::new());
        for (at, case) in self.hierarchies.cases(leader).iter().enumerate() {
            constructors.push(self.constructor(*case)?);
            let is_guarded = !self.guards(case.class).is_empty();
            self.guarded.extend(is_guarded.then_some((id, at)));
            if is_guarded || case.unknown {
                self.data[id.0 as usize].invariant = Some(self.request(Role::DataInvariant(leader)));
            }
            for ancestor in &scala[case.class].linearization {
                let is_strict = |member: &FunctionId| {
                    let reached = scala.functions[member.0 as usize].as_ref();
                    reached.is_some_and(|member| {
                        member.kind == FunctionKind::Val && !member.annotations.has(Annotation::Inline)
                    })
                };
                let vals = scala[*ancestor].members.iter().copied().filter(is_strict).map(Role::Body);
                self.computed.extend(vals.chain([Role::Initialiser(*ancestor)]).map(|role| ((id, at), role)));
            }
        }
        self.data[id.0 as usize].constructors = constructors;
        Ok(())
    }

    fn constructor(&mut self, case: Case) -> Lowered<Constructor> {
        let class = &self.scala[case.class];
        let mut result = self.data_args(case.class, &self.hierarchies.own_args(case.class), class.span)?;
        // What is a `List[Nothing]` is a list of anything.
        for (arg, param) in result.iter_mut().zip(&self.scala[self.hierarchies.root(case.class)].type_params) {
            if is_nothing(arg) && self.scala[*param].variance == Variance::Covariant {
                *arg = Type::Var(Var::written(self.scala[*param].name.as_str()));
            }
        }
        let type_params: Vec<Var> = Mentions::of_type(&Type::tuple(result.clone())).type_vars.into_iter().collect();
        let (name, fields) = match (case.unknown, class.case || class.kind == ClassKind::Object) {
            (true, _) => (format!("unknown[{}]", class.name), identity()),
            (false, true) => (class.name.clone(), self.fields(case.class)?),
            (false, false) => (format!("new {}", class.name), self.fields(case.class)?),
        };
        Ok(Constructor { name: name.into(), type_params, result, fields, singleton: class.kind == ClassKind::Object })
    }

    fn fields(&mut self, id: ClassId) -> Lowered<Vec<Param>> {
        let (class, outer) = (&self.scala[id], std::mem::take(&mut self.earlier_fields));
        let lower = |field: &tree::Field| {
            let param = Param::new(Var::written(field.name.as_str()), self.ty(&field.ty, field.span)?);
            self.earlier_fields.push((id, param.var));
            Ok(param)
        };
        let fields = class.fields.iter().map(lower).collect::<Lowered<Vec<Param>>>();
        self.earlier_fields = outer;
        let mut fields = fields?;
        // Scala's types cannot say that a partial function needs to be safe only where its first field holds.
        if let [pre, function] = &mut fields[..]
            && let (true, Type::Pi(total)) = (class.annotations.has(Annotation::PartialFunction), &function.ty)
            && let [domain] = &total.params[..]
        {
            let partial = partial_function(pre.var, domain.ty.clone(), total.result.clone(), class.span);
            function.ty = Type::Pi(Arc::new(partial));
        }
        Ok(fields)
    }
}

/// The one field of a case that stands for values which the program cannot see into.
fn identity() -> Vec<Param> {
    vec![Param::new(Var::fresh("identity"), Type::Int)]
}

fn collection(primitive: Collection, args: Vec<Type>, span: Span) -> Lowered<Type> {
    Ok(match (primitive, &args[..]) {
        (Collection::Set, [element]) => Type::Set(Arc::new(element.clone())),
        (Collection::Bag, [element]) => Type::Bag(Arc::new(element.clone())),
        (Collection::Array, [element]) => Type::Array(Arc::new(element.clone())),
        (Collection::Map, [key, value]) => Type::Map(Arc::new([key.clone(), value.clone()])),
        (Collection::MutableMap, [_, value]) => {
            let entries = Param::new(
                Var::with_origin("entries", Origin::MutableMapEntries),
                collection(Collection::Map, args.clone(), span)?,
            );
            Type::Sigma(Arc::new([entries, Param::unnamed(value.clone())]))
        }
        _ => return unsupported(span, &format!("the primitive type `{primitive}`")),
    })
}

pub fn indexed(ty: &Type, index: Term) -> Lowered<Type> {
    match ty {
        Type::Data(data) => Ok(Type::Data(Arc::new(DataType { index: Some(index), ..DataType::clone(data) }))),
        Type::Refine(by) => Ok(Type::refine(by.0.var, indexed(&by.0.ty, index)?, by.1.clone())),
        _ => Err(Diagnostic::new(index.span(), "only the type of a class can have an index")),
    }
}

pub fn fold(ty: &Type, constructor: usize, fields: Vec<Term>, span: Span) -> Lowered<Term> {
    match ty.unrefined() {
        Type::Data(data) => Ok(Term::new(TermKind::Fold { ty: data.clone(), constructor, fields }, span)),
        _ => unsupported(span, "building a value of this type"),
    }
}
