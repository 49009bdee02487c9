//! Writes programs, verification conditions and derivations.

use super::printer::Printer;
use crate::derivation::{Judgement, Step};
use crate::syntax::{Body, DataId, Function, Group, Item, Kind, Var};
use crate::vc::{Entry, Vc};

/// A derivation shows each term again at every level, so it shows only this many characters of one.
const EXCERPT: usize = 72;

fn excerpt(text: String) -> String {
    match text.char_indices().nth(EXCERPT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

impl Printer<'_> {
    pub fn program(mut self) -> String {
        self.multiline = true;
        for item in self.program.items() {
            self.forget_locals();
            match item {
                Item::Family(members) => {
                    for (at, id) in members.iter().enumerate() {
                        self.put(if at == 0 { "type " } else { "\nand " }).put_data(*id);
                    }
                }
                Item::Group(group) => _ = self.put_group(group),
            }
            self.put("\n\n");
        }
        self.out
    }

    /// One top-level function, as [`Printer::program`] writes it.
    pub fn function(&mut self, group: &Group, at: usize) -> String {
        self.forget_locals();
        self.multiline = true;
        self.put_function(&group.functions[at], group.index).multiline = false;
        std::mem::take(&mut self.out)
    }

    /// One line for each entry of the context, then the goal.
    pub fn vc(&mut self, vc: &Vc) -> String {
        self.forget_locals();
        for entry in vc.context.entries() {
            match entry {
                Entry::TypeVar(var) => self.put("  type ").put_var(*var),
                Entry::Declare(var, ty) => self.put("  ").put_var(*var).put(": ").put_type(ty),
                Entry::Define(var, ty, value) => {
                    self.put("  ").put_var(*var).put(": ").put_type(ty).put(" = ").put_term(value)
                }
                Entry::Assume(condition) => self.put("  assume ").put_term(condition),
                Entry::Functions(group) => self.put("  ").put_group(group),
            };
            self.put("\n");
        }
        self.put("  ⊢ ").put_term(&vc.goal).put("\n");
        std::mem::take(&mut self.out)
    }

    pub fn derivation(&mut self, steps: &[Step]) -> String {
        self.forget_locals();
        self.enough = EXCERPT * char::MAX.len_utf8();
        let line = |step: &Step| {
            let judgement = match &step.judgement {
                Judgement::Infer(term, None) => excerpt(self.term(term)),
                Judgement::Infer(term, Some(ty)) => format!("{} ⇑ {}", excerpt(self.term(term)), excerpt(self.ty(ty))),
                Judgement::Check(term, ty) => format!("{} ⇓ {}", excerpt(self.term(term)), excerpt(self.ty(ty))),
                Judgement::Component(name) => self.var(*name),
                Judgement::Condition(goal) => format!("⊢ {}", excerpt(self.term(goal))),
            };
            let prefix = if matches!(step.judgement, Judgement::Condition(_)) { "VC: " } else { "" };
            format!("{}({prefix}{}) {judgement}\n", "  ".repeat(step.depth.min(60)), step.rule)
        };
        let text = steps.iter().map(line).collect();
        self.enough = usize::MAX;
        text
    }

    fn put_data(&mut self, id: DataId) {
        let data = self.program.data(id);
        self.put_data_name(id).put_type_binders(&data.type_params).put(" =");
        for (at, constructor) in data.constructors.iter().enumerate() {
            self.put("\n  case ").put_constructor(id, at);
            let uniform = constructor.is_uniform();
            if uniform {
                for (own, shared) in constructor.type_params.iter().zip(&data.type_params) {
                    let name = self.var(*shared);
                    self.locals.given.insert(*own, name);
                }
            } else {
                self.put_type_binders(&constructor.type_params);
            }
            if !constructor.singleton {
                self.put_list("()", &constructor.fields, Self::put_param);
            }
            if !uniform {
                self.put(": ").put_data_name(id).put_type_args(&constructor.result);
            }
        }
        data.invariant.iter().fold(self, |this, invariant| this.put("\n  invariant ").put_var(*invariant));
    }

    pub(super) fn put_group(&mut self, group: &Group) -> &mut Self {
        let Some(index) = group.index else {
            return group.functions.iter().fold(self, |this, function| this.put_function(function, None));
        };
        self.put("fix[").put_var(index).put("] {");
        self.indented(|this| {
            group.functions.iter().fold(this, |this, function| this.line().put_function(function, Some(index)))
        });
        self.line().put("}")
    }

    fn put_function(&mut self, function: &Function, index: Option<Var>) -> &mut Self {
        let signature = &function.signature;
        self.put(if function.library { "library " } else { "" });
        self.put(match function.body {
            Body::Visible(_) => "def ",
            Body::Opaque(_) => "opaque def ",
            Body::Trusted => "trusted def ",
        });
        let params: Vec<_> = signature.params.iter().enumerate().collect();
        self.put_var(function.name).put_type_binders(&function.type_params).put_list(
            "()",
            &params,
            |this, (at, param)| {
                this.put(if function.erasable.contains(at) { "erasable " } else { "" }).put_param(param)
            },
        );
        self.indented(|this| {
            this.put_preconditions(&signature.requires);
            if let Some(index) = index.filter(|_| !signature.measure.is_empty()) {
                this.line().put("measure ").put_args(&signature.measure).put(" == ").put_var(index);
            }
            if !signature.requires.is_empty() || !signature.measure.is_empty() {
                this.line();
            }
            this.put(": ").put_type_demanding(&signature.result, Kind::Postcondition)
        });
        function
            .body
            .term()
            .into_iter()
            .fold(self, |this, body| this.put(" =").indented(|this| this.line().put_term(body)))
    }
}
