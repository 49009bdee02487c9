//! What the name at a place in the source stands for, and how its type is written.

use crate::tree::{Class, Expr, ExprKind as E, Field, Function, FunctionKind, Type, TypeParamId, Variable};
use ferritic_source::Span;
use itertools::Itertools;

use super::Code;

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
        let is_letter = |it: char| it.is_alphanumeric() || "_$".contains(it);
        let is_alphabetic = is_letter(after.chars().next()?);
        let belongs = |it: char| if is_alphabetic { is_letter(it) } else { "+-*/%&|^<>=!~:\\?#@".contains(it) };
        let rest = after.len() - after.trim_start_matches(belongs).len();
        (rest > 0).then(|| Span::new(at.file, before.trim_end_matches(belongs).len(), before.len() + rest))
    }

    pub fn symbol(&self, word: Span) -> Option<Symbol<'a>> {
        let (tree, name) = (self.tree, self.sources.text(word));
        let functions = || tree.functions().map(|(_, function)| function).filter(|function| function.name == name);
        let fields = tree.classes().flat_map(|(_, class)| &class.fields);
        let declared = fields.filter(|it| it.span.contains(word)).map(Symbol::Field);
        let declared = declared.chain(functions().filter(|it| it.name_span.contains(word)).map(Symbol::Function));
        let around = self.route(word).into_iter().flat_map(|route| route.steps.into_iter().rev());
        let used = around.take(3).filter_map(|expr| self.used_by(expr));
        let variables = tree.variables.iter().filter(|it| it.span.contains(word)).map(Symbol::Variable);
        // Written types, patterns and imports leave no positions in the tree, so there the name alone decides.
        let classes = tree.classes().map(|(_, class)| class).sorted_by_key(|class| !self.is_users(class.span));
        let imported = functions().filter(|_| self.route(word).is_none()).exactly_one().ok().map(Symbol::Function);
        let mut all = declared.chain(used).chain(variables).chain(classes.map(Symbol::Class)).chain(imported);
        all.find(|symbol| symbol.name() == name)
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

    /// The place of its name.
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

    pub fn declaration(&self, symbol: Symbol) -> String {
        let typed = |name: &str, ty| format!("{name}: {}", self.type_text(ty));
        let generic = |params: &[TypeParamId]| bracketed(params.iter().map(|param| self.tree[*param].name.clone()));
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
                let mut params = function.params.iter().map(|it| typed(&self.tree[*it].name, &self.tree[*it].ty));
                let params =
                    if function.params.is_empty() { String::new() } else { format!("({})", params.join(", ")) };
                let keyword = if function.kind == FunctionKind::Def { "def" } else { "val" };
                let head = format!("{keyword} {}{}{params}", function.qualified_name, generic(&function.type_params));
                typed(&head, &function.result)
            }
        }
    }

    pub fn type_text(&self, ty: &Type) -> String {
        let all = |types: &[Type]| types.iter().map(|ty| self.type_text(ty)).collect_vec().into_iter();
        match ty {
            Type::Bits { width: width @ (8 | 16 | 32 | 64), signed: true } => {
                ["Byte", "Short", "Int", "Long"][width.ilog2() as usize - 3].into()
            }
            Type::Class(class, args) => self.tree[*class].name.clone() + &bracketed(all(args)),
            Type::Tuple(parts) => format!("({})", all(parts).join(", ")),
            Type::Function(params, result) => format!("({}) => {}", all(params).join(", "), self.type_text(result)),
            Type::IndexedAt(base, index) => {
                format!("{} @indexedAt({})", self.type_text(base), self.quote(index.0.span))
            }
            Type::Refined(binder, base, holds) => {
                format!("{{ {}: {} with {} }}", self.tree[*binder].name, self.type_text(base), self.quote(holds.0.span))
            }
            Type::Foreign(text) => text.clone(),
            _ => self.tree.print_type(ty),
        }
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

fn bracketed(mut arguments: impl Iterator<Item = String>) -> String {
    Some(arguments.join(", ")).filter(|list| !list.is_empty()).map_or(String::new(), |list| format!("[{list}]"))
}
