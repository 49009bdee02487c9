//! Which types hold state.

use std::collections::BTreeSet;

use ferritic_frontend::tree::{
    Annotation, ClassId, ClassKind, Collection, ExprKind as E, Function, FunctionId, FunctionKind, Intrinsic, Owner,
    Pattern, Program, Type, TypeParamId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::build::packed_type;
use crate::erasure::erased;
use crate::hierarchy::Hierarchies;
use ferritic_frontend::tree::walk::{children, nested_types, patterns_in, subexpressions, subpatterns};

/// A kind of object that can be written to. Objects of different kinds are different objects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cell {
    /// By the leader of its hierarchy. Arrays and mutable maps are classes too.
    Class(ClassId),
    Param(TypeParamId),
}

pub type Cells = BTreeSet<Cell>;

pub struct Mutability {
    /// What an instance of each class holds, apart from its type arguments.
    held: FxHashMap<ClassId, Cells>,
    /// What the program may put in an `Any`, or take out of one.
    in_any: Cells,
    leaders: FxHashMap<ClassId, ClassId>,
    /// What the type parameters that are `@mutable`, or have a mutable bound, hold.
    params: FxHashMap<TypeParamId, Cells>,
    /// The methods that a subclass outside the program may override.
    open: FxHashSet<FunctionId>,
}

/// A primitive that writes to its operands.
pub fn is_update(function: &Function) -> bool {
    function.annotations.intrinsic.is_some_and(Intrinsic::writes)
}

/// The types that values have on their way into a type with `Any` in it, or out of one.
fn boxed_types<'p>(program: &'p Program, hierarchies: &Hierarchies) -> Vec<&'p Type> {
    let has_any = |ty: &Type| nested_types(ty).any(|part| *part == Type::Any);
    let bodies = program.functions().filter(|(_, it)| it.owner != Owner::Local).filter_map(|(_, it)| it.body.as_ref());
    let mut found = Vec::new();
    for part in bodies.flat_map(|body| subexpressions(program, body)) {
        let patterns: Vec<&Pattern> = match (&part.kind, &part.ty) {
            (E::Upcast(inner) | E::Cast(inner), _) if has_any(&part.ty) || has_any(&inner.ty) => {
                found.extend([&part.ty, &inner.ty]);
                continue;
            }
            (E::New(_), Type::Class(class, _)) if !erased(program, hierarchies, *class).is_empty() => {
                found.push(&part.ty);
                continue;
            }
            _ => patterns_in(part),
        };
        let types = patterns.into_iter().flat_map(subpatterns).map(|pattern| &pattern.ty).collect::<Vec<_>>();
        if types.iter().copied().chain(children(program, part).iter().take(1).map(|it| &it.ty)).any(has_any) {
            found.extend(types);
        }
    }
    found
}

impl Mutability {
    pub fn of(program: &Program) -> Mutability {
        let hierarchies = Hierarchies::of(program);
        let params = (0..)
            .map(TypeParamId)
            .zip(&program.type_params)
            .filter(|(_, param)| param.annotations.has(Annotation::Mutable));
        let leaders: FxHashMap<ClassId, ClassId> =
            program.classes().map(|(id, _)| (id, hierarchies.leader(id))).collect();
        let is_open = |(id, function): &(FunctionId, &Function)| match function.owner {
            Owner::Class(class) => hierarchies
                .instances(class)
                .iter()
                .any(|(_, case)| case.unknown && !program[hierarchies.resolve(*id, case.class)].is_final),
            Owner::Static { .. } | Owner::Local => false,
        };
        let open = program.functions().filter(is_open).map(|(id, _)| id).collect();
        let mut mutability = Mutability {
            held: FxHashMap::default(),
            in_any: Cells::new(),
            leaders,
            params: params.map(|(id, _)| (id, [Cell::Param(id)].into())).collect(),
            open,
        };
        let of_classes = program.classes().flat_map(|(_, class)| &class.type_params);
        let used = of_classes.chain(program.functions().flat_map(|(_, function)| &function.type_params));
        let bounds: Vec<_> = used.filter_map(|id| Some((*id, program[*id].upper.as_ref()?))).collect();
        let (mut changed, boxed) = (true, boxed_types(program, &hierarchies));
        while std::mem::take(&mut changed) {
            let in_any: Cells = boxed.iter().flat_map(|ty| mutability.cells(ty)).collect();
            changed = std::mem::replace(&mut mutability.in_any, in_any) != mutability.in_any;
            for (id, bound) in &bounds {
                let cells = mutability.cells(bound);
                if !cells.is_empty() {
                    let held = mutability.params.entry(*id).or_insert([Cell::Param(*id)].into());
                    changed |= !cells.is_subset(held);
                    held.extend(cells);
                }
            }
            for (id, class) in program.classes() {
                let leader = hierarchies.leader(id);
                let has_var = class.fields.iter().any(|field| field.mutable)
                    || class.members.iter().any(|member| {
                        program.functions[member.0 as usize].as_ref().is_some_and(|it| it.kind == FunctionKind::Var)
                    });
                let is_cell = has_var
                    || class.annotations.has(Annotation::Mutable)
                    || class.collection().is_some_and(Collection::is_mutable);
                let fields = class.fields.iter().filter(|field| !field.annotations.has(Annotation::Pure));
                let is_hidden_state = fields
                    .clone()
                    .any(|field| field.annotations.has(Annotation::Extern) && matches!(field.ty, Type::Foreign(_)))
                    && class.kind != ClassKind::Object;
                let declared = class.members.iter().filter_map(|member| program.functions[member.0 as usize].as_ref());
                let slots = declared.filter(|member| member.kind == FunctionKind::Val && member.body.is_none());
                let mut cells: Cells = fields
                    .map(|field| &field.ty)
                    .chain(slots.map(|member| &member.result))
                    .flat_map(|ty| mutability.cells(ty))
                    .chain(mutability.in_any.iter().copied().filter(|_| !erased(program, &hierarchies, id).is_empty()))
                    .filter(|cell| matches!(cell, Cell::Class(_)))
                    .collect();
                cells.extend((is_cell || is_hidden_state).then_some(Cell::Class(leader)));
                let held = mutability.held.entry(leader).or_default();
                changed |= !cells.is_subset(held);
                held.extend(cells);
            }
        }
        mutability
    }

    pub fn cell(&self, ty: &Type) -> Cells {
        match ty {
            Type::Class(class, _) => [Cell::Class(self.leaders[class])].into(),
            _ => Cells::new(),
        }
    }

    /// What a value of the type may hold. A function holds nothing, since it may not capture state that outlives it.
    pub fn cells(&self, ty: &Type) -> Cells {
        match ty {
            Type::Class(class, args) => {
                let own = self.held.get(&self.leaders[class]).into_iter().flatten().copied();
                own.chain(args.iter().flat_map(|arg| self.cells(arg))).collect()
            }
            Type::Tuple(parts) => parts.iter().flat_map(|part| self.cells(part)).collect(),
            Type::Param(param) => self.params.get(param).cloned().unwrap_or_default(),
            Type::Any => self.in_any.clone(),
            Type::IndexedAt(inner, _) | Type::Refined(_, inner, _) => self.cells(inner),
            _ => Cells::new(),
        }
    }

    pub fn is_mutable(&self, ty: &Type) -> bool {
        !self.cells(ty).is_empty()
    }

    /// Whether the state pass has anything to do with values of the type.
    pub fn concerns(&self, ty: &Type) -> bool {
        nested_types(ty).any(|part| self.is_mutable(part))
    }

    /// A function value gives back, after its result, the new state of each mutable argument.
    pub fn threaded(&self, ty: &Type) -> Type {
        let all = |types: &[Type]| types.iter().map(|ty| self.threaded(ty)).collect::<Vec<_>>();
        match ty {
            Type::Function(params, result) => {
                let states = params.iter().filter(|param| self.is_mutable(param)).map(|param| self.threaded(param));
                Type::Function(all(params), packed_type(self.threaded(result), states.collect()).into())
            }
            Type::Class(class, args) => Type::Class(*class, all(args)),
            Type::Tuple(parts) => Type::Tuple(all(parts)),
            _ => ty.clone(),
        }
    }

    /// The types of a function's inputs: its receiver, if it has one, then its parameters.
    pub fn inputs(&self, program: &Program, id: FunctionId) -> Vec<Type> {
        let this = match program[id].owner {
            Owner::Class(class) => {
                Some(Type::Class(class, program[class].type_params.iter().copied().map(Type::Param).collect()))
            }
            Owner::Static { .. } | Owner::Local => None,
        };
        this.into_iter().chain(program[id].params.iter().map(|param| program[*param].ty.clone())).collect()
    }

    pub fn mutable_inputs(&self, program: &Program, id: FunctionId) -> Vec<usize> {
        self.inputs(program, id).iter().enumerate().filter(|(_, ty)| self.is_mutable(ty)).map(|(at, _)| at).collect()
    }

    /// Code that cannot be seen is taken to write to each mutable input that is not `@pure`.
    pub fn assumed_written(&self, program: &Program, id: FunctionId) -> Vec<usize> {
        let function = &program[id];
        let is_unseen = function.annotations.has(Annotation::Extern) || self.open.contains(&id);
        let is_pure = function.annotations.has(Annotation::Pure)
            || function.annotations.has(Annotation::Law)
            || function.kind != FunctionKind::Def;
        let first_param = usize::from(matches!(function.owner, Owner::Class(_)));
        let is_writable = |at: &usize| {
            at.checked_sub(first_param)
                .is_none_or(|param| !program[function.params[param]].annotations.has(Annotation::Pure))
        };
        if is_unseen && !is_pure {
            self.mutable_inputs(program, id).into_iter().filter(is_writable).collect()
        } else {
            Vec::new()
        }
    }

    pub fn is_open(&self, method: FunctionId) -> bool {
        self.open.contains(&method)
    }

    /// Without any of these, mutable types are plain values, and may be shared at will.
    pub fn is_used(&self, program: &Program) -> bool {
        let changes = |code| {
            subexpressions(program, code).any(|part| match &part.kind {
                E::Assign(..) | E::While { .. } | E::Return(_) => true,
                E::Call(call) => is_update(&program[call.function]),
                E::Apply(_, args) => args.iter().any(|arg| self.is_mutable(&arg.ty)),
                _ => false,
            })
        };
        program.functions().any(|(id, function)| {
            function.body.as_ref().is_some_and(changes) || !self.assumed_written(program, id).is_empty()
        }) || program.classes().any(|(_, class)| class.statements.iter().any(changes))
    }
}
