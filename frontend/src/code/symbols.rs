//! Tells what the name at a position stands for, where it is defined, and how it is declared.
//!
//! The language server's hover and go-to-definition are built on this.

use ferritic_source::Span;
use itertools::Itertools;

use super::Code;
use crate::tree::type_text::{ProgramTypes, TypePrinter};
use crate::tree::{Class, Expr, ExprKind as E, Field, Function, FunctionKind, Type, TypeParamId, Variable};

/// How many of the expressions around a name are asked whether they use it.  The innermost is not always the one,
/// because the typer adds nodes, such as an implied `this`, that have the span of the name too.
const ENCLOSING_USES: usize = 3;

/// A definition that a name can stand for.
#[derive(Clone, Copy)]
pub enum Symbol<'a> {
    Function(&'a Function),
    Variable(&'a Variable),
    Field(&'a Field),
    Class(&'a Class),
}

impl<'a> Code<'a> {
    /// The identifier or the operator that has the byte at the start of `at`.
    pub fn word_at(&self, at: Span) -> Option<Span> {
        let (before, after) = self.sources.file(at.file).text.split_at_checked(at.start as usize)?;
        let is_letter: fn(char) -> bool = |character| character.is_alphanumeric() || "_$".contains(character);
        let is_sign: fn(char) -> bool = |character| "+-*/%&|^<>=!~:\\?#@".contains(character);
        let belongs = if is_letter(after.chars().next()?) { is_letter } else { is_sign };
        let start = before.trim_end_matches(belongs).len();
        let length_after = after.len() - after.trim_start_matches(belongs).len();
        (length_after > 0).then(|| Span::new(at.file, start, before.len() + length_after))
    }

    /// What the name at `word` declares or uses.
    pub fn symbol(&self, word: Span) -> Option<Symbol<'a>> {
        let tree = self.tree;
        let name = self.sources.text(word);
        let route = self.route(word);
        let namesakes =
            tree.functions().map(|(_, function)| function).filter(|function| function.name == name).collect_vec();

        // The candidates, most certain first.
        let mut candidates = Vec::new();
        let fields = tree.classes().flat_map(|(_, class)| &class.fields);
        candidates.extend(fields.filter(|field| field.span.contains(word)).map(Symbol::Field));
        candidates.extend(
            namesakes.iter().copied().filter(|function| function.name_span.contains(word)).map(Symbol::Function),
        );
        if let Some(route) = &route {
            candidates.extend(route.steps.iter().rev().take(ENCLOSING_USES).filter_map(|expr| self.used_by(expr)));
        }
        candidates.extend(tree.variables.iter().filter(|variable| variable.span.contains(word)).map(Symbol::Variable));
        // Written types, patterns and imports leave no positions in the tree, so there the name alone decides.
        let classes = tree.classes().map(|(_, class)| class).sorted_by_key(|class| !self.is_users(class.span));
        candidates.extend(classes.map(Symbol::Class));
        if let (None, [only]) = (&route, &namesakes[..]) {
            candidates.push(Symbol::Function(only));
        }
        candidates.into_iter().find(|symbol| symbol.name() == name)
    }

    fn used_by(&self, expr: &Expr) -> Option<Symbol<'a>> {
        Some(match &expr.kind {
            E::Call(call) => Symbol::Function(&self.tree[call.function]),
            E::Variable(variable) => Symbol::Variable(&self.tree[*variable]),
            E::Field(_, class, at) => Symbol::Field(&self.tree[*class].fields[*at]),
            E::Upcast(inner) | E::Convert(inner) => self.used_by(inner)?,
            E::New(_) if let Type::Class(class, _) = expr.ty => Symbol::Class(&self.tree[class]),
            _ => return None,
        })
    }

    /// The span of the symbol's name in its definition.
    pub fn definition(&self, symbol: Symbol) -> Span {
        let whole = match symbol {
            Symbol::Function(function) => function.name_span,
            Symbol::Variable(Variable { span, .. }) | Symbol::Field(Field { span, .. }) => *span,
            Symbol::Class(class) => class.span,
        };
        let starts = self.sources.text(whole).match_indices(symbol.name()).map(|(at, _)| whole.start + at as u32);
        let mut words = starts.filter_map(|start| self.word_at(Span { start, ..whole }));
        words.find(|word| self.sources.text(*word) == symbol.name()).unwrap_or(whole)
    }

    /// The head of the symbol's definition, as in `def List.take[T](n: BigInt): List[T]`.
    pub fn declaration(&self, symbol: Symbol) -> String {
        let typed = |name: &str, ty| format!("{name}: {}", self.type_text(ty));
        let generic = |params: &[TypeParamId]| {
            let types = params.iter().copied().map(Type::Param).collect_vec();
            self.type_printer().type_arguments(&types)
        };
        match symbol {
            Symbol::Variable(Variable { name, ty, mutable, .. }) | Symbol::Field(Field { name, ty, mutable, .. }) => {
                format!("{} {}", if *mutable { "var" } else { "val" }, typed(name, ty))
            }
            Symbol::Class(class) => {
                let fields = class.fields.iter().map(|field| typed(&field.name, &field.ty)).join(", ");
                let fields = if fields.is_empty() { fields } else { format!("({fields})") };
                format!("class {}{}{fields}", class.qualified_name, generic(&class.type_params))
            }
            Symbol::Function(function) => {
                let mut params =
                    function.params.iter().map(|&param| typed(&self.tree[param].name, &self.tree[param].ty));
                let params =
                    if function.params.is_empty() { String::new() } else { format!("({})", params.join(", ")) };
                let keyword = if function.kind == FunctionKind::Def { "def" } else { "val" };
                let head = format!("{keyword} {}{}{params}", function.qualified_name, generic(&function.type_params));
                typed(&head, &function.result)
            }
        }
    }

    pub fn type_text(&self, ty: &Type) -> String {
        self.type_printer().whole(ty)
    }

    fn type_printer(&self) -> impl TypePrinter {
        ProgramTypes { program: self.tree, code: |expr: &Expr| self.quote(expr.span) }
    }
}

impl<'a> Symbol<'a> {
    fn name(self) -> &'a str {
        match self {
            Symbol::Function(Function { name, .. }) | Symbol::Class(Class { name, .. }) => name,
            Symbol::Variable(Variable { name, .. }) | Symbol::Field(Field { name, .. }) => name,
        }
    }
}
