//! Hierarchies of classes, and which method each class runs.
//!
//! A hierarchy is a set of classes that inheritance connects. It becomes one data type of the core, with a case for
//! each class that can have instances of its own: `List`, `Cons` and `Nil` are one hierarchy with two cases.

use ferritic_frontend::tree::walk::{nested_types, roots, subexpressions, substitute};
use ferritic_frontend::tree::{
    Annotation, Call, ClassId, ClassKind, Expr, ExprKind as E, Function, FunctionId, FunctionKind, Owner, Program,
    Type, TypeParamId, Variance,
};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

/// The hierarchies of one program. Each is known by its *leader*, which is its first class.
pub struct Hierarchies<'p> {
    program: &'p Program,
    leaders: FxHashMap<ClassId, ClassId>,
    /// The cases of each hierarchy, by its leader.
    cases: FxHashMap<ClassId, Vec<ClassCase>>,
}

/// One constructor of a hierarchy's data type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClassCase {
    pub class: ClassId,
    /// Whether it stands for the subclasses of an open class that the program does not contain.
    pub unknown: bool,
    /// Its position among the constructors.
    pub constructor: usize,
}

impl<'p> Hierarchies<'p> {
    pub fn of(program: &'p Program) -> Hierarchies<'p> {
        let mut connected = UnionFind::<u32>::new(program.classes.len());
        for (id, class) in program.classes() {
            for parent in &class.parents {
                connected.union(id.0, parent.class.0);
            }
        }
        let mut hierarchies = Hierarchies { program, leaders: FxHashMap::default(), cases: FxHashMap::default() };
        let mut first_of_set = FxHashMap::default();
        for (id, class) in program.classes() {
            let leader = *first_of_set.entry(connected.find(id.0)).or_insert(id);
            hierarchies.leaders.insert(id, leader);
            let cases = hierarchies.cases.entry(leader).or_default();
            let is_concrete = matches!(class.kind, ClassKind::Concrete | ClassKind::Object);
            if is_concrete || !class.closed {
                cases.push(ClassCase { class: id, unknown: !is_concrete, constructor: cases.len() });
            }
        }
        hierarchies
    }

    pub fn leader(&self, class: ClassId) -> ClassId {
        self.leaders[&class]
    }

    /// All the classes of the class's hierarchy.
    pub fn classes(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        self.program.classes().map(|(id, _)| id).filter(move |id| self.leader(*id) == self.leader(class))
    }

    /// All the cases of the class's hierarchy.
    pub fn cases(&self, class: ClassId) -> &[ClassCase] {
        &self.cases[&self.leader(class)]
    }

    /// The cases whose values are instances of the class.
    pub fn instances(&self, class: ClassId) -> Vec<ClassCase> {
        self.cases(class).iter().copied().filter(|case| self.extends(case.class, class)).collect()
    }

    /// A class counts as extending itself.
    pub fn extends(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.program[class].linearization.contains(&ancestor)
    }

    /// The constructor that builds the instances of a concrete class.
    pub fn constructor_of(&self, class: ClassId) -> Option<usize> {
        self.cases(class).iter().position(|case| case.class == class && !case.unknown)
    }

    /// The type arguments that an instance of `class[args]` has as an instance of its ancestor.
    pub fn args_as(&self, class: ClassId, args: &[Type], ancestor: ClassId) -> Vec<Type> {
        let declared = &self.program[class];
        let Some(parent) = declared.parents.iter().find(|parent| self.extends(parent.class, ancestor)) else {
            return args.to_vec();
        };
        let passed: Vec<Type> =
            parent.type_args.iter().map(|arg| substitute(arg, &declared.type_params, args)).collect();
        self.args_as(parent.class, &passed, ancestor)
    }

    /// The type arguments that a class passes to an ancestor, in terms of its own type parameters.
    pub fn args_passed_to(&self, class: ClassId, ancestor: ClassId) -> Vec<Type> {
        self.args_as(class, &own_args(self.program, class), ancestor)
    }

    /// The ancestor with no parent whose type parameters are those of the data type.
    pub fn root(&self, class: ClassId) -> ClassId {
        let ancestors = self.program[class].linearization.iter().copied();
        let roots = ancestors.filter(|ancestor| self.program[*ancestor].parents.is_empty());
        roots.max_by_key(|root| self.program[*root].type_params.len()).unwrap_or(class)
    }

    /// Whether the arguments of the class's root are those of the data type in each of its instances. They are not for
    /// `B`, given `class C[T] extends A[T] with B`.
    pub fn agrees_with_instances(&self, class: ClassId) -> bool {
        let root = self.root(class);
        let agrees = |instance: ClassId| {
            let own_root = self.root(instance);
            own_root == root || self.args_passed_to(instance, own_root) == self.args_passed_to(instance, root)
        };
        self.cases(class).iter().all(|case| !self.extends(case.class, class) || agrees(case.class))
    }

    /// Whether a member of a trait or an abstract class has no body, or only `???` under its contracts.
    pub fn is_abstract(&self, method: FunctionId) -> bool {
        let function = &self.program[method];
        let Owner::Class(class) = function.owner else { return false };
        // The value of a `val` or a `var` is computed with each instance, even if it is overridden.
        let is_stored = matches!(function.kind, FunctionKind::Val | FunctionKind::Var);
        matches!(self.program[class].kind, ClassKind::Trait | ClassKind::Abstract)
            && !function.annotations.has(Annotation::Extern)
            && function.body.as_ref().is_none_or(|body| !is_stored && body.is_unimplemented())
    }

    /// The member that instances of `class` run for `method`, or else the nearest abstract one.
    pub fn resolve(&self, method: FunctionId, class: ClassId) -> FunctionId {
        let mut nearest = None;
        for (id, member) in inherited_members(self.program, class) {
            if id != method && !member.overrides.contains(&method) {
                continue;
            }
            // A `???` declares a method abstract anew, but a mere declaration does not hide an implementation.
            if member.body.is_some() {
                return id;
            }
            nearest = nearest.or(Some(id));
        }
        nearest.unwrap_or(method)
    }

    /// The hierarchies that values of a type can hold, its own included, by their leaders.
    pub fn held_by(&self, ty: &Type) -> Vec<ClassId> {
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            for part in nested_types(ty) {
                if let Type::Class(class, _) = part
                    && seen.insert(self.leader(*class))
                {
                    found.push(self.leader(*class));
                    pending.extend(self.field_types(*class));
                }
            }
        }
        found
    }

    /// Every type that occurs in a field of something that values of the type can hold, and then in the type itself.
    pub fn types_held_by<'t>(&'t self, ty: &'t Type) -> Vec<&'t Type> {
        let mut found: Vec<&Type> = Vec::new();
        for leader in self.held_by(ty) {
            found.extend(self.field_types(leader).flat_map(nested_types));
        }
        found.extend(nested_types(ty));
        found
    }

    /// The types of the fields of all the cases of the class's hierarchy.
    fn field_types(&self, class: ClassId) -> impl Iterator<Item = &'p Type> {
        let program = self.program;
        self.cases(class).iter().flat_map(move |case| &program[case.class].fields).map(|field| &field.ty)
    }

    /// Whether an instance of the hierarchy can hold another.
    pub fn is_recursive(&self, class: ClassId) -> bool {
        self.field_types(class).any(|field| self.held_by(field).contains(&self.leader(class)))
    }

    /// Whether a field leads back to the hierarchy with a type parameter wrapped in more, as `Deep[T](next: N[(T, T)])`.
    pub fn recurses_at_larger_arguments(&self, class: ClassId) -> bool {
        let wraps_parameter = |arg: &Type| !matches!(arg, Type::Param(_)) && params_in(arg).next().is_some();
        self.field_types(class).flat_map(nested_types).any(|part| {
            matches!(part, Type::Class(held, args) if args.iter().any(wraps_parameter)
                && self.held_by(&Type::Class(*held, Vec::new())).contains(&self.leader(class)))
        })
    }

    /// The type that a value of `ancestor[args]` has if it is an instance of `class`. It is `None` if that class fixes
    /// some of these arguments, or has parameters of which they say nothing.
    pub fn type_as_instance(&self, class: ClassId, ancestor: ClassId, args: &[Type]) -> Option<Type> {
        let passed = self.args_passed_to(class, ancestor);
        let argument_for = |own: Type| passed.iter().position(|arg| *arg == own).map(|at| args[at].clone());
        let own: Vec<Type> = own_args(self.program, class).into_iter().map(argument_for).collect::<Option<_>>()?;
        (self.args_as(class, &own, ancestor) == args).then_some(Type::Class(class, own))
    }

    /// Whether some type inside this one recurses through a type argument, as `Tree(children: List[Tree])` does.
    pub fn recurses_through_arguments(&self, ty: &Type) -> bool {
        for leader in self.held_by(ty) {
            for part in self.field_types(leader).flat_map(nested_types) {
                if let Type::Class(_, args) = part
                    && args.iter().any(|arg| self.held_by(arg).contains(&leader))
                {
                    return true;
                }
            }
        }
        false
    }
}

/// Whether a class that passes this argument to its parent is an instance of it at every argument, as an object that
/// extends `Tree[Nothing]` is if `Tree` is covariant.
pub fn is_at_every_argument(variance: Variance, arg: &Type) -> bool {
    matches!((variance, arg), (Variance::Covariant, Type::Nothing) | (Variance::Contravariant, Type::Any))
}

/// The type parameters of a class, as types.
pub fn own_args(program: &Program, class: ClassId) -> Vec<Type> {
    program[class].type_params.iter().copied().map(Type::Param).collect()
}

/// The type of `this` in the body of a class.
pub fn own_type(program: &Program, class: ClassId) -> Type {
    Type::Class(class, own_args(program, class))
}

pub fn params_in(ty: &Type) -> impl Iterator<Item = TypeParamId> {
    nested_types(ty).filter_map(|part| if let Type::Param(param) = part { Some(*param) } else { None })
}

/// The type parameters of a callee and of its class, each with its argument.
pub fn type_arguments<'e>(program: &'e Program, call: &'e Call) -> impl Iterator<Item = (TypeParamId, &'e Type)> {
    let of_class = call.receiver.iter().filter_map(|receiver| {
        let Type::Class(class, args) = &receiver.ty else { return None };
        Some(program[*class].type_params.iter().copied().zip(args))
    });
    program[call.function].type_params.iter().copied().zip(&call.type_args).chain(of_class.flatten())
}

/// Every type that the program gives to a class or to a function as an argument.
pub fn all_type_arguments(program: &Program) -> impl Iterator<Item = &Type> {
    let expressions = || roots(program).flat_map(|root| subexpressions(program, root));
    let of_calls =
        expressions().flat_map(|expr| if let E::Call(call) = &expr.kind { &call.type_args[..] } else { &[] });
    let of_classes = all_types(program).flat_map(|ty| if let Type::Class(_, args) = ty { &args[..] } else { &[] });
    of_calls.chain(of_classes)
}

/// Every type that an expression, a field, a result or a variable has, and the types within those.
pub fn all_types(program: &Program) -> impl Iterator<Item = &Type> {
    let expressions = roots(program).flat_map(|root| subexpressions(program, root));
    let fields = program.classes().flat_map(|(_, class)| &class.fields).map(|field| &field.ty);
    let results = program.functions().map(|(_, function)| &function.result);
    let variables = program.variables.iter().map(|variable| &variable.ty);
    expressions.map(|expr| &expr.ty).chain(fields).chain(results).chain(variables).flat_map(nested_types)
}

/// The class of which the function is a member.
pub fn class_of(function: &Function) -> Option<ClassId> {
    match function.owner {
        Owner::Class(class) => Some(class),
        Owner::Static { .. } | Owner::Local => None,
    }
}

/// The type of a function's receiver, if it has one, and then those of its parameters.
pub fn input_types(program: &Program, function: FunctionId) -> Vec<Type> {
    let function = &program[function];
    let receiver = class_of(function).map(|class| own_type(program, class));
    receiver.into_iter().chain(function.params.iter().map(|param| program[*param].ty.clone())).collect()
}

/// The members that a class declares, except those of the library that the program does not reach.
pub fn own_members(program: &Program, class: ClassId) -> impl Iterator<Item = (FunctionId, &Function)> {
    program[class].members.iter().filter_map(|id| Some((*id, program.functions[id.0 as usize].as_ref()?)))
}

/// The members of a class and then those of its ancestors, nearest first.
pub fn inherited_members(program: &Program, class: ClassId) -> impl Iterator<Item = (FunctionId, &Function)> {
    program[class].linearization.iter().flat_map(|ancestor| own_members(program, *ancestor))
}

pub fn overriders(program: &Program, member: FunctionId) -> Vec<FunctionId> {
    program.functions().filter(|(_, function)| function.overrides.contains(&member)).map(|(id, _)| id).collect()
}

/// The members that this one overrides, and then itself.
pub fn with_overridden(program: &Program, member: FunctionId) -> impl Iterator<Item = FunctionId> {
    program[member].overrides.iter().copied().chain([member])
}

/// The class and the position of the constructor parameter that a member stands for. The frontend adds such a member
/// for a parameter that overrides something: it has the parameter's name, and only reads it.
pub fn parameter_of(program: &Program, member: FunctionId) -> Option<(ClassId, usize)> {
    let member = &program[member];
    if member.kind == FunctionKind::Def {
        return None;
    }
    let E::Field(receiver, class, field) = &without_upcasts(member.body.as_ref()?).kind else { return None };
    let is_parameter = matches!(receiver.kind, E::This) && program[*class].fields[*field].name == member.name;
    is_parameter.then_some((*class, *field))
}

pub fn without_upcasts(mut expr: &Expr) -> &Expr {
    while let E::Upcast(inner) = &expr.kind {
        expr = inner;
    }
    expr
}
