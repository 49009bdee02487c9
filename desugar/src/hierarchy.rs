//! Classes that inheritance connects, which become one data type, and which method each of its cases runs.

use ferritic_frontend::tree::{
    Annotation, ClassId, ClassKind, Expr, ExprKind, FunctionId, Owner, Program, Statement, Type,
};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use ferritic_frontend::tree::walk::{nested_types, substitute};

pub struct Hierarchies<'p> {
    program: &'p Program,
    /// The first class of each class's hierarchy.
    leaders: FxHashMap<ClassId, ClassId>,
    cases: FxHashMap<ClassId, Vec<Case>>,
}

/// One constructor of a hierarchy's data type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Case {
    pub class: ClassId,
    /// Stands for the subclasses of an open class that the program does not contain.
    pub unknown: bool,
}

impl<'p> Hierarchies<'p> {
    pub fn of(program: &'p Program) -> Hierarchies<'p> {
        let mut connected = UnionFind::<u32>::new(program.classes.len());
        for (id, class) in program.classes() {
            class.parents.iter().for_each(|parent| _ = connected.union(id.0, parent.class.0));
        }
        let (mut first, mut leaders, mut cases) = (FxHashMap::default(), FxHashMap::default(), FxHashMap::default());
        for (id, class) in program.classes() {
            let leader = *first.entry(connected.find(id.0)).or_insert(id);
            leaders.insert(id, leader);
            let cases: &mut Vec<Case> = cases.entry(leader).or_default();
            let concrete = matches!(class.kind, ClassKind::Concrete | ClassKind::Object);
            if concrete || !class.closed {
                cases.push(Case { class: id, unknown: !concrete });
            }
        }
        Hierarchies { program, leaders, cases }
    }

    pub fn leader(&self, class: ClassId) -> ClassId {
        self.leaders[&class]
    }

    pub fn classes(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        self.program.classes().map(|(id, _)| id).filter(move |id| self.leader(*id) == self.leader(class))
    }

    /// All the cases of the class's hierarchy.
    pub fn cases(&self, class: ClassId) -> &[Case] {
        &self.cases[&self.leader(class)]
    }

    /// The cases that are instances of a class, with their places among all.
    pub fn instances(&self, class: ClassId) -> Vec<(usize, Case)> {
        self.cases(class).iter().copied().enumerate().filter(|(_, case)| self.extends(case.class, class)).collect()
    }

    pub fn extends(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.program[class].linearization.contains(&ancestor)
    }

    /// The place of a concrete class's own case.
    pub fn case_of(&self, class: ClassId) -> Option<usize> {
        self.cases(class).iter().position(|case| *case == Case { class, unknown: false })
    }

    pub fn own_args(&self, class: ClassId) -> Vec<Type> {
        self.program[class].type_params.iter().copied().map(Type::Param).collect()
    }

    /// The type arguments that an instance of `class[args]` has as an instance of its ancestor.
    pub fn args_as(&self, class: ClassId, args: &[Type], ancestor: ClassId) -> Vec<Type> {
        let declared = &self.program[class];
        match declared.parents.iter().find(|parent| self.extends(parent.class, ancestor)) {
            Some(parent) => {
                let inherited: Vec<Type> =
                    parent.type_args.iter().map(|arg| substitute(arg, &declared.type_params, args)).collect();
                self.args_as(parent.class, &inherited, ancestor)
            }
            None => args.to_vec(),
        }
    }

    /// The ancestor with no parent whose type parameters are those of the data type.
    pub fn root(&self, class: ClassId) -> ClassId {
        let roots =
            self.program[class].linearization.iter().filter(|ancestor| self.program[**ancestor].parents.is_empty());
        roots.copied().max_by_key(|root| self.program[*root].type_params.len()).unwrap_or(class)
    }

    /// A `def` with no body, or one in an abstract class or trait that has only `???` under its contracts.
    pub fn is_abstract(&self, method: FunctionId) -> bool {
        let function = &self.program[method];
        let in_abstract_class = matches!(function.owner, Owner::Class(class) if matches!(self.program[class].kind, ClassKind::Trait | ClassKind::Abstract));
        in_abstract_class && !function.annotations.has(Annotation::Extern) && function.body.as_ref().is_none_or(is_hole)
    }

    /// The member that instances of `class` run for `method`, or else the nearest abstract one.
    pub fn resolve(&self, method: FunctionId, class: ClassId) -> FunctionId {
        let members = self.program[class].linearization.iter().flat_map(|ancestor| &self.program[*ancestor].members);
        let reached = members.copied().filter(|member| self.program.functions[member.0 as usize].is_some());
        let candidates: Vec<FunctionId> =
            reached.filter(|member| *member == method || self.program[*member].overrides.contains(&method)).collect();
        // A `???` declares a method abstract anew, but a mere declaration does not hide an implementation.
        let with_body = candidates.iter().find(|member| self.program[**member].body.is_some());
        *with_body.or(candidates.first()).unwrap_or(&method)
    }

    /// The hierarchies that values of a type can hold, its own included, by their leaders.
    pub fn held_by(&self, ty: &Type) -> Vec<ClassId> {
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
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

    pub fn field_types(&self, class: ClassId) -> impl Iterator<Item = &'p Type> {
        let program = self.program;
        self.cases(class).iter().flat_map(move |case| &program[case.class].fields).map(|field| &field.ty)
    }

    /// Whether some type inside this one recurses through a type argument, as `Tree(children: List[Tree])` does.
    pub fn nests(&self, ty: &Type) -> bool {
        self.held_by(ty).into_iter().any(|leader| {
            self.field_types(leader).flat_map(nested_types).any(|part| match part {
                Type::Class(_, args) => args.iter().any(|arg| self.held_by(arg).contains(&leader)),
                _ => false,
            })
        })
    }
}

fn is_hole(body: &Expr) -> bool {
    match &body.kind {
        ExprKind::Unimplemented => true,
        ExprKind::Upcast(inner) | ExprKind::Ensuring { body: inner, .. } => is_hole(inner),
        ExprKind::Block(statements, result) => is_hole(result) && statements.iter().all(is_header),
        _ => false,
    }
}

fn is_header(statement: &Statement) -> bool {
    matches!(statement, Statement::Expr(Expr { kind: ExprKind::Require(_) | ExprKind::Decreases(_), .. }))
}
