//! Makes an outline of scalac's reading, in which each definition is known as the typed tree knows it.

use ferritic_frontend::tree::Program;
use ferritic_source::{FileId, Sources, Span};
use rustc_hash::FxHashMap;

use crate::error::{Failure, Omission};
use crate::messages::{byte_offsets, original};
use crate::outline::{Definition, Mixin, Need, Node, Outline, PRIMITIVES, Parent, Shape, Target, with_params};
use crate::reading::{self, Reading, Symbol, What};

/// The definitions of the runtime library that the typed tree has no call of, by the start of their full names. It has
/// an operator or a form of its own instead, or nothing at all.
const FORMS: &[&str] = &[
    "stainless.lang.ArrayUpdating",
    "stainless.lang.BigInt",
    "stainless.lang.BigIntPattern",
    "stainless.lang.BooleanDecorations",
    "stainless.lang.Passes",
    "stainless.lang.Real",
    "stainless.lang.StaticChecks.StaticLoop",
    "stainless.lang.WhileDecorations",
    "stainless.lang.WrappedDouble",
    "stainless.lang.WrappedFloat",
    "stainless.lang.because",
    "stainless.lang.decreases",
    "stainless.lang.ghost",
    "stainless.lang.partialEval",
    "stainless.lang.specialize",
    "stainless.math.BitVectorLiterals",
    "stainless.math.BitVectors",
];

/// What only wraps a value or hands it on, by full name. The typed tree has the value alone, or a literal of the new
/// type, and if it had a user's conversion instead, that one would lack its partner.
const WRAPPERS: &[&str] = &[
    "scala.Any.$asInstanceOf",
    "scala.Any.asInstanceOf",
    "scala.Any.isInstanceOf",
    "scala.BigInt",
    "scala.LowPriorityImplicits.doubleWrapper",
    "scala.LowPriorityImplicits.floatWrapper",
    "scala.LowPriorityImplicits.intWrapper",
    "scala.LowPriorityImplicits.longWrapper",
    "scala.Predef.ArrowAssoc",
    "scala.Predef.ArrowAssoc.->",
    "scala.Predef.Ensuring",
    "scala.Predef.augmentString",
    "scala.Predef.classOf",
    "scala.Predef.double2Double",
    "scala.Predef.float2Float",
    "scala.Predef.genericArrayOps",
    "scala.Predef.identity",
    "scala.Predef.implicitly",
    "scala.Predef.intArrayOps",
    "scala.Predef.locally",
    "scala.Predef.longArrayOps",
    "scala.Predef.refArrayOps",
    "scala.Predef.summon",
    "scala.math.BigInt.apply",
    "scala.math.BigInt.int2bigInt",
    "scala.math.BigInt.long2bigInt",
    "scala.reflect.ClassTag.apply",
    "stainless.lang.ArrayUpdating",
    "stainless.lang.BigInt",
    "stainless.lang.BigIntPattern",
    "stainless.lang.BooleanDecorations",
    "stainless.lang.Map.TrustedOps",
    "stainless.lang.Passes",
    "stainless.lang.Set.TrustedOps",
    "stainless.lang.StaticChecks.Ensuring",
    "stainless.lang.StaticChecks.StaticLoop",
    "stainless.lang.StringDecorations",
    "stainless.lang.WhileDecorations",
    "stainless.lang.WrappedDouble",
    "stainless.lang.WrappedFloat",
    "stainless.math.BitVectorLiterals.intToBV",
    "stainless.math.BitVectors.ArrayIndexing",
    "stainless.math.BitVectors.bigIntToBV",
    "stainless.math.BitVectors.literalOperand",
    "stainless.proof.ProofOps.because",
    "stainless.proof.boolean2ProofOps",
];

const OBJECT_MODIFIERS: [&str; 5] = ["case", "final", "implicit", "private", "protected"];

/// Fails if the reading is not that of these files.
pub fn outline(reading: &Reading, program: &Program, sources: &Sources) -> Result<Outline, Failure> {
    let users = sources.files().filter(|(_, file)| !file.embedded);
    let offsets: FxHashMap<FileId, Vec<usize>> = users.map(|(id, file)| (id, byte_offsets(&file.text))).collect();
    let mut translator = Translator { reading, sources, offsets, symbols: Vec::new() };
    let declared = declarations(program);
    let symbols = reading.symbols.iter().map(|symbol| translator.identify(symbol, &declared));
    translator.symbols = symbols.collect::<Option<_>>().ok_or(Failure::ForeignReading)?;

    let mut outline = Outline::default();
    for (id, _) in sources.files().filter(|(_, file)| !file.embedded) {
        let file = reading.files.iter().find(|file| original(&file.name, sources) == Some(id));
        file.and_then(|file| translator.file(file, id, &mut outline)).ok_or(Failure::ForeignReading)?;
    }
    Ok(outline)
}

/// A definition of the typed tree.
struct Declaration<'p> {
    name: &'p str,
    /// The one in its [`Target::User`].
    span: Span,
    /// Where scalac may place it if it has no written name.
    extent: Span,
    is_class: bool,
}

fn declarations(program: &Program) -> Vec<Declaration<'_>> {
    let term = |name, span, extent| Declaration { name, span, extent, is_class: false };
    let mut found = Vec::new();
    found.extend(program.functions().map(|(_, function)| term(&function.name, function.name_span, function.span)));
    for (_, class) in program.classes() {
        found.push(Declaration { name: &class.name, span: class.span, extent: class.span, is_class: true });
        found.extend(class.fields.iter().map(|field| term(&field.name, field.span, field.span)));
    }
    found.extend(program.variables.iter().map(|variable| term(&variable.name, variable.span, variable.span)));
    found
}

/// Its methods give `None` for an index or an offset that is out of range.
struct Translator<'a> {
    reading: &'a Reading,
    sources: &'a Sources,
    offsets: FxHashMap<FileId, Vec<usize>>,
    /// The target and the name of each of the reading's symbols.
    symbols: Vec<(Target, String)>,
}

impl Translator<'_> {
    fn span(&self, file: FileId, (start, end): (usize, usize)) -> Option<Span> {
        let offsets = self.offsets.get(&file)?;
        Some(Span::new(file, *offsets.get(start)?, *offsets.get(end.max(start))?))
    }

    fn identify(&self, symbol: &Symbol, declared: &[Declaration]) -> Option<(Target, String)> {
        let name = symbol.path.last().map_or("", String::as_str);
        if let Some((file, offset)) = &symbol.place {
            let place = self.past_colon(self.span(original(file, self.sources)?, (*offset, *offset))?);
            let target = self.declared_at(place, name, symbol.is_class, declared);
            return Some((target.map_or(Target::Missing(place), Target::User), symbol.path.join(".")));
        }
        // The embedded library has extension methods or members for these.
        let path = symbol.path.join(".").replace("StringDecorations.", "").replace("TrustedOps.", "");
        let path = format!("{}.{path}", symbol.package);
        let is_form = FORMS
            .iter()
            .any(|form| path.strip_prefix(form).is_some_and(|rest| rest.is_empty() || rest.starts_with('.')));
        let target = match name {
            // A compiled case class has a `toString` of its own, which the embedded library does not spell out.
            "toString" => Target::BuiltIn(name.into()),
            _ if path.starts_with("stainless.") && !is_form => Target::Library(path.clone()),
            "&&&" => Target::BuiltIn("&&".into()),
            "holds" => Target::BuiltIn("ensuring".into()),
            "noReturnInvariant" => Target::BuiltIn("invariant".into()),
            _ => Target::BuiltIn(name.into()),
        };
        Some((target, path))
    }

    /// scalac places the parameter for a context bound at the colon, and the frontend at the type after it.
    fn past_colon(&self, place: Span) -> Span {
        let text = &self.sources.file(place.file).text;
        match text[place.start as usize..].strip_prefix(':').map(str::trim_start) {
            Some(rest) if rest.starts_with(char::is_alphabetic) => {
                Span::new(place.file, text.len() - rest.len(), text.len() - rest.len())
            }
            _ => place,
        }
    }

    /// The innermost definition around a place that has the name. Each compiler has its own names for what has none.
    fn declared_at(&self, place: Span, name: &str, is_class: bool, declared: &[Declaration]) -> Option<Span> {
        let text = &self.sources.file(place.file).text[place.start as usize..];
        let is_name = |word: &str| word.trim_start_matches('`').starts_with(name);
        // scalac places an object at its first word.
        let mut words =
            text.split_whitespace().skip_while(|word| OBJECT_MODIFIERS.iter().any(|it| word.starts_with(it)));
        let is_written = is_name(text) || words.next() == Some("object") && words.next().is_some_and(is_name);
        let around = declared.iter().filter(|it| it.extent.contains(place) && (it.name == name || !is_written));
        let rank = |it: &&Declaration| (it.name != name, it.is_class != is_class, it.extent.end - it.extent.start);
        around.min_by_key(rank).map(|it| it.span)
    }

    fn file(&self, file: &reading::File, id: FileId, outline: &mut Outline) -> Option<()> {
        let first = outline.nodes.len();
        for (index, node) in file.nodes.iter().enumerate() {
            let parent = match node.parent {
                Parent::Operand(parent, _) if parent >= index => return None,
                Parent::Operand(parent, position) => Parent::Operand(first + parent, position),
                other => other,
            };
            let span = match (node.span, parent) {
                (Some(span), _) => self.span(id, span)?,
                (None, Parent::Operand(parent, _)) => outline.nodes[parent].span,
                (None, _) => Span::new(id, 0, 0),
            };
            outline.nodes.push(self.node(node, span, parent)?);
        }
        for definition in file.definitions.iter().filter(|definition| definition.unread.is_none()) {
            let (target, name) = self.symbols.get(definition.symbol)?.clone();
            outline.definitions.push(Definition {
                target,
                name,
                is_class: self.reading.symbols[definition.symbol].is_class,
                inherits: definition.inherits.iter().map(|&it| self.symbols.get(it).cloned()).collect::<Option<_>>()?,
                params: self.shapes(&definition.params)?,
                result: self.shape(&definition.result)?,
            });
        }
        for mixin in &file.mixins {
            let named = |symbol: usize| self.symbols.get(symbol).cloned();
            let (Target::User(class), _) = named(mixin.class)? else { continue };
            outline.mixins.push(Mixin { class, member: named(mixin.member)?, overridden: named(mixin.overridden)? });
        }
        Some(())
    }

    fn node(&self, node: &reading::Node, span: Span, parent: Parent) -> Option<Node> {
        let mut params = None;
        let (target, mut name) = match &node.what {
            What::Symbol(symbol) => {
                if let Some(overload) = &self.reading.symbols.get(*symbol)?.overload {
                    params = Some(self.shapes(overload)?);
                }
                self.symbols[*symbol].clone()
            }
            What::Keyword(word) => (Target::Keyword(word.clone()), word.clone()),
            What::Literal(value) => (Target::Literal(value.clone()), self.sources.text(span).into()),
        };
        let is_users = matches!(target, Target::User(_) | Target::Missing(_));
        let need = match (node.unread, &target) {
            _ if node.is_implied || !is_users && WRAPPERS.contains(&name.as_str()) => Need::Optional,
            (Some(omission), _) => Need::Reported(omission),
            (None, Target::BuiltIn(_)) => Need::Reported(Omission::BuiltIn),
            (None, _) => Need::Required,
        };
        let params = params.filter(|_| matches!(target, Target::Library(_)));
        if let Some(params) = &params {
            name = with_params(&name, params);
        }
        Some(Node { target, name, span, result: self.shape(&node.result)?, params, parent, need, is_dispatched: true })
    }

    fn shapes(&self, types: &[Option<reading::Type>]) -> Option<Vec<Shape>> {
        types.iter().map(|ty| self.shape(ty)).collect()
    }

    fn shape(&self, ty: &Option<reading::Type>) -> Option<Shape> {
        let Some(ty) = ty else { return Some(Shape::Unknown) };
        let (target, name) = self.symbols.get(ty.class)?.clone();
        if let Target::BuiltIn(last) = &target {
            if let Some(primitive) = PRIMITIVES.iter().find(|primitive| *primitive == last) {
                return Some(Shape::Primitive(primitive));
            }
            if ["Any", "Nothing", "Unit"].contains(&last.as_str()) || last.starts_with("ContextFunction") {
                return Some(Shape::Unknown);
            }
        }
        Some(Shape::Class { target, name, args: self.shapes(&ty.args)? })
    }
}
