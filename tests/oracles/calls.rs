//! Generates calls of the functions and methods of any program, on small values of their parameters' types.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use ferritic_frontend::code::Code;
use ferritic_frontend::tree::walk::{plain, substitute};
use ferritic_frontend::tree::{
    Annotation, Class, ClassId, ClassKind, Collection, Function, FunctionKind, Owner, Type, TypeParamId,
};
use ferritic_interpreter::Stop;
use ferritic_source::Span;

use crate::runs::interpreter::like_the_jvm;
use crate::runs::{Outcome, interpreter};
use crate::subject::{Probe, Subject};

/// Many inputs miss the precondition, so more calls of each function are tried than kept.
const TRIED: usize = 12;
const KEPT: usize = 3;
const DEEPEST: i32 = 3;

/// Each call gives its result together with its arguments, as it leaves them. Fails if the program is refused.
pub fn add_calls(subject: &mut Subject, random: &mut Rng) -> Result<(), String> {
    let typed = subject.typed()?;
    let (code, mut callees) = (typed.code(), BTreeMap::new());
    for (id, function) in code.tree.functions().filter(|(_, function)| is_callable(code, function)) {
        let calls: BTreeSet<String> = (0..TRIED).filter_map(|_| Inputs { code, random }.call(function)).collect();
        let mut calls = Vec::from_iter(calls);
        random.shuffle(&mut calls);
        callees.extend(calls.iter().map(|call| (call.clone(), id)));
        let file = function.span.file.0 as usize;
        subject.probes.extend(calls.into_iter().map(|expression| Probe { file, expression }));
    }
    let Ok(typed) = subject.typed() else {
        subject.probes.clear();
        return Ok(());
    };
    let mut counts = BTreeMap::new();
    let runs = interpreter::run(&typed, like_the_jvm()).into_iter().zip(&subject.probes);
    let is_kept: Vec<bool> = runs
        .map(|(run, probe)| {
            let is_refused = run.is_admitted_blindly
                || matches!(&run.stop, Some(Stop::Failed(failure))
                if subject.probe_of(&typed.sources, failure.site).is_some());
            // What the interpreter cannot run, such as `@extern` code, is never handed to the JVM.
            let is_usable = !is_refused && !run.departs_from_jvm && run.outcome != Outcome::Unknown;
            let count = counts.entry(callees[&probe.expression]).or_insert(0);
            *count += usize::from(is_usable);
            is_usable && *count <= KEPT
        })
        .collect();
    subject.retain_probes(|at| is_kept[at]);
    Ok(())
}

fn is_callable(code: Code, function: &Function) -> bool {
    let is_hidden = [Annotation::Extern, Annotation::Ghost].iter().any(|mark| function.annotations.has(*mark));
    let is_written = code.sources.text(function.name_span).trim_matches('`') == function.name;
    code.is_users(function.span) && function.owner != Owner::Local && !function.is_private && !is_hidden && is_written
}

struct Inputs<'a> {
    code: Code<'a>,
    random: &'a mut Rng,
}

impl Inputs<'_> {
    fn call(&mut self, function: &Function) -> Option<String> {
        let tree = self.code.tree;
        let (mut type_params, mut types) = (function.type_params.clone(), Vec::new());
        let callee = if let Owner::Class(class) = function.owner {
            type_params.extend(&tree[class].type_params);
            types.push(tree.own_type(class));
            format!("a0.`{}`", function.name)
        } else {
            function.qualified_name.clone()
        };
        let first_param = types.len();
        types.extend(function.params.iter().map(|param| plain(&tree[*param].ty)));
        let spans: Vec<Span> = function.params.iter().map(|param| tree[*param].span).collect();
        let args: Vec<String> = (first_param..types.len()).map(|at| format!("a{at}")).collect();
        let (lists, passed) = match function.kind {
            FunctionKind::Def => self.argument_lists(function.name_span.end, function.span, &spans, &args),
            FunctionKind::Val | FunctionKind::LazyVal | FunctionKind::Var => (String::new(), 0),
        };
        let type_args: Vec<Type> = type_params.iter().map(|param| self.type_for(*param)).collect();
        let (mut definitions, mut results) = (String::new(), String::new());
        for (at, ty) in types[..first_param + passed].iter().enumerate() {
            let mut ty = substitute(ty, &type_params, &type_args);
            if let (Type::Function(_, result), Some(span)) = (&ty, at.checked_sub(first_param).map(|at| spans[at]))
                && self.is_by_name(span)
            {
                ty = (**result).clone();
            }
            let depth = self.random.i32(1..=DEEPEST);
            definitions += &format!("val a{at}: {} = {}; ", self.type_text(&ty)?, self.value(&ty, depth)?);
            results += &format!(", a{at}");
        }
        let type_args = self.type_arguments(&type_args[..function.type_params.len()])?;
        Some(format!("{{ {definitions}val result = {callee}{type_args}{lists}; (0, result{results}) }}"))
    }

    fn is_by_name(&self, param: Span) -> bool {
        let rest = &self.code.sources.file(param.file).text[param.start as usize..];
        rest.split_once(':').is_some_and(|(_, ty)| ty.trim_start().starts_with("=>"))
    }

    /// The tree joins all parameter lists, so they are read off the text of the definition, from `start` on. Gives the
    /// lists and how many of the arguments they hold, which leaves out those of context bounds.
    fn argument_lists(&self, start: u32, definition: Span, params: &[Span], args: &[String]) -> (String, usize) {
        let text = &self.code.sources.file(definition.file).text[..definition.end as usize];
        let (mut lists, mut passed, mut depth, mut opened) = (String::new(), 0, 0, 0);
        for (at, character) in text.char_indices().skip_while(|(at, _)| *at < start as usize) {
            match (character, depth) {
                ('(' | '[', 0) => (depth, opened) = (1, at),
                ('(' | '[', _) => depth += 1,
                (')', 1) => {
                    let count = params.iter().filter(|param| (opened..at).contains(&(param.start as usize))).count();
                    let using = if text[opened..].starts_with("(using ") { "using " } else { "" };
                    lists += &format!("({using}{})", args[passed..passed + count].join(", "));
                    (depth, passed) = (0, passed + count);
                }
                (')' | ']', 1..) => depth -= 1,
                (_, 0) if !character.is_whitespace() => break,
                _ => {}
            }
        }
        (lists, passed)
    }

    fn type_for(&self, param: TypeParamId) -> Type {
        self.code.tree[param].upper.as_ref().map_or(Type::BigInt, plain)
    }

    fn class_name(&self, class: &Class) -> String {
        let file = self.code.sources.file(class.span.file);
        match file.name.find("stainless/").and_then(|at| file.name[at..].rsplit_once('/')) {
            Some((package, _)) if file.embedded => format!("{}.{}", package.replace('/', "."), class.qualified_name),
            _ => class.qualified_name.clone(),
        }
    }

    fn type_list(&self, types: &[Type]) -> Option<String> {
        Some(types.iter().map(|ty| self.type_text(ty)).collect::<Option<Vec<_>>>()?.join(", "))
    }

    fn type_arguments(&self, args: &[Type]) -> Option<String> {
        Some(if args.is_empty() { String::new() } else { format!("[{}]", self.type_list(args)?) })
    }

    fn type_text(&self, ty: &Type) -> Option<String> {
        Some(match ty {
            Type::Any | Type::Unit | Type::Boolean | Type::BigInt | Type::Char | Type::String => format!("{ty:?}"),
            Type::Float | Type::Double => format!("{ty:?}"),
            Type::Real => "stainless.lang.Real".to_string(),
            Type::Bits { width, signed: true } => {
                [(8, "Byte"), (16, "Short"), (32, "Int"), (64, "Long")].iter().find(|it| it.0 == *width)?.1.to_string()
            }
            Type::Class(class, args) => match &self.code.tree[*class] {
                class if class.is_nested => return None,
                class if class.kind == ClassKind::Object => format!("{}.type", self.class_name(class)),
                class => self.class_name(class) + &self.type_arguments(args)?,
            },
            Type::Tuple(parts) => format!("({})", self.type_list(parts)?),
            Type::Function(params, result) => format!("(({}) => {})", self.type_list(params)?, self.type_text(result)?),
            _ => return None,
        })
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.random.usize(..choices.len())].to_string()
    }

    fn values(&mut self, types: &[Type], depth: i32) -> Option<Vec<String>> {
        types.iter().map(|ty| self.value(ty, depth)).collect()
    }

    /// At depth 0 only the smallest classes of a hierarchy are built, and some way below that the search gives up.
    fn value(&mut self, ty: &Type, depth: i32) -> Option<String> {
        let small = self.random.i32(-2..7);
        Some(match ty {
            _ if depth < -DEEPEST => return None,
            Type::Unit => "()".to_string(),
            Type::Boolean => self.random.bool().to_string(),
            Type::BigInt => format!("BigInt({small})"),
            Type::Real => format!("stainless.lang.Real({small}, {})", self.random.i32(1..4)),
            Type::Bits { width, .. } => {
                let edges = [i64::MIN >> (64 - width.min(&64)), i64::MAX >> (64 - width.min(&64))];
                let number = if self.random.u8(..8) == 0 { edges[self.random.usize(..2)] } else { small.into() };
                if *width == 64 { format!("{number}L") } else { format!("({number}: {})", self.type_text(ty)?) }
            }
            Type::Any => small.to_string(),
            Type::Char => self.pick(&["'a'", "'b'", "'0'", "' '"]),
            Type::String => self.pick(&["\"\"", "\"a\"", "\"ab\"", "\"-12\""]),
            Type::Float => self.pick(&["0.0f", "-0.0f", "1.5f", "-3.0f", "0.1f", "1e30f", "Float.NaN"]),
            Type::Double => self.pick(&["0.0", "-0.0", "1.5", "-3.0", "0.1", "1e300", "Double.NaN"]),
            Type::Tuple(parts) => format!("({})", self.values(parts, depth)?.join(", ")),
            Type::Function(params, result) => self.lambda(params, result, depth)?,
            Type::Class(class, args) if self.code.tree[*class].collection().is_some() => {
                self.collection(&self.code.tree[*class], args, depth)?
            }
            Type::Class(class, args) => self.instance(*class, args, depth)?,
            _ => return None,
        })
    }

    fn lambda(&mut self, params: &[Type], result: &Type, depth: i32) -> Option<String> {
        let declared = params.iter().enumerate().map(|(at, ty)| Some(format!("x{at}: {}", self.type_text(ty)?)));
        let declared = declared.collect::<Option<Vec<_>>>()?.join(", ");
        let mut body = self.value(result, depth - 1)?;
        if let Some(at) = params.iter().position(|ty| matches!(ty, Type::BigInt | Type::Bits { .. })) {
            let otherwise = if params[at] == *result { format!("x{at}") } else { self.value(result, depth - 1)? };
            body = format!("if (x{at} < 2) {body} else {otherwise}");
        }
        Some(format!("(({declared}) => {body})"))
    }

    fn collection(&mut self, class: &Class, args: &[Type], depth: i32) -> Option<String> {
        let item = match class.collection()? {
            Collection::Array | Collection::Set => args[0].clone(),
            Collection::Map => Type::Tuple(args.to_vec()),
            Collection::Bag => Type::Tuple(vec![args[0].clone(), Type::BigInt]),
            Collection::MutableMap => return None,
        };
        let count = self.random.usize(..5);
        let items = self.values(&vec![item; count], depth - 1)?;
        Some(format!("{}{}({})", self.class_name(class), self.type_arguments(args)?, items.join(", ")))
    }

    /// A subclass is taken to pass its type parameters on in order. The call is dropped if that does not type.
    fn instance(&mut self, root: ClassId, args: &[Type], depth: i32) -> Option<String> {
        let mut classes: Vec<&Class> = self.code.tree.classes().map(|(_, class)| class).collect();
        classes.retain(|class| {
            let can_be_built = matches!(class.kind, ClassKind::Concrete | ClassKind::Object) && !class.is_nested;
            can_be_built && class.derives_from(root) && class.type_params.len() <= args.len()
        });
        let size = |class: &&Class| class.fields.iter().filter(|field| matches!(field.ty, Type::Class(..))).count();
        let least = classes.iter().map(size).min()?;
        if depth <= 0 {
            classes.retain(|class| size(class) == least);
        } else if classes.iter().any(|class| size(class) > least) && self.random.bool() {
            classes.retain(|class| size(class) > least);
        }
        let class = self.random.choice(classes)?;
        if class.kind == ClassKind::Object {
            return Some(self.class_name(class));
        }
        let args = &args[..class.type_params.len()];
        let types: Vec<Type> =
            class.fields.iter().map(|field| substitute(&plain(&field.ty), &class.type_params, args)).collect();
        let fields = self.values(&types, depth - 1)?.join(", ");
        let new = if class.case { "" } else { "new " };
        Some(format!("{new}{}{}({fields})", self.class_name(class), self.type_arguments(args)?))
    }
}
