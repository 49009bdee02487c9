//! A trait or an abstract class, with traits that are mixed into it and classes that override its members.

use super::Generator;
use super::members::{Kind, Member, braced};
use super::operations::{Operation, Role, holes};
use super::types::Type;

/// The top of a hierarchy, as its subclasses see it.
#[derive(Clone)]
pub struct Root {
    ty: Type,
    /// The type of its constructor's parameter, if it has one.
    param: Option<Type>,
    members: Vec<(Member, Access)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Abstract,
    Concrete,
    /// A subclass may have a member of the same name, which does not override it.
    Private,
}

impl Generator<'_> {
    pub(super) fn hierarchy(&mut self) -> Option<String> {
        let (root, text) = self.root()?;
        let mut parts = vec![text];
        let mut mixins = Vec::new();
        for _ in 0..if root.param.is_none() { self.pick(&[0, 0, 1, 2]) } else { 0 } {
            let (name, body) = (self.fresh("M"), self.scoped(|this| this.overrides(&root, false))?);
            parts.push(format!("sealed trait {name} extends {}{}", root.ty, braced(&body)));
            mixins.push(name);
        }
        for _ in 0..self.random.usize(1..3) {
            parts.push(self.subclass(&root, &mut mixins)?);
        }
        self.scope.types.extend([root.ty.clone(), root.ty.clone()]);
        if !root.ty.args.is_empty() {
            self.scope.types.push(Type::applied(&root.ty.name, [Type::variable()]));
        }
        self.scope.roots.push(root);
        Some(parts.join("\n"))
    }

    fn root(&mut self) -> Option<(Root, String)> {
        let (name, is_generic) = (self.fresh("R"), self.wants_generic());
        let (ty, argument) = (Type::applied(&name, is_generic.then(Type::parameter)), self.item_type());
        let field = self.chance(30).then(|| Member { result: self.stateless_type(), ..self.member(&[Kind::Val]) });
        let (mut members, mut body) = (Vec::new(), Vec::new());
        self.scoped(|this| {
            this.scope.has_type_parameter = is_generic;
            this.add(field.iter().flat_map(Member::operations));
            for _ in 0..this.random.usize(1..3) {
                let member = this.member(&[Kind::Def, Kind::Def, Kind::Def, Kind::Def, Kind::Val]);
                let access = this.pick(
                    &[
                        [Access::Abstract; 3],
                        [Access::Concrete; 3],
                        [Access::Concrete, Access::Private, Access::Private],
                    ]
                    .concat(),
                );
                body.push(match access {
                    Access::Abstract => format!("{}: {}", this.scoped(|it| it.member_head(&member)), member.result),
                    Access::Concrete => this.member_definition(&member, 1)?,
                    Access::Private => {
                        format!("{} {}", this.pick(&["private", "private[this]"]), this.member_definition(&member, 1)?)
                    }
                });
                this.add(member.operations());
                if access == Access::Private {
                    let caller =
                        Member { name: this.fresh("m"), kind: Kind::Def, has_default: false, ..member.clone() };
                    body.push(this.forwarder(&caller, &member));
                    members.push((caller, Access::Concrete));
                }
                members.push((member, access));
            }
            Some(())
        })?;
        let public = members.iter().filter(|(_, access)| *access != Access::Private).map(|(member, _)| member);
        let operations = public.chain(&field).flat_map(Member::operations);
        self.add(operations.map(|operation| operation.on(&ty).generalised()));
        let (sealed, type_params) =
            (self.pick(&["sealed ", "sealed ", "sealed ", ""]), self.type_parameters(is_generic));
        let head = match &field {
            Some(field) => {
                format!("abstract class {name}{type_params}({})", self.parameters(std::slice::from_ref(field)))
            }
            None => format!("{} {name}{type_params}", self.pick(&["trait", "abstract class"])),
        };
        let text = format!("{}{sealed}{head}{}", self.pick(&["", "@mutable "]), braced(&body));
        let members = members.iter().map(|(member, access)| (member.with_parameter(&argument), *access)).collect();
        Some((Root { ty: ty.with_parameter(&argument), param: field.map(|field| field.result), members }, text))
    }

    /// A definition of `caller` that only calls `callee`, which has the same parameters.
    fn forwarder(&mut self, caller: &Member, callee: &Member) -> String {
        self.scoped(|this| {
            let first = this.scope.operations.len();
            let head = this.member_head(caller);
            let args: Vec<String> = this.scope.operations[first..].iter().map(|param| param.text.clone()).collect();
            let call =
                callee.operations().into_iter().find(|it| it.params.len() == args.len()).expect("it can be used");
            format!("{head}: {} = {}", caller.result, call.written_with(&args))
        })
    }

    /// A class must implement what is abstract, and may do so with a `val`. A trait does neither.
    fn overrides(&mut self, root: &Root, is_class: bool) -> Option<Vec<String>> {
        let mut body = Vec::new();
        for (member, access) in &root.members {
            if *access == Access::Abstract && is_class || self.chance(45) && (is_class || *access != Access::Private) {
                let mut own = Member { has_default: member.has_default && self.chance(25), ..member.clone() };
                if is_class && own.kind == Kind::Def && own.params.is_empty() && !own.writes {
                    own.kind = self.pick(&[Kind::Def, Kind::Val, Kind::Val, Kind::Lazy]);
                }
                let parents = Member { name: format!("super.{}", member.name), ..member.clone() };
                let definition = self.scoped(|this| {
                    if *access == Access::Concrete && member.kind == Kind::Def {
                        this.add(parents.operations());
                        if own.kind == Kind::Def && own.result.name == "Int" && this.chance(50) {
                            return Some(format!("{} * 2 + {}", this.forwarder(&own, &parents), this.random.i32(1..9)));
                        }
                    }
                    this.member_definition(&own, 1)
                })?;
                body.push(match access {
                    Access::Private => definition,
                    Access::Concrete if self.chance(4) => format!("@ignore override {definition}"),
                    Access::Abstract | Access::Concrete => format!("override {definition}"),
                });
            }
            if *access != Access::Private {
                self.add(member.operations());
            }
        }
        Some(body)
    }

    fn parent(&mut self, root: &Root) -> Option<String> {
        let Some(param) = &root.param else { return Some(root.ty.to_string()) };
        self.scoped(|this| {
            this.forget(|scope, it| it.params.iter().chain([&it.result]).any(|ty| scope.holds_state(ty)));
            Some(format!("{}({})", root.ty, this.expression(param, 1)?))
        })
    }

    fn subclass(&mut self, root: &Root, mixins: &mut [String]) -> Option<String> {
        let (name, keyword) = (self.fresh("L"), self.pick(&["case class", "case class", "class", "case object"]));
        let fields = if keyword == "case object" { Vec::new() } else { self.fields(0..2) };
        let written = if keyword == "case object" { name.clone() } else { format!("{name}({})", holes(fields.len())) };
        let new = if keyword == "class" { "new " } else { "" };
        let types = || fields.iter().map(|field| field.result.clone());
        let constructor =
            Operation::new(Role::Constructor, format!("({new}{written}: {})", root.ty), types(), &root.ty);
        let (mut parents, body) = self.scoped(|this| {
            // Now and then the class builds itself while it is being built.
            if this.chance(10) {
                this.add([constructor.clone()]);
            }
            this.add(fields.iter().filter(|field| field.kind == Kind::Val).flat_map(Member::operations));
            let parent = this.parent(root)?;
            this.add(fields.iter().filter(|field| field.kind == Kind::Var).flat_map(Member::operations));
            Some((vec![parent], this.overrides(root, true)?))
        })?;
        self.random.shuffle(mixins);
        parents.extend(mixins.iter().filter(|_| self.chance(75)).cloned());
        self.add([constructor]);
        self.add((keyword != "class").then(|| Operation::new(Role::Pattern, written, types(), &root.ty)));
        self.note_state(&root.ty.name, fields.iter());
        let params = if keyword == "case object" { String::new() } else { format!("({})", self.parameters(&fields)) };
        Some(format!("{keyword} {name}{params} extends {}{}", parents.join(" with "), braced(&body)))
    }

    /// Now and then, an instance of an anonymous class, whose members may use the names around it.
    pub(super) fn anonymous_instance(&mut self, ty: &Type, depth: i32) -> Option<String> {
        let root = self.scope.roots.iter().find(|root| root.ty == *ty)?.clone();
        if depth < 1 || self.chance(80) {
            return None;
        }
        self.scoped(|this| {
            this.scope.roots.clear();
            let parent = this.parent(&root)?;
            this.enter_deferred_code(true);
            Some(format!("(new {parent} {{ {} }}: {ty})", this.overrides(&root, true)?.join("; ")))
        })
    }
}
