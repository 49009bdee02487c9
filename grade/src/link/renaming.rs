//! Replaces each mention of a top-level definition, so that code of one program can stand in another.
//!
//! All positions are replaced too, since a position in one program's files means nothing in another's.

use ferritic_source::Span;
use ferritic_systemfr::graph::Node;
use ferritic_systemfr::syntax::{
    Constructor, DataDef, DataId, DataType, Function, Program, Reason, Requirement, Rewriter, Term, TermKind, Var,
};

pub(super) struct Renaming<'p, F> {
    /// The one from which the code comes.
    pub program: &'p Program,
    /// Must give a function for a function, and a data type for a data type.
    pub rename: F,
    /// Takes the place of every position.
    pub site: Span,
}

impl<F: FnMut(Node) -> Node> Renaming<'_, F> {
    pub fn data(&mut self, id: DataId) -> DataId {
        match (self.rename)(Node::Data(id)) {
            Node::Data(renamed) => renamed,
            Node::Function(_) => unreachable!("a data type is renamed to a data type"),
        }
    }

    pub fn data_definition(&mut self, original: &DataDef) -> DataDef {
        let constructors = original.constructors.iter().map(|constructor| {
            let (result, fields) = (self.types(&constructor.result), self.telescope(constructor.declared_fields()));
            Constructor::new(
                constructor.name,
                constructor.declared_params().to_vec(),
                result,
                fields,
                constructor.singleton,
            )
        });
        DataDef {
            constructors: constructors.collect(),
            invariant: original.invariant.map(|invariant| self.var(invariant)),
            family: self.data(original.family),
            span: self.site,
            ..original.clone()
        }
    }

    /// A local variable stays as it is.
    fn var(&mut self, var: Var) -> Var {
        if self.program.function(var).is_none() {
            return var;
        }
        match (self.rename)(Node::Function(var)) {
            Node::Function(renamed) => renamed,
            Node::Data(_) => unreachable!("a function is renamed to a function"),
        }
    }
}

impl<F: FnMut(Node) -> Node> Rewriter for Renaming<'_, F> {
    fn term(&mut self, term: &Term) -> Term {
        let mut kind = self.term_parts(term).kind().clone();
        match &mut kind {
            TermKind::Var(var) => *var = self.var(*var),
            TermKind::Is(_, data, _) | TermKind::Field { data, .. } | TermKind::TypeCase { data, .. } => {
                *data = self.data(*data)
            }
            TermKind::Error(_, reason) => reason.clause = self.site,
            _ => {}
        }
        Term::new(kind, self.site)
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        DataType { id: self.data(ty.id), ..self.data_type_parts(ty) }
    }

    fn requirement(&mut self, condition: &Requirement) -> Requirement {
        Requirement { holds: self.term(&condition.holds), reason: Reason::new(condition.reason.kind, self.site) }
    }

    fn function(&mut self, function: &Function) -> Function {
        Function { span: self.site, ..self.function_parts(function) }
    }
}
