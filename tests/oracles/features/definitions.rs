//! The definitions of a program that are no classes: functions, overloads, implicits, extensions, objects, extractors.

use super::Generator;
use super::members::{Kind, Member, braced};
use super::operations::{Operation, Role};
use super::types::Type;

/// Members that the JVM has for the receiver, each of which takes nothing and gives an `Int`.
const JVM_MEMBERS: [(&str, &str); 5] =
    [("BigInt", "bitLength"), ("BigInt", "signum"), ("Int", "abs"), ("Array", "size"), ("Tuple", "productArity")];

impl Generator<'_> {
    pub(super) fn definition(&mut self) -> Option<String> {
        match self.random.u8(..100) {
            0..26 if self.is_about_state => self.class(),
            26..52 if self.is_about_state => self.hierarchy(),
            52..90 if self.is_about_state => self.function(),
            0..10 => self.class(),
            10..28 => self.hierarchy(),
            28..34 => self.function(),
            34..45 => self.overloads(),
            45..58 => self.objects(),
            58..68 => self.conversion(),
            68..72 => self.namesakes(),
            72..80 | 90..93 => self.extension(),
            80..88 | 93..97 => self.function_with_implicit(),
            _ => self.extractor(),
        }
    }

    fn function(&mut self) -> Option<String> {
        let is_generic = self.wants_generic();
        self.take_from_library("Function", 80);
        let type_params = self.type_parameters(is_generic);
        let (member, definition) = self.scoped(|this| {
            this.scope.has_type_parameter = is_generic;
            let mut members = std::iter::repeat_with(|| this.member(&[Kind::Def]));
            let member =
                members.find(|it| it.params.iter().chain([&it.result]).any(Type::has_parameter) == is_generic)?;
            let definition =
                this.member_definition(&Member { name: member.name.clone() + type_params, ..member.clone() }, 2)?;
            Some((member, definition))
        })?;
        let name = member.name.clone() + if is_generic { "[$T]" } else { "" };
        self.add(Member { name, ..member }.operations().iter().map(Operation::generalised));
        let is_inline = !definition.contains("return") && definition.matches("def ").count() == 1 && self.chance(15);
        Some(if is_inline { format!("inline {definition}") } else { definition })
    }

    /// Each gives a number of its own, so a call has one type whichever of them it takes.
    fn overloads(&mut self) -> Option<String> {
        let (name, mut params) = (self.fresh("o"), Vec::<Type>::new());
        let (mut definitions, defaulted) = (Vec::new(), self.random.usize(..6));
        for at in 0..self.random.usize(2..4) {
            let marker = self.pick(&["AnyRef", "Product", "BigInt", "Long"]);
            let general = Type::named(self.pick(&["Int", "Int", "Long", "Long", "BigInt", "Any", "T", marker]));
            let param = if self.chance(60) { general } else { self.any_type() };
            if params.iter().any(|known| known.name == param.name) {
                continue;
            }
            let type_params = if param.has_parameter() { "[T]" } else { "" };
            let rest = if at == defaulted { ", y: Int = 0" } else { "" };
            definitions.push(format!("def {name}{type_params}(x: {param}{rest}): Int = {}", at + 1));
            params.push(param);
        }
        let has = |names: &[&str]| params.iter().any(|param| names.contains(&param.name.as_str()));
        let mut args: Vec<Type> = params.clone();
        args.extend(has(&["Long", "BigInt", "Any", "T"]).then(Type::int));
        args.extend(has(&["Any", "T"]).then(|| self.any_type()));
        args.retain(|arg| !["AnyRef", "Product", "T"].contains(&arg.name.as_str()));
        self.add(args.into_iter().map(|arg| Operation::new(Role::Reads, format!("{name}($0)"), [arg], &Type::int())));
        (definitions.len() > 1).then(|| definitions.join("\n"))
    }

    fn function_with_implicit(&mut self) -> Option<String> {
        let ty = self.any_type();
        if ty.name == "Function" || ty.name == "Any" || !self.scope.awaiting_implicit.is_empty() {
            return None;
        }
        let member = Member { has_default: false, ..self.member(&[Kind::Def]) };
        let definition = self.scoped(|this| {
            let (head, keyword) = (this.member_head(&member), this.pick(&["implicit", "using"]));
            let implicit = this.declare(&ty, false);
            Some(format!("{head}({keyword} {implicit}: {ty}): {} = {}", member.result, this.member_body(&member, 1)?))
        })?;
        let mut operation = member.operations().pop()?;
        // Without this, arguments that follow would be taken for the implicit ones.
        operation.text = format!("({}: {})", operation.text, operation.result);
        self.scope.awaiting_implicit.push((ty.clone(), operation.clone()));
        if self.scope.holds_state(&ty) || self.chance(40) {
            return Some(definition);
        }
        let (keyword, name) = (self.pick(&["implicit val", "implicit def", "given"]), self.fresh("g"));
        let value = self.expression(&ty, 0)?;
        self.add([operation]);
        Some(format!("{keyword} {name}: {ty} = {value}\n{definition}"))
    }

    fn conversion(&mut self) -> Option<String> {
        self.take_from_library("BigInt", 30);
        let (from, to) = (self.any_type(), self.any_type());
        if from == to || [&from, &to].iter().any(|ty| ty.name == "Function" || ty.name == "Any") {
            return None;
        }
        let member = Member::pure(&self.fresh("c"), vec![from.clone()], to.clone());
        let definition = self.member_definition(&member, 1)?;
        self.add([Operation::new(Role::Reads, format!("($0: {to})"), [from.clone()], &to)]);
        if to.name.starts_with('C') {
            let members = self.scope.operations.iter().filter(|it| it.text.starts_with("$0.") && it.params[0] == to);
            let mut members: Vec<Operation> = members.filter(|it| !it.text.contains("copy")).cloned().collect();
            members.iter_mut().for_each(|member| member.params[0] = from.clone());
            self.add(members);
            let compared = Operation::new(Role::Reads, "(if ($0 == $1) 1 else 2)", [from, to], &Type::int());
            let is_compared = self.chance(30);
            self.add(is_compared.then_some(compared));
        }
        Some(format!("implicit {definition}"))
    }

    fn extension(&mut self) -> Option<String> {
        let (is_generic, is_class) = (self.chance(25), self.chance(40));
        let mut outer = Vec::new();
        self.take_from_library("BigInt", 30);
        let (receiver, name, members, body) = self.scoped(|this| {
            this.scope.has_type_parameter = is_generic;
            let receiver = Some(this.any_type()).filter(|ty| ty.has_parameter() == is_generic)?;
            let name = this.declare(&receiver, false);
            let mut members: Vec<Member> = (0..this.random.usize(1..3)).map(|_| this.member(&[Kind::Def])).collect();
            let real: Vec<&str> = JVM_MEMBERS.iter().filter(|it| it.0 == receiver.name).map(|it| it.1).collect();
            if !real.is_empty() && this.chance(40) {
                members.insert(0, Member::pure(this.pick(&real), Vec::new(), Type::int()));
            } else if this.chance(15) {
                // The object around the extension has a member of the same name, with which it competes.
                members.insert(0, Member::pure(&this.fresh("m"), Vec::new(), Type::int()));
                outer.push(format!("val {}: Int = {}", members[0].name, this.random.i32(40..80)));
            }
            let mut body = this.member_definitions(&members)?;
            let operator = Member::pure("-:", vec![receiver.clone()], Type::int());
            body.extend(if this.chance(15) { this.member_definition(&operator, 2) } else { None });
            Some((receiver, name, members, body))
        })?;
        let mut operations: Vec<Operation> =
            members.iter().flat_map(Member::operations).map(|it| it.on(&receiver)).collect();
        if body.len() > members.len() {
            operations.push(Operation::new(
                Role::Reads,
                "($0 -: $1)",
                [receiver.clone(), receiver.clone()],
                &Type::int(),
            ));
        }
        self.add(operations.iter().map(Operation::generalised));
        let keyword = if is_class { format!("implicit class {}", self.fresh("X")) } else { "extension ".to_string() };
        outer.push(format!("{keyword}{}({name}: {receiver}){}", self.type_parameters(is_generic), braced(&body)));
        Some(outer.join("\n"))
    }

    /// Objects whose initialisers use the objects before them and, now and then, those after them.
    fn objects(&mut self) -> Option<String> {
        let objects: Vec<(String, Vec<Member>)> =
            (0..self.random.usize(1..4)).map(|_| self.object_signature()).collect();
        let qualified = |(object, members): &(String, Vec<Member>)| -> Vec<Operation> {
            let named = members.iter().map(|it| Member { name: format!("{object}.{}", it.name), ..it.clone() });
            let touch = Operation::new(Role::Reads, format!("({{ {object}; $0 }})"), [Type::int()], &Type::int());
            named.flat_map(|member| member.operations()).chain([touch]).collect()
        };
        let mut parts = Vec::new();
        for (at, object) in objects.iter().enumerate() {
            let body = self.scoped(|this| {
                if this.chance(40) {
                    this.add(objects[at + 1..].iter().flat_map(qualified));
                }
                this.member_definitions(&object.1)
            })?;
            parts.push(format!("object {}{}", object.0, braced(&body)));
            self.add(qualified(object));
        }
        if self.chance(20) {
            let ((object, members), class) = (&objects[0], Type::named(&self.fresh("C")));
            parts.push(format!("case class {class}(n: Int) {{ export {object}.{} }}", members[0].name));
            self.add([Operation::new(Role::Constructor, format!("{class}($0)"), [Type::int()], &class)]);
            self.add(members[0].operations().iter().map(|operation| operation.on(&class)));
        }
        Some(parts.join("\n"))
    }

    fn object_signature(&mut self) -> (String, Vec<Member>) {
        let members = (0..self.random.usize(1..4)).map(|_| {
            let member = self.member(&[Kind::Val, Kind::Val, Kind::Val, Kind::Lazy, Kind::Def]);
            let is_shared_state = member.kind != Kind::Def && self.scope.holds_state(&member.result);
            if is_shared_state { Member { result: self.stateless_type(), ..member } } else { member }
        });
        let members = members.collect();
        (self.fresh("O"), members)
    }

    /// Objects with one member of the same name, between which the imports in later blocks choose.
    fn namesakes(&mut self) -> Option<String> {
        if !self.scope.objects.is_empty() {
            return None;
        }
        let (member, mut parts) = (Member::pure("signum", vec![Type::int()], Type::int()), Vec::new());
        for _ in 0..2 {
            let object = self.fresh("O");
            parts.push(format!("object {object} {{ {} }}", self.member_definition(&member, 1)?));
            self.scope.objects.push(object);
        }
        parts.push(format!("import {}._", self.scope.objects[0]));
        self.scope.objects.push("java.lang.Integer".to_string());
        self.add(member.operations());
        Some(parts.join("\n"))
    }

    /// Its `unapply` may be overloaded.
    fn extractor(&mut self) -> Option<String> {
        let (name, mut body) = (self.fresh("E"), Vec::new());
        let mut subjects = vec![self.any_type(), self.any_type()];
        subjects.dedup_by_key(|subject| subject.name.clone());
        for subject in &subjects {
            body.push(self.scoped(|this| {
                this.forget(|_, operation| operation.role == Role::Writes);
                let param = this.declare(subject, false);
                let (test, part) = (this.expression(&Type::boolean(), 0)?, this.expression(&Type::int(), 1)?);
                Some(format!("def unapply({param}: {subject}): Option[Int] = if {test} Some({part}) else None()"))
            })?);
        }
        self.add(subjects.iter().map(|ty| Operation::new(Role::Pattern, format!("{name}($0)"), [Type::int()], ty)));
        Some(format!("object {name}{}", braced(&body)))
    }
}
