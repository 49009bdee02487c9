//! Writes whole programs, verification conditions and derivations.
//!
//! These are the `core`, `vcs` and `derivation` stages of `--emit`. Only a program can be read back; the other two use
//! the same syntax for their terms and types, but are for people.

use super::printer::Printer;
use crate::derivation::{Judgement, Step};
use crate::syntax::{Body, Constructor, DataId, Function, Group, Item, Kind, Signature, Var};
use crate::vc::{Entry, Vc};

/// A derivation shows each term again at every level, so it shows only this many characters of one.
const EXCERPT_CHARS: usize = 72;
/// The steps of a derivation are indented no further than this many levels.
const MAX_STEP_INDENT: usize = 60;

impl Printer<'_> {
    pub fn program(mut self) -> String {
        self.multiline = true;
        for item in self.program.items() {
            self.forget_locals();
            match item {
                Item::Family(members) => self.put_family(members),
                Item::Group(group) => self.put_group(group),
            };
            self.put("\n\n");
        }
        self.out
    }

    /// One top-level function, as [`Printer::program`] writes it.
    pub fn function(&mut self, group: &Group, at: usize) -> String {
        self.forget_locals();
        self.multiline = true;
        self.put_function(&group.functions[at], group.index);
        self.multiline = false;
        self.take_output()
    }

    /// One line for each entry of the context, and then one for the goal.
    pub fn vc(&mut self, vc: &Vc) -> String {
        self.forget_locals();
        for entry in vc.context.entries() {
            self.put("  ").put_entry(entry).put("\n");
        }
        self.put("  ⊢ ").put_term(&vc.goal).put("\n").take_output()
    }

    /// One line for each step, indented by its depth.
    pub fn derivation(&mut self, steps: &[Step]) -> String {
        self.forget_locals();
        self.max_length = EXCERPT_CHARS * char::MAX.len_utf8();
        let mut text = String::new();
        for step in steps {
            let margin = "  ".repeat(step.depth.min(MAX_STEP_INDENT));
            let prefix = if matches!(step.judgement, Judgement::Condition(_)) { "VC: " } else { "" };
            text += &format!("{margin}({prefix}{}) {}\n", step.rule, self.judgement(&step.judgement));
        }
        self.max_length = usize::MAX;
        text
    }

    fn judgement(&mut self, judgement: &Judgement) -> String {
        match judgement {
            Judgement::Infer(term, None) => excerpt(self.term(term)),
            Judgement::Infer(term, Some(ty)) => format!("{} ⇑ {}", excerpt(self.term(term)), excerpt(self.ty(ty))),
            Judgement::Check(term, ty) => format!("{} ⇓ {}", excerpt(self.term(term)), excerpt(self.ty(ty))),
            Judgement::Component(name) => self.var(*name),
            Judgement::Condition(goal) => format!("⊢ {}", excerpt(self.term(goal))),
        }
    }

    fn put_entry(&mut self, entry: &Entry) -> &mut Self {
        match entry {
            Entry::TypeVar(var) => self.put("type ").put_var(*var),
            Entry::Declare(var, ty) => self.put_var(*var).put(": ").put_type(ty),
            Entry::Define(var, ty, value) => self.put_var(*var).put(": ").put_type(ty).put(" = ").put_term(value),
            Entry::Assume(condition) => self.put("assume ").put_term(condition),
            Entry::Functions(group) => self.put_group(group),
        }
    }

    fn put_family(&mut self, members: &[DataId]) -> &mut Self {
        for (at, &id) in members.iter().enumerate() {
            let data = self.program.data(id);
            self.put(if at == 0 { "type " } else { "\nand " });
            self.put_data_name(id).put_type_binders(&data.type_params).put(" =");
            for (position, constructor) in data.constructors.iter().enumerate() {
                self.put("\n  case ").put_constructor(id, position).put_constructor_signature(id, constructor);
            }
            if let Some(invariant) = data.invariant {
                self.put("\n  invariant ").put_var(invariant);
            }
        }
        self
    }

    /// A uniform constructor is written with the type parameters of its data type, and with no result.
    fn put_constructor_signature(&mut self, id: DataId, constructor: &Constructor) -> &mut Self {
        if constructor.is_uniform() && constructor.hidden.is_none() {
            for (own, shared) in constructor.type_params.iter().zip(&self.program.data(id).type_params) {
                self.names.alias(*own, *shared);
            }
        } else {
            self.put_type_binders(constructor.declared_params());
        }
        // A nested object has fields for what it has captured.
        if !constructor.singleton || !constructor.fields.is_empty() {
            self.put_params(constructor.declared_fields());
        }
        if !constructor.is_uniform() || constructor.hidden.is_some() {
            self.put(": ").put_data_name(id).put_type_args(&constructor.result);
        }
        self
    }

    pub(super) fn put_group(&mut self, group: &Group) -> &mut Self {
        let Some(index) = group.index else {
            for function in &group.functions {
                self.put_function(function, None);
            }
            return self;
        };
        self.put("fix[").put_var(index).put("] {");
        for function in &group.functions {
            self.put_indented(|this| this.put_line_break().put_function(function, Some(index)));
        }
        self.put_line_break().put("}")
    }

    /// `index` is that of the `fix` in which the function stands.
    fn put_function(&mut self, function: &Function, index: Option<Var>) -> &mut Self {
        if function.library {
            self.put("library ");
        }
        self.put(match function.body {
            Body::Visible(_) => "def ",
            Body::Opaque(_) => "opaque def ",
            Body::Trusted => "trusted def ",
        });
        self.put_var(function.name).put_type_binders(&function.type_params);
        self.put_list("(", ")", function.signature.params.iter().enumerate(), |this, (at, param)| {
            if function.erasable.contains(&at) {
                this.put("erasable ");
            }
            this.put_param(param)
        });
        self.put_indented(|this| this.put_contract(&function.signature, index));
        if let Some(body) = function.body.term() {
            self.put(" =").put_indented(|this| this.put_line_break().put_term(body));
        }
        self
    }

    /// All of a signature that follows its parameters.
    fn put_contract(&mut self, signature: &Signature, index: Option<Var>) -> &mut Self {
        self.put_preconditions(&signature.requires);
        if let Some(index) = index
            && !signature.measure.is_empty()
        {
            self.put_line_break().put("measure ").put_args(&signature.measure).put(" == ").put_var(index);
        }
        if !signature.requires.is_empty() || !signature.measure.is_empty() {
            self.put_line_break();
        }
        self.put(": ").put_type_with_default_kind(&signature.result, Kind::Postcondition)
    }
}

fn excerpt(text: String) -> String {
    match text.char_indices().nth(EXCERPT_CHARS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
