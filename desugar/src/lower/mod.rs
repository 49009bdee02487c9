//! Writes the user's definitions, and those that they reach, in the core.

mod any;
mod blocks;
mod bounds;
mod contracts;
mod conversions;
mod data;
mod dispatch;
mod expressions;
mod floats;
mod induction;
mod invariants;
mod operators;
mod patterns;
mod primitives;
mod refinements;
mod type_cases;

use std::collections::VecDeque;

use ferritic_frontend::tree::{
    self, Annotation, ClassId, ExprKind, FunctionId, FunctionKind, Owner, TypeParamId, VariableId,
};
use ferritic_source::{Diagnostic, Span};
use ferritic_systemfr::syntax::{DataDef, DataId, Function, Name, Origin, Term, Type, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::hierarchy::Hierarchies;
use crate::recursion::{Definition, Definitions};
use crate::{Assumption, AssumptionReason, Lowered, Options};
pub use data::is_mutable_map;

/// What a top-level core function stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Role {
    /// The code that the user wrote.
    Body(FunctionId),
    /// Chooses among a method's overrides.
    Dispatcher(FunctionId),
    /// The override in a subclass that the program does not contain.
    Unknown(FunctionId),
    /// Reads a constructor parameter of a class that has subclasses.
    Accessor(ClassId, usize),
    /// That parameter in a subclass that the program does not contain.
    UnknownField(ClassId, usize),
    /// The `require`s of one class.
    ClassInvariant(ClassId),
    /// Those of all the classes of a hierarchy, by its leader.
    DataInvariant(ClassId),
    /// Which values of an open class's unknown case exist. There may be none, if its contracts cannot be kept.
    Existence(ClassId),
    /// Builds an object, which has to meet the invariants that it inherits.
    Instance(ClassId),
    /// The other statements in the body of a class.
    Initialiser(ClassId),
    /// From one instance of a covariant data type to another, and whether that is for erasure.
    Conversion(Type, Type, bool, Span),
    /// Into `Any` and back, for any type.
    Box(Span),
    Unbox(Span),
}

struct Lowering<'a> {
    scala: &'a tree::Program,
    hierarchies: &'a Hierarchies<'a>,
    is_library: &'a dyn Fn(Span) -> bool,
    options: Options,

    data: Vec<DataDef>,
    data_ids: FxHashMap<ClassId, Lowered<DataId>>,
    foreign_ids: FxHashMap<String, DataId>,
    /// The data types that stand for classes of the program.
    transparent: FxHashSet<DataId>,
    /// For each case whose class has an invariant, by its data type and place.
    guarded: FxHashSet<(DataId, usize)>,
    /// The strict `val`s and the statements that building each case runs.
    computed: Vec<((DataId, usize), Role)>,
    roles: FxHashMap<Role, Var>,
    pending: VecDeque<(Role, Var)>,
    type_vars: FxHashMap<TypeParamId, Var>,
    stand_ins: FxHashMap<TypeParamId, tree::Type>,
    assumptions: Vec<Assumption>,

    // Code is lowered in the order written, so binding anew is all that scoping needs.
    variables: FxHashMap<VariableId, Var>,
    local_functions: FxHashMap<FunctionId, Var>,
    /// The calls that local values are bound to, for `unfold` to look up.
    calls: FxHashMap<Var, Term>,
    /// Those of the functions and lambdas around the code.
    parameters: Vec<Var>,
    /// While the fields of a class are lowered, those so far, which a refinement may mention.
    earlier_fields: Vec<(ClassId, Var)>,
    this: Option<Var>,
    current: Name,
    wrapping: bool,
    /// Whether a value is being converted for a class that erases its type.
    is_erasing: bool,
    /// The parameters of lambdas that are known to be more than Scala's types say.
    refined: FxHashMap<VariableId, tree::Type>,
    is_refining: bool,
    witnesses: Vec<type_cases::Witness>,
    /// The clauses that have moved from bodies into signatures, by their addresses.
    hoisted: FxHashSet<*const tree::Expr>,
}

pub fn lower<'a>(
    scala: &'a tree::Program,
    hierarchies: &'a Hierarchies<'a>,
    is_library: &'a dyn Fn(Span) -> bool,
    options: Options,
) -> Result<(Definitions, Vec<Assumption>), Vec<Diagnostic>> {
    let mut lowering = Lowering {
        scala,
        hierarchies,
        is_library,
        options,
        data: Vec::new(),
        data_ids: FxHashMap::default(),
        foreign_ids: FxHashMap::default(),
        transparent: FxHashSet::default(),
        guarded: FxHashSet::default(),
        computed: Vec::new(),
        roles: FxHashMap::default(),
        pending: VecDeque::new(),
        type_vars: FxHashMap::default(),
        stand_ins: bounds::stand_ins(scala, hierarchies),
        assumptions: Vec::new(),
        variables: FxHashMap::default(),
        local_functions: FxHashMap::default(),
        calls: FxHashMap::default(),
        parameters: Vec::new(),
        earlier_fields: Vec::new(),
        this: None,
        current: Name::default(),
        wrapping: false,
        is_erasing: false,
        is_refining: false,
        witnesses: Vec::new(),
        refined: FxHashMap::default(),
        hoisted: FxHashSet::default(),
    };
    let mut errors = lowering.request_users_code();
    let mut functions = Vec::new();
    while let Some((role, name)) = lowering.pending.pop_front() {
        match lowering.define(&role, name) {
            Ok(function) => functions.push(Definition { function, dispatch_rank: lowering.dispatch_rank(&role) }),
            Err(error) => errors.push(error),
        }
    }
    if !errors.is_empty() {
        crate::for_reports(&mut errors);
        return Err(errors);
    }
    let computed = lowering.computed.iter().filter_map(|(case, val)| Some((*case, *lowering.roles.get(val)?)));
    let computed = computed.collect();
    Ok((Definitions { data: lowering.data, functions, guarded: lowering.guarded, computed }, lowering.assumptions))
}

fn var_for(variable: &tree::Variable) -> Var {
    match variable.origin {
        tree::Origin::Written => Var::written(variable.name.as_str()),
        tree::Origin::Generated => Var::fresh(variable.name.as_str()),
    }
}

impl Lowering<'_> {
    /// Everything that the user wrote is checked, whether or not anything uses it.
    fn request_users_code(&mut self) -> Vec<Diagnostic> {
        let (scala, is_library) = (self.scala, self.is_library);
        for (id, function) in scala.functions().filter(|(_, function)| !is_library(function.span)) {
            if function.owner == Owner::Local || function.annotations.intrinsic.is_some() {
                continue;
            }
            if !self.hierarchies.is_abstract(id) {
                self.request(Role::Body(id));
            }
            for method in std::iter::once(&id).chain(&function.overrides) {
                self.callee(*method);
            }
        }
        let mut errors = Vec::new();
        for (id, class) in
            scala.classes().filter(|(_, class)| !is_library(class.span) && class.annotations.intrinsic.is_none())
        {
            errors.extend(self.data_id(id).err());
            if class.statements.iter().any(|statement| !self.is_invariant(id, statement)) {
                self.request(Role::Initialiser(id));
            }
            if class.kind == tree::ClassKind::Object && !self.guards(id).is_empty() {
                self.request(Role::Instance(id));
            }
            for ancestor in class.linearization.iter().skip(1) {
                (0..scala[*ancestor].fields.len()).for_each(|field| _ = self.request(Role::Accessor(*ancestor, field)));
                let reached =
                    scala[*ancestor].members.iter().filter(|member| scala.functions[member.0 as usize].is_some());
                let owed: Vec<_> =
                    reached.filter(|member| self.is_law(**member) || self.hierarchies.is_abstract(**member)).collect();
                owed.into_iter().for_each(|member| _ = self.callee(*member));
            }
        }
        errors
    }

    /// The name of a function, which is defined later if it has not been yet.
    fn request(&mut self, role: Role) -> Var {
        if let Some(name) = self.roles.get(&role) {
            return *name;
        }
        let scala = self.scala;
        let origin = match role {
            Role::Body(_) | Role::Dispatcher(_) | Role::Unknown(_) | Role::Accessor(..) | Role::UnknownField(..) => {
                Origin::Written
            }
            Role::Initialiser(_) | Role::Instance(_) => Origin::Written,
            Role::ClassInvariant(_) | Role::DataInvariant(_) => Origin::Invariant,
            Role::Existence(_) | Role::Conversion(..) | Role::Box(_) | Role::Unbox(_) => Origin::Temporary,
        };
        let text = match &role {
            Role::Body(id) | Role::Dispatcher(id) | Role::Unknown(id) => scala[*id].qualified_name.clone(),
            Role::Accessor(class, field) | Role::UnknownField(class, field) => {
                format!("{}.{}", scala[*class].qualified_name, scala[*class].fields[*field].name)
            }
            Role::ClassInvariant(class) | Role::DataInvariant(class) => {
                format!("{}.invariant", scala[*class].qualified_name)
            }
            Role::Initialiser(class) | Role::Instance(class) => scala[*class].qualified_name.clone(),
            Role::Existence(class) => format!("unknown[{}]", scala[*class].name),
            Role::Conversion(..) => "upcast".into(),
            Role::Box(_) => "asInstanceOf[Any]".into(),
            Role::Unbox(_) => "asInstanceOf".into(),
        };
        let name = Var::with_origin(text, origin);
        self.roles.insert(role.clone(), name);
        self.pending.push_back((role, name));
        name
    }

    fn define(&mut self, role: &Role, name: Var) -> Lowered<Function> {
        (self.current, self.this, self.wrapping) = (name.name, None, false);
        self.is_erasing = matches!(role, Role::Conversion(_, _, true, _));
        self.parameters.clear();
        match *role {
            Role::Body(id) => self.function(id, name),
            Role::Dispatcher(method) => self.dispatcher(method, name),
            Role::Unknown(method) => self.unknown_override(method, name),
            Role::Accessor(class, field) => self.accessor(class, field, name),
            Role::UnknownField(class, field) => self.unknown_field(class, field, name),
            Role::ClassInvariant(class) => self.class_invariant(class, name),
            Role::DataInvariant(leader) => self.data_invariant(leader, name),
            Role::Existence(class) => self.existence(class, name),
            Role::Instance(class) => self.instance(class, name),
            Role::Initialiser(class) => self.initialiser(class, name),
            Role::Conversion(ref from, ref to, _, site) => self.conversion(from, to, name, site),
            Role::Box(span) => Ok(self.boxing(true, name, span)),
            Role::Unbox(span) => Ok(self.boxing(false, name, span)),
        }
    }

    fn trust(&mut self, function: &str, reason: AssumptionReason, span: Span) {
        if !(self.is_library)(span) {
            self.assumptions.push(Assumption { span, function: function.into(), reason });
        }
    }

    fn bind(&mut self, variable: VariableId) -> Var {
        let var = var_for(&self.scala[variable]);
        self.variables.insert(variable, var);
        var
    }

    /// A `require` in the body of an object is checked when the object is made, and is no invariant.
    fn is_invariant(&self, class: ClassId, statement: &tree::Expr) -> bool {
        matches!(statement.kind, ExprKind::Require(_)) && self.scala[class].kind != tree::ClassKind::Object
    }

    fn is_law(&self, method: FunctionId) -> bool {
        self.scala[method].annotations.has(Annotation::Law) && self.scala[method].kind == FunctionKind::Def
    }
}
